"""pandas and xarray objects bring their names and labels, and are matched by them."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mtp_core import Index, InputError, InputWarning, Margin, Problem
from tests.strategies import problems

MILLS, TOWNS = pd.Index(["A", "B"], name="mill"), pd.Index(["X", "Y", "Z"], name="town")
COST = pd.DataFrame([[4, 6, 9], [5, 3, 8]], MILLS, TOWNS)
SUPPLY, DEMAND = pd.Series([40, 35], MILLS), pd.Series([30, 25, 20], TOWNS)
INDICES = [Index("mill", MILLS), Index("town", TOWNS)]
PLAIN = Problem(COST.to_numpy(), [Margin([2], [40, 35]), Margin([1], [30, 25, 20])], indices=INDICES)


def mills(cost=COST, supply=SUPPLY, demand=DEMAND, **options):
    return Problem(cost, [Margin([2], supply), Margin([1], demand)], **options)


def shuffled(values, indices, kind, rng, named):
    """The values as a labelled object, with its axes and each axis's labels in random order."""
    if not indices:
        return values
    names = [index.name for index in indices]
    series = pd.Series(values.ravel(), pd.MultiIndex.from_product([i.labels for i in indices], names=names))
    series = series.iloc[rng.permutation(len(series))].reorder_levels(rng.permutation(len(names)).tolist())
    if kind == "xarray":
        pytest.importorskip("xarray")
        array = series.to_xarray()
        return array.isel({dim: rng.permutation(size) for dim, size in array.sizes.items()})
    series = series if named else series.rename_axis([None] * len(names))
    return series.unstack() if kind == "frame" and len(names) > 1 else series


@pytest.mark.parametrize("kind", ["series", "frame", "xarray"])
@settings(max_examples=15)
@given(problem=problems(), seed=st.integers(0, 99), named=st.booleans())
def test_no_order_of_axes_or_labels_changes_a_problem(kind, problem, seed, named):
    rng = np.random.default_rng(seed)
    indices = [
        Index(name, [f"{name}{i}" for i in range(n)]) for name, n in zip("abcd", problem.sizes, strict=False)
    ]
    problem = replace(problem, indices=indices)
    margins = [
        replace(margin, values=shuffled(margin.values, problem.kept_indices(j), kind, rng, named))
        for j, margin in enumerate(problem.margins)
    ]
    assert (
        replace(problem, cost=shuffled(problem.cost, indices, kind, rng, named), margins=margins) == problem
    )


@pytest.mark.parametrize(
    "parts",
    [
        {"supply": SUPPLY[::-1], "demand": DEMAND.sort_values()},
        {"supply": SUPPLY[::-1].rename_axis("plant")},
        {"supply": [40, 35], "demand": pd.Series([30, 25, 20])},
        {"cost": COST.stack()},
        {"cost": COST.convert_dtypes(), "supply": SUPPLY.astype("Int64")[::-1]},
        {"cost": COST.rename_axis(index=None, columns=None), "supply": SUPPLY[::-1]},
        {"cost": COST.to_numpy()},
        {"cost": COST.to_numpy(), "supply": SUPPLY[::-1], "indices": INDICES},
        {"cost": COST.T[::-1], "indices": INDICES},
        {"cost": [COST.loc["A"], COST.loc["B"][::-1]]},
    ],
)
def test_names_and_labels_come_from_whatever_has_them(parts):
    assert mills(**parts) == PLAIN


def test_default_positions_work_as_plain_arrays_do():
    plain = mills(COST.to_numpy(), [40, 35], [30, 25, 20])
    assert mills(pd.DataFrame(COST.to_numpy()), pd.Series([40, 35]), pd.Series([30, 25, 20])) == plain
    xarray = pytest.importorskip("xarray")
    assert mills(*map(xarray.DataArray, (COST.to_numpy(), [40, 35], [30, 25, 20]))) == plain


def test_sorting_a_series_with_default_positions_changes_no_number():
    with pytest.warns(InputWarning, match="matched as labels"):
        problem = mills(pd.DataFrame(COST.to_numpy()), pd.Series([40, 35]).sort_values())
    assert problem.margins[0].values.tolist() == [40, 35]


def test_an_absent_or_missing_cost_forbids_its_cell():
    absent, missing = COST.stack().drop(("A", "Y")), COST.astype("Int64").mask(COST == 6)
    for cost in (absent, missing):
        assert mills(cost, indices=INDICES).to_dict()["cost"] == [[4, None, 9], [5, 3, 8]]


def test_labels_match_across_types():
    days = pd.date_range("2030-01-01", periods=3)
    cost = pd.DataFrame(COST.to_numpy(), [7.0, 5.0], days)
    problem = mills(cost, pd.Series({"5": 35, "7": 40}), pd.Series([20, 25, 30], days.date[::-1]))
    assert (problem.margins, problem.indices[1].labels[0]) == (PLAIN.margins, "2030-01-01")


def test_labels_outlast_a_changed_margin_and_a_document():
    changed = replace(Margin([2], SUPPLY[::-1]), relation="<=")
    assert Problem(COST, [changed]).margins[0].values.tolist() == [40, 35]
    stacked = replace(Margin([], [COST.loc["A"][::-1], COST.loc["B"]]), relation="<=")
    assert Problem(COST, [stacked]).margins[0].values.tolist() == PLAIN.cost.tolist()
    constraints = [{"sum_over": [2], "values": SUPPLY[::-1]}, {"sum_over": [1], "values": DEMAND}]
    assert Problem.from_dict({"cost": COST, "constraints": constraints}) == PLAIN
    names = [{"name": "mill"}, {"name": "town"}]
    assert Problem.from_dict({"cost": COST.stack(), "constraints": constraints, "indices": names}) == PLAIN


