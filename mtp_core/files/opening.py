"""Telling files apart by their content, and reading the problem that they hold together."""

import gzip
import io
import re
import zlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from mtp_core.errors import InputError
from mtp_core.files.json_file import json_problem
from mtp_core.files.models.text import is_model, read_model, refusal_of
from mtp_core.files.reading import Reading
from mtp_core.files.sheets.cells.encoding import decode
from mtp_core.files.sheets.cells.grid import Cells, Grid, Report
from mtp_core.files.sheets.cells.named_values import json_grids, python_grids
from mtp_core.files.sheets.cells.programs import refusal_of_program
from mtp_core.files.sheets.cells.text import text_grid
from mtp_core.files.sheets.cells.vocabulary import TOTALS, hint
from mtp_core.files.sheets.cells.workbook import HIDDEN, is_workbook, named_by_file, workbook_grids
from mtp_core.files.sheets.marks import Marks
from mtp_core.files.sheets.refusals import MARK_THEM, picked, question
from mtp_core.files.sheets.tables import read_tables
from mtp_core.files.sheets.view import UnreadError, View
from mtp_core.problems.edits.entries import with_margin
from mtp_core.words import counted, quoted

if TYPE_CHECKING:
    from mtp_core.files.models.stored import Area, StoredModel

Source = tuple[str, bytes]
"""A file's name and its content."""

_MOST_UNPACKED = 20_000_000
"""For all packed files together: as much as an upload may have."""
_END_OF_STATEMENT = re.compile(r"/?;[ \t]*(?=\r?$)", re.MULTILINE)
_STRAY = re.compile(r"\.DS_Store|\._|~\$|\.~lock\.|(?i:thumbs\.db$|desktop\.ini$)")


@dataclass(frozen=True)
class Opened:
    """Files whose bytes are read. That is the slow part, and new marks need not repeat it."""

    max_cells: int
    notes: tuple[str, ...]
    grids: tuple[Grid, ...] = ()
    models: tuple["StoredModel", ...] = ()
    whole: Reading | None = None
    """The problem of a JSON, LP or MPS file."""
    refusal: str = ""
    """Why the grids are not read unless they are marked."""

    def read(self, marks: Marks) -> Reading:
        """The user's marking comes first, then a stored model, and then the layouts."""
        if self.whole and (marks.places_cells or marks.extra or marks.choose):
            raise InputError("This file states its whole problem, so it has no cells to mark or choose from.")
        if self.refusal and not marks.places_cells:
            raise UnreadError(self.refusal, MARK_THEM, View(self.grids))
        notes = list(self.notes)
        reading = self.whole or (None if marks.places_cells else self._stored(marks, notes))
        if reading and marks.extra:
            cause = "The Solver model states all its costs. To count further ones, mark the costs as well."
            raise UnreadError(cause, view=reading.view)
        if reading:  # A model also reads the hidden sheets that it refers to.
            notes = [note for note in notes if not note.endswith(HIDDEN)]
        reading = _overruled(reading, marks) if reading else read_tables(self.grids, marks, self.max_cells)
        return replace(reading, notes=tuple(dict.fromkeys([*notes, *reading.notes])))

    def _stored(self, marks: Marks, notes: list[str]) -> Reading | None:
        """The chosen Solver model. One that is refused is not guessed at, but a stale one gives way."""
        if not self.models:
            return None
        from mtp_core.files.models.stored import BrokenModel

        found: list[tuple[Grid, Reading | InputError]] = []
        for model in self.models:
            for grid in (grid for grid in self.grids if (grid.file, grid.tab) == (model.file, model.sheet)):
                try:
                    result = model.read()
                    parts = tuple(part for area in result.areas for part in self._part(model.file, area))
                    found.append((grid, Reading(result.problem, result.notes, View(self.grids, parts))))
                except BrokenModel as error:
                    notes.append(str(error))
                except InputError as error:
                    found.append((grid, error))
        return self._chosen(found, marks, notes) if found else None

    def _chosen(
        self, found: Sequence[tuple[Grid, Reading | InputError]], marks: Marks, notes: list[str]
    ) -> Reading:
        options = tuple(f"{quoted(grid.tab)}: {_outline(outcome)}" for grid, outcome in found)
        view = View(self.grids, options=options if len(found) > 1 else (), is_model=True)
        usable = {
            outcome.problem: i
            for i, (_, outcome) in reversed(list(enumerate(found)))
            if isinstance(outcome, Reading)
        }
        if len(usable) > 1 and not marks.choose:
            raise question(f"{found[0][0].file} holds {len(found)} Solver models", view)
        chosen = (
            picked(marks.choose, [grid for grid, _ in found], view)
            if marks.choose
            else min(usable.values(), default=0)
        )
        grid, outcome = found[chosen]
        view = replace(view, chosen=chosen)
        if isinstance(outcome, InputError):
            raise UnreadError(str(outcome), MARK_THEM, view)
        notes += [
            f"{other.file} was skipped: the model is a whole problem."
            for other in self.grids
            if other.file != grid.file
        ]
        if len(found) > 1 and not marks.choose:
            notes.append(f"Of {len(found)} Solver models, the one on sheet {quoted(grid.tab)} was read.")
        return replace(outcome, view=replace(view, parts=outcome.view.parts if outcome.view else ()))

    def _part(self, file: str, area: "Area") -> list[tuple[str, Cells]]:
        rows, columns = np.arange(area.top, area.bottom + 1), np.arange(area.left, area.right + 1)
        return [
            (area.role, grid.block(rows, columns))
            for grid in self.grids
            if (grid.file, grid.tab) == (file, area.sheet)
        ]


