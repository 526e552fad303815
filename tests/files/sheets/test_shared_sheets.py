"""Layouts that people use, and traps, through the command."""

import json

import pytest

from mtp_core.cli import main
from tests.reference import shared_files


@pytest.mark.parametrize("folder", shared_files("sheets/*"))
def test_each_gives_its_optimum_or_its_refusal(folder, capsys):
    expected = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    files = [str(path) for path in sorted(folder.iterdir()) if path.name != "expected.json"]
    status = main(["solve", *files, *expected.get("flags", []), "--json"])
    out, err = capsys.readouterr()
    if "refusal" in expected:
        assert status == 2
        assert all(words in out + err for words in expected["mentions"]), err
    else:
        assert status == 0, err
        assert json.loads(out)["objective"] == pytest.approx(expected["objective"])
