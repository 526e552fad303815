"""Sheets that hold more than the problem, or hold it in an unusual place."""

import pytest

from mtp_core import InputError
from mtp_core.files.load import read
from tests.files.sheets.test_tables import (
    GRID,
    LONG,
    MILLS,
    ROUTES,
    TABLEAU,
    TOWNS,
    assert_is_the_example,
    reading,
)
from tests.reference import flat_solve

JOINED = (
    "mill,town,cost,supply,demand\nNorth,Ayr,4,40,30\nNorth,Bath,6,40,20\nNorth,Cork,9,40,25\n"
    "South,Ayr,5,35,30\nSouth,Cork,3,35,25\n"
)
BESIDE = (
    "mill,town,cost,,mill,supply,,town,demand\nNorth,Ayr,4,,South,35,,Cork,25\nNorth,Bath,6,,North,40,,Ayr,30\n"
    "North,Cork,9,,,,,Bath,20\nSouth,Ayr,5\nSouth,Cork,3\n"
)
SQUARE = "from,to,cost,relation,total\nA,X,4\nA,Y,6\nB,X,5\nB,Y,3\nA,*,,,30\nB,*,,,20\n*,X,,,24\n*,Y,,,26\n"


def with_column(text, heading):
    return "".join(f"{line},{10 * i or heading}\n" for i, line in enumerate(text.splitlines()))


@pytest.mark.parametrize(
    "texts",
    [
        [JOINED],
        [BESIDE],
        [LONG.replace("*", "All")],
        [LONG.replace("relation", "type")],
        [LONG.replace("North,*", "\nSupplies\nNorth,*")],
    ],
)
def test_totals_in_unusual_places(texts):
    assert_is_the_example(reading(*texts).problem)


@pytest.mark.parametrize(
    ("texts", "skipped"),
    [
        ([TABLEAU + "\nTotal cost,325\n"], "Total cost 325"),
        ([TABLEAU + "\nSolution\n" + GRID], "Solution"),
        ([with_column(ROUTES, "distance"), MILLS, TOWNS], "distance"),
        ([ROUTES, with_column(MILLS, "staff"), TOWNS], "staff"),
    ],
)
def test_what_is_not_part_of_the_problem_is_skipped_with_a_note(texts, skipped):
    result = reading(*texts)
    assert_is_the_example(result.problem)
    assert f"“{skipped}”" in result.notes[0]


@pytest.mark.parametrize(
    ("rows", "optimum"),
    [("", 192), ("A,X,,<=,20\n", 208), ("B,X,,>=,5\n", 212), ("A,X,,<=,20\nA,Y,,<=,inf\n", 208)],
)
def test_a_bound_on_one_route_leaves_the_others_free(rows, optimum):
    assert flat_solve(reading(SQUARE + rows).problem)[1] == pytest.approx(optimum)


def test_a_file_called_capacity_holds_upper_limits():
    result = read([("routes.csv", SQUARE.encode()), ("capacity.csv", b",X,Y\nA,20,50\nB,50,50\n")])
    assert flat_solve(result.problem)[1] == pytest.approx(208)
    assert "upper limits" in result.notes[0]


def test_lower_and_upper_limits_in_one_table():
    margins = reading(ROUTES, "mill,lower limit,upper bound\nNorth,1,40\nSouth,2,35\n").problem.margins
    assert [(m.relation, m.values.tolist()) for m in margins] == [(">=", [1, 2]), ("<=", [40, 35])]


@pytest.mark.parametrize(
    ("texts", "totals"),
    [
        ([ROUTES, "South,North\n35,40\n"], [40, 35]),
        (["to,from,cost\nA,A,4\nB,A,6\nA,B,5\nB,B,3\n", "city,supply\nB,20\nA,30\n"], [30, 20]),
    ],
)
def test_supplies_find_their_index(texts, totals):
    problem = reading(*texts).problem
    [margin] = problem.margins
    assert problem.indices[margin.sum_over[0] - 1].name in ("town", "to")
    assert margin.values.tolist() == totals


def test_a_grid_of_totals_may_show_its_sums():
    costs = "mill,town,flour,bran\nN,A,1,2\nN,B,3,4\nS,A,5,6\nS,B,7,8\n"
    [margin] = reading("cost\n" + costs, "mill,A,B,Total\nN,1,2,3\nS,3,4,7\nTotal,4,6,10\n").problem.margins
    assert (margin.sum_over, margin.values.tolist()) == ((3,), [[1, 2], [3, 4]])


def test_a_tableau_may_have_a_column_and_a_row_of_relations():
    text = ",Ayr,Bath,Cork,,Supply\nNorth,4,6,9,<=,50\nSouth,5,M,3,<=,35\n,>=,>=,>=\nDemand,30,20,25\n"
    problem = reading(text).problem
    assert [(m.relation, m.values.tolist()) for m in problem.margins] == [
        ("<=", [50, 35]),
        (">=", [30, 20, 25]),
    ]
    with pytest.raises(InputError, match="row 5: give a relation for each"):
        reading(text.replace(",>=,>=,>=", ",>=,,>="))


