"""Marks as people make them: over merged cells, down a list of routes, across sheets, or typed."""

import io
from contextlib import suppress

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mtp_core import InputError
from mtp_core.files.load import read
from mtp_core.files.sheets.marks import Marks
from tests.files.sheets.test_workbooks import workbook

COSTS, SUPPLY, DEMAND = [[4, 6, 9], [5, 8, 3]], [40, 35], [30, 20, 25]
GRID = ",Ayr,Bath,Cork\nNorth,4,6,9\nSouth,5,8,3"


def marked(data, costs="", supply="", demand="", **more):
    source = ("t.csv", data.encode()) if isinstance(data, str) else ("t.xlsx", data)
    return read([source], marks=Marks(costs, supply, demand, **more)).problem


def numbers(problem):
    return [problem.cost.tolist(), *(margin.values.tolist() for margin in problem.margins)]


def merged(rows, *ranges):
    book = openpyxl.load_workbook(io.BytesIO(workbook(Sheet=rows)))
    for cells in ranges:
        book.active.merge_cells(cells)
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize("costs", ["", "B2:D3"])
@pytest.mark.parametrize("supply", ["40,35", "40, 35", " 40 35 ", "40,0; 35,0", "40.0,35.0"])
def test_totals_may_be_typed(costs, supply):
    problem = marked(f"North has 40 t and South 35 t.\n{GRID}", costs and "B3:D4", supply, "30,20,25")
    assert numbers(problem) == [COSTS, SUPPLY, DEMAND]
    assert problem.indices[0].labels == ("North", "South")


@pytest.mark.parametrize(
    ("marks", "message"),
    [
        (
            ("B2:D3", "40,30,5,1", "30,20,25"),
            "The supplies 40 30 5 1 are 4 numbers, but the costs are 2 by 3",
        ),
        (("B2:D3", "40,35", ""), "totals in 40 35, but it seems to lack its demand row"),
        (("B2:D3", "40,3..5", "30,20,25"), "The typed numbers, row 1: “3..5”"),
    ],
)
def test_typed_totals_are_checked(marks, message):
    with pytest.raises(InputError, match=message):
        marked(GRID, *marks)


def test_headings_between_spaces_keep_their_columns():
    problem = marked(GRID.replace(",", " "), "B2:D3", "40,35", "30,20,25")
    assert problem.indices[1].labels == ("Ayr", "Bath", "Cork")


BOXES = [
    [None, "Ayr", None, "Bath", None, "Cork", None, "Supply"],
    ["North", None, 4, None, 6, None, 9, 40],
    [None, 30, None, 10],
    ["South", None, 5, None, 8, None, 3, 35],
    [None, None, None, 10, None, 25],
    ["Demand", 30, None, 20, None, 25],
]
MERGES = "B1:C1 D1:E1 F1:G1 A2:A3 A4:A5 H2:H3 H4:H5 B6:C6 D6:E6 F6:G6".split()  # noqa: SIM905


@pytest.mark.parametrize("merges", [MERGES, []])
@pytest.mark.parametrize("costs", ["B2:G5", "C2:G2,C4:G4"])
def test_a_merged_total_counts_once_and_a_plan_in_the_boxes_is_left_out(costs, merges):
    assert numbers(marked(merged(BOXES, *merges), costs, "H2:H5", "B6:G6")) == [COSTS, SUPPLY, DEMAND]


def test_numbers_in_the_boxes_that_are_no_plan_are_not_left_out():
    rows = [*BOXES[:2], [None, 7, None, 2], *BOXES[3:]]
    with pytest.raises(InputError):
        marked(merged(rows, *MERGES), "B2:G5", "H2:H5", "B6:G6")


def test_single_columns_are_one_grid():
    text = ",Ayr,,Bath,,Cork,,\nNorth,4,30,6,10,9,0,40\nSouth,5,0,8,10,3,25,35\n,30,,20,,25"
    assert numbers(marked(text, "B2:B3,D2:D3,F2:F3", "H2:H3", "B4:F4")) == [COSTS, SUPPLY, DEMAND]


@pytest.mark.parametrize("is_repeated", [True, False])
def test_totals_beside_each_route_count_once(is_repeated):
    rows = [
        f"{mill},{town},{COSTS[i][j]},{SUPPLY[i] if is_repeated or j == 0 else ''},{DEMAND[j]}"
        for i, mill in enumerate("NS")
        for j, town in enumerate("ABC")
    ]
    text = "\n".join(["p,q,r,s,t", *rows])
    assert numbers(marked(text, "C2:C7", "D2:D7", "E2:E7")) == [COSTS, SUPPLY, DEMAND]
    with pytest.raises(InputError, match="is “26” here but “25”"):
        marked(text.removesuffix("25") + "26", "C2:C7", "D2:D7", "E2:E7")


