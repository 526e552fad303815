import re
import subprocess
from dataclasses import replace

import highspy
import pytest
from hypothesis import example, given, settings

from mtp_core import Index, Margin, Problem
from mtp_core.cli import main
from mtp_core.files.models.text import read_model
from mtp_core.files.write import export_note, problem_file
from tests.reference import flat_solve, program
from tests.strategies import problems

ONE_INDEX = Problem([3, 1, 2], [Margin([1], 5), Margin([], [2, 2, 2], "<=")])
PROFIT = Problem(
    [[4, 6.5], [5, None]],
    [Margin([2], [40, 35], "<="), Margin([1], [30, 25])],
    indices=[Index("mill", ["End", "Łódź 🏭 " * 300]), Index("*\\ to \\*", ["a\nb", "&" * 500])],
    maximize=True,
    integer=True,
    title="Subject To " * 100,
)


def highs(path):
    solver = highspy.Highs()
    solver.silent()
    solver.setOptionValue("mip_rel_gap", 0)
    assert solver.readModel(str(path)) == highspy.HighsStatus.kOk
    solver.run()
    return (
        solver.getObjectiveValue() if solver.getModelStatus() == highspy.HighsModelStatus.kOptimal else None
    )


def glpk(path):
    out, kind = path.with_suffix(".out"), "--lp" if path.suffix == ".lp" else "--freemps"
    subprocess.run([program("glpsol"), kind, path, "-o", out], check=True, capture_output=True)
    found = re.search(r"Status: +(?:INTEGER )?OPTIMAL\nObjective: +L = (\S+)", out.read_text())
    return float(found[1]) if found else None


def cbc(path):
    out = path.with_suffix(".out")
    out.unlink(missing_ok=True)
    subprocess.run([program("cbc"), path, "solve", "solution", out], check=True, capture_output=True)
    found = re.match(r"Optimal - objective value (\S+)", out.read_text())
    return float(found[1]) if found else None


@pytest.mark.parametrize("suffix", [".mps", ".lp"])
@settings(max_examples=12)
@given(problem=problems())
@example(problem=ONE_INDEX)
@example(problem=PROFIT)
def test_highs_glpk_and_cbc_find_the_flat_optimum(tmp_path_factory, suffix, problem):
    path = tmp_path_factory.getbasetemp() / f"model{suffix}"
    path.write_bytes(problem_file(problem, suffix))
    _, optimum, _ = flat_solve(problem)
    negated = "negated" in export_note(problem, suffix)
    assert negated == ("negated" in path.read_text()) == (problem.maximize and suffix == ".mps")
    expected = None if optimum is None else pytest.approx(-optimum if negated else optimum, abs=1e-6)
    assert (highs(path), glpk(path), cbc(path)) == (expected,) * 3


def test_the_command_says_that_costs_are_negated(tmp_path, capsys):
    (tmp_path / "in.json").write_bytes(problem_file(PROFIT, ".json"))
    for suffix, told in ((".MPS", True), (".lp", False)):
        assert main(["export", str(tmp_path / "in.json"), "--output", str(tmp_path / f"out{suffix}")]) == 0
        assert ("the costs are negated" in capsys.readouterr().err) == told


def test_numbers_that_solvers_take_for_infinite_are_mentioned():
    huge = replace(ONE_INDEX, cost=[3, 1e30, 2])
    assert "infinite" in export_note(huge, ".lp")
    assert export_note(huge, ".csv") == export_note(ONE_INDEX, ".lp") == ""


@pytest.mark.parametrize("suffix", [".mps", ".lp"])
def test_long_texts_read_back_whole(suffix):
    assert read_model("a", problem_file(PROFIT, suffix).decode()).problem == PROFIT


FIRST_RELEASE = """* "Two mills", scheme 2 1
* Index 1: "mill"
*   1 "The same forty characters at their start"
*   2 "The same forty characters at their start"
* Index 2: "town"
*   1 "K\\u00f6ln"
NAME mtp
OBJSENSE
    MAX
ROWS
 N  L
 L  M1_1
 L  M1_2
 E  M2_1
COLUMNS
    x_1_1 L 4
    x_1_1 M1_1 1
    x_1_1 M2_1 1
    x_2_1 L 0
    x_2_1 M1_2 1
    x_2_1 M2_1 1
RHS
    RHS M1_1 40
    RHS M1_2 35
    RHS M2_1 30
BOUNDS
 FX BND x_2_1 0
ENDATA
"""


def test_the_first_release_s_export_reads_back_as_far_as_it_holds_the_problem():
    assert read_model("old.mps", FIRST_RELEASE).problem == Problem(
        [[4], [None]],
        [Margin([2], [40, 35], "<="), Margin([1], [30])],
        indices=[Index("mill", ["1", "2"]), Index("town", ["Köln"])],
        maximize=True,
        title="Two mills",
    )


def test_an_edited_export_is_read_as_edited():
    problem = Problem([[4, 6], [5, 9]], [Margin([2], [40, 35], "<="), Margin([1], [30, 25])])
    text = problem_file(problem, ".lp").decode().replace("Bounds", " M1_9: x_1_1 + x_2_1 >= 31\nBounds")
    assert flat_solve(read_model("edited.lp", text).problem)[0] == "infeasible"
