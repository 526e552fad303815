"""Homework under way. The student's browser keeps it, so that the server need not."""

import json
import secrets
from contextlib import suppress
from dataclasses import dataclass, field, replace
from importlib.resources import files

import streamlit as st

from mtp_core.teaching.homework.assignment import Homework
from mtp_core.teaching.homework.hand_in import HandIn, read_hand_in

_SCRIPT = files("mtp_core.ui.practice").joinpath("memory.js").read_text(encoding="utf-8")
_NO_STORAGE = (
    '<p hidden role="alert"><b>This browser keeps nothing, so a reload loses your answers.</b> '
    "Download your hand-in before you leave: you can go on from it.</p>"
)
_MOST_NAMES = 8


@dataclass
class Memory:
    """The work done in one browser under each name, the latest last. ``position`` is the exercise on show."""

    homework: Homework
    works: dict[str, HandIn] = field(default_factory=dict)
    signed_in: bool = False
    position: int = 0
    recalled: bool = False
    token: str = field(default_factory=lambda: secrets.token_hex(4))
    """Names the blanks. A new one makes them show the answers afresh."""

    @property
    def work(self) -> HandIn | None:
        return [*self.works.values()][-1] if self.signed_in else None

    def keep(self, work: HandIn) -> None:
        self.works.pop(work.key, None)
        self.works = dict([*self.works.items(), (work.key, work)][-_MOST_NAMES:])

    def sign_in(self, work: HandIn) -> None:
        """Go on with this work. Where it has no answer, one that was given here under its name stays."""
        earlier = self.works.get(work.key, work)
        answers = tuple(new or old for new, old in zip(work.answers, earlier.answers, strict=True))
        self.keep(replace(work, answers=answers))
        self.signed_in, self.position, self.token = True, 0, secrets.token_hex(4)

    def to_text(self) -> str:
        works = [work.to_text() for work in self.works.values()]
        return json.dumps({"works": works, "signed_in": self.signed_in, "position": self.position})

    def recall(self, text: str) -> None:
        """Take what the browser kept, as far as it can be read."""
        self.recalled, current, self.token = True, self.work, secrets.token_hex(4)
        with suppress(ValueError, TypeError, KeyError, AttributeError):
            kept = json.loads(text)
            for work in (read_hand_in(text.encode()) for text in kept["works"][-_MOST_NAMES:]):
                if work.homework == self.homework:
                    self.keep(work)
            if current:
                self.keep(self.works.get(current.key, current))
            elif kept["signed_in"] and self.works:
                self.signed_in, self.position = True, int(kept["position"]) % (self.homework.count + 1)


def memory_of(homework: Homework) -> Memory:
    memory: Memory | None = st.session_state.get("homework")
    if memory is None or memory.homework != homework:
        memory = st.session_state["homework"] = Memory(homework)
    return memory


def sync(memory: Memory) -> None:
    """Ask the browser for what it kept, or send it what there is now."""
    component = st.components.v2.component("homework_memory", html=_NO_STORAGE, js=_SCRIPT)
    component(
        data={
            "key": f"mtp-homework {memory.homework}",
            "text": memory.to_text() if memory.recalled else None,
            "token": memory.token,  # a new session asks again
        },
        key="homework-memory",
        on_recalled_change=lambda: memory.recall(st.session_state["homework-memory"]["recalled"]["kept"]),
    )
