import json
from dataclasses import astuple, replace
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.table import Table

from mtp_core import Index, InputError, Margin, Problem
from mtp_core.files.models.stored import BrokenModel, stored_models
from tests.files.models.workbooks import (
    COSTS,
    DEMAND,
    MILLS,
    RULES,
    SUPPLY,
    TABLEAU,
    TOWNS,
    down,
    facts,
    fill,
    reading,
    rewritten,
    saved,
    set_solver,
    solver_book,
)
from tests.reference import flat_solve, shared_files
from tests.strategies import problems

PROBLEM = Problem(
    COSTS,
    [Margin([2], SUPPLY, "<="), Margin([1], DEMAND)],
    indices=[Index("mill", MILLS), Index("town", TOWNS)],
)
ROWS = (8, 9, 10)
ROUTES = [(m, t, COSTS[i][j]) for (i, m), (j, t) in product(enumerate(MILLS), enumerate(TOWNS))]
SAME = {
    "plain": {},
    "plus signs": {"F8": down(f"=+B{r}+C{r} + D{r}+E{r}" for r in ROWS)},
    "a block of products": {
        "H8": [[f"={c}{r - 6}*{c}{r}" for c in "BCDE"] for r in ROWS],
        "B13": "=SUM(H8:K10)",
    },
    "a chain": {
        "H8": down(f"=H{r - 1}+SUMPRODUCT(B{r}:E{r},B{r - 6}:E{r - 6})" for r in ROWS),
        "B13": "=H10",
    },
    "named ranges": {
        "B13": "=sumproduct(UnitCost,Ship)",
        "names": {"UnitCost": "Model!$B$2:$E$4", "ship": "Model!$B$8:$E$10"},
    },
    "an array formula": {"B13": ArrayFormula("B13", "=SUM(B2:E4*B8:E10)")},
    "MMULT": {"F8": [[ArrayFormula("F8:F10", "=MMULT(B8:E10,{1;1;1;1})")], [None], [None]]},
    "INDEX and OFFSET": {
        "F8": down(f"=SUM(INDEX(B8:E10,{k},0))" for k in (1, 2, 3)),
        "B11": [[f"=SUM(OFFSET(A8,0,{k},3,1))" for k in (1, 2, 3, 4)]],
    },
    "subtotals": {"F8": down(f"=SUBTOTAL(9,B{r}:E{r})" for r in ROWS)},
    "totals on the left": {"rules": ["F2:F4 >= F8:F10", "B5:E5 = B11:E11"]},
    "what is left over": {"G8": down(f"=F{r - 6}-F{r}" for r in ROWS), "rules": ["G8:G10 >= 0", RULES[1]]},
    "a name for a column": {
        "G8": down(["=Have-Sent"] * 3),
        "H8": down(SUPPLY),
        "names": {"Have": "Model!$H$8:$H$10", "Sent": "Model!$F$8:$F$10"},
        "rules": ["G8:G10 >= 0", RULES[1]],
    },
    "unit factors": {
        "F8": down(f"=SUM(B{r}:E{r})*0.3" for r in ROWS),
        "F2": down(f"={supply}*30%" for supply in SUPPLY),
        "B13": "=SUMPRODUCT(B2:E4,B8:E10)/1000*10^3",
    },
    "constants and formulas on the right": {"rules": ["F8 <= 45", "F9 <= F2-15", 'F10 <= "60,0"', RULES[1]]},
    "a cost in parts": {
        "H2": down([1, 2, 3]),
        "B2": [[c - i - 1 for c in row] for i, row in enumerate(COSTS)],
        "B13": "=SUMPRODUCT(B2:E4,B8:E10)+SUMPRODUCT(H2:H4,F8:F10)",
    },
    "signs spelled out": {"rules": [*RULES, "B8:E10 >= 0", "F8:F10 >= 0"], "neg": 2},
    "stale names": {"lhs3": "Model!#REF!", "rel3": 2, "rhs3": "#REF!", "lhs4": "B8", "rel4": 2, "rhs4": 9},
    "a range for each row": {"unknowns": "B10:E10,B8:E8,B9:E9"},
    "labels by the costs only": {"B7": [[None] * 4], "A8": down([None] * 3)},
    "labels by formula": {"A8": down(["=A2", "=A3", "=A4"])},
    "checks beside the model": {
        "H8": down(f'=IF(F{r}>F{r - 6},"over",MAX(B{r}:E{r}))' for r in ROWS),
        "H1": "=H1",
    },
    "a check of the data": {"G1": "=SUM(F2:F4)", "G2": "=SUM(B5:E5)", "rules": [*RULES, "G1 >= G2"]},
    "a spilled range": {"H8": ArrayFormula("H8:K10", "=B2:E4*B8:E10"), "B13": "=SUM(_xlfn.ANCHORARRAY(H8))"},
    "a range that names its sheet at the end": {"B13": "=SUMPRODUCT(B2:Model!E4,B8:E10)"},
    "an objective in merged cells": {"objective": "B13:C13"},
    "a name in Thai": {"B13": "=SUMPRODUCT(ต้นทุน,B8:E10)", "names": {"ต้นทุน": "Model!$B$2:$E$4"}},
    "lines picked by ROW and COLUMNS": {
        "F8": down(["=SUM(INDEX(B8:E10,ROW()-7,0))"] * 3),
        "B11": [[f"=SUM(INDEX(B8:E10,0,COLUMNS(B11:{c}11)))" for c in "BCDE"]],
    },
    "a template with a spare row": {
        "F7": "=SUM(B7:E7)",
        "B7": [[0] * 4],
        "B11": [[f"=SUM({c}7:{c}10)" for c in "BCDE"]],
        "unknowns": "B7:E10",
        "rules": [*RULES, "F7 = H7"],
    },
    "a sign for the labels too": {"rules": [*RULES, "A7:F11 >= 0"]},
    "a cap that is never reached": {"rules": [*RULES, "B8:E10 <= 1000"]},
    "a first plan in formulas": {"B8": [["=B5", "=F2-B8"]]},
    "Analytic Solver's own solver_int": {"int": 1},
}


