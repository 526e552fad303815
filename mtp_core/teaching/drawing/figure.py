"""``draw`` and what it returns. The drawing code loads with the first call, to keep the library light."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from mtp_core.checks import shown
from mtp_core.errors import InputError
from mtp_core.problems.problem import Problem
from mtp_core.problems.reduction.public import Reduction
from mtp_core.schemes.census import Entry
from mtp_core.schemes.scheme import Scheme
from mtp_core.solver.solution import Solution
from mtp_core.words import listed, quoted

_PAGE = (
    '<!doctype html><html><head><meta charset="utf-8"><title>MTP Explorer</title>'
    '<link rel="icon" href="data:,">'
    '<meta name="viewport" content="width=device-width, initial-scale=1"></head>'
    '<body style="max-width:78rem;margin:1rem auto;padding:0 1rem;font-family:sans-serif">{}</body></html>'
)


@dataclass(frozen=True, eq=False, repr=False)
class Figure:
    """The result of `draw`: a picture that shows itself in a notebook, and can be saved.

    Examples
    --------
    >>> draw("12 13 234")
    <Figure: scheme; save it as .svg, .tex or .html>
    """

    _what: str
    _html: str
    _files: Mapping[str, Callable[[], str]]

    def save(self, path: str | PathLike[str]) -> None:
        """Write the picture to a file that needs nothing else.

        Parameters
        ----------
        path : str or path
            Its ending gives the format: ``.svg`` for all but a reduction, ``.tex`` (TikZ) for a scheme or
            a plate, and ``.html`` for all.

        Raises
        ------
        InputError
            If this picture has no such format, or the file cannot be written.

        Examples
        --------
        >>> from tempfile import TemporaryDirectory
        >>> with TemporaryDirectory() as folder:
        ...     draw("12 13 234").save(f"{folder}/scheme.tex")
        """
        if not isinstance(path, str | PathLike):
            raise InputError(f"The path is {shown(path)}; it must be text such as 'picture.svg'.")
        file = Path(path)
        make = self._formats.get(file.suffix.lower())
        if make is None:
            endings = listed(self._formats, "or")
            raise InputError(
                f"Cannot save the {self._what} as {quoted(file.name)}: it must end in {endings}."
            )
        content = make().encode()
        try:
            file.write_bytes(content)
        except (OSError, ValueError) as error:
            raise InputError(f"Cannot write {file}: {getattr(error, 'strerror', error)}.") from None

    @property
    def _formats(self) -> Mapping[str, Callable[[], str]]:
        return {**self._files, ".html": lambda: _PAGE.format(self._html)}

    def _repr_html_(self) -> str:
        return self._html

    def __repr__(self) -> str:
        return f"<Figure: {self._what}; save it as {listed(self._formats, 'or')}>"


def draw(
    thing: Scheme
    | str
    | Entry
    | Sequence[Entry | Scheme | str]
    | Reduction[Scheme]
    | Reduction[Problem]
    | Problem
    | Solution,
    what: str | None = None,
) -> Figure:
    """Draw a scheme, a census, a reduction, a problem or a solution.

    A scheme is drawn by the rules of the paper's Figure 1: each index is a point, a set of one index is a
    circle round it, and a larger set is an arrow through its members. The result loads nothing from
    anywhere, and any number of them can stand in one notebook.

    Parameters
    ----------
    thing : Scheme, str, Entry, Census, Reduction, Problem or Solution
        Text is a scheme such as ``"12 13 234"``, or a name in the atlas such as ``"4A3"``. A census, or
        any list of up to 200 entries or schemes, gives a plate.
    what : str, optional
        ``"scheme"``
            The drawing, with a problem's names. The default for a scheme and a problem.
        ``"reduction"``
            Theorems 2-5, to be played step by step. The default for a reduction.
        ``"solid"``
            The array with its totals round it. It holds a problem's costs, or a solution's plan.
        ``"costs"``
            The costs as a trellis of heatmaps.
        ``"plan"``
            The plan likewise. The default for a solution. A problem is solved first.
        ``"flows"``
            The plan as bands through all the indices. A problem is solved first.
        ``"squares"``
            The plan of a Sudoku or of Latin squares, filled in.

    Returns
    -------
    Figure
        It shows itself in Jupyter, and ``save(path)`` writes SVG, TikZ or HTML.

    Raises
    ------
    InputError
        If ``thing`` has no such picture: a scheme has no numbers, and an infeasible problem no plan.

    Examples
    --------
    >>> from mtp_core import census, generate, reduce, solve
    >>> draw([entry for entry in census(4) if not entry.symmetric])
    <Figure: plate; save it as .svg, .tex or .html>
    >>> draw(reduce("13 23 123"))
    <Figure: reduction; save it as .html>
    >>> draw(solve(generate("12 13 23", [3, 4, 2])), "flows")
    <Figure: flows; save it as .svg or .html>
    """
    from mtp_core.teaching.drawing.subjects import drawn

    return Figure(*drawn(thing, what))
