"""The Solver models that are stored in a workbook."""

import io
import zipfile
from dataclasses import dataclass, replace

from mtp_core.errors import InputError
from mtp_core.files.models import blocks
from mtp_core.files.models.areas import Area, areas, cost_cells
from mtp_core.files.models.auxiliaries import drop_padding, drop_subtotals
from mtp_core.files.models.captions import Captions, Labels
from mtp_core.files.models.excel.book import Address, Book
from mtp_core.files.models.excel.ods import ods_book
from mtp_core.files.models.excel.xlsx import xlsx_book
from mtp_core.files.models.margins import reading_of
from mtp_core.files.models.places import rows_by_position
from mtp_core.files.models.recogniser import Fit, recognise
from mtp_core.files.models.settings import Settings
from mtp_core.files.models.solver import BrokenModel, SolverModel
from mtp_core.files.models.sums import Sums, plain_sums
from mtp_core.limits import MAX_CELLS
from mtp_core.problems.index import Index, default_name, numbered_index
from mtp_core.problems.problem import Problem
from mtp_core.words import quoted

__all__ = ["Area", "BrokenModel", "ModelReading", "StoredModel", "stored_models"]


@dataclass(frozen=True)
class ModelReading:
    problem: Problem
    notes: tuple[str, ...]
    areas: tuple[Area, ...]


@dataclass(frozen=True)
class StoredModel:
    file: str
    sheet: str
    settings: Settings
    max_cells: int

    def read(self) -> ModelReading:
        """Raises BrokenModel if the model is not whole, and InputError if it is no transportation problem."""
        where = f"{self.file}, the Solver model on sheet {quoted(self.sheet)}"
        try:
            model = SolverModel(self.settings, self.max_cells)
        except InputError as error:
            raise type(error)(f"{where}: {error}") from None
        except Exception:  # A damaged part can raise nearly anything, in xlrd even an AssertionError.
            raise BrokenModel(f"{where}: Its sheets are damaged.") from None
        try:
            return _reading(model)
        except InputError as error:
            raise InputError(f"{where}: {error}") from None


def stored_models(name: str, data: bytes, max_cells: int = MAX_CELLS) -> list[StoredModel]:
    """One for each sheet on which Solver has changing cells. Only the workbook's names are read for this."""
    try:
        book = _book(data)
        found: dict[str, Settings] = {}
        for scope in sorted({scope for scope, _ in book.names}, reverse=True):  # The whole book comes last.
            settings = Settings(book, scope)
            for area in settings.changing()[:1]:
                # A copied sheet can keep names that point back at the sheet that it was copied from.
                if area.sheet == scope or area.sheet not in found:
                    found[area.sheet] = settings
    except Exception:  # A damaged file can raise nearly anything, and the reader of tables says so.
        return []
    return [StoredModel(name, s, found[s], max_cells) for s in book.sheets if s in found]


def _book(data: bytes) -> Book:
    if not data.startswith(b"PK"):
        from mtp_core.files.models.excel.xls import xls_book  # xlrd takes a tenth of a second to import.

        return xls_book(data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    return ods_book(archive) if "content.xml" in archive.namelist() else xlsx_book(archive)


def _reading(model: SolverModel) -> ModelReading:
    drop_padding(model.program)
    drop_subtotals(model.program)
    sums = plain_sums(model.program)
    cells, costs = [model.unknowns[unknown] for unknown in sums.used], cost_cells(model)
    ways = [Captions(model.calculation, cells, way, costs) for way in blocks.frames(cells, model.ranges)]
    fit = recognise(sums, blocks.proposals(sums, ways))
    labels = [_labels(model, sums, ways, positions) for positions in fit.places.T.tolist()]
    # Solver sorts its constraints by their addresses, which says nothing: the rows' totals come first.
    families = sorted(fit.families, key=lambda family: (not family.kept, family.kept))
    reading = reading_of(replace(fit, families=families), _indices(labels, fit.sizes))
    notes = (*reading.notes, *_free_routes(model, fit, costs))
    marked = [cell for found in labels if found for cell in found.cells]
    return ModelReading(reading.problem, notes, areas(model, marked))


def _indices(labels: list[Labels | None], sizes: tuple[int, ...]) -> list[Index]:
    indices: list[Index] = []
    for k, (found, size) in enumerate(zip(labels, sizes, strict=True), 1):
        name = found.heading.rstrip(":") if found else ""
        name = name if name.strip() and name not in (index.name for index in indices) else default_name(k)
        indices.append(Index(name, found.texts) if found else numbered_index(name, size))
    return indices


def _labels(model: SolverModel, sums: Sums, ways: list[Captions], positions: list[int]) -> Labels | None:
    """One index's. A row's own label says more than the title of its block."""
    found = [labels for way in ways if (labels := way.labels(positions))]
    best = min(found, key=lambda labels: labels.heading == "block", default=None)
    return best or _row_labels(model, sums, ways[0], positions)


def _row_labels(model: SolverModel, sums: Sums, captions: Captions, positions: list[int]) -> Labels | None:
    """The texts to the left of the constraints, where the unknowns are one row of a table of factors."""
    rows, unknowns = rows_by_position(sums, positions), set(model.unknowns)
    cells = [c for row in rows if row and (c := captions.nearest_text(model.constraints[row][0], unknowns))]
    texts = [captions.text(cell) for cell in cells]
    return Labels(texts, cells, "") if len(set(texts)) == len(rows) else None


def _free_routes(model: SolverModel, fit: Fit, costs: dict[Address, Address]) -> list[str]:
    """A dash or an M among the costs looks like a closed route, but Excel takes it for 0."""
    for unknown, cost, is_open in zip(fit.sums.used, fit.sums.cost, fit.is_open, strict=True):
        cell = costs.get(model.unknowns[unknown])
        if cell and is_open and cost == 0 and isinstance(text := model.calculation.value(cell), str):
            return [
                f"The cost in {model.calculation.name(cell)} is the text {quoted(text)}, which Excel "
                "counts as 0, and no constraint closes that route. So it is free here too; forbid it if that "
                "is not meant."
            ]
    return []
