"""What the Data page shows of a sheet, and the marks that its controls give."""

import numpy as np
import pytest

from mtp_core.errors import InputError
from mtp_core.files.opening import open_files
from mtp_core.files.sheets.cells.vocabulary import Role
from mtp_core.ui.data import marking, sheet
from mtp_core.ui.data.desk import Desk
from tests.files.sheets.test_workbooks import workbook

BARE = b"4,6,9,1\n5,3,7,2\n1,1,1,1\n1,1,1,1\n20,25,15,1\n1,1,1,1\n30,30,1,1"


def read(desk):
    try:
        desk.outcome = desk.opened.read(desk.marks)
    except InputError as error:
        desk.outcome = error
    return desk


def opened(data, **marks):
    desk = Desk(opened=open_files([("data", data)], 1000))
    desk.mark(**marks)
    return read(desk)


def point(desk, field, text):
    marking.mark_range(desk, desk.view, marking.ranges_shown(desk, desk.view), field, text)
    return read(desk)


def sides(desk):
    shown = marking.ranges_shown(desk, desk.view)
    return shown["supply"], shown["demand"]


def colours(desk):
    painted = marking.painted(desk, desk.view)
    return {(cells.grid.tab, cells.address): kind for kind, cells in painted if kind.startswith("totals")}


@pytest.mark.parametrize("cells", ["A5:C5", "A7:B7"])
@pytest.mark.parametrize("side", [0, 1])
def test_a_lone_side_fills_its_own_control_and_has_its_colour(side, cells):
    desk = opened(BARE, costs="A1:C2", **{("supply", "demand")[side]: cells})
    assert (sides(desk)[side], sides(desk)[1 - side]) == (cells, "")
    assert colours(desk) == {(None, cells): f"totals {side}"}
    assert marking.is_halfway(desk, desk.view)


@pytest.mark.parametrize("supply", ["A1:A2", "nonsense", "A4:A5"])
def test_a_wrong_mark_is_not_halfway(supply):
    desk = opened(BARE, costs="A1:C2", supply=supply, demand="A5:C5")
    assert not marking.is_halfway(desk, desk.view)


def test_tableaux_taken_together_are_coloured_on_each_sheet():
    tableau = [["", "X", "Y", "Supply"], ["A", 4, 6, 30], ["B", 5, 3, 20], ["Demand", 25, 25]]
    other = [tableau[0], ["A", 2, 7, 10], ["B", 6, 1, 15], ["Demand", 12, 13]]
    desk = opened(workbook(Flour=tableau, Bran=other), choose="3")
    kinds = {"D2:D3": "totals 0", "B4:C4": "totals 1"}
    assert colours(desk) == {(tab, cells): kinds[cells] for tab in ("Flour", "Bran") for cells in kinds}
    assert marking.roles_shown(desk, desk.view)[1, 0] is Role.INDEX


def test_correcting_the_supplies_leaves_the_demands_or_swaps_the_two():
    desk = opened(b"2 2\n4 6\n5 3\n30 25\n20 35\n")
    before = desk.outcome.problem.margins
    assert point(desk, "supply", "A4:B4").outcome.problem.margins == before
    swapped = point(desk, "supply", "A5:B5").outcome.problem.margins
    assert {margin.sum_over: margin.values.tolist() for margin in swapped} == {(2,): [20, 35], (1,): [30, 25]}


def test_another_problem_does_not_inherit_the_further_costs():
    desk = opened(b",X,Y,Supply\nA,4,6,30\nB,5,3,20\nDemand,25,25", extra="D2:D3")
    desk.choose(0)
    assert read(desk).outcome.problem.cost.tolist() == [[4, 6], [5, 3]]


def test_cells_beyond_the_grid_colour_none_of_its_own():
    [grid] = opened(b"1,2\n3,4").view.grids
    plan = grid.block(np.arange(1, 4), np.arange(2, 4))
    assert sheet._cells(grid, [("unknowns", plan)])["paint"] == [[0, 0], [0, 0]]
