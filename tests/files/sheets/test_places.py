"""Parts that stand anywhere on a sheet, and empty lines that run through a table."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mtp_core import InputError
from mtp_core.files.load import read
from mtp_core.files.sheets.marks import Marks
from tests.files.sheets.test_course_sheets import (
    COSTS,
    DEMAND,
    ROAD,
    SUPPLY,
    TABLEAU,
    TOWNS,
    numbers,
    reading,
)
from tests.files.sheets.writing import case_of, files_of, scattered

ANYWHERE = {
    "lists beside the costs": "c,,,,a,,b\n4,6,9,,40,,30\n5,8,3,,35,,20\n,,,,,,25",
    "lists before the costs": "o,d,,tariffs\n40,30,,4,6,9\n35,20,,5,8,3\n,25",
    "totals before the labels": ",,Ayr,Bath,Cork\narz,talep,30,20,25\n40,North,4,6,9\n35,South,5,8,3",
    "a check beside it": "ai/bj,30,20,25,,,75\n40,4,6,9,,,75\n35,5,8,3,,,closed",
    "labels on the last lines only": "4,6,9\n5,8,3\nsupply,40,35\ndemand,30,20,25",
}


@pytest.mark.parametrize("text", ANYWHERE.values(), ids=ANYWHERE)
def test_counts_and_sums_find_the_parts(text):
    assert numbers(reading(data=text).problem) == [COSTS, SUPPLY, DEMAND]


def test_nameless_lists_beside_square_costs_are_a_question():
    files = {"one": "4,6\n5,1", "two": "30,20", "three": "10,40"}
    with pytest.raises(InputError, match="B1 for the rows and three"):
        reading(**files)
    answers = [numbers(reading(Marks(choose=choice), **files).problem)[1:] for choice in "12"]
    assert answers == [[[30, 20], [10, 40]], [[10, 40], [30, 20]]]


@pytest.mark.parametrize(
    "text",
    [
        "c,,,,a,,b\n4,6,9,,40,,30\n5,8,3,,35,,20\n,,,,,,25\n2,7,1\n9,4,6",
        "c,,,,fixed cost,,b\n4,6,9,,40,,30\n5,8,3,,35,,20\n,,,,,,25",
        "c,,,,a,,b\n30,10,0,,40,,30\n0,10,25,,35,,20\n,,,,,,25",
    ],
    ids=["two grids", "a list that is called something else", "a plan"],
)
def test_counts_and_sums_are_not_enough_against_other_signs(text):
    with pytest.raises(InputError):
        reading(data=text)


TABLES = [
    [[4, 6, 9, 40], [5, 8, 3, 35], [30, 20, 25, ""]],
    [["", 1, 2, 3, "Capacity"], [1, 4, 6, 9, 40], [2, 5, 8, 3, 35], ["Orders", 30, 20, 25, 75]],
    [["", "Ayr", "Bath", "Cork", ""], ["North", 4, 6, 9, 40], ["South", 5, 8, 3, 35], ["", 30, 20, 25, ""]],
]
GAPS = st.lists(st.sampled_from([0, 0, 0, 1, 2, 6]), min_size=5, max_size=5)


@given(st.sampled_from(TABLES), GAPS, GAPS)
def test_empty_rows_and_columns_change_nothing(table, down, across):
    rows = ("".join("," * gap + f"{cell}," for gap, cell in zip(across, row, strict=False)) for row in table)
    text = "".join("\n" * gap + row + "\n" for gap, row in zip(down, rows, strict=False))
    assert numbers(reading(data=text).problem) == [COSTS, SUPPLY, DEMAND]


def test_a_table_with_gaps_is_shown_where_it_stands():
    parts = reading(data="4,6,,,9,40\n\n5,8,,,3,35\n30,20,,,25,").view.parts
    assert [cells.address for _, cells in parts] == ["A1:E3", "F1:F3", "A4:E4"]


@pytest.mark.parametrize("gap", ["", "\n"])
@pytest.mark.parametrize("below", ["From N,30,0,10,40\nFrom S,0,20,15,35", "Last year,28,22,20,70"])
def test_rows_below_the_demands_are_no_sources(gap, below):
    text = f",A,B,C,Supply\nN,4,6,9,50\nS,5,8,3,35\nDemand,30,20,25\n{gap}{below}"
    assert numbers(reading(data=text).problem) == [COSTS, [50, 35], DEMAND]


@pytest.mark.parametrize("mills", ["supply,mill\n35,South\n40,North", "mill,,supply\nSouth,,35\nNorth,,40"])
def test_labels_that_stand_apart_from_their_line_still_order_it(mills):
    assert numbers(reading(lanes=ROAD, mills=mills, towns=TOWNS).problem) == [COSTS, SUPPLY, DEMAND]


def test_a_list_with_relations_is_not_taken_without_them():
    with pytest.raises(InputError):
        reading(
            lanes=f"{ROAD}\nAverage,4.5,7,6",
            mills="mill,relation,supply\nNorth,>=,40\nSouth,>=,35",
            towns=TOWNS,
        )


def test_a_row_below_the_demands_is_a_source_if_the_sums_need_it():
    text = ",A,B,C,Supply\nN,4,6,9,40\nS,5,8,3,20\nDemand,30,20,25,\nW,2,7,1,15"
    assert numbers(reading(data=text).problem)[1:] == [[40, 20, 15], DEMAND]


@pytest.mark.parametrize(
    "files",
    [
        {"data": f"{TABLEAU}\nTown,Days\nAyr,<=3\nBath,<=2\nCork,<=4"},
        {"data": f"{TABLEAU}\nIteration,Cost\n" + "".join(f"{i},{500 - i}\n" for i in range(1, 9))},
        {"data": TABLEAU, "notes": "Data of case 2\nUpdated,2019"},
        {"data": f"Objective: maximize truck utilization\n{TABLEAU}"},
    ],
)
def test_what_stands_around_a_tableau_leaves_it_as_it_is(files):
    assert numbers(problem := reading(**files).problem) == [COSTS, SUPPLY, DEMAND] and not problem.maximize


SAMPLE = """,,Number to ship
Plants:,Total,Ayr,Bath,Cork
North,{sum},{x},{x},{x}
South,{sum},{x},{x},{x}
,,---,---,---
Totals:,,{part},{part},{part}

