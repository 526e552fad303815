"""Let me try: the tableau that takes clicks and numbers, and the words and buttons beside it."""

from collections.abc import Iterator
from dataclasses import dataclass
from importlib.resources import files
from itertools import product
from typing import Any

import streamlit as st

from mtp_core.figures.arrays.tableau_picture import Grid, tableau_svg, width_limits
from mtp_core.figures.styles import STYLE
from mtp_core.figures.svg import Box
from mtp_core.teaching.tableau_method.by_hand.attempt import Attempt
from mtp_core.teaching.tableau_method.by_hand.stage import Move, Stage
from mtp_core.ui.shared import parts
from mtp_core.words import counted

_FOLDER = files("mtp_core.ui.tableau")
_STYLE = STYLE + _FOLDER.joinpath("board.css").read_text(encoding="utf-8")
_SCRIPT = _FOLDER.joinpath("board.js").read_text(encoding="utf-8")
_MOST_DESKS = 20


@dataclass
class Desk:
    """A try under way. ``step`` is that of the working at which it took over."""

    attempt: Attempt
    first: Attempt
    step: int = 0

    def play(self, move: Move) -> None:
        self.attempt = self.attempt.play(move)

    def show_next(self) -> None:
        self.attempt = self.attempt.show_next()

    def undo(self) -> None:
        self.attempt = self.attempt.undo()

    def restart(self) -> None:
        self.attempt = self.first


def desk(key: str, first: Attempt) -> Desk:
    """The visitor's try at one tableau, which outlasts a change of tab or page."""
    desks: dict[str, Desk] = st.session_state.setdefault("tableau-desks", {})
    desks[key] = desks.pop(key, Desk(first, first))
    if len(desks) > _MOST_DESKS:
        del desks[next(iter(desks))]
    return desks[key]


def board(desk: Desk) -> None:
    """The tableau itself."""

    def take() -> None:
        for sent in st.session_state["tableau-board"]["moves"] or ():
            if sent["id"] > st.session_state.get("tableau-seen", 0):
                st.session_state["tableau-seen"] = sent["id"]
                if move := _move(desk.attempt.stage, sent["place"], str(sent["text"])):
                    desk.play(move)

    stage, grid = desk.attempt.stage, desk.attempt.grid
    tableau = stage.tableau
    data = {
        "svg": tableau_svg(tableau, grid),
        "limits": width_limits(grid.size(tableau)[0]),
        "targets": list(_targets(stage, grid)),
        "asking": stage.asking and "{} {}".format(*stage.asking),
        "placeholder": "θ" if tableau.cycle else "",
        "right": desk.attempt.right,
        "seen": st.session_state.get("tableau-seen", 0),
    }
    component = st.components.v2.component("tableau_board", css=_STYLE, js=_SCRIPT)
    component(data=data, key="tableau-board", on_moves_change=take)


def panel(desk: Desk) -> None:
    """The buttons, what to do next, and the answer to the last move."""
    attempt, frame = desk.attempt, desk.attempt.stage.frame
    with st.container(horizontal=True, gap="xsmall"):
        st.button("Show me", key="try-show", disabled=attempt.finished, on_click=desk.show_next)
        st.button("Undo move", key="try-undo", disabled=len(attempt.stages) < 2, on_click=desk.undo)
        st.button("Start again", key="try-again", disabled=attempt is desk.first, on_click=desk.restart)
    with st.container(key="tableau-words", gap="xsmall"):
        st.subheader(parts.plain(frame.heading), anchor=False)
        st.markdown(parts.plain(frame.text))
        _reply(attempt)
        if attempt.may_claim:
            st.button("No cell improves", key="try-claim", on_click=desk.play, args=(Move(),))


def _reply(attempt: Attempt) -> None:
    said = parts.plain(attempt.said)
    if attempt.finished:
        slips = counted(attempt.slips, "slip") if attempt.slips else "no slip"
        shown = f"{counted(attempt.helped, 'move')} shown" if attempt.helped else "no help"
        st.success(f"**Done,** with {slips} and {shown}.")
    elif attempt.right:
        st.success(f"**Right.** {said}")
    elif attempt.right is False:
        st.error(f"**Not yet.** {said}")
    elif said:
        st.info(said)
    else:
        st.caption("Click or tap the tableau. Or use the arrow keys and Enter, and type the numbers.")


def _targets(stage: Stage, grid: Grid) -> Iterator[dict[str, Any]]:
    """The cells, and the potentials while some are missing. ``at`` is the place for the arrow keys."""
    tableau = stage.tableau
    width, height = grid.size(tableau)
    rows, columns = len(tableau.rows), len(tableau.columns)

    def target(place: str, at: tuple[int, int], label: str, box: Box, blank: bool) -> dict[str, Any]:
        shares = [
            round(100 * length / whole, 3) for length, whole in zip(box, (width, height) * 2, strict=True)
        ]
        return {"place": place, "at": at, "label": label, "box": shares, "blank": blank}

    blank_cells = set(stage.blank_cells)
    for cell in product(range(rows), range(columns)):
        held = f"holds {tableau.amounts[cell]}" if cell in tableau.amounts else "empty"
        label = f"{tableau.rows[cell[0]]} to {tableau.columns[cell[1]]}, at {tableau.costs[cell]}, {held}"
        yield target("{} {}".format(*cell), cell, label, grid.cell_box(cell), cell in blank_cells)
    if stage.blank_lines and tableau.outer:
        for line in tableau.totals.values:
            axis, k = line
            name = (tableau.rows, tableau.columns)[axis][k]
            label = f"{'uv'[axis]} of {name}, {tableau.outer.values.get(line, 'empty')}"
            at = (rows, k) if axis else (k, columns)
            yield target(
                f"{'uv'[axis]} {k}", at, label, grid.rim_box(tableau, line, 1), line in stage.blank_lines
            )


def _move(stage: Stage, place: str, text: str) -> Move | None:
    """The move at a place that ``_targets`` named, unless the tableau has changed under it."""
    cells = {"{} {}".format(*cell): Move(cell=cell, text=text) for cell in stage.tableau.costs}
    lines = {f"{'uv'[line[0]]} {line[1]}": Move(line=line, text=text) for line in stage.blank_lines}
    return (cells | lines).get(place)
