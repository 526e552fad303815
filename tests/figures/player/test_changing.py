import pytest

from mtp_core import solve
from mtp_core.figures.player.changing import changing
from mtp_core.problems.predictions import scale_costs, scale_margins, shift_condition
from mtp_core.teaching.examples import EXAMPLES
from tests.figures.player.watching import of_kind, poses
from tests.reference import flat_solve

GRAVEL = EXAMPLES["classical"].problem


@pytest.mark.parametrize("screen", ["wide", "narrow"])
@pytest.mark.parametrize(
    ("change", "marked", "rule"),
    [
        (scale_margins(GRAVEL, 2), {"total": 7, "amount": 6}, lambda old: 2 * old),
        (scale_costs(GRAVEL, 3), {"cell": 12}, lambda old: 3 * old),
        (shift_condition(GRAVEL, 1, (2,), -4), {"cell": 3}, lambda old: old - 4),
    ],
    ids="678",
)
def test_just_the_numbers_that_changed_are_marked(change, marked, rule, screen):
    first, *_, last = poses(changing(GRAVEL, change, solve(GRAVEL).x), screen)
    for kind in ("cell", "total", "amount"):
        assert sum("changed" in sprite.kind for sprite in of_kind(last, kind)) == marked.get(kind, 0)
    for key, old in first.items():
        if "changed" in last[key].kind:
            assert (last[key].was, last[key].value) == (old.text, rule(old.value))
        elif old.kind != "formula start":
            assert last[key].text == old.text
    [result] = of_kind(last, "formula")
    assert result.text.endswith(f"= {flat_solve(change.problem)[1]:,.0f}")
