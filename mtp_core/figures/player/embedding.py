"""The player as a piece of HTML for a handout or a notebook."""

import hashlib
import json
from html import escape

from mtp_core.figures.player.chapters import Story
from mtp_core.figures.player.story import scheme_story, story
from mtp_core.figures.styles import STYLE, asset
from mtp_core.problems.arrays import Array
from mtp_core.problems.reduction.chain import Chain
from mtp_core.schemes.outline import Outline

PLAYER_STYLE = STYLE + asset("player/player.css") + asset("player/board.css")
PLAYER_SCRIPT = "\n".join(asset(f"player/{name}.js") for name in ("drawing", "board", "player"))

# A notebook may hold the output of several releases, and an element's name can be defined only once.
_TAG = "mtp-player-" + hashlib.blake2b((PLAYER_STYLE + PLAYER_SCRIPT).encode(), digest_size=4).hexdigest()
_DEFINITION = f"""<script>if (!customElements.get("{_TAG}")) (() => {{
{PLAYER_SCRIPT.replace("export default ", "")}
customElements.define("{_TAG}", class extends HTMLElement {{
  connectedCallback() {{
    if (this.shadowRoot) return;
    const parentElement = this.attachShadow({{ mode: "open" }});
    parentElement.appendChild(document.createElement("style")).textContent = {json.dumps(PLAYER_STYLE)};
    mount({{ parentElement, data: {{ story: JSON.parse(this.dataset.story) }} }});
  }}
}});
}})();</script>"""


def reduction_html(subject: Chain | Outline, reduced_plan: Array | None = None, outcome: str = "") -> str:
    """The player for a problem's reduction, or for a scheme's, which has no numbers.

    The piece loads nothing and shares no style or name with the page, so several may stand on one. Where
    scripts do not run, it shows the steps as a list. ``reduced_plan`` and ``outcome`` are a solution's
    ``reduced_plan`` and ``message``; with a plan, the way back is shown too.
    """
    told = scheme_story(subject) if isinstance(subject, Outline) else story(subject, reduced_plan, outcome)
    return player_html(told)


def player_html(told: Story) -> str:
    """The player for any story, as such a piece."""
    steps = "".join(
        f"<li><b>{escape(chapter['title'])}.</b> {escape(chapter['sentence'])}</li>"
        for chapter in told["chapters"][1:]
    )
    data = escape(json.dumps(told, separators=(",", ":")), quote=False).replace("'", "&#39;")
    return f"<{_TAG} style='display:block' data-story='{data}'><ol>{steps}</ol></{_TAG}>{_DEFINITION}"
