"""Tables as people save them. Each must give exactly the numbers that it shows, or a message."""

import itertools
import re

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from mtp_core import InputError, InputWarning, load
from mtp_core.files.load import read
from tests.reference import ROOT, flat_solve, shared_files

COST = [[4, 6, 9], [5, None, 3]]
TABLEAU = ",Ayr,Bath,Cork,Supply\nNorth,4,6,9,40\nSouth,5,M,3,35\nDemand,30,20,25,\n"
ROUTES = "mill,town,cost\nNorth,Ayr,4\nNorth,Bath,6\nNorth,Cork,9\nSouth,Ayr,5\nSouth,Cork,3\n"
GRID = ",Ayr,Bath,Cork\nNorth,4,6,9\nSouth,5,,3\n"
MILLS = "mill,supply\nSouth,35\nNorth,40\n"
TOWNS = "town,demand\nCork,25\nAyr,30\nBath,20\n"
LONG = (
    ROUTES.replace("cost", "cost,relation,total")
    + "North,*,,=,40\nSouth,*,,=,35\n*,Ayr,,,30\n,Bath,,,20\n*,Cork,,,25\n"
)


def reading(*texts, **limits):
    files = [text if isinstance(text, bytes) else text.encode() for text in texts]
    return read([(f"{name}.csv", data) for name, data in zip("abcd", files, strict=False)], **limits)


def assert_is_the_example(problem):
    document = problem.to_dict()
    assert document["cost"] == COST
    margins = {(tuple(m["sum_over"]), m["relation"], tuple(m["values"])) for m in document["constraints"]}
    assert margins == {((2,), "=", (40, 35)), ((1,), "=", (30, 20, 25))}


@pytest.mark.filterwarnings("ignore::mtp_core.InputWarning")
@pytest.mark.parametrize("path", shared_files("tables/*"))
def test_the_shared_tables_give_their_optima(path):
    optimum = {"tableau": 375, "tableau-german-surplus": 386.25, "long": 271, "split": 177}[path.stem]
    assert flat_solve(load(path.glob("*.csv") if path.is_dir() else path))[1] == pytest.approx(optimum)


