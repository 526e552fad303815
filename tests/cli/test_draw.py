import json
import shlex
from pathlib import Path

import pytest

from mtp_core.cli import main
from mtp_core.teaching.examples import EXAMPLES
from tests.figures.reading import words
from tests.reference import flat_solve


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for key in ("classical", "no-plan", "sudoku"):
        Path(f"{key}.json").write_text(json.dumps(EXAMPLES[key].problem.to_dict()))


def drawn(arguments, output="out.svg"):
    assert main(["draw", *shlex.split(arguments), "--output", output]) == 0
    return Path(output).read_text(encoding="utf-8")


def test_a_scheme_is_given_whole_by_its_sets_or_by_its_name():
    assert drawn("'12 13 234'") == drawn("12 13 234") == drawn("4A3") == drawn("'4: {1,2},{1,3},{2,3,4}'")
    assert drawn("4A3", "out.tex").count("-- cycle") == 6


def test_several_schemes_make_a_plate():
    assert {"4A1: 1 23 24", "1 2"} <= set(words(drawn("4A1 '1 2'")))


def test_a_file_gives_each_picture():
    said = {
        what: " ".join(words(drawn(f"classical.json --what {what}")))
        for what in ("scheme", "solid", "solid --solved", "costs", "plan", "flows")
    }
    assert len(set(said.values())) == len(said)
    assert all("quarry" in text for text in said.values())
    assert f"L = {flat_solve(EXAMPLES['classical'].problem)[1]:g}" in said["flows"]
    assert "Theorem 5" in drawn("'13 23' --what reduction", "out.html")


def test_a_sudoku_is_drawn_as_its_square():
    digits = [word for word in words(drawn("sudoku.json --what squares")) if word.isdigit()]
    assert sorted(digits) == sorted("1234" * 4)


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("no-plan.json --what plan --output out.svg", 1, "There is no plan, so out.svg was not written"),
        ("classical.json --what plan --output out.tex", 2, "must end in .svg"),
        ("classical.json --what squares --output out.svg", 2, "Only a Sudoku or Latin squares"),
        ("'1 2' --what flows --output out.svg", 2, "needs numbers"),
        ("'12 1x' --output out.svg", 2, "“x” is not an index number"),
        ("absent.csv --output out.svg", 2, "absent.csv"),
        ("2024.csv --output out.svg", 2, "2024.csv"),
        ("'1 2'", 2, "--output"),
    ],
)
def test_nothing_is_written_when_there_is_nothing_to_draw(arguments, status, message, capsys):
    assert main(["draw", *shlex.split(arguments)]) == status
    assert message in capsys.readouterr().err
    assert not list(Path().glob("out.*"))