def variant(changes):
    cells = {key: value for key, value in changes.items() if key[0].isupper()}
    rest = {key: value for key, value in changes.items() if key not in cells}
    return solver_book({key: value for key, value in TABLEAU.items() if key not in cells} | cells, **rest)


@pytest.mark.parametrize("changes", SAME.values(), ids=SAME)
def test_the_same_model_however_it_is_written(changes):
    read = reading(variant(changes))
    assert (facts(read.problem), read.notes) == (facts(PROBLEM), ())


def test_the_areas_are_where_the_parts_stand():
    assert {astuple(area) for area in reading(solver_book()).areas} == {
        ("unknowns", "Model", 7, 1, 9, 4),
        ("costs", "Model", 1, 1, 3, 4),
        ("totals", "Model", 1, 5, 3, 5),
        ("totals", "Model", 4, 1, 4, 4),
        ("labels", "Model", 6, 1, 6, 4),
        ("labels", "Model", 7, 0, 9, 0),
    }


def test_the_cells_that_formulas_copy_are_among_the_areas():
    changes = {
        "H8": down(["=F2", "=F3", "=F4"]),
        "I8": down(["=H8", "=H9", "=H10*(B2>0)"]),
        "B2": [["=K1*K2", *COSTS[0][1:]], *COSTS[1:]],
        "K1": down([3.5, 2, 99]),
        "A8": down(["=A2", "=A3", "=A4"]),
        "rules": ["F8:F10 <= I8:I10", RULES[1]],
    }
    plain, copied = ({astuple(area) for area in reading(variant(c)).areas} for c in ({}, changes))
    assert plain <= copied
    assert copied - plain == {
        ("totals", "Model", 7, 7, 9, 8),
        ("costs", "Model", 0, 10, 1, 10),
        ("labels", "Model", 1, 0, 3, 0),
    }


