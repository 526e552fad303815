"""The app under a class's load, on loopback: python -m benchmarks.classroom"""

import argparse
import random
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import psutil

from benchmarks.server import Server, serving, wait_until_idle
from benchmarks.visitor import visiting
from mtp_core import Scheme, generate
from mtp_core.files import link
from mtp_core.teaching.examples import EXAMPLES

PLACES = [
    ("", "", "linked_page"),
    ("Data", "", "grid"),
    ("Data", "Open a file", "file_uploader"),
    ("Solve", "What if", ""),
    ("Solve", "Tableau method", "tableau_board"),
    *((page, "", "") for page in ("Solve", "Reduce", "Theorems", "Atlas", "Learn", "Practice")),
]
"""Where students work: a page, its tab, and the kind of control that gets half of the actions there."""
PROBLEMS = [example.problem for example in EXAMPLES.values()] + [
    generate(Scheme.parse("12 13 23"), [10, 10, 10]),
    generate(Scheme.parse("15 235 1235"), [5, 4, 4, 3, 4]),
]
LINKS = [link.encode(problem) for problem in PROBLEMS]
INTERVAL = 5.0
CLICKS_A_VISIT = 10


def clicks(server: Server, page: str, tab: str, main: str) -> tuple[list[float], list[str]]:
    """One visitor alone: open the page on each problem, then work its controls."""
    seconds, faults = [], []
    for seed, text in enumerate(LINKS):
        with visiting(server.url, seed) as visitor:
            for n in range(CLICKS_A_VISIT):
                here = visitor.elements and visitor.page == page
                if here:
                    seconds.append(visitor.act(typing=True, prefer=main * (n % 2)))
                else:
                    seconds.append(visitor.open(page, visitor.link or text, tab=tab))
                faults += visitor.faults()
    return seconds, faults


def student(server: Server, seed: int, duration: float) -> tuple[list[float], list[str]]:
    """Acts every five seconds, and goes to another place one time in four."""
    dice = random.Random(seed)
    seconds, faults = [], []
    start = time.monotonic() + dice.uniform(0, INTERVAL)
    with visiting(server.url, seed) as visitor:
        for turn in range(int(duration / INTERVAL)):
            time.sleep(max(0, start + turn * INTERVAL - time.monotonic()))
            if turn == 0 or dice.random() < 0.25:
                page, tab, main = dice.choice(PLACES)
                seconds.append(visitor.open(page, visitor.link or dice.choice(LINKS), tab=tab))
            else:
                seconds.append(visitor.act(typing=True, prefer=main * (turn % 2)))
            faults += visitor.faults()
    return seconds, faults


def researcher(server: Server, seed: int, duration: float) -> None:
    """Asks for one hard whole-number solve after another."""
    end = time.monotonic() + duration
    while time.monotonic() < end:
        seed += 2
        hard = replace(generate(Scheme.parse("1 2 3 4"), [7] * 4, seed), integer=True)
        with visiting(server.url, seed) as visitor:
            visitor.open("Solve", link.encode(hard))


def lesson(students: int, researchers: int, duration: float) -> str:
    """A class on a fresh server, as a row of the table."""
    with serving() as server, ThreadPoolExecutor(students + researchers) as pool:
        wait_until_idle(server)
        solves = [pool.submit(researcher, server, seed, duration) for seed in range(researchers)]
        jobs = [pool.submit(student, server, seed, duration) for seed in range(students)]
        memory = 0
        while not all(job.done() for job in jobs):
            memory = max(memory, psutil.Process(server.pid).memory_info().rss)
            time.sleep(0.2)
        for solve in solves:
            solve.result()
    seconds = [value for job in jobs for value in job.result()[0]]
    faults = [fault for job in jobs for fault in job.result()[1]]
    name = f"{students} students" + f", and {researchers} visitors with long solves" * (researchers > 0)
    return f"{row(name, seconds, faults)} {np.mean(np.array(seconds) <= 1):.1%} | {memory / 1e6:.0f} |"


def row(name: str, seconds: Sequence[float], faults: Sequence[str]) -> str:
    median, high, worst = 1000 * np.percentile(seconds, [50, 95, 100])
    return f"| {name} | {len(seconds)} | {median:.0f} | {high:.0f} | {worst:.0f} | {len(faults)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=100)
    parser.add_argument("--seconds", type=float, default=120, help="how long the class works")
    options = parser.parse_args()
    columns = "| clicks | median, ms | 95th percentile, ms | slowest, ms | errors |"
    print(f"| page {columns}\n|---|{'--:|' * 5}")
    with serving() as server:
        wait_until_idle(server)
        for page, tab, main in PLACES:
            name = ": ".join(filter(None, [page or "Scheme", tab]))
            print(row(name, *clicks(server, page, tab, main)), flush=True)
    print(f"\n| class {columns} within 1 s | peak memory, MB |\n|---|{'--:|' * 7}")
    for researchers in (0, 2):
        print(lesson(options.students, researchers, options.seconds), flush=True)


if __name__ == "__main__":
    main()
