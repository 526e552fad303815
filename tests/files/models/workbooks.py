"""Small Solver workbooks, written as a course would."""

import io
import re
import zipfile

import openpyxl
from openpyxl.utils import absolute_coordinate, quote_sheetname
from openpyxl.utils.cell import coordinate_to_tuple
from openpyxl.workbook.defined_name import DefinedName

from mtp_core.files.models.stored import stored_models

RELATIONS = {"<=": 1, "=": 2, ">=": 3, "int": 4, "bin": 5, "dif": 6}
MILLS, TOWNS = ["Alder", "Birch", "Cedar"], ["Quay", "Ridge", "Shore", "Tarn"]
COSTS = [[7, 3, 9, 5], [4, 8, 6, 11], [10, 5, 2, 7]]
SUPPLY, DEMAND = [45, 30, 60], [25, 40, 35, 30]


def down(values):
    return [[value] for value in values]


TABLEAU = {
    "B1": [[*TOWNS, "Supply"]],
    "A2": [[mill, *costs, supply] for mill, costs, supply in zip(MILLS, COSTS, SUPPLY, strict=True)],
    "A5": [["Demand", *DEMAND]],
    "B7": [TOWNS],
    "A8": down(MILLS),
    "F8": down(f"=SUM(B{r}:E{r})" for r in (8, 9, 10)),
    "B11": [[f"=SUM({c}8:{c}10)" for c in "BCDE"]],
    "B13": "=SUMPRODUCT(B2:E4,B8:E10)",
}
RULES = ["F8:F10 <= F2:F4", "B11:E11 = B5:E5"]


def fill(sheet, cells):
    """Each entry is a value, or rows of values that start at its cell."""
    for corner, content in cells.items():
        top, left = coordinate_to_tuple(corner)
        for i, row in enumerate(content if isinstance(content, list) else [[content]]):
            for j, value in enumerate(row):
                sheet.cell(top + i, left + j).value = value


def set_solver(sheet, unknowns="B8:E10", objective="B13", rules=RULES, **settings):
    def absolute(text):
        whole = f"{quote_sheetname(sheet.title)}!"
        return re.sub(
            r"(?<![!$\w])[A-Z]+\d+(:[A-Z]+\d+)?", lambda m: whole + absolute_coordinate(m[0]), str(text)
        )

    names = {"adj": unknowns, "opt": objective, "typ": 2, "neg": 1, "num": len(rules)}
    for k, rule in enumerate(rules, 1):
        left, relation, right = rule.split()
        names |= {f"lhs{k}": left, f"rel{k}": RELATIONS[relation], f"rhs{k}": right}
    for key, text in (names | settings).items():
        if text is not None:
            sheet.defined_names.add(DefinedName(f"solver_{key}", attr_text=absolute(text), hidden=True))


def solver_book(cells=TABLEAU, names=None, **model):
    book = openpyxl.Workbook()
    book.active.title = "Model"
    fill(book.active, cells)
    set_solver(book.active, **model)
    for name, text in (names or {}).items():
        book.defined_names.add(DefinedName(name, attr_text=text))
    return book


def saved(book):
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def rewritten(data, *changes):
    """The workbook with these (pattern, replacement) pairs applied to its XML. Each must match somewhere."""
    out, unused = io.BytesIO(), {pattern for pattern, _ in changes}
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            text = old.read(name).decode()
            for pattern, replacement in changes:
                text, count = re.subn(pattern, replacement, text)
                unused -= {pattern} if count else set()
            new.writestr(name, text)
    assert not unused
    return out.getvalue()


def reading(book):
    [model] = stored_models("book.xlsx", book if isinstance(book, bytes) else saved(book))
    return model.read()


def facts(problem):
    """All but the names of the indices and the order of the margins."""
    document = problem.to_dict()
    margins = sorted(document["constraints"], key=str)
    return document | {"indices": [index["labels"] for index in document["indices"]], "constraints": margins}
