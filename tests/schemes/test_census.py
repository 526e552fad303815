import csv
import io
import json
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mtp_core.errors import InputError
from mtp_core.schemes import atlas
from mtp_core.schemes import census as census_module
from mtp_core.schemes.census import census, funnel, labelled_count, missed_as_printed
from mtp_core.schemes.listing import census_csv, census_json
from mtp_core.schemes.outline import Outline
from mtp_core.schemes.scheme import Scheme
from mtp_core.schemes.symmetry import symmetries
from mtp_core.schemes.theorems import moves, next_moves
from tests.reference import flat_matrix


@pytest.mark.parametrize(
    ("s", "count", "symmetric", "labelled"),
    [(2, 1, 1, 1), (3, 2, 2, 2), (4, 11, 3, 68), (5, 133, 4, 5_653), (6, 15_491, 5, 7_655_827)],
)
def test_counts(s, count, symmetric, labelled):
    entries = census(s)
    assert len(entries) == len({entry.name for entry in entries}) == count
    assert {e.scheme for e in entries if e.symmetric} == {Scheme.symmetric(s, m) for m in range(1, s)}
    assert sum(entry.symmetric for entry in entries) == symmetric
    assert sum(entry.labelled for entry in entries) == labelled_count(s) == labelled


def test_the_numbered_counts_give_oeis_a245567():
    """It counts the antichain covers with no two elements always together; at most one is in every set."""
    published = {3: 5, 4: 76, 5: 5_993, 6: 7_689_745, 7: 2_414_465_044_600}
    ours = {s: sum(entry.labelled for entry in census(s)) for s in range(2, 7)} | {7: labelled_count(7)}
    assert {s: ours[s] + s * ours[s - 1] for s in published} == published


def test_the_eight_of_the_paper():
    rows = [(e.name, str(e.scheme), e.symmetries, e.sufficient, e.rank([2, 3, 4, 5])) for e in census(4)]
    assert [row for row in rows if "A" in row[0]] == [
        ("4A1", "1 23 24", 2, False, 68),
        ("4A2", "12 13 24", 2, True, 34),
        ("4A3", "12 13 234", 2, True, 31),
        ("4A4", "1 23 24 34", 6, False, 70),
        ("4A5", "12 13 14 23", 2, False, 41),
        ("4A6", "12 13 14 234", 6, False, 37),
        ("4A7", "12 13 24 34", 8, False, 36),
        ("4A8", "12 13 14 23 24", 4, False, 44),
    ]


def test_theorem_1_is_seldom_sufficient():
    assert [sum(entry.sufficient for entry in census(s)) for s in (4, 5)] == [3, 7]


def test_entries_are_non_reducible_and_have_the_symmetries_that_networkx_finds():
    for entry in census(5) + census(6)[::400]:
        assert not next_moves(Outline.of(entry.scheme))
        assert entry.symmetries == len(list(symmetries(entry.scheme)))


@pytest.mark.parametrize("n", [2, 3])
def test_the_rank_polynomial_is_the_rank_of_the_matrix(n):
    for entry in census(3) + census(4):
        matrix = np.vstack([flat_matrix([n] * entry.scheme.s, members) for members in entry.scheme.sets])
        assert np.polynomial.polynomial.polyval(n, entry.rank_terms) == np.linalg.matrix_rank(matrix)
    assert [entry.rank_text for entry in census(2) + census(3)] == ["2n − 1", "3n² − 3n + 1", "3n − 2"]


def test_the_funnel_agrees_with_the_theorems_on_every_family():
    subsets = [members for r in range(4) for members in combinations((1, 2, 3), r)]
    left = [Outline.of(Scheme(3, sets)) for t in range(1, 9) for sets in combinations(subsets, t)]
    for stage in funnel(3):
        left = [outline for outline in left if not (stage.theorem and any(moves(outline, stage.theorem)))]
        assert stage.labelled == len(left)
        assert stage.classes == sum(len(list(symmetries(outline.scheme))) for outline in left) / 6


def test_theorem_4_as_printed_gives_twelve():
    assert funnel(4, printed=True)[-1].classes - 3 == 12
    assert set(map(str, missed_as_printed(4))) == {"1 234", "12 34", "1 2 34", "12 134 234"}


def test_a_census_runs_once_and_reports_its_progress(monkeypatch):
    monkeypatch.setattr(census_module, "_surveys", {})
    reports = []
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda _: census(5, reports.append), range(4)))
    assert all(result is results[0] for result in results)
    assert reports == sorted(set(reports)) and len(reports) > 3 and reports[-1] == 1


@pytest.mark.parametrize(
    ("s", "words"), [(7, "2,414,411,453,811"), (10**30, "Already at s = 9"), (1, "s = 2 to 6"), (-3, "fewer")]
)
def test_other_sizes_are_refused(s, words):
    with pytest.raises(InputError, match=words):
        census(s)


@given(st.integers(2, 6), st.data())
def test_a_renumbered_entry_is_found_again(s, data):
    entry = census(s)[data.draw(st.integers(0, len(census(s)) - 1))]
    numbers = data.draw(st.permutations(range(1, s + 1)))
    scheme = Scheme(s, data.draw(st.permutations(entry.scheme.renumbered(dict(enumerate(numbers, 1))).sets)))
    match = atlas.look_up(scheme)
    assert match.entry == entry == atlas.named(entry.name) == atlas.named(entry.name.lower())
    assert scheme.renumbered(dict(enumerate(match.numbers, 1))).sorted() == entry.scheme


def test_six_index_names_need_no_census(monkeypatch):
    monkeypatch.setattr(census_module, "_surveys", {})
    assert atlas.find("12 23 34 45 56") == atlas.named("6A-tw4l5o23xts")
    assert atlas.named("6T3").scheme == Scheme.symmetric(6, 3)
    assert 6 not in census_module._surveys


@pytest.mark.parametrize("scheme", [*map(Scheme.parse, ["12 34", "1 1 2", "1"]), Scheme.symmetric(7, 2)])
def test_schemes_without_an_entry(scheme):
    assert atlas.look_up(scheme) is None


@pytest.mark.parametrize("name", ["", "4A9", "4A01", "4T4", "6A1", "6A-0", "6A-zzzzzzzzzzzzz", "7T1", "<b>"])
def test_unknown_names(name):
    with pytest.raises(InputError, match="no entry"):
        atlas.named(name)


def test_a_search_reduces_the_scheme_first():
    assert atlas.find("15 235 1235").name == "2T1"
    with pytest.raises(InputError, match="single number"):
        atlas.find("12 123")
    with pytest.raises(InputError, match="keeps 7 indices"):
        atlas.find("1 2 3 4 5 6 7")


def test_filters_and_orders():
    assert [entry.name for entry in atlas.select(census(4), sets=3, sufficient=True)] == ["4A2", "4A3"]
    assert [entry.name for entry in atlas.select(census(4), symmetries=6)] == ["4A4", "4A6"]
    for order, falling in (("Lowest rank", False), ("Highest rank", True)):
        ranks = [entry.rank([100] * 5) for entry in atlas.select(census(5), order=order)]
        assert ranks == sorted(ranks, reverse=falling)


def test_the_list_as_files():
    (record,) = json.loads(census_json(census(2)))
    assert record.items() >= {"sets": [[1], [2]], "symmetric": True, "labelled": 1}.items()
    rows = list(csv.DictReader(io.StringIO(census_csv(census(4)))))
    assert [Scheme.parse(row["scheme"]) for row in rows] == [entry.scheme for entry in census(4)]
    assert rows[2]["rank"] == "2n^2 - 1"
