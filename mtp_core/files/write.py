"""Problems and plans as the content of a file."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from mtp_core.errors import InputError
from mtp_core.files.json_file import json_bytes
from mtp_core.files.models.writing import exact, lp_lines, model_note, mps_lines
from mtp_core.files.own_tables import FORMULA_STARTS, Cells, long_table, problem_sheets
from mtp_core.problems.problem import Problem, plain_lists
from mtp_core.problems.text.plan_table import plan_table
from mtp_core.solver.solution import Solution
from mtp_core.words import listed, quoted

PROBLEM_SUFFIXES = (".xlsx", ".csv", ".json", ".mps", ".lp")
PLAN_SUFFIXES = (".csv", ".xlsx", ".json")
MAX_SHEET_ROWS = 1_048_575
"""What a worksheet holds below its header."""


def problem_file(problem: Problem, suffix: str) -> bytes:
    """The problem in the format that the suffix names. Each reads back equal."""
    match _checked(suffix, PROBLEM_SUFFIXES, "problem"):
        case ".json":
            return json_bytes(problem.to_dict())
        case ".csv":
            return _csv(long_table(problem))
        case ".xlsx":
            return workbook(problem_sheets(problem), problem.cost.size)
        case model:
            lines = mps_lines(problem) if model == ".mps" else lp_lines(problem)
            return "".join(f"{line}\n" for line in lines).encode()


def export_note(problem: Problem, suffix: str) -> str:
    """What to tell whoever takes the problem in this format; mostly nothing."""
    return model_note(problem, suffix.lower()) if suffix.lower() in (".mps", ".lp") else ""


def plan_file(problem: Problem, solution: Solution, suffix: str) -> bytes:
    """The plan in the format that the suffix names: its positive cells in a table, or all of it in JSON."""
    suffix, plan = _checked(suffix, PLAN_SUFFIXES, "plan"), solution.x
    if suffix == ".json":
        return json_bytes(
            {
                "status": solution.status.value,
                "objective": solution.objective,
                "message": solution.message,
                "indices": [{"name": index.name, "labels": list(index.labels)} for index in problem.indices],
                "x": None if plan is None else plain_lists(plan),
            }
        )
    if plan is None or solution.objective is None:
        raise InputError(f"There is no plan to write. {solution.message}")
    rows = plan_table(problem, plan)
    if suffix == ".csv":
        return inert_csv(rows)
    result: list[Cells] = [
        ["title", problem.title],
        ["status", solution.status.value],
        ["objective", solution.objective],
        ["message", solution.message],
    ]
    return workbook([("plan", rows), ("result", iter(result))], int((plan > 0).sum()))


def _checked(suffix: str, known: Sequence[str], what: str) -> str:
    if suffix.lower() not in known:
        raise InputError(f"A {what} cannot be written as {quoted(suffix)}. Use {listed(known, 'or')}.")
    return suffix.lower()


def inert_csv(rows: Iterable[Cells]) -> bytes:
    """A CSV file in which no spreadsheet takes a text for a formula."""
    return _csv([_inert(cell) for cell in row] for row in rows)


def _inert(cell: str | float) -> str | float:
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip(" ").startswith(FORMULA_STARTS) else cell


def _csv(rows: Iterable[Cells]) -> bytes:
    """UTF-8, with the byte-order mark that Excel needs as soon as a letter is outside ASCII."""
    out = io.StringIO()
    csv.writer(out).writerows(
        [cell if isinstance(cell, str) else exact(cell) for cell in row] for row in rows
    )
    text = out.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _is_simple(value: str | float) -> bool:
    """Whether openpyxl's own, much quicker, way of writing a cell leaves this value as it is."""
    return value.isalnum() if isinstance(value, str) else float(f"{value:.16g}") == value


def workbook(sheets: Iterable[tuple[str, Iterator[Cells]]], rows: int) -> bytes:
    """Sheets of at most so many rows. Each starts with its headings, except “settings” and “result”."""
    if rows > MAX_SHEET_ROWS:
        raise InputError(f"A worksheet holds {MAX_SHEET_ROWS:,} rows, and this needs {rows:,}. Use .csv.")
    # openpyxl is slow to import.
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell
    from openpyxl.styles import Font

    def typed(sheet: Any, value: str | float) -> Any:
        """Left to itself, openpyxl takes ``=1+1`` for a formula and cuts numbers to 16 digits."""
        is_text = isinstance(value, str)
        cell = WriteOnlyCell(
            sheet, ILLEGAL_CHARACTERS_RE.sub("\ufffd", value) if isinstance(value, str) else exact(value)
        )
        cell.data_type = "s" if is_text else "n"
        if is_text and str(value).startswith(FORMULA_STARTS):
            cell.quotePrefix = True
        return cell

    book = Workbook(write_only=True)
    for name, content in sheets:
        sheet = book.create_sheet(name)
        header = [typed(sheet, value) for value in next(content)]
        for letter in "ABCDEFGHIJKL"[: len(header)]:
            sheet.column_dimensions[letter].width = 18
        if name not in ("settings", "result"):
            sheet.freeze_panes = "A2"
            for cell in header:
                cell.font = Font(name="Calibri", size=11, bold=True)
        sheet.append(header)
        for row in content:
            sheet.append([value if _is_simple(value) else typed(sheet, value) for value in row])
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()
