"""The player on a page."""

from collections.abc import Callable, Sequence

import streamlit as st

from mtp_core.figures.player.chapters import Story
from mtp_core.figures.player.embedding import PLAYER_SCRIPT, PLAYER_STYLE


def show(
    name: str,
    story: Story,
    *,
    key: str = "player",
    play: int = 0,
    brief: bool = False,
    onward: str = "",
    reorder: Callable[[Sequence[int], int], None] | None = None,
) -> bool:
    """Show a story, and say whether the button ``onward`` at its end was pressed.

    The browser keeps the visitor's place under the story's ``name``. ``play`` is a chapter to play now, and
    ``brief`` leaves out the formulas. ``reorder`` gets another order of theorems, and the chapter to play.
    """

    def chosen() -> None:
        if reorder and (choice := st.session_state[key].get("choice")):
            reorder(choice["theorems"], choice["chapter"])

    data = {
        "id": name,
        "story": story,
        "play": play,
        "brief": brief,
        "onward": onward,
        "reorder": bool(reorder),
    }
    player = st.components.v2.component("player", css=PLAYER_STYLE, js=PLAYER_SCRIPT)
    return bool(
        player(data=data, key=key, on_choice_change=chosen, on_onward_change=lambda: None).get("onward")
    )
