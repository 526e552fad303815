import gzip
import json
import re
import subprocess
from dataclasses import replace

import highspy
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import Bounds, LinearConstraint, milp

from mtp_core import Index, InputError, Margin, Problem
from mtp_core.files.models.text import is_model, read_model
from mtp_core.files.write import problem_file
from tests.files.models.workbooks import facts
from tests.reference import flat_matrix, flat_solve, program, shared_files

PROBLEM = Problem(
    [[4, 6, 1], [5, 3, 2.5]],
    [Margin([2], [40, 35], "<="), Margin([1], [30, 25, 10], ">=")],
    indices=[Index("i1", ["North", "South"]), Index("i2", ["Quay", "Ridge", "Tarn"])],
)
MODEL = """Minimize
 cost: 4 {0} + 6 {1} + {2} + 5 {3}
   + 3 {4} + 2.5 {5}
Subject To
 s(North): {0} + {1} + {2} <= 40
 s(South): {3} + {4} + {5} <= 35
 d(Quay): {0} + {3} >= 30
 d(Ridge): {1} + {4} >= 25
 d(Tarn): {2} + {5} >= 10
End
"""


def model(name="x({},{})", mills=("North", "South"), towns=("Quay", "Ridge", "Tarn")):
    return MODEL.format(*(name.format(mill, town) for mill in mills for town in towns))


def edited(*changes):
    text = model()
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text


def read(text):
    return read_model("model.lp", text).problem


@pytest.mark.parametrize(
    "name",
    ["x({},{})", "x[{},{}]", "x[{}][{}]", "x_{}_{}", "x({}_{})", "Route_('{}',_'{}')", "x#{}#{}", "{}{}"],
)
def test_labels_come_from_the_names(name):
    assert read(model(name)) == PROBLEM


@pytest.mark.parametrize(
    ("name", "mills", "towns"),
    [
        ("x_{}_{}", ["San_Diego", "Seattle"], ["New_York", "San_Jose", "Topeka"]),
        ("x_{}_{}", ["San_Diego", "San_Jose"], ["New_York", "Las_Vegas", "El_Paso"]),
        ("x[{},{}]", ["San-Diego", "St. Paul"], ["a+b", "c:d", "1"]),
        ("x{}{}", "12", "123"),
        ("X{}{}", "AB", "123"),
    ],
)
def test_labels_with_underscores_signs_or_one_letter(name, mills, towns):
    problem = read(model(name, mills, towns))
    assert [label.removeprefix("San_") for label in problem.indices[0].labels] == [
        m.removeprefix("San_") for m in mills
    ]
    assert replace(problem, indices=PROBLEM.indices) == PROBLEM
    assert list(problem.indices[1].labels) == list(towns)


def test_numbered_unknowns_are_placed_by_the_rows():
    assert read(MODEL.format(*(f"C{k}" for k in range(8, 14)))) == PROBLEM


