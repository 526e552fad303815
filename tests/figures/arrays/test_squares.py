from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from mtp_core import Index, InputError, Margin, Problem, draw, solve
from mtp_core.figures.arrays.squares import squares_of
from mtp_core.teaching.examples import EXAMPLES
from mtp_core.teaching.examples.puzzles import CARDS, SUDOKU
from tests.figures.reading import ODD, assert_self_contained, elements, words

LATIN = Problem(np.zeros((3, 3, 3)), [Margin([k], np.ones((3, 3))) for k in (1, 2, 3)], integer=True)


def drawn(problem):
    plan = solve(problem).x
    return squares_of(problem, plan).picture(plan).file("")


def grid(svg, symbols):
    """What is written in the first square, by where it stands."""
    texts = [
        text for text in elements(svg, "text") if symbols(text.text or "") and "opacity" not in text.attrib
    ]
    places = sorted(texts[:16], key=lambda text: (float(text.get("y")), float(text.get("x"))))
    return np.array([text.text for text in places]).reshape(4, 4)


@pytest.mark.parametrize("axes", list(permutations(range(5)))[::17])
def test_a_sudoku_reads_by_its_rules_in_any_order_of_indices(axes):
    source = SUDOKU.problem
    sets = [[axes.index(k - 1) + 1 for k in margin.sum_over] for margin in source.margins]
    cost = source.cost.transpose(axes)
    margins = [Margin(m, np.ones(cost.sum(axis=tuple(k - 1 for k in m)).shape)) for m in sets]
    svg = drawn(Problem(cost, margins, integer=True))
    square = grid(svg, str.isdigit)
    boxes = square.reshape(2, 2, 2, 2).swapaxes(1, 2).reshape(4, 4)
    assert all(sorted(line) == list("1234") for line in (*square, *square.T, *boxes))
    square = square if axes.index(3) < axes.index(4) else square.T
    assert square[[0, 1, 2, 3], [3, 1, 2, 0]].tolist() == list("3421")
    assert (
        sum(str(text.text).isdigit() and "font-weight" in text.attrib for text in elements(svg, "text")) == 4
    )


def test_the_cards_read_as_two_orthogonal_squares():
    svg = drawn(CARDS.problem)
    cards = grid(svg, lambda text: len(text) == 3)
    assert len(set(cards.flat)) == 16
    assert cards[0].tolist() == ["A ♠", "K ♥", "Q ♦", "J ♣"]
    for place, signs in ((0, set("AKQJ")), (2, set("♠♥♦♣"))):
        square = grid(svg, signs.__contains__)
        assert square.ravel().tolist() == [card[place] for card in cards.flat]
        assert all(set(line) == signs for line in (*square, *square.T))


def test_names_stay_text():
    svg = drawn(replace(LATIN, indices=[Index(name, ODD) for name in ODD]))
    assert_self_contained(svg)
    assert any(ODD[0] in text for text in words(svg))


def test_other_plans_are_no_squares():
    assert squares_of(LATIN, np.full((3, 3, 3), 1 / 3)) is None
    assert "square of digit" in draw(SUDOKU.problem, "squares")._repr_html_()
    for key in ("no-plan", "fractions"):
        assert squares_of(EXAMPLES[key].problem, np.zeros((2, 2, 2))) is None
    with pytest.raises(InputError, match="Only a Sudoku"):
        draw(EXAMPLES["classical"].problem, "squares")
