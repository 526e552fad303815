"""Tables as courses and programs have them: in code, in boxes, in layers, and with their working."""

import numpy as np
import pytest

from mtp_core import InputError
from mtp_core.files.load import read
from mtp_core.files.sheets.marks import Marks

COSTS, SUPPLY, DEMAND = [[4, 6, 9], [5, 8, 3]], [40, 35], [30, 20, 25]
TABLEAU = ",Ayr,Bath,Cork,Supply\nNorth,4,6,9,40\nSouth,5,8,3,35\nDemand,30,20,25,\n"
MILLS, TOWNS = "mill,supply\nNorth,40\nSouth,35\n", "town,demand\nAyr,30\nBath,20\nCork,25\n"
ROAD, RAIL = ",Ayr,Bath,Cork\nNorth,4,6,9\nSouth,5,8,3\n", ",Ayr,Bath,Cork\nNorth,2,7,1\nSouth,9,4,6\n"
MODES = "mode,capacity\nRail,30\nRoad,60\n"
BENCHMARK = "2 3\n40 35\n30 20 25\n1 1 4\n1 2 6\n1 3 9\n2 1 5\n2 2 8\n2 3 3\n"


def reading(marks=None, **files):
    return read([(f"{name}.txt", text.encode()) for name, text in files.items()], marks=marks or Marks())


def numbers(problem):
    return [problem.cost.tolist(), *(margin.values.tolist() for margin in problem.margins)]


