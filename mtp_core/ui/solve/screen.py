"""How wide the visitor's page is. Pictures are laid out for it, since scaling would shrink their type."""

import streamlit as st

_USUAL = 1200
_KEY = "page width"
_SCRIPT = """
export default function ({ data, setStateValue }) {
  const page = document.querySelector('[data-testid=stMainBlockContainer]');
  let timer;
  const report = () => {
    const padding = 2 * parseFloat(getComputedStyle(page).paddingLeft);
    const width = Math.min(20 * Math.floor((page.clientWidth - padding) / 20), data.usual);
    if (width !== data.width) setStateValue("width", width);
  };
  const later = () => { clearTimeout(timer); timer = setTimeout(report, 200); };
  report();
  addEventListener("resize", later);
  return () => { clearTimeout(timer); removeEventListener("resize", later); };
}
"""


def measure() -> None:
    """Ask the browser, once in a run. Only a page of another width than the last known costs a rerun."""

    def keep() -> None:
        if isinstance(told := st.session_state["ruler"]["width"], int):
            st.session_state[_KEY] = min(max(told, 280), _USUAL)

    ruler = st.components.v2.component("page_ruler", js=_SCRIPT)
    ruler(data={"width": width(), "usual": _USUAL}, key="ruler", on_width_change=keep)


def width(share: float = 1) -> int:
    """The pixels in this share of the page. On a phone columns stack, so that each has them all."""
    page = int(st.session_state.get(_KEY, _USUAL))
    return page if page < 620 else round(share * page)
