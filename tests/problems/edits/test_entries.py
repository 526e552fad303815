import math

import pytest

from mtp_core import InputError, Margin, Problem
from mtp_core.problems.edits.entries import with_costs, with_labels, with_margin, with_name, with_totals
from mtp_core.schemes.scheme import Relation

PROBLEM = Problem([[4, 6], [5, 7]], [Margin([2], [40, 35]), Margin([1, 2], 75)], maximize=True, title="T")


def test_each_edit_changes_one_thing_and_leaves_the_original_alone():
    expected = PROBLEM.to_dict()
    edited = with_costs(PROBLEM, {(0, 1): math.nan, (1, 0): -2})
    edited = with_totals(with_totals(edited, 0, {(1,): 36}), 1, {(): 80})
    edited = with_margin(edited, 1, relation=Relation.AT_MOST)
    edited = with_labels(with_name(edited, 2, "town"), 2, {0: "2", 1: "1"})
    assert PROBLEM.to_dict() == expected
    expected["cost"] = [[4, None], [-2, 7]]
    expected["constraints"][0]["values"] = [40, 36]
    expected["constraints"][1] |= {"values": 80, "relation": "<="}
    expected["indices"][1] = {"name": "town", "labels": ["2", "1"]}
    assert edited.to_dict() == expected


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda: with_totals(PROBLEM, 0, {(0,): -1}), "negative"),
        (lambda: with_name(PROBLEM, 1, "i2"), "Two indices"),
        (lambda: with_labels(PROBLEM, 1, {0: "2"}), "more than once"),
        (lambda: with_labels(PROBLEM, 1, {0: " "}), "blank"),
    ],
)
def test_a_bad_edit_is_refused(edit, message):
    with pytest.raises(InputError, match=message):
        edit()
