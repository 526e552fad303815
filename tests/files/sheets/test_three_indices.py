"""Three indices on a flat sheet: labels on two levels, and lines of numbers."""

import json

import numpy as np
import pytest

from mtp_core import InputError
from mtp_core.files.sheets.marks import Marks
from tests.files.sheets.test_course_sheets import MODES, reading

COST = np.arange(1, 13).reshape(2, 3, 2)
TOP = ",Ayr,,Bath,,Cork,,Supply\n,Road,Rail,Road,Rail,Road,Rail,\nN,1,2,3,4,5,6,40\nS,7,8,9,10,11,12,35\n"
SIDE = (
    "mill,mode,Ayr,Bath,Cork,Supply\nN,Road,1,3,5,40\n{}Rail,2,4,6,{}\nS,Road,7,9,11,35\n{}Rail,8,10,12,{}\n"
)


def margins(problem):
    return {m.sum_over: (m.relation, m.values.tolist()) for m in problem.margins}


@pytest.mark.parametrize("demands", ["30,,20,,25,", "30,30,20,20,25,25", ",30,,20,,25"])
def test_a_header_on_two_levels_is_two_indices(demands):
    problem = reading(costs=f"{TOP}Demand,{demands},\n", modes=MODES).problem
    assert np.array_equal(problem.cost, COST)
    assert [index.labels for index in problem.indices[1:]] == [("Ayr", "Bath", "Cork"), ("Road", "Rail")]
    assert margins(problem) == {
        (2, 3): ("=", [40, 35]),
        (1, 3): ("=", [30, 20, 25]),
        (1, 2): ("<=", [60, 30]),
    }


def test_a_total_under_each_column_keeps_both_levels():
    problem = reading(costs=f"{TOP}Demand,10,20,5,15,25,0,\n").problem
    assert margins(problem)[1,] == ("=", [[10, 20], [5, 15], [25, 0]])


@pytest.mark.parametrize("blanks", [(",", "", ",", ""), ("N,", 40, "S,", 35)])
def test_one_total_beside_a_group_of_rows_is_that_of_the_group(blanks):
    problem = reading(costs=SIDE.format(*blanks) + "Demand,,30,20,25,\n", modes=MODES).problem
    assert np.array_equal(problem.cost, COST.transpose(0, 2, 1))
    assert margins(problem)[2, 3] == ("=", [40, 35])


def lines(cost, gap):
    blocks = ("\n".join(" ".join(map(str, row)) for row in block) for block in cost)
    return gap.join(blocks)


@pytest.mark.parametrize("order", [(0, 1, 2), (2, 0, 1), (0, 2, 1)])
@pytest.mark.parametrize("gap", ["\n\n", "\n# next\n"])
def test_lines_of_numbers_show_the_order_of_three_indices(order, gap):
    cost = np.arange(24).reshape(2, 4, 3)
    problem = reading(
        data="2 4 3\n40 35\n30 20 15 10\n25 35 45\n" + lines(cost.transpose(order), gap)
    ).problem
    assert np.array_equal(problem.cost, cost)
    assert [margin.relation for margin in problem.margins] == ["=", "=", "<="]


def test_an_order_that_the_lines_leave_open_is_a_question():
    text = "2 3 2\n40 35\n30 20 25\n45 30\n" + lines(COST.transpose(2, 0, 1), "\n")
    with pytest.raises(InputError, match="can be read in 2 ways") as error:
        reading(data=text)
    assert "(1) 2 × 3 × 2 costs in A5:C6 and A7:C8, totals in A2:B2" in str(error.value)
    assert np.array_equal(reading(Marks(choose="1"), data=text).problem.cost, COST)


@pytest.mark.parametrize(
    ("text", "marks"),
    [
        (TOP + "Demand,30,,20,,25,,\n", ("B3:G4", "H3:H4", "B5:F5")),
        (SIDE.format(",", "", ",", "") + "Demand,,30,20,25,\n", ("C2:E5", "F2:F4", "C6:E6")),
    ],
)
def test_two_levels_can_be_marked(text, marks):
    costs, supply, demand = (f"costs.txt!{mark}" for mark in marks)
    by_hand = Marks(costs, supply, demand, limits="modes.txt!B2:B3")
    marked, found = (reading(m, costs=text, modes=MODES).problem for m in (by_hand, None))
    assert np.array_equal(marked.cost, found.cost) and margins(marked) == margins(found)


