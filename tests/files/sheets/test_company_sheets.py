"""Tables as firms keep them: with codes, sums, means and amounts among the numbers of the problem."""

import numpy as np
import pytest

from mtp_core import InputError
from mtp_core.files.sheets.marks import Marks
from tests.files.sheets.test_course_sheets import COSTS, DEMAND, MILLS, ROAD, SUPPLY, TOWNS, numbers, reading

ROUTES = [(mill, town) for mill in ("North", "South") for town in ("Ayr", "Bath", "Cork")]
CODES = {"North": 1100, "South": 1200}
PLAN = [30, 10, 0, 0, 10, 25]


def routes(header, row, last=""):
    """``row`` may use a route's ends, cost, amount, their product, and a number of no meaning."""
    cells = zip(ROUTES, np.ravel(COSTS), PLAN, [11, 59, 28, 48, 13, 22], strict=True)
    rows = (row.format(i=i, j=j, c=c, x=x, paid=c * x, n=n, code=CODES[i]) for (i, j), c, x, n in cells)
    return "\n".join([header, *rows, last])


LISTS = {
    "money per unit beside a time": routes("from,to,eur_per_box,lead_time", "{i},{j},{c},{n}"),
    "a rate beside what is paid": routes("from,to,£ per box,flow,line cost", "{i},{j},{c},{x},{paid}"),
    "a rate beside other figures": routes("from,to,Transit,All-in rate", "{i},{j},{n},{c}"),
    "a heading that looks like a unit": routes("from,to,Cost per unit,Contract", "{i},{j},{c},K{n}"),
    "a row of units": routes("from,to,eur_per_box,lead_time\n,,€,h", "{i},{j},{c},{n}"),
    "a last row of sums": routes("from,to,cost,shipped", "{i},{j},{c},{x}", "TOTAL,,,75"),
    "a sum further right": routes("from,to,cost,flow,paid", "{i},{j},{c},{x},{paid}", ",,,Total,335"),
    "prices in the headings": ROAD.replace("Ayr,Bath,Cork", "Ayr [€/t],Bath [€/t],Cork [€/t]"),
    "a pivot table of means": ",Ayr,Bath,Cork,Grand Total\nNorth,4,6,9,6.33\nSouth,5,8,3,5.33\n"
    "Grand Total,4.5,7,6,5.83",
}


@pytest.mark.parametrize("costs", LISTS.values(), ids=LISTS)
def test_the_costs_are_told_from_the_other_numbers(costs):
    assert numbers(reading(lanes=costs, mills=MILLS, towns=TOWNS).problem) == [COSTS, SUPPLY, DEMAND]


def test_two_unlike_columns_that_no_heading_explains_are_a_question():
    files = {"lanes": routes("from,to,hinta,matka", "{i},{j},{c},{n}0"), "mills": MILLS, "towns": TOWNS}
    with pytest.raises(InputError, match="can be read in 3 ways"):
        reading(**files)
    assert numbers(reading(Marks(choose="1"), **files).problem) == [COSTS, SUPPLY, DEMAND]
    assert reading(Marks(choose="2"), **files).problem.sizes == (2, 3, 2)


def test_two_like_columns_that_no_heading_explains_get_a_note():
    found = reading(lanes=routes("from,to,hinta,aika", "{i},{j},{c},{n}"), mills=MILLS, towns=TOWNS)
    assert found.notes[0].startswith("“hinta” and “aika” were read as alternatives")


def test_a_row_of_totals_in_the_costs_and_in_the_list_is_no_mill():
    lanes = routes("mill,town,cost", "{i},{j},{c}", "Total,Ayr,5\nTotal,Bath,8\nTotal,Cork,9")
    with pytest.raises(InputError, match="“Total” only adds up"):
        reading(lanes=lanes, mills=f"{MILLS}Total,75", towns=TOWNS)


def test_codes_beside_names_are_no_further_index():
    lanes = routes("site,mill,town,cost", "{code},{i},{j},{c}")
    mills = "site,mill,supply\n1100,North,40\n1200,South,35"
    assert numbers(reading(lanes=lanes, mills=mills, towns=TOWNS).problem) == [COSTS, SUPPLY, DEMAND]


SUPPLIES = {
    "sums below": "mill,Area,Doors,Weekly capacity\nNorth,2000,3,40\nSouth,2600,5,35\nTotal,4600,8,75",
    "sums above": "mill,staff,supply\nAll mills,20,75\nNorth,12,40\nSouth,8,35",
    "headings in an unknown language": "tehdas,pinta-ala,varasto\nNorth,3600,40\nSouth,3000,35",
    "an operator that is a firm": "mill,operator,supply\nNorth,Acme,40\nSouth,Apex,35",
}


@pytest.mark.parametrize("mills", SUPPLIES.values(), ids=SUPPLIES)
def test_the_supplies_are_told_from_the_other_numbers(mills):
    assert numbers(reading(lanes=ROAD, mills=mills, towns=TOWNS).problem) == [COSTS, SUPPLY, DEMAND]


def test_labels_outweigh_a_name_that_all_lists_have():
    mills, towns = MILLS.replace("mill", "Row Labels"), TOWNS.replace("town", "Row Labels")
    assert numbers(reading(lanes=f"Row Labels{ROAD}", mills=mills, towns=towns).problem) == [
        COSTS,
        SUPPLY,
        DEMAND,
    ]