@pytest.mark.parametrize(("supply", "merged"), list(product(["<=", "="], [True, False])))
def test_a_tableau_of_boxes_two_cells_wide(supply, merged):
    def wide(values):
        return [cell for value in values for cell in (value, None)]

    demand = [*DEMAND[:3], 35]
    book = solver_book(
        {
            "B1": [wide(TOWNS), *map(wide, COSTS), wide(demand)],
            "J2": down(SUPPLY),
            "A7": [[None, *wide(TOWNS)], *down(MILLS)],
            "J8": down(f"=SUM(B{r}:I{r})" for r in ROWS),
            "B11": [wide(f"=SUM({a}8:{b if merged else a}10)" for a, b in ("BC", "DE", "FG", "HI"))],
            "B13": "=SUMPRODUCT(B2:I4,B8:I10)",
        },
        unknowns="B8:I10",
        rules=[f"J8:J10 {supply} J2:J4", "B11:I11 = B5:I5", *(["B11:I11 >= 1"] if merged else [])],
    )
    for row, column in product((2, 3, 4, *ROWS, 11), (2, 4, 6, 8)) if merged else []:
        book.active.merge_cells(None, row, column, row, column + 1)
    # Where the spare cells are not hidden, Solver can leave a supply in them.
    margins = [Margin([2], SUPPLY, supply if merged else "<="), Margin([1], demand)]
    read = reading(book)
    assert (facts(read.problem), read.notes) == (facts(replace(PROBLEM, margins=margins)), ())


def test_a_dummy_column_without_a_total_stays():
    changes = {"G8": down(f"=SUM(B{r}:F{r})" for r in ROWS), "F8": None, "unknowns": "B8:F10"}
    assert reading(variant(changes | {"rules": ["G8:G10 = F2:F4", RULES[1]]})).problem.sizes == (3, 5)


def test_a_cap_that_can_be_reached_stays():
    cap = reading(variant({"rules": [*RULES, "B8:E10 <= 39"]})).problem.margins[-1]
    assert cap == Margin([], np.full((3, 4), 39), "<=")


def test_a_sheet_s_name_in_thai_needs_no_quotes():
    data = rewritten(saved(solver_book()), ("'?Model'?", "แผ่น1"))
    assert facts(reading(data).problem) == facts(PROBLEM)


def test_a_total_that_is_summed_over_sheets():
    book = variant({"B5": [["=SUM(Jan:Mar!A1)", *DEMAND[1:]]]})
    for month, amount in {"Jan": 5, "Feb": 12, "Mar": 8, "Apr": 99}.items():
        fill(book.create_sheet(month), {"A1": amount})
    assert facts(reading(book).problem) == facts(PROBLEM)
    book["Model"]["B5"] = "=SUM(Jan!A1:Mar!A1)"
    with pytest.raises(InputError, match="B5 has a formula that cannot be read"):
        reading(book)


def test_the_spill_of_an_unknown_function_is_all_its_saved_cells():
    spill = down([ArrayFormula("H1:H3", "=_xlfn._xlws.SORT(J1:J3)"), 8, 12])
    data = saved(variant({"H1": spill, "J1": down([12, 5, 8]), "B5": "=SUM(_xlfn.ANCHORARRAY(H1))"}))
    data = rewritten(data, (r"(J3\)</f>)<v ?/?>(</v>)?", r"\1<v>5</v>"))
    assert facts(reading(data).problem) == facts(PROBLEM)


@pytest.mark.parametrize("rule", ["F8:F10 = G8:G10", "F8:F10 <= G8:G10", "G8:G10 >= F8:F10"])
def test_changing_cells_for_what_each_mill_makes(rule):
    changes = SAME["a cost in parts"] | {
        "B13": "=SUMPRODUCT(B2:E4,B8:E10)+SUMPRODUCT(H2:H4,G8:G10)",
        "unknowns": "B8:E10,G8:G10",
        "rules": [rule, "G8:G10 <= F2:F4", RULES[1]],
    }
    read = reading(variant(changes))
    assert facts(read.problem) == facts(PROBLEM)
    assert "stands for a sum of others, as G8 does" in read.notes[0]


def test_shared_formulas_strict_names_and_broken_styles():
    data = rewritten(
        saved(solver_book()),
        (r"<f>SUM\(B8:E8\)", '<f t="shared" ref="F8:F10" si="0">SUM($B8:E8)'),
        (r"<f>SUM\(B\d+:E\d+\)</f>", '<f t="shared" si="0"/>'),
        ("schemas.openxmlformats.org/spreadsheetml/2006", "purl.oclc.org/ooxml/spreadsheetml"),
        ("schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument"),
        ("<fills.*</fills>", "<fills><fill/></fills>"),
    )
    assert facts(reading(data).problem) == facts(PROBLEM)


