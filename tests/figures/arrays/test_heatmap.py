import numpy as np
import plotly.graph_objects as go
from hypothesis import given
from hypothesis import strategies as st

from mtp_core import Index
from mtp_core.figures import palette
from mtp_core.figures.arrays.heatmap import WINDOW, Scale, heatmap
from mtp_core.problems.slices import Role, Slice, opening_view, slices


def indices_of(sizes):
    return [Index(f"i{k}", range(size)) for k, size in enumerate(sizes)]


def figure_of(values, **options):
    part = Slice("", np.array(values, dtype=float), *indices_of(np.shape(values)))
    return heatmap(part, Scale.over([part], "amount", palette.PLAN_SCALE, amounts=True), **options)


@given(st.permutations([Role.ROWS, Role.COLUMNS, Role.SPREAD, Role.COMBINE, 1]))
def test_slices_fix_sum_and_spread_the_right_indices(view):
    values = np.arange(2 * 3 * 4 * 5 * 2, dtype=float).reshape(2, 3, 4, 5, 2)
    letters = "".join(
        {Role.ROWS: "r", Role.COLUMNS: "c", Role.SPREAD: "s", Role.COMBINE: "m", 1: "f"}[r] for r in view
    )
    shown = [part.values for part in slices(values, indices_of(values.shape), tuple(view))]
    assert np.array_equal(shown, np.einsum(f"{letters}->fsrc", values)[1])


def test_a_sparse_plan_opens_on_a_slice_with_something_in_it():
    plan = np.zeros((2, 2, 9, 9))
    plan[1, 0, 7, 4] = 3
    assert sum(part.values.sum() for part in slices(plan, indices_of(plan.shape), opening_view(plan))) == 3


def test_amounts_zeros_forbidden_cells_and_totals_are_told_apart():
    figure = figure_of([[5, 0], [np.nan, 2]], used=np.eye(2))
    amounts, zeros, forbidden, _, totals = go.Figure(figure.to_dict()).data
    assert (amounts.text, zeros.text) == ((["5", ""], ["", "2"]), (["", "0"], ["", ""]))
    assert forbidden.text[1][0] == "×"
    assert totals.text == (["", "", "5"], ["", "", "2"], ["5", "2", "7"])


def test_numbers_lose_digits_before_they_are_left_out():
    assert figure_of([[1 / 3] * 6], width=400).to_dict()["data"][0]["text"][0][0] == "0.33"


def test_a_penalty_does_not_take_over_the_colours():
    part = Slice("", np.array([[1, 5], [9, 1e15]]), *indices_of((2, 2)))
    scale = Scale.over([part], "cost", palette.COST_SCALE)
    assert (scale.low, scale.high, scale.clipped) == (1, 9, True)


def test_a_large_slice_shows_a_window_with_the_totals_of_the_whole():
    amounts, totals = figure_of(np.ones((2, 300)), corner=(0, 200)).to_dict()["data"]
    assert "text" not in amounts
    assert (len(amounts["z"][0]), totals["z"][0][WINDOW]) == (WINDOW, 300)
    assert "i1: 200" in amounts["hovertext"][0][0]
