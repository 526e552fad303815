"""Streamlit's scripts and style sheets, compressed once and then kept.

Streamlit sends them as they are, to spare the work on every request. A room of phones on one access point is
short of bandwidth instead. The files' names hold a hash of their content, so a kept answer is never stale.
"""

import asyncio
import gzip
from collections import OrderedDict

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_SUFFIXES = (".js", ".css", ".ttf", ".wasm")
_MOST_BYTES = 20_000_000

Answer = tuple[Message, bytes]
"""The start of a response, and its whole body."""


class CompressedFiles:
    """ASGI middleware. All other requests pass through untouched."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app
        self._kept: OrderedDict[str, Answer] = OrderedDict()
        self._making = asyncio.Lock()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if not _is_wanted(scope):
            await self._app(scope, receive, send)
            return
        start, body = self._kept.get(scope["path"]) or await self._answer(scope, receive)
        await send({**start, "headers": list(start["headers"])})
        await send({"type": "http.response.body", "body": body})

    async def _answer(self, scope: Scope, receive: Receive) -> Answer:
        # A class arrives all at once. One request does the work, and the others find it done.
        async with self._making:
            if kept := self._kept.get(scope["path"]):
                return kept
            start, body = await self._plain_answer(scope, receive)
            headers = MutableHeaders(scope=start)
            # For a file that it lacks, Streamlit sends the app's HTML.
            is_file = start["status"] == 200 and "html" not in headers.get("content-type", "")
            if not is_file or "content-encoding" in headers:
                return start, body
            body = await asyncio.to_thread(gzip.compress, body, 6)
            headers.update({"content-encoding": "gzip", "content-length": str(len(body))})
            headers.add_vary_header("Accept-Encoding")
            self._kept[scope["path"]] = start, body
            while sum(len(data) for _, data in self._kept.values()) > _MOST_BYTES:
                self._kept.popitem(last=False)
            return start, body

    async def _plain_answer(self, scope: Scope, receive: Receive) -> Answer:
        messages: list[Message] = []

        async def collect(message: Message) -> None:
            messages.append(message)

        # Without the server's extensions, the file comes as bytes and not as a path to send.
        await self._app({**scope, "extensions": {}}, receive, collect)
        return messages[0], b"".join(message.get("body", b"") for message in messages[1:])


def _is_wanted(scope: Scope) -> bool:
    if scope["type"] != "http" or scope["method"] != "GET":
        return False
    headers = Headers(scope=scope)
    is_file = "/static/" in scope["path"] and scope["path"].endswith(_SUFFIXES)
    return is_file and "gzip" in headers.get("accept-encoding", "") and "range" not in headers
