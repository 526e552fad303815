import io
import zipfile

import pytest

from mtp_core import InputError
from mtp_core.files.models.excel import calculation
from mtp_core.files.models.excel.book import Address
from mtp_core.files.models.excel.values import Cause
from mtp_core.files.models.excel.xlsx import xlsx_book
from tests.files.models.workbooks import down, saved, solver_book

DATA = {"A1": [["North", 1, 10], ["north-east", 2, 20], ["South", 3, None], ["a*b", "4", 40]]}
RESULTS = {
    "-2^2": 4,
    "2^3^2": 64,
    "1-2-3": -4,
    "12/2/3*5%": 0.1,
    "1+2*3&4": "74",
    "1E+2+.5": 100.5,
    "B4+C3": 4,
    "SUM(B1:B4,5)": 11,
    "SUM(1:2)": 33,
    "SUM(A1,B4,C1)": 10,
    'IFERROR(SUM("M",1),99)+IFERROR(MAX("M",1),900)': 999,
    "SUM((B1,C1:C2))": 31,
    "SUM(B1:INDEX(B1:C4,2,2))": 33,
    "SUMPRODUCT(B1:B4,C1:C4)": 50,
    "SUMPRODUCT(--(B1:B3>1),B1:B3)": 5,
    "SUMPRODUCT(B1:B2*{1,100})": 303,
    "SUMPRODUCT(SUMIF(A1:A4,A1:A2,C1:C4))": 30,
    'SUMIF(A1:A4,"NORTH",C1:C4)': 10,
    'SUMIF(A1:A4,"n*t*",C1:C4)': 30,
    'SUMIF(A1:A4,"a~*?",C1:C4)': 40,
    'SUMIF(A1:A4,"<>North",C1:C4)': 60,
    'SUMIF(C1:C4,">=20")': 60,
    'SUMIFS(C1:C4,B1:B4,"<3",A1:A4,"*east")': 20,
    'COUNTIF(A1:A4,"*h")': 2,
    "AVERAGE(C1:C4)*3": 70,
    "PRODUCT(C1:C4)": 8000,
    "MAX(C1:C4)-MIN(C1:C4)": 30,
    "ROUND(2.675,2)+ROUND(-0.5,0)+ROUNDUP(11,-1)+ROUNDDOWN(1.99,0)+INT(-0.5)": 21.68,
    "SQRT(ABS(-9))+POWER(2,3)": 11,
    'IF(AND(A1="NORTH",OR(C3="",FALSE)),1,1/0)': 1,
    "IF(0.1+0.2=0.3,1,2)+IF(ISNUMBER(B4),10,20)+N(A1)": 21,
    'IFERROR(VLOOKUP("West",A1:C4,3,FALSE),99)': 99,
    'VLOOKUP("NORTH-east",A1:C4,3,0)+VLOOKUP(1.5,B1:C3,2)+HLOOKUP(10,C1:C4,4,FALSE)': 70,
    'INDEX(C1:C4,MATCH("a~*b",A1:A4,0))+INDEX(A2:C2,2)': 42,
    "COLUMN()+ROW(C4)*10+ROWS(A1:C4)*100+COLUMNS(A1:C4)*1000": 3445,
    "SUMPRODUCT(ROW(B1:B3),B1:B3)": 14,
    'COUNTIF(A1:A4,"[ns]*")': 0,
    "LEFT(A1,2)&RIGHT(A3)&RIGHT(A3,0)": "Noh",
    'CONCATENATE(A1,"""",B2)': 'North"2',
}


def worked_out(formulas, unknowns=()):
    data = saved(solver_book(DATA | {"E10": down(f"={formula}" for formula in formulas)}))
    sheet = calculation.Calculation(xlsx_book(zipfile.ZipFile(io.BytesIO(data))), unknowns)
    return [sheet.value(Address("Model", row, 4)) for row in range(9, 9 + len(formulas))]


def test_formulas_give_what_libreoffice_gives():
    assert dict(zip(RESULTS, worked_out(RESULTS), strict=True)) == pytest.approx(RESULTS)


def test_a_text_or_a_truth_that_is_given_to_a_sum_counts_as_in_excel():
    assert worked_out(['SUM("5",TRUE,B1)', 'PRODUCT("2",C1)', 'SUM({"5",1})']) == [7, 20, 1]


def test_a_lookup_passes_an_unknown_on():
    formula = '3*(_xlfn.XLOOKUP("south",A1:A4,C1:C4)-1)/2+_xlfn.XLOOKUP("N*",A1:A4,C1:C4,7)'
    [form] = worked_out([formula], [Address("Model", 2, 2)])
    assert (form.terms, form.constant) == ({0: 1.5}, 5.5)


@pytest.mark.parametrize(
    "formula",
    ["SUM(", "1 2", "SUM(A1:A3 A2:B2)", "SUM(Model:Other!A1)", "Nowhere!A1", "(" * 900 + "1" + ")" * 900],
    ids=lambda formula: formula[:20],
)
def test_a_formula_that_is_not_understood_might_hold_unknowns(formula):
    assert worked_out([formula])[0].cause is Cause.NOT_LINEAR


def test_work_is_limited_before_it_is_done():
    with pytest.raises(InputError, match="36,000,000 cells; the limit"):
        worked_out(["SUMPRODUCT(A21:A6020*TRANSPOSE(A21:A6020))"])


def test_a_blank_that_if_passes_on_is_still_blank():
    assert worked_out(["MIN(7,IF(1=1,Z2,Z3))", "MAX(-7,IF(1=2,5,Z3))"]) == [7, -7]
