from dataclasses import replace

import numpy as np

from mtp_core import Index, Margin, Problem
from mtp_core.problems.text.sentences import Phrase, condition_sentence, imbalance, margin_phrase

INDICES = [Index("mill", ["{River}", "Castle"]), Index("town", ["Lyon"]), Index("week", [1, 2])]
MARGINS = [Margin([2], [[1, 2], [3, 4]]), Margin([2, 3], [3, 7], "<="), Margin([1, 2, 3], 10)]
PROBLEM = Problem(np.ones((2, 1, 2)), MARGINS, indices=INDICES)
WORDING = [Phrase("what each mill sends", "{mill} sends {total} in all")]


def test_a_story_speaks_where_it_has_words():
    assert [margin_phrase(PROBLEM, j, WORDING) for j in range(3)] == [
        "what each mill sends, for each week",
        "what each mill sends",
        "the grand total",
    ]
    assert condition_sentence(PROBLEM, 0, (1, 0), WORDING) == "Castle sends 3 in all, for week = 1"
    assert condition_sentence(PROBLEM, 1, (0,), WORDING) == "{River} sends at most 3 in all"


def test_any_problem_has_plain_words():
    assert margin_phrase(PROBLEM, 0) == "the total for each mill and week"
    assert condition_sentence(PROBLEM, 0, (1, 1)) == "The total for mill Castle and week = 2 is 4"
    assert condition_sentence(PROBLEM, 2, ()) == "The grand total is 10"


def test_two_indices_have_a_supply_and_a_demand_in_either_order():
    problem = Problem([[1], [2]], [Margin([1], [90]), Margin([2], [60, 40])], indices=INDICES[:2])
    assert margin_phrase(problem, 0) == "the demand of each town"
    assert imbalance(problem, 0, 1) == "Supply exceeds demand by 10"
    short = replace(problem, margins=(Margin([1], [100.5]), problem.margins[1]))
    assert imbalance(short, 0, 1) == "Demand exceeds supply by 0.5"
    assert imbalance(PROBLEM, 0, 1) == ""


def test_from_and_to_are_a_source_and_a_destination():
    indices = [Index("From", ["Alder"]), Index("to", ["Cove"])]
    problem = Problem([[1]], [Margin([2], [40]), Margin([1], [40])], indices=indices)
    assert condition_sentence(problem, 0, (0,)) == "The supply of source Alder is 40"
    assert margin_phrase(problem, 1) == "the demand of each destination"