LP_SOLVE = "/* Two\nmills */ " + re.sub(
    r"(= \d+)\n",
    r"\1; // a total\n",
    edited("Minimize\n cost:", "\nmin:", "\nSubject To", ";", "End\n", ""),
)
SAME = {
    "lp_solve": LP_SOLVE,
    "LINDO": "! Two mills\n" + re.sub(r" (.)\((\w+)\):", r"\1\2)", edited("Minimize\n cost:", "MIN")),
    "as in a book": edited("Minimize\n cost:", "Minimize:\n Z =", "Subject To", "Subject to:"),
    "JuMP's brackets": model("x_{},{}_"),
    "serial numbers": re.sub(
        r"x\((\w+),(\w+)\)", lambda name: f"{name[0]}#{name[1][0]}{name[2][0]}", model()
    ),
    "from here to there": model("{}_to_{}", ["North", "South"]),
    "short headings": edited("Minimize\n", "MIN ", "Subject To\n", "st ", "End", "end"),
    "comments and Windows lines": "\ufeff\\* Problem *\\\r\n" + edited("\n", " \\ End\r\n"),
    "other relations": edited("<=", "=<", ">=", ">"),
    "a term on each line": edited(" + ", "\n+", ": ", ":\n", " <=", "\n<="),
    "no row names": edited(" s(North):", "", " d(Quay):", "", " cost:", ""),
    "negated rows": edited("x(North,Quay) + x(South,Quay) >= 30", "- x(North,Quay) - x(South,Quay) <= -30"),
    "a scaled row": edited(
        "x(North,Quay) + x(South,Quay) >= 30", "0.1 x(North,Quay) + 1e-1x(South,Quay) + 1 >= 4"
    ),
    "the total first": edited("x(North,Quay) + x(South,Quay) >= 30", "30 <= x(North,Quay) + x(South,Quay)"),
    "a slack": edited("<= 40", "+ Rgs = 40"),
    "GLPK's range": edited("<= 40", "- ~r_1 = -5", "End", "Bounds\n 0 <= ~r_1 <= 45\nEnd"),
    "a named objective": edited("cost:", "z\nst\n -z +", "Subject To", "= 0", "End", "Bounds\n z free\nEnd"),
    "idle bounds": edited(
        "End", "Bounds\n 0 <= x(North,Quay) <= +inf\n x(South,Quay) <= 1e30\nbin\nsemi\nEnd"
    ),
    "a sign by a row": edited("End", " x(North,Quay) >= 0\nBounds\n -inf <= x(North,Quay)\nEnd"),
    "a row with no unknown": edited("End", " e: 0 x(North,Quay) >= -1\nEnd"),
}


@pytest.mark.parametrize("text", SAME.values(), ids=SAME)
def test_the_same_model_however_it_is_written(text):
    assert is_model("pasted", text)
    assert read(text) == PROBLEM


@pytest.mark.parametrize(
    "changes",
    [
        ("cost:", "cost: 7 +"),
        ("cost:", "cost: 7 Constant +", "End", "Bounds\n Constant = 1\nEnd"),
        ("cost:", "cost: 7 x +", "End", "Bounds\n 1 <= x <= 1\nEnd"),
        ("cost:", "cost: 7 ONE_VAR_CONSTANT +", "End", " one: ONE_VAR_CONSTANT = 1.0\nEnd"),
    ],
)
def test_a_constant_is_left_out_and_said(changes):
    reading = read_model("a.lp", edited(*changes))
    assert reading.problem == PROBLEM
    assert "the constant 7," in reading.notes[0]


def test_bounds_and_mixed_relations_become_margins():
    text = edited(">= 30", "= 30", "End", "Bounds\n 2 <= x(North,Tarn) <= 8\n x(South,Tarn) = 0\nEnd")
    margins = [
        *PROBLEM.margins,
        Margin([1], [30, 100, 100], "<="),
        Margin([], [[100, 100, 8], [100, 100, 0]], "<="),
        Margin([], [[0, 0, 2], [0, 0, 0]], ">="),
    ]
    assert facts(read(text)) == facts(replace(PROBLEM, cost=[[4, 6, 1], [5, 3, None]], margins=margins))


FIXED_MPS = """*SENSE:Maximize
NAME          MILLS
ROWS
 N  COST      $ a comment
 N  OTHER
 L  MILL A
 E  MILL B
 G  TOWN
COLUMNS
    M         'MARKER'                 'INTORG'
    A 1       COST               4.0   MILL A             1.0
              TOWN               1.0   OTHER              9.0
    B 1       COST             5.0D0   MILL B             1.0
    B 1       TOWN               1.0
    M         'MARKER'                 'INTEND'
RHS
              MILL A            40.0   MILL B            35.0
              TOWN              30.0   COST              -7.0
RANGES
    R         MILL B            -5.0   TOWN              30.0
BOUNDS
 PL BND       A 1
 LO BND       B 1                0.0
ENDATA
"""


def test_fixed_columns_ranges_and_pulp_s_sense():
    reading = read_model("pasted", FIXED_MPS)
    assert flat_solve(reading.problem)[1] == 35 * 5 + 25 * 4
    assert flat_solve(replace(reading.problem, maximize=False))[1] == 30 * 5
    assert reading.problem.integer
    assert "the constant 7," in reading.notes[0]


