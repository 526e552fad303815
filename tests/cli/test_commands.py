import csv
import json

import numpy as np
import pytest

from mtp_core import Census, load
from mtp_core.cli import main, reports
from mtp_core.schemes.atlas import named
from tests.reference import shared_files

MILLS = {
    "indices": [{"name": "mill", "labels": ["A", "B"]}, {"name": "town", "labels": ["X", "Y"]}],
    "cost": [[4, 6], [5, None]],
    "constraints": [
        {"sum_over": [2], "relation": "<=", "values": [40, 35]},
        {"sum_over": [1], "values": [30, 25]},
    ],
}


@pytest.fixture
def mtp(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mills.json").write_text(json.dumps(MILLS))

    def run(*arguments):
        return main(list(map(str, arguments))), *capsys.readouterr()

    return run


@pytest.mark.parametrize("path", shared_files("cases/*/*.json"))
def test_a_shared_case_gives_its_expected_answer(mtp, path):
    expected = json.loads(path.read_text())["expected"]
    code, out, _ = mtp("solve", path, "--json")
    answer = json.loads(out)
    assert (answer["status"], code) == (expected["status"], int(expected["status"] != "optimal"))
    objective = pytest.approx(expected["objective"], rel=1e-6, abs=0) if "objective" in expected else None
    assert answer["objective"] == objective


def test_solve_says_what_it_read_and_writes_the_plan(mtp, tmp_path):
    code, out, _ = mtp("solve", "mills.json", "--output", "plan.csv")
    assert code == 0
    assert "mill: 2 labels" in out
    assert "optimal, L = 285" in out
    rows = list(csv.reader((tmp_path / "plan.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [row[:3] for row in rows[1:4]] == [["A", "X", "15"], ["A", "Y", "25"], ["B", "X", "15"]]


def test_an_unknown_key_is_a_warning_beside_clean_json(mtp, tmp_path):
    (tmp_path / "typo.json").write_text(json.dumps(MILLS | {"maximise": True}))
    code, out, err = mtp("solve", "typo.json", "--json")
    assert (code, json.loads(out)["objective"]) == (0, 285)
    assert "Did you mean “maximize”?" in err


def test_reduce_gives_the_steps_and_the_result(mtp):
    record = json.loads(mtp("reduce", "15 235 1235", "--json")[1])
    assert [step["theorem"] for step in record["steps"]] == [2, 3, 5, 4]
    assert record["result"] == {"s": 2, "sets": [[1], [2]]}
    assert "No index is left" in mtp("reduce", "3:", "12")[1]


def test_census_lists_the_papers_eight(mtp):
    records = json.loads(mtp("census", 4, "--json")[1])
    assert (len(records), sum(not record["symmetric"] for record in records)) == (11, 8)
    assert "11 non-reducible schemes, 3 symmetric; 68" in mtp("census", 4)[1]


def test_a_census_leads_with_the_sets_where_the_names_are_codes():
    entry = named("6A-tw4l5o23xts")
    row = reports.census_text([entry]).splitlines()[1]
    assert (row.split("  ")[0], row.split()[-1]) == ("12 13 24 35 46", entry.name)
    assert repr(Census([entry])).splitlines()[1] == "  12 13 24 35 46"
    assert repr(entry).startswith("Scheme 12 13 24 35 46 (6A-")


def test_export_reads_back_equal(mtp):
    assert mtp("export", "mills.json", "--output", "mills.xlsx")[0] == 0
    assert load("mills.xlsx") == load("mills.json")


def test_worksheet_writes_its_key_apart(mtp, tmp_path):
    assert mtp("worksheet", 3, "--output", "week.html")[0] == 0
    assert (tmp_path / "week.html").read_bytes() != (tmp_path / "week-key.html").read_bytes()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "COMMAND"),
        (["solve", "absent.json"], "absent.json"),
        (["solve", "."], "directory"),
        (["solve", "mills.json", "--output", "mills.json"], "overwrite the input"),
        (["solve", "mills.json", "--output", "plan.pdf"], ".csv, .xlsx or .json"),
        (["solve", "mills.json", "--output", "nowhere/plan.csv"], "no folder nowhere"),
        (["solve", "mills.json", "--time-limit", "-1"], "time limit"),
        (["reduce", "12 1x"], "“x”"),
        (["census", "7"], "2,414,411,453,811"),
        (["census", "four"], "four"),
        (["worksheet", "0"], "0"),
        (["worksheet", "2", "--kinds", "essay"], "essay"),
        (["app", "--port", "99999"], "65535"),
    ],
)
def test_bad_input_is_one_message_and_status_2(mtp, arguments, cause):
    code, _, err = mtp(*arguments)
    assert code == 2
    assert cause in err
    assert err.count("\n") == 1


@pytest.mark.parametrize(
    ("sets", "relation", "line"),
    [
        ([[1, 3], [2, 3]], "=", "The scheme reduces by Theorem 5 to 1 2, the classical problem."),
        ([[1], [2], [3]], "=", "The scheme does not reduce."),
        ([[1, 2, 3]], "=", "to single numbers."),
        ([[1], [1, 2], [2], [3]], "<=", "The scheme does not reduce, as it has inequalities."),
    ],
)
def test_solve_says_whether_a_model_reduces(mtp, tmp_path, sets, relation, line):
    margins = [
        {
            "sum_over": s,
            "relation": relation,
            "values": np.ones((2, 2, 2)).sum(tuple(k - 1 for k in s)).tolist(),
        }
        for s in sets
    ]
    cube = {"cost": np.arange(8).reshape(2, 2, 2).tolist(), "constraints": margins}
    (tmp_path / "cube.json").write_text(json.dumps(cube))
    mtp("export", "cube.json", "--output", "cube.lp")
    assert f"{line}\n" in mtp("solve", "cube.lp")[1]
