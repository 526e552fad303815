"""What holds for every public name: its types are public, it is documented, and it refuses junk in words."""

import enum
import inspect
import re
import typing
from decimal import Decimal
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas
import pytest

import mtp_core
from mtp_core import Index, InputError, Margin, Problem, Scheme, census, draw, generate, solve
from tests.reference import ROOT

MANUAL = (ROOT / "docs/library.md").read_text(encoding="utf-8")
PUBLIC = {name: getattr(mtp_core, name) for name in mtp_core.__all__}
CLASSES = [value for value in PUBLIC.values() if inspect.isclass(value)]

FOR_THE_APP = {"Problem.outline", "Solution.reduction"}
"""Attributes whose types are private, and which the manual therefore leaves out."""


def own_types(hint):
    if inspect.isclass(hint) and hint.__module__.startswith("mtp_core"):
        yield hint
    parts = hint if isinstance(hint, list) else [typing.get_origin(hint), *typing.get_args(hint)]
    for part in filter(None, parts):
        yield from own_types(part)


def signatures():
    """Each annotation of the public functions, and of public classes with their properties and methods."""

    def hints(thing):
        found = typing.get_type_hints(thing, localns={"pandas": pandas, **PUBLIC})
        return {name: hint for name, hint in found.items() if not name.startswith("_")}

    for name, value in PUBLIC.items():
        yield from ((f"{name}.{part}", hint) for part, hint in hints(value).items())
    for cls in CLASSES:
        for name, member in vars(cls).items():
            function = member.func if isinstance(member, cached_property) else member
            function = getattr(function, "fget", getattr(function, "__func__", function))
            if inspect.isfunction(function) and not name.startswith("_"):
                yield from ((f"{cls.__name__}.{name}", hint) for hint in hints(function).values())


def test_every_type_in_a_public_signature_can_be_imported():
    private = {where for where, hint in signatures() for cls in own_types(hint) if cls not in CLASSES}
    assert private == FOR_THE_APP


PROBLEM = generate("1 2", [2, 3])
SOLUTION = solve(PROBLEM)
CALLS = {
    "Index": (Index, {"name": "mill", "labels": ["A", "B"]}),
    "Margin": (Margin, {"sum_over": [1], "values": [1, 2]}),
    "Problem": (Problem, {"cost": PROBLEM.cost, "margins": PROBLEM.margins}),
    "Problem.from_dict": (Problem.from_dict, {"document": PROBLEM.to_dict()}),
    "Problem.value_of": (PROBLEM.value_of, {"plan": SOLUTION.x}),
    "Scheme": (Scheme, {"s": 2, "sets": [[1], [2]]}),
    "Scheme.parse": (Scheme.parse, {"text": "1 2"}),
    "Scheme.symmetric": (Scheme.symmetric, {"s": 3, "m": 2}),
    "Scheme.renumbered": (PROBLEM.scheme.renumbered, {"numbers": {1: 2, 2: 1}}),
    "Entry.rank": (census(2)[0].rank, {"sizes": [2, 3]}),
    "Figure.save": (lambda path: draw(PROBLEM.scheme).save(path), {"path": "scheme.svg"}),
    "amount_ranges": (mtp_core.amount_ranges, {"problem": PROBLEM}),
    "census": (census, {"s": 3}),
    "cost_ranges": (mtp_core.cost_ranges, {"solution": SOLUTION}),
    "draw": (draw, {"thing": PROBLEM.scheme}),
    "generate": (generate, {"scheme": "1 2", "sizes": [2, 3]}),
    "load": (mtp_core.load, {"paths": ROOT / "tests/release/samples/classical.csv"}),
    "marginal_costs": (mtp_core.marginal_costs, {"solution": SOLUTION}),
    "other_optimum": (mtp_core.other_optimum, {"solution": SOLUTION}),
    "reduce": (mtp_core.reduce, {"scheme_or_problem": "1 2"}),
    "solve": (solve, {"problem": PROBLEM}),
}
SINGLE = [
    *(None, True, -1, 0, 2.5, float("nan"), float("inf"), 10**5000, 1j, Decimal(1), "", "x", "a\0", "\ud800"),
    *(
        b"1",
        object(),
        object,
        lambda: None,
        Path("absent"),
        np.float32(2),
        np.timedelta64(1, "D"),
        {},
        {1: "x"},
    ),
    *(np.array(2), np.zeros(0), np.ones((2, 2)), np.array(["a", "b"]), np.array(["2030"], "datetime64[ns]")),
    *(pandas.NA, pandas.Series(["a", None]), pandas.DataFrame(), pandas.DataFrame({"a": [1, 2]})),
    *(PROBLEM, PROBLEM.scheme, PROBLEM.margins[0], SOLUTION),
]
JUNK = [*SINGLE, [], *([value, value] for value in SINGLE), *([[value], [1]] for value in SINGLE)]


def test_every_public_function_is_tried():
    assert {name for name, value in PUBLIC.items() if inspect.isfunction(value)} <= set(CALLS)


@pytest.mark.parametrize("name", CALLS)
@pytest.mark.filterwarnings("ignore::mtp_core.InputWarning")
def test_a_wrong_argument_is_an_input_error(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    function, good = CALLS[name]

    def call(**changes):
        arguments = good | changes
        function(*([arguments.pop("paths")] if "paths" in arguments else []), **arguments)

    call()
    raw = []
    for argument in (name for name in inspect.signature(function).parameters if not name.startswith("_")):
        for position, junk in enumerate(JUNK):
            try:
                call(**{argument: junk})
            except InputError:
                pass
            except Exception as error:
                raw.append(f"{argument}=JUNK[{position}]: {error!r}")
    assert raw == []


@pytest.mark.parametrize("name", CALLS)
def test_a_function_is_documented_with_an_example(name):
    thing = PUBLIC[name.partition(".")[0]]
    thing = getattr(thing, name.partition(".")[2]) if "." in name else thing
    sections = re.findall(r"^(\w+)\n-+$", inspect.getdoc(thing), re.MULTILINE)
    assert {"Parameters", "Raises", "Examples"} <= set(sections)
    assert "Returns" in sections or inspect.isclass(thing) or name == "Figure.save"


@pytest.mark.parametrize("cls", [cls for cls in CLASSES if not issubclass(cls, Exception | enum.Enum)])
def test_a_class_is_documented_with_an_example(cls):
    assert ">>>" in cls.__doc__


def test_the_manual_names_every_public_name():
    assert [name for name in PUBLIC if not re.search(rf"`{name}\b", MANUAL)] == []
