"""Which reader a file goes to, and what comes first where a workbook holds both a model and tables."""

import gzip

import pytest

from mtp_core import InputError
from mtp_core.files.load import read
from mtp_core.files.sheets.marks import Marks, parse_relations
from mtp_core.files.write import problem_file
from tests.files.models.workbooks import COSTS, RULES, TABLEAU, fill, saved, set_solver, solver_book
from tests.files.sheets.test_tables import TABLEAU as TEXT
from tests.files.sheets.test_tables import assert_is_the_example


def opened(book, **marks):
    return read([("book.xlsx", saved(book))], marks=Marks(**marks))


def test_a_stored_model_comes_before_the_layouts_and_marks_before_both():
    book = solver_book(rules=[RULES[0], "B11:E11 >= B5:E5"])
    reading = opened(book)
    assert sorted(margin.relation for margin in reading.problem.margins) == ["<=", ">="]
    assert ("costs", "B2:E4") in [(kind, cells.address) for kind, cells in reading.view.parts]
    assert opened(book, maximize=True).problem.maximize
    assert opened(book, relations=parse_relations("=,=")).problem.margins[1].relation == "="
    assert opened(book, costs="B2:C4", supply="F2:F4", demand="B5:C5").problem.sizes == (3, 2)


def test_a_stale_model_gives_way_but_another_kind_of_model_is_not_guessed_at():
    stale = opened(solver_book(objective="#REF!"))
    assert stale.problem.cost.tolist() == COSTS
    assert "Solver model" in stale.notes[0]
    with pytest.raises(InputError, match=r"Solver model.*--costs"):
        opened(solver_book(TABLEAU | {"H1": "=B8+2*C9"}, rules=[*RULES, "H1 <= 9"]))


def test_the_user_chooses_among_several_models():
    book = solver_book()
    fill(second := book.create_sheet("Dearer"), TABLEAU | {"B2": 70})
    set_solver(second)
    with pytest.raises(InputError, match=r"2 Solver models.*--choose.*\(2\) “Dearer”"):
        opened(book)
    assert [opened(book, choose=name).problem.cost[0, 0] for name in ("1", "dearer")] == [7, 70]


@pytest.mark.parametrize("suffix", [".json", ".lp", ".mps"])
def test_a_whole_problem_stands_alone_and_takes_no_ranges(suffix):
    table = ("t.csv", TEXT.encode())
    whole = ("p" + suffix, problem_file(read([table]).problem, suffix))
    assert_is_the_example(read([whole]).problem)
    with pytest.raises(InputError, match="Give it alone"):
        read([table, whole])
    with pytest.raises(InputError, match="no cells to mark"):
        read([whole], marks=Marks(costs="A1:B2"))


def test_a_systems_own_files_are_left_out():
    stray = [(name, b"\0\1") for name in (".DS_Store", "._t.csv", "~$t.xlsx", "Thumbs.db")]
    reading = read([*stray, ("t.csv", TEXT.encode())])
    assert_is_the_example(reading.problem)
    assert len(reading.notes) == 4
    with pytest.raises(InputError, match="a lock"):
        read(stray)


@pytest.mark.parametrize(
    ("text", "language", "marks"),
    [
        (
            "param a := N 40\nS 35;\nparam b := A 45\nB 30;\nparam c: A B :=\nN 4 6\nS 5 3;\n",
            "AMPL",
            ("B6:C7", "B1:B2", "B3:B4"),
        ),
        (
            'M = {"N", "S"};\na = [40, 35];\nb = [45, 30];\nc = [[4, 6], [5, 3]];',
            "OPL",
            ("A7:B8", "A3:B3", "A5:B5"),
        ),
        (
            "Sets i / N, S /;\nParameter a(i) /\nN 40\nS 35 /;\nParameter b(j) /\nA 45\nB 30 /;\n"
            "Table c(i,j)\n  A B\nN 4 6\nS 5 3;",
            "GAMS",
            ("B10:C11", "B3:B4", "B6:B7"),
        ),
    ],
)
def test_data_of_a_modelling_language_are_refused_but_can_be_marked(text, language, marks):
    files = [("mills.dat", text.encode())]
    with pytest.raises(InputError, match=f"{language}.*LP file.*--costs"):
        read(files)
    problem = read(files, marks=Marks(*marks)).problem
    assert problem.cost.tolist() == [[4, 6], [5, 3]]
    assert [margin.values.tolist() for margin in problem.margins] == [[40, 35], [45, 30]]


def test_a_packed_file_is_read_as_the_file_inside():
    packed, plain = ("a.gz", gzip.compress(TEXT.encode())), ("a", TEXT.encode())
    assert read([packed]).problem == read([plain]).problem


def test_a_packed_file_that_is_cut_short_is_named():
    with pytest.raises(InputError, match=r"a\.csv\.gz .*cut short"):
        read([("a.csv.gz", gzip.compress(TEXT.encode())[:-12])])


def test_packed_files_share_one_limit():
    packed = gzip.compress(b"0" * 11_000_000, 1)
    with pytest.raises(InputError, match=r"b\.gz unpacks beyond the limit"):
        read([("a.gz", packed), ("b.gz", packed)])
