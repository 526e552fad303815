"""Exercises: answers held to brute force and the flat LP, and codes that keep their meaning."""

import hashlib
import re
from itertools import combinations, count, permutations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mtp_core.errors import InputError
from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.teaching.exercises import on_numbers, on_schemes
from mtp_core.teaching.exercises.catalogue import KINDS, MAX_SEED, Code, exercise
from mtp_core.teaching.typed import typed_numbers
from tests.reference import flat_solve

SEEDS = range(40)


def made_with(monkeypatch, module, picture, kind, seed):
    """An exercise, and the outline or problem that its picture shows."""
    shown = []
    monkeypatch.setattr(module, picture, lambda value: shown.append(value) or "")
    return exercise.__wrapped__(Code(kind, seed)), shown[0]


def asked_sets(made):
    s, *sets = re.findall(r"\d+", made.question.split(".")[0])
    return set(range(1, int(s) + 1)), [set(map(int, text)) for text in sets]


def reducible_by(indices, sets):
    """The theorems' conditions, written out afresh."""
    found = {
        "2": any(a <= b for a, b in permutations(sets, 2)),
        "3": any(all(k not in a for a in sets) for k in indices),
        "4": any(all((k in a) == (m in a) for a in sets) for k, m in combinations(indices, 2)),
        "5": any(all(k in a for a in sets) for k in indices),
    }
    return {theorem for theorem, applies in found.items() if applies}


def typed(sets):
    return " ".join("".join(map(str, members)) for members in sets)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_drawing_is_read_in_any_order_and_notation(monkeypatch, seed):
    made, outline = made_with(monkeypatch, on_schemes, "drawing", "drawing", seed)
    sets = [sorted(members, reverse=True) for members in reversed(outline.scheme.sets)]
    braced = ", ".join(str(set(members)) for members in sets)
    for text in (typed(sets), braced, typed(sets).replace(" ", ","), typed(sets).replace(" ", ".")):
        assert made.check([text]).right
    for wrong, reason in [(sets[1:], "Find 1 more"), ([*sets, sets[0]], "only once"), ([[9]], "no index 9")]:
        mark = made.check([typed(wrong)])
        assert not mark.right and reason in mark.reason


@pytest.mark.parametrize("seed", SEEDS)
def test_exactly_the_theorems_that_apply_are_accepted(seed):
    made = exercise(Code("theorems", seed))
    truth = reducible_by(*asked_sets(made))
    for chosen in (set(c) for r in range(5) for c in combinations("2345", r)):
        mark = made.check([" ".join(chosen) or "none"])
        assert mark.right == (chosen == truth)
        assert mark.right or mark.reason.startswith(f"Theorem {min(chosen ^ truth)} ")
    assert not made.check(["2 none"]).right


@pytest.mark.parametrize("seed", SEEDS)
def test_every_numbering_of_the_end_is_accepted_and_no_other_scheme(seed):
    made = exercise(Code("reduce", seed))
    indices, sets = asked_sets(made)
    assert "is not an end" in made.check([f"{len(indices)}: {typed(sets)}"]).reason
    sets = [a for a in sets if not any(b < a for b in sets)]
    columns = {tuple(k in a for a in sets) for k in indices} - {(True,) * len(sets), (False,) * len(sets)}
    for numbers in [*permutations(range(1, len(columns) + 1)), (9, 2, 7, 4)]:
        end = [
            [k for k, column in zip(numbers, columns, strict=False) if column[j]] for j in range(len(sets))
        ]
        assert made.check([typed(end)]).right
    ends = ["1 2", "1 2 3", "12 13 23", "1 23 24", "12 13 24", "12 13 234", "12 13 24 34"]
    assert sum(made.check([text]).right for text in ends) == 1


@pytest.mark.parametrize("seed", SEEDS)
def test_only_the_values_behind_l_are_accepted(seed):
    made = exercise(Code("decode", seed))
    sizes = [len(field.options) for field in made.fields]
    merged = int(re.search(r"l = (\d+)\?", made.question)[1])
    right = [texts for texts in product(*(f.options for f in made.fields)) if made.check(texts).right]
    assert right == [tuple(str(i + 1) for i in np.unravel_index(merged - 1, sizes, order="F"))]


def test_counting_the_last_index_fastest_is_named():
    assert "first index runs fastest" in exercise(Code("decode", 1)).check(["2", "3", "3"]).reason


def has_plan(problem, margins):
    return flat_solve(Problem(problem.cost, margins))[0] == "optimal"


def test_every_margin_without_which_the_rest_agree_is_accepted(monkeypatch):
    counts = set()
    for seed in SEEDS:
        made, problem = made_with(monkeypatch, on_numbers, "margin_tables", "margin", seed)
        margins = problem.margins
        assert not has_plan(problem, margins)
        marks = [made.check([name, made.answer[1]]) for name in made.fields[0].options]
        assert [m.right for m in marks] == [
            has_plan(problem, margins[:j] + margins[j + 1 :]) for j in range(3)
        ]
        assert "the difference is not" in made.check([made.answer[0], "77"]).reason
        counts.add(sum(mark.right for mark in marks))
    assert counts == {1, 2}


