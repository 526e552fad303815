"""The Data page: edit the numbers and names, open files, save and share."""

import streamlit as st

from mtp_core.ui import data_files, data_names, data_numbers, frame

TABS = {
    "Numbers": data_numbers.show,
    "Names": data_names.show,
    "Open a file": data_files.opening,
    "Save and share": data_files.saving,
}

with frame.page("Data") as problem:
    # Tabs whose default changes are drawn afresh, which would take the cursor out of a grid.
    for tab, show in zip(st.tabs(list(TABS), key="data tab", on_change="rerun"), TABS.values(), strict=True):
        if tab.open:
            with tab:
                show(problem)
