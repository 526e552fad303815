import pytest

from mtp_core import InputError
from mtp_core.files.sheets.cells.pasting import pasted_block

ROWS, COLUMNS = ["1", "2", "= total"], ["1", "2", "= total"]
TABLEAU = {(0, 0): "4", (0, 1): "x", (0, 2): "40", (1, 0): "5", (1, 1): "3", (1, 2): "35"}
TABLEAU |= {(2, 0): "45", (2, 1): "30", (2, 2): ""}


@pytest.mark.parametrize(
    "text",
    [
        "4,x,40\n5,3,35\n45,30\n",
        ",Ayr,York,Supply\nNorth,4,x,40\nSouth,5,3,35\nDemand,45,30,",
        "Ayr,York,Supply\nNorth,4,x,40\nSouth,5,3,35\nDemand,45,30,",
        "Ayr,York,Supply\n4,x,40\n5,3,35\n45,30,",
        "North,4,x,40\r\nSouth,5,3,35\r\nDemand,45,30,",
        ",2,1,Supply\n2,3,5,35\n1,x,4,40\nDemand,30,45,",
    ],
)
def test_headings_do_not_shift_the_numbers(text):
    assert pasted_block(text.replace(",", "\t"), ROWS, COLUMNS, (0, 0)) == TABLEAU


def test_a_typing_error_is_no_heading():
    assert pasted_block("1\t2\nabc\t4", ROWS, COLUMNS, (1, 1)) == {
        (1, 1): "1",
        (1, 2): "2",
        (2, 1): "abc",
        (2, 2): "4",
    }


def test_a_block_is_never_cut():
    with pytest.raises(InputError, match=r"3 columns of numbers.*room for 2"):
        pasted_block("1\t2\t3", ROWS, COLUMNS, (0, 1))


def test_a_column_that_starts_with_a_blank_does_not_move_up():
    assert pasted_block("\r\n5\r\n7\r\n", ROWS, COLUMNS, (0, 1)) == {(0, 1): "", (1, 1): "5", (2, 1): "7"}