@pytest.mark.parametrize(
    "text",
    [
        TABLEAU,
        "4,6,9,40\n5,M,3,35\n30,20,25,\n",
        "4,6,9,40\n5,,3,35\n30,20,25\n",
        "4,6,9,40\n5,-,3,35\n30,20,25,75\n",
        "Exercise\n4 6 9 40\n5 x 3 35\n30 20 25",
        "North,4,6,9,40\nSouth,5,inf,3,35\nDemand,30,20,25,\n",
        "North,4,6,9,40\nSouth,5,X,3,35\n,30,20,25,\n",
        "Ayr,Bath,Cork,Supply\n4,6,9,40\n5,m,3,35\n30,20,25,\n",
        "1,2,3,Supply\n4,6,9,40\n5,m,3,35\n30,20,25,\n",
        ",,,,Supply\n,4,6,9,40\n,5,∞,3,35\nDemand,30,20,25,\n",
        ",Ayr,Bath,Cork,\nNorth,4,6,9,40\nSouth,5,–,3,35\n,30,20,25,\n",
        ",1,2,3,\n1,4,6,9,40\n2,5,M,3,35\n,30,20,25,\n",
        ",1,2,3,Supply\n1,4,6,9,40\n2,5,M,3,35\nDemand,30,20,25,75\n",
        "i/j,1,2,3,a\n1,4,6,9,40\n2,5,M,3,35\nb,30,20,25,\n",
        "plant,101,102,103,Supply\n7,4,6,9,40\n8,5,M,3,35\nDemand,30,20,25,\n",
        "Cost,1,2,3,Total\n1,4,6,9,40\n2,5,M,3,35\nTotal,30,20,25,75\n",
        ",M,X,NA,Supply\nM,4,6,9,40\nx,5,M,3,35\nDemand,30,20,25,\n",
        ",Demand 1,Demand 2,Demand 3,Supply\nSupply 1,4,6,9,40\nSupply 2,5,M,3,35\nDemand,30,20,25,\n",
        ",Costa,Cost Town,Price,Supply\nNorth,4,6,9,40\nSouth,5,M,3,35\nDemand,30,20,25,\n",
        ",Supply,Ayr,Bath,Cork\nDemand,,30,20,25\nNorth,40,4,6,9\nSouth,35,5,M,3\n",
        ",,Destination,,,\n,,1,2,3,Supply\nSource,1,4,6,9,40\n,2,5,M,3,35\n,Demand,30,20,25,\n",
        ",Destination,,,Supply\nSource,Ayr,Bath,Cork,\nNorth,4,6,9,40\nSouth,5,M,3,35\nDemand,30,20,25,\n",
        "| | A | B | C | Supply |\n|---|---|---|---|---|\n| N | 4 | 6 | 9 | 40 |\n| S | 5 | M | 3 | 35 |\n"
        "| Demand | 30 | 20 | 25 | |\n",
        TABLEAU[1:],
        TABLEAU + "Note: M means no route, sorry\n",
        "Plant,1,2,3,Supply\n1,4,6,9,40\n2,5,M,3,35\n,30,20,25,\n",
        TABLEAU.replace("40", "40,ask Kim"),
        TABLEAU.replace("Supply", "Tarjonta").replace("Demand", "Kysyntä"),
        TABLEAU.replace("25,\n", "25,75/75\n"),
        TABLEAU.replace(",", "\t").replace("\n", "\r"),
        TABLEAU.replace(",", " ; ").upper(),
        "sep=;\n" + TABLEAU.replace(",", ";"),
        "Unit cost (€/t)" + TABLEAU,
        "Costs,,,,\nSpring, week 3\nExported,2024-03-01\n,,,,\n" + TABLEAU + "\nSource: our own survey\n",
        "Supply and demand\nExercise,3\n" + TABLEAU,
        "".join(f",,{line.replace(',', ',,')},,\n\n" for line in TABLEAU.splitlines()),
        TABLEAU.replace("4,6,9", '$4.00,"6,00 €",EUR 9'),
        TABLEAU.encode("utf-8-sig"),
        TABLEAU.encode("utf-16"),
        TABLEAU.encode("utf-16-be"),
        TABLEAU.encode("utf-32"),
    ],
)
def test_a_tableau_in_any_dress(text):
    assert_is_the_example(reading(text).problem)


