"""A look into a workbook before the library reads it.

The library builds each sheet's whole rectangle, so the extent is checked first. And it gives a blank for an
error or a formula without a result, which would forbid a route, so those cells are found here.
"""

import html
import io
import posixpath
import re
import struct
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from xml.etree import ElementTree

from mtp_core.errors import InputError
from mtp_core.files.sheets.cells.grid import check_extent, column_number
from mtp_core.files.sheets.cells.numbers import Unsaved

Patches = dict[tuple[int, int], tuple[str, bool]]
"""For a row and a column: the cell's text, and whether it holds only where the library gives a blank."""

_BYTES_ALWAYS_ALLOWED = 10_000_000
_MAX_EXPANSION = 100
_BYTES_PER_CELL = 100
_CHUNK = 2**22
_ERROR = "#ERROR!"

_FILLED = re.compile(rb' r="([A-Z]+)([0-9]+)"[^>]*(?<!/)><(?!/)')
_CELL = re.compile(
    rb'<(?:\w+:)?c (?=[^>]*?\br="([A-Z]+)([0-9]+)")([^>]*)(?<!/)>(.*?)</(?:\w+:)?c>', re.DOTALL
)
_FORMULA = re.compile(rb"<(?:\w+:)?f\b[^>]*>([^<]*)")
_VALUE = re.compile(rb"<(?:\w+:)?v>([^<]+)")
_OLD_ERROR = re.compile(
    rb"\x05\x02\x08\x00(....)...\x01|\x06\x00..(....)..\x02\x00.\x00\x00\x00\xff\xff", re.DOTALL
)
"""In an .xls file: the record of an error, or of a formula that gives one, with its row and column."""


def survey(name: str, data: bytes, max_cells: int) -> dict[str, Patches]:
    """The cells to put right, for the name of any sheet."""
    if not data.startswith(b"PK"):
        # Which sheet a record belongs to is not looked up: a blank at its place on any sheet is suspect.
        places = (struct.unpack("<HH", found[1] or found[2]) for found in _OLD_ERROR.finditer(data))
        suspect = {(row, column): (_ERROR, True) for row, column in places if column < 256 and row < 5000}
        return defaultdict(lambda: suspect)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        limit = max(_BYTES_ALWAYS_ALLOWED, min(_MAX_EXPANSION * len(data), _BYTES_PER_CELL * max_cells))
        size = sum(entry.file_size for entry in archive.infolist())
        if size > limit:
            raise InputError(f"{name} expands to {size:,} bytes; the limit for it is {limit:,}.")
        if "content.xml" in archive.namelist():
            return defaultdict(dict, _open_document(name, archive, max_cells))
        paths = dict(_sheet_paths(archive))
        for tab, path in paths.items():
            _check_count(f"{name}, sheet “{tab}”", archive, path, max_cells)
        padded = _padded_styles(archive)
        return defaultdict(
            dict,
            {
                tab: _patches(f"{name}, sheet “{tab}”", archive, path, padded, max_cells)
                for tab, path in paths.items()
            },
        )


def _local(attributes: dict[str, str]) -> dict[str, str]:
    return {key.rpartition("}")[2]: value for key, value in attributes.items()}


def _sheet_paths(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in links}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        said = _local(sheet.attrib)
        if said.get("state", "visible") == "visible":
            yield said["name"], posixpath.normpath(posixpath.join("/xl", targets[said["id"]])).lstrip("/")


def _chunks(archive: zipfile.ZipFile, path: str) -> Iterator[bytes]:
    """A sheet's XML in pieces that end with a row."""
    rest = b""
    with archive.open(path) as part:
        while chunk := part.read(_CHUNK):
            whole, end, rest = (rest + chunk).rpartition(b"row>")
            yield whole + end
    yield rest


