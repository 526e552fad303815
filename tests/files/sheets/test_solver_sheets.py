"""Sheets that were laid out for a solver, and come without its model. The plan may be in any state."""

import numpy as np
import pytest

from mtp_core import InputError
from tests.files.sheets.test_course_sheets import COSTS, DEMAND, SUPPLY, numbers, reading

PLANS = {
    "solved": [[30, 10, 0], [0, 10, 25]],
    "empty": [[0, 0, 0], [0, 0, 0]],
    "trial": [[1, 1, 1], [1, 1, 1]],
}
GRID = "Cost,Ayr,Bath,Cork\nNorth,4,6,9\nSouth,5,8,3\n\n"
SHEETS = {
    "numbers for labels": """Times
,,Job
,,1,2,3
Machine,1,4,6,9
,2,5,8,3

Assignments and machine capacities
,,Job
,,1,2,3,Jobs on machine,,Machine capacity
Machine,1,{x[0]},{out[0]},<=,40
,2,{x[1]},{out[1]},<=,35
,Machines on job,{into}
,,=,=,=
,Required,30,20,25""",
    "the objective among the signs": GRID
    + """,,,,Total
Plan,Ayr,Bath,Cork,Shipped,,Supply
North,{x[0]},{out[0]},<=,40
South,{x[1]},{out[1]},<=,35
Received,{into},,,Total Cost
,=,=,=,,,($/hour)
Demand,30,20,25,,,{paid}""",
    "relations in words": GRID
    + """,Ayr,Bath,Cork,Total,must be,Supply
North,{x[0]},{out[0]},no more than,40
South,{x[1]},{out[1]},no more than,35
Total,{into}
must be,equal to,equal to,equal to
Demand,30,20,25""",
    "the signs of an add-in": GRID
    + """,Ayr,Bath,Cork,Total,,Capacity
North,{x[0]},{out[0]},=<=,40
South,{x[1]},{out[1]},Not <=,35
Total,{into}
,Not =,Not =,Not =
Demand,30,20,25""",
    "sums that are called like the totals": GRID
    + """,Ayr,Bath,Cork,Actual supply,,Supply
North,{x[0]},{out[0]},<=,40
South,{x[1]},{out[1]},<=,35
Actual demand,{into}
,=,=,=
Demand,30,20,25""",
    "what each route pays": GRID
    + """Plan,Ayr,Bath,Cork,Sum,Supply
North,{x[0]},{out[0]},40
South,{x[1]},{out[1]},35
Sum,{into}
Demand,30,20,25

Cost of each route
,Ayr,Bath,Cork
North,{pays[0]}
South,{pays[1]}""",
    "what is left over": """,Demand City - Production and Transportation Cost
Supply City,Ayr,Bath,Cork,Capacity
North,4,6,9,40
South,5,8,3,35
Demand,30,20,25

,Demand City - Production Allocation
Supply City,Ayr,Bath,Cork
North,{x[0]}
South,{x[1]}

Supply City,Excess Capacity
North,{spare[0]}
South,{spare[1]}
,Ayr,Bath,Cork
Unmet Demand,{short}""",
    "one header for both": """,Ayr,Bath,Cork,Total,Limit
COST PER TON
North,4,6,9
South,5,8,3
TONS SHIPPED
North,{x[0]},{out[0]},40
South,{x[1]},{out[1]},35
Total,{into}
Required,30,20,25""",
    "one column of labels for both": """,Unit cost,,,Units
Plant,Ayr,Bath,Cork,Ayr,Bath,Cork,Shipped,Capacity
North,4,6,9,{x[0]},{out[0]},40
South,5,8,3,{x[1]},{out[1]},35
Total,,,,{into}
Demand,,,,30,20,25""",
    "three tables in unknown words": """hinta,A,B,C,tarjonta,,määrä,A,B,C,yht.,,tulo,A,B,C
N,4,6,9,40,,N,{x[0]},{out[0]},,N,{pays[0]}
S,5,8,3,35,,S,{x[1]},{out[1]},,S,{pays[1]}
kysyntä,30,20,25,,,yht.,{into}""",
    "a list of constraints": """Decision Variables
x,Ayr,Bath,Cork,Sum
North,{x[0]},{out[0]}
South,{x[1]},{out[1]}
Sum,{into}

Input Data
c,Ayr,Bath,Cork
North,4,6,9
South,5,8,3

,LHS,,RHS
Supply North,{out[0]},<=,40
Supply South,{out[1]},<=,35
Demand Ayr,{to[0]},=,30
Demand Bath,{to[1]},=,20
Demand Cork,{to[2]},=,25""",
    "net flows": GRID
    + """Place,Net flow,Sign,RHS
North,-{out[0]},>=,-40
South,-{out[1]},>=,-35
Ayr,{to[0]},=,30
Bath,{to[1]},=,20
Cork,{to[2]},=,25""",
    "constraints beside the routes": """Origin,Destination,Unit cost,Flow,,Capacity constraints
1,3,4,{flat[0]},,Node,Outflow,,Capacity
1,4,6,{flat[1]},,1,{out[0]},<=,40
1,5,9,{flat[2]},,2,{out[1]},<=,35
2,3,5,{flat[3]}
2,4,8,{flat[4]},,Demand constraints
2,5,3,{flat[5]},,Node,Inflow,,Demand
,,,,,3,{to[0]},=,30
,,,,,4,{to[1]},=,20
,,,,,5,{to[2]},=,25""",
}


