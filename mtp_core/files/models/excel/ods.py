"""Names, formulas and values from OpenDocument spreadsheets."""

import re
import zipfile
from dataclasses import replace
from datetime import datetime, timedelta
from functools import cache
from xml.etree.ElementTree import Element, fromstring

from mtp_core.files.models.excel.book import (
    LARGEST_BOX,
    Book,
    Cell,
    Cells,
    Formula,
    Range,
    check_filled,
    spread,
)
from mtp_core.files.models.excel.parsing import later
from mtp_core.files.models.excel.values import Value, error
from mtp_core.files.models.excel.xlsx import check_part, local

_SHEET = r"\$?('(?:[^']|'')*+'|[^.':\]]*+)\."
_REFERENCE = re.compile(rf"{_SHEET}([$\w]+)(?::{_SHEET}([$\w]+))?")
_PIECE = re.compile(r""""[^"]*+"|\[((?:'[^']*+'|[^\]'])*+)\]|\{[^}]*+\}|~|COM\.MICROSOFT\.""")
_TIME = re.compile(r"(-?)PT(\d+)H(\d+)M([\d.]+)S")
_DAY_ZERO = datetime(1899, 12, 30)
"""Formulas take a time or a date for a number of days, as in Excel."""


def ods_book(archive: zipfile.ZipFile) -> Book:
    """The names come last in the file, so it is parsed only if it mentions Solver."""
    check_part(archive, "content.xml")
    content = archive.read("content.xml")
    if b"solver_adj" not in content:
        return Book([], "", {}, lambda sheet: {})
    [body] = fromstring(content).iterfind("{*}body/{*}spreadsheet")
    tables = {_given(table)["name"]: table for table in body.iterfind("{*}table")}
    names = {}
    for scope, parent in [("", body), *tables.items()]:
        for given in map(_given, parent.iterfind("{*}named-expressions/*")):
            text = given.get("expression") or f"[{given.get('cell-range-address')}]"
            names[scope, given["name"].lower()] = later(_as_in_excel(text))
    return Book(list(tables), "", names, cache(lambda sheet: _cells(sheet, tables[sheet])))


def _given(element: Element) -> dict[str, str]:
    return {local(key): value for key, value in element.items()}


def _as_in_excel(formula: str) -> str:
    """
    >>> _as_in_excel("of:=SUM([$Costs.B2:.E2];[.$F$1])")
    '=SUM(Costs!B2:E2;$F$1)'
    >>> _as_in_excel("of:=SUM([$Jan.B2:$'Late May'.B2])")
    "=SUM('Jan:Late May'!B2:B2)"
    """

    def translated(piece: re.Match[str]) -> str:
        if piece[1] is None:
            separators = str.maketrans(";|", ",;") if piece[0].startswith("{") else {}
            return {"~": ",", "COM.MICROSOFT.": ""}.get(piece[0], piece[0].translate(separators))
        if "#REF!" in piece[1]:
            return "#REF!"
        found = _REFERENCE.fullmatch(piece[1])
        if not found:
            return piece[0]
        sheet = found[1]
        if found[3] and found[3] != sheet:
            sheet = "'{}:{}'".format(
                *(name.removeprefix("'").removesuffix("'") for name in found.group(1, 3))
            )
        return (f"{sheet}!" if sheet else "") + found[2] + (f":{found[4]}" if found[4] else "")

    return _PIECE.sub(translated, re.sub(r"^\w+:", "", formula))


def _cells(sheet: str, table: Element) -> Cells:
    cells: Cells = {}
    arrays = []
    row = 0
    for line in table.iterfind(".//{*}table-row"):
        height, column = int(_given(line).get("number-rows-repeated", 1)), 0
        for element in line:
            given = _given(element)
            width = int(given.get("number-columns-repeated", 1))
            saved, formula = _saved(element, given), None
            if "formula" in given:
                down, across = (int(given.get(f"number-matrix-{w}-spanned", 0)) for w in ("rows", "columns"))
                formula = Formula(later(_as_in_excel(given["formula"])), row, column, is_array=down > 0)
                if down:
                    arrays.append((Range(sheet, row, column, row + down - 1, column + across - 1), formula))
            is_covered = local(element.tag) == "covered-table-cell" and height * width <= LARGEST_BOX
            if formula or saved is not None or is_covered:
                check_filled(sheet, len(cells) + height * width)
                for _, i, j in Range(sheet, row, column, row + height - 1, column + width - 1):
                    cells[i, j] = Cell(saved, formula and replace(formula, row=i, column=j), is_covered)
            column += width
        row += height
    for area, formula in arrays:
        spread(cells, area, formula)
    return cells


def _saved(element: Element, given: dict[str, str]) -> Value:
    text = " ".join("".join(paragraph.itertext()) for paragraph in element.iterfind("{*}p"))
    if given.get("value-type") == "error":
        return error(text)
    if "boolean-value" in given:
        return given["boolean-value"] == "true"
    if time := _TIME.fullmatch(given.get("time-value", "")):
        hours, minutes, seconds = map(float, time.group(2, 3, 4))
        return (-1 if time[1] else 1) * (hours * 3600 + minutes * 60 + seconds) / 86400
    if "date-value" in given:
        return (datetime.fromisoformat(given["date-value"]) - _DAY_ZERO) / timedelta(days=1)
    return float(given["value"]) if "value" in given else text or None
