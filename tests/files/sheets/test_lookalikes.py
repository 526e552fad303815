"""Files that look like a known layout and hold something else: the problem that is meant, or a refusal."""

import re
from dataclasses import replace

import numpy as np
import pytest

from mtp_core import InputError
from mtp_core.files.load import read
from mtp_core.files.sheets.marks import Marks
from mtp_core.files.write import problem_file
from mtp_core.problems.index import Index
from tests.files.sheets.test_course_sheets import (
    COSTS,
    DEMAND,
    MILLS,
    ROAD,
    SUPPLY,
    TABLEAU,
    TOWNS,
    numbers,
    reading,
)

ONES = "s1,1,1,0,0,<=,40\ns2,0,0,1,1,<=,35\nd1,1,0,1,0,=,45\nd2,0,1,0,1,=,20\n"
SIDES = "supply = {'N': 40, 'S': 35}\ndemand = {'A': 45, 'B': 30}\n"
PAIRS = "{('N', 'A'): 4, ('N', 'B'): 6, ('S', 'A'): 5, ('S', 'B'): 3}\n"
LISTS = "supply = [40, 35]\ndemand = [45, 30]\n"
LEVELS = ",Ayr,,Bath,,Supply\n,{},\nNorth,4,6,5,7,40\nSouth,5,3,2,8,{}\nDemand,{},\n"
NAN = float("nan")


@pytest.mark.parametrize(
    ("text", "costs"),
    [
        (",P,Q,R\nA,8,2,6\nB,4,6,9\nC,3,2,5", [[8, 2, 6], [4, 6, 9], [3, 2, 5]]),
        ("5 9 1\n1 6 5\n4 1 5", [[5, 9, 1], [1, 6, 5], [4, 1, 5]]),
        ("Worker,1,2,3\n1,63,5,84\n2,12,18,69\n3,7,73,19", [[63, 5, 84], [12, 18, 69], [7, 73, 19]]),
        ("Worker 1 2 3\n1 63 5 84\n2 12 18 69\n3 7 73 19", [[63, 5, 84], [12, 18, 69], [7, 73, 19]]),
        ("Worker,1,2\n1,13,4\n2,18,2\n3,12,6", [[13, 4], [18, 2], [12, 6]]),
        (",Ayr,Bath,Cork\nAyr,-,9,8\nBath,9,-,2\nCork,8,2,-", [[NAN, 9, 8], [9, NAN, 2], [8, 2, NAN]]),
    ],
)
def test_costs_alone_whose_sums_fit_by_chance_are_an_assignment(text, costs):
    with pytest.raises(InputError):
        reading(data=text)
    assert np.array_equal(reading(Marks(assignment=True), data=text).problem.cost, costs, equal_nan=True)


@pytest.mark.parametrize("title", ["", "Task 3\n", "Week 12 plan\n"])
@pytest.mark.parametrize("corner", ["", "From", "from/to"])
@pytest.mark.parametrize("last", ["Demand 30 20 25", "Demand 30 20 25 75", " 30 20 25"])
def test_numbered_rows_and_columns_between_spaces(title, corner, last):
    text = f"{title}{corner} 1 2 3 Supply\n1 4 6 9 40\n2 5 8 3 35\n{last}"
    assert numbers(reading(data=text).problem) == [COSTS, SUPPLY, DEMAND]


@pytest.mark.parametrize("heading", ["Fixed cost", "Postcode", "Dover"])
def test_a_column_with_another_name_holds_no_supplies(heading):
    with pytest.raises(InputError, match="lack its supply column"):
        reading(data=f",{heading},Ayr,Bath,Cork\nDemand,,30,20,25\nNorth,400,4,6,9\nSouth,350,5,8,3")


@pytest.mark.parametrize(
    "text",
    [
        f"{LISTS}cost = np.array([[4, 6], [5, 3]]).T",
        f"{LISTS}cost = [4 6; 5 3]';",
        f"{LISTS}cost = -np.array([[4, 6], [5, 3]])",
        f"{LISTS}cost = np.array([[4, 6], [5, 3]]) * 10",
        f"{LISTS}cost = [[4, 6], [5, 3]]\ncost[0][1] = 99",
        f"{SIDES}cost = {PAIRS}supply['N'] = 60",
        f"{SIDES}distance = {PAIRS}cost = {{k: 3 + km / 10 for k, km in distance.items()}}",
        f"{SIDES}distance = {PAIRS}cost = {{}}\nfor k in distance: cost[k] = 3 + distance[k]",
        f"{SIDES}time = {PAIRS}cost = {PAIRS.replace('6', 'BIG')}",
    ],
)
def test_a_program_that_works_on_its_numbers_is_refused(text):
    with pytest.raises(InputError, match="is not run"):
        reading(data=text)