@pytest.mark.parametrize(
    "texts",
    [
        [LONG],
        ["Costs\n\n" + LONG.replace("cost", " Unit Cost ($) ").replace("*", "") + "\nEnd of list\n"],
        [LONG.replace("North,Bath", " north ,BATH").replace("\nSouth,Ayr", "\n# South\nSouth,Ayr")],
        [LONG.replace(",,", ",NA,").replace(",,", ",NA,")],
        ["".join(f"{i or ''},{line}\n" for i, line in enumerate(LONG.splitlines()))],
        [LONG.replace("total", "total,notes").replace("Ayr,4", "Ayr,4,,,by sea")],
        [ROUTES, MILLS, TOWNS],
        [ROUTES + "South,Bath,\n", MILLS.upper(), TOWNS.replace(",", " ;")],
        [ROUTES, MILLS + "Total,75\n", "Demand\n\n" + TOWNS],
        [ROUTES, MILLS.replace("mill", "plant"), TOWNS.replace("town", "")],
        [ROUTES, "supply,mill\n35,South\n40,North\n", TOWNS],
        [ROUTES.replace("cost", "hinta"), MILLS.replace("supply", "tarjonta"), TOWNS.replace("demand", "b")],
        [text.partition("\n")[2] for text in (ROUTES, MILLS, TOWNS)],
        [GRID, MILLS, TOWNS],
        ["Costs, spring\n" + ROUTES, "Supply, in tonnes\n" + MILLS, TOWNS],
        ["cost" + GRID, MILLS, "Cork,Ayr,Bath\n25,30,20\n"],
        ["mill" + GRID, MILLS, ",Cork,Ayr,Bath\nDemand,25,30,20\n"],
        [",1,2,3\n1,4,6,9\n2,5,,3\n", "i,supply\n2,35\n1,40\n", "j,demand\n1,30\n2,20\n3,25\n"],
        ["\n".join([ROUTES, MILLS, TOWNS])],
        ["\n".join([GRID, "Mills\n" + MILLS, TOWNS])],
    ],
)
def test_long_and_split_tables_in_any_order(texts):
    for order in itertools.permutations(texts):
        assert_is_the_example(reading(*order).problem)


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        ([TABLEAU.replace(",40", ",")], r"a.csv, row 2 \(North\): the total is missing"),
        ([TABLEAU.replace(",35", ",")], r"row 3 \(South\): the total is missing"),
        ([TABLEAU.replace(",30", ",")], r"row 4 \(Ayr\): the total is missing"),
        ([TABLEAU.replace(",25", ",")], r"row 4 \(Cork\): the total is missing"),
        (["4,6,9,\n5,1,3,35\n7,2,8,25\n30,20,25,\n"], "row 1.*missing"),
        (["4,,,\n5,1,3,35\n7,2,8,25\n30,20,25,\n"], "row 1.*missing"),
        (["4,6,9,4O\n5,1,3,35\n7,2,8,25\n30,20,25,\n"], "“4O” is not a number"),
        (["4,six,9,40\n5,1,3,35\n30,20,25,\n"], "“six” is not a number"),
        (["North,4,6,9,\nSouth,5,1,3,35\nDemand,30,20,25,\n"], "row 1.*missing"),
        (["4,6,9,40\n5,1,3,35\n,20,25,\n"], "row 3.*missing"),
        ([TABLEAU.replace(",6,", ",6%,")], r"row 2 \(North, Bath\): “6%” is not a number"),
        ([TABLEAU.replace(",6,", ",1e999,")], "row 2 .*beyond the limit"),
        ([TABLEAU.replace(",6,", ",-inf,")], "row 2 .*not a number"),
        ([TABLEAU.replace(",40", ",-40")], "row 2 .*cannot be negative"),
        ([TABLEAU.replace(",40", ",1,040")], "row 2: “040” stands in a column with no heading"),
        ([TABLEAU.replace("South", "North")], "row 3 .*duplicate"),
        ([TABLEAU.replace("Bath", "")], "row 1: column 2 of the costs has no label"),
        ([TABLEAU.replace("South", "")], "row 3 .*has no label"),
        ([TABLEAU.replace("South", '"South')], "row 3: a quote"),
        ([TABLEAU.replace(",", ";").replace("40", "1.234")], "row 2 .*“1.234” is ambiguous.*1234 or 1.2340"),
        ([TABLEAU.rpartition("Demand")[0]], "lack its demand row"),
        ([TABLEAU.replace("Ayr", "Köln-Süd").encode() + b"\xff"], "not valid UTF-8 at byte 77"),
        ([GRID], "no supply and no demand.*--assignment.*--costs"),
        ([",A,B,C\nN,4,6,9\nS,5,2,1\nDemand,3,4,5\n"], "supply column"),
        ([ROUTES], "no totals were found"),
        ([MILLS, TOWNS], "No table holds the costs"),
        ([ROUTES, ROUTES.replace("4", "7"), MILLS, TOWNS], r"2 ways.*a.csv!C2:C6.*b.csv!C2:C6"),
        ([ROUTES + "north,Ayr,7\n", MILLS, TOWNS], r"a.csv, row 7 \(north, Ayr\): “7” is a duplicate.*row 2"),
        ([ROUTES.replace("Ayr,4", "Ayr,4,5"), MILLS, TOWNS], "row 2: “5” stands in a column with no heading"),
        ([ROUTES, MILLS + "South,35\n", TOWNS], "b.csv, row 4 .*duplicate"),
        ([ROUTES, MILLS, TOWNS.replace("Bath", "Bth")], "c.csv, row 4: “Bth” matches no town.*“Bath”"),
        (
            [ROUTES, MILLS, TOWNS.replace("Bath,20\n", "")],
            "c.csv: the total for town “Bath” .from a.csv, row 3. is missing",
        ),
        ([ROUTES, MILLS, TOWNS.replace("20", "")], r"c.csv, row 4 \(Bath\): the total is missing"),
        ([ROUTES, MILLS, "truck,total\nvan,75\n"], "c.csv, row 2: the column “truck”.*matches no index"),
        (["a,b,cost\n1,1,4\n2,2,3\n", "c,total\n1,5\n2,6\n"], "fits several indices"),
        ([LONG.replace("=,40", "=,")], r"row 7 \(North, \*\): the total is missing"),
        ([LONG.replace("=,40", "<=,40")], "another relation"),
        ([LONG.replace("=,40", "about,40")], "row 7 .*the relation is “about”"),
        ([LONG.replace("North,Bath", ",Bath")], "row 3 .*the cost “6” has no mill"),
        ([LONG.replace("town", "Mill")], "two columns are called"),
        ([""], "a.csv is empty"),
        (["Dear all,\nsee you\n"], "holds no table"),
        ([b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256))], "not a text file"),
        ([b"\xd0\xcf\x11\xe0"], "damaged, or not a workbook"),
    ],
)
def test_a_fault_is_named_with_its_place(texts, message):
    with pytest.raises(InputError, match=message):
        reading(*texts)


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        ("4,5;1.234", [4.5, 1234]),
        ("4.5;1,234", [4.5, 1234]),
        ("4,5;1,234", [4.5, 1.234]),
        ("0.225;1.234", [0.225, 1.234]),
        ("1.200.000;1.234", [1200000, 1234]),
        ("1\u202f234,5;1'234.50", [1234.5, 1234.5]),
        ("$1,200;1,234", [1200, 1234]),
        ("−3;(4)", [-3, -4]),
        ("-$3;1,5E+03", [-3, 1500]),
        ("12,- €;1,23,456", [12, 123456]),
    ],
)
def test_other_numbers_tell_the_decimal_sign(cells, values):
    assert reading(f"{cells};3\n1;2;\n").problem.cost.tolist() == [values]


