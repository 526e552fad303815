"""Reading large tables beside pandas, and refusing those over the limits.

Run: python -m benchmarks.reading [--size 1000]
"""

import argparse
import io
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd

from mtp_core.files.load import read
from mtp_core.ui.shared.settings import MAX_CELLS

_REFUSE = """
import json, re, sys, time
from mtp_core import InputError
from mtp_core.files.load import read_paths
start = time.process_time()
try:
    read_paths(sys.argv[1], max_cells=int(sys.argv[2]))
    sys.exit("The file was not refused.")
except InputError as error:
    peak = int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) / 1024
    print(json.dumps([time.process_time() - start, peak, str(error)]))
"""


def tableau(size: int, decimals: int) -> pd.DataFrame:
    costs = np.random.default_rng(0).uniform(1, 1000, (size, size)).round(decimals)
    frame = pd.DataFrame(costs, [f"S{i}" for i in range(size)], [f"D{j}" for j in range(size)])
    frame["Supply"] = 10
    frame.loc["Demand"] = [*[10] * size, None]
    return frame


def long_table(size: int) -> bytes:
    routes = tableau(size, 2).iloc[:-1, :-1].stack().rename_axis(["from", "to"]).rename("cost")
    totals = "".join(f"S{i},*,,10\n*,D{i},,10\n" for i in range(size))
    return str(routes.reset_index().assign(total=None).to_csv(index=False) + totals).encode()


def workbook(frame: pd.DataFrame) -> bytes:
    book, out = openpyxl.Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet("Costs")
    sheet.append([None, *frame.columns])
    for label, row in zip(frame.index, frame.to_numpy().tolist(), strict=True):
        sheet.append([label, *(value for value in row if value == value)])
    book.save(out)
    return out.getvalue()


def seconds(work: Callable[[], object], repeats: int) -> float:
    """The least CPU time of some runs."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def compare(what: str, data: bytes, peer: Callable[[io.BytesIO], object], repeats: int = 3) -> None:
    ours = seconds(partial(read, [("file", data)]), repeats)
    theirs = seconds(lambda: peer(io.BytesIO(data)), repeats)
    print(f"| {what} | {len(data) / 1e6:.1f} | {ours:.2f} | {theirs:.2f} | {ours / theirs:.2f} |", flush=True)


def refuse(what: str, data: bytes) -> None:
    """In a process of its own, so that the peak of memory is the reader's. It needs Linux."""
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "file")).write_bytes(data)
        out = subprocess.check_output([sys.executable, "-c", _REFUSE, str(path), str(MAX_CELLS)])
    took, peak, message = json.loads(out)
    print(f"| {what} | {len(data) / 1e6:.1f} | {took:.2f} | {peak:.0f} | {message[:70]} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=1000, help="rows and columns of the tables that are read")
    size = parser.parse_args().size
    print("| read | MB | ours, s | pandas, s | ratio |\n|---|---|---|---|---|")
    for decimals in (2, 6):
        compare(f"tableau, {decimals} decimals", tableau(size, decimals).to_csv().encode(), pd.read_csv)
    german = tableau(size, 2).to_csv(sep=";", decimal=",").encode()
    compare("tableau, decimal commas", german, partial(pd.read_csv, sep=";", decimal=","))
    compare("long table", long_table(size), pd.read_csv)
    compare(".xlsx tableau", workbook(tableau(size, 2)), partial(pd.read_excel, engine="openpyxl"), 1)
    print("\n| refused | MB | s | peak MB | message |\n|---|---|---|---|---|")
    refuse("one column of digits", b"7\n" * 10_000_000)
    refuse("one column of decimals", b"".join(b"%d.25\n" % i for i in range(1_900_000)))
    wide = tableau(int((1.1 * MAX_CELLS) ** 0.5), 0)
    refuse("tableau over the cell limit", wide.to_csv().encode())
    refuse("workbook over the cell limit", workbook(wide))


if __name__ == "__main__":
    main()
