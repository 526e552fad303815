"""A solution as a value: its table, its text and its copies."""

import copy
import io
import pickle
from dataclasses import replace

import pandas as pd
import pytest

from mtp_core import Index, InputError, Margin, Problem, generate, reduce, solve
from mtp_core.files.write import plan_file

AXIAL = replace(generate("12 13 23", [3, 4, 2], seed=1), integer=True)


@pytest.mark.parametrize(
    "problem",
    [AXIAL, Problem([1, 2], [Margin([1], 0)]), Problem([2], [Margin([1], 3)], indices=[Index("a", ["07"])])],
)
def test_the_frame_is_the_csv_plan(problem):
    solution = solve(problem)
    kinds = {index.name: str for index in problem.indices}
    kinds |= dict.fromkeys(["amount", "cost", "amount × cost"], float)
    written = pd.read_csv(io.BytesIO(plan_file(problem, solution, ".csv")), dtype=kinds)
    pd.testing.assert_frame_equal(solution.to_frame(), written)
    assert solution.to_frame()["amount × cost"].sum() == pytest.approx(solution.objective)


def test_without_a_plan_there_is_no_frame():
    with pytest.raises(InputError, match=r"no plan.*forbidden"):
        solve(Problem([None], [Margin([1], 3)])).to_frame()


@pytest.mark.parametrize("twin", [copy.copy, copy.deepcopy, lambda value: pickle.loads(pickle.dumps(value))])
def test_a_copy_is_as_read_only_as_its_original(twin):
    problem, solution = twin(AXIAL), twin(solve(AXIAL))
    arrays = [problem.cost, problem.margins[0].values, twin(AXIAL.margins[0]).values, solution.problem.cost]
    arrays += [solution.x, solution.relaxation.x, solution.layers, *solution.potentials]
    assert problem == AXIAL
    assert not any(array.flags.writeable for array in arrays)


@pytest.mark.parametrize(
    "problem",
    [
        generate("1 2 3 12 13 23 123 {}", [9, 8, 7]),
        generate("3: 1", [2, 30, 30]),
        Problem(1, [Margin([], 2)]),
    ],
)
def test_values_print_as_a_few_short_lines_also_on_a_narrow_pipe(problem, monkeypatch):
    pipe = io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True)
    monkeypatch.setattr("sys.stdout", pipe)
    for value in (problem, solve(problem), reduce(problem)):
        print(value)
        assert 2 <= len(repr(value).splitlines()) <= 11
    assert max(map(len, pipe.buffer.getvalue().splitlines())) <= 120