@pytest.mark.parametrize("suffix", [".xls", ".ods"])
def test_libreoffice_s_files(suffix):
    """The tableau, with names, a second sheet and shared and array formulas, saved by LibreOffice 7.4."""
    read = reading((Path(__file__).parent / f"mills{suffix}").read_bytes())
    assert (facts(read.problem), read.notes) == (facts(PROBLEM), ())


def test_data_on_another_sheet_and_a_model_on_each_of_two():
    book = variant({"B13": "=SUMPRODUCT('Ann''s data'!A1:D3,B8:E10)", "B2": [[0] * 4] * 3})
    fill(book.create_sheet("Ann's data"), {"A1": COSTS})
    fill(second := book.create_sheet("Profit"), TABLEAU)
    set_solver(second, typ=1)
    set_solver(book.create_sheet("Stale"), unknowns="#REF!")
    models = stored_models("two.xlsx", saved(book))
    assert [model.sheet for model in models] == ["Model", "Profit"]
    assert [facts(m.read().problem) for m in models] == [
        facts(PROBLEM),
        facts(replace(PROBLEM, maximize=True)),
    ]


def edge_list(routes, net):
    last = len(routes) + 1
    cells = {
        "A1": [["From", "To", "Ship", "Cost"], *([mill, town, None, cost] for mill, town, cost in routes)],
        "F2": [
            [node, net.format(r=r, last=last), total]
            for r, (node, total) in enumerate(
                zip(MILLS + TOWNS, SUPPLY + [-d for d in DEMAND], strict=True), 2
            )
        ],
        "J1": f"=SUMPRODUCT(C2:C{last},D2:D{last})",
    }
    return solver_book(
        cells, unknowns=f"C2:C{last}", objective="J1", rules=["G2:G4 <= H2:H4", "G5:G8 = H5:H8"]
    )


@pytest.mark.parametrize(
    "net",
    [
        "=SUMIF(A:A,F{r},C:C)-SUMIF(B:B,F{r},C1)",
        '=SUMIFS(C2:C{last},A2:A{last},"="&F{r})-_xlfn.SUMIFS(C2:C{last},B2:B{last},F{r},D2:D{last},">0")',
        "=SUMPRODUCT(((A2:A{last}=F{r})-(B2:B{last}=F{r}))*C2:C{last})",
        "=SUMIF(Routes[From],F{r},Routes[Ship])-SUMIF(Routes[[#Data],[To]],F{r},Routes[Ship])",
    ],
)
def test_a_list_of_routes_with_net_flows(net):
    book = edge_list(ROUTES[:5] + ROUTES[6:], net)
    book.active.add_table(Table(displayName="Routes", ref="A1:D12"))
    problem, cost = reading(book).problem, np.array(COSTS, dtype=float)
    cost[1, 1] = np.nan
    assert facts(problem) == facts(replace(PROBLEM, cost=cost))
    assert [index.name for index in problem.indices] == ["From", "To"]


def test_a_table_beside_a_list_gives_it_no_labels():
    cells = {
        "A1": [[f"{mill}-{town}", None, cost] for mill, town, cost in ROUTES],
        "E1": down(["Supplies", *MILLS]),
        "F14": [[f'=SUMIF(A1:A12,"*{node}*",B1:B12)' for node in MILLS + TOWNS], SUPPLY + DEMAND],
        "A14": "=SUMPRODUCT(B1:B12,C1:C12)",
    }
    rules = ["F14:H14 <= F15:H15", "I14:L14 = I15:L15"]
    problem = reading(solver_book(cells, unknowns="B1:B12", objective="A14", rules=rules)).problem
    assert not set(problem.indices[1].labels) & set(MILLS)
    assert replace(problem, indices=PROBLEM.indices) == PROBLEM


def test_unknowns_in_one_row_with_a_table_of_factors():
    nodes = MILLS + TOWNS
    cells = {
        "B1": [[f"{mill} to {town}" for mill, town, _ in ROUTES]],
        "B3": [[cost for *_, cost in ROUTES]],
        "N3": "=SUMPRODUCT(B2:M2,B3:M3)",
        "A4": [
            [
                node,
                *(1 if node in route else None for route in ROUTES),
                f"=SUMPRODUCT($B$2:$M$2,B{r}:M{r})",
                total,
            ]
            for r, (node, total) in enumerate(zip(nodes, SUPPLY + DEMAND, strict=True), 4)
        ],
    }
    book = solver_book(cells, unknowns="B2:M2", objective="N3", rules=["N4:N6 <= O4:O6", "N7:N10 = O7:O10"])
    assert facts(reading(book).problem) == facts(PROBLEM)


