import pytest

from mtp_core.errors import InputError
from mtp_core.schemes import atlas
from mtp_core.schemes.acquaintances import ACQUAINTANCES, model_text
from mtp_core.schemes.census import census


@pytest.mark.parametrize(
    ("name", "texts"),
    [
        (
            "2T1",
            ["assignment", "The Assignment Problem", "transportation", "Hitchcock", "[1][2]", "[AB][AC]"],
        ),
        ("3T2", ["axial", "axial 3-index assignment", "three-index assignment", "[1][2][3]", "(X, Y, Z)"]),
        ("3T1", ["Latin square", "latin squares", "planar", "[12][13][23]", " [1,2] [1,3], [2,3] "]),
        ("3T1", ["no three-way interaction", "(AB,AC,BC)", "[ab][bc][ac]"]),
        ("4T2", ["orthogonal Latin squares", "Graeco-Latin", "Euler", "36 officers", "MOLS"]),
        ("4T3", ["4-index assignment", "axial four"]),
        ("4A7", ["[12][23][34][14]"]),
        ("5A5", ["sudoku", "SUDOKU puzzle", "5 24 34 12"]),
    ],
)
def test_the_search_finds_what_people_call_it(name, texts):
    assert [atlas.find(text).name for text in texts] == [name] * len(texts)


def test_every_title_and_every_model_finds_its_entry():
    for name, known in ACQUAINTANCES.items():
        assert {atlas.find(title).name for title in (known.problem, known.with_ones) if title} == {name}
    for entry in census(2) + census(3) + census(4) + census(5):
        assert atlas.find(model_text(entry.scheme)) == entry


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("knapsack", "a known problem"),
        ("a", "no entry"),
        ("4A99", "Names look like"),
        ("[12][", "no log-linear model"),
        ("[]", "no log-linear model"),
        ("[ ]", "0 indices"),
        ("[abcde][fghij]", "10 indices"),
        ("[123]", "single number"),
    ],
)
def test_a_miss_says_what_to_try(text, words):
    with pytest.raises(InputError, match=words):
        atlas.find(text)