def filled(sheet, plan):
    def line(values):
        return ",".join(map(str, values))

    x = np.array(plan)
    out, to, pays = x.sum(axis=1), x.sum(axis=0), x * COSTS
    lists = {"x": [*map(line, x)], "pays": [*map(line, pays)], "flat": x.ravel(), "spare": SUPPLY - out}
    return sheet.format(out=out, to=to, into=line(to), short=line(DEMAND - to), paid=pays.sum(), **lists)


@pytest.mark.parametrize("plan", PLANS.values(), ids=PLANS)
@pytest.mark.parametrize("sheet", SHEETS.values(), ids=SHEETS)
def test_the_plan_and_its_workings_are_no_part_of_the_problem(sheet, plan):
    problem = reading(model=filled(sheet, plan)).problem
    assert numbers(problem) == [COSTS, SUPPLY, DEMAND]
    assert problem.margins[1].relation == "="
    assert problem.margins[0].relation == "<=" or ("<=" not in sheet and ">=" not in sheet)


def test_costs_beside_a_plan_with_no_totals_are_offered_as_an_assignment():
    plan = "Plan,Ayr,Bath,Cork,Row Total\nNorth,,,,0\nSouth,,,,0\nColumn Total,0,0,0,0"
    with pytest.raises(InputError, match=r"costs in B2:D3.*--assignment"):
        reading(model=GRID + plan)


TABLEAU = ",Ayr,Bath,Cork,Supply\nNorth,4,6,9,40\nSouth,5,8,3,35\nDemand,30,20,25,"


@pytest.mark.parametrize(
    ("above", "maximize"),
    [
        *((f"objective,{goal}", True) for goal in ("max f(x)", "max benefit", "Maximierung")),
        *((f"objective,maximise {goal}", True) for goal in ("total score", "profit per week")),
        ("Expected profit ($000)", True),
        ("objective,maximise use of trucks", False),
        ("objective,maximise sales (at lowest cost)", False),
        ("Lost profit", False),
    ],
)
def test_the_sense_is_taken_where_the_sum_is_named(above, maximize):
    assert reading(model=f"{above}\n{TABLEAU}").problem.maximize == maximize


