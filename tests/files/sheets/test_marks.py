"""A user's own marking, in the library and in the command."""

import json

import pytest

from mtp_core import InputError, load
from mtp_core.cli import main
from mtp_core.files.load import read
from mtp_core.files.sheets.cells.vocabulary import Role
from mtp_core.files.sheets.marks import Marks
from tests.files.sheets.test_tables import GRID, TABLEAU, assert_is_the_example
from tests.files.sheets.test_workbooks import workbook
from tests.reference import flat_solve

ODD = "2027,3,,\n20,35,,\n9,9,9,9\n,4,6,30\n,5,3,25\n"
LAYERS = "oak,A,B,,pine,A,B\nN,4,6,,N,1,9\nS,5,3,,S,8,2\n\n10,20,,5,5\n15,15,,4,6\n30,10\n"


def marked(text, **marks):
    return read([("t.csv", text.encode())], marks=Marks(**marks)).problem


def totals(problem):
    return [(m.sum_over, m.relation, m.values.tolist()) for m in problem.margins]


def test_the_command_and_load_take_the_same_marks(tmp_path, capsys):
    (path := tmp_path / "t.csv").write_text(ODD)
    problem = load(path, costs="B4:C5", supply="$D$4:$D$5", demand="b2:a2", relations="<=,=", maximize=True)
    assert totals(problem) == [((2,), "<=", [30, 25]), ((1,), "=", [20, 35])]
    flags = [
        "--costs",
        "B4:C5",
        "--supply",
        "D4:D5",
        "--demand",
        "A2:B2",
        "--relations",
        "<=,=",
        "--sense",
        "max",
    ]
    assert main(["solve", str(path), *flags, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["objective"] == flat_solve(problem)[1] == 295


def test_labels_come_from_beside_the_ranges_and_put_totals_in_order():
    book = workbook(
        **{"It's here": [[None, "Ayr", "Bath", "Cork"], ["North", 4, 6, 9], ["South", 5, None, 3]]},
        More=[["South", 35, None, "Cork", "Ayr", "Bath"], ["North", 40, None, 25, 30, 20]],
    )
    marks = Marks(costs="'It''s here'!B2:D3", supply="more!B1:B2", demand="More!D2:F2")
    problem = read([("b.xlsx", book)], marks=marks).problem
    assert_is_the_example(problem)
    assert problem.indices[1].labels == ("Ayr", "Bath", "Cork")


@pytest.mark.parametrize(
    "marks", [{"costs": "B2:D3"}, {"supply": "E2:E3"}, {"supply": "B4:D4", "demand": "E2:E3"}]
)
def test_what_is_not_marked_is_found_and_sides_follow_their_length(marks):
    assert_is_the_example(marked(TABLEAU, **marks))


def test_a_list_of_routes_is_marked_by_ranges_or_by_the_roles_of_its_columns():
    text = "p,q,r,s,t,u\nN,A,4,7,40,45\nN,B,6,7,40,30\nS,A,5,8,35,45\nS,B,3,9,35,30\n"
    roles = (Role.INDEX, Role.INDEX, Role.PROFIT, Role.REMARK, Role.SUPPLY, Role.DEMAND)
    by_roles = marked(text, columns=tuple((0, c, role) for c, role in enumerate(roles)))
    by_ranges = marked(text, costs="C2:C5", supply="E3:E4", demand="F2:F3")
    assert by_roles.cost.tolist() == by_ranges.cost.tolist() == [[4, 6], [5, 3]]
    assert totals(by_roles) == totals(by_ranges) == [((2,), "=", [40, 35]), ((1,), "=", [45, 30])]
    assert by_roles.maximize


def test_several_ranges_of_costs_are_layers():
    products = marked(LAYERS, costs="B2:C3,F2:G3", supply="A5:B5,D5:E5", demand="A6:B6,D6:E6")
    assert products.cost.tolist() == [[[4, 1], [6, 9]], [[5, 8], [3, 2]]]
    assert totals(products) == [((2,), "=", [[10, 5], [20, 5]]), ((1,), "=", [[15, 4], [15, 6]])]
    vehicles = marked(LAYERS, costs="B2:C3,F2:G3", supply="A5:B5", demand="A6:B6", limits="A7:B7")
    assert totals(vehicles) == [((2, 3), "=", [10, 20]), ((1, 3), "=", [15, 15]), ((1, 2), "<=", [30, 10])]


@pytest.mark.parametrize(
    ("text", "shape"),
    [
        (GRID, (2, 3)),
        (GRID + "Max,1,2,3\n", (3, 3)),
        ("4,6,10\n5,3,8\n9,9,18\n", (3, 3)),
        ("2\n4 6\n5 3\n", (2, 2)),
        (",1,2,3\n1,4,6,9\n2,5,7,3\n", (2, 3)),
        (",A,B,Supply\nN,4,6,1\nS,5,3,1\nDemand,1,1,\n", (2, 2)),
        ("worker,job,time\nN,A,4\nN,B,6\nS,A,5\nS,B,3\n", (2, 2)),
        (",A,B\nN,4,6\nS,5,3\n\n,A,B\nN,1,0\nS,0,1\n", (2, 2)),
    ],
)
def test_an_assignment_takes_all_the_costs_and_nothing_else(text, shape):
    problem = marked(text, assignment=True)
    assert (problem.sizes, problem.cost[0, 0]) == (shape, 4)
    assert [m.relation for m in problem.margins] == ["=", "=" if shape[0] == shape[1] else "<="]


def test_one_of_several_problems_is_chosen_by_number_or_by_sheet():
    book = [("b.xlsx", workbook(May=[[4, 6, 9], [5, 3, 2], [6, 5]], June=[[4, 7, 9], [5, 3, 2], [5, 6]]))]
    with pytest.raises(InputError, match=r"--choose.*\(1\) 2 × 2 costs in May!A1:B2.*\(2\)"):
        read(book)
    assert [read(book, marks=Marks(choose=c)).problem.cost[0, 1] for c in ("1", "2", "june")] == [6, 7, 7]


@pytest.mark.parametrize(
    ("marks", "message"),
    [
        ({"costs": "B2-D3"}, "Write it like B2:E4"),
        ({"costs": "Other!B2:D3"}, "no sheet “Other”"),
        ({"costs": "X20:ZZZZ99999999"}, "is empty in t.csv. Its cells are in A1:E4"),
        ({"costs": "B2:E3", "supply": "E2:E3", "demand": "B4:D4"}, "overlap"),
        ({"costs": "B2:D3", "supply": "E2", "demand": "B4:D4"}, "E2 are 1 number, but the costs are 2 by 3"),
        ({"costs": "A2:D3", "assignment": True}, "“North” is not a number"),
        ({"costs": "B2:C3", "supply": "E2:E3"}, "lack its demand row"),
        ({"supply": "E2:E3", "assignment": True}, "all its totals are 1"),
        ({"relations": "<=,=,="}, "3 relations are given for 2 margins"),
        ({"relations": "about"}, "must have =, <= or >="),
        ({"choose": 2}, "does not name one of the 1 problem"),
        ({"costs": 5}, "must be text"),
        ({"assignment": "x"}, "true or false"),
    ],
)
def test_a_wrong_mark_is_named(tmp_path, marks, message):
    (path := tmp_path / "t.csv").write_text(TABLEAU)
    with pytest.raises(InputError, match=message):
        load(path, **marks)


@pytest.mark.parametrize("path", [5, None, [None], b"x", "a\0b"])
def test_what_is_no_path_is_refused(path):
    with pytest.raises(InputError, match=r"path|Cannot read"):
        load(path)


@pytest.mark.parametrize(
    ("text", "marks"),
    [
        ("4 6 9 5 8 3\n40 35\n30 20 25\n", ("A1:F1", "A2:B2", "A3:C3")),
        ("7 40 35 30 20 25 4 6 9 5 8 3 7\n", ("G1:L1", "B1:C1", "D1:F1")),
        ("40 35 30 20\n25 4 6 9\n5 8 3\n", ("B2:D2,A3:C3", "A1:B1", "C1:D1,A2")),
        ("4,6,9,5\n8,3\n40,35\n30,20\n25\n", ("A1:D2", "A3:B3", "A4:B5")),
        ("4\n6\n9\n5\n8\n3\n40\n35\n30\n20\n25\n", ("A1:A6", "A7:A8", "A9:A11")),
        ("N,4,6,9,40\nS,5,8,3,35\n,30,20,25\n", ("A1:D2", "E1:E2", "A3:D3")),
        (
            "2 3\n40 35\n30 20 25\n1 1 4 90\n1 2 6 90\n1 3 9 90\n2 1 5 90\n2 2 8 90\n2 3 3 90\n",
            ("C4:C9", "A2:B2", "A3:C3"),
        ),
    ],
)
def test_marked_numbers_of_any_shape_are_taken_in_reading_order(text, marks):
    problem = marked(text, **dict(zip(("costs", "supply", "demand"), marks, strict=True)))
    assert problem.cost.tolist() == [[4, 6, 9], [5, 8, 3]]
    assert totals(problem) == [((2,), "=", [40, 35]), ((1,), "=", [30, 20, 25])]


def test_a_turned_grid_that_is_marked_with_its_labels_is_not_put_in_reading_order():
    problem = marked(
        ",N,S\nA,4,5,30\nB,6,8,20\nC,9,3,25\n,40,35\n", costs="A1:C4", supply="B5:C5", demand="D2:D4"
    )
    assert (problem.cost.tolist(), problem.indices[1].labels) == ([[4, 5], [6, 8], [9, 3]], ("N", "S"))


def test_one_line_of_costs_is_a_square_assignment():
    assert marked("4,6,5,3\n", costs="A1:D1", assignment=True).cost.tolist() == [[4, 6], [5, 3]]


def test_the_range_round_boxes_stands_for_the_costs_that_were_found_in_it():
    text = ",A,,B,,Supply\nN,,4,,6,40\n,30,,10\nS,,5,,8,35\n,,,35\nDemand,30,,45\n\nStock\n50\n25\n"
    problem = marked(text, costs="C2:E4", supply="A9:A10")
    assert (problem.cost.tolist(), problem.margins[0].values.tolist()) == ([[4, 6], [5, 8]], [50, 25])


def test_a_marked_column_of_costs_finds_its_labels_beyond_other_columns():
    text = "p,q,km,class,r,,s,t\nN,A,70,1,4,,40,45\nS,B,70,1,3,,35,30\nS,A,20,1,5\nN,B,30,1,6\n"
    assert marked(text, costs="E2:E5", supply="G2:G3", demand="H2:H3").cost.tolist() == [[4, 6], [5, 3]]


def test_a_range_that_misses_a_column_of_spaced_text_is_refused():
    text = "a: 40 35\nb: 30 20 25\nc:\n4 6 9\n5 8 3"
    with pytest.raises(InputError, match="Did you mean B4:D5"):
        marked(text, costs="A4:C5", supply="B1:C1", demand="B2:D2")
    assert marked(text, costs="B4:D5", supply="B1:C1", demand="B2:D2").cost.tolist() == [[4, 6, 9], [5, 8, 3]]


def test_a_marked_list_of_routes_has_as_many_indices_as_it_needs():
    rows = [f"{i};{j};{k};{4 * i + 2 * j + k}" for i in (1, 2) for j in (1, 2) for k in (1, 2)]
    text = "\n".join(["i;j;k;c", *rows, "", "a;30;20", "b;10;40", "e;25;35"])
    problem = marked(text, costs="D2:D9", supply="B11:C11", demand="B12:C12", limits="B13:C13")
    assert problem.cost.tolist() == [[[7, 8], [9, 10]], [[11, 12], [13, 14]]]
    assert totals(problem) == [((2, 3), "=", [30, 20]), ((1, 3), "=", [10, 40]), ((1, 2), "<=", [25, 35])]


def test_marking_a_side_where_it_was_found_changes_nothing():
    text = "2 2\n4 6\n5 3\n30 25\n20 35"
    assert totals(marked(text, costs="A2:B3", supply="A4:B4")) == totals(marked(text))