def test_a_program_that_maximises_says_so():
    text = f"from pulp import LpProblem, LpMaximize\n{SIDES}margin = {PAIRS}"
    assert not reading(data=text).problem.maximize
    assert not reading(data=f"{text}# LpProblem('plan', LpMaximize)").problem.maximize
    assert not reading(data=f"{text}maximize = False\nsolve(margin, maximize)").problem.maximize
    assert reading(data=f"{text}m.ModelSense = GRB.MAXIMIZE").problem.maximize
    assert not reading(data=f"{text}OTHER = LpMaximize\nsolve(margin, cfg.maximize)").problem.maximize
    for call in (
        "m.setObjective(e, xp.maximize)",
        "LpProblem('plan', LpMaximize)",
        "cp.Problem(cp.Maximize(e))",
        "None\nmode = pulp.LpMaximize\nLpProblem('plan', mode)",
        "LpProblem(\n sense=pulp.LpMaximize, name='plan')",
    ):
        assert reading(data=f"{text}model = {call}").problem.maximize


def test_only_the_objective_of_a_json_file_sets_the_sense():
    lists = '"supply": [40, 35], "demand": [45, 30], "costs": [[4, 6], [5, 3]]'
    assert reading(data=f'{{{lists}, "objective": "max"}}').problem.maximize
    assert reading(data=f'{{{lists}, "objective": {{"sense": "maximize"}}}}').problem.maximize
    assert not reading(data=f'{{{lists}, "author": {{"type": "max"}}}}').problem.maximize


def test_lists_of_names_in_two_orders_move_no_supplies():
    text = f"mills = ['N', 'S']\nby_size = ['S', 'N']\n{SIDES}cost = [[4, 6], [5, 3]]"
    assert numbers(reading(data=text).problem)[1] == [40, 35]


@pytest.mark.parametrize(
    "text",
    [
        f",a,b,c,d,,\ncost,4,0,5,0,,\n{ONES}max flow,20,20,30,30,,",
        f",a,b,c,d,,\ncost,4,M,5,3,,\nx,1,1,1,1,,\n{ONES}",
        f",a,b,c,d,,\ncost,4,6,5,3,,\n{ONES}\nFurther limits\nroad,1,0,0,0,<=,10",
        ",a,b,c,d,y,,\ncost,4,6,5,3,100,,\n"
        + ONES.replace(",<=,40", ",-40,<=,0").replace("1,<", "1,0,<").replace(",=", ",0,="),
    ],
)
def test_rows_of_ones_with_more_to_them_are_not_read_as_less(text):
    with pytest.raises(InputError):
        reading(data=text)


def test_the_sense_may_follow_the_row_of_costs():
    assert reading(data=f",a,b,c,d,,\nZ,4,6,5,3,->,max\n{ONES}").problem.maximize


def test_columns_that_are_all_called_profit_are_maximised():
    towns = "town,demand,profit North,profit South\nAyr,30,4,5\nBath,20,6,8\nCork,25,9,3"
    problem = reading(data=towns, mills=MILLS).problem
    assert problem.maximize and problem.cost.T.tolist() == COSTS


def test_a_list_of_costs_by_place_holds_no_totals():
    with pytest.raises(InputError):
        reading(data=f"{ROAD}\nCost North,40\nCost South,35\n\n{TOWNS}")


@pytest.mark.parametrize(
    ("supply", "demands"), [(30, [[20, 20], [15, 15]]), (99, [[20, 20], [15, 15]]), (0, [25, 15])]
)
def test_a_repeated_total_counts_as_the_sums_say(supply, demands):
    line = ",".join(map(str, np.ravel(demands) if supply else np.repeat(demands, 2)))
    assert numbers(reading(data=LEVELS.format("rail,road,rail,road", supply, line)).problem)[2] == demands


