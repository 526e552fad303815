import re
import struct
from pathlib import Path

import xlrd

from mtp_core.files.models.excel.xls import xls_book
from tests.files.models.workbooks import reading


def record(kind, content):
    return struct.pack("<HH", kind, len(content)) + content


def old_book(names=b"", sheet=b""):
    """The stream of mills.xls, with more records after its names and before the end of its first sheet."""
    book = xlrd.open_workbook(Path(__file__).parents[1] / "mills.xls", on_demand=True)
    stream, starts = bytes(book.mem[book.base :]), [at - book.base for at in book._sh_abs_posn]
    head = bytearray(stream[: starts[0] - 4])
    for k, start in enumerate(starts):
        [at] = re.finditer(rb"(?s)\x85\0..(" + re.escape(struct.pack("<I", start)) + b")", head)
        struct.pack_into("<I", head, at.start(1), start + len(names) + len(sheet) * k)
    return bytes(head) + names + stream[starts[0] - 4 : starts[1] - 4] + sheet + stream[starts[1] - 4 :]


def test_the_word_integer_is_kept_as_a_name_without_a_meaning():
    def name(text, code):
        return record(0x18, struct.pack("<HBBHHH5x", 0, 0, len(text), len(code), 0, 0) + text + code)

    count = len(xlrd.open_workbook(file_contents=old_book()).name_obj_list)
    names = name(b"integer", b"") + name(b"solver_rhs9", struct.pack("<BI", 0x23, count + 1))
    assert reading(old_book(names)) == reading(old_book())


def test_merged_boxes_cover_all_but_their_first_cell():
    boxes = record(0xE5, struct.pack("<9H", 2, 20, 21, 1, 2, 30, 30, 0, 255))
    cells = xls_book(old_book(sheet=boxes)).cells("Model")
    assert {place for place, cell in cells.items() if cell.is_covered} == {(20, 2), (21, 1), (21, 2)}
