"""Tables of people's own that the release read rightly. A slash ends a row, and a bar ends a file."""

from itertools import product

import pytest

from mtp_core.files.load import read

ROUTES = "N,A,4/N,B,9/S,A,7/S,B,3"
COSTS, SUPPLY, DEMAND = f"mill,town,cost/{ROUTES}", "mill,supply/N,30/S,20", "town,demand/A,25/B,25"
TOTALS = f"{SUPPLY}|{DEMAND}".replace("supply", "total").replace("demand", "total")
LONG = "mill,town,cost,total/N,A,4,/N,B,9,/S,A,7,/S,B,3,/N,*,,30/S,*,,20/*,A,,25/*,B,,25"
STACK = f"{COSTS}//{SUPPLY}//{DEMAND}"
SIDES = [((1,), "=", [25, 25]), ((2,), "=", [30, 20])]


def problem_of(text):
    parts = zip(["costs", "one", "two", "three"], text.split("|"), strict=False)
    return read([(f"{name}.csv", part.replace("/", "\n").encode()) for name, part in parts]).problem


def margins(problem):
    return sorted((m.sum_over, m.relation, m.values.ravel().tolist()) for m in problem.margins)


def numbered(text):
    return text.translate(str.maketrans("NSAB", "0101"))


PLAIN = {
    "a town called Stock": LONG.replace("B", "Stock"),
    "a total cost": LONG.replace("cost", "Total cost"),
    "an index called Output": numbered(f"{COSTS}|{TOTALS}").replace("mill", "Output"),
    "an index called Time": f"{COSTS}|mill,value/N,30/S,20|Time,value/A,25/B,25".replace("town", "Time"),
    "prices": f"{COSTS}|{TOTALS}".replace("cost", "price"),
    "values by numbers": numbered(f"{COSTS}|{TOTALS}").replace("cost", "value"),
    "labels last": ",1,2/1,4,9/2,7,3|supply,mill/20,2/30,1|demand,town/25,2/25,1",
    "row numbers": ",mill,town,c/0,N,A,4/1,N,B,9/2,S,A,7/3,S,B,3|,mill,total/0,N,30/1,S,20|"
    ",town,total/0,A,25/1,B,25",
    "numbered lists side by side": "mill,town,cost,,mill,supply,,town,demand/0,0,4,,0,30,,0,25/"
    "0,1,9,,1,20,,1,25/1,0,7/1,1,3",
    "flat totals with the same labels": f"{COSTS}|mill,A,B/total,30,20|town,A,B/total,25,25".replace(
        "N,", "A,"
    ).replace("S,", "B,"),
    "a title that names both sides": f"Supply and demand//{COSTS}|{TOTALS}".replace("cost", "value"),
    "a rate beside a distance": "mill,town,rate,Distance (km)/N,A,4,142/N,B,9,120/S,A,7,88/S,B,3,75|"
    + TOTALS,
    "spaces around relations": f"{COSTS}|mill,relation,total/N,=,30/S,=,20|{DEMAND}".replace(",", " "),
    "row numbers before numbered labels": "mill,town,cost/0,A,4/0,B,9/1,A,7/1,B,3|"
    f"#,site,total/1,0,30/2,1,20|{DEMAND}",
    "equal demands beside each route": "customer,depot,cost,supply,demand/N,A,4,30,25/N,B,9,30,25/"
    "S,A,7,20,25/S,B,3,20,25",
    "numbered totals in another order": "mill,town,cost/1,A,4/1,B,9/0,A,7/0,B,3|site,supply/0,20/1,30|"
    + DEMAND,
    "freight before a price": "mill,town,Freight,price/N,A,4,142/N,B,9,120/S,A,7,88/S,B,3,75|" + TOTALS,
    "a title about costs": f"title,Costs in $ per ton/{LONG}",
    "labels on the right": "supply,A,B,mill \\ town/30,4,9,N/20,7,3,S/,25,25,demand",
    "a first mill called Max": "Max,4,9,30/Anna,7,3,20/Demand,25,25,",
    "spaces, and a town called M": "i j cost supply demand/I M 4 30 25/I N 9 30 25/II M 7 20 25/II N 3 20 25",
    "spaces, and a further column": f"{COSTS}|mill supply staff/N =30 54/S =20 39|{DEMAND}",
    "spaces, and numbers for labels": "007 4 9 30/008 7 3 20/Demand 25 25",
    "spaces, and codes for labels": "plant A B Supply/101 4 9 30/205 7 3 20/Demand 25 25",
    "spaces, codes and a grand total": "plant A B Total/0 4 9 30/1 7 3 20/Total 25 25 50",
    "spaces, and years along the top": "from\\to 2021 2022 Supply/0 4 9 30/1 7 3 20/Demand 25 25",
    "spaces, codes and no corner": "2021 2022 ai/101 4 9 =30/205 7 3 =20/bj =25 =25",
    "spaces, and lists with relations": COSTS.replace(",", " ")
    + "//mill relation stock/N = 30/S = 20//town relation Demand/A = 25/B = 25",
    "spaces, and a list of numbers alone": "mill j price/N 1 4/N 2 9/S 1 7/S 2 3//"
    "mill total note/N 30 ok/S 20 ok//j amount lat/1 25 45/2 25 39",
    "spaces, codes and no header": "10115 4 9 30/20095 7 3 20/Demanda 25 25 50",
    "codes above bj": "101,4,9,30/205,7,3,20/bj,25,25,",
    "codes before ai": "101,205,ai/4,9,30/7,3,20/25,25,",
    "costs called c": "Origin,to,c/1,A,4/1,B,9/2,A,7/2,B,3|Origin,total/1,30/2,20|to,demand/A,25/B,25",
}