@pytest.mark.parametrize("figures", ["c,x,c,x", "unit,fixed,unit,fixed"])
def test_two_figures_for_each_route_are_no_third_index(figures):
    with pytest.raises(InputError):
        reading(data=LEVELS.format(figures, 35, "45,,30,"))


@pytest.mark.parametrize(
    "text",
    [
        "d = [10, 20, 30]\ns = [15, 25, 20]\nc = [[1, 2, 3], [4, 5, 6], [7, 8, 9]]",
        "3 3\nb 10 20 30\na 15 25 20\n1 2 3\n4 5 6\n7 8 9",
        "3 3\ncustomers\n10 20 30\nplants\n15 25 20\ncosts\n1 2 3\n4 5 6\n7 8 9",
    ],
)
def test_names_tell_two_lists_of_one_length_apart(text):
    assert numbers(reading(data=text).problem)[1:] == [[15, 25, 20], [10, 20, 30]]


def test_bare_supplies_go_with_the_plants_of_a_turned_square():
    costs = ",Plant 1,Plant 2\nCustomer 1,4,6\nCustomer 2,5,3"
    problem = reading(costs=costs, supply="40\n35", demand="45\n30").problem
    assert {m.sum_over: m.values.tolist() for m in problem.margins} == {(1,): [40, 35], (2,): [45, 30]}


@pytest.mark.parametrize(("caption", "maximize"), [("Profit matrix", True), ("A non-profit's table", False)])
def test_a_caption_among_lines_of_numbers_sets_the_sense(caption, maximize):
    assert reading(data=f"2 3\n40 35\n30 20 25\n{caption}\n4 6 9\n5 8 3").problem.maximize is maximize


def test_relations_in_the_headings_of_inner_totals_stay():
    text = "Mill,Supply (<=),Ayr,Bath,Cork\n,Demand (>=),30,20,15\nNorth,40,4,6,9\nSouth,35,5,8,3"
    assert [margin.relation for margin in reading(data=text).problem.margins] == ["<=", ">="]


def test_lists_in_comments_are_not_read():
    text = f"# cost = [[1, 1], [1, 1]]\n{LISTS}# supply = [50, 25]\ncost = [[4, 6],\n#[1, 1],\n[5, 3]]"
    assert numbers(reading(data=text).problem) == [[[4, 6], [5, 3]], [40, 35], [45, 30]]


def test_bare_rows_of_costs_follow_the_list_of_names():
    text = f"mills = ['S', 'N']\n{SIDES}costs = [[4, 6], [5, 3]]"
    problem = reading(data=text).problem
    assert problem.indices[0].labels == ("S", "N") and numbers(problem)[:2] == [[[4, 6], [5, 3]], [35, 40]]


@pytest.mark.parametrize("setting", ['"objective": "max"', '"maximize": true'])
def test_single_values_in_json_set_the_sense_or_are_named(setting):
    result = reading(
        data=f'{{"supply": {SUPPLY}, "demand": {DEMAND}, "costs": {COSTS}, "m": 2, "rate": 90, {setting}}}'
    )
    assert result.problem.maximize and result.notes == ("data.txt: skipped “rate”.",)


def test_what_a_program_holds_beside_its_tables_is_named():
    result = reading(data=f"{SIDES}cost = {PAIRS}closed = [('N', 'B')]\nper_route = 25\ntotal_cost = 0")
    assert result.notes == ("data.txt: skipped “closed” and “per_route”.",)


def test_records_that_share_no_keys_are_refused_before_they_are_spread_out():
    records = ", ".join(f'{{"k{i}": 1}}' for i in range(5000))
    with pytest.raises(InputError, match="nearly all empty"):
        reading(data=f'{{"supply": [1], "demand": [1], "cost": [{records}]}}')


def test_places_called_x_and_y_are_labels():
    result = reading(costs="A,X,4\nA,Y,6\nB,X,5\nB,Y,3", supply="A,40\nB,35", demand="X,45\nY,30")
    assert numbers(result.problem) == [[[4, 6], [5, 3]], [40, 35], [45, 30]]


@pytest.mark.parametrize(
    "text", ["Exercise\nFind the plan that maximizes the return.\n{}", "{}\nMaximise it.", "sense,max\n{}"]
)
def test_a_remark_on_maximising_gets_a_note(text):
    result = reading(data=text.format(TABLEAU))
    assert not result.problem.maximize and result.notes[-1].startswith("The sum is minimised")
    assert not reading(data=TABLEAU.replace("Ayr", "Maximise")).notes


