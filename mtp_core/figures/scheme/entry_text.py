"""What the atlas says of an entry, in HTML. The page's style sheet gives it its look."""

from collections.abc import Mapping, Sequence
from html import escape
from itertools import islice

from mtp_core.figures.cards import chip
from mtp_core.problems.problem import Problem
from mtp_core.problems.text.sentences import Wording, capitalised, condition_sentence, margin_phrase
from mtp_core.schemes.acquaintances import ACQUAINTANCES, Acquaintance, model_text
from mtp_core.schemes.census import LAST_NUMBERED, Entry
from mtp_core.schemes.scheme import set_text
from mtp_core.schemes.symmetry import cycle_text, symmetries
from mtp_core.words import listed, subscript

_SYMMETRIES_SHOWN = 7


def totals_html(problem: Problem, wording: Wording) -> str:
    """For each set: what its margin gives, and its first total as a sentence."""
    rows = []
    for j, margin in enumerate(problem.margins):
        given = escape(capitalised(margin_phrase(problem, j, wording)))
        first = escape(condition_sentence(problem, j, [0] * margin.values.ndim, wording))
        rows.append(f"<dt>{chip(problem.outline, j)}</dt><dd>{given}: <i>{first}.</i></dd>")
    return f'<dl class="mtp-totals">{"".join(rows)}</dl>'


def names_html(entry: Entry) -> str:
    """What others call it."""
    known = ACQUAINTANCES.get(entry.name, Acquaintance())
    with_ones = known.with_ones and f"<b>{known.with_ones}</b>, if all totals are 1 and amounts whole"
    model = f"the log-linear model <b>{_model(entry)}</b>, by its kept indices"
    return _terms(
        {
            "Known as": "; ".join(filter(None, [known.problem, with_ones])),
            "In statistics": model + f": {known.model}" * bool(known.model),
        }
    )


def facts_html(entry: Entry, sizes: Sequence[int]) -> str:
    """Its sets, its symmetries, its rank at any sizes and at these, and the verdict on Theorem 1."""
    scheme = entry.scheme
    if entry.symmetric:
        moves = f"all, as this is the symmetric problem T{subscript(len(scheme.sets[0]))}"
    else:
        cycles = sorted(
            filter(None, map(cycle_text, islice(symmetries(scheme), 24))), key=lambda c: (len(c), c)
        )
        shown = ["the identity", *(c.replace(" ", "&nbsp;") for c in cycles[:_SYMMETRIES_SHOWN])]
        rest = entry.symmetries - len(shown)
        moves = listed([*shown, f"{rest} more"] if rest else shown)
    shape = " × ".join(map(str, sizes))
    return _terms(
        {
            "Sums over": f"<b>{scheme}</b>, keeping {' '.join(map(set_text, scheme.kept))}",
            "Symmetries": f"<b>{entry.symmetries}</b>: {moves}",
            "Renumberings": f"<b>{entry.labelled}</b>, counting this one",
            "Rank": f"<b>{entry.rank_text}</b> if every size is n; {entry.rank(sizes)} at {shape}",
            "Theorem 1": "<b>Sufficient</b>: margins that agree always have a plan"
            if entry.sufficient
            else "<b>Not sufficient</b>: margins can agree and still have no plan",
            "Name": entry.name * entry.is_named_by_code,
        }
    )


def list_html(entries: Sequence[Entry], stories: Mapping[str, str]) -> str:
    """A row for each entry, with the title of its story and its other name. Empty columns are left out."""
    columns = {
        "Name": [e.name * (e.scheme.s <= LAST_NUMBERED) for e in entries],
        "Sums over": [str(e.scheme) for e in entries],
        "Story": [escape(stories.get(e.name, "")) for e in entries],
        "Known as": [ACQUAINTANCES.get(e.name, Acquaintance()).short for e in entries],
        "In statistics": [_model(e) for e in entries],
        "Symmetries": [str(e.symmetries) for e in entries],
        "Rank at size n": [e.rank_text for e in entries],
        "Theorem 1": ["sufficient" if e.sufficient else "not sufficient" for e in entries],
    }
    filled = {head: cells for head, cells in columns.items() if any(cells)}
    heads = "".join(f"<th>{head}</th>" for head in filled)
    rows = (
        "".join(f'<td data-head="{head}">{cells[n]}</td>' for head, cells in filled.items())
        for n in range(len(entries))
    )
    return f'<table class="mtp-list"><tr>{heads}</tr>{"".join(f"<tr>{row}</tr>" for row in rows)}</table>'


def _model(entry: Entry) -> str:
    return model_text(entry.scheme).replace("][", "]<wbr>[")


def _terms(facts: Mapping[str, str]) -> str:
    rows = "".join(f"<dt>{term}</dt><dd>{fact}</dd>" for term, fact in facts.items() if fact)
    return f'<dl class="mtp-facts">{rows}</dl>'
