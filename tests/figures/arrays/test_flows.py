import re
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mtp_core import Index, solve
from mtp_core.figures.arrays.bands import MOST_BANDS, bands_of
from mtp_core.figures.arrays.flows import flows
from mtp_core.teaching.examples import EXAMPLES
from tests.figures.reading import ODD, assert_self_contained, elements, odd_problem, words


def indices_of(sizes):
    return [Index(f"i{k}", range(size)) for k, size in enumerate(sizes)]


def sparse(sizes, count, seed=0):
    rng, plan = np.random.default_rng(seed), np.zeros(sizes)
    plan.flat[rng.choice(plan.size, count, replace=False)] = rng.integers(10, 40, count)
    return plan


@settings(max_examples=30)
@given(st.permutations(range(4)), st.integers(2, 4), st.integers(0, 99))
def test_bands_are_the_plan_in_the_chosen_order(axes, kept, seed):
    plan, order = sparse((3, 12, 2, 10), 25, seed), axes[:kept]
    bands = bands_of(plan, indices_of(plan.shape), order)
    rebuilt = np.zeros([plan.shape[axis] for axis in order])
    for stops, amount in zip(bands.stops, bands.amounts, strict=True):
        rebuilt[tuple(int(c.labels[i]) for c, i in zip(bands.columns, stops, strict=True))] += amount
    assert np.array_equal(rebuilt, np.einsum(plan, range(4), order))


def test_a_sparse_plan_is_seen_whole_with_bands_as_wide_as_their_amounts():
    plan = sparse((10, 10, 15), 30)
    svg = flows(plan, indices_of(plan.shape)).file("")
    bands = [group for group in elements(svg, "g") if group.get("class") == "band"]
    named = {band.get("aria-label") for band in bands}
    assert named == {f"{i} → {j} → {k}: {plan[i, j, k]:g}" for i, j, k in np.argwhere(plan)}
    amounts = [float(band.get("aria-label").split()[-1]) for band in bands]
    levels = np.array([re.findall(r"M\S+ ([\d.]+)H\d+v([\d.]+)", band[1].get("d")) for band in bands], float)
    assert np.allclose(levels[:, 0, 1] / amounts, levels[0, 0, 1] / amounts[0], rtol=0.01)
    for column in (0, 1):
        assert all(
            a + width <= b + 0.2 for (a, width), (b, _) in pairwise(sorted(levels[:, column].tolist()))
        )
    assert float(elements(svg, "svg")[0].get("height")) <= 720


def test_a_dense_plan_takes_values_together_and_loses_nothing():
    plan = np.random.default_rng(0).random((60, 50, 4))
    bands = bands_of(plan, indices_of(plan.shape), range(3))
    assert len(bands.amounts) <= MOST_BANDS
    assert bands.totals(2) == pytest.approx(plan.sum(axis=(0, 1)))
    assert "The 51 least used values of i0 are taken together." in words(
        flows(plan, indices_of(plan.shape)).file("")
    )


@pytest.mark.parametrize("sizes", [(), (3,), (1, 1), (12, 12)])
@pytest.mark.parametrize("amount", [0, 1e-9, 1e90])
def test_degenerate_plans_are_drawn(sizes, amount):
    svg = flows(np.full(sizes, float(amount)), indices_of(sizes)).file("")
    assert not re.search("nan|inf", svg)
    assert svg.count('class="band"') == (np.prod(sizes) if amount else 0)


@pytest.mark.parametrize("key", ["classical", "vehicles", "four-index"])
def test_up_to_four_indices_fit_a_phone(key):
    problem = EXAMPLES[key].problem
    assert flows(solve(problem).x, problem.indices, room=(360, 370)).width <= 361


def test_words_stay_words():
    problem = odd_problem()
    svg = flows(solve(problem).x, problem.indices).file(problem.title)
    assert_self_contained(svg)
    assert any(text.startswith(ODD[1]) for text in words(svg))