def test_a_readme_among_the_files_holds_no_totals():
    files = {"README": "Data of case 2\nUpdated,2019", "lanes": ROAD, "mills": MILLS, "towns": TOWNS}
    for marks in (None, Marks(costs="lanes!B2:D3", supply="mills!B2:B3")):
        assert sorted(numbers(reading(marks, **files).problem)[1:]) == [DEMAND, SUPPLY]


SHEETS = {
    "postcodes first": "mill,ZIP,Ayr,Bath,Cork,Supply\nNorth,43201,4,6,9,40\nSouth,43203,5,8,3,35\n"
    "Demand,,30,20,25",
    "codes before the totals": "mill,Number,Supply,Ayr,Bath,Cork\nNorth,7001,40,4,6,9\nSouth,7004,35,5,8,3\n"
    "Demand,,,30,20,25",
    "amounts beside the costs": "mill,Ayr,,Bath,,Cork,,Supply\n,Cost/box,Boxes sent,Cost/box,Boxes sent,"
    "Cost/box,Boxes sent\nNorth,4,30,6,10,9,0,40\nSouth,5,0,8,10,3,25,35\nDemand,30,,20,,25",
    "amounts below the costs": "mill,item,Ayr,Bath,Cork,Supply\nNorth,Cost per box,4,6,9,40\n"
    ",Boxes shipped,30,10,0\nSouth,Cost per box,5,8,3,35\n,Boxes shipped,0,10,25\nDemand,,30,20,25",
    "rows of kinds S, D and C": routes("type,from,to,value", "C,{i},{j},{c}")
    + "S,North,,40\nS,South,,35\nD,,Ayr,30\nD,,Bath,20\nD,,Cork,25",
    "each mill named once": "mill,supply,town,demand,cost\nNorth,40,Ayr,30,4\n,,Bath,20,6\n,,Cork,25,9\n"
    "South,35,Ayr,30,5\n,,Bath,20,8\n,,Cork,25,3",
}


@pytest.mark.parametrize("text", SHEETS.values(), ids=SHEETS)
def test_one_table_with_more_in_it(text):
    assert numbers(reading(data=text).problem) == [COSTS, SUPPLY, DEMAND]


def test_each_mill_may_have_its_own_list_of_rates():
    rates = "town,rate\nAyr,{}\nBath,{}\nCork,{}"
    problem = reading(North=rates.format(4, 6, 9), South=rates.format(5, 8, 3), a=MILLS, b=TOWNS).problem
    assert [problem.cost.T.tolist(), *numbers(problem)[1:]] == [COSTS, SUPPLY, DEMAND]


def test_a_column_may_name_its_mill_after_a_small_word():
    towns = "Ort,Nummer,Bedarf,Kosten ab North,Kosten ab South\n"
    towns += "Ayr,5100,30,4,5\nBath,5107,20,6,8\nCork,5114,25,9,3"
    assert reading(data=towns, mills=MILLS).problem.cost.T.tolist() == COSTS


@pytest.mark.parametrize(
    "files",
    [
        {"lanes": ROAD, "mills": "mill,Tonnage,Used\nNorth,60,40\nSouth,50,35", "towns": TOWNS},
        {"data": ",A,B,C,Supply\nN,4,6,9,40\nS,5,3,7,35\nDemand,,40,35"},
        {"data": ",A,B,C,Supply\nN,999,6,9,40\nS,999,3,7,35\nDemand,,40,25"},
    ],
    ids=["what a plan uses", "a blank demand", "a blank demand under large costs"],
)
def test_sums_that_fit_do_not_excuse_everything(files):
    with pytest.raises(InputError):
        reading(**files)


def test_a_mode_that_follows_the_mill_keeps_its_own_totals():
    lanes = routes("from,to,mode,cost", "{i},{j},by {i},{c}")
    modes = "mode,capacity\nby North,30\nby South,50"
    assert numbers(reading(lanes=lanes, mills=MILLS, modes=modes, towns=TOWNS).problem)[2] == [30, 50]


def test_inner_labels_with_a_word_for_costs_may_be_a_third_index():
    rows = "N,Low cost,4,6,20\nN,Express,7,9,20\nS,Low cost,5,3,25\nS,Express,8,6,10"
    assert reading(data=f"mill,mode,A,B,Supply\n{rows}\nDemand,,45,30").problem.sizes == (2, 2, 2)


def test_the_costs_of_one_product_do_not_serve_another():
    lists = {
        "supply": "mill,oats,rye\nNorth,40,10\nSouth,35,20",
        "demand": "town,oats,rye\nAyr,30,5\nBath,20,15\nCork,25,10",
    }
    assert reading(costs=ROAD, **lists).problem.sizes == (2, 3, 2)
    with pytest.raises(InputError, match="has the costs of “oats”"):
        reading(costs_oats=ROAD, costs_rye=",Ayr,Bath,Cork", **lists)


def test_the_rows_of_boxes_are_named_by_the_column_of_their_labels():
    assert reading(data=SHEETS["amounts below the costs"]).problem.indices[0].name == "mill"


def test_rows_that_add_up_to_the_totals_are_no_third_index():
    text = SHEETS["amounts below the costs"].replace("Cost per box", "hinta").replace("Boxes shipped", "kpl")
    with pytest.raises(InputError, match="only some rows hold costs"):
        reading(data=text)