def test_what_a_plan_pays_is_no_cost():
    plan = "mill,town,quantity,total cost\nNorth,Ayr,30,120\nNorth,Bath,10,60\n"
    plan += "South,Bath,10,80\nSouth,Cork,25,75"
    with pytest.raises(InputError, match="is what a plan pays"):
        reading(data=plan, mills=MILLS, towns=TOWNS)


def test_a_worker_called_max_may_be_assigned():
    text = ",a,b,c\nAnn,4,6,9\nBob,5,2,3\nMax,7,8,1"
    with pytest.raises(InputError, match="--assignment"):
        reading(data=text)
    assert reading(Marks(assignment=True), data=text).problem.sizes == (3, 3)


def test_an_assignment_leaves_out_the_sums_and_minima_at_its_edges():
    text = ",a,b,c,Row min\nAnn,4,6,9,4\nBob,5,2,3,2\nCy,7,8,1,1\nColumn total,16,16,13,7"
    assert reading(Marks(assignment=True), data=text).problem.cost.tolist() == [
        [4, 6, 9],
        [5, 2, 3],
        [7, 8, 1],
    ]


def test_totals_in_two_units_are_refused():
    with pytest.raises(InputError, match="in kilograms and some in tonnes"):
        reading(data=TABLEAU.replace("40", "40 t").replace("30", "30000 kg"))


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("labels", [("a = [1, 2]", "b = -[3]"), ("profit A", "profit B")])
def test_our_exports_may_have_labels_that_look_like_more(labels, suffix):
    problem = reading(data=TABLEAU).problem
    problem = replace(problem, indices=[Index("mill", labels), problem.indices[1]])
    result = read([(f"p{suffix}", problem_file(problem, suffix))])
    assert result.problem == problem and not result.notes


@pytest.mark.parametrize(
    ("text", "sizes"),
    [
        ("11;3;13;9\n9;7;4;16\n4;8;19;7\n2;1;7;1\n4;12;15;3\n24;9;10;36", (5, 3)),
        ("9,5,2\n3,8,5\n8,3,9\n7,8,6\n9,13,22", (4, 2)),
        ("55,70,x,19\n55,49,29,1\n2,1,8,20", (2, 3)),
        (",1,2,Make\n1,17,6,5\n2,2,7,4\n3,5,12,1\n4,10,15,8\nWant,7,8,15", (4, 2)),
        ("x,9,2,7,105\n7,3,14,19,85\n4,3,1,9,110\n17,6,12,14,75\n95,65,60,140,", (4, 4)),
    ],
)
def test_a_tableau_keeps_its_last_lines_as_totals_though_other_sums_fit(text, sizes):
    problem = read([("t.csv", text.encode())]).problem
    last = re.split("[,;]", text.splitlines()[-1].removeprefix("Want,"))[: sizes[1]]
    assert (problem.sizes, problem.margins[1].values.tolist()) == (sizes, list(map(float, last)))


def test_supplies_that_start_the_rows_and_balance_are_not_taken_for_costs():
    text = b"3 3\n126 72 95 99\n84 66 96 38\n45 72 69 41\n111 66 78\n"
    assert read([("t.txt", text)]).problem.margins[0].values.tolist() == [126, 84, 45]


def test_headings_in_tonnes_and_in_kilograms_are_refused():
    with pytest.raises(InputError, match="kilograms and some in tonnes"):
        read([("t.csv", b",A,B,Supply (t)\nN,4,6,4\nS,5,3,3\nDemand (kg),4000,3000")])


def test_rows_called_d1_and_columns_called_s1_have_the_demands_and_the_supplies():
    files = [("costs.csv", b",S1,S2\nD1,4,6\nD2,5,3"), ("supply.csv", b"40\n35"), ("demand.csv", b"45\n30")]
    assert {m.sum_over: m.values.tolist() for m in read(files).problem.margins} == {
        (1,): [40, 35],
        (2,): [45, 30],
    }


def test_costs_before_a_colon_are_no_part_of_a_name():
    problem = read([("t.txt", b"North 4 6 9 : 40\nSouth 5 8 3 : 35\nDemand 30 20 25 : 75\n")]).problem
    assert problem.cost.tolist() == [[4, 6, 9], [5, 8, 3]]