def test_lp_solve_s_sense_bounds_and_whole_numbers():
    text = "max: 3a + 2b + c;\nall: a + b + c <= 7.5;\n2a <= 5;\nbin b;\nint a,c;"
    assert flat_solve(read(text))[1] == 3 * 2 + 2 + 4
    negated = (
        "*<meta origsense='MAX'>\nNAME\nROWS\n N R0\n L R1\nCOLUMNS\n a R0 -3 R1 1\nRHS\n R R1 7\nENDATA"
    )
    assert flat_solve(read(negated))[1] == 21


def test_only_glpk_s_mps_gets_the_note_on_its_sense():
    for head, notes in (("* Class:      MIP\n* Format:     Free MPS\n", 1), ("* Format:     Free MPS\n", 0)):
        assert sum("GLPK" in note for note in read_model("a.mps", head + FIXED_MPS).notes) == notes


def test_whole_unknowns_without_bounds_are_binary_in_mps():
    reading = read_model("a.mps", FIXED_MPS.replace(" PL BND       A 1\n", ""))
    assert flat_solve(reading.problem)[1] == 35 * 5 + 4
    assert "0 or 1" in reading.notes[0]


FOUR_INDICES = Problem(
    np.arange(48).reshape(2, 3, 4, 2) % 7,
    [Margin(m, np.ones((2, 3, 4, 2)).sum(axis=tuple(k - 1 for k in m))) for m in ([1, 2], [1, 3], [2, 4])],
    integer=True,
)


@pytest.mark.parametrize(
    "writer", ["--wlp", "--wfreemps", "--wmps", "highs.lp", "highs.mps", "cbc.lp", "cbc.mps"]
)
def test_what_other_solvers_write_has_the_same_scheme(tmp_path, writer):
    """GLPK's fixed MPS has only numbers for names."""
    ours, theirs = tmp_path / "ours.lp", tmp_path / writer.strip("-")
    ours.write_bytes(problem_file(FOUR_INDICES, ".lp"))
    if writer.startswith("--"):
        subprocess.run([program("glpsol"), "--check", "--lp", ours, writer, theirs], capture_output=True)
    elif writer.startswith("cbc"):
        subprocess.run([program("cbc"), ours, "presolve", "off", "export", theirs], capture_output=True)
    else:
        highs = highspy.Highs()
        highs.silent()
        highs.readModel(str(ours))
        highs.writeModel(str(theirs))
    packed = tmp_path / f"{writer}.gz"
    data = gzip.decompress(packed.read_bytes()) if packed.exists() else theirs.read_bytes()
    assert read_model("theirs", data.decode()).problem == FOUR_INDICES


def test_a_letter_and_a_digit_are_two_labels():
    text = re.sub(r"[sd]\(\w+\):", "", model("{}{}", "AB", "789"))
    assert facts(read(text))["indices"] == [["A", "B"], ["7", "8", "9"]]


def test_an_lp_file_that_is_cut_anywhere_is_refused():
    text = edited("End", "Bounds\n x(North,Tarn) <= 5\nEnd").strip()
    for kept in range(len(text)):
        with pytest.raises(InputError):
            read(text[:kept])
    with pytest.raises(InputError, match=r"cut short\. If nothing is missing, add End"):
        read(edited("End", ""))


def test_a_total_that_lacks_its_row_is_noted():
    [note] = read_model("a.lp", edited(" d(Tarn): x(North,Tarn) + x(South,Tarn) >= 10\n", "")).notes
    assert note == "The model sets no lower limit for 1 total by i2, so 0 stands for that."


@pytest.mark.parametrize("extra", ["- p = 0", "+ p = 40"])
def test_crossed_bounds_of_a_sum_or_a_slack_are_refused(extra):
    rows = f"x11 + x12 {extra}\nx21 + x22 <= 40\nx11 + x21 = 10\nx12 + x22 = 15"
    text = f"min\n2 x11 + 3 x12 + 4 x21 + x22\nst\n{rows}\nbounds\n{{}} <= p <= {{}}\nend"
    assert read(text.format(20, 25)).sizes == (2, 2)
    with pytest.raises(InputError, match="bounds of the unknown p leave it no value"):
        read(text.format(25, 20))


