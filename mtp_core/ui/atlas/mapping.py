"""The map of the atlas on its page. A click on an entry opens it."""

from functools import cache

import streamlit as st

from mtp_core.figures.scheme.atlas_map import map_html
from mtp_core.figures.styles import asset
from mtp_core.ui.atlas import entry_dialog

_KEY = "atlas-map"
_STYLE = asset("scheme/atlas_map.css")
_SCRIPT = """
export default function ({ data, parentElement, setTriggerValue }) {
  const root = parentElement.querySelector("section");
  if (root.drawn !== data) root.innerHTML = root.drawn = data;
  const entry = (event) => event.target.closest("button")?.dataset.entry;
  const light = (name) => root.querySelectorAll("[data-ends]").forEach(
    (line) => line.classList.toggle("lit", line.dataset.ends.split(" ").includes(name)));
  root.onpointerover = (event) => light(entry(event));
  root.onpointerleave = () => light();
  root.onclick = (event) => entry(event) && setTriggerValue("entry", entry(event));
}
"""
_html = cache(map_html)


def show(s: int) -> None:
    st.subheader("The map", anchor=False)
    st.markdown(
        "A line joins two schemes if the totals of one follow from those of the other, after renumbering, "
        "and no scheme lies between them."
        if s > 2
        else "With two indices there is only one scheme, so it has no neighbours."
    )
    if s > 2:
        component = st.components.v2.component(
            "atlas_map", html="<section></section>", css=_STYLE, js=_SCRIPT
        )
        component(data=_html(s), key=_KEY, on_entry_change=_open)


def _open() -> None:
    if isinstance(name := st.session_state[_KEY].get("entry"), str):
        entry_dialog.show(name)