def test_cells_that_are_left_out_or_set_to_zero_are_forbidden():
    read = reading(
        variant({"unknowns": "B8:D8,B9:E10", "rules": [*RULES, "B9 = 0", "G1 <= 0"], "G1": "=C9+D10"})
    )
    cost = np.array(COSTS, dtype=float)
    cost[[0, 1, 1, 2], [3, 0, 1, 2]] = np.nan
    assert facts(read.problem) == facts(replace(PROBLEM, cost=cost))


def test_the_rows_totals_come_first_however_solver_sorted_them():
    assert str(reading(variant({"rules": RULES[::-1]})).problem.scheme) == "2 1"


@pytest.mark.parametrize("rules", [["B8:E10 bin binär"], ["B8:E10 <= 1", "B8:E10 int entero"]])
def test_a_binary_assignment_needs_no_limits_by_cell(rules):
    problem = reading(variant({"rules": ["F8:F10 = 1", "B11:E11 <= 1", *rules], "typ": 1})).problem
    margins = [Margin([2], [1] * 3), Margin([1], [1] * 4, "<=")]
    assert facts(problem) == facts(replace(PROBLEM, margins=margins, maximize=True, integer=True))


@pytest.mark.parametrize(
    "changes", [{"rules": [*RULES, "B8:E10 int Ganzzahlig"]}, {"int": 1, "lo_eng": '"x"'}]
)
def test_whole_numbers(changes):
    assert facts(reading(variant(changes)).problem) == facts(replace(PROBLEM, integer=True))


@pytest.mark.parametrize(
    ("changes", "note"),
    [
        ({"B13": "=SUMPRODUCT(B2:E4,B8:E10)+500"}, "the constant 500"),
        ({"G8": 45, "rules": [*RULES, "G8:G10 <= F2:F4"]}, "G8 <= F2 depends on no changing cell"),
        ({"G8": 45, "G1": "=F2", "rules": [*RULES, "G1 >= G8"]}, "G1 >= G8 depends on no changing cell"),
        ({"neg": 2}, "does not say that amounts cannot be negative"),
        ({"C3": "M"}, "The cost in C3 is the text “M”, which Excel counts as 0"),
        ({"rules": ["F8:F9 <= F2:F3", RULES[1]]}, "no upper limit for 1 total by row. 1,000 stands for that"),
        ({"rules": [*RULES, "B8:E10 int integer"], "rlx": 1}, "set to ignore"),
    ],
)
def test_what_is_assumed_is_said(changes, note):
    [said] = reading(variant(changes)).notes
    assert note in said


def test_a_saved_result_stands_in_for_an_unknown_function_and_checks_the_objective():
    data = saved(variant({"B2": "=GAMMA(7)/GAMMA(8)*49", "B8": 2}))
    results = (r"(\*49</f>)<v ?/?>(</v>)?", r"\1<v>7</v>"), (r"(E10\)</f>)<v ?/?>(</v>)?", r"\1<v>15</v>")
    read = reading(rewritten(data, *results))
    assert facts(read.problem) == facts(PROBLEM)
    assert "shows 15 in B13, but its formulas give 14" in read.notes[0]
    with pytest.raises(InputError, match=r"B2 uses GAMMA.*Calculate and save"):
        reading(rewritten(data, (results[0][0], r"\1<v>0</v>")))


