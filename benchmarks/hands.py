"""What a visitor without a browser does to a control: a random value, in Streamlit's protocol."""

import json
import random
import re
from typing import Any

from streamlit.proto.WidgetStates_pb2 import WidgetState

TEXTS = (
    *("1 2", "12 13 23", "1", "1: {}", "2: {} 12", "12 12", "123", "15 235 1235", "9: 12 9", "123456789 1"),
    *("1 2 3 4 5 6 7 8 9", "5: 1 23 {} {}", "", "0", "{1,", "3,5", "-1", "<b>$x$</b>", "4A3"),
)
"""What gets typed: awkward schemes, wrong answers and nonsense."""

FILES = (
    b",Ayr,Bath,Cork,Supply\nNorth,4,6,9,40\nSouth,5,x,3,35\nDemand,30,20,25",
    b"3 2\n10 20 30\n25 35\n4 5\n6 7\n9 8",
    b"Job,A,B\nAnn,4,2\nBo,3,7",
    b"from,to,cost\nA,X,1\nA,Y,<b>",
    b"\x00\xff nothing",
)
"""What gets uploaded or pasted: two problems, costs alone, a fault, and nonsense."""

CLICKED = (
    *("button", "menu_button", "selectbox", "multiselect", "radio", "button_group", "checkbox"),
    *("number_input", "slider", "tabs", "expandable", "popover", "pagination", "file_uploader"),
    *("linked_page", "grid", "tableau_board", "sheet", "atlas_map", "player", "homework_memory"),
)
TYPED = ("text_input", "text_area")


def option_text(option: Any) -> str:
    return f"{option.content_icon} {option.content}".strip()


class Hands:
    """Our own components go by their names, and report what their scripts would."""

    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self._moves = 0

    def state(
        self, kind: str, control: Any, page: list[tuple[str, Any]], old: WidgetState | None
    ) -> WidgetState:
        if kind == "grid":
            log = json.loads(old.json_value)["log"] if old else []
            entry = self._entry(json.loads(control.json))
            return WidgetState(id=control.id, json_value=json.dumps({"log": [*log, entry]}))
        if hasattr(control, "component_name"):
            event, value = self._event(kind, json.loads(control.json))
            return WidgetState(
                id=f"$$STREAMLIT_INTERNAL_KEY_{control.id}__events",
                json_trigger_value=json.dumps([{"event": event, "value": value}]),
            )
        if kind == "tabs":
            labels = [tab.label for name, tab in page if name == "tab"]
            return WidgetState(id=control.id, string_value=self.random.choice(labels))
        if kind in ("expandable", "popover"):
            return WidgetState(id=control.id, bool_value=not (old and old.bool_value))
        return WidgetState(id=control.id, **self._value(kind, control))

    def _value(self, kind: str, control: Any) -> dict[str, Any]:
        pick = self.random.choice
        match kind:
            case "button":
                return {"trigger_value": True}
            case "menu_button":
                return {"string_trigger_value": {"data": pick(control.options)}}
            case "selectbox" | "radio":
                return {"string_value": pick(control.options)}
            case "button_group":
                return {"string_array_value": {"data": [option_text(pick(control.options))]}}
            case "checkbox":
                return {"bool_value": pick([True, False])}
            case "text_area" | "text_input":
                pasted = [data.decode(errors="replace") for data in FILES] * 3 * (kind == "text_area")
                return {"string_value": pick([*TEXTS, *pasted])}
            case "slider" | "multiselect" if control.options:
                return {"string_array_value": {"data": [pick(control.options)]}}
        return self._number(kind, control)

    def _number(self, kind: str, control: Any) -> dict[str, Any]:
        if kind == "pagination":
            return {"int_value": self.random.randint(1, control.num_pages)}
        if kind == "slider":
            steps = self.random.randint(0, round((control.max - control.min) / control.step))
            return {"double_array_value": {"data": [control.min + steps * control.step]}}
        low = max(control.min, 0) if control.has_min else 0
        return {"double_value": min(low + self.random.randint(0, 4), control.max if control.has_max else 99)}

    def _entry(self, grid: dict[str, Any]) -> dict[str, Any]:
        at = [self.random.randrange(len(grid[side])) for side in ("rows", "columns")]
        text = self.random.choice([*map(str, range(1, 12)), "x", "", "4,5", "-1", "1\t2\n3\t4"])
        return {"at": at, "text": text, "block": "\t" in text}

    def _event(self, kind: str, data: Any) -> tuple[str, Any]:
        pick = self.random.choice
        match kind:
            case "linked_page":
                return "action", self._action(data["html"])
            case "player":
                return self._player_event(data)
            case "homework_memory":
                return "recalled", {"kept": pick([data["text"] or "", "", "[1"])}
            case "tableau_board":
                self._moves += 1
                place, text = pick(data["targets"])["place"], pick(["", "0", "5", "-3", "M"])
                return "moves", [{"id": data["seen"] + self._moves, "place": place, "text": text}]
            case "sheet" if "choices" in data:
                return "marked", {"column": pick(data["columns"])[0], "role": pick(data["choices"])}
            case "sheet":
                cells = pick(["B2:D3", "E2:E3", "B4:D4", "A1", "B2:C3", "A1:Z99"])
                return "marked", {"field": pick(list(data["fields"])), "range": cells}
        return "entry", pick(re.findall(r"\b\d[AT]\d+\b", data))

    def _player_event(self, data: dict[str, Any]) -> tuple[str, Any]:
        """Another order of the theorems, or the button at the end."""
        choices = [
            ("choice", {"theorems": [*chapter["taken"], theorem], "chapter": n + 1})
            for n, chapter in enumerate(data["story"]["chapters"])
            for theorem in chapter["options"]
        ]
        return self.random.choice([*choices, ("onward", True)])

    def _action(self, html: str) -> dict[str, Any]:
        """A press on one of the first page's own buttons, with the sets as its toggles then stand."""
        toggles = re.findall(r'id="toggle-(\d+)-(\d+)"[^>]*aria-pressed="(\w+)"', html)
        sets: dict[str, set[int]] = {j: set() for j, _, _ in toggles}
        for j, k, pressed in toggles:
            sets[j] |= {int(k)} if pressed == "true" else set()
        name = self.random.choice(re.findall(r'data-action="([^"]+)"', html))
        if name == "toggle":
            j, k, _ = self.random.choice(toggles)
            sets[j] ^= {int(k)}
        return {"name": name, "value": 0, "sets": [sorted(members) for members in sets.values()]}