def _check_count(where: str, archive: zipfile.ZipFile, path: str, max_cells: int) -> None:
    """Counting is several times faster than finding the extent, and is enough to refuse most large sheets."""
    filled = rows = 0
    for chunk in _chunks(archive, path):
        filled, rows = filled + chunk.count(b"</v>") + chunk.count(b"</is>"), rows + chunk.count(b"</row>")
    check_extent(where, rows, filled // max(rows, 1), filled, max_cells)


def _padded_styles(archive: zipfile.ZipFile) -> dict[bytes, int]:
    """The styles that show 7 as 007, which matters for a label, each with its number of digits."""
    xml = archive.read("xl/styles.xml") if "xl/styles.xml" in archive.namelist() else b""
    if not re.search(rb'formatCode="00+"', xml):
        return {}
    styles = ElementTree.fromstring(xml)
    formats = {
        entry.get("numFmtId"): entry.get("formatCode", "") for entry in styles.iterfind(".//{*}numFmt")
    }
    codes = (formats.get(style.get("numFmtId"), "") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {b' s="%d"' % i: len(code) for i, code in enumerate(codes) if re.fullmatch("00+", code)}


def _patches(
    where: str, archive: zipfile.ZipFile, path: str, padded: dict[bytes, int], max_cells: int
) -> Patches:
    patches: Patches = {}
    rows = columns = filled = 0
    for chunk in _chunks(archive, path):
        if found := _FILLED.findall(chunk):
            letters, numbers = (set(part) for part in zip(*found, strict=True))
            rows, filled = max(rows, *map(int, numbers)), filled + len(found)
            columns = max(columns, *(column_number(name.decode()) + 1 for name in letters))
        if padded or b't="e"' in chunk or re.search(rb"<(?:\w+:)?f[ >/]", chunk):
            for column, row, attributes, inside in _CELL.findall(chunk):
                if text := _lost(b" " + attributes, inside, padded):
                    patches[int(row) - 1, column_number(column.decode())] = text, False
    check_extent(where, rows, columns, filled, max_cells)
    return patches


def _lost(attributes: bytes, inside: bytes, padded: dict[bytes, int]) -> str:
    """What a cell shows, if the library would not give it."""
    value = _VALUE.search(inside)
    if b' t="e"' in attributes:
        return value[1].decode() if value else _ERROR
    if value is None:
        formula = _FORMULA.search(inside)
        is_text = b' t="str"' in attributes or b"is>" in inside
        return Unsaved("=" + html.unescape(formula[1].decode())) if formula and not is_text else ""
    digits = next((digits for style, digits in padded.items() if style in attributes), 0)
    return (
        value[1].decode().zfill(digits)
        if digits and value[1].isdigit() and b' t="s"' not in attributes
        else ""
    )


def _open_document(name: str, archive: zipfile.ZipFile, max_cells: int) -> Iterator[tuple[str, Patches]]:
    """An .ods file counts repeated rows and cells instead of writing them out."""
    patches: Patches = {}
    row = rows = columns = filled = 0
    with archive.open("content.xml") as part:
        for _, element in ElementTree.iterparse(part):
            if element.tag.endswith("}table-row"):
                repeats = int(_local(element.attrib).get("number-rows-repeated", 1))
                for column, count, text in _filled_cells(element):
                    rows, columns, filled = (
                        row + repeats,
                        max(columns, column + count),
                        filled + count * repeats,
                    )
                    check_extent(name, rows, columns, filled, max_cells)
                    if text:
                        patches |= {
                            (row + r, column + c): (text, False) for r in range(repeats) for c in range(count)
                        }
                row += repeats
                element.clear()
            elif element.tag.endswith("}table"):
                yield _local(element.attrib).get("name", ""), patches
                patches, row, rows, columns, filled = {}, 0, 0, 0, 0


def _filled_cells(row: ElementTree.Element) -> Iterator[tuple[int, int, str]]:
    """For each run of filled cells: its first column, its length, and its text if the library loses it."""
    column = 0
    for cell in row:
        said = _local(cell.attrib)
        count = int(said.get("number-columns-repeated", 1))
        if said.get("value-type") == "error":
            yield column, count, _ERROR
        elif "value-type" in said:
            yield column, count, ""
        elif "formula" in said and not len(cell):
            yield column, count, Unsaved(said["formula"].removeprefix("of:"))
        column += count
