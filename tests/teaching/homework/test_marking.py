"""Homework from its link, through hand-ins good and bad, to the table of marks."""

import csv
import io
import json
import re
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

from mtp_core.errors import InputError
from mtp_core.teaching.exercises.catalogue import KINDS, exercise
from mtp_core.teaching.homework.assignment import Homework
from mtp_core.teaching.homework.hand_in import HandIn, read_hand_in
from mtp_core.teaching.homework.marking import mark
from mtp_core.teaching.printed.worksheet import marked_paper

WEEK = Homework(("start", "model", "predict"), 3, 4711, "Week 3")
VERSION_1 = Path(__file__).with_name("hand-in-1.json")


def done(name, right=(0, 1, 2), homework=WEEK):
    work = HandIn.blank(homework, name)
    for position in right:
        work = work.with_answer(position, exercise(work.codes[position]).answer)
    return work


def content(work, **changes):
    return json.dumps(json.loads(work.to_text()) | changes).encode()


def test_a_hand_in_of_version_1_keeps_its_marks():
    """If this fails, files in people's hands have changed their meaning: add a version instead."""
    work = read_hand_in(VERSION_1.read_bytes())
    assert (work.name, work.homework.title, work.score) == ("Zoë Müller", "Übung 3", 20)
    assert not work.edited
    assert {code.kind for code in work.codes} == set(KINDS)


@settings(max_examples=30)
@given(
    st.lists(st.sampled_from(list(KINDS)), min_size=1), st.integers(1, 60), st.text(max_size=60), st.data()
)
def test_a_link_opens_whole_or_is_said_to_be_damaged(kinds, count, title, data):
    homework = Homework(tuple(kinds), count, 7, title)
    text = str(homework)
    assert Homework.parse(f" http://127.0.0.1:8501/or/Practice?p=1.x&homework={text}.\n") == homework
    cut = data.draw(st.integers(2, len(text) - 1))
    for damaged in (text[:cut], text[:cut] + text[cut + 1 :]):
        with pytest.raises(InputError, match="damaged or cut short"):
            Homework.parse(damaged)
    with pytest.raises(InputError, match="of version 2"):
        Homework.parse("2" + text[1:])


def test_numbers_depend_on_the_name_but_not_on_how_it_is_typed():
    assert WEEK.codes("Zoë Müller") == WEEK.codes("  ZOE\u0308   müller\u200e")
    assert len({exercise(WEEK.codes(f"Student {n}")[0]).picture for n in range(20)}) == 20
    assert replace(WEEK, seed=1).codes("Ann") != WEEK.codes("Ann")


def test_a_class_gets_the_same_tasks_and_a_kind_takes_its_tasks_in_turn():
    def task(code):
        made = exercise(code)
        rule = re.findall("north-west|least-cost|Vogel", made.question)
        return *rule, *((field.label, len(field.options)) for field in made.fields)

    homework = Homework(("start", "whatif", "model"), 9, 5)
    [tasks] = {tuple(map(task, homework.codes(f"Student {n}"))) for n in range(8)}
    assert len(set(tasks)) == 9


def test_marks_come_from_the_answers_alone():
    ann = done("Ann", [0]).with_answer(2, ["-1"])
    assert not {"right", "mark", "v1-"} & set(ann.to_text().split('"'))
    claimed = content(ann, marks=[1, 1, 1], right=3)
    copied = content(done("Bo", [0]), name="Cy")
    table = mark([("c", copied), ("a", claimed), ("b", content(done("Bo")))]).table
    assert table == [
        ["name", "right", "of", "percent", "1 start", "2 model", "3 predict", "file", "note"],
        ["Ann", 1, 3, 33.3, 1, "", 0, "a", ""],
        ["Bo", 3, 3, 100, 1, 1, 1, "b", ""],
        ["Cy", 0, 3, 0, 0, "", "", "c", "edited"],
    ]


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: b"", "empty"),
        (lambda: b"%PDF-1.7\xff\xfe", "no hand-in"),
        (lambda: b"[" * 100_000, "no hand-in"),
        (lambda: b" " * 300_000, "more than 200,000 bytes"),
        (lambda: b'{"format": "mtp-problem", "version": 1}', "no hand-in"),
        (lambda: done("Cy").to_text().encode()[:-20], "cut short, at line"),
        (lambda: content(done("Cy"), version=2), "of version 2"),
        (lambda: content(done("Cy"), name=None), "“name” is no text"),
        (lambda: content(done("Cy"), name=" \x1b "), "no letter"),
        (lambda: content(done("Cy"), homework=str(WEEK).replace(".3.", ".1.")), "link is damaged"),
        (lambda: content(done("Cy"), answers=[[]]), "1 answer for 3 exercises"),
        (lambda: content(done("Cy"), answers=[[], [], [5]]), "answer 3 is not a list of texts"),
        (lambda: content(done("Cy"), answers=[["1"], [], []]), "answer 1 has 1 part"),
        (lambda: content(done("Cy", [], replace(WEEK, title="Week 2"))), "other homework: “Week 2”"),
    ],
)
def test_a_bad_file_is_named_and_the_rest_are_marked(make, reason):
    marking = mark([("bad", make()), ("a", content(done("Ann"))), ("b", content(done("Bo", [1])))])
    [(file, why)] = marking.refused
    assert file == "bad" and reason in why
    assert [work.score for _, work in marking.marked] == [3, 1]