KINDS = {
    "C": "int cost[2][3] = {{4, 6, 9}, {5, 8, 3}};\nint supply[] = {40, 35};\nint demand[N] = {30, 20, 25};",
    "Java": "int[] supply = new int[]{40, 35};\nint[] demand = {30, 20, 25};\n"
    "double[][] costs = {\n  {4, 6, 9},\n  {5, 8, 3}\n};",
    "C++": "vector<vector<int>> c = {{4,6,9},{5,8,3}};\nvector<int> a = {40,35};\nint b[] = {30,20,25};",
    "MATLAB": "clc; clear all;\nCost = [4 6 9; 5 8 3];\nA = [40 35]; % supply\nB = [30 20 25]; % demand",
    "LINGO": "SUPPLY = 40 35;\nDEMAND = 30 20 25;\nCOST = 4 6 9\n       5 8 3;\n",
    "JSON with letters": '{"a": [40, 35], "b": [30, 20, 25], "c": [[4, 6, 9], [5, 8, 3]]}',
    "JSON with records": '{"mills": [{"name": "N", "supply": 40}, {"name": "S", "supply": 35}], "towns": '
    '[{"demand": 30}, {"demand": 20}, {"demand": 25}], "costs": [[4, 6, 9], [5, 8, 3]]}',
    "JSON in a wrapper": '{"task": {"supply": [40, 35], "demand": [30, 20, 25], "cost": [[4,6,9], [5,8,3]]}}',
    "YAML": "supply:\n - 40\n - 35\ndemand:\n - 30\n - 20\n - 25\ncosts:\n - [4, 6, 9]\n - [5, 8, 3]\n",
    "YAML with places": "suppliers:\n - 40\n - 35\nconsumers:\n - 30\n - 20\n - 25\n"
    "costs:\n - [4, 6, 9]\n - [5, 8, 3]\n",
    "Python": "import numpy as np\nmills = ['N', 'S']\nsupply = {'N': 40, 'S': 35}\n"
    "demand = {1: 30, 2: 20, 3: 25}\ncosts = np.array([[4, 6, 9], [5, 8, 3]])\nprint(costs)",
    "Python with pairs": "def main():\n supply = {'S': 35, 'N': 40}\n demand = {'C': 25, 'A': 30, 'B': 20}\n"
    " cost = {('N','A'): 4, ('N','B'): 6, ('N','C'): 9, ('S','A'): 5, ('S','B'): 8, ('S','C'): 3}",
    "lists between semicolons": "40,35;30,20,25\n4,6,9;5,8,3",
    "numbered letters": "a1=40, a2=35\nb1=30, b2=20, b3=25\n\n4 6 9\n5 8 3",
    "tuples above tabs": "Stock: a = (40; 35)\nNeeds: b = (30; 20; 25)\nCosts:\n4\t6\t9\n5\t8\t3",
    "Markdown with short rules": "|mill|A|B|C|Supply|\n|:--|--:|--:|--:|--:|\n|N|4|6|9|40|\n|S|5|8|3|35|\n"
    "|Demand|30|20|25||",
    "Chinese colons": "单位运价：\n4 6 9\n5 8 3\n产量：40 35\n销量：30 20 25",
    "captions before commas": "Sources: 2\nCosts:\n4, 6, 9\n5, 8, 3\nSupply: 40, 35\nDemand: 30, 20, 25",
    "a list of all constraints below": f"{TABLEAU}\nConstraint,LHS,,RHS\nNorth limit,40,<=,40\n"
    "South limit,35,<=,35\nAyr order,30,>=,30\nBath order,20,>=,20\nCork order,25,>=,25",
    "a flat array": "int cost[] = {4, 6, 9, 5, 8, 3};\nint supply[] = {40, 35};\nint demand[] = {30,20,25};",
    "Mosel": "! Data\nDEMAND: [30 20 25]\nAVAIL: [40 35]\nCOST: [4 6 9\n  5 8 3]\n",
    "LINGO records": "!产量;\n40 35~\n!销量;\n30 20 25~\n!单位运价;\n4 6 9\n5 8 3\n",
    "remarks after dashes": "2 - number of mills\n3 - number of towns\n40 35 - stock\n30 20 25 - needs\n"
    "4 6 9\n5 8 3\n",
    "a numbered title": "TEST NO. 7\n2 3\n40 35\n30 20\n25\n4 6\n9\n5 8\n3\n",
    "totals inside the labels": ";;B1;B2;B3\n;Podaż/Popyt;30;20;25\nA1;40;4;6;9\nA2;35;5;8;3\n",
    "totals inside numbers": "Mill,Capacity,Towns\n,,1,2,3\n,,30,20,25\n1,40,4,6,9\n2,35,5,8,3\n",
    "a few other numbers": f"{TABLEAU}\n\n\nLog\nrun,a,b\nfirst,1,1\nsecond,1,0\nthird,1,0\n",
    "Markdown": "| | $B_1$ | $B_2$ | $B_3$ | **Supply** |\n|---|---|---|---|---|\n"
    "| $A_1$ | \\$4 | \\$6 | \\$9 | 40 |\n"
    "| $A_2$ | \\$5 | \\$8 | \\$3 | 35 |\n| **Demand** | **30** | **20** | **25** | |\n",
    "units": ",A,B,C,Supply\nN,4,6,9,40 pallets\nS,5,8,3,35 Pallets\nDemand,30 pallets,20,25 pallets\n",
    "arrows": "Mills\nN 40\nS 35\n\nShops\nA 30\nB 20\nC 25\n\nCosts\n"
    "N -> A : 4\nN -> B : 6\nN -> C : 9\nS -> A : 5\nS -> B : 8\nS -> C : 3\n",
    "a count of routes": BENCHMARK.replace("2 3\n", "2 3 6\n", 1),
    "a list of constraints": f"{ROAD}\nConstraints,LHS,,RHS\nNorth capacity,0,<=,40\nSouth capacity,0,<=,35\n"
    "Demand at Ayr,0,>=,30\nDemand at Bath,0,>=,20\nDemand at Cork,0,>=,25\n",
    "letters before lines": "C\n4,6,9\n5,8,3\n\nS\n40,35\n\nD\n30,20,25\n",
    "letters over columns": "a,b,,c1,c2,c3\n40,30,,4,6,9\n35,20,,5,8,3\n,25\n",
    "letters over a list": "i,j,c,s,d\n1,1,4,40,30\n1,2,6,40,20\n1,3,9,40,25\n2,1,5,35,30\n2,2,8,35,20\n"
    "2,3,3,35,25\n",
    "potentials": "i\\j,1,2,3,a_i,u_i\n1,4,6,9,40,0\n2,5,8,3,35,2\nb_j,30,20,25,,\nv_j,4,6,1,,\n",
    "lists with no brackets": "S=40,35\nD=30,20,25\nC=4,6,9;5,8,3\n",
    "supplies that start the rows": "2 3\n40 4 6 9\n35 5 8 3\n30 20 25\n",
    "sums after the lists": "Cost,4,6,9\n,5,8,3\n\n\nSupply,40,35,,,75\nDemand,30,20,25,,75\n",
    "a plan that is begun": TABLEAU + "\n,Ayr,Bath,Cork,Supply\nNorth,30,,,10\nSouth,,,,35\nDemand,0,20,25\n",
    "a linear program": ",x11,x21,x12,x22,x13,x23,,,\nmin,4,5,6,8,9,3\n"
    "s1,1,,1,,1,,0,=,40\ns2,,1,,1,,1,0,=,35\n"
    "d1,1,1,,,,,0,=,30\nd2,,,1,1,,,0,=,20\nd3,,,,,1,1,0,=,25\n",
    "Markdown from Windows": "|a|Ayr|Bath|Cork|Supply|\r\n|:-:|---|---|---|---|\r\n"
    "|N|4|6|9|40|\r\n|S|5|8|3|35|\r\n"
    "|Demand|30|20|25||\r\n",
    "numbered lists side by side": "i,j,c,,i,a,,j,b\n1,1,4,,1,40,,1,30\n1,2,6,,2,35,,2,20\n1,3,9,,,,,3,25\n"
    "2,1,5\n2,2,8\n2,3,3\n",
    "short words": "4 6 9\n5 8 3\n\nsup 40 35\ndem 30 20 25\n",
    "no accents": "Sede;Disponibilita;A;B;C\nN;40;4;6;9\nS;35;5;8;3\nRichiesta;;30;20;25\n",
    "totals as labels, with a plan": "ai\\bj,30,20,25,,sum a,75\n40,4,6,9,,sum b,75\n35,5,8,3\n\n"
    ",30,20,25\n40,30,10,0\n35,0,10,25\n",
    "each size before its totals": "2\n40 35\n3\n30 20 25\n4 6 9\n5 8 3\n",
    "totals after colons": ",B1: 30,B2: 20,B3: 25\nA1: 40,4,6,9\nA2: 35,5,8,3\n",
    "names of several words": "Mills\nNew Mill: 40\nOld: 35\n\nShops\nAyr: 30\nSt Ives Bay: 20\nCork: 25\n\n"
    "Costs\nNew Mill -> Ayr: 4\nNew Mill -> St Ives Bay: 6\nNew Mill -> Cork: 9\n"
    "Old -> Ayr: 5\nOld -> St Ives Bay: 8\nOld -> Cork: 3\n",
    "nodes with relations": f"{ROAD}\nname,kind,sense,rhs\nNorth,supply,<=,40\nSouth,supply,<=,35\n"
    "Ayr,demand,>=,30\nBath,demand,>=,20\nCork,demand,>=,25\n",
    "sums at the side": "Name,,,Exercise,3\n\n\n,A,B,C,of\nN,4,6,9,40,,supply,75\nS,5,8,3,35,,demand,75\n"
    "d,30,20,25\n",
    "a set in the title": f'"Mills M = {{1, 2}}"\n{TABLEAU}',
    "one line": "4,6,9;5,8,3\n40,35\n30,20,25\n",
    "one line with spaces": "4 6 9; 5 8 3\n40 35\n30 20 25\n",
    "totals in brackets": ",B1 (30),B2 (20),B3 (25)\nA1 (40),4,6,9\nA2 (35),5,8,3\n",
    "totals after signs": ",b1=30,b2=20,b3=25\na1=40,4,6,9\na2=35,5,8,3\n",
    "dittos": "mill,town,cost\nNorth,Ayr,4\n,Bath,6\n,Cork,9\nSouth,Ayr,5\n,Bath,8\n,Cork,3\n"
    f"\n{MILLS}\n{TOWNS}",
    "boxes": ",Ayr,,Bath,,Cork,,Supply\nNorth,,4,,6,,9,40\n,30,,10,,,,\nSouth,,5,,8,,3,35\n,,,10,,25,,\n"
    "Demand,30,,20,,25,,75\n",
    "boxes with no plan": ",Ayr,,Bath,,Cork,,Supply\nNorth,,4,,6,,9,40\n\nSouth,,5,,8,,3,35\n\n"
    "Demand,30,,20,,25\n",
    "merged boxes with a whole plan": ",Ayr,Ayr,Bath,Bath,Cork,Cork,Supply\nNorth,4,,6,,9,,40\n"
    "North,,30,,10,,0,40\nSouth,5,,8,,3,,35\nSouth,,0,,10,,25,35\nDemand,30,30,20,20,25,25,\n",
    "reduced costs below": TABLEAU
    + "\nRow minima subtracted\n"
    + TABLEAU.replace("4,6,9", "0,2,5").replace("5,8,3", "2,5,0"),
    "what is left below": TABLEAU + "\nStep 2\n,Ayr,Bath,Supply\nNorth,4,6,40\nSouth,5,8,10\nDemand,30,20,\n",
    "numbered routes": BENCHMARK,
    "negative supplies beside the routes": "Ship,From,,To,,Unit cost,,Node,,Net flow,Supply/Demand\n"
    "0,1,N,3,A,4,,1,N,0,-40\n0,1,N,4,B,6,,2,S,0,-35\n0,1,N,5,C,9,,3,A,0,30\n"
    "0,2,S,3,A,5,,4,B,0,20\n0,2,S,4,B,8,,5,C,0,25\n0,2,S,5,C,3\n",
}