def _outline(outcome: Reading | InputError) -> str:
    if isinstance(outcome, InputError):
        return "no transportation problem"
    return " × ".join(map(str, outcome.problem.sizes)) + f" cells, scheme {outcome.problem.scheme.sorted()}"


def _overruled(reading: Reading, marks: Marks) -> Reading:
    problem = reading.problem
    if len(marks.relations) > len(problem.margins):
        raise InputError(
            f"{len(marks.relations)} relations are given for {counted(len(problem.margins), 'margin')}."
        )
    for j, relation in enumerate(marks.relations):
        problem = with_margin(problem, j, relation=relation) if relation else problem
    return replace(
        reading, problem=problem if marks.maximize is None else replace(problem, maximize=marks.maximize)
    )


def open_files(sources: Sequence[Source], max_cells: int, report: Report = lambda share: None) -> Opened:
    notes: list[str] = []
    sources = list(_unpacked(_without_strays(sources, notes)))
    is_alone = len(sources) == 1
    grids: list[Grid] = []
    models: list[StoredModel] = []
    refusal = ""
    for name, data in sources:
        if is_workbook(data):
            from mtp_core.files.models.stored import stored_models  # Only a workbook needs its long import.

            sheets = workbook_grids(name, data, max_cells, notes, report)
            grids += sheets if is_alone else named_by_file(sheets)
            models += stored_models(name, data, max_cells)
            continue
        text = _open_text(name, decode(name, data, notes), max_cells, notes, report, is_alone)
        if text.whole and not is_alone:
            raise InputError(f"{name} is a whole problem. Give it alone, without other files.")
        if text.whole:
            return replace(text, notes=tuple(notes))
        grids += text.grids
        refusal = refusal or text.refusal
    if len(grids) == 1 and hint(grids[0].title) in TOTALS:
        grids[0].title = ""  # A lone “output.txt” or “supply chain.csv” is no list of supplies.
    return Opened(max_cells, tuple(notes), tuple(grids), tuple(models), refusal=refusal)


def _without_strays(sources: Sequence[Source], notes: list[str]) -> list[Source]:
    strays = [name for name, _ in sources if _STRAY.match(name)]
    notes += [f"{name} was skipped: it is a system's own file, or a lock." for name in strays]
    if len(strays) == len(sources):
        raise InputError(" ".join([*notes, f"No file{' with a problem' * bool(strays)} was given."]))
    return [source for source in sources if source[0] not in strays]


def _unpacked(sources: Sequence[Source]) -> Iterator[Source]:
    """Solvers pack their models with gzip. Other files stay as they are."""
    room = _MOST_UNPACKED
    for name, data in sources:
        if data.startswith(b"\x1f\x8b"):
            try:
                data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(room + 1)
            except (OSError, EOFError, zlib.error):
                raise InputError(f"{name} is packed with gzip, but damaged or cut short.") from None
            if (room := room - len(data)) < 0:
                raise InputError(
                    f"{name} unpacks beyond the limit of {_MOST_UNPACKED:,} bytes for all files."
                )
            name = re.sub(r"(?i)\.gz$", "", name)
        yield name, data


def _open_text(
    name: str, text: str, max_cells: int, notes: list[str], report: Report, is_alone: bool
) -> Opened:
    """Named lists, our own JSON, a modelling language, a model, or else a table."""
    if not text or text.isspace():
        raise InputError(f"{name} is empty.")
    opened = Opened(max_cells, (), refusal=refusal_of_program(name, text))
    is_json = name.lower().endswith(".json") or re.match(r'\s*\{\s*"', text)
    if lists := (json_grids if is_json else python_grids)(name, text, max_cells, notes):
        return replace(opened, grids=tuple(lists))
    if is_json:
        return Opened(max_cells, (), whole=Reading(json_problem(name, text, max_cells, notes)))
    if refusal := refusal_of(name, text):
        with suppress(InputError):
            opened = replace(
                opened, grids=(text_grid(name, _END_OF_STATEMENT.sub("", text), max_cells, report),)
            )
        return replace(opened, refusal=opened.refusal or refusal)
    if is_model(name, text):
        return Opened(max_cells, (), whole=read_model(name, text, max_cells))
    return replace(opened, grids=(text_grid(name, text, max_cells, report, is_alone),))
