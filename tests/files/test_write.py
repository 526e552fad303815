import csv
import io
import json
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mtp_core import InputError, Margin, Problem, solve
from mtp_core.files import link
from mtp_core.files.load import read
from mtp_core.files.models.text import read_model
from mtp_core.files.write import plan_file, problem_file
from mtp_core.problems.index import Index
from tests.strategies import problems

AWKWARD = [
    *["*", "NA", "007", "7", "7.0", "M", "x", "-", " a", "a", "A", "a ", "a  b", "=1+1", '="a"', "@b", "+1"],
    *["cost", "Cost", "total", "relation", "constraint", "Supply", "Demand", "title", "objective", "notes"],
    *["'a'", "'", '"', "a,b", "a;1;2;3", "a\tb", "a\nb", "a\\b", "a/b", "\\n", "#", "# a", "<b>", "$x$"],
    *["1,234", "id", "Köln", "unit cost of it", "title: a", "sep=;", "#N/A", "TRUE", "no", '{"a', "PK"],
]
texts = st.sampled_from(AWKWARD) | st.text(min_size=1, max_size=6).filter(str.strip)
numbers = st.floats(0, 1e100) | st.sampled_from([1.234, 0.1 + 0.2, 1200, 1e-300, 2.0**53 + 2])


@st.composite
def named_problems(draw):
    problem = draw(problems())

    def distinct(count):
        return draw(st.lists(texts, min_size=count, max_size=count, unique=True))

    cost = problem.cost.copy()
    cost.flat[-1] = draw(numbers) * draw(st.sampled_from([1, -1]))
    cost[: draw(st.sampled_from([0, 0, 1, 9]))] = np.nan
    first, *others = problem.margins
    return replace(
        problem,
        cost=cost,
        margins=[Margin(first.sum_over, np.full(first.values.shape, draw(numbers)), first.relation), *others],
        indices=[Index(n, distinct(size)) for n, size in zip(distinct(cost.ndim), cost.shape, strict=True)],
        title=draw(texts | st.just("")),
    )


@pytest.mark.parametrize("suffix", [".json", ".csv", ".xlsx"])
@settings(max_examples=60)
@given(named_problems())
def test_every_export_reads_back_equal_and_without_doubts(suffix, problem):
    reading = read([("problem" + suffix, problem_file(problem, suffix))])
    assert reading.problem.to_dict() == problem.to_dict()
    assert reading.notes == ()


@given(named_problems())
def test_a_link_reads_back_equal(problem):
    assert link.decode(link.encode(problem)).to_dict() == problem.to_dict()


@pytest.mark.parametrize("suffix", [".mps", ".lp"])
@settings(max_examples=40)
@given(named_problems())
def test_a_model_file_reads_back_equal_and_without_doubts(suffix, problem):
    reading = read_model("renamed.txt", problem_file(problem, suffix).decode())
    assert reading.problem.to_dict() == problem.to_dict()
    assert reading.notes == ()


TRICKY = Problem(
    [[1, 5], [5, 2.5]],
    [Margin([2], [3, 4]), Margin([1], [3, 4])],
    indices=[Index("@from", ["=1+1", "<b>"]), Index("to", ["007", "-a"])],
    title="=HYPERLINK()",
)


def test_the_plan_lists_its_positive_cells():
    solution = solve(TRICKY)
    assert list(csv.reader(io.StringIO(plan_file(TRICKY, solution, ".csv").decode("utf-8-sig")))) == [
        ["'@from", "to", "amount", "cost", "amount × cost"],
        ["'=1+1", "007", "3", "1", "3"],
        ["<b>", "'-a", "4", "2.5", "10"],
    ]
    book = openpyxl.load_workbook(io.BytesIO(plan_file(TRICKY, solution, ".XLSX")))
    assert list(book["plan"].values)[1:] == [("=1+1", "007", 3, 1, 3), ("<b>", "-a", 4, 2.5, 10)]
    assert dict(book["result"].values)["objective"] == 13
    assert json.loads(plan_file(TRICKY, solution, ".json"))["x"] == [[3, 0], [0, 4]]


def test_no_label_becomes_a_formula():
    for data in (problem_file(TRICKY, ".xlsx"), plan_file(TRICKY, solve(TRICKY), ".xlsx")):
        cells = [cell for sheet in openpyxl.load_workbook(io.BytesIO(data)) for row in sheet for cell in row]
        assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}
    rows = csv.reader(io.StringIO(problem_file(TRICKY, ".csv").decode()))
    assert {cell for row in rows for cell in row if cell.startswith(("=", "@", "-", "+"))} == {"="}


def test_what_cannot_be_written_is_refused():
    with pytest.raises(InputError, match=r"“\.pdf”\. Use \.xlsx, \.csv"):
        problem_file(TRICKY, ".pdf")
    with pytest.raises(InputError, match="holds 1,048,575 rows"):
        problem_file(Problem(np.ones((1100, 1000)), [Margin([1, 2], 1)]), ".xlsx")
    hopeless = Problem([None], [Margin([1], 1)])
    with pytest.raises(InputError, match="no plan to write"):
        plan_file(hopeless, solve(hopeless), ".csv")