def test_demands_may_be_negative():
    text = f"{GRID}\n\nNorth,40\nSouth,35\nCork,-25\nAyr,-30\nBath,-20"
    assert numbers(marked(text, "B2:D3", "B5:B6", "B7:B9")) == [COSTS, SUPPLY, DEMAND]


def test_each_source_may_have_a_sheet_with_its_own_order():
    book = workbook(
        North=[["has", 40], [], ["Ayr", 4], ["Bath", 6], ["Cork", 9]],
        South=[["has", 35], [], ["Cork", 3], ["Ayr", 5], ["Bath", 8]],
        Towns=[["Bath", 20], ["Cork", 25], ["Ayr", 30]],
    )
    problem = marked(book, "North!B3:B5,South!B3:B5", "South!B1,North!B1", "Towns!B1:B3")
    assert numbers(problem) == [COSTS, SUPPLY, DEMAND]
    assert problem.indices[0].labels == ("North", "South")


def test_layers_and_their_totals_go_by_their_own_labels():
    text = "oak,A,B,\nN,4,6,10\nS,5,3,20\n,12,18\n\npine,B,A,\nS,2,8,6\nN,9,1,4\n,7,3"
    problem = marked(text, "B2:C3,B7:C8", "D2:D3,D7:D8", "B4:C4,B9:C9")
    assert numbers(problem) == [[[[4, 1], [6, 9]], [[5, 8], [3, 2]]], [[10, 4], [20, 6]], [[12, 3], [18, 7]]]


def test_totals_by_two_indices_go_by_the_labels_around_them():
    book = workbook(
        c=[["p", "q", "May", "June"], ["N", "A", 4, 1], ["N", "B", 6, 9], ["S", "A", 5, 8], ["S", "B", 3, 2]],
        s=[["p", "June", "May"], ["S", 6, 20], ["N", 4, 10]],
        d=[["q", "A", "B"], ["May", 12, 18], ["June", 3, 7]],
    )
    problem = marked(book, "c!C2:D5", "s!B2:C3", "d!B2:C3")
    assert numbers(problem) == [[[[4, 1], [6, 9]], [[5, 8], [3, 2]]], [[10, 4], [20, 6]], [[12, 3], [18, 7]]]


def test_layers_are_named_by_their_corners_and_never_overlaid_by_position():
    text = "oak,A,B\nN,4,6\nS,5,3\n\npine,A,B\nN,1,9\nS,8,2\n\n,pine,oak\nA,3,12\nB,7,18"
    problem = marked(text, "B2:C3,B6:C7", "15,25", "B10:C11")
    assert problem.indices[2].labels == ("oak", "pine")
    assert problem.margins[1].values.tolist() == [[12, 3], [18, 7]]
    with pytest.raises(InputError, match="costs are 3 by 2 by 2"):
        marked(text.replace("N,1,9", "W,1,9"), "B2:C3,B6:C7", "15,25", "B10:C11")


def test_typed_supplies_go_to_the_side_that_is_called_so():
    problem = marked(",N,S,Demand\nA,4,6,30\nB,5,3,45\nSupply,40,35,", "B2:C3", "50,25")
    assert {m.sum_over: m.values.tolist() for m in problem.margins} == {(1,): [50, 25], (2,): [30, 45]}


@pytest.mark.parametrize(("header", "summed"), [("supplier,plant", (2,)), ("to,from", (1,))])
def test_typed_supplies_go_to_the_first_column_unless_both_names_deny_it(header, summed):
    problem = marked(f"{header},cost\nK,P,4\nK,Q,6\nL,P,5\nL,Q,3", "C2:C5", "50,25", "30,45")
    assert problem.margins[0].sum_over == summed


def test_repeated_totals_keep_the_relation_of_their_heading():
    text = "from,to,cost,supply (>=),demand (>=)\nN,A,4,40,30\nN,B,6,40,20\nS,A,5,35,30\nS,B,3,35,20"
    assert [margin.relation for margin in marked(text, "C2:C5", "D2:D5", "E2:E5").margins] == [">=", ">="]


def near(left, top, right, bottom):
    """A range with each edge in its place, or one off."""
    edges = [st.sampled_from([at, at, at, at - 1, at + 1]) for at in (left, top, right, bottom)]
    return st.tuples(*edges).map(lambda e: f"{chr(64 + e[0])}{e[1]}:{chr(64 + e[2])}{e[3]}")


BOOK = merged(BOXES, *MERGES)


@given(near(2, 2, 7, 5), near(8, 2, 8, 5) | st.just("40,35"), near(2, 6, 7, 6) | st.just("30,20,25"))
def test_marks_that_slip_by_a_cell_give_the_problem_or_an_error(costs, supply, demand):
    with suppress(InputError):
        assert numbers(marked(BOOK, costs, supply, demand)) == [COSTS, SUPPLY, DEMAND]
