"""The style sheet for our HTML figures: the same in the app, in the player and in a handout."""

from importlib.resources import files

from mtp_core.figures import palette


def asset(path: str) -> str:
    """The text of a style sheet or script that lies in this package."""
    return files("mtp_core.figures").joinpath(path).read_text(encoding="utf-8")


_COLOURS = {
    "accent": palette.ACCENT,
    "good": palette.GOOD,
    "bad": palette.BAD,
    "warning": palette.WARNING,
    "grey": palette.NEUTRAL,
}
_VARIABLES = "".join(f"--{name}: {colour};" for name, colour in _COLOURS.items())

STYLE = f":root, :host {{{_VARIABLES}}}\n" + asset("cards.css") + asset("arrays/tables.css")
