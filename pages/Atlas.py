"""The Atlas page: every non-reducible scheme, opening on the paper's Figure 1."""

import streamlit as st

from mtp_core.ui.atlas import browsing, counting, entry_dialog, plates
from mtp_core.ui.shared import frame

with frame.page("Atlas", "The atlas of schemes"):
    s = browsing.header()
    entries = browsing.entries(s)
    if s <= plates.LAST_WHOLE:
        plates.whole(entries)
    else:
        plates.paged(entries, browsing.filtered(entries))

    funnel, facts = st.columns(2, gap="large")
    with funnel:
        counting.funnel(s)
    with facts:
        counting.reading(s)

    entry_dialog.dialog()
