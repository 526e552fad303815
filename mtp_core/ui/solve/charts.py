"""Plotly's charts on the page."""

from collections.abc import Callable
from functools import cache
from typing import Any, Literal

import plotly.graph_objects as go
import streamlit as st

from mtp_core.figures.arrays.heatmap import Chart

_CONFIG = {"displayModeBar": False, "showSendToCloud": False}
_TOUCH_AS_MOUSE = """<i class="mtp-script"></i><script>
window.mtpTouch ??= event => event.target.closest?.(".js-plotly-plot") && event.stopPropagation();
for (const kind of ["touchstart", "touchend"]) {
  addEventListener(kind, window.mtpTouch, { capture: true, passive: true });
}
</script>"""
"""Plotly answers a tap with the point of the tap before, and keeps a swipe from scrolling the page.
Kept from the touches, it gets the mouse events that the browser makes of a tap."""


class _Finished(go.Figure):  # type: ignore[misc]
    """Streamlit only asks a figure for its dict. Plotly's checks and copies would cost most of a click."""

    def __init__(self, chart: Chart) -> None:
        super().__init__(layout={"template": {}}, _validate=False)
        self._chart = chart

    def to_dict(self) -> Chart:
        return self._chart | {"layout": {"template": _template()} | self._chart["layout"]}


@cache
def _template() -> Any:
    """Streamlit's, whose colours the browser replaces with the theme's."""
    return go.Figure().to_dict()["layout"]["template"]


def show(
    chart: Chart,
    *,
    key: str,
    alt: str,
    on_pick: Callable[[Any], None] | None,
    width: int | Literal["stretch"] = "stretch",
) -> None:
    """``on_pick`` is told the ``customdata`` of a clicked point."""

    def pick() -> None:
        for point in st.session_state[key]["selection"]["points"][-1:]:
            if on_pick and "customdata" in point:
                on_pick(point["customdata"])

    st.plotly_chart(
        _Finished(chart),
        width=width,
        key=key,
        on_select=pick if on_pick else "ignore",
        selection_mode="points",
        config=_CONFIG,
        alt=alt,
    )
    st.html(_TOUCH_AS_MOUSE, unsafe_allow_javascript=True)
