"""Every colour of the product. Each reads on the light and on the dark background."""

SET_COLOURS = (
    "#1f83c9",
    "#dd6200",
    "#009e73",
    "#c865a3",
    "#b88a00",
    "#8570e0",
    "#2aa5b8",
    "#a5714b",
    "#7a9a26",
    "#e0526b",
)
"""The first five follow Okabe and Ito's colour-blind-safe hues, moved to a middle lightness."""

ACCENT = "#2468bd"
DEEP_ACCENT = "#1b4f94"
NEUTRAL = "#808895"
FAINT = "rgba(128, 136, 149, 0.16)"
GOOD = "#14805a"
BAD = "#dc4446"
WARNING = "#c27c00"

INK = "#1c2330"
PAPER = "#ffffff"
"""Text on a light cell and on a dark cell; also the colours of files made for print."""

FONT = '"Source Sans", "Source Sans Pro", system-ui, sans-serif'


def set_colour(set_id: int) -> str:
    """The colour of the set that stood at this position (from 0) before any reduction."""
    return SET_COLOURS[set_id % len(SET_COLOURS)]
