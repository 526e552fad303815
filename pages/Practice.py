"""The Practice page: exercises that are checked at once, and homework to set, to do and to mark."""

from mtp_core.ui.practice import exercise_view, homework_view, marking_view, setting
from mtp_core.ui.shared import frame, parts

with frame.page("Practice", "Exercises"):
    if homework := homework_view.current():
        homework_view.show(homework)
    else:
        homework_view.way_back()
        code = exercise_view.current_code()
        with parts.open_tab(["Practise", "Set homework", "Mark hand-ins", "Worksheet"]) as name:
            if name == "Practise":
                exercise_view.show(code)
            elif name == "Set homework":
                setting.homework()
            elif name == "Mark hand-ins":
                marking_view.show()
            else:
                setting.for_a_class(code)