@pytest.mark.parametrize("text", PLAIN.values(), ids=PLAIN)
def test_the_same_problem_in_many_forms(text):
    problem = problem_of(text)
    assert (problem.cost.tolist(), margins(problem)) == ([[4, 9], [7, 3]], SIDES)


@pytest.mark.parametrize(
    ("text", "further"),
    [
        (f"{COSTS}|{TOTALS}|capacity,A,B/N,20,21/S,22,23", ((), "<=", [20, 21, 22, 23])),
        (f"{STACK}//mill,town,relation,amount/N,A,<=,10", ((), "<=", [10, 50, 50, 50])),
        (f"{STACK}//relation,total/at most,60", ((1, 2), "<=", [60])),
        (f"{STACK}//relation,amount/=,50", ((1, 2), "=", [50])),
        (
            f"{STACK}//upper,A,B/N,20,21/S,22,23".replace("N,", "1,").replace("S,", "2,"),
            ((), "<=", [20, 21, 22, 23]),
        ),
        (f"{COSTS}|{TOTALS}|total/>=21", ((1, 2), ">=", [21])),
        (f"{COSTS}|{TOTALS}|mill,total (>=)/N,10/S,5", ((2,), ">=", [10, 5])),
        (f"{COSTS}|mill,total (>=)/N,10/S,5|{TOTALS}", ((2,), ">=", [10, 5])),
        (f"{COSTS}//{TOTALS.replace('|', '//')}//town,minimum/A,10/B,5", ((1,), ">=", [10, 5])),
    ],
)
def test_a_further_limit_is_kept(text, further):
    problem = problem_of(text)
    assert (problem.cost.tolist(), margins(problem)) == ([[4, 9], [7, 3]], sorted([*SIDES, further]))


def test_three_planar_margins_on_one_sheet():
    costs = "/".join(f"{i},{j},{k},1" for i in "NS" for j in "AB" for k in "PQ")
    tables = ["i,j,total/N,A,3/N,B,7/S,A,11/S,B,15", "i,k,total/N,P,4/N,Q,6/S,P,12/S,Q,14"]
    problem = problem_of("//".join([f"i,j,k,cost/{costs}", *tables, "j,k,total/A,P,6/A,Q,8/B,P,10/B,Q,12"]))
    assert [margin.sum_over for margin in problem.margins] == [(3,), (2,), (1,)]


def test_years_may_label_the_rows_of_a_grid_with_three_indices():
    costs = "year,town \\ grain,P,Q/2020,A,4,9/2020,B,7,3/2021,A,5,8/2021,B,2,6"
    problem = problem_of(f"{costs}|year,total/2020,30/2021,20|{DEMAND}|grain,total/P,15/Q,35")
    assert problem.cost.tolist() == [[[4, 9], [7, 3]], [[5, 8], [2, 6]]]


@pytest.mark.parametrize("answer", ["max z", "maximieren", "maximize net profit", "MAX!"])
def test_an_objective_in_other_words_sets_the_sense(answer):
    assert problem_of(f"objective,{answer}/{LONG}").maximize


@pytest.mark.parametrize("header", ["mill,town", "mill,"])
def test_an_index_with_one_label_stays_if_it_has_totals(header):
    problem = problem_of(f"{header},X,Y/N,A,4,9/N,B,7,3|mill,total/N,50|{DEMAND}|kind,total/X,30/Y,20")
    assert problem.cost.tolist() == [[[4, 9], [7, 3]]]
    assert margins(problem) == [((1, 2), "=", [30, 20]), ((1, 3), "=", [25, 25]), ((2, 3), "=", [50])]


