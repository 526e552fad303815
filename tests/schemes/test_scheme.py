import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mtp_core import InputError, Scheme
from mtp_core.schemes.counts import condition_count, rank
from tests.reference import flat_matrix
from tests.strategies import schemes


@pytest.mark.parametrize(
    ("text", "s", "sets"),
    [
        ("12 13 234", 4, [[1, 2], [1, 3], [2, 3, 4]]),
        (" {1, 2},{1,3} ; 4", 4, [[1, 2], [1, 3], [4]]),
        ("5: 21, 13", 5, [[1, 2], [1, 3]]),
        ("1,2 2,3", 3, [[1, 2], [2, 3]]),
        ("1, 2; 3", 3, [[1, 2], [3]]),
        ("1,2", 2, [[1], [2]]),
        ("1, 2, 3", 3, [[1], [2], [3]]),
        ("2: {} ∅ 12", 2, [[], [], [1, 2]]),
    ],
)
def test_both_notations_are_read(text, s, sets):
    assert Scheme.parse(text) == Scheme(s, sets)


@given(schemes(max_s=9))
def test_printing_and_parsing_are_inverse(scheme):
    assert Scheme.parse(str(scheme)) == scheme


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "at least one set"),
        ("10 2", "“0” is not an index number"),
        ("{1,10}", "“10” is not an index number"),
        ("1²", "“²” is not an index number"),
        ("112", "index 1 twice"),
        ("{1,2", "no partner"),
        ("2: 13", "Set 1 names index 3"),
        ("12: 1", "the limit is 9"),
        ("x: 1", "Before the colon"),
        ("{}", "number of indices"),
    ],
)
def test_bad_text_names_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        Scheme.parse(text)


@given(schemes(max_s=4), st.lists(st.integers(1, 3), min_size=4, max_size=4))
def test_the_counts_are_those_of_the_written_out_matrix(scheme, sizes):
    sizes = sizes[: scheme.s]
    matrix = np.vstack([flat_matrix(sizes, members) for members in scheme.sets])
    assert condition_count(scheme, sizes) == len(matrix)
    assert rank(scheme, sizes) == np.linalg.matrix_rank(matrix)


def test_sets_may_be_text():
    assert Scheme(2, ["1", "2"]) == Scheme(2, "1 2") == Scheme.parse("1 2")
    assert Scheme(4, ["12", "{1,3}", "{}"]) == Scheme.parse("4: 12 13 {}")
    with pytest.raises(InputError, match="set 1 is the text “1”; it must be a whole number"):
        Scheme(2, [["1"], ["2"]])