@pytest.mark.parametrize("sets", ["2 1", "23 13 12", "3 2 1", "2 1 12", "3 2", "234 134 124 123", "12 13 24"])
@pytest.mark.parametrize(("absent", "shuffled"), [((), False), ((1, 10), False), ((), True)])
def test_the_rows_alone_give_the_scheme_even_with_cells_absent_or_in_any_order(sets, absent, shuffled):
    summed = [[int(k) for k in digits] for digits in sets.split()]
    sizes = (3, 4, 5, 2)[: max(map(max, summed))]
    cost = np.arange(np.prod(sizes), dtype=float).reshape(sizes) % 7 + 1
    cost.flat[list(absent)] = np.nan
    totals = [(cost > 0).sum(axis=tuple(k - 1 for k in axes)) for axes in summed]
    problem = Problem(cost, list(map(Margin, summed, totals)))

    def terms(factors):
        return " + ".join(f"{factor} v{k}" for k, factor in enumerate(factors) if factor and k not in absent)

    rows = [
        f"{terms(row)} = {total}"
        for axes, values in zip(summed, totals, strict=True)
        for row, total in zip(flat_matrix(sizes, axes), np.ravel(values), strict=True)
    ]
    rows = np.random.default_rng(0).permutation(rows) if shuffled else rows
    found = read("\n".join(["min", terms(cost.flat), "st", *rows, "end"]))
    assert (found.sizes, found.scheme.sorted()) == (sizes, problem.scheme.sorted())
    assert flat_solve(found)[1] == pytest.approx(flat_solve(problem)[1])


NAMES = [
    lambda p, n: f"x({p[0]},{p[1]},{p[2]})",
    lambda p, n: f"v{n}",
    lambda p, n: f"{'xyz'[p[0]]}_{p[1]}_{p[2]}",
]


@settings(max_examples=60)
@given(st.integers(0, 2**32), st.sampled_from(NAMES))
def test_any_program_is_refused_or_keeps_its_optimum(seed, name):
    """Margins with missing cells and rows, stray rows, bounds and whole numbers, against the plain matrix."""
    rng = np.random.default_rng(seed)
    places = np.array([p for p in np.ndindex(*rng.integers(1, 4, 3)) if not any(p) or rng.random() < 0.85])
    names, n = [name(place, k) for k, place in enumerate(places)], len(places)
    kept = [rng.random(3) < 0.5 for _ in range(rng.integers(1, 4))]
    rows = [(places[:, k] == at).all(axis=1) for k in kept for at in np.unique(places[:, k], axis=0)]
    rows = [row for row in rows if rng.random() < 0.9] + [rng.random(n) < 0.4] * (rng.random() < 0.3)
    matrix = np.array([row * rng.choice([1, 1, -1, 2.5]) for row in [*rows, np.zeros(n)]])
    plan, cost = rng.integers(0, 3, n), rng.integers(-1, 9, n)
    relations, totals = (
        rng.choice(["<=", "=", ">="], len(matrix)),
        matrix @ plan + (rng.random(len(matrix)) < 0.03),
    )
    lower, upper = plan * (rng.random(n) < 0.1), np.where(rng.random(n) < 0.2, plan, np.inf)
    whole = rng.random(n) < rng.choice([0, 0.5, 1])

    def terms(factors):
        return " ".join(f"{factor:+} {unknown}" for factor, unknown in zip(factors, names, strict=True))

    lines = ["min", terms(cost), "st", *map("{} {} {}".format, map(terms, matrix), relations, totals)]
    lines += [
        "bounds",
        *map("{} <= {} <= {}".format, lower, names, upper),
        "gen",
        *np.array(names)[whole],
        "end",
    ]
    limits = np.where(relations == "<=", -np.inf, totals), np.where(relations == ">=", np.inf, totals)
    flat = milp(
        cost, constraints=LinearConstraint(matrix, *limits), bounds=Bounds(lower, upper), integrality=whole
    )
    try:
        reading = read_model("a.lp", "\n".join(lines))
    except InputError as refusal:
        assert flat.status != 0 or re.search("is no margin|need not be|no constraint", str(refusal))
        return
    constant = sum(float(c) for note in reading.notes for c in re.findall(r"constant (\S+),", note))
    assert flat_solve(reading.problem)[1] == (
        pytest.approx(flat.fun - constant, abs=1e-5) if flat.status == 0 else None
    )


