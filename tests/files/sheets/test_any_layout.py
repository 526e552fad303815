"""Random problems in every layout, with labels that look like headings: the same problem, or a refusal."""

from contextlib import suppress

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from mtp_core import InputError
from mtp_core.files.load import read
from tests.files.sheets.writing import LAYOUTS, TRAPS, case_of, files_of, is_the_same


@settings(max_examples=150)
@example(LAYOUTS[0], 1073)  # A town called Production, whose demand is that of all the others.
@example(LAYOUTS[0], 1651)  # A town called Demand, beside the capacities.
@example(LAYOUTS[6], 2688)  # A mill called Lower, above the lines of supplies and demands.
@example(LAYOUTS[4], 1154)  # Two rows of costs with the same sum.
@example(LAYOUTS[15], 168)  # A town called Stock, in a list with a column of demands.
@example(LAYOUTS[15], 939)  # The same with a town called Total.
@example(LAYOUTS[7], 967)  # A mill called Supply and a town called Capacity.
@example(LAYOUTS[14], 967)
@example(LAYOUTS[5], 125)  # The last costs add up as a grand total would.
@example(LAYOUTS[2], 546)  # The last mill is called Demand.
@example(LAYOUTS[2], 500229)  # Towns called Price and Lower, with the demands after a gap.
@example(LAYOUTS[2], 500636)  # A first mill called Sum.
@example(LAYOUTS[4], 500774)  # The lines would also fit the sizes in the other order.
@example(LAYOUTS[5], 500788)  # The last two costs are equal, as a lone demand and a grand total would be.
@example(LAYOUTS[18], 700334)  # Scattered parts, and a last town called Total.
@example(LAYOUTS[18], 700469)  # The demands stand below the costs and their labels.
@example(LAYOUTS[2], 800580)  # A last town called Capacity, before the capacities.
@example(LAYOUTS[3], 800010)  # Numbered mills after their supplies.
@example(LAYOUTS[3], 800419)  # The totals come first, and the last route is blank.
@example(LAYOUTS[14], 800194)  # A first town called Profit, above the demands.
@example(LAYOUTS[2], 900698)  # A last mill called Production, and totals with unknown words.
@example(LAYOUTS[11], 901865)  # Two towns called Cost and Capacity, as in a list for one index.
@example(LAYOUTS[7], 1001834)  # A last mill called Supply and a last town called Demand.
@given(st.sampled_from(LAYOUTS), st.integers(0, 10**6))
def test_no_layout_gives_another_problem(layout, seed):
    case = case_of(seed)
    with suppress(InputError):
        assert is_the_same(read(files_of(case, layout)).problem, case)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_plain_balanced_problems_are_not_refused(layout):
    cases = (case for case in map(case_of, range(40)) if sum(case.supply) == sum(case.demand))
    plain = [case for case in cases if not {"1", *TRAPS} & {*case.rows, *case.columns}]
    assert len(plain) > 3
    assert all(is_the_same(read(files_of(case, layout)).problem, case) for case in plain)
