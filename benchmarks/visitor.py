"""A visitor without a browser: it speaks Streamlit's websocket protocol, and works the controls at random."""

import random
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import parse_qs, urlencode

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import ClientConnection, connect

TEXTS = (
    *("1 2", "12 13 23", "1", "1: {}", "2: {} 12", "12 12", "123", "15 235 1235", "9: 12 9", "123456789 1"),
    *("1 2 3 4 5 6 7 8 9", "5: 1 23 {} {}", "", "0", "{1,", "3,5", "-1", "<b>$x$</b>", "4A3"),
)
"""What gets typed: awkward schemes, wrong answers and nonsense."""

_CONTROLS = (
    "button",
    "selectbox",
    "radio",
    "button_group",
    "number_input",
    "slider",
    "checkbox",
    "menu_button",
)
_PATIENCE = 120


class Visitor:
    """One session. After each action, ``elements`` holds the page as ``(kind, message)`` pairs."""

    def __init__(self, socket: ClientConnection, seed: int) -> None:
        self.random = random.Random(seed)
        self.elements: list[tuple[str, Any]] = []
        self.page = ""
        self.query = ""
        self.action = ""
        self._socket = socket
        self._entered: dict[str, WidgetState] = {}

    @property
    def link(self) -> str | None:
        """The problem as the address bar holds it."""
        return parse_qs(self.query).get("p", [None])[0]

    def open(self, page: str, link: str | None = None) -> float:
        """Go to a page ("" is the first). Gives the seconds until the server had sent all of it."""
        link = link or self.link
        self.page, self.query, self.action = page, urlencode({"p": link} if link else {}), f"open /{page}"
        self._entered = {}
        return self._run()

    def act(self, *, typing: bool = False, avoid: tuple[str, ...] = ()) -> float:
        """Work one control whose label is not in ``avoid``. Gives the seconds until the page was complete."""
        kinds = (*_CONTROLS, "tabs", *(["text_input", "text_area"] * typing))
        controls = [
            (kind, control)
            for kind, control in self.elements
            if kind in kinds
            and not getattr(control, "disabled", False)
            and getattr(control, "label", "") not in avoid
        ]
        return self.work(*self.random.choice(controls)) if controls else self.open(self.page)

    def work(self, kind: str, control: Any) -> float:
        """Press one control, or give it a random value."""
        value = self._value(kind, control)
        state = WidgetState(id=control.id, **value)
        self.action = f"{kind} {getattr(control, 'label', '')!r}: {value}"
        if kind in ("button", "menu_button"):
            return self._run(state)
        self._entered[control.id] = state
        return self._run()

    def _value(self, kind: str, control: Any) -> dict[str, Any]:
        pick = self.random.choice
        match kind:
            case "button":
                return {"trigger_value": True}
            case "menu_button":
                return {"string_trigger_value": {"data": pick(control.options)}}
            case "selectbox" | "radio":
                return {"string_value": pick(control.options)}
            case "tabs":
                return {"string_value": pick([tab.label for name, tab in self.elements if name == "tab"])}
            case "button_group":
                option = pick(control.options)
                return {"string_array_value": {"data": [f"{option.content_icon} {option.content}".strip()]}}
            case "checkbox":
                return {"bool_value": pick([True, False])}
            case "text_area":
                return {"string_value": pick([*TEXTS, ",X,Y,Supply\nA,4,M,5\nB,1,2,4\nDemand,3,3"])}
            case "text_input":
                return {"string_value": pick(TEXTS)}
            case "slider" if control.options:
                return {"string_array_value": {"data": [pick(control.options)]}}
        return self._number(kind, control)

    def _number(self, kind: str, control: Any) -> dict[str, Any]:
        if kind == "slider":
            steps = self.random.randint(0, round((control.max - control.min) / control.step))
            return {"double_array_value": {"data": [control.min + steps * control.step]}}
        low = max(control.min, 0) if control.has_min else 0
        return {"double_value": min(low + self.random.randint(0, 4), control.max if control.has_max else 99)}

    def _run(self, *triggers: WidgetState) -> float:
        request = BackMsg()
        request.rerun_script.page_name, request.rerun_script.query_string = self.page, self.query
        request.rerun_script.widget_states.widgets.extend([*self._entered.values(), *triggers])
        start = time.perf_counter()
        self._socket.send(request.SerializeToString())
        while True:
            data = self._socket.recv(_PATIENCE, decode=False)
            if self._take(ForwardMsg.FromString(data)):
                self._forget_entries()
                return time.perf_counter() - start

    def _forget_entries(self) -> None:
        """As in a browser, an entry lasts until its control leaves the page or the server sets its value."""
        lasting = {getattr(e, "id", "") for _, e in self.elements if not getattr(e, "set_value", False)}
        self._entered = {key: state for key, state in self._entered.items() if key in lasting}

    def _take(self, message: ForwardMsg) -> bool:
        """Note one message of the server. Gives whether the page is complete."""
        match message.WhichOneof("type"):
            case "new_session":
                self.elements = []
            case "navigation":
                pages = {page.page_script_hash: page.url_pathname for page in message.navigation.app_pages}
                self.page = pages[message.navigation.page_script_hash]
            case "page_info_changed":
                self.query = message.page_info_changed.query_string
            case "delta" if kind := message.delta.new_element.WhichOneof("type"):
                self.elements.append((kind, getattr(message.delta.new_element, kind)))
            case "delta" if message.delta.add_block.tab_container.id:
                self.elements.append(("tabs", message.delta.add_block.tab_container))
            case "delta" if message.delta.add_block.HasField("tab"):
                self.elements.append(("tab", message.delta.add_block.tab))
            case "script_finished":
                return message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
        return False

    def faults(self) -> list[str]:
        return [
            f"{self.action} on /{self.page}: {e.type}" for kind, e in self.elements if kind == "exception"
        ]


@contextmanager
def visiting(url: str, seed: int) -> Iterator[Visitor]:
    address = url.replace("http", "ws", 1) + "/_stcore/stream"
    with connect(address, max_size=None, proxy=None, compression=None, ping_interval=None) as socket:
        yield Visitor(socket, seed)
