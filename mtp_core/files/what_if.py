"""The what-if report as a table with one row for each cell, and as a file."""

import math
from collections.abc import Iterator
from itertools import product
from typing import Any

from mtp_core.analysis.report import Report
from mtp_core.files.json_file import json_bytes
from mtp_core.files.own_tables import Cells
from mtp_core.files.write import inert_csv, workbook

REPORT_SUFFIXES = (".csv", ".xlsx", ".json")

_COLUMNS = {
    "amount": ("amount", "What the cell carries in the plan."),
    "cost": ("cost", "Its cost for one unit."),
    "cost_from": ("cost from", "The lowest cost at which the plan stays best, if no other cost changes."),
    "cost_to": ("cost to", "The highest such cost."),
    "marginal_cost": (
        "marginal cost",
        "The change of L for each unit as all the cell's totals start to rise.",
    ),
    "least_in_best": ("least in best", "The least that the cell carries in any best plan."),
    "most_in_best": ("most in best", "The most that it carries in any best plan."),
    "least_in_any": ("least in any", "The least that it carries in any plan at all."),
    "most_in_any": ("most in any", "The most that it carries in any plan at all."),
    "other_plan": ("other best plan", "What it carries in another plan with the same L."),
}


def report_rows(report: Report) -> Iterator[Cells]:
    """The headings, then the cells. Spreadsheets have no infinity, so words stand for it."""
    indices = report.solution.problem.indices
    yield [*(index.name for index in indices), *(_COLUMNS[key][0] for key in report.columns)]
    for labels, values in _cells(report):
        yield [*labels, *(_entry(key, value) for key, value in values.items())]


def report_record(report: Report) -> dict[str, Any]:
    """The report for JSON, which has no infinity either: there it is the text ``inf`` or ``-inf``."""

    def plain(value: float) -> float | str | None:
        return None if math.isnan(value) else str(value) if math.isinf(value) else value

    return {
        "status": report.solution.status.value,
        "objective": report.solution.objective,
        "unique": report.unique,
        "complete": report.complete,
        "findings": report.findings,
        "indices": [index.name for index in report.solution.problem.indices],
        "cells": [
            {"cell": labels} | {key: plain(value) for key, value in values.items()}
            for labels, values in _cells(report)
        ],
    }


def report_file(report: Report, suffix: str) -> bytes:
    """The report in the format of one of ``REPORT_SUFFIXES``."""
    if suffix == ".json":
        return json_bytes(report_record(report))
    if suffix == ".csv":
        return inert_csv(report_rows(report))
    problem = report.solution.problem
    result: list[Cells] = [
        ["title", problem.title],
        ["objective", problem.value_of(report.columns["amount"])],
        *(["finding", sentence] for sentence in report.findings),
        *(list(_COLUMNS[key]) for key in report.columns),
    ]
    return workbook([("what if", report_rows(report)), ("result", iter(result))], problem.cost.size)


def _cells(report: Report) -> Iterator[tuple[tuple[str, ...], dict[str, float]]]:
    places = product(*(index.labels for index in report.solution.problem.indices))
    for labels, *values in zip(places, *(column.flat for column in report.columns.values()), strict=True):
        yield labels, dict(zip(report.columns, map(float, values), strict=True))


def _entry(key: str, value: float) -> str | float:
    if math.isnan(value):
        return "forbidden" if key == "cost" else ""
    if math.isinf(value):
        return "no plan" if key == "marginal_cost" else "no limit"
    # Thirteen digits leave out the solver's float noise.
    return value if key == "cost" or value.is_integer() else float(f"{value:.13g}")
