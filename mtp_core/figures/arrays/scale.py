"""How numbers are shaded: one hue, more opaque for more. That is darker on white and brighter on black."""

from dataclasses import dataclass

import numpy as np

from mtp_core.figures import palette
from mtp_core.figures.picture import Entry, Label, box, widest
from mtp_core.problems.arrays import Array
from mtp_core.words import compact

_BLUE, _ORANGE = palette.ACCENT, palette.SET_COLOURS[1]
_PENALTY = 1e4
_FAINTEST = 0.22
_STEPS = 6


@dataclass(frozen=True)
class Quantity:
    """What an array's numbers are. Those that are ``summed`` have totals at the edges, and zeros recede.

    ``signed`` ones are blue above 0 and orange below.
    """

    name: str
    summed: bool = False
    signed: bool = False


AMOUNT = Quantity("amount", summed=True)
COST = Quantity("cost")


@dataclass(frozen=True)
class Scale:
    """The shades that all panels share. A ``clipped`` one leaves out penalties, which would flatten it."""

    quantity: Quantity
    low: float
    high: float
    clipped: bool = False

    @classmethod
    def over(cls, values: Array, quantity: Quantity) -> "Scale":
        usual = values = values[~np.isnan(values)]
        if values.any() and not quantity.summed:
            usual = values[np.abs(values) <= _PENALTY * np.median(np.abs(values[values != 0]))]
        low, high = (float(usual.min()), float(usual.max())) if usual.size else (0.0, 0.0)
        if quantity.signed:
            high = max(abs(low), abs(high))
            low = -high
        return cls(quantity, 0.0 if quantity.summed else low, high, usual.size < values.size)

    def shade(self, value: float) -> tuple[str, float]:
        """The colour and its opacity."""
        share = min(max((value - self.low) / (self.high - self.low), 0), 1) if self.high > self.low else 0
        if self.quantity.signed:
            return _BLUE if value >= 0 else _ORANGE, 0.05 + 0.95 * min(abs(value) / (self.high or 1), 1)
        if self.quantity.summed:
            return _BLUE, _FAINTEST + (1 - _FAINTEST) * share
        return _ORANGE, 0.06 + 0.74 * share

    def key(self) -> Entry:
        """The lowest number, the shades, the highest number."""
        start = f"{self.quantity.name}: {compact(self.low)}"
        left = widest([start], 14) + 4
        sample = Label(0, 8, start, 14, "start", opacity=0.85).svg
        for n, value in enumerate(np.linspace(self.low, self.high, _STEPS).tolist()):
            colour, opacity = self.shade(value)
            sample += box(left + 6 + 15 * n, 1, 15, 14, colour, f'fill-opacity="{opacity:.2f}"')
        return Entry(compact(self.high) + " and beyond" * self.clipped, sample, left + 6 + 15 * _STEPS)