@pytest.mark.parametrize("kind", KINDS)
def test_it_is_read_unaided(kind):
    assert numbers(reading(data=KINDS[kind]).problem) == [COSTS, SUPPLY, DEMAND]


def test_decimal_commas_on_one_line_are_no_matrix():
    assert numbers(reading(costs="4,5;6,5\n", supply="70\n", demand="30\n40\n").problem)[0] == [[4.5, 6.5]]


def test_numbers_in_labels_that_do_not_balance_need_marking():
    text = KINDS["totals in brackets"].replace("(40)", "(50)")
    with pytest.raises(InputError, match="no totals were found"):
        reading(data=text)
    marks = Marks(costs="B2:D3", supply="A2:A3", demand="B1:D1")
    assert numbers(reading(marks, data=text).problem) == [COSTS, [50, 35], DEMAND]


@pytest.mark.parametrize("text", [ROAD + "Total,9,14,12\n", ",A,B,Total\nN,4,6,10\nS,5,8,13\nW,2,1,3\n"])
def test_the_sums_of_costs_are_no_totals(text):
    with pytest.raises(InputError, match=r"no totals|lack its"):
        reading(data=text)


def test_a_forgotten_label_is_no_ditto():
    routes = "mill,town,cost\nNorth,Ayr,4\n,Bath,6\nNorth,Cork,9\nSouth,Ayr,5\nSouth,Bath,8\nSouth,Cork,3\n"
    with pytest.raises(InputError, match="row 3"):
        reading(routes=routes, mills=MILLS, towns=TOWNS)