@pytest.mark.parametrize("mark", ".,")
def test_totals_that_agree_in_only_one_reading_tell_the_decimal_sign(mark):
    result = reading("4;1_500;1_200\n700;500;\n".replace("_", mark))
    assert result.problem.cost.tolist() == [[4, 1500]]
    assert "only then do the totals agree" in result.notes[0]
    with pytest.raises(InputError, match="ambiguous"):
        reading("4;5;3_000\n1_000;2_000;\n".replace("_", mark))


@pytest.mark.parametrize(("point", "delimiter"), [(".", ","), (",", ";"), (",", "\t")])
def test_a_large_table_is_read_in_bulk_to_the_same_numbers(point, delimiter):
    cost = np.random.default_rng(1).uniform(-999, 999, (300, 250)).round(3)
    cost[0, :3] = 0.5, 1e-7, np.nan
    cells = [[repr(c).replace(".", point) for c in line] for line in cost.tolist()]
    cells[1][0], cost[1, 0] = "1" + ("." if point == "," else " ") + "200", 1200
    rows = [['""', *range(250), "Supply"], *([f'"S {i}"', *line, 5] for i, line in enumerate(cells))]
    text = "\r\n".join(delimiter.join(map(str, row)) for row in [*rows, ["Demand", *[6] * 250]])
    problem = reading(text).problem
    np.testing.assert_array_equal(problem.cost, cost)
    assert problem.indices[0].labels[7] == "S 7"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("7\n" * 200_001, "single list of 200,001 rows"),
        (("1," * 300 + "\n") * 300, "the limit for a problem is 9"),
    ],
    ids=["column", "grid"],
)
def test_what_is_far_too_large_is_refused_by_counting(text, message):
    with pytest.raises(InputError, match=message):
        reading(text, max_cells=9 if "," in text else 10**6)