REFUSED = {
    "The constraint G1 <= 50 is no margin: it adds B8 and C8, but leaves out D8 and E8": {
        "G1": "=B8+C8",
        "rules": [*RULES, "G1 <= 50"],
    },
    "F8 <= F2 is no margin: it counts C8 with the factor 1 and B8 with 2": {
        "F8": down(["=SUM(B8:E8)+B8", "=SUM(B9:E9)", "=SUM(B10:E10)"])
    },
    "F8 = F9 is no margin: it sets E8 against B9": {"rules": [*RULES, "F8 = F9"]},
    "F8 <= H8 ties amounts to the yes-or-no unknown G8. That makes a fixed-charge": {
        "H8": down(f"=G{r}*F{r - 6}" for r in ROWS),
        "unknowns": "B8:E10,G8:G10",
        "rules": ["F8:F10 <= H8:H10", RULES[1], "G8:G10 bin binary"],
    },
    "G1 tests an unknown, as a fixed charge does": {"G1": "=IF(F8>0,100,0)", "B13": "=G1+F8"},
    "B13 picks cells by an unknown": {"B13": '=IFERROR(SUMIF(B8:E10,">0",B2:E4),0)+F8'},
    "B13 multiplies unknowns with each other, so the model is not linear": {
        "B13": "=SUMPRODUCT(B8:E10,B8:E10)"
    },
    "B13 takes MAX of unknowns": {"B13": "=MAX(F8:F10)"},
    "B13 uses SUMSQ in a way that cannot be read": {"B13": "=SUMSQ(B8:E10)"},
    "B13 uses INDIRECT": {"B13": '=INDIRECT("F8")+F9'},
    "is part of a circular reference": {"B13": "=G1+F8", "G1": "=B13"},
    "C3 gives #DIV/0!": {"C3": "=1/0"},
    "F2 holds the text “lots”": {"F2": "lots"},
    "cells that were deleted. It maximises": {"lhs2": "#REF!", "typ": 1},
    "does not depend on the changing cells. It maximises": {"B13": 505, "typ": 1},
    "B13 gives #VALUE!": {"B13": '=SUM("M",F8)'},
    "seeks a given value of B13": {"typ": 3},
    "all-different": {"rules": [*RULES, "B8:E8 dif AllDifferent"]},
    "B8 may be negative": {"rules": [*RULES, "B8:E10 >= -5"], "neg": 2},
    "B8 may be negative, and": {
        "A8": down([0, 0, 0]),
        "unknowns": "A8:E10",
        "rules": ["F8:F10 = A8:A10", "A8:A10 <= F2:F4", RULES[1], "A8:E10 >= -5"],
    },
    "B7 may be negative": SAME["a template with a spare row"] | {"rules": [*RULES, "F7 = H7", "B7:E7 >= -5"]},
    "B13 has a formula that cannot be read": SAME["a spilled range"]
    | {"H8": ArrayFormula("H8", "=B2:E4*B8:E10")},
    "Nothing limits the unknown B10": {"rules": ["F8:F9 <= F2:F3", "B11:E11 >= B5:E5"], "typ": 1},
    "16,777,216 changing cells; the limit is 250,000": {"unknowns": "A20:XFD1043"},
    "A range of the model has 16,777,216 cells": {"B13": "=SUM(A20:FAN4115)+F8"},
}


@pytest.mark.parametrize(("message", "changes"), REFUSED.items(), ids=[text[:40] for text in REFUSED])
def test_another_kind_of_model_is_refused_by_name(message, changes):
    with pytest.raises(InputError) as refusal:
        reading(variant(changes))
    assert str(refusal.value).startswith("book.xlsx, the Solver model on sheet “Model”: ")
    assert message in str(refusal.value)
    assert not isinstance(refusal.value, BrokenModel)


@pytest.mark.parametrize(
    "changes",
    [
        {"opt": None},
        {"opt": "#REF!"},
        {"B13": 505},
        {"opt": "H20", "typ": 1},
        {"unknowns": "B8:F11"},
        {"num": 0},
        {"F8": down(SUPPLY), "B11": [DEMAND]},
        {"num": 3},
        {"rules": [*RULES, "B8 >= 0", "B9 <= 3"], "num": None, "lhs3": None},
        {"lhs2": "Model!#REF!"},
        {"rhs2": "#REF!"},
    ],
    ids=str,
)
def test_a_model_that_is_not_whole_leaves_the_sheet_to_the_other_readers(changes):
    with pytest.raises(BrokenModel):
        reading(variant(changes))


def test_files_without_a_model_and_damaged_ones():
    data = saved(solver_book())
    for other in (b"", b"a,b", data[:900], saved(variant({"adj": None})), b"\xd0\xcf\x11\xe0 solver_adj"):
        assert stored_models("x", other) == []
    with pytest.raises(BrokenModel, match="damaged"):
        reading(rewritten(data, ("</sheetData>", "")))
    old = (Path(__file__).parent / "mills.xls").read_bytes()
    with pytest.raises(BrokenModel, match="damaged"):
        reading(old.replace(b"\x09\x08\x10\x00\x00\x06\x10", b"\xff\xff\x10\x00\x00\x06\x10"))


