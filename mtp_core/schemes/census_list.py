"""The census as the library gives it: a tuple of entries that prints as a table."""

from mtp_core import checks
from mtp_core.printing import first_lines, printed
from mtp_core.schemes.census import Entry
from mtp_core.schemes.census import census as enumerated
from mtp_core.words import counted

_ROWS_SHOWN = 12


class Census(tuple[Entry, ...]):
    """The result of `census`: a tuple of `Entry` that prints as a short table.

    Examples
    --------
    >>> [entry.name for entry in census(4) if entry.symmetric]
    ['4T1', '4T3', '4T2']
    """

    __slots__ = ()

    def __repr__(self) -> str:
        width = max((len(entry.name) for entry in self[: _ROWS_SHOWN + 1]), default=0)
        rows = (str(e.scheme) if e.is_named_by_code else f"{e.name:<{width}}  {e.scheme}" for e in self)
        symmetric = sum(entry.symmetric for entry in self)
        heading = f"{counted(len(self), 'non-reducible scheme')}, {symmetric} symmetric"
        return printed(heading, *first_lines(rows, len(self), _ROWS_SHOWN))


def census(s: int) -> Census:
    """All non-reducible schemes of s indices, up to renumbering.

    A scheme is non-reducible when none of Theorems 2-5 applies: no set lies inside another, every index is
    in some set but not in all, and no two indices always occur together. For s = 2 to 6 there are 1, 2, 11,
    133 and 15,491. The eight asymmetric ones at s = 4 are the paper's Figure 1.

    Parameters
    ----------
    s : int
        The number of indices, from 2 to 6. The first call for 6 takes a second or two.

    Returns
    -------
    Census
        A tuple of `Entry`, by their number of sets and then in reading order.

    Raises
    ------
    InputError
        If s is not a whole number from 2 to 6.

    Examples
    --------
    >>> census(3)
    2 non-reducible schemes, 2 symmetric
      3T1  1 2 3
      3T2  12 13 23
    >>> sum(not entry.symmetric for entry in census(4))
    8
    """
    return Census(enumerated(checks.count(s, "The number of indices")))