def test_a_first_row_with_only_forbidden_routes_is_not_a_title():
    assert reading(",,0\n4,5,9\n3,6,\n").problem.to_dict()["cost"] == [[None, None], [4, 5]]


def test_a_file_with_commas_has_decimal_points_and_says_so():
    result = reading('1.125,2,"1,200"\n200,"1,000",\n')
    assert result.problem.cost.tolist() == [[1.125, 2]]
    assert result.problem.margins[0].values.tolist() == [1200]
    assert "“1,000” was read as 1000" in result.notes[0]


@pytest.mark.parametrize(
    ("page", "supply", "label"),
    [
        *[("cp1252", "Angebot", "Süd"), ("cp1250", "Podaż", "Łódź"), ("cp1251", "Запасы", "Тверь")],
        *[("cp1252", "Supply", label) for label in ("Málaga", "São João", "Besançon", "Tromsø", "Crème")],
        *[("cp1250", "Supply", label) for label in ("Łódź", "Gdańsk", "Białystok", "Plzeň Ústí Děčín")],
        *[
            ("cp1251", "Supply", "Тверь"),
            ("cp1253", "Supply", "Αθήνα Πάτρα"),
            ("cp1254", "Supply", "Eskişehir Iğdır"),
        ],
        *[
            ("gbk", "Supply", "北京 上海 广州"),
            ("cp932", "Supply", "東京 おおさか"),
            ("cp949", "Supply", "서울 부산"),
        ],
    ],
)
def test_code_pages_keep_their_letters(page, supply, label):
    result = reading(TABLEAU.replace("Supply", supply).replace("South", label).encode(page))
    assert result.problem.indices[0].labels[1] == label
    assert page in result.notes[0]


@pytest.mark.parametrize(("old", "new", "relations"), [("40", "50", ["<=", "="]), ("30", "50", ["=", "<="])])
def test_the_larger_side_of_a_tableau_is_relaxed_with_a_warning(tmp_path, old, new, relations):
    (tmp_path / "t.csv").write_text(TABLEAU.replace(old, new))
    with pytest.warns(InputWarning, match="unbalanced"):
        assert [margin.relation for margin in load(tmp_path / "t.csv").margins] == relations


def test_given_relations_and_settings_are_kept():
    text = "Title: Spring\nobjective,maximise\nwhole numbers,yes\nmill \\ town" + TABLEAU
    problem = reading(
        text.replace("Demand", "Demand (>=)").replace("40", "≤ 50").replace("35", "<=35")
    ).problem
    assert [margin.relation for margin in problem.margins] == ["<=", ">="]
    assert (problem.title, problem.maximize, problem.integer) == ("Spring", True, True)
    assert [index.name for index in problem.indices] == ["mill", "town"]


def test_profits_are_maximised_and_capacities_are_limits():
    routes = "mill,profit,capacity\nNorth,4,10\nSouth,5,20\n"
    result = reading(routes, "total\n25\n")
    assert flat_solve(result.problem)[1] == 120
    assert len(result.notes) == 2


def test_labels_stay_as_written():
    problem = reading(
        "site,cost\nNA,1\n007,2\n7,3\na,4\nA,5\n", "site,total\nA,5\n7,3\na,4\nNA,1\n007,2\n"
    ).problem
    assert problem.indices[0].labels == ("NA", "007", "7", "a", "A")
    assert problem.margins[0].values.tolist() == problem.cost.tolist() == [1, 2, 3, 4, 5]


def test_a_margin_may_be_a_grid():
    costs = "mill,town,flour,bran\nN,A,1,2\nN,B,3,4\nS,A,5,6\nS,B,7,8\n"
    problem = reading(",S,N\nbran,4,2\nflour,3,1\n", costs).problem
    assert problem.cost.ravel().tolist() == list(range(1, 9))
    assert (problem.margins[0].sum_over, problem.margins[0].values.tolist()) == ((2,), [[1, 2], [3, 4]])


