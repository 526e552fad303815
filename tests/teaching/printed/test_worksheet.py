import re
from html import escape

import pytest

from mtp_core.errors import InputError
from mtp_core.teaching.exercises.catalogue import KINDS, MAX_EXERCISES, Code, exercise
from mtp_core.teaching.printed.worksheet import worksheet, worksheet_codes


def sections(document):
    return re.findall(r"<section>(.*?)</section>", document, re.S)


def test_the_key_answers_the_sheet_and_the_sheet_gives_nothing_away():
    sheet, key = worksheet(20, 7654321, list(KINDS))
    codes = [Code.parse(text) for text in re.findall(r"<code>(.*?)</code>", key)]
    assert [code.kind for code in codes] == [*KINDS, *KINDS]
    for code, task, answer in zip(codes, sections(sheet), sections(key), strict=True):
        made = exercise(code)
        assert escape(made.question) in task
        assert escape(made.answer_text) in answer
        assert not any(escape(line) in task for line in made.working)
    assert "v1-" not in sheet and "7654321" not in sheet
    assert re.search(r"Worksheet (\w+)", sheet)[1] == re.search(r"Answer key (\w+)", key)[1]


def test_a_drawing_to_read_does_not_name_its_sets():
    for code in worksheet_codes(10, 1, ["drawing"]):
        assert exercise(code).answer[0] not in re.sub(r' points="[^"]*"', "", exercise(code).picture)


def test_both_files_need_nothing_else():
    for document in worksheet(10, 1, list(KINDS)):
        assert not re.search(r"<script|<link|src=|href=|url\(|@import", document)


def test_a_seed_always_gives_the_same_sheet():
    assert [str(code) for code in worksheet_codes(2, 1)] == ["v1-drawing-822465", "v1-theorems-428519"]
    assert worksheet(6, 1) != worksheet(6, 2)


@pytest.mark.parametrize(
    ("arguments", "mark"),
    [
        ((6, 1), "C82E"),
        ((12, 4711), "B975"),
        ((60, 3, ["decode"]), "1A60"),
        ((5, 9, ["reduce", "predict"]), "DDB3"),
    ],
)
def test_a_sheet_is_the_one_that_the_first_release_printed(arguments, mark):
    """The mark at its head is a digest of its codes."""
    assert f"<h1>Worksheet {mark}</h1>" in worksheet(*arguments)[0]


@pytest.mark.parametrize("kind", KINDS)
def test_the_longest_sheet_of_one_kind_repeats_nothing(kind):
    tasks = sections(worksheet(MAX_EXERCISES, 3, [kind])[0])
    assert len({re.sub(r"<h2>.*?</h2>", "", task) for task in tasks}) == MAX_EXERCISES


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((0, 1), "1 to 60 exercises"),
        ((61, 1), "not 61"),
        ((3, -1), "The seed is -1"),
        ((1, 1, ["reduce", "guess"]), "“guess” is no kind"),
    ],
)
def test_bad_requests_are_explained(arguments, message):
    with pytest.raises(InputError, match=message):
        worksheet(*arguments)
