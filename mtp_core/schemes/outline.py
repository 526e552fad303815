"""A scheme on its way through the reductions, remembering where its indices and sets came from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from mtp_core.schemes.scheme import Relation, Scheme
from mtp_core.words import subscript

Origin = tuple[int, ...]
"""The original numbers behind an index: one, or several once Theorem 4 has merged them."""


@dataclass(frozen=True)
class Move:
    """One use of a theorem, as its witness in the numbering of the scheme that it applies to.

    Theorem 2 names ``sets``: the positions (from 0) of the smaller set and of the one to drop.
    Theorems 3, 4 and 5 name ``indices``: those that split the problem, merge, or are in every set.
    """

    theorem: int
    indices: tuple[int, ...] = ()
    sets: tuple[int, ...] = ()


@dataclass(frozen=True)
class Outline:
    """Everything about a problem but its numbers.

    A reduction renumbers what is left from 1. ``origins`` and ``set_ids`` (positions in the first scheme,
    from 0) let names, places and colours stay the same for the reader. ``split`` lists the indices that
    Theorem 3 has taken out, in the order in which they left.
    """

    scheme: Scheme
    relations: tuple[Relation, ...]
    origins: tuple[Origin, ...]
    set_ids: tuple[int, ...]
    split: tuple[Origin, ...] = ()

    @classmethod
    def of(cls, scheme: Scheme, relations: Sequence[Relation] | None = None) -> "Outline":
        """The outline before any step. Margins are equalities unless ``relations`` says otherwise."""
        t = len(scheme.sets)
        origins = tuple((k,) for k in range(1, scheme.s + 1))
        return cls(scheme, tuple(relations or [Relation.EQUAL] * t), origins, tuple(range(t)))

    def symbol(self, k: int) -> str:
        """The name of index ``k`` in a sentence."""
        return origin_symbol(self.origins[k - 1])

    def set_name(self, j: int) -> str:
        """The name of the set at position ``j``: ``M₂``."""
        return f"M{subscript(self.set_ids[j] + 1)}"

    def set_label(self, j: int) -> str:
        """The set at position ``j`` with its members: ``M₂ = {1,3}``."""
        origins = [self.origins[k - 1] for k in sorted(self.scheme.sets[j])]
        members = ",".join(str(o[0]) if len(o) == 1 else origin_symbol(o) for o in origins)
        return f"{self.set_name(j)} = " + (f"{{{members}}}" if members else "∅")

    def after(self, move: Move) -> "Outline":
        """The outline once a move that applies here is made. A merged index stands at its first member."""
        if move.theorem == 2:
            stay = [j for j in range(len(self.set_ids)) if j != move.sets[1]]
            return replace(
                self,
                scheme=Scheme(self.scheme.s, (self.scheme.sets[j] for j in stay)),
                relations=tuple(self.relations[j] for j in stay),
                set_ids=tuple(self.set_ids[j] for j in stay),
            )
        moved = tuple(self.origins[k - 1] for k in move.indices)
        if move.theorem == 3:
            return replace(self._without(move.indices), split=self.split + moved)
        if move.theorem == 4:
            origins = list(self.origins)
            origins[move.indices[0] - 1] = sum(moved, ())
            return replace(self, origins=tuple(origins))._without(move.indices[1:])
        return self._without(move.indices)

    def _without(self, gone: Iterable[int]) -> "Outline":
        stay = sorted(self.scheme.indices.difference(gone))
        numbers = {old: new for new, old in enumerate(stay, 1)}
        sets = ([numbers[k] for k in members if k in numbers] for members in self.scheme.sets)
        return replace(self, scheme=Scheme(len(stay), sets), origins=tuple(self.origins[k - 1] for k in stay))


def origin_symbol(origin: Origin) -> str:
    """``i₃`` for an original index, ``l₂₃`` for the merger of i₂ and i₃."""
    return ("i" if len(origin) == 1 else "l") + subscript("".join(map(str, origin)))
