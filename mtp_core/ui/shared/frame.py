"""What every page has round it: style, navigation, the current problem's name, examples and undo."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from functools import cache
from html import escape
from importlib.resources import files

import streamlit as st

from mtp_core.errors import InputError
from mtp_core.figures.styles import STYLE
from mtp_core.files.write import problem_file
from mtp_core.problems.problem import Problem
from mtp_core.solver.solution import SolverError
from mtp_core.teaching.examples import EXAMPLES
from mtp_core.ui.shared import joining, line, parts, state
from mtp_core.words import shortened

_FOLDER = files("mtp_core.ui")
_ICON = _FOLDER.joinpath("shared/icon.svg").read_text(encoding="utf-8")
_TO_THE_TOP = """<i class="mtp-script"></i><script>
if (window.mtpPage !== "PAGE") document.querySelector("[data-testid=stMain]").scrollTo(0, 0);
window.mtpPage = "PAGE";
</script>"""
"""Streamlit keeps the scroll position when a button leads to another page."""


@contextmanager
def page(name: str, heading: str = "", lead: Callable[[], None] | None = None) -> Iterator[Problem]:
    """Draw the frame of the page ``name``, and hand its body the current problem.

    A link to an inner page skips ``app.py``, so every page starts with this. A page that is not about the
    current problem gives a ``heading`` to stand in place of its name. ``lead`` draws above that name.
    """
    with line.PAGES.served():
        st.set_page_config(page_title=f"{name} · MTP Explorer", page_icon=_ICON, layout="wide")
        st.html(f"<style>{_style(name.lower())}</style>")
        state.write_address()
        with st.container(key="frame", gap="xsmall"):
            st.html(_TO_THE_TOP.replace("PAGE", name), unsafe_allow_javascript=True)
            join = _navigation(name)
            if lead:
                lead()
            _problem_bar(state.current(), heading, with_scheme=name != "Scheme")
            if notice := state.take_notice():
                st.warning(parts.plain(notice), icon=":material/info:")
        try:
            yield state.current()
        except (InputError, SolverError) as error:
            st.error(parts.plain(str(error)), icon=":material/error:")
        state.write_address()
        joining.fill(join, name)
        _run_on_reconnecting()


@st.fragment(run_every="1h")
def _run_on_reconnecting() -> None:
    """A page with a timed fragment runs again as soon as it is back in touch with the server.

    Any other waits for the next click, which a server that has forgotten the visitor would drop.
    """


@cache
def _style(page: str) -> str:
    """The shared style, and the sheet in the page's folder that is named after it, if there is one."""
    sheets = _FOLDER.joinpath("shared/frame.css"), _FOLDER.joinpath(f"{page}/{page}.css")
    return STYLE + "".join(sheet.read_text(encoding="utf-8") for sheet in sheets if sheet.is_file())


def _navigation(here: str) -> st.delta_generator.DeltaGenerator:
    with st.container(key="navigation", horizontal=True, vertical_alignment="center", gap="xxsmall"):
        st.markdown(
            f'<div class="mtp-brand">{_ICON}MTP Explorer</div>', unsafe_allow_html=True, width="content"
        )
        for name, path in state.PAGES.items():
            with st.container(key="here", width="content") if name == here else nullcontext():
                st.page_link(path, label=name, query_params=state.address())
        return joining.button()


def _problem_bar(problem: Problem, heading: str, *, with_scheme: bool) -> None:
    with st.container(key="problem", horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        title = escape(shortened(problem.title, 120) or "Untitled problem")
        facts = " × ".join(map(str, problem.sizes))
        if with_scheme:
            facts += f" &ensp;·&ensp; scheme <samp>{shortened(str(problem.scheme.sorted()), 40)}</samp>"
        words = f"<b>{heading}</b>" if heading else f"<b>{title}</b> <span>{facts}</span>"
        st.html(f'<div class="mtp-problem">{words}</div>')
        opened = st.menu_button(
            "Examples",
            list(EXAMPLES),
            format_func=lambda key: f"{EXAMPLES[key].title} :gray[· {EXAMPLES[key].topic}]",
            key="example",
            on_click=_open_example,
        )
        if heading:
            if opened:
                state.open_page("Scheme")
            return
        what = state.undoable()
        st.button(
            "Undo",
            icon=":material/undo:",
            key="undo",
            on_click=state.undo,
            disabled=what is None,
            help=parts.plain(f"Take back: {what}") if what else None,
        )
    if not state.address():
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.caption("This problem is too large for a link, so a reload loses it.", width="content")
            st.download_button(
                "Save it as a file",
                lambda: problem_file(problem, ".json"),
                "problem.json",
                type="tertiary",
                icon=":material/download:",
                on_click="ignore",
            )


def _open_example() -> None:
    if key := st.session_state.get("example"):
        state.replace(EXAMPLES[key].problem, "opening an example")