def test_a_chain_longer_than_the_stack():
    chain = down(["=SUMPRODUCT(B2:E4,B8:E10)", *(f"=H{r}" for r in range(1, 1500))])
    assert facts(reading(variant({"H1": chain, "B13": "=H1500"})).problem) == facts(PROBLEM)


def laid_out(problem, layout, rng):
    """The cell of each unknown, and the labels: as a shuffled list, or as blocks with or without gaps."""
    cells, where = {}, {}
    places = list(np.ndindex(problem.sizes))
    for n, place in enumerate(places if layout != "list" else map(tuple, rng.permutation(places))):
        if layout == "list":
            where[place] = f"E{n + 2}"
            cells[f"A{n + 2}"] = [[f"{'pqrs'[k]}{i}" for k, i in enumerate(place)]]
        else:
            i, j, c, d = (*place, 0, 0, 0)[:4]
            height, width = (size + 2 * (layout == "blocks") for size in (*problem.sizes, 1)[:2])
            where[place] = f"{get_column_letter(2 + j + d * width)}{2 + i + c * height}"
    return where, cells


@settings(max_examples=25)
@given(problems(), st.sampled_from(["list", "blocks", "packed"]), st.integers(0, 99))
def test_any_problem_in_any_layout_keeps_its_optimum(problem, layout, seed):
    where, cells = laid_out(problem, layout, np.random.default_rng(seed))
    cells["AA1"] = "=" + "+".join(f"{np.nan_to_num(problem.cost[p])}*{cell}" for p, cell in where.items())
    rules = [f"{cell} = 0" for place, cell in where.items() if np.isnan(problem.cost[place])]
    rules += [f"{cell} int integer" for cell in where.values() if problem.integer]
    for margin in problem.margins:
        for kept, total in np.ndenumerate(margin.values):
            members = [cell for p, cell in where.items() if tuple(np.delete(p, margin.axes)) == kept]
            cells[left := f"AB{len(rules) + 1}"] = f"=SUM({','.join(members)})"
            rules.append(f"{left} {margin.relation} {total}")
    book = solver_book(
        cells, unknowns=",".join(where.values()), objective="AA1", rules=rules, typ=2 - problem.maximize
    )
    status, optimum, _ = flat_solve(problem)
    try:
        read = reading(book).problem
    except InputError as refusal:
        assert status == "unbounded" or "no constraint" in str(refusal) or "Nothing limits" in str(refusal)
    else:
        assert flat_solve(read)[:2] == (status, pytest.approx(optimum))


def test_blocks_side_by_side_and_below_each_other_give_four_indices():
    cells, blocks = {}, []
    for (a, good), (b, week) in product(enumerate(["oak", "pine"]), enumerate(["May", "June"])):
        top, (title, left, right) = 1 + 5 * a, ["ABC", "EFG"][b]
        cells[f"{title}{top}"] = [[f"Tons of {good}"], [week, "Quay", "Ridge"], ["Alder"], ["Birch"]]
        blocks.append(f"{left}{top + 2}:{right}{top + 3}")
    cells["J1"] = down([f"=SUM({blocks[0]},{blocks[1]})", f"=SUM({blocks[2]},{blocks[3]})"])
    cells["K1"] = down([f"=SUM({blocks[0]},{blocks[2]})", f"=SUM({blocks[1]},{blocks[3]})"])
    book = solver_book(
        cells | {"L1": "=J1+2*J2"},
        unknowns=",".join(blocks),
        objective="L1",
        rules=["J1:J2 = 5", "K1:K2 <= 7"],
    )
    problem = reading(book).problem
    assert facts(problem)["indices"] == [
        ["Alder", "Birch"],
        ["Quay", "Ridge"],
        ["oak", "pine"],
        ["May", "June"],
    ]
    assert str(problem.scheme) == "124 123"


@pytest.mark.parametrize("path", shared_files("sheets/solver-[act]*"))
def test_other_people_s_layouts(path):
    problem = reading((path / "model.xlsx").read_bytes()).problem
    assert flat_solve(problem)[1] == pytest.approx(
        json.loads((path / "expected.json").read_text())["objective"]
    )