def test_a_problem_from_labelled_parts_can_be_relabelled():
    indices = [Index("farm", ["P", "Q"]), INDICES[1]]
    assert replace(mills(), indices=indices) == replace(PLAIN, indices=indices)


ROWS = pd.MultiIndex.from_tuples([("north", "A"), ("south", "B")])


def numbers(problem):
    return problem.cost.tolist(), problem.margins


@pytest.mark.parametrize(
    "parts",
    [
        {"indices": [Index("farm", ["P", "Q"]), Index("town", [1, 2, 3])], "supply": SUPPLY[::-1]},
        {"indices": [Index("farm", ["P", "Q"]), INDICES[1]], "supply": pd.Series({"Q": 35, "P": 40})},
        {"cost": COST.set_axis(ROWS), "supply": [40, 35]},
        {"cost": COST.set_axis(ROWS), "supply": SUPPLY.set_axis(ROWS)[::-1]},
        {"cost": COST.to_numpy(), "supply": SUPPLY.set_axis(ROWS)},
        {"cost": pd.concat({"cost": COST}, axis=1), "demand": DEMAND[::-1]},
    ],
)
def test_labels_may_be_replaced_and_a_multiindex_may_be_one_index(parts):
    assert numbers(mills(**parts)) == numbers(PLAIN)


@pytest.mark.parametrize(
    ("parts", "warning"),
    [
        ({"supply": SUPPLY.set_axis([3, 7])}, "“3” and “7” are only in constraint 1.*by position"),
        ({"supply": pd.concat([pd.Series([40]), pd.Series([35])])}, "row numbers"),
        ({"cost": COST.set_axis([3, 7])}, "row numbers"),
        ({"cost": COST.set_axis([1, 2]), "supply": SUPPLY.set_axis(pd.Index(["0", "1"]))}, "row numbers"),
        ({"cost": COST.set_axis(["A", "A"]), "supply": SUPPLY.set_axis(["A", "A"])}, "“A” stands more"),
        ({"cost": COST.set_axis(["A", None]), "supply": [40, 35]}, "position 2 is missing"),
        ({"cost": COST.set_axis([" ", "B"]), "supply": [40, 35]}, "position 1 is missing"),
    ],
)
def test_labels_that_say_nothing_of_the_order_give_way_to_positions_with_a_warning(parts, warning):
    with pytest.warns(InputWarning, match=warning):
        assert numbers(mills(**parts)) == numbers(PLAIN)


def test_totals_named_after_the_other_of_two_like_indices_give_a_warning():
    cost = pd.DataFrame(np.eye(2), MILLS, MILLS.rename("to"))
    with pytest.warns(InputWarning, match="Constraint 2 sums over index 1, “mill”"):
        assert mills(cost, SUPPLY, SUPPLY[::-1]).margins[1].values.tolist() == [40, 35]


def test_an_absent_cell_does_not_move_its_label_away_from_a_plain_list_of_totals():
    problem = mills(COST.stack().drop(("A", "X")), [40, 35], [30, 25, 20])
    assert problem == replace(PLAIN, cost=[[None, 6, 9], [5, 3, 8]])


def test_two_axes_may_share_their_name_and_labels():
    problem = mills(pd.DataFrame(np.eye(2), MILLS, MILLS), SUPPLY, SUPPLY[::-1])
    assert [index.name for index in problem.indices] == ["mill", "mill′"]
    assert problem.margins[1].values.tolist() == [40, 35]


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        (
            {"supply": SUPPLY.rename({"B": "b"})},
            "“mill”.*“b” is only in constraint 1, and “B” is only in the",
        ),
        ({"demand": DEMAND[:1]}, "“Y” and “Z” are only in the problem"),
        ({"indices": [Index("mill", ["B", "C"]), INDICES[1]]}, "“A” is only in “cost”"),
        ({"supply": pd.Series([1, 2], ["A", "A"])}, "label “A” stands more than once"),
        ({"supply": pd.Series([1, 2], ["P", "Q"])}, "“P” and “Q” are only in constraint 1"),
        ({"cost": COST.set_axis([1, 2]), "supply": pd.Series([1, 2], [2, 3])}, "“3” is only in constraint 1"),
        ({"cost": COST.set_axis(["A", "A"])}, "In the problem, the label “A” stands more than once"),
        ({"cost": COST.stack().rename({"Z": None})}, "level 2 of “cost”, the label at position 3 is missing"),
        ({"cost": COST.stack().rename({"Y": "X"})}, "label “A, X” stands more than once"),
        ({"supply": pd.Series([1, 2], ["A", None])}, "label at position 2 is missing"),
        ({"supply": SUPPLY.mask(SUPPLY == 35)}, "total for “B” is missing"),
        ({"supply": DEMAND, "demand": SUPPLY}, "sums over index 2, “town”, but its values run over it"),
        ({"supply": COST}, "needs a list of 2 values"),
        ({"cost": np.ones((3, 3))}, "needs a list of 3 values"),
        ({"cost": COST.reset_index()}, "“A” at position"),
    ],
)
def test_what_does_not_match_is_named(parts, message):
    with pytest.raises(InputError, match=message):
        mills(**parts)