def test_unknowns_for_the_rows_sums_are_taken_out_only_if_the_optimum_stays():
    """Each mill makes p, which is =, >= or <= what it ships, at a cost of either sign and within limits."""
    names = [f"x({i},{j})" for i in range(2) for j in range(3)] + ["p(0)", "p(1)"]
    ships, made, got = np.kron(np.eye(2), np.ones(3)), np.eye(2, 8, 6), np.tile(np.eye(3), 2)
    matrix = np.vstack([made - np.pad(ships, ((0, 0), (0, 2))), made, made, np.pad(got, ((0, 0), (0, 2)))])
    outcomes = set()
    for seed in range(150):
        rng = np.random.default_rng(seed)
        link, sense = rng.choice(["=", ">=", "<="]), rng.choice([1, -1])
        relations = np.array([link, link, "<=", "<=", ">=", ">=", "=", "=", "="])
        totals = np.array([0, 0, 9.5, 12, rng.choice([0, 0, 8]), 0, *rng.integers(1, 6, 3)])
        cost, whole = rng.integers(-2, 9, 8), np.repeat(rng.random(2) < 0.3, [6, 2])
        sums = [" ".join(map("{:+} {}".format, row, names)) for row in (sense * cost, *matrix)]
        rows = [re.sub(r"\+0\.0 \S+", "", row) for row in map("{} {} {}".format, sums[1:], relations, totals)]
        lines = ["min" if sense > 0 else "max", sums[0], "st", *rows, "gen", *np.array(names)[whole], "end"]
        limits = np.where(relations == "<=", -np.inf, totals), np.where(relations == ">=", np.inf, totals)
        flat = milp(cost, constraints=LinearConstraint(matrix, *limits), integrality=whole)
        try:
            optimum = flat_solve(read("\n".join(lines)))[1]
        except InputError:
            outcomes.add((link, "refused"))
        else:
            outcomes.add((link, "read"))
            assert optimum == (pytest.approx(sense * flat.fun) if flat.status == 0 else None), seed
    assert outcomes >= {("=", "read"), (">=", "read"), (">=", "refused"), ("<=", "refused")}


