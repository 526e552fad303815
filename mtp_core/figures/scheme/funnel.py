"""How many families each theorem removes, as bars in HTML."""

import math
from collections.abc import Sequence

from mtp_core.schemes.census import Stage

_REMOVES = {
    2: "a set lies inside another",
    3: "an index is in no set",
    4: "indices always occur together",
    5: "an index is in every set",
}


def funnel_html(stages: Sequence[Stage], *, printed: bool = False) -> str:
    """One bar for each stage, on a logarithmic scale. The page's style sheet gives them their look."""
    removes = _REMOVES | ({4: "as printed, indices are in no set"} if printed else {})
    rows = []
    for before, stage in zip([stages[0], *stages], stages, strict=False):
        if stage.theorem is None:
            label = "<b>All families</b> of distinct sets"
        else:
            gone = before.classes - stage.classes
            label = f"<b>Theorem {stage.theorem}</b> removes {gone:,}: {removes[stage.theorem]}"
        width = 100 * math.log1p(stage.classes) / math.log1p(stages[0].classes)
        rows.append(
            f'<li><p>{label}</p><div style="width:{width:.1f}%">{stage.classes:,}</div>'
            f"<small>{stage.labelled:,} with numbered indices</small></li>"
        )
    return f'<ol class="mtp-funnel">{"".join(rows)}</ol>'
