from itertools import combinations, permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mtp_core import InputError, Scheme
from mtp_core.schemes.outline import Outline
from mtp_core.schemes.presets import presets
from mtp_core.schemes.scheme import Relation
from mtp_core.schemes.theorems import next_moves, reduce_scheme, reduced
from mtp_core.schemes.verdicts import verdicts
from tests.strategies import schemes


def canonical(scheme):
    numberings = permutations(range(scheme.s))
    return scheme.s, min(sorted(sorted(new[k - 1] for k in m) for m in scheme.sets) for new in numberings)


@given(schemes())
def test_verdicts_follow_the_definitions(scheme):
    sets, indices = scheme.sets, range(1, scheme.s + 1)
    common = any(all(k in m for m in sets) for k in indices)
    twins = any(all(len(m & {a, b}) != 1 for m in sets) for a, b in combinations(indices, 2))
    assert [verdict.applies for verdict in verdicts(Outline.of(scheme))] == [
        any(a <= b or b <= a for a, b in combinations(sets, 2)),
        any(all(k not in m for m in sets) for k in indices),
        twins and not common,
        common,
    ]


@given(schemes(max_sets=6), st.data())
def test_every_order_ends_in_the_same_scheme(scheme, data):
    outline = Outline.of(scheme)
    while options := next_moves(outline):
        outline = outline.after(data.draw(st.sampled_from(options)))
    assert canonical(outline.scheme) == canonical(reduced(Outline.of(scheme)).scheme)


def test_an_inequality_turns_theorem_2_off():
    scheme = Scheme.parse("{} 1")
    verdict = verdicts(Outline.of(scheme, [Relation.AT_MOST, Relation.EQUAL]))[0]
    assert (verdict.applies, verdict.off) == (False, True)
    assert "inequality" in verdict.sentence
    assert verdicts(Outline.of(scheme, [Relation.EQUAL, Relation.AT_MOST]))[0].applies


def test_indices_and_sets_keep_their_names():
    end = reduced(Outline.of(Scheme.parse("1235 15 235")))
    assert [end.set_label(j) for j in (0, 1)] == ["M₂ = {1}", "M₃ = {l₂₃}"]
    assert end.split == ((4,),)


def test_a_theorem_that_does_not_apply_cannot_be_chosen():
    with pytest.raises(InputError, match="Theorem 4 does not apply at step 1"):
        reduce_scheme(Outline.of(Scheme.parse("15 235")), [4])


def test_each_preset_shows_the_theorems_that_it_names():
    for name, scheme in presets(5).items():
        used = {step.move.theorem for step in reduce_scheme(Outline.of(scheme))}
        assert used == {n for n in (2, 3, 4, 5) if f"Theorem {n}" in name or "all four" in name}
