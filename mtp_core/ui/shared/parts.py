"""Small pieces of page that several pages use."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import streamlit as st

from mtp_core.figures.cards import chips
from mtp_core.figures.palette import set_colour
from mtp_core.problems.index import Index
from mtp_core.schemes.outline import Outline
from mtp_core.ui.shared import state

MOST_OPTIONS = 500
CONTROL_WIDTH = 170

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit finds these after it has undone the escapes: shortcodes, arrows, dashes and bare addresses.
_STILL_MARKUP = re.compile(r"(?<=:)(?=\S)|(?<=[-<>])(?=[->=])|(?<=www)(?=\.)|(?=@)")


def plain(text: str) -> str:
    """Markdown that shows ``text`` letter for letter. Use it for all that holds a user's words."""
    unbroken = _STILL_MARKUP.sub("\N{WORD JOINER}", " ".join(text.split()))
    return _PUNCTUATION.sub(r"\\\g<0>", unbroken)


def html(markup: str) -> None:
    """Show our own HTML or SVG, in which any user's text is already escaped."""
    # st.html strips SVG. On one line and inside a div, Markdown leaves the markup alone.
    one_line = markup.replace("\r", " ").replace("\n", " ").replace(":material/", "&#58;material/")
    st.markdown(f'<div style="margin-bottom:1rem">{one_line}</div>', unsafe_allow_html=True)


def set_chips(outline: Outline) -> None:
    st.html(chips(outline))


def picture(svg: str, max_height: int) -> None:
    """Show an inline SVG as large as its place and this height allow."""
    html(f'<div class="mtp-drawing" style="--height:{max_height}px">{svg}</div>')


def width_for(options: Sequence[str]) -> int:
    """The width of a select box that shows these options whole, within reason."""
    return min(max(CONTROL_WIDTH, 60 + 7 * max(map(len, options[:MOST_OPTIONS]))), 340)


def position(index: Index, key: str, default: int = 0) -> int:
    """Let the visitor pick one value of an index: by its label, or by its number where there are many."""
    if index.size > MOST_OPTIONS:
        label = plain(f"{index.name} (1 to {index.size:,})")
        return (
            st.number_input(
                label, 1, index.size, default + 1, key=key, width=CONTROL_WIDTH, persist_state="session"
            )
            - 1
        )
    label = plain(index.name)
    return st.selectbox(
        label,
        range(index.size),
        default,
        index.labels.__getitem__,
        key=key,
        width=width_for(index.labels),
        persist_state="session",
    )


def coloured_set(outline: Outline, j: int) -> str:
    """The set at position ``j`` as Markdown in its colour, for the label of a control."""
    return f':color[●]{{foreground="{set_colour(outline.set_ids[j])}"}} {plain(outline.set_label(j))}'


@contextmanager
def open_tab(names: Sequence[str]) -> Iterator[str]:
    """Draw tabs, and enter the open one alone. The address bar holds it, so that a link can lead to it."""
    if len(names) == 1:
        yield names[0]
        return
    asked = state.param("tab")
    key = f"tabs {' '.join(names)}"
    if key not in st.session_state and asked in names:
        st.session_state[key] = asked
    tabs = st.tabs(names, key=key, on_change="rerun")
    name, tab = next((name, tab) for name, tab in zip(names, tabs, strict=True) if tab.open)
    state.set_param("tab", None if name == names[0] else name)
    with tab:
        yield name
