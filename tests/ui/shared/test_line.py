import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from streamlit.proto.WidgetStates_pb2 import WidgetState

from benchmarks.server import ROOT, free_port, running
from benchmarks.visitor import visiting
from mtp_core.ui.shared.line import Line


def test_one_is_served_at_a_time():
    line, inside, crowds = Line(patience=60, longest=60), [], []

    def visit(number):
        with line.served():
            inside.append(number)
            time.sleep(0.002)
            crowds.append(len(inside))
            inside.remove(number)

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(visit, range(40)))
    assert crowds == [1] * 40


def is_served(line):
    served = threading.Event()

    def visit():
        with line.served():
            served.set()

    threading.Thread(target=visit, daemon=True).start()
    return served.wait(20)


@pytest.mark.parametrize("line", [Line(patience=0.01, longest=60), Line(patience=60, longest=0.01)])
def test_one_who_takes_long_holds_nobody_up(line):
    with line.served():
        assert is_served(line)


def test_one_who_fails_holds_nobody_up():
    line = Line(patience=60, longest=60)
    with pytest.raises(KeyError), line.served():
        raise KeyError
    assert is_served(line)


HELD_LINE = """
import contextlib, pathlib, runpy, time
from mtp_core.ui.shared import line

@contextlib.contextmanager
def served():
    while pathlib.Path("held").exists():
        pathlib.Path("waiting").touch()
        time.sleep(0.01)
    yield

line.PAGES.served = served
runpy.run_module("mtp_core.cli", run_name="__main__")
"""


@pytest.mark.slow
def test_a_click_that_waits_in_line_outlasts_the_visitors_next_one(tmp_path):
    port = free_port()
    command = [sys.executable, "-c", HELD_LINE, "app", "--no-browser", f"--port={port}"]
    with running(command, tmp_path, port, {"PYTHONPATH": str(ROOT)}) as app, visiting(app.url, 0) as visitor:
        visitor.open("Solve")
        before = visitor.link
        examples = next(control for kind, control in visitor.elements if kind == "menu_button")
        (tmp_path / "held").touch()
        visitor.send(WidgetState(id=examples.id, string_trigger_value={"data": examples.options[-1]}))
        for _ in range(2000):
            if (tmp_path / "waiting").exists():
                break
            time.sleep(0.01)
        (tmp_path / "waiting").unlink()
        visitor.send()
        time.sleep(0.2)
        (tmp_path / "held").unlink()
        visitor.open("Data")
        assert visitor.link != before
