import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from mtp_core import Index
from mtp_core.problems.slices import Role, Slices, opening_view, total

LETTERS = {Role.ROWS: "r", Role.COLUMNS: "c", Role.SPREAD: "s", Role.COMBINE: "m", 1: "f"}


def sliced(values, view):
    indices = [Index(f"i{k}", range(size)) for k, size in enumerate(values.shape)]
    return Slices.of(values, indices, tuple(view), total)


@given(st.permutations(list(LETTERS)))
def test_slices_fix_sum_and_spread_the_right_indices(view):
    values = np.arange(2 * 3 * 4 * 5 * 2, dtype=float).reshape(2, 3, 4, 5, 2)
    letters = "".join(LETTERS[role] for role in view)
    assert np.array_equal(sliced(values, view).values, np.einsum(f"{letters}->fsrc", values)[1])


@given(st.permutations([Role.ROWS, Role.COLUMNS, Role.SPREAD, Role.SPREAD, 1]))
def test_each_shown_value_leads_back_to_its_cell(view):
    values = np.arange(2 * 3 * 2 * 3 * 2, dtype=float).reshape(2, 3, 2, 3, 2)
    slices = sliced(values, view)
    assert all(values[slices.cell(spot)] == value for spot, value in np.ndenumerate(slices.values))


def test_a_sparse_plan_opens_on_a_slice_with_something_in_it():
    plan = np.zeros((2, 2, 19, 19))
    plan[1, 0, 7, 4] = 3
    assert sliced(plan, opening_view(plan)).values.sum() == 3