def test_one_side_is_enough_beside_remarks_and_row_numbers():
    costs = ",mill,town,cost,Comment/0,N,A,4,check/1,N,B,9,/2,S,A,7,/3,S,B,3,"
    assert margins(problem_of(f"{costs}|mill,total/N,30/S,20")) == [((2,), "=", [30, 20])]


def test_a_lone_number_is_the_grand_total_of_one_index():
    assert margins(problem_of("mill,cost/N,4/S,9|tons/26")) == [((1,), "=", [26])]


@pytest.mark.parametrize(("first", "second", "summed"), [(30, 20, (2, 3)), (15, 10, (3,))])
def test_equal_supplies_of_all_plants_count_as_the_sums_allow(first, second, summed):
    rows = [
        f"{product},{plant},{market},{1 + i + 2 * j + 3 * k},{supply},{demand}"
        for i, (product, supply, demands) in enumerate([("P", first, (18, 12)), ("Q", second, (7, 13))])
        for j, plant in enumerate("NS")
        for k, (market, demand) in enumerate(zip("AB", demands, strict=True))
    ]
    problem = problem_of("/".join(["product,plant,market,cost,supply,demand", *rows]))
    assert [margin.sum_over for margin in problem.margins] == [summed, (2,)]


def test_the_margins_of_a_tableau_come_before_those_of_an_earlier_file():
    problem = problem_of("relation,total/<=,74|mill,A,B,total/N,4,9,30/S,7,3,20/total,25,25")
    assert [margin.sum_over for margin in problem.margins] == [(2,), (1,), (1, 2)]


@pytest.mark.parametrize("mills", [("N", "S"), ("1", "2"), ("007", "008")])
@pytest.mark.parametrize("kinds", [("oats", "rye"), ("5001", "5002"), ("10 kg", "25 kg")])
@pytest.mark.parametrize("is_wide", [False, True])
def test_numbers_may_be_labels_of_any_index_in_grids(mills, kinds, is_wide):
    cost = [[[4, 9], [7, 3]], [[5, 8], [2, 6]]]
    routes = [(f"{mill},{town}", cost[i][j]) for i, mill in enumerate(mills) for j, town in enumerate("AB")]
    wide = [f"mill,town,{','.join(kinds)}", *(f"{route},{a},{b}" for route, (a, b) in routes)]
    long = ["mill,town,kind,cost", *(f"{route},{kinds[k]},{c[k]}" for route, c in routes for k in (0, 1))]
    supply = f"supply,{','.join(kinds)}/{mills[0]},10,20/{mills[1]},15,5"
    problem = problem_of("/".join(wide if is_wide else long) + f"|{supply}|{DEMAND}")
    assert problem.cost.tolist() == cost
    assert margins(problem) == [((1, 3), "=", [25, 25]), ((2,), "=", [10, 20, 15, 5])]


def test_columns_of_costs_are_not_one_cost_for_all_products():
    costs = "mill,town,oats,rye/N,A,4,9/N,B,7,3/S,A,5,8/S,B,2,6"
    supply = "mill,kind,supply/N,oats,10/N,rye,20/S,oats,15/S,rye,5"
    demand = "town,kind,demand/A,oats,12/A,rye,12/B,oats,13/B,rye,13"
    assert problem_of(f"{costs}|{supply}|{demand}").cost.tolist() == [[[4, 9], [7, 3]], [[5, 8], [2, 6]]]


@pytest.mark.parametrize("limit", [",<=,inf", ",,<= inf"])
def test_a_last_mill_with_no_limit_stays(limit):
    rows = ",A,B,,Supply/N,4,9,<=,30/S,7,3,<=,20/W,8,8" + limit
    assert problem_of(f"{rows}/,=,=,,/Demand,24,36,,").cost.tolist() == [[4, 9], [7, 3], [8, 8]]


def test_bars_may_part_totals_that_have_relations():
    text = b"mill|A|B|supply\nN|4|9|<=40\nS|7|3|<=20\ndemand|=25|=25|"
    assert margins(read([("t.csv", text)]).problem) == [((1,), "=", [25, 25]), ((2,), "<=", [40, 20])]


def test_upper_limits_on_both_sides_stay():
    problem = problem_of(STACK.replace("supply", "upper").replace("demand", "max"))
    assert [margin.relation for margin in problem.margins] == ["<=", "<="]


