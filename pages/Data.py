"""The Data page: edit the numbers and names, open files, save and share."""

from mtp_core.ui import data_files, data_names, data_numbers, frame, parts

TABS = {
    "Numbers": data_numbers.show,
    "Names": data_names.show,
    "Open a file": data_files.opening,
    "Save and share": data_files.saving,
}

with frame.page("Data") as problem, parts.open_tab(list(TABS)) as name:
    TABS[name](problem)
