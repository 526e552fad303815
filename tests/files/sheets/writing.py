"""Random two-index problems, written in every layout by code that shares nothing with the readers."""

import random
from dataclasses import dataclass

import numpy as np

PLAIN = ["Ayr", "Bath", "Cork", "Derry", "Ely", "Fife", "Goole", "Hull", "Ilford", "Jarrow", "Kent", "Leek"]
TRAPS = [
    *["Max", "Min", "Total", "Supply", "Demand", "Production", "Stock", "Cost", "Price", "Capacity", "Plan"],
    *[
        "Profit",
        "Sum",
        "Notes",
        "No",
        "M",
        "x",
        "NA",
        "Supply 1",
        "Demand centre",
        "Cost Town",
        "Lower",
        "All",
    ],
]
WORDS = [
    ("Supply", "Demand"),
    ("Angebot", "Bedarf"),
    ("Capacity", "Orders"),
    ("Tarjonta", "Kysyntä"),
    ("Total", "Total"),
]


@dataclass
class Case:
    rows: list
    columns: list
    cost: np.ndarray
    supply: list
    demand: list
    cells: list
    words: tuple
    corner: object
    dice: random.Random

    def routes(self):
        return [(i, j) for i in range(len(self.rows)) for j in range(len(self.columns))]


def case_of(seed):
    dice = random.Random(seed)
    m, n = dice.randint(2, 5), dice.randint(2, 5)
    labels = dice.choice(
        [
            dice.sample(PLAIN, m + n),
            [f"S{i}" for i in range(1, m + 1)] + [f"D{j}" for j in range(1, n + 1)],
            [*map(str, range(1, m + 1)), *map(str, range(1, n + 1))],
        ]
    )
    for trap in dice.sample(TRAPS, dice.choice([0, 1, 1, 2])):
        labels[dice.randrange(m + n)] = trap
    step, mark = dice.choice([1, 1, 0.5]), dice.choice(["M", "x", "-", ""])
    cost = np.array([[dice.randint(1, 20) * step for _ in range(n)] for _ in range(m)], float)
    if dice.random() < 0.3:
        cost[dice.randrange(m), dice.randrange(n)] = np.nan
    plan = np.array([[dice.randint(1, 8) * 5 for _ in range(n)] for _ in range(m)])
    supply, demand = plan.sum(axis=1).tolist(), plan.sum(axis=0).tolist()
    dice.choice([supply, demand])[0] += dice.choice([0, 0, 15])
    cells = [[mark if np.isnan(c) else f"{c:g}" for c in line] for line in cost]
    corner = dice.choice(["", "", sum(supply)])
    return Case(labels[:m], labels[m:], cost, supply, demand, cells, dice.choice(WORDS), corner, dice)


def _grid(c):
    return [["", *c.columns], *([label, *line] for label, line in zip(c.rows, c.cells, strict=True))]


def _lists(c):
    return (
        [["mill", "supply"], *map(list, zip(c.rows, c.supply, strict=True))],
        [["town", "demand"], *map(list, zip(c.columns, c.demand, strict=True))],
    )


def _routes(c):
    return [["mill", "town", "cost"], *([c.rows[i], c.columns[j], c.cells[i][j]] for i, j in c.routes())]


def tableau(c):
    sides = [c.words[0], *c.supply]
    return {
        "t": [
            *([*line, s] for line, s in zip(_grid(c), sides, strict=True)),
            [c.words[1], *c.demand, c.corner],
        ]
    }


def bare_tableau(c):
    return {"t": [*([*line, s] for line, s in zip(c.cells, c.supply, strict=True)), [*c.demand, c.corner]]}


def tableau_with_gaps(c):
    *top, bottom = ([*line[:-1], "", line[-1]] for line in tableau(c)["t"])
    return {"t": [["Week 3"], [], *top, [], bottom, [], ["Least cost", 505]]}


def totals_first(c):
    rest = ([s, *line] for s, line in zip(["", *c.supply], _grid(c), strict=True))
    return {"t": [["", "", *c.demand], *rest]}


def sizes_first(c):
    cells = [[cell or "M" for cell in line] for line in c.cells]
    edged = [[*line, s] for line, s in zip(cells, c.supply, strict=True)]
    body = c.dice.choice([[c.supply, c.demand, *cells], [*cells, c.supply, c.demand], [*edged, c.demand]])
    return {"t": [[len(c.rows), len(c.columns)], *body]}


def lines_first(c):
    return {"t": [c.supply, c.demand, *([cell or "M" for cell in line] for line in c.cells)]}


def lines_below(c):
    return {"t": [*_grid(c), ["Supply", *c.supply], ["Demand", *c.demand]]}


