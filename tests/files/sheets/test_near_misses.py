"""Tables that come close to setting off a rule, and must not. A slash ends a row."""

import pytest

from mtp_core import InputError
from tests.files.sheets.test_course_sheets import numbers, reading

PLAIN = [[[4, 6, 9], [5, 8, 3]], [40, 35], [30, 20, 25]]
ROWS = "N,4,6,9,40/S,5,8,3,35/Demand,30,20,25"
TABLEAU = f",A,B,C,Supply/{ROWS}"
TOWNS = "to,demand/A,25/B,15"


def problem_of(**files):
    return reading(**{name: text.replace("/", "\n") for name, text in files.items()}).problem


@pytest.mark.parametrize(
    "text",
    [
        "D1 D2 D3 Supply/4 6 9 40/5 8 3 35/Demand 30 20 25",
        "Plant | A B C | Supply/N | 4 6 9 | 40/S | 5 8 3 | 35/Demand | 30 20 25 | 75",
        "| Plant | A B C | Supply |/| N | 4 6 9 | 40 |/| S | 5 8 3 | 35 |/| Demand | 30 20 25 | |",
        f"{TABLEAU}//Result/| N | 20 | 20 | 0 |/| S | 10 | 0 | 25 |/| T | 0 | 25 | 0 |",
        "Some words/" * 100 + TABLEAU,
        f"We want to maximise profit//,Cost to A,Cost to B,Cost to C,Supply/{ROWS}",
        f"We want to maximise profit//{TABLEAU}//The table shows the cost per unit.",
        f"We want to maximise profit/Transport expenses/{TABLEAU}",
    ],
    ids=["no labels", "bars", "a box", "a boxed plan", "much text", "headings", "a footer", "expenses"],
)
def test_the_plain_tableau(text):
    problem = problem_of(data=text)
    assert numbers(problem) == PLAIN and not problem.maximize


def test_a_demand_that_looks_like_a_grand_total():
    assert problem_of(data="A B C Supply/4 6 9 30/5 8 3 20/Demand 10 40 50").sizes == (2, 3)


def test_a_row_of_demands_that_its_label_has_shifted():
    with pytest.raises(InputError, match=r"row 5: the totals balance only with E5"):
        problem_of(data="D1,D2,D3,D4,Supply/19,30,50,10,7/70,30,40,60,9/40,8,70,20,18/Demand,5,8,7,14")


def test_an_index_called_c():
    routes = "p,c,distance/1,1,4/1,2,9/2,1,7/2,2,3"
    problem = problem_of(routes=routes, p="p,supply/1,30/2,20", c="c,demand/1,25/2,25")
    assert problem.cost.tolist() == [[4, 9], [7, 3]]


@pytest.mark.parametrize(
    ("heading", "limits"),
    [("capacity per road", (20, 20, 25, 25)), ("capacity", (20, "", "", 25)), ("capacity", (15, 15, 20, 20))],
    ids=["said so", "on some routes", "too little for supplies"],
)
def test_limits_on_routes_stay_so(heading, limits):
    routes = "from,to,cost,{}/N,A,4,{}/N,B,9,{}/S,A,7,{}/S,B,3,{}".format(heading, *limits)
    assert {margin.sum_over for margin in problem_of(routes=routes, towns=TOWNS).margins} == {(), (1,)}


def test_a_program_that_maximises_a_price_less_its_costs():
    sides = "supply = {'N': 40, 'S': 35}\ndemand = {'A': 45, 'B': 30}\n"
    result = reading(data=sides + "cost = {'N': {'A': 4, 'B': 6}, 'S': {'A': 5, 'B': 3}}\nm.maximize(-z)")
    assert not result.problem.maximize and "its costs were minimised" in " ".join(result.notes)


def test_a_note_quotes_only_the_table_whose_row_was_skipped():
    routes = ["from,to,cost,supply", "N,A,4,30", "N,B,9,30", "S,A,7,20", "S,B,3,20"]
    towns = ["to,demand", "A,25", "B,25", ",50", ","]
    text = "\n".join(",,".join(pair) for pair in zip(routes, towns, strict=True))
    assert reading(data=text).notes == ("data.txt, row 4: skipped “50”.",)
