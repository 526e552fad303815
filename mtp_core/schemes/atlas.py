"""Find a scheme's entry in the atlas, by its sets or by any of its names; filter and sort the entries."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from mtp_core.errors import InputError
from mtp_core.schemes.acquaintances import known_as, parse_model
from mtp_core.schemes.census import LAST_NUMBERED, SIZES, Entry, census
from mtp_core.schemes.families import families
from mtp_core.schemes.outline import Outline
from mtp_core.schemes.scheme import Scheme
from mtp_core.schemes.symmetry import Permutation
from mtp_core.schemes.theorems import next_moves, reduced
from mtp_core.words import quoted

ORDERS: dict[str, Callable[[Entry], tuple[int, ...]]] = {
    "Fewest sets": lambda entry: (len(entry.scheme.sets),),
    "Most sets": lambda entry: (-len(entry.scheme.sets),),
    "Most symmetries": lambda entry: (-entry.symmetries,),
    "Fewest symmetries": lambda entry: (entry.symmetries,),
    "Lowest rank": lambda entry: (len(entry.rank_terms), *reversed(entry.rank_terms)),
    "Highest rank": lambda entry: (-len(entry.rank_terms), *(-term for term in reversed(entry.rank_terms))),
}
"""Sort keys. Ranks are compared at equal, large sizes."""

_NAME = re.compile(r"([2-6])(?:T([1-5])|A([0-9]{1,3})|A-([0-9A-Z]{1,13}))")


@dataclass(frozen=True)
class Match:
    """A scheme is ``entry`` once each index k is called ``numbers[k - 1]``."""

    entry: Entry
    numbers: Permutation


def look_up(scheme: Scheme) -> Match | None:
    """The entry of a non-reducible scheme of 2 to 6 indices, else ``None``. It never runs a long census.

    >>> match = look_up(Scheme.parse("4 12 13"))
    >>> match.entry.name, str(match.entry.scheme), match.numbers
    ('4A1', '1 23 24', (2, 3, 4, 1))
    """
    if scheme.s not in SIZES or next_moves(Outline.of(scheme)):
        return None
    tables = families(scheme.s)
    images = tables.images(np.array([tables.word(scheme)], dtype=np.uint64))[0]
    return Match(entry_of(scheme.s, int(images.max())), tables.renumberings[images.argmax()])


def entry_of(s: int, word: int) -> Entry:
    """The entry of a non-reducible family, given as the largest word of all its renumberings."""
    tables = families(s)
    if s <= LAST_NUMBERED:
        first = tables.scheme(word)
        return next(entry for entry in census(s) if entry.scheme == first)
    return Entry.of(s, word, int((tables.images(np.array([word], dtype=np.uint64)) == word).sum()))


def heading(entry: Entry) -> str:
    """What to call an entry: its name, or its sets where the name is only a code for them.

    >>> heading(named("4A3")), heading(named("6A-tw4l5o23xts"))
    ('4A3', '12 13 24 35 46')
    """
    return str(entry.scheme) if entry.is_named_by_code else entry.name


def caption(entry: Entry) -> str:
    """What stands under an entry on a plate."""
    return str(entry.scheme) if entry.is_named_by_code else f"{entry.name}: {entry.scheme}"


def named(name: str) -> Entry:
    """The entry of this name, in upper or lower case.

    >>> print(named("4A3").scheme)
    12 13 234
    """
    wanted = name.strip().upper()
    for entry in _bearers(wanted):
        if entry.name.upper() == wanted:
            return entry
    raise InputError(f"The atlas has no entry {quoted(name)}. Names look like 4A3 or 5T2.")


def find(text: str, titles: Mapping[str, str] | None = None) -> Entry:
    """The entry that has this name, is known by these words, or that this scheme or model reduces to.

    ``titles`` are further words to search, by the entries' names.

    >>> [find(text).name for text in ("4a3", "14 24 123", "[12][13][23]", "Sudoku")]
    ['4A3', '4A3', '3T1', '5A5']
    """
    text = text.strip()
    if re.match(r"\d[AT](?![a-z]{2})", text, re.IGNORECASE):
        return named(text)
    is_model = text.startswith(("[", "("))
    if not is_model and any(map(str.isalpha, text)):
        if name := known_as(text, titles):
            return named(name)
        raise InputError(
            f"The atlas has no entry {quoted(text)}. Try a name (4A3), the sets summed over (12 13 234), "
            "a known problem (Sudoku) or a log-linear model ([12][13][23])."
        )
    scheme = parse_model(text) if is_model else Scheme.parse(text)
    end = reduced(Outline.of(scheme)).scheme
    if match := look_up(end):
        return match.entry
    if not end.s:
        raise InputError(f"The scheme {scheme} reduces to a single number, so it has no entry.")
    raise InputError(f"The scheme {scheme} keeps {end.s} indices; the atlas ends at s = {SIZES[-1]}.")


def select(
    entries: Iterable[Entry],
    *,
    sets: int | None = None,
    symmetries: int | None = None,
    sufficient: bool | None = None,
    order: str = "Fewest sets",
) -> list[Entry]:
    """The entries with so many sets and symmetries and this verdict (``None``: any), in one of ``ORDERS``."""
    chosen = (
        entry
        for entry in entries
        if sets in (None, len(entry.scheme.sets))
        and symmetries in (None, entry.symmetries)
        and (sufficient is None or sufficient == entry.sufficient)
    )
    return sorted(chosen, key=ORDERS[order])


def _bearers(name: str) -> Iterable[Entry]:
    """The few entries that could have this name."""
    if not (parts := _NAME.fullmatch(name)):
        return ()
    s, m, code = int(parts[1]), parts[2], parts[4]
    if s <= LAST_NUMBERED:
        return census(s)
    word = int(code or "0", 36) % 2**64
    match = look_up(Scheme.symmetric(s, int(m)) if m else families(s).scheme(word or 1))
    return [match.entry] if match else ()