REFUSED = {
    "Row “odd” is no margin: it adds x(North,Quay) and x(North,Ridge), but leaves out x(North,Tarn)": edited(
        "End", " odd: x(North,Quay) + x(North,Ridge) <= 9\nEnd"
    ),
    "Row 6 is no margin: it adds x(North,Quay) and x(South,Tarn)": edited(
        "End", " x(North,Quay) + x(South,Tarn) <= 9\nEnd"
    ),
    "yes-or-no unknown open": edited("<= 40", "- 40 open <= 0", "End", "Binary\n open\nEnd"),
    "Line 3, at “+ [ x(North,Quay) ^ 2 ] / 2”: the model is not linear": edited(
        "2.5 x(South,Tarn)", "2.5 x(South,Tarn) + [ x(North,Quay) ^ 2 ] / 2"
    ),
    "Line 5, at “y”: row “s(North)” must be a sum": edited("<= 40", "<= 40 y"),
    "Line 5, at “forty”: a number belongs after <=": edited("<= 40", "<= forty"),
    "Line 5, at “,5”": edited("<= 40", "<= 40,5"),
    "hangs on a yes-or-no unknown": edited("End", " i: y = 1 -> x(North,Quay) <= 0\nEnd"),
    "no section “SOS”": edited("End", "SOS\n s: S1 :: x(North,Quay):1\nEnd"),
    "x(North,Quay) may be negative": edited("End", "Bounds\n x(North,Quay) free\nEnd"),
    "x(North,Quay) must be a whole number and x(North,Ridge) need not": edited(
        "40", "40.5", "End", "General\n x(North,Quay)\nEnd"
    ),
    "asks for a total of -40": edited("40", "-40"),
    "may have been cut short": problem_file(PROBLEM, ".lp").decode().partition(" M2_3")[0],
    "starts with the word Minimize": edited("Minimize", "Least"),
    "Line 11, at “GIN x(North,Quay)”: LINDO's statements": model() + "GIN x(North,Quay)",
    "Line 7, at “d(Quay): x(North,Quay) + x(South,Quay) …”: a semicolon": LP_SOLVE.replace("35;", "35"),
    "lacks its semicolon": LP_SOLVE + "int x(North,Quay)",
    "no section “sec”": LP_SOLVE + "sec x(North,Quay);",
    "x(North,Tarn) may be negative": LP_SOLVE + "x(North,Tarn) >= -5;",
    "x(South,Tarn) may be negative": LP_SOLVE + "free x(South,Tarn);",
    "does not close with ENDATA": FIXED_MPS.replace("ENDATA", ""),
    "Line 5: “nowhere” is no known row": "NAME\nROWS\n N c\nCOLUMNS\n x nowhere 1\nENDATA",
    "Line 5: “x c 1,5” is no entry of the section COLUMNS": "NAME\nROWS\n N c\nCOLUMNS\n x c 1,5\nENDATA",
    "no section QUADOBJ": FIXED_MPS.replace("ENDATA", "QUADOBJ\nENDATA"),
    "is AMPL or GMPL data. It holds no model": "data;\nset I := a b;\nparam supply := a 1 b 2;",
    "is OPL data. It holds no model": '// mills\nMills = {"a", "b"};\nsupply = [1, 2];',
    "is a program in AMPL or GMPL": "param n := 2;\nvar x{i in 1..n} >= 0;\nminimize z: x[1];",
    "oplrun -e model.lp": "dvar float+ x;\nminimize x;",
}


@pytest.mark.parametrize(("message", "text"), REFUSED.items(), ids=[text[:40] for text in REFUSED])
def test_a_refusal_names_the_place_and_the_cause(message, text):
    with pytest.raises(InputError, match=r"^model\.lp") as refusal:
        read(text)
    assert message in str(refusal.value)


@pytest.mark.parametrize(
    "text",
    [
        "Max\t3\t4\nSt Louis\t5\t6\n",
        "Minimize cost\nsubject to the supplies\n,A,B\n",
        "NAME,cost\nROWS,2\n",
        "supply = 45, 30\ndemand = [25, 40]\n",
        "3 4\n45 30 55\n",
        "max: 40;35;20\nmin: 1;2;3\n",
    ],
)
def test_tables_are_not_taken_for_models(text):
    assert not is_model("data.dat", text)


def test_lists_in_brackets_are_opl_only_in_a_dat_file():
    lists = "C = [4 6; 5 3];\na = [40 35];\nb = [45 30];"
    assert (is_model("mills.dat", lists), is_model("mills.m", lists)) == (True, False)


def test_the_limit_on_cells():
    for text, message in (
        (model(), "more than 5 unknowns"),
        (edited(" + x(North,Tarn)", "", "x(North,Tarn) + ", ""), r"6 cells \(2 × 3\); the limit is 5"),
        (problem_file(PROBLEM, ".mps").decode().partition("COLUMNS")[0], "6 cells"),
    ):
        with pytest.raises(InputError, match=message):
            read_model("a", text, max_cells=5)


@pytest.mark.parametrize("path", shared_files("sheets/glpk-*/model.*"))
def test_other_people_s_models(path):
    problem, expected = read(path.read_text()), json.loads(path.with_name("expected.json").read_text())
    assert (list(problem.sizes), flat_solve(problem)[1]) == (
        expected["sizes"],
        pytest.approx(expected["objective"]),
    )