def beside_plan(c):
    plan = [[label, *[0] * len(c.columns), 0, "<=", s] for label, s in zip(c.rows, c.supply, strict=True)]
    edges = [["In", *[0] * len(c.columns)], ["", *["="] * len(c.columns)], [c.words[1], *c.demand]]
    return {"t": [*_grid(c), [], ["", *c.columns, "Out", "", c.words[0]], *plan, *edges]}


def long_table(c):
    supply, demand = _lists(c)
    totals = [[i, "*", "", s] for i, s in supply[1:]] + [["*", j, "", d] for j, d in demand[1:]]
    return {"t": [["mill", "town", "cost", "total"], *_routes(c)[1:], *totals]}


def joined(c):
    sides = [["supply", "demand"], *([c.supply[i], c.demand[j]] for i, j in c.routes())]
    return {"t": [route + side for route, side in zip(_routes(c), sides, strict=True)]}


def split_files(c):
    return dict(
        zip(("costs", "mills", "towns"), (c.dice.choice([_grid, _routes])(c), *_lists(c)), strict=True)
    )


def stacked(c):
    tables = list(split_files(c).values())
    c.dice.shuffle(tables)
    return {"t": [row for table in tables for row in (*table, [])]}


def flat_lists(c):
    return {
        "t": [["Supply"], c.rows, c.supply, [], ["Demand"], c.columns, c.demand, [], ["Costs"], *_grid(c)]
    }


def bare_files(c):
    return {"costs": c.cells, "supply": [c.supply], "demand": [[d] for d in c.demand]}


def inner_totals(c):
    body = ([label, s, *line] for label, s, line in zip(c.rows, c.supply, c.cells, strict=True))
    return {"t": [["", c.words[0], *c.columns], [c.words[1], "", *c.demand], *body]}


def place_columns(c):
    top = ["town", "postcode", "demand", *(f"Cost_{label}" for label in c.rows)]
    rows = (
        [town, 7000 + 13 * j, c.demand[j], *(line[j] for line in c.cells)] for j, town in enumerate(c.columns)
    )
    return {"towns": [top, *rows], "mills": _lists(c)[0]}


def from_r(c):
    def numbered(top, rows):
        return [["", *top], *([i, *row] for i, row in enumerate(rows, 1))]

    lists = {name: numbered(["x"], ([v] for v in getattr(c, name))) for name in ("supply", "demand")}
    return {"costs": numbered([f"V{j + 1}" for j in range(len(c.columns))], c.cells), **lists}


def flat_costs(c):
    flat = [cell or "M" for line in c.cells for cell in line]
    return {"t": [["Demand"], c.demand, ["Supply"], c.supply, ["Costs"], flat]}


def scattered(c):
    """The three parts at random places of one sheet, each list lying or standing, called or not.

    Beside square costs, demands that stand along the rows would say that those are the destinations.
    """
    is_square = len(c.rows) == len(c.columns)  # Then only their names tell the lists apart.
    names, start = (WORDS[0], 0) if is_square else (c.words, c.dice.choice([0, 0, 1]))
    lists = [[name, *line] for name, line in zip(names, (c.supply, c.demand), strict=True)]
    parts = [c.dice.choice([[line[start:]], [[cell] for cell in line[start:]]]) for line in lists]
    if is_square:
        parts = [[[cell] for cell in lists[0]], [lists[1]]]
    parts += [c.dice.choice([c.cells, _grid(c)]), [["checked", 2]]]
    sheet = [[""] * 16 for _ in range(16)]
    for part, (top, left) in zip(parts, c.dice.sample([(0, 0), (0, 8), (8, 0), (8, 8)], 4), strict=True):
        top, left = top + c.dice.randint(0, 1), left + c.dice.randint(0, 1)
        for i, row in enumerate(part):
            sheet[top + i][left : left + len(row)] = row
    return {"t": sheet}


LAYOUTS = [
    *[tableau, bare_tableau, tableau_with_gaps, totals_first, sizes_first, lines_first, lines_below],
    *[beside_plan, long_table, joined, split_files, stacked, flat_lists, bare_files],
    *[inner_totals, place_columns, from_r, flat_costs, scattered],
]


def files_of(case, layout):
    delimiter = case.dice.choice(",;\t")
    return [
        (f"{name}.csv", "\n".join(delimiter.join(map(str, row)) for row in rows).encode())
        for name, rows in layout(case).items()
    ]


def is_the_same(problem, case):
    """A table with a row for each town has the towns as its first index."""
    totals = sorted((margin.sum_over, margin.values.tolist()) for margin in problem.margins)
    is_turned = problem.indices[0].name == "town"
    first, second = (case.supply, case.demand)[:: -1 if is_turned else 1]
    return (
        np.array_equal(problem.cost, case.cost.T if is_turned else case.cost, equal_nan=True)
        and totals == [((1,), second), ((2,), first)]
        and not problem.maximize
    )
