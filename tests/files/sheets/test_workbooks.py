import io
import re
import struct
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from mtp_core import InputError, Margin, Problem
from mtp_core.files.load import read
from mtp_core.files.sheets.marks import Marks
from mtp_core.files.write import problem_file
from tests.files.sheets.test_tables import assert_is_the_example

TABLEAU = [
    [None, "Ayr", "Bath", "Cork", "Supply"],
    ["North", 4, "6", 9.0, 40],
    ["South", " 5 ", None, 3, "35"],
    ["Demand", 30, 20, 25],
]


def workbook(merged=(), **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    for reference in merged:
        book.worksheets[1].merge_cells(reference)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def patched(data, old, new):
    """The workbook with a piece of its XML replaced."""
    out = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(data)) as source,
        zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as target,
    ):
        assert any(old in source.read(name) for name in source.namelist())
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return out.getvalue()


def reading(data):
    return read([("book.xlsx", data)])


def test_a_tableau_under_merged_titles_beside_notes():
    result = reading(
        workbook(
            ["A1:E1", "B3:D3"],
            Data=[["Spring costs"], [], [None, "Destination"], *TABLEAU],
            Notes=[["Year", 2024], ["Total", 75]],
            Other=[["Ask Kim about the costs."]],
        )
    )
    assert_is_the_example(result.problem)
    assert result.problem.title == "Spring costs"
    assert sum("was skipped" in note for note in result.notes) == 2


def test_sheets_match_by_label_whether_stored_as_numbers_or_text():
    routes = [["i", "j", "Cost"], [1, 10, 4], [None, 20, 6], [None, 30, 9], [2, 10, 5], [None, 30.0, 3]]
    data = workbook(
        ["A2:A4", "A5:A6"],
        routes=routes,
        b=[["J ", "total"], ["30", 25], ["10", 30], [20, 20]],
        a=[["I", "total"], ["2", 35], ["1", 40], ["Total", "=SUM(B2:B3)"]],
        history=[["Author", "Kim"], ["Year", 2024]],
    )
    assert_is_the_example(reading(data).problem)


def test_a_formula_gives_its_saved_result_and_is_never_taken_for_a_blank():
    data = workbook(Data=[TABLEAU[0], ["North", "=2*2", 6, 9, 40], TABLEAU[2], [*TABLEAU[3], "=SUM(E2:E3)"]])
    with pytest.raises(
        InputError, match=r"sheet “Data”, row 2 \(North, Ayr\): the formula “=2\*2” has no saved"
    ):
        reading(data)
    assert_is_the_example(reading(patched(data, b"2*2</f><v />", b"2*2</f><v>4</v>")).problem)


def test_a_stored_number_is_never_ambiguous_but_the_same_text_is():
    assert reading(workbook(Data=[[1.234, 2, 3], [1, 2]])).problem.cost[0, 0] == 1.234
    with pytest.raises(InputError, match="ambiguous"):
        reading(workbook(Data=[[1.234, "1.234", 3], [1, 2]]))


def test_an_error_cell_is_not_a_forbidden_route():
    with pytest.raises(InputError, match="“#N/A” is not a number"):
        reading(workbook(Data=[[1, "#N/A", 3], [1, 2]]))


def open_document(cell):
    """An .ods tableau with this XML as its second cost."""
    number = '<t:table-cell o:value-type="float" o:value="{}"/>'.format
    rows = [number(4) + cell + number(9), number(5) + number(3) + number(2), number(6) + number(5)]
    names = {"o": "office", "t": "table", "x": "text"}
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in names.values()
    )
    body = "".join(f"<t:table-row>{row}</t:table-row>" for row in rows)
    xml = f'<o:document-content {spaces} xmlns:calcext="c"><o:body><o:spreadsheet><t:table t:name="A">{body}'
    xml += "</t:table></o:spreadsheet></o:body></o:document-content>"
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml", re.sub(r"(?<=[</ ])([ot]):", lambda found: names[found[1]] + ":", xml)
        )
    return out.getvalue()


def test_an_open_document_is_read_and_its_errors_and_repeats_are_seen():
    plain = '<t:table-cell o:value-type="float" o:value="7"/>'
    assert reading(open_document(plain)).problem.cost.tolist() == [[4, 7], [5, 3]]
    with pytest.raises(InputError, match=r"not a number\. See cell B1"):
        reading(
            open_document(
                '<t:table-cell o:value-type="string" o:string-value="" calcext:value-type="error"/>'
            )
        )
    with pytest.raises(InputError, match="the limit is"):
        reading(open_document(plain.replace("/>", ' t:number-columns-repeated="900000000"/>')))


def test_a_label_keeps_the_zeros_that_its_format_shows():
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in (TABLEAU[0], [7, *TABLEAU[1][1:]], *TABLEAU[2:]):
        book.active.append(row)
    book.active["A2"].number_format = "000"
    book.save(out)
    assert reading(out.getvalue()).problem.indices[0].labels == ("007", "South")


def test_a_workbook_that_expands_or_is_damaged_is_refused():
    data = workbook(Data=TABLEAU)
    with pytest.raises(InputError, match=r"expands to 11,\d+,\d+ bytes"):
        reading(patched(data, b"Ayr", b"A" * 11_000_000))
    with pytest.raises(InputError, match="too many cells"):
        reading(patched(data, b'r="D4"', b'r="XFD1000000"'))
    with pytest.raises(InputError, match="damaged"):
        reading(data[:-50])


def test_an_xls_sheet_is_read_as_a_table_and_an_error_in_it_forbids_no_route():
    data = (Path(__file__).parents[1] / "models" / "mills.xls").read_bytes()
    marks = Marks("Model!B2:E4", "F2:F4", "B5:E5")
    problem = read([("mills.xls", data)], marks=marks).problem
    assert problem.cost.tolist() == [[7, 3, 9, 5], [4, 8, 6, 11], [10, 5, 2, 7]]
    assert problem.indices[1].labels == ("Quay", "Ridge", "Shore", "Tarn")
    assert [margin.values.tolist() for margin in problem.margins] == [[45, 30, 60], [25, 40, 35, 30]]

    # The saved result of the formula in C2 becomes an error.
    at = data.index(struct.pack("<4H", 6, 32, 1, 2)) + 10
    error = struct.pack("<4H", 2, 0x2A, 0, 0xFFFF)
    with pytest.raises(InputError, match=r"#ERROR!.*cell C2"):
        read([("mills.xls", data[:at] + error + data[at + len(error) :])], marks=marks)


@pytest.mark.parametrize("sizes", [(1, 1), (1, 3), (2, 2), (3, 2), (3, 3)])
@pytest.mark.parametrize("sets", [[[2], [1, 2]], [[], [1, 2]], [[]], [[1, 2]]])
def test_our_own_workbook_with_numbers_for_labels_is_not_guessed_at(sizes, sets):
    plan = np.arange(1.0, 1 + sizes[0] * sizes[1]).reshape(sizes)
    margins = [Margin(over, plan.sum(axis=tuple(k - 1 for k in over)), "<=") for over in sets]
    problem = Problem(1000 * plan, margins)
    assert reading(problem_file(problem, ".xlsx")).problem == problem
