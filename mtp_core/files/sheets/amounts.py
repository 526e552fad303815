"""A solved tableau whose cells hold both a cost and the amount that is shipped: ``7 (80)``."""

from dataclasses import replace

import numpy as np

from mtp_core.files.sheets.cells.numbers import cost_and_amount, readings
from mtp_core.files.sheets.proposal import Proposal

_LARGEST = 10_000


def without_amounts(proposal: Proposal) -> Proposal:
    """The proposal with the numbers in brackets set aside, if they add up to one side's totals."""
    marking, costs = proposal.marking, proposal.costs
    if len(marking.costs) > 1 or costs.size > _LARGEST or not np.isnan(costs.estimates).any():
        return proposal
    amounts = np.reshape([readings(cost_and_amount(cell)[1] or "0")[0] for cell in costs.texts], costs.shape)
    lists = [block.values.estimates.ravel() for block in marking.totals]
    sums = amounts.sum(axis=1), amounts.sum(axis=0)
    if not (amounts.any() and any(np.array_equal(found, line) for found in sums for line in lists)):
        return proposal
    note = f"{costs.grid.name}: the numbers in brackets in {costs.address} are a plan, and were skipped."
    marking = replace(marking, costs=(replace(marking.costs[0], has_amounts=True),))
    return replace(proposal, marking=marking, notes=(*proposal.notes, note))