PLANNED = "Plan,A,B,C,Total,{}/N,30,10,0,40,{}/S,0,10,25,35,{}/Total,30,20,25/Demand,30,20,25"
PRICES = "Cost,{}/N,4,6,9/S,5,8,3//"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (PRICES.format("A,B,C") + PLANNED.format("Unused capacity", 10, 15), "result of a plan"),
        (PRICES.format("A,B,C") + PLANNED.format("Capacity utilisation", 0.8, 0.7), "result of a plan"),
        (
            PRICES.format("Ayr,Bath,Cork")
            + "Max load,A,B,C/N,50,50,50/S,40,40,40//"
            + PLANNED.format("Supply", 40, 35),
            "is called the costs",
        ),
        ("Ayr,Bath,Cork,Dover/4,5,6,x/5,8,3,2/7,2,9,1//supply,40,35,25/demand,30,20,25,25", "no heading"),
        ("my plant Ayr Bath Supply/101 4.5 9 30/205 7 3 20/Demand 25 25", "--costs"),
        ("i,j,cost,supply,demand/N,A.,4,30,25/N,B,9,30,25/S,A,7,20,25/S,B,3,20,25", "Spell them alike"),
    ],
    ids=["slack", "shares", "limits for costs", "costs for labels", "labels for costs", "a stray stop"],
)
def test_what_only_stands_in_the_right_place_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        reading(data=text.replace("/", "\n"))


def test_a_profit_that_was_worked_out_does_not_turn_marked_costs_round():
    text = ",Profit,1200\nUnit cost,A,B,C,Supply\nN,4,6,9,40\nS,5,8,3,35\nDemand,30,20,25"
    marks = Marks(costs="B3:D4", supply="E3:E4", demand="B5:D5")
    assert not reading(marks, data=text).problem.maximize


@pytest.mark.parametrize(
    ("heading", "limits", "summed"),
    [
        ("Capacity (t)", (50, 50, 40, 40), (2,)),
        ("Capacity (t)", (50, "", 40, ""), (2,)),
        ("Capacity (t)", (50, 45, 40, 40), ()),
        ("Capacity (t)", (50, 50, 50, 50), ()),
        ("Lane capacity", (50, 50, 40, 40), ()),
    ],
)
def test_capacities_that_go_with_the_sources_are_their_supplies(heading, limits, summed):
    routes = "from,to,cost,{}\nN,A,4,{}\nN,B,9,{}\nS,A,7,{}\nS,B,3,{}".format(heading, *limits)
    problem = reading(routes=routes, towns="to,demand\nA,25\nB,35").problem
    assert {(m.sum_over, m.relation) for m in problem.margins} == {(summed, "<="), ((1,), "=")}


@pytest.mark.parametrize(
    ("words", "maximize"),
    [
        ("Net gains per tonne are shown. Maximise total profit.", True),
        ("Maximise the profit. These are the shipping costs.", False),
        ("Maximise profit\nDistances in km", False),
        ("We do not maximise profit here", False),
        ("Maximise profit: opportunity loss table", False),
    ],
)
def test_a_plain_order_to_maximise_the_profit_is_followed(words, maximize):
    assert reading(data=f"{words}\n\n{TABLEAU}").problem.maximize is maximize


def test_a_box_of_bars_above_a_longer_printout():
    rows = [
        "| | A | B | Supply |",
        "| Port Said | 4 | 9 | 30 |",
        "| Suez | 7 | 3 | 20 |",
        "| Demand | 25 | 25 | |",
    ]
    text = "\n+---+---+\n".join(rows) + "\n\n" + "\n".join(f"Route_{k} = {k}.0" for k in range(8))
    assert reading(data=text).problem.cost.tolist() == [[4, 9], [7, 3]]


def test_telephone_numbers_do_not_make_spaces_the_delimiter():
    mills = "mill,phone,supply\nNorth Mill,0722 555 011,30\nSouth Mill,0722 555 012,20"
    problem = reading(
        costs=",A,B\nNorth Mill,4,9\nSouth Mill,7,3", mills=mills, towns="to,demand\nA,25\nB,25"
    ).problem
    assert sorted(margin.values.tolist() for margin in problem.margins) == [[25, 25], [30, 20]]