{demands},30,20,25
Plants:,Supply,Shipping costs from plant x to town y
North,40,4,6,9
South,35,5,8,3"""


@pytest.mark.parametrize("x", [0, 1])
@pytest.mark.parametrize("demands", [",Demands by town -->", "Demands by town -->,"])
def test_the_sums_of_a_trial_plan_are_no_supplies(x, demands):
    text = SAMPLE.format(x=x, sum=3 * x, part=2 * x, demands=demands)
    assert numbers(reading(costs=text).problem) == [COSTS, SUPPLY, DEMAND]


@pytest.mark.parametrize(
    ("seed", "message"), [(66, "may as well hold"), (197, "Most of the"), (62, "wide gap")]
)
def test_unbalanced_totals_give_way_to_doubt(seed, message):
    case = case_of(seed)
    with pytest.raises(InputError, match=message):
        read(files_of(case, scattered))


def test_a_decimal_comma_in_a_line_of_words_parts_no_cells():
    sides = "Bestand:\nN: 40 Paletten\nS: 35 Paletten\n\nBedarf:\nA: 45 Paletten\nB: 30 Paletten\n\nKosten:\n"
    routes = "N -> A: 4,70 EUR\nN -> B: 6,10 EUR\nS -> A: 5,25 EUR\nS -> B: 3,00 EUR"
    assert numbers(reading(data=sides + routes).problem) == [[[4.7, 6.1], [5.25, 3]], SUPPLY, [45, 30]]
