import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from mtp_core.ui.serving.line import Line


def test_one_is_served_at_a_time():
    line, inside, crowds = Line(patience=60), [], []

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


def test_one_who_takes_long_holds_nobody_up():
    line = Line(patience=0.01)
    with line.served():
        assert is_served(line)


def test_one_who_fails_holds_nobody_up():
    line = Line(patience=60)
    with pytest.raises(KeyError), line.served():
        raise KeyError
    assert is_served(line)
