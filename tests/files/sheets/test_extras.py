"""Further costs: named when they are left out, and counted when they are marked."""

import pytest

from mtp_core import InputError, InputWarning, load
from mtp_core.files.sheets.marks import Marks
from tests.files.sheets.test_course_sheets import COSTS, MILLS, ROAD, TOWNS, reading

SQUARE = ",Ayr,Bath,Making cost,Supply\nNorth,4,6,2,40\nSouth,5,8,7,35\nDemand,45,30\n"
BY_MILL = [[6, 8, 11], [12, 15, 10]]
ROUTES = "".join(
    f"{mill},{town},{cost},{making}\n"
    for mill, making, row in zip(("North", "South"), (2, 7), COSTS, strict=True)
    for town, cost in zip(("Ayr", "Bath", "Cork"), row, strict=True)
)


@pytest.mark.parametrize(
    ("files", "costs"),
    [
        ({"mills": "mill,supply,Making cost\nSouth,35,7\nNorth,40,2\n"}, BY_MILL),
        ({"mills": "mill,supply,a,b,c,d,Making cost\nSouth,35,2,2,2,2,7\nNorth,40,1,1,1,1,2\n"}, BY_MILL),
        ({"more": "mill,Making cost\nNorth,2\nSouth,7\n"}, BY_MILL),
        ({"towns": "town,demand,Making cost\nCork,25,1\nAyr,30,2\nBath,20,3\n"}, [[6, 9, 10], [7, 11, 4]]),
        ({"costs": "mill,town,Cost,Making cost\n" + ROUTES}, BY_MILL),
    ],
)
def test_a_cost_that_is_left_out_is_named_and_can_be_counted(files, costs):
    files = {"costs": ROAD, "mills": MILLS, "towns": TOWNS} | files
    result = reading(**files)
    [(name, cells)] = result.view.extras
    assert (name, result.problem.cost.tolist()) == ("Making cost", COSTS)
    assert result.notes[0].startswith("L leaves out “Making cost”")
    counted = reading(Marks(extra=cells), **files)
    assert counted.problem.cost.tolist() == costs
    assert not counted.view.extras and "leaves out" not in "".join(counted.notes)


def test_a_fixed_cost_is_named_but_not_offered():
    result = reading(data=SQUARE.replace("Making", "Fixed"))
    assert "“Fixed cost”" in result.notes[0] and not result.view.extras


def test_a_grid_of_extra_costs_goes_by_its_own_labels_and_a_blank_adds_nothing():
    files = {
        "costs": ROAD,
        "mills": MILLS,
        "towns": TOWNS,
        "notes": "x,Cork,Ayr,Bath\nSouth,1,,3\nNorth,M,5,6\n",
    }
    marks = Marks(
        costs="costs.txt!B2:D3", supply="mills.txt!B2:B3", demand="towns.txt!B2:B4", extra="notes.txt!B2:D3"
    )
    assert str(reading(marks, **files).problem.cost.tolist()) == "[[9.0, 12.0, nan], [5.0, 11.0, 4.0]]"


def test_extra_costs_lower_a_profit(tmp_path):
    (path := tmp_path / "t.csv").write_text(SQUARE.replace("Making", "Production"))
    with pytest.warns(InputWarning) as notes:
        load(path)
    assert str(notes[-1].message).endswith("count it with --extra D2:D3.")
    with pytest.warns(InputWarning, match="D2:D3 were taken off the profits"):
        assert load(path, extra="D2:D3", maximize=True).cost.tolist() == [[2, 4], [-2, 1]]


@pytest.mark.parametrize(("extra", "message"), [("C2:D3", "overlap B2:C3"), ("D1:D4", "which are 2 by 2")])
def test_extra_costs_that_do_not_fit_are_named(extra, message):
    with pytest.raises(InputError, match=message):
        reading(Marks(extra=extra), data=SQUARE.replace("Making", "Production"))


def test_a_square_of_extra_costs_may_be_turned():
    text = SQUARE.replace("Making", "Production") + "\nToll cost,North,South\nAyr,100,200\nBath,300,400\n"
    assert reading(Marks(extra="B7:C8"), data=text).problem.cost.tolist() == [[104, 306], [205, 408]]


def test_a_list_of_places_beside_the_routes_goes_by_its_labels():
    text = (
        "from,to,cost,,from,making cost,supply\nN,A,4,,N,100,40\nN,B,6,,S,200,35\nS,A,5\nS,B,3\n\n"
        "to,demand\nA,45\nB,30\n"
    )
    assert reading(Marks(extra="F2:F3"), data=text).problem.cost.tolist() == [[104, 106], [205, 203]]


@pytest.mark.parametrize(
    ("extra", "message"), [("B7:B8", "Did you mean “South”"), ("D2:D3,D2:D3", "overlap")]
)
def test_extra_costs_count_neither_twice_nor_for_the_wrong_place(extra, message):
    text = SQUARE.replace("Making", "Production") + "\nmill,Loading cost\nSuoth,1\nNorth,3\n"
    with pytest.raises(InputError, match=message):
        reading(Marks(extra=extra), data=text)
