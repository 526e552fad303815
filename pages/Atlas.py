"""The Atlas page: every non-reducible scheme, opening on the paper's Figure 1."""

import streamlit as st

from mtp_core.ui import atlas_controls, atlas_entry, atlas_funnel, atlas_plate, frame

with frame.page("Atlas", "The atlas of schemes"):
    s = atlas_controls.header()
    entries = atlas_controls.entries(s)
    if s <= atlas_plate.LAST_WHOLE:
        atlas_plate.whole(entries)
    else:
        atlas_plate.paged(entries, atlas_controls.filtered(entries))

    funnel, facts = st.columns(2, gap="large")
    with funnel:
        atlas_funnel.funnel(s)
    with facts:
        atlas_funnel.reading(s)

    atlas_entry.dialog()
