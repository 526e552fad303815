"""The command as a process: its pipes and its end."""

import io
import json
import subprocess
import sys

import pytest

from mtp_core import Index, Margin, Problem
from mtp_core.cli import main
from tests.reference import ROOT

MILLS = Problem(
    [[4, 6], [5, None]],
    [Margin([2], [50, 35], "<="), Margin([1], [30, 25])],
    indices=[Index("mill", ["Köln", "Łódź"]), Index("town", ["X", "Y"])],
    integer=True,
)


@pytest.fixture
def mills(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mills.json").write_text(json.dumps(MILLS.to_dict()))
    return tmp_path / "mills.json"


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
@pytest.mark.parametrize(
    ("command", "pieces"),
    [
        ("solve mills.json", ["(M1): <= 85", r"\u0141"]),
        ("census 3", ["3n - 2"]),
        ("reduce 13 23", ["13 23  ->  1 2", "i3 is in every set"]),
        ("reduce 1≤", ["1<="]),
    ],
)
def test_a_narrow_pipe_loses_no_meaning(mills, monkeypatch, encoding, command, pieces):
    pipe = io.TextIOWrapper(io.BytesIO(), encoding, write_through=True)
    monkeypatch.setattr(sys, "stdout", pipe)
    monkeypatch.setattr(sys, "stderr", pipe)
    main(command.split())
    text = pipe.buffer.getvalue().decode(encoding)
    assert "?" not in text
    assert [piece for piece in pieces if piece not in text] == []


def test_the_command_ends_without_waiting_for_a_solver_that_never_stops(mills):
    program = (
        "import sys, threading, highspy; from mtp_core.cli import main;"
        "highspy.Highs.run = lambda self: threading.Event().wait(); sys.exit(main())"
    )
    command = [sys.executable, "-c", program, "solve", mills, "--time-limit", "0.2", "--json"]
    ended = subprocess.run(command, cwd=ROOT, capture_output=True, timeout=60)
    assert (ended.returncode, json.loads(ended.stdout)["status"], ended.stderr) == (1, "time_limit", b"")
