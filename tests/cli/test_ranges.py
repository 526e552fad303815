import csv
import json

import pytest
from openpyxl import load_workbook

from mtp_core.cli import main
from mtp_core.files.write import problem_file
from mtp_core.problems.edits.entries import with_labels, with_totals
from mtp_core.teaching.examples import EXAMPLES

MILK = EXAMPLES["surplus"].problem


@pytest.fixture
def ranges(tmp_path, capsys):
    def run(problem, *flags):
        (path := tmp_path / "problem.json").write_bytes(problem_file(problem, ".json"))
        return main(["ranges", str(path), *map(str, flags)]), capsys.readouterr().out

    return run


def test_the_text_starts_with_whether_the_plan_is_the_only_one(ranges):
    status, out = ranges(MILK)
    assert status == 0
    assert "L = 520. The plan is the only best one." in out
    assert "Dale Leeds 35 4 no limit 6 4 35 35 0 35" in " ".join(out.split())


def test_json_is_strict_and_tells_no_limit_from_no_value(ranges):
    record = json.loads(ranges(MILK, "--json")[1], parse_constant=pytest.fail)
    first, forbidden = record["cells"][0], record["cells"][4]
    assert (record["unique"], record["objective"]) == (True, 520)
    assert (first["cell"], first["cost_from"], first["cost_to"]) == (["Dale", "Leeds"], "-inf", 6)
    assert (forbidden["cost"], forbidden["cost_from"], forbidden["most_in_any"]) == (None, None, 0)


def test_both_files_hold_every_cell_and_no_formula(ranges, tmp_path):
    problem = with_labels(MILK, 1, {0: "=1+1"})
    for name in ("out.csv", "out.xlsx"):
        assert ranges(problem, "--output", tmp_path / name)[0] == 0
    with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.reader(file))
    sheet = load_workbook(tmp_path / "out.xlsx")["what if"]
    assert len(rows) == sheet.max_row == 10
    assert rows[1] == ["'=1+1", "Leeds", "35", "4", "no limit", "6", "4", "35", "35", "0", "35"]
    assert [cell.value for cell in sheet[2]] == ["=1+1", "Leeds", 35, 4, "no limit", 6, 4, 35, 35, 0, 35]
    assert sheet["A2"].data_type == "s"


def test_without_a_best_plan_it_gives_the_reason_and_writes_nothing(ranges, tmp_path):
    status, out = ranges(with_totals(MILK, 1, {(0,): 500}), "--output", tmp_path / "out.csv")
    assert status == 1
    assert "infeasible" in out
    assert not (tmp_path / "out.csv").exists()
