"""The app's limits and its public address. Whoever serves it can change them with environment variables."""

import os
import re

from mtp_core import limits
from mtp_core.errors import InputError
from mtp_core.words import quoted


def _setting(name: str, default: int) -> int:
    text = os.environ.get(name, str(default)).strip()
    if not (text.isascii() and text.isdigit() and int(text) > 0):
        raise InputError(
            f"The environment variable {name} is {quoted(text)}; it must be a whole number above 0."
        )
    return int(text)


def public_url() -> str | None:
    """Where a reverse proxy offers the app, with no slash at the end."""
    text = os.environ.get("MTP_PUBLIC_URL", "").strip()
    if text and not re.fullmatch(
        r"https?://([\w.-]+|\[[0-9a-fA-F:]+\])(:\d{1,5})?(/[\w~-][\w.~-]*)*/?", text
    ):
        raise InputError(
            f"The public address is {quoted(text)}; it must be like https://or.example.edu/mtp, "
            "with nothing after the path."
        )
    return text.rstrip("/") or None


MAX_CELLS = min(_setting("MTP_MAX_CELLS", 2_000_000), limits.MAX_CELLS)
MAX_UPLOAD_MB = _setting("MTP_MAX_UPLOAD_MB", 20)
TIME_LIMIT = _setting("MTP_TIME_LIMIT", 30)
LONG_SOLVES = _setting("MTP_LONG_SOLVES", max(1, (os.cpu_count() or 2) // 2))
"""How many long solves run at once. The other cores stay free for everybody's clicks."""