def test_sizes_and_costs_may_have_captions():
    cost = np.arange(1, 19).reshape(3, 3, 2)
    text = "Solid transportation problem\nmills 3\ntowns 3\nmodes 2\n\n"
    text += "Supply: 40 20 15\nDemand: 30 20 25\nCapacity: 40 35\n"
    text += "".join(f"\nCost of mode {k + 1}\n{lines([cost[..., k]], '')}\n" for k in range(2))
    assert np.array_equal(reading(data=text).problem.cost, cost)
    with pytest.raises(InputError):  # The sizes are no costs, though two lists of totals fit them.
        reading(data=text.replace("Demand: 30", "Demand: 10 20"))


def test_a_caption_tells_which_index_the_blocks_are():
    cost = np.arange(1, 37).reshape(3, 4, 3)
    text = "3 4 3\nSupply\n60 84 79\nDemand\n70 55 60 38\nConveyance capacity\n75 75 73\n"
    text += "".join(f"\nCost for conveyance {k + 1}\n{lines([cost[..., k]], '')}\n" for k in range(3))
    assert np.array_equal(reading(data=text).problem.cost, cost)


def test_json_may_be_nested_three_deep():
    names = ("N", "S"), ("A", "B", "C"), ("oak", "ash")

    def nested(array, *levels):
        return (
            {k: nested(v, *levels[1:]) for k, v in zip(levels[0], array, strict=True)}
            if levels
            else int(array)
        )

    data = {"costs": nested(COST, *names), "supply": nested(COST.sum(1), names[0], names[2])}
    data["demand"] = nested(COST.sum(0), *names[1:])
    problem = reading(data=json.dumps(data)).problem
    assert np.array_equal(problem.cost, COST)
    assert margins(problem) == {(2,): ("=", COST.sum(1).tolist()), (1,): ("=", COST.sum(0).tolist())}


@pytest.mark.parametrize("is_one_sheet", [False, True])
def test_tableaux_with_the_same_labels_can_be_taken_together(is_one_sheet):
    oak = ",A,B,C,Supply\nN,1,3,5,40\nS,7,9,11,35\nDemand,30,20,25\n"
    ash = ",A,B,C,Supply\nN,2,4,6,9\nS,8,10,12,6\nDemand,4,5,3\n"
    files = {"wood": f"{oak}\n{ash}"} if is_one_sheet else {"oak": oak, "ash": ash}
    with pytest.raises(InputError, match=r"\(3\) both together"):
        reading(**files)
    result = reading(Marks(choose="3"), **files)
    assert np.array_equal(result.problem.cost, COST)
    assert result.problem.indices[2].labels == (("1", "2") if is_one_sheet else ("oak", "ash"))
    assert margins(result.problem) == {
        (2,): ("<=", [[40, 9], [35, 6]]),
        (1,): ("=", [[30, 4], [20, 5], [25, 3]]),
    }
    assert "skipped" not in "".join(result.notes)


def test_tableaux_with_other_labels_are_not_offered_together():
    oak = ",A,B,Supply\nN,1,3,40\nS,7,9,35\nDemand,30,45\n"
    with pytest.raises(InputError, match="2 ways"):
        reading(oak=oak, ash=oak.replace("A,B", "B,A").replace("1,3", "2,2"))


def test_lists_three_deep_find_their_totals_by_length():
    cost = np.arange(24).reshape(4, 2, 3)
    data = {"supply": [40, 35], "demand": [30, 20, 25], "capacity": [20, 30, 40, 50], "costs": cost.tolist()}
    problem = reading(data=json.dumps(data)).problem
    assert np.array_equal(problem.cost, cost)
    assert {key: totals for key, (_, totals) in margins(problem).items()} == {
        (1, 3): data["supply"],
        (1, 2): data["demand"],
        (2, 3): data["capacity"],
    }


def test_tableaux_taken_together_do_not_lend_each_other_a_decimal_sign():
    oak = ";A;B;Supply\nN;1;3;40,5\nS;7;9;35\nDemand;30,5;45\n"
    ash = ",A,B,Supply\nN,2.5,4,9.125\nS,8,10,6\nDemand,10.125,5\n"
    with pytest.raises(InputError, match=r"9\.125"):
        reading(Marks(choose="3"), oak=oak, ash=ash)


def test_lists_three_deep_are_not_cut_down_to_their_last_layer():
    cost = [[[1, 2], [3, 4], [9, 9]], [[5, 6], [7, 8], [1, 1]]]
    data = {"supply": [40, 35], "demand": [30, 40, 5], "capacity": [50, 60], "costs": cost}
    with pytest.raises(InputError, match="fit several indices"):
        reading(data=json.dumps(data))
