"""Names, formulas and values from .xlsx and .xlsm files, Strict ones too. Styles are never looked at."""

import posixpath
import zipfile
from collections.abc import Iterator
from functools import cache, cached_property
from xml.etree.ElementTree import Element, iterparse

from mtp_core.errors import InputError
from mtp_core.files.models.excel.book import (
    Book,
    Cell,
    Cells,
    Formula,
    Range,
    Table,
    check_filled,
    merge,
    spread,
)
from mtp_core.files.models.excel.parsing import UNREADABLE, column_number, later, parse_range
from mtp_core.files.models.excel.values import Value, error

MAX_PART_BYTES = 60_000_000


def local(name: str) -> str:
    """An XML name without its namespace, in which Strict files differ."""
    return name.rpartition("}")[2]


def check_part(archive: zipfile.ZipFile, path: str) -> None:
    if (size := archive.getinfo(path).file_size) > MAX_PART_BYTES:
        raise InputError(f"Its part {path} expands to {size:,} bytes; the limit is {MAX_PART_BYTES:,}.")


def elements(archive: zipfile.ZipFile, path: str, *tags: str) -> Iterator[Element]:
    """These elements of one part of a workbook, each emptied after its turn."""
    check_part(archive, path)
    with archive.open(path) as part:
        for _, element in iterparse(part):
            if local(element.tag) in tags:
                yield element
                element.clear()


def xlsx_book(archive: zipfile.ZipFile) -> Book:
    return _Package(archive).book()


class _Package:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        [self.main] = self._linked("", "officeDocument").values()
        self.paths: dict[str, str] = {}
        self.is_calculated = True
        """If not, a formula's saved 0 only holds the place of its result."""

    def book(self) -> Book:
        parts, tabs, names, active = self._linked(self.main, "worksheet"), [], {}, 0
        for element in elements(self.archive, self.main, "workbookView", "sheet", "definedName", "calcPr"):
            given = {local(key): value for key, value in element.items()}
            if local(element.tag) == "workbookView":
                active = int(given.get("activeTab", 0))
            elif local(element.tag) == "calcPr":
                self.is_calculated = given.get("fullCalcOnLoad") not in ("1", "true")
            elif local(element.tag) == "sheet":
                tabs.append(given["name"])
                if given.get("id") in parts:
                    self.paths[given["name"]] = parts[given["id"]]
            elif (scope := int(given.get("localSheetId", -1))) < len(tabs):
                names[tabs[scope] if scope >= 0 else "", given["name"].lower()] = later(element.text or "")
        shown = tabs[active] if active < len(tabs) else ""
        return Book(list(self.paths), shown, names, cache(self._cells), cache(self._tables))

    def _linked(self, path: str, kind: str) -> dict[str, str]:
        """The paths of the parts of one kind that this part links to, by the link's id."""
        folder, name = posixpath.split(path)
        links = posixpath.join(folder, "_rels", f"{name}.rels")
        found = elements(self.archive, links, "Relationship") if links in self.archive.namelist() else []
        return {
            link.attrib["Id"]: posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
            for link in found
            if link.attrib["Type"].endswith(f"/{kind}")
        }

    @cached_property
    def _strings(self) -> list[str]:
        paths = self._linked(self.main, "sharedStrings").values()
        return [_text(item) for path in paths for item in elements(self.archive, path, "si")]

    def _cells(self, sheet: str) -> Cells:
        cells: Cells = {}
        shared: dict[str, Formula] = {}
        arrays: list[tuple[Range, Formula]] = []
        row = -1
        for line in elements(self.archive, self.paths[sheet], "row", "mergeCell"):
            if local(line.tag) == "mergeCell":  # These follow the last row.
                merge(cells, parse_range(line.attrib["ref"], sheet))
                continue
            row, column = int(line.get("r", row + 2)) - 1, -1
            for element in line:
                letters = element.get("r", "").rstrip("0123456789")
                column = column_number(letters) if letters else column + 1
                if parts := {local(child.tag): child for child in element}:
                    formula = _formula(parts["f"], row, column, shared) if "f" in parts else None
                    saved = self._saved(element.get("t"), parts)
                    saved = (saved or None) if formula and not self.is_calculated else saved
                    cells[row, column] = Cell(saved, formula)
                    if formula and formula.is_array and "ref" in parts["f"].attrib:
                        arrays.append((parse_range(parts["f"].attrib["ref"], sheet), formula))
            check_filled(sheet, len(cells))
        for area, formula in arrays:
            spread(cells, area, formula)
        return cells

    def _saved(self, kind: str | None, parts: dict[str, Element]) -> Value:
        if "is" in parts:
            return _text(parts["is"])
        text = parts["v"].text if "v" in parts else None
        if not text:
            return None
        match kind:
            case "s":
                return self._strings[int(text)]
            case "b":
                return text in ("1", "true")
            case "e":
                return error(text)
        return text if kind in ("str", "d", "inlineStr") else float(text)

    def _tables(self) -> dict[str, Table]:
        tables = {}
        for sheet, path in self.paths.items():
            for part in self._linked(path, "table").values():
                for table in elements(self.archive, part, "table"):
                    area = parse_range(table.attrib["ref"])
                    top = area.top + int(table.get("headerRowCount", 1))
                    bottom = area.bottom - int(table.get("totalsRowCount", 0))
                    columns = [c.attrib["name"].lower() for c in table.iterfind(".//{*}tableColumn")]
                    body = Range(sheet, top, area.left, bottom, area.right)
                    tables[table.attrib["displayName"].lower()] = Table(body, columns)
        return tables


def _text(item: Element) -> str:
    return "".join(part.text or "" for path in ("{*}t", "{*}r/{*}t") for part in item.iterfind(path))


def _formula(element: Element, row: int, column: int, shared: dict[str, Formula]) -> Formula:
    kind, key = element.get("t"), element.get("si", "")
    if not element.text:
        unreadable = Formula(lambda: [UNREADABLE], row, column)
        return shared.get(key, unreadable) if kind == "shared" else unreadable
    formula = Formula(later(element.text), row, column, is_array=kind == "array")
    if kind == "shared":
        shared[key] = formula
    return formula