def test_dittos_beside_a_grid():
    costs = "mill,mode,Ayr,Bath,Cork\nNorth,Road,4,6,9\n,Rail,2,7,1\nSouth,Road,5,8,3\n,Rail,9,4,6\n"
    problem = reading(costs=costs, mills=MILLS, towns=TOWNS, modes=MODES).problem
    assert numbers(problem) == [[[[4, 6, 9], [2, 7, 1]], [[5, 8, 3], [9, 4, 6]]], SUPPLY, DEMAND, [60, 30]]


@pytest.mark.parametrize(
    "costs", [{"costs_road": ROAD, "costs_rail": RAIL}, {"costs": f"By road\n{ROAD}\nBy rail\n{RAIL}"}]
)
def test_grids_that_the_totals_name_are_layers(costs):
    problem = reading(**costs, mills=MILLS, towns=TOWNS, modes=MODES).problem
    assert (problem.indices[2].name, problem.indices[2].labels) == ("mode", ("Rail", "Road"))
    assert np.moveaxis(problem.cost, 2, 0).tolist() == [[[2, 7, 1], [9, 4, 6]], COSTS]
    assert numbers(problem)[1:] == [SUPPLY, DEMAND, [30, 60]]


@pytest.mark.parametrize(
    "files",
    [
        {"road": ROAD, "rail": RAIL, "mills": MILLS, "towns": TOWNS},
        {"data": f"{TABLEAU}\nNext year\n{TABLEAU.replace('4,6,9', '7,6,9')}"},
        {"data": f"{TABLEAU}\nNext year\n{TABLEAU.replace('40', '50').replace('30', '40')}"},
    ],
)
def test_scenarios_are_a_question(files):
    with pytest.raises(InputError, match=r"can be read in [23] ways"):
        reading(**files)


def test_a_layer_that_no_total_names_is_not_passed_over():
    with pytest.raises(InputError):
        reading(road=ROAD, rail=RAIL, barge=RAIL.replace("2", "3"), mills=MILLS, towns=TOWNS, modes=MODES)


def test_a_fixed_charge_is_named():
    lines = BENCHMARK.splitlines()
    with pytest.raises(InputError, match="fixed charge"):
        reading(data="\n".join([*lines[:3], *(f"{line} 500" for line in lines[3:])]))


def test_a_first_row_that_counts_is_a_question_in_a_small_assignment():
    text = "Worker,1,2,3\nAnn,4,6,9\nBob,5,8,3\n"
    with pytest.raises(InputError, match=r"\(1\) 2 × 3 costs in B2:D3; \(2\) 3 × 3"):
        reading(Marks(assignment=True), data=text)
    assert reading(Marks(assignment=True, choose="1"), data=text).problem.cost.tolist() == COSTS


