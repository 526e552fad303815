"""Hypothesis strategies for schemes and problems."""

import numpy as np
from hypothesis import strategies as st

from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.schemes.scheme import Scheme
from mtp_core.schemes.theorems import next_moves


@st.composite
def schemes(draw, max_s=5, max_sets=4):
    s = draw(st.integers(1, max_s))
    masks = draw(st.lists(st.integers(0, 2**s - 1), min_size=1, max_size=max_sets))
    return Scheme(s, [[k + 1 for k in range(s) if mask >> k & 1] for mask in masks])


@st.composite
def problems(draw, max_s=4, feasible=False, relations=("=", "=", "<=", ">="), integer=None):
    """Small problems. Unless ``feasible``, forbidden cells or a changed total may spoil them."""
    scheme = draw(schemes(max_s))
    sizes = draw(st.lists(st.sampled_from([2, 3, 2, 1]), min_size=scheme.s, max_size=scheme.s))
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    cost = rng.integers(draw(st.sampled_from([0, -5])), 10, sizes).astype(float)
    cost[rng.random(sizes) < draw(st.sampled_from([0, 0.25]))] = np.nan
    plan = rng.integers(0, 5, sizes)
    if feasible or draw(st.booleans()):
        plan[np.isnan(cost)] = 0
    margins = []
    for members in scheme.sets:
        relation = draw(st.sampled_from(relations))
        totals = np.array(plan.sum(axis=tuple(k - 1 for k in members)), dtype=float)
        totals += {"=": 0, "<=": 1, ">=": -1}[relation] * rng.integers(0, 3, totals.shape)
        if not feasible and rng.random() < 0.08:
            totals.flat[0] += 1
        margins.append(Margin(members, np.maximum(totals, 0), relation))
    whole = draw(st.booleans()) if integer is None else integer
    return Problem(cost, margins, maximize=draw(st.booleans()), integer=whole)


@st.composite
def orders(draw, outline):
    """The theorems of any legal way from this outline to its end."""
    theorems = []
    while options := next_moves(outline):
        move = draw(st.sampled_from(options))
        theorems.append(move.theorem)
        outline = outline.after(move)
    return theorems
