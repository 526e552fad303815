import json
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mtp_core import InputError, InputWarning, Problem, Scheme, generate
from mtp_core.problems.dice import Dice
from tests.reference import flat_solve
from tests.strategies import problems, schemes

ROWS = {"sum_over": [2], "values": [1, 2]}
GOOD = {"cost": [[1, 2], [3, 4]], "constraints": [ROWS]}

JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=3),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["name", "labels", *ROWS]), inner)
    ),
    max_leaves=8,
)


@given(problems())
def test_a_problem_survives_json_and_pickle(problem):
    assert Problem.from_dict(json.loads(json.dumps(problem.to_dict(), allow_nan=False))) == problem
    assert pickle.loads(pickle.dumps(problem)).to_dict() == problem.to_dict()


def test_arrays_stand_for_lists_and_are_not_shared():
    cost = np.array([[1, np.nan], [np.inf, 4]])
    rows = {"sum_over": np.array([2]), "values": np.array([1, 2])}
    problem = Problem.from_dict({"cost": cost, "constraints": [rows]})
    cost[0, 0] = 9
    assert problem.to_dict()["cost"] == [[1, None], [None, 4]]
    assert not problem.cost.flags.writeable


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"cost": [[1, 2], [3]]}, r"1 entry at position \(2\), where a list of 2"),
        ({"cost": [[1, "2"], [3, 4]]}, r"“2” at position \(1, 2\)"),
        ({"cost": [[1, True], [3, 4]]}, r"“True” at position \(1, 2\)"),
        ({"cost": [[1, 10**400], [3, 4]]}, "beyond the limit"),
        ({"cost": [[1, -np.inf], [3, 4]]}, r"cost at position \(1, 2\) is -inf"),
        ({"cost": [[], []]}, "empty along index 2"),
        ({"cost": np.broadcast_to(0.0, (10**4, 10**4))}, "100,000,000 cells.*50,000,000"),
        ({"cost": np.zeros([1] * 10)}, "10 indices; the limit is 9"),
        ({"constraints": []}, "at least one constraint"),
        ({"constraints": [ROWS | {"values": [1, 2, 3]}]}, "Constraint 1 keeps index 1.*2 values.*3 values"),
        (
            {"constraints": [ROWS | {"values": [1, None]}]},
            r"Constraint 1: The total at position \(2\) is missing",
        ),
        ({"constraints": [ROWS | {"values": [1, -2]}]}, "cannot be negative"),
        ({"constraints": [ROWS | {"sum_over": [0]}]}, "numbered 1, 2, 3"),
        ({"constraints": [ROWS | {"sum_over": [3]}]}, "sums over index 3"),
        ({"constraints": [ROWS | {"relation": "<"}]}, "must be =, <= or >="),
        ({"constraints": [{"sum_over": [2], "value": [1, 2]}]}, "Is “value” a typo"),
        ({"indices": [{"labels": ["a", "a"]}, {}]}, "label “a” more than once"),
        ({"indices": [{"name": "x"}, {"name": "x"}]}, "Two indices are called “x”"),
        ({"maximize": "no"}, "true or false"),
        ({"version": 2, "cost": None}, "version 2"),
    ],
)
def test_bad_input_names_its_place_and_cause(change, cause):
    with pytest.raises(InputError, match=cause):
        Problem.from_dict(GOOD | change)


@pytest.mark.filterwarnings("ignore::mtp_core.InputWarning")
@given(st.sampled_from([*GOOD, "indices", "title", "version", "format", "integer"]), JSON)
def test_any_document_gives_a_problem_or_an_input_error(key, value):
    try:
        problem = Problem.from_dict(GOOD | {key: value})
    except InputError:
        return
    assert Problem.from_dict(problem.to_dict()) == problem


def test_an_unknown_key_warns():
    with pytest.warns(InputWarning, match="Constraint 1 has the unknown key “relaton”"):
        Problem.from_dict(GOOD | {"constraints": [ROWS | {"relaton": "<="}], "expected": {}})


@given(schemes(max_s=4), st.integers(0, 99), st.data())
def test_generated_problems_have_a_plan(scheme, seed, data):
    sizes = [data.draw(st.integers(1, 3)) for _ in range(scheme.s)]
    relations = [data.draw(st.sampled_from(["=", "<=", ">="])) for _ in scheme.sets]
    problem = generate(scheme, sizes, seed, relations=relations)
    assert flat_solve(problem)[0] == "optimal"
    assert problem == generate(scheme, sizes, seed, relations=relations)


def test_seeds_give_different_numbers():
    assert generate(Scheme.parse("1 2"), [3, 3], 1) != generate(Scheme.parse("1 2"), [3, 3], 2)


def test_the_dice_follow_splitmix64():
    first_outputs = [0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4, 0x06C45D188009454F]
    assert Dice(0).integers(0, 10**15 - 1, [3]).tolist() == [value % 10**15 for value in first_outputs]


def test_generate_takes_text_any_seed_and_one_relation_a_set():
    assert generate("1 2", [2, 3]) == generate(Scheme.parse("1 2"), np.array([2, 3]), np.int8(0))
    assert generate("1 2", [9, 9], seed=None) != generate("1 2", [9, 9], seed=None)
    with pytest.raises(InputError, match="needs 2 relations, one for each set, not 1"):
        generate("1 2", [2, 3], relations=["<="])
    with pytest.raises(InputError, match="“relations” is “<=”; it must be a list"):
        generate("1 2", [2, 3], relations="<=")


@pytest.mark.parametrize(
    ("options", "totals"),
    [
        *(({"relations": relations}, [11, 13]) for relations in ("==", "", [], False)),
        ({"relations": dict.fromkeys(["<=", "="])}, [14, 16]),
        ({"seed": False}, [11, 13]),
        ({"seed": True}, [5, 10]),
        ({"seed": 1.5}, [5, 10]),
    ],
)
def test_generate_gives_the_totals_of_the_first_release_for_loose_arguments(options, totals):
    assert generate("1 2", [2, 2], **options).margins[0].values.tolist() == totals