def changed_as_worded(problem, deed):
    """Do to the problem what the question says."""
    c = float(re.search(r"by ([\d.]*\d)", deed)[1])
    if "all margins" in deed:
        return Problem(
            problem.cost, [Margin(m.sum_over, c * m.values) for m in problem.margins], indices=problem.indices
        )
    cost = problem.cost * (c if "multiplied" in deed else 1)
    if "multiplied" not in deed:
        named = [[i for i, x in enumerate(k.labels) if f"{k.name} {x}" in deed] for k in problem.indices]
        cost[tuple(found[0] if found else slice(None) for found in named)] += c if "rise" in deed else -c
    return Problem(cost, problem.margins, indices=problem.indices)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_predicted_value_is_the_changed_problems_optimum(monkeypatch, seed):
    made, problem = made_with(monkeypatch, on_numbers, "margin_tables", "predict", seed)
    assert f"L = {flat_solve(problem)[1]:g}." in made.question
    for deed in made.question.split("Now ")[1].split("and then"):
        problem = changed_as_worded(problem, deed)
    value = flat_solve(problem)[1]
    for text in (f"{value:.3f}", f"{value:.3f}".replace(".", ","), f"L = {value:,.3f}"):
        assert made.check([text]).right
    assert not made.check([f"{value + 0.1:.2f}"]).right


@pytest.mark.parametrize("seed", range(3))
def test_a_wrong_prediction_is_told_its_likely_slip(seed):
    pattern = r"L = (\d+)\. Now all margins are multiplied by ([234]), and then all costs .* rise by (\d)"
    made = next(
        made for k in count(500 * seed) if re.search(pattern, (made := exercise(Code("predict", k))).question)
    )
    old, factor, c = map(int, re.search(pattern, made.question).groups())
    total = int(re.search(r"exactly (\d+) units", made.working[1])[1])
    slips = {
        old: "the old L",
        old * factor: "first change only",
        old + c * total: "leaves out the first",
        (old + c * total) * factor: "other order",
        old + factor + c * total: f"added {factor} to L",
        old * factor + c: f"counted the {c} once",
        old * factor - c * total: "sign is wrong",
        old * factor + c * total // factor: f"old total, {total // factor},",
        old * factor + c * total + 0.5: "Keep two decimals",
        -1000: "must rise",
        10**6: "too high",
    }
    for value, words in slips.items():
        mark = made.check([str(value)])
        assert not mark.right and words in mark.reason


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("12,5", {12.5}),
        ("1,250", {1250, 1.25}),
        ("1.250,5", {1250.5}),
        ("1 250", {1250}),
        ("−3", {-3}),
        ("25/2", {12.5}),
    ],
)
def test_numbers_as_people_type_them(text, meant):
    assert set(typed_numbers(text)) == meant


@pytest.mark.parametrize("text", ["", "-", ".", "ten", "1/0", "1,2,3", "1e999999999", "nan", "9" * 400])
def test_what_is_no_number_is_said_to_be_none(text):
    with pytest.raises(InputError, match="is not a number"):
        typed_numbers(text)


@settings(max_examples=150)
@given(st.sampled_from(list(KINDS)), st.integers(0, MAX_SEED), st.data())
def test_its_own_answer_is_right_and_any_other_gets_a_reason(kind, seed, data):
    made = exercise(Code(kind, seed))
    assert made.check(made.answer).right
    anything = st.text(max_size=8) | st.text("12345 {},:.-/", max_size=10)
    texts = [data.draw(st.sampled_from(f.options) | anything if f.options else anything) for f in made.fields]
    try:
        reason = made.check(texts).reason
    except InputError as error:
        reason = str(error)
    assert len(reason) > 15


@pytest.mark.parametrize(
    ("code", "answer", "digest"),
    [
        ("v1-drawing-2024", ("2 4 12 123",), "05d52ad5cd13"),
        ("v1-theorems-2024", ("3 5",), "5d13c4b285ab"),
        ("v1-reduce-2024", ("12 13 23",), "269800a01200"),
        ("v1-decode-2024", ("4", "2", "1"), "5e485ef63e29"),
        ("v1-margin-2024", ("M₂", "5"), "5cf964f8d65d"),
        ("v1-predict-2024", ("537",), "d2e41498a958"),
        ("v1-start-2024", ("0 20 45 0 | 5 0 0 25 | 15 10 0 0", "560"), "e706f19b7974"),
        ("v1-improve-2024", ("0 0 25 0 | 0 35 5 10 | 25 0 0 5", "595"), "010e43cdf1bf"),
        ("v1-whatif-2024", ("0", "no"), "820a1c78657e"),
        ("v1-model-2024", ("camp depot good", "depot good", "camp vehicle depot good"), "81f370133848"),
    ],
)
def test_version_1_codes_keep_their_meaning(code, answer, digest):
    """If this fails, links and worksheets in people's hands have changed: add a version instead."""
    first = Code.parse(code)
    assert exercise(first).answer == answer
    answers = [exercise(Code(first.kind, seed)).answer for seed in SEEDS]
    assert hashlib.sha256(repr(answers).encode()).hexdigest()[:12] == digest


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("reduce", "not the code of an exercise"),
        ("v2-reduce-1", "of version 2"),
        ("v1-guess-1", "no kind of exercise"),
        ("v1-reduce-1000000000", "from 0 to 999,999,999"),
    ],
)
def test_a_damaged_code_is_explained(text, message):
    with pytest.raises(InputError, match=message):
        Code.parse(text)