def test_of_two_with_one_name_the_first_counts_and_the_link_overrules_the_majority():
    other = replace(WEEK, seed=1)
    files = [
        ("a", content(done("Ann", [0]))),
        ("again", content(done("ANN"))),
        ("b", content(done("Bo", [], other))),
    ]
    marking = mark(files)
    assert [work.score for _, work in marking.marked] == [1]
    assert "a was marked. This one would get 3 of 3" in dict(marking.refused)["again"]
    assert [file for file, _ in mark(files, other).marked] == ["b"]


def test_an_edited_file_is_marked_and_named_and_yields_to_an_intact_one():
    better = json.loads(done("Ann").to_text())["answers"]
    edited = ("edited", content(done("Ann", [0]), answers=better))
    alone = mark([edited, ("b", content(done("Bo")))])
    assert [work.score for _, work in alone.marked] == [3, 3] and list(dict(alone.doubted)) == ["edited"]
    both = mark([edited, ("intact", content(done("Ann", [0])))])
    assert list(dict(both.marked)) == ["intact"] and "were changed" in dict(both.refused)["edited"]


@pytest.mark.parametrize(
    ("name", "stem"),
    [("अनिल कुमार", "अनिल-कुमार"), ("สมศักดิ์", "สมศักดิ์"), ("李明", "李明"), ("../<b>Zoe\u0308", "b-Zoe\u0308")],
)
def test_a_name_in_any_script_is_whole_in_its_files_name(name, stem):
    assert HandIn.blank(WEEK, name).file_stem == stem


def test_no_character_in_a_name_spoils_the_table_for_the_class():
    """A zip from another system leaves names of files that are no UTF-8."""
    marking = mark([("M\udcfcller", content(done("Ann\uffff\u202eLee"))), ("\x1b\udcfc", b"")])
    [_, row] = csv.reader(io.StringIO(marking.file(".csv").decode()))
    [_, cells] = load_workbook(io.BytesIO(marking.file(".xlsx")))["marks"].values
    assert (row[0], row[-2]) == (cells[0], cells[-2]) == ("Ann Lee", "M ller")


@pytest.mark.parametrize("coding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_that_an_editor_saved_again_is_the_same(coding):
    work = done("Zoë")
    text = json.dumps(json.loads(work.to_text()), ensure_ascii=False, indent="\t").replace("\n", "\r\n")
    assert read_hand_in(text.encode(coding)) == work


def test_a_students_words_stay_text():
    work = done("=1+1 <b>", [0]).with_answer(2, ["<script>\ud800"])
    marking = mark([("+a", work.to_text().encode()), ("@b", b"")])
    assert list(csv.reader(io.StringIO(marking.file(".csv").decode())))[1][:3] == ["'=1+1 <b>", "1", "3"]
    book = load_workbook(io.BytesIO(marking.file(".xlsx")))
    assert [(cell.value, cell.data_type) for cell in book["marks"][2][:2]] == [("=1+1 <b>", "s"), (1, "n")]
    assert [cell.value for cell in book["not marked"][2]] == ["@b", "It is empty."]
    paper = marked_paper(marking.marked[0][1]).encode().decode()
    assert "<script>" not in paper and "&lt;script&gt;" in paper and "1+1 <b>" not in paper
    assert paper.count("Worked answer") == 3 and "Left out" in paper
