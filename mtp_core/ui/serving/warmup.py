"""Work done once ahead of the first visitor, so that no click has to wait for it."""

import gc
import pkgutil
from importlib import import_module

# Plotly takes pandas from sys.modules, so it must never find one that another thread is still importing.
import pandas  # noqa: F401

from mtp_core import ui
from mtp_core.figures.scheme.geometry import draw
from mtp_core.schemes.census import LAST_NUMBERED, SIZES, census
from mtp_core.schemes.neighbours import neighbours
from mtp_core.schemes.outline import Outline
from mtp_core.teaching import counterexamples
from mtp_core.ui.serving import workarounds


def warm_up() -> None:
    """Visitors may be served meanwhile."""
    for module in pkgutil.walk_packages(ui.__path__, f"{ui.__name__}."):
        import_module(module.name)
    import_module("scipy.sparse.linalg")  # for the what-if tab
    workarounds.do_first_page_work()
    _fill_atlas()
    # All that is loaded by now stays. Each full collection would go through it while all clicks wait.
    gc.freeze()
    gc.set_threshold(20_000)  # a click makes thousands of objects, and nearly all go by themselves


def _fill_atlas() -> None:
    for s in range(SIZES[0], LAST_NUMBERED + 1):
        for entry in census(s):
            draw(Outline.of(entry.scheme))
            if s <= counterexamples.MOST_INDICES:
                counterexamples.without_plan(entry.scheme)
                counterexamples.with_fractions(entry.scheme)
                neighbours(entry)
    for entry in census(SIZES[-1]):
        # An entry keeps these once it is asked, and the page's filter and orders ask thousands at a click.
        _ = entry.sufficient, entry.rank_terms
