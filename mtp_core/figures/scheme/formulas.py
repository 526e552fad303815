"""The conditions and the objective in LaTeX. They hold symbols only, never the user's text."""

from collections.abc import Iterable
from functools import lru_cache

from latex2mathml.converter import convert

from mtp_core.figures.palette import set_colour
from mtp_core.schemes.outline import Origin, Outline
from mtp_core.schemes.scheme import Relation

_RELATIONS = {Relation.EQUAL: "=", Relation.AT_MOST: r"\le", Relation.AT_LEAST: r"\ge"}


def index_symbol(origin: Origin) -> str:
    """``i_{3}``, or ``l_{23}`` for a merged index."""
    return f"{'i' if len(origin) == 1 else 'l'}_{{{''.join(map(str, origin))}}}"


def condition(outline: Outline, j: int, *, unknown: str = "x") -> str:
    """The conditions of the set at position ``j``, with the sum and the margin in the set's colour."""
    scheme, set_id = outline.scheme, outline.set_ids[j]
    colour = rf"\color{{{set_colour(set_id)}}}"
    total = f"a^{{({set_id + 1})}}{_subscript(outline, scheme.kept[j])}"
    sign = f"{{{colour}{_sum(outline, scheme.sets[j])}}}" if scheme.sets[j] else ""
    cell = unknown + _subscript(outline, scheme.indices)
    return f"{sign} {cell} {_RELATIONS[outline.relations[j]]} {{{colour}{total}}}".strip()


def objective(outline: Outline, *, maximize: bool = False, cost: str = "p", unknown: str = "x") -> str:
    """The objective of one subproblem. After Theorem 5 the paper calls the cost q and the unknown y."""
    indices = outline.scheme.indices
    cell = _subscript(outline, indices)
    return (
        rf"L = {_sum(outline, indices)} {cost}{cell} \, {unknown}{cell} \to \{'max' if maximize else 'min'}"
    )


def domain(outline: Outline, *, integer: bool = False, unknown: str = "x") -> str:
    """The values that the unknowns may take."""
    cell = unknown + _subscript(outline, outline.scheme.indices)
    return cell + (r" \in \{0, 1, 2, \dots\}" if integer else r" \ge 0")


@lru_cache(maxsize=1024)
def mathml(latex: str) -> str:
    """A formula as MathML, which browsers set without any script or font file."""
    return convert(latex)


def _symbols(outline: Outline, indices: Iterable[int]) -> list[str]:
    return [index_symbol(outline.origins[k - 1]) for k in sorted(indices)]


def _subscript(outline: Outline, indices: Iterable[int]) -> str:
    symbols = _symbols(outline, indices)
    return f"_{{{' '.join(symbols)}}}" if symbols else ""


def _sum(outline: Outline, indices: Iterable[int]) -> str:
    symbols = _symbols(outline, indices)
    return rf"\sum_{{{', '.join(symbols)}}}" if symbols else ""