def test_a_few_rows_cannot_imply_many_bounds_on_every_cell():
    bounds = "from,to,constraint,max\n" + "".join(f"A,X,{name},30\n" for name in "pqrs")
    with pytest.raises(InputError, match="implies 16 totals or more; the limit is 12"):
        reading(SQUARE, bounds, max_cells=4)


def test_a_tableau_may_run_from_right_to_left():
    text = "Supply,Ayr,Bath,Cork,\n40,4,6,9,North\n35,5,M,3,South\n,30,20,25,Demand\n"
    assert_is_the_example(reading(text).problem)


@pytest.mark.parametrize(("old", "new"), [("North", "Production"), ("South", "Lower"), ("Ayr", "Max")])
def test_labels_in_a_file_called_costs_may_look_like_headings(old, new):
    files = {"costs.csv": GRID, "a.csv": MILLS, "b.csv": TOWNS}
    assert_is_the_example(read([(name, t.replace(old, new).encode()) for name, t in files.items()]).problem)


def test_a_label_that_has_its_total_is_not_suggested():
    with pytest.raises(InputError, match=r"“Sooth” matches no mill in the costs\. Correct it"):
        reading(ROUTES, MILLS + "Sooth,4\n", TOWNS)


def test_markup_in_a_heading_is_no_relation():
    assert_is_the_example(reading(TABLEAU.replace("Supply", "<b>Supply</b>")).problem)


def test_two_currencies_get_a_note():
    assert "$ and €" in reading(TABLEAU.replace("4,6", "$4,€6")).notes[0]


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        ([JOINED.replace("6,40", "6,41")], "row 3 .*“supply” is “41” here but “40” in row 2"),
        ([SQUARE + "A,X,,=,20\n"], "the total for from “A” .* and to “Y” .* is missing"),
        ([SQUARE.replace("30", "inf")], "row 6 .*“inf” can only be an upper limit"),
        ([ROUTES, "mill,max\nNorth,inf\nSouth,5\n"], "b.csv: some totals have no limit"),
        ([ROUTES, "supply\n4\n3\n2\n1\n"], "b.csv, row 2: 4 totals with no label, but the costs are 2 by 3"),
        ([ROUTES, "mill,week,supply\nNorth,1,4\nNorth,2,5\nSouth,1,3\n"], "“week”.*matches no index"),
        (["," * 1_000_000], "a row of 1,000,001 cells; the limit is 1,000,000"),
    ],
)
def test_what_cannot_be_told_is_refused(texts, message):
    with pytest.raises(InputError, match=message):
        reading(*texts)


@pytest.mark.parametrize(
    ("in_costs", "in_totals"), [("San_José", "SAN JOSE"), ("St.Ives", "St Ives"), ("Mill 1", "mill1")]
)
def test_labels_match_in_another_spelling_with_a_note(in_costs, in_totals):
    result = reading(ROUTES.replace("North", in_costs), MILLS.replace("North", in_totals), TOWNS)
    assert_is_the_example(result.problem)
    assert f"“{in_totals}” was taken for “{in_costs}”" in result.notes[0]


@pytest.mark.parametrize(("north", "south", "written"), [("Hòa", "Hoa", "Hóa"), ("B1.5", "South", "B15")])
def test_spelling_counts_where_it_may_tell_labels_apart(north, south, written):
    routes = ROUTES.replace("North", north).replace("South", south)
    with pytest.raises(InputError, match=f"“{written}” matches no mill"):
        reading(routes, MILLS.replace("North", written).replace("South", south), TOWNS)


@pytest.mark.parametrize(
    ("supply", "demand"), [("库存量(吨)", "需求量(吨)"), ("Lagerbestand", "Kundenbedarf")]
)
def test_headings_are_known_inside_compound_words(supply, demand):
    mills = f"mill,lat,{supply}\nNorth,51.5,40\nSouth,50.1,35\n"
    towns = f"town,lat,{demand}\nAyr,55.4,30\nBath,51.3,20\nCork,51.9,25\n"
    assert_is_the_example(reading(GRID, mills, towns).problem)


@pytest.mark.parametrize(("heading", "relations"), [("capacity", ["=", "<="]), ("max", ["<=", "="])])
def test_capacities_that_fall_short_are_treated_as_in_a_tableau(heading, relations):
    problem = reading(ROUTES, f"mill,{heading}\nNorth,30\nSouth,35\n", TOWNS).problem
    assert [margin.relation for margin in problem.margins] == relations


def test_a_place_whose_total_is_forgotten_is_not_passed_over():
    towns = "town,demand,North,South,West\nAyr,30,4,5,6\nBath,20,6,8,7\nCork,25,9,3,4\n"
    with pytest.raises(InputError):
        reading(towns, MILLS)
