"""The Data page: edit the numbers and names, open files, save and share."""

from mtp_core.ui.data import naming, numbers, opening, saving
from mtp_core.ui.shared import frame, parts

TABS = {
    "Numbers": numbers.show,
    "Names": naming.show,
    "Open a file": opening.show,
    "Save and share": saving.show,
}

with frame.page("Data") as problem, parts.open_tab(list(TABS)) as name:
    TABS[name](problem)