@pytest.mark.parametrize(
    ("text", "supply"),
    [
        (",A,B,Supply,Unused\nN,4,6,50,10\nS,5,3,35,0\nDemand,30,45,,10", [50, 35]),
        (",A,B,Supply\nN,4,6,40\nS,5,3,20\nDemand,30,45,\nUnmet,5,10,15", [40, 20]),
    ],
)
def test_lines_after_the_totals_of_an_unbalanced_tableau_are_no_places(text, supply):
    assert numbers(reading(model=text).problem) == [[[4, 6], [5, 3]], supply, [30, 45]]


def test_a_line_that_is_called_otherwise_is_no_rival_of_headed_totals():
    text = TABLEAU.replace("40", "50").replace("Demand", "\n\nDemand") + "\n\nYears,2021,2022,2023,2024"
    assert numbers(reading(model=text).problem) == [COSTS, [50, 35], DEMAND]


def test_a_list_with_a_sign_in_each_cell_is_a_margin():
    problem = reading(model=f"{TABLEAU}\n\nmill,tons\nNorth,>=35\nSouth,>=20").problem
    assert (problem.margins[2].relation, problem.margins[2].values.tolist()) == (">=", [35, 20])


@pytest.mark.parametrize(("corner", "maximize"), [("Rating", True), ("Teacher", False)])
def test_a_title_sets_the_sense_if_it_names_the_corner(corner, maximize):
    assert reading(model=f"Courses: maximise total rating\n{corner}{TABLEAU}").problem.maximize == maximize


def test_a_list_of_checks_is_not_preferred_to_what_is_called_the_costs():
    costs = "Cost,A,B,C,D\nN,4,6,9,1\nS,5,8,3,2\nW,7,7,2,9"
    with pytest.raises(InputError, match="is called the costs"):
        reading(one=costs, two="30,1,29\n25,2,23\n50,3,")


@pytest.mark.parametrize("plan", ["empty", "trial"])
def test_the_sums_of_a_plan_that_is_not_worked_out_are_no_totals(plan):
    sheet = GRID + "Plan,Ayr,Bath,Cork,Out\nNorth,{x[0]},{out[0]}\nSouth,{x[1]},{out[1]}\nIn,{into}"
    with pytest.raises(InputError, match="no totals were found"):
        reading(model=filled(sheet, PLANS[plan]))


def test_profits_under_a_shared_header_are_maximised():
    sheet = SHEETS["one header for both"].replace("COST PER TON", "PROFIT")
    assert reading(model=filled(sheet, PLANS["empty"])).problem.maximize


@pytest.mark.parametrize(
    "text",
    [
        ",A,B,Total,Remaining capacity,Capacity/COST/N,4,6/S,5,8/TONS/N,30,10,40,10,50/S,0,35,35,0,35/"
        "Total,30,45/Demand,30,45",
        "Cost,A,B/N,4,6/S,5,8//,Route limit,,Units/Plant,A,B,A,B,Shipped,Capacity/N,24,26,0,0,0,40/"
        "S,25,28,0,0,0,35/Total,,,0,0/Demand,,,30,45",
        "Shipping plan/,A,B/N,4,6/S,5,8//CO2,A,B/N,104,106/S,105,108//mill,supply/N,40/S,35//"
        "town,demand/A,30/B,45",
    ],
)
def test_a_doubt_about_the_totals_or_the_costs_is_not_guessed_away(text):
    with pytest.raises(InputError, match="--costs"):
        reading(model=text.replace("/", "\n"))


@pytest.mark.parametrize(
    "totals",
    [
        "node,capacity,demand/N,-40,/S,-35,/A,,30/B,,25",
        "plant,capacity,expected output/N,40,20/S,35,20//town,demand/A,30/B,25",
        "plant,unused capacity/N,40/S,35//town,unmet demand/A,30/B,25",
    ],
)
def test_capacities_beside_routes_stay_upper_limits(totals):
    problem = reading(model=f"from,to,cost/N,A,4/N,B,6/S,A,5/S,B,3//{totals}".replace("/", "\n")).problem
    assert [(m.relation, m.values.tolist()) for m in problem.margins] == [("<=", [40, 35]), ("=", [30, 25])]