def test_a_comment_belongs_to_the_list_before_it():
    problem = reading(data="x = [30, 45] # demand\ny = [40, 35] # supply\nC = [[4, 6], [5, 8]]").problem
    assert {m.sum_over: m.values.tolist() for m in problem.margins} == {(2,): [40, 35], (1,): [30, 45]}


def test_totals_that_come_first_and_balance_need_no_corner():
    problem = reading(data="40 35\n30 4 5\n20 6 8\n25 9 3\n").problem
    assert numbers(problem) == [np.transpose(COSTS).tolist(), [30, 20, 25], [40, 35]]


@pytest.mark.parametrize(
    "text",
    [
        ",A,B,C\nx,4,6,9\ny,5,8,3\nz,7,2,6\n",
        ",x,y,z\nA,4,6,9\nB,5,8,3\nC,7,2,6\nD,1,5,2\nE,3,3,8\n",
        ",A,B,C,D\nN,4,6,9,2\nE,5,8,3,7\nS,7,2,6,4\n",
    ],
)
def test_letters_that_name_places_are_no_shorthand(text):
    with pytest.raises(InputError, match="no totals were found"):
        reading(data=text)


def test_a_copy_with_a_dummy_is_the_same_problem():
    short = TABLEAU.replace("40", "50")
    dummy = ",Ayr,Bath,Cork,Dummy,Supply\nNorth,4,6,9,0,50\nSouth,5,8,3,0,35\nDemand,30,20,25,10\n"
    assert reading(data=f"{short}\nBalanced\n{dummy}").problem.cost[:, :3].tolist() == COSTS
    with pytest.raises(InputError, match="2 ways"):
        reading(data=f"{short}\nBalanced\n{dummy.replace('9,0', '9,2')}")


def test_the_name_of_a_lone_file_makes_no_totals_of_it():
    assert numbers(reading(output="4 6 9 40\n5 8 3 35\n30 20 25\n\nZ = 285\n").problem) == [
        COSTS,
        SUPPLY,
        DEMAND,
    ]


@pytest.mark.parametrize("corner", ["0", "-"])
def test_large_edges_with_like_sums_are_totals_though_one_is_small(corner):
    text = f"4,6,9,5\n5,8,3,90\n7,2,6,60\n50,40,45,{corner}\n"
    assert numbers(reading(data=text).problem)[1:] == [[5, 90, 60], [50, 40, 45]]


def test_limits_on_both_sides_get_a_note():
    result = reading(data=TABLEAU.replace("Supply", "Supply <=").replace("Demand", "Demand <="))
    assert "nothing has to be shipped" in result.notes[0]


def test_bare_demands_may_stand_above_the_costs_if_they_balance():
    text = "30,20,35\n4,6,9,40\n5,8,3,35\n7,2,6,10\n"
    assert numbers(reading(data=text).problem)[1:] == [[40, 35, 10], [30, 20, 35]]


def test_amounts_in_brackets_are_skipped_if_they_are_a_plan():
    solved = TABLEAU.replace("4,6,9", "4 (30),6 (10),9").replace("5,8,3", "5,8 [10],3(25)")
    assert numbers(reading(data=solved).problem) == [COSTS, SUPPLY, DEMAND]
    with pytest.raises(InputError, match=r"“30 \(4\)” is not a number"):
        reading(data=TABLEAU.replace("4,6,9", "30 (4),10 (6),9"))


@pytest.mark.parametrize(("north", "south", "cell"), [(",6,", ",8,", "C2"), (",4,", ",5,", "B2")])
def test_a_column_of_words_with_a_demand_is_not_passed_over(north, south, cell):
    with pytest.raises(InputError, match=f"“closed” is not a number. See cell {cell}"):
        reading(data=TABLEAU.replace(north, ",closed,").replace(south, ",ask,"))


def test_bare_totals_that_are_set_apart_on_both_edges_need_not_balance():
    assert numbers(reading(data="4,6,9,,50\n5,8,3,,35\n\n30,20,25\n").problem) == [COSTS, [50, 35], DEMAND]


def test_reduced_costs_do_not_stand_in_for_a_tableau_that_cannot_be_read():
    text = ",A,B,C,D,Supply\nN,4,6,9,,40\nS,5,8,3,,45\nDemand,30,20,25\n\nRow minima subtracted\n"
    with pytest.raises(InputError):
        reading(data=text + ",A,B,C,,Supply\nN,0,2,5,,40\nS,2,5,0,,45\nDemand,30,20,25\n")


def test_a_program_that_is_all_comment_is_refused():
    with pytest.raises(InputError, match="no table"):
        reading(data="% a = [40 35];")
