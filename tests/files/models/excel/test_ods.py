import io
import zipfile

from mtp_core.files.models.excel.book import Cell
from mtp_core.files.models.excel.ods import ods_book


def test_times_and_dates_are_days_and_merged_boxes_cover_cells():
    content = """<content><body><spreadsheet><table name="solver_adj"><table-row>
        <table-cell time-value="PT36H00M00S"><p>36:00</p></table-cell>
        <table-cell time-value="-PT00H22M30.0S"/>
        <table-cell date-value="2000-01-01T06:00:00" number-columns-spanned="2"/><covered-table-cell/>
    </table-row></table></spreadsheet></body></content>"""
    with zipfile.ZipFile(io.BytesIO(), "w") as archive:
        archive.writestr("content.xml", content)
        cells = ods_book(archive).cells("solver_adj")
    assert list(cells.values()) == [Cell(1.5), Cell(-1 / 64), Cell(36526.25), Cell(None, is_covered=True)]
