"""Where the atlas's count comes from, and what the two readings of Theorem 4 make of it."""

import streamlit as st

from mtp_core.figures.scheme.drawing import drawing_svg
from mtp_core.figures.scheme.funnel import funnel_html
from mtp_core.schemes import census
from mtp_core.schemes.outline import Outline
from mtp_core.schemes.theorems import twin_groups
from mtp_core.ui.shared import parts
from mtp_core.words import counted, listed

_PRINTED = "atlas-printed"
_MOST_DRAWN = 4


def funnel(s: int) -> None:
    """How many families each theorem removes."""
    printed = st.session_state.get(_PRINTED, False)
    st.subheader("What each theorem removes", anchor=False)
    st.html(funnel_html(census.funnel(s, printed=printed), printed=printed))
    st.caption("The bars count families up to renumbering, on a logarithmic scale.")
    if s > 2 and not printed:
        now, before = (census.funnel(size)[-1].labelled for size in (s, s - 1))
        st.caption(
            f"An outside check: {now:,} + {s} × {before:,}, from the numbered counts at s = {s} and {s - 1}, "
            f"is {now + s * before:,}. That is term {s} of [OEIS A245567](https://oeis.org/A245567), "
            "which also counts the families with one index in every set."
        )


def reading(s: int) -> None:
    """The switch between the two readings of Theorem 4, and the schemes on which they differ."""
    st.subheader("Two readings of Theorem 4", anchor=False)
    st.markdown(
        "Theorem 4 merges r indices if every set holds **0 or r** of them, as its proof needs. "
        "Our copy of the paper prints only **0**, which is a case of Theorem 3."
    )
    printed = st.toggle("Use Theorem 4 as printed", key=_PRINTED)
    left = census.funnel(s, printed=printed)[-1].classes
    symmetric = sum(entry.symmetric for entry in census.census(s))
    missed = census.missed_as_printed(s)
    sentence = (
        f"That leaves **{left - symmetric:,} asymmetric** and {counted(symmetric, 'symmetric scheme')}."
    )
    if not missed:
        st.markdown(f"{sentence} At s = {s} the two readings agree.")
    elif printed:
        some = ", such as" if len(missed) > _MOST_DRAWN else ""
        st.markdown(f"{sentence} It fails to reduce {counted(len(missed), 'scheme')}{some}:")
        parts.html(
            f'<div class="mtp-missed">{"".join(_missed(Outline.of(m)) for m in missed[:_MOST_DRAWN])}</div>'
        )
    else:
        st.markdown(sentence + (" The paper counts the same." if s == 4 else ""))


def _missed(outline: Outline) -> str:
    twins = listed(outline.symbol(k) for k in twin_groups(outline.scheme)[0])
    picture = drawing_svg(outline, inline=True, tile=True)
    return f'<figure class="mtp-tile">{picture}<b>{outline.scheme}</b><span>{twins} merge</span></figure>'
