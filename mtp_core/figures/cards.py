"""Sets as chips and verdicts as cards, in HTML."""

from html import escape

from mtp_core.figures.palette import set_colour
from mtp_core.schemes.outline import Outline
from mtp_core.schemes.verdicts import TITLES, Verdict, verdicts


def chip(outline: Outline, j: int) -> str:
    """The set at position ``j``, in its colour."""
    colour = set_colour(outline.set_ids[j])
    return f'<span class="mtp-chip" style="--set:{colour}">{escape(outline.set_label(j))}</span>'


def chips(outline: Outline) -> str:
    return f'<div class="mtp-chips">{"".join(chip(outline, j) for j in range(len(outline.set_ids)))}</div>'


def card(title: str, body: str, kind: str = "no", mark: str = "", subtitle: str = "") -> str:
    """HTML under a title. ``kind`` (yes, no, off or bad) is its colour, and ``mark`` says it in words."""
    head = f"<b>{escape(title)}</b> <span>{escape(subtitle)}</span><em>{mark}</em>"
    return f'<div class="mtp-verdict {kind}"><div>{head}</div>{body}</div>'


def verdict_card(verdict: Verdict) -> str:
    kind, mark = ("yes", "✓ applies") if verdict.applies else ("off", "off") if verdict.off else ("no", "no")
    return card(f"Theorem {verdict.theorem}", escape(verdict.sentence), kind, mark, TITLES[verdict.theorem])


def verdict_cards(outline: Outline) -> str:
    """The verdicts on Theorems 2-5."""
    return "".join(map(verdict_card, verdicts(outline)))
