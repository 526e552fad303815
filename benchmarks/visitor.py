"""A visitor without a browser: it speaks Streamlit's websocket protocol, and works the controls at random."""

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple
from urllib.parse import parse_qs, urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.Common_pb2 import StringArray
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import ClientConnection, connect

from benchmarks.hands import CLICKED, FILES, TYPED, Hands, option_text

_PATIENCE = 120


class _Shown(NamedTuple):
    kind: str
    message: Any
    fragment: str


class Visitor:
    """One session. After each action, ``elements`` holds the page as ``(kind, message)`` pairs."""

    def __init__(self, url: str, socket: ClientConnection, seed: int) -> None:
        self.page = ""
        self.query = ""
        self.action = ""
        self.files: Sequence[bytes] = FILES
        self._url, self._socket, self._session = url, socket, ""
        self._hands = Hands(seed)
        self._shown: dict[tuple[int, ...], _Shown] = {}
        self._entered: dict[str, WidgetState] = {}

    @property
    def elements(self) -> list[tuple[str, Any]]:
        return [(kind, message) for kind, message, _ in self._shown.values()]

    @property
    def link(self) -> str | None:
        """The problem as the address bar holds it."""
        return parse_qs(self.query).get("p", [None])[0]

    def open(self, page: str, link: str | None = None, **params: str) -> float:
        """Go to a page ("" is the first). Gives the seconds until the server had sent all of it."""
        link = link or self.link
        self.page, self.query = page, urlencode(params | ({"p": link} if link else {}))
        self.action, self._entered = f"open /{page} {params}", {}
        return self._run()

    def act(self, *, typing: bool = False, avoid: tuple[str, ...] = (), prefer: str = "") -> float:
        """Work one control whose label is not in ``avoid``, and of the kind to ``prefer`` if there is one."""
        controls = [
            (kind, control)
            for kind, control in self.elements
            if kind in CLICKED + TYPED * typing
            and control.id
            and not getattr(control, "disabled", False)
            and getattr(control, "label", "") not in avoid
        ]
        controls = [pair for pair in controls if pair[0] == prefer] or controls
        return self.work(*self._hands.random.choice(controls)) if controls else self.open(self.page)

    def work(self, kind: str, control: Any) -> float:
        """Press one control, or give it a random value. Gives the seconds until the page was complete."""
        start = time.perf_counter()
        if kind == "file_uploader":
            state = self._upload(control, self._hands.random.choice(self.files))
        else:
            state = self._hands.state(kind, control, self.elements, self._entered.get(control.id))
        value = state.WhichOneof("value") or ""
        self.action = f"{kind} {getattr(control, 'label', '')!r}: {getattr(state, value)}"
        fragment = next(shown.fragment for shown in self._shown.values() if shown.message is control)
        if value == "json_trigger_value":  # a component's event comes with its state
            self._run(state, WidgetState(id=control.id, json_value="{}"), fragment=fragment)
        elif "trigger" in value:
            self._run(state, fragment=fragment)
        else:
            self._entered[control.id] = state
            self._run(fragment=fragment)
        if kind == "linked_page":  # its script asks for the rest of the page once the board is drawn
            drawn = WidgetState(id=state.id, json_trigger_value='[{"event": "drawn", "value": true}]')
            self._run(drawn, WidgetState(id=control.id, json_value="{}"), fragment=fragment)
        return time.perf_counter() - start

    def failed_downloads(self) -> list[str]:
        """Ask for each file that is made on a click. Gives the labels of those that could not be made."""
        failed = []
        for kind, control in self.elements:
            if kind == "download_button" and control.deferred_file_id and not control.disabled:
                request = BackMsg()
                request.backend_operation_request.session_id = self._session
                request.backend_operation_request.deferred_file.file_id = control.deferred_file_id
                if not self._ask(request, "backend_operation_response").deferred_file.url:
                    failed.append(control.label)
        return failed

    def _ask(self, request: BackMsg, answer: Any) -> Any:
        self._socket.send(request.SerializeToString())
        while not (message := self._receive()).HasField(answer):
            pass
        return getattr(message, answer)

    def _upload(self, control: Any, data: bytes) -> WidgetState:
        request = BackMsg()
        request.file_urls_request.session_id = self._session
        request.file_urls_request.file_names.append("table.csv")
        [urls] = self._ask(request, "file_urls_response").file_urls
        cookies = HTTPCookieProcessor()
        browser = build_opener(ProxyHandler({}), cookies)
        browser.open(f"{self._url}/_stcore/health").close()
        headers = {
            "X-Xsrftoken": next(cookie.value or "" for cookie in cookies.cookiejar),
            "Content-Type": "multipart/form-data; boundary=edge",
        }
        part = b'--edge\r\nContent-Disposition: form-data; name="file"; filename="table.csv"\r\n\r\n'
        browser.open(
            Request(self._url + urls.upload_url, part + data + b"\r\n--edge--", headers, method="PUT")
        ).close()
        state = WidgetState(id=control.id)
        state.file_uploader_state_value.uploaded_file_info.add(
            name="table.csv", size=len(data), file_id=urls.file_id, file_urls=urls
        )
        return state

    def send(self, *triggers: WidgetState, fragment: str = "") -> None:
        """Ask for the page again, without waiting for it."""
        request = BackMsg()
        request.rerun_script.page_name, request.rerun_script.query_string = self.page, self.query
        request.rerun_script.fragment_id = fragment
        request.rerun_script.widget_states.widgets.extend([*self._entered.values(), *triggers])
        self._socket.send(request.SerializeToString())

    def _run(self, *triggers: WidgetState, fragment: str = "") -> float:
        start = time.perf_counter()
        self.send(*triggers, fragment=fragment)
        around = {path: shown for path, shown in self._shown.items() if shown.fragment != fragment}
        while not self._take(message := self._receive()):
            pass
        if message.script_finished == ForwardMsg.FINISHED_FRAGMENT_RUN_SUCCESSFULLY:
            self._shown = around | self._shown
        self._forget_entries()
        return time.perf_counter() - start

    def _receive(self) -> ForwardMsg:
        message = ForwardMsg()
        message.ParseFromString(self._socket.recv(_PATIENCE, decode=False))
        return message

    def _forget_entries(self) -> None:
        """As in a browser, an entry lasts until its control leaves the page or the server sets its value."""
        lasting = {getattr(e, "id", "") for _, e in self.elements if not getattr(e, "set_value", False)}
        self._entered = {key: state for key, state in self._entered.items() if key in lasting}
        # A browser also reports the controls that were not touched, and callbacks read these.
        for group in (e for kind, e in self.elements if kind == "button_group" and e.id not in self._entered):
            chosen = (
                group.raw_values
                if group.set_value
                else [option_text(group.options[i]) for i in group.default]
            )
            self._entered[group.id] = WidgetState(id=group.id, string_array_value=StringArray(data=chosen))

    def _take(self, message: ForwardMsg) -> bool:
        """Note one message of the server. Gives whether the page is complete."""
        match message.WhichOneof("type"):
            case "new_session":
                self._session = message.new_session.initialize.session_id
                self._shown = {}
            case "navigation":
                pages = {page.page_script_hash: page.url_pathname for page in message.navigation.app_pages}
                self.page = pages[message.navigation.page_script_hash]
            case "page_info_changed":
                self.query = message.page_info_changed.query_string
            case "delta":
                self._show(message)
            case "script_finished":
                return message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
        return False

    def _show(self, message: ForwardMsg) -> None:
        delta = message.delta
        holder: Any = delta.new_element if delta.HasField("new_element") else delta.add_block
        if kind := holder.WhichOneof("type"):
            content = getattr(holder, kind)
            kind = getattr(content, "component_name", "tabs" if kind == "tab_container" else kind)
            self._shown[tuple(message.metadata.delta_path)] = _Shown(kind, content, delta.fragment_id)

    def faults(self) -> list[str]:
        return [
            f"{self.action} on /{self.page}: {e.type}" for kind, e in self.elements if kind == "exception"
        ]


@contextmanager
def visiting(url: str, seed: int) -> Iterator[Visitor]:
    address = url.replace("http", "ws", 1) + "/_stcore/stream"
    with connect(address, max_size=None, proxy=None, compression=None, ping_interval=None) as socket:
        yield Visitor(url, socket, seed)