def test_the_summary_says_what_was_read():
    assert reading(ROUTES, MILLS, TOWNS).summary.splitlines() == [
        "Read 6 cells (1 forbidden cell); scheme 1 2; minimise.",
        "Index 1, mill: 2 labels (North, South).",
        "Index 2, town: 3 labels (Ayr, Bath, Cork).",
        "The totals by mill (M₁): = 75 in all.",
        "The totals by town (M₂): = 75 in all.",
    ]


def test_a_short_file_that_implies_a_huge_array_is_refused():
    rows = "".join(f"{i},{i},{i},{i},{i},1,\n" for i in range(1000))
    with pytest.raises(InputError, match="1,000,000,000,000,000 cells"):
        reading("a,b,c,d,e,cost,total\n" + rows + "*,*,*,*,*,,5\n")
    with pytest.raises(InputError, match=r"6 cells.*the limit is 5"):
        reading(TABLEAU, max_cells=5)


@given(st.data())
def test_random_tableaux_come_back_as_written(data):
    m, n = data.draw(st.integers(1, 4)), data.draw(st.integers(1, 4))
    rng = np.random.default_rng(data.draw(st.integers(0, 999)))
    cost = np.where(rng.random((m, n)) < 0.2, np.nan, rng.integers(0, 20, (m, n)) / 2)
    plan = rng.integers(0, 9, (m, n))
    mark = data.draw(st.sampled_from(["", "M", "-", "x"]))
    rows = [
        [mark if np.isnan(c) else f"{c:g}" for c in line] + [plan[i].sum()] for i, line in enumerate(cost)
    ]
    rows.append([*plan.sum(axis=0), data.draw(st.sampled_from(["", plan.sum()]))])
    stem, supply, demand = data.draw(
        st.sampled_from([("", "Supply", "Demand"), ("P", "", ""), ("P", "a", "b")])
    )
    across, down = data.draw(st.booleans()), data.draw(st.booleans())
    # With no labels, a square with a blank diagonal is as likely a table of distances, and is refused.
    assume(across or down or not (m == n > 1 and all(rows[i][i] == "" for i in range(m + 1))))
    if down:
        rows = [[f"{stem}{i + 1}" if i < m else demand, *row] for i, row in enumerate(rows)]
    if across:
        rows.insert(0, [""] * down + [f"{stem}{j + 1}" for j in range(n)] + [supply])
    problem = reading("\n".join(",".join(map(str, row)) for row in rows)).problem
    np.testing.assert_array_equal(problem.cost, cost)
    assert [m.values.tolist() for m in problem.margins] == [plan.sum(1).tolist(), plan.sum(0).tolist()]


PIECES = [
    "",
    "",
    "1",
    "2",
    "4.5",
    "a",
    "b",
    "*",
    "M",
    "cost",
    "total",
    "Supply",
    "Demand",
    "relation",
    "<=",
    "a\\b",
]
tables = st.lists(st.lists(st.sampled_from(PIECES), max_size=4).map(",".join), max_size=5).map("\n".join)


@settings(max_examples=200)
@given(st.lists(tables, min_size=1, max_size=2))
def test_any_jumble_gives_a_problem_or_a_message(texts):
    try:
        assert reading(*texts).problem.margins
    except InputError as error:
        assert str(error).endswith((".", "?"))


def test_the_examples_in_the_manual_are_read_without_doubts():
    manual = (ROOT / "docs" / "formats.md").read_text(encoding="utf-8")
    tableau, *others = map(reading, re.findall(r"```(?:csv|json)\n(.*?)```", manual, re.DOTALL))
    assert_is_the_example(tableau.problem)
    assert [(flat_solve(other.problem)[1], other.notes) for other in others] == [(285, ())] * 3