@pytest.mark.parametrize("numbers", [("",) * 6, ("No,", "1,", "2,", "3,", "4,", "5,")])
def test_one_index_with_the_costs_last(numbers):
    rows = ["mill,sense,total,cost", "N,,,4", "S,,,5", "N,<=,30,", "S,<=,20,", "*,=,40,"]
    problem = problem_of("/".join(map(str.__add__, numbers, rows)))
    assert (problem.cost.tolist(), margins(problem)) == ([4, 5], [((), "<=", [30, 20]), ((1,), "=", [40])])


def test_one_side_is_enough_beside_a_column_of_words():
    assert margins(problem_of(f"{COSTS}|mill,supply,manager/N,30,Ng/S,20,Diaz")) == [((2,), "=", [30, 20])]


def test_like_columns_with_no_known_heading_are_a_third_index():
    costs = "mill,town,day,night/N,A,4,9/N,B,7,3/S,A,x,8/S,B,2,6"
    assert problem_of(f"{costs}|{TOTALS}").sizes == (2, 2, 2)


def test_sizes_in_kilograms_are_labels_beside_a_price():
    rows = [f"{i},{j},{k} kg,{k // 5},{100 + n}" for n, (i, j, k) in enumerate(product("NS", "AB", (10, 25)))]
    problem = problem_of("/".join(["mill,town,size,cost,price", *rows]) + f"|{TOTALS}")
    assert problem.indices[2].labels == ("10 kg", "25 kg")


def test_a_first_mill_called_max_stays_when_the_sums_differ():
    problem = problem_of("Max,3,1,510/Anna,9,8,1210/Tom,11,4,2015/Demand,1500,2200")
    assert problem.cost.tolist() == [[3, 1], [9, 8], [11, 4]]


def test_spaces_may_part_totals_that_have_relations():
    problem = problem_of("A B Supply/4 9 <=40/7 3 <=20/>=25 >=25")
    assert margins(problem) == [((1,), ">=", [25, 25]), ((2,), "<=", [40, 20])]


@pytest.mark.parametrize("heading", ["c", "distance"])
def test_one_index_with_numbers_for_labels(heading):
    problem = problem_of(f"source,{heading}/101,8/205,3|amount/80")
    assert (problem.cost.tolist(), margins(problem)) == ([8, 3], [((1,), "=", [80])])


def test_profits_for_one_town():
    assert problem_of("profit,Ayr,/N,1,6/S,2,2/,8,8").maximize


def test_four_indices_parted_by_spaces():
    routes = "/".join(
        f"{' '.join(cell)} {k or 'M'}" for k, cell in enumerate(product("NS", "AB", "PQ", "UV"))
    )
    problem = problem_of(f"i j k l cost/{routes}//i supply/N 5/S 5//j demand/A 4/B 6")
    assert problem.sizes == (2, 2, 2, 2)
    assert problem.cost.ravel()[1:].tolist() == list(range(1, 16))


def test_a_first_route_with_labels_of_its_own_is_no_header():
    routes = "from,to,cost,capacity/W,C,4,60/N,A,1,20/N,B,4,50/S,A,7,80/S,B,3,25"
    problem = problem_of(f"{routes}|from,supply/W,10/N,30/S,35|to,demand/C,10/A,30/B,35")
    assert (problem.sizes, problem.cost[0, 0], len(problem.margins)) == ((3, 3), 4, 3)


def test_a_minimum_that_is_to_be_used():
    assert ((2,), ">=", [10, 15]) in margins(problem_of(f"{COSTS}|{TOTALS}|mill,minimum used/N,10/S,15"))


@pytest.mark.parametrize("towns", ["1,2,3", "1.0,2.0,3.0", "10115,20095,80331"])
def test_profits_under_numbers(towns):
    problem = problem_of(f"profit,{towns},/truck,3,4,6,32/rail,5,6,5,25/,20,20,17,")
    assert problem.maximize and problem.cost.tolist() == [[3, 4, 6], [5, 6, 5]]


def test_a_title_with_a_number_above_a_grand_total():
    assert margins(problem_of("mill,cost/N,4/S,7|Task 1/total/31")) == [((1,), "=", [31])]


def test_a_plan_in_the_title_does_not_hide_the_supplies():
    routes = "/".join(f"{','.join(cell)},{k}" for k, cell in enumerate(product("NS", "AB", "PQ"), 1))
    texts = {
        "routes": f"i,j,k,cost/{routes}",
        "supply": "Shipping plan 2024//,A,B/N,5,6/S,7,8",
        "demand": "k,demand/P,12/Q,14",
    }
    problem = read(
        [(f"{name}.csv", text.replace("/", "\n").encode()) for name, text in texts.items()]
    ).problem
    assert ((3,), "=", [5, 6, 7, 8]) in margins(problem)
