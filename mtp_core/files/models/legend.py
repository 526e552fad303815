"""The comments at the head of our own MPS and LP files: title, scheme and labels, written and read."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from mtp_core.errors import InputError
from mtp_core.files.models.places import Places
from mtp_core.files.models.program import Program
from mtp_core.problems.index import Index, default_name, numbered_index
from mtp_core.problems.problem import Problem
from mtp_core.schemes.scheme import Scheme

_UNTITLED = "Multi-index transportation problem"
_NEGATED = "The costs are negated: the maximum wanted is this minimum with its sign changed."
_WIDTH = 200
"""Solvers limit the length of a line, so a longer comment ends in & and goes on in the next."""
_TEXT = r'("(?:[^"\\]|\\["\\bfnrt]|\\u[0-9a-f]{4})*+")'
_HEAD = re.compile(r"(?:[*\\] .*\n)*+")


@dataclass(frozen=True)
class Legend:
    title: str
    scheme: Scheme | None
    indices: list[Index]
    negated: bool

    def restore(self, program: Program) -> None:
        """Give back the sense, and tell each row its margin. The recogniser checks that, as it does all."""
        if self.negated:
            program.negate()
        kept = [sum(1 << k - 1 for k in indices) for indices in self.scheme.kept] if self.scheme else []
        stated = {f"Row “M{j}": (j, bits) for j, bits in enumerate(kept, 1)}
        for row in program.rows:
            row.stated = stated.get(row.name.partition("_")[0].removesuffix("”"))

    def places(self, names: list[str]) -> Places | None:
        """The places in the names ``x_1_2``, unless the file was edited so that they no longer fit."""
        pattern = re.compile("x" + r"_[1-9][0-9]{0,8}" * len(self.indices))
        if not all(map(pattern.fullmatch, names)):
            return None
        digits = "".join(names).replace("x", "").split("_")[1:]
        places = np.array(digits, dtype=np.int64).reshape(len(names), -1) - 1
        return places if (places.max(axis=0) + 1).tolist() == [index.size for index in self.indices] else None


def legend_lines(problem: Problem, mark: str, *, negated: bool = False) -> Iterator[str]:
    comments = [f"{json.dumps(problem.title or _UNTITLED)}, scheme {problem.scheme}"]
    comments += [_NEGATED] if negated else []
    for k, index in enumerate(problem.indices, 1):
        comments.append(f"Index {k}: {json.dumps(index.name)}")
        comments += (f"  {i} {json.dumps(label)}" for i, label in enumerate(index.labels, 1))
    for comment in comments:
        for start in range(0, len(comment), _WIDTH):
            yield f"{mark} {comment[start : start + _WIDTH]}{'&' if start + _WIDTH < len(comment) else ''}"


def read_legend(text: str) -> Legend | None:
    head = _HEAD.match(text)
    comments = re.sub(r"&\n. ", "", head[0] if head else "")
    _, *parts = re.split(rf"(?m)^. Index \d: {_TEXT}$", comments)
    if not parts:
        return None
    names = [json.loads(name, strict=False) for name in parts[::2]]
    indices = []
    for k, (name, part) in enumerate(zip(names, parts[1::2], strict=True), 1):
        labels = [json.loads(label, strict=False) for label in re.findall(rf"(?m)^.   \d+ {_TEXT}$", part)]
        # The first release cut texts at 40 characters, so two may have become the same.
        name = name if name.strip() and names.count(name) == 1 else default_name(k)
        distinct = len(set(labels)) == len(labels) and all(map(str.strip, labels))
        indices.append(Index(name, labels) if distinct else numbered_index(name, len(labels)))
    first = re.match(rf". {_TEXT}, scheme (.*)", comments)
    title = json.loads(first[1], strict=False) if first else ""
    scheme = _scheme(first[2], len(indices)) if first else None
    return Legend("" if title == _UNTITLED else title, scheme, indices, f"* {_NEGATED}\n" in comments)


def _scheme(text: str, s: int) -> Scheme | None:
    try:
        return Scheme(s, Scheme.parse(text).sets)
    except InputError:
        return None
