"""What people know the schemes as: famous problems, and the statisticians' log-linear models."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from mtp_core.errors import InputError
from mtp_core.limits import MAX_INDICES
from mtp_core.schemes.scheme import Scheme, set_text
from mtp_core.words import quoted


@dataclass(frozen=True)
class Acquaintance:
    """The names of an entry: as it stands, with all totals 1 and whole numbers, and as a model.

    ``short`` fits under a drawing. ``aliases`` are only for the search.
    """

    short: str = ""
    problem: str = ""
    with_ones: str = ""
    model: str = ""
    aliases: tuple[str, ...] = ()


ACQUAINTANCES = {
    "2T1": Acquaintance(
        "assignment",
        "the classical transportation problem",
        "the assignment problem",
        "independence",
        ("Hitchcock Koopmans transportation", "two-index transportation", "linear assignment"),
    ),
    "3T2": Acquaintance(
        "axial assignment",
        "the axial three-index transportation problem",
        "the axial three-index assignment problem",
        "mutual independence",
        ("axial three-dimensional assignment", "solid transportation", "complete independence"),
    ),
    "3T1": Acquaintance(
        "Latin square",
        "the planar three-index transportation problem",
        "a Latin square",
        "no three-way interaction",
        ("planar three-index assignment", "planar three-dimensional assignment", "homogeneous association"),
    ),
    "4T2": Acquaintance(
        "orthogonal Latin squares",
        with_ones="a pair of orthogonal Latin squares",
        model="all two-way interactions",
        aliases=("Graeco Greco Latin square", "Euler's 36 officers", "mutually orthogonal Latin MOLS"),
    ),
    "4T1": Acquaintance(
        "Latin cube",
        "the planar four-index transportation problem",
        "a Latin cube",
        "no four-way interaction",
    ),
    **{
        f"{s}T{s - 1}": Acquaintance(
            "axial assignment",
            f"the axial {word}-index transportation problem",
            f"the axial {word}-index assignment problem",
            "mutual independence",
        )
        for s, word in ((4, "four"), (5, "five"), (6, "six"))
    },
    "5A5": Acquaintance("Sudoku", with_ones="Sudoku"),
    "5T3": Acquaintance("three Latin squares", with_ones="three mutually orthogonal Latin squares"),
    "6T4": Acquaintance("four Latin squares", with_ones="four mutually orthogonal Latin squares"),
}
"""By the entry's name. Where words fit several, the search takes the first."""

_FILLERS = {"a", "an", "the", "of", "problem", "model", "puzzle"}
_NUMBERS = {"2": "two", "3": "three", "4": "four", "5": "five", "6": "six", "3d": "three"}
_BRACKETS = re.compile(r"(?:\[[A-Za-z1-9 ,]+\][ ,]*)+")
_PARENTHESES = re.compile(r"\(([A-Za-z]+(?: *, *[A-Za-z]+)*)\)")


def known_as(text: str, titles: Mapping[str, str] | None = None) -> str | None:
    """The name of the entry that has a title with all these words, or with words that begin so.

    >>> known_as("Latin squares"), known_as("orthogonal latin"), known_as("sudo")
    ('3T1', '4T2', '5A5')
    """
    asked = _words(text)
    if len("".join(asked)) < 3:
        return None
    famous = [
        (name, title)
        for name, known in ACQUAINTANCES.items()
        for title in (known.problem, known.with_ones, known.model, *known.aliases)
    ]
    for name, title in [*famous, *(titles or {}).items()]:
        if all(any(word.startswith(part) for word in _words(title)) for part in asked):
            return name
    return None


def model_text(scheme: Scheme) -> str:
    """The scheme as a hierarchical log-linear model, which is written by the kept indices.

    >>> model_text(Scheme.parse("1 2 3"))
    '[12][13][23]'
    """
    return "".join(f"[{text}]" for text in sorted(map(set_text, scheme.kept)))


def parse_model(text: str) -> Scheme:
    """The scheme of a log-linear model. Its indices are the digits or letters that occur, in their order.

    >>> print(parse_model("[AB][C]"), "and", parse_model("(XY, XZ, YZ)"))
    3 12 and 3 2 1
    """
    text = text.strip().upper()
    if _BRACKETS.fullmatch(text):
        terms = text.split("]")[:-1]
    elif listing := _PARENTHESES.fullmatch(text):
        terms = listing[1].split(",")
    else:
        raise InputError(f"{quoted(text)} is no log-linear model. Write one like [12][13][23] or [AB][C].")
    signs = sorted(set(filter(str.isalnum, text)))
    if not 0 < len(signs) <= MAX_INDICES:
        raise InputError(f"The model {quoted(text)} has {len(signs)} indices, not 1 to {MAX_INDICES}.")
    return Scheme(len(signs), [[k for k, sign in enumerate(signs, 1) if sign not in term] for term in terms])


def _words(text: str) -> list[str]:
    words = (_NUMBERS.get(word, word).removesuffix("s") for word in re.findall(r"\w+", text.lower()))
    return [word for word in words if word and word not in _FILLERS]
