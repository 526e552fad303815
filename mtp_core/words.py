"""Numbers and lists as they read in a sentence."""

from collections.abc import Iterable, Sequence
from os.path import commonprefix

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def subscript(digits: int | str) -> str:
    """``12`` as ``₁₂``."""
    return str(digits).translate(_SUBSCRIPTS)


def number(value: float, digits: int = 10) -> str:
    """A number without float noise: ``1,250``, ``153.675``, ``7e-09``."""
    if abs(value) < 1e15 and value == round(value):
        return f"{round(value):,}"
    if 1e7 <= abs(value) < 1e15:
        return f"{value:,.2f}".rstrip("0").rstrip(".")
    return f"{value:,.{digits}g}"


def counted(count: int, singular: str, plural: str | None = None) -> str:
    """``1 cell``, ``1,200 cells``."""
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def listed(items: Iterable[object], joint: str = "and") -> str:
    """``a``, ``a and b``, ``a, b and c``."""
    texts = [str(item) for item in items]
    if len(texts) < 2:
        return "".join(texts)
    return f"{', '.join(texts[:-1])} {joint} {texts[-1]}"


def shortened(text: str, longest: int) -> str:
    """The text, cut with an ellipsis if it has more than ``longest`` characters."""
    return text if len(text) <= longest else text[: longest - 1] + "…"


def abbreviated(labels: Sequence[str], longest: int) -> list[str]:
    """Labels cut to ``longest`` characters so that they still differ: shared first words go, then middles.

    >>> abbreviated(["Regional depot Amsterdam", "Regional depot Bonn"], 12)
    ['…Amsterdam', '…Bonn']
    """
    if all(len(label) <= longest for label in labels):
        return list(labels)
    long = [label for label in labels if len(label) > longest]
    shared = commonprefix(long) if len(long) > 1 else ""  # noqa: RUF071 (these are no paths)
    start = shared[: max(map(shared.rfind, " _-/")) + 1]
    rests = ("…" + text.removeprefix(start) if start and text.startswith(start) else text for text in labels)
    head = longest // 2
    return [rest if len(rest) <= longest else f"{rest[:head]}…{rest[head + 1 - longest :]}" for rest in rests]


def quoted(value: object, longest: int = 40) -> str:
    """A piece of the user's input, cut to a length that fits in a message."""
    return f"“{shortened(str(value), longest)}”"


def compact(value: float, digits: int = 4) -> str:
    """A number short enough for a cell: about so many ``digits``, and a true minus sign."""
    text = f"{value:.0f}" if 10 ** (digits - 1) <= abs(value) < 1e9 else f"{value + 0.0:.{digits}g}"
    return text.replace("e+0", "e").replace("e+", "e").replace("e-0", "e-").replace("-", "−")
