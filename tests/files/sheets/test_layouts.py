"""One problem, written in the many ways in which courses and programs write it."""

import json
import re

import numpy as np
import pytest

from mtp_core import InputError
from mtp_core.files.load import read
from mtp_core.files.sheets.marks import Marks
from tests.files.sheets.test_workbooks import workbook

COST = np.array([[7, 3, 9, 5], [4, 8, 6, 11], [10, 5, 2, 7]])
SUPPLY, DEMAND = [45, 30, 55], [25, 40, 35, 30]
MILLS, TOWNS = ["Alder", "Birch", "Cedar"], ["Quay", "Ridge", "Shore", "Tarn"]
PLAN = np.array([[0, 35, 0, 10], [25, 5, 0, 0], [0, 0, 35, 20]])


def lines(*columns):
    return "\n".join(",".join(map(str, np.hstack(row))) for row in zip(*columns, strict=True))


_ROUTES = [(i, j) for i in range(3) for j in range(4)]
PARTS = {
    "C": lines(COST),
    "S": "45,30,55",
    "D": "25,40,35,30",
    "T": ",".join(TOWNS),
    "M": ",".join(MILLS),
    "CS": lines(COST, SUPPLY),
    "SC": lines(SUPPLY, COST),
    "MC": lines(MILLS, COST),
    "MCS": lines(MILLS, COST, SUPPLY),
    "MS": lines(MILLS, SUPPLY),
    "TD": lines(TOWNS, DEMAND),
    "MP": lines(MILLS, PLAN),
    "MPS": lines(MILLS, PLAN, SUPPLY),
    "SOLVED": lines(MILLS, PLAN, SUPPLY, ["<="] * 3, SUPPLY),
    "BLANK": lines(MILLS, [[""] * 4] * 3, [0] * 3, ["<="] * 3, SUPPLY),
    "ROUTES": "\n".join(f"{MILLS[i]},{TOWNS[j]},{COST[i, j]}" for i, j in _ROUTES),
    "IDS": "\n".join(f"{i + 1},{j + 1},{COST[i, j]}" for i, j in _ROUTES),
}


def sources(case):
    """Files are parted by ``== name``. In a text file, commas become spaces; a workbook has ``name.xlsx``."""
    parts = re.split(r"(?:^|\n)== (\S+)\n", case if case.startswith("==") else "== t.csv\n" + case)[1:]
    files, sheets = [], {}
    for name, text in zip(parts[::2], parts[1::2], strict=True):
        text = re.sub(r"<(\w+)>", lambda found: PARTS[found[1]], text)
        if name.endswith(".xlsx"):
            cells = [line.split(",") for line in text.splitlines()]
            sheets[name[:-5]] = [[int(c) if c.isdigit() else c or None for c in row] for row in cells]
        else:
            files.append((name, (text.replace(",", " ") if name.endswith(".txt") else text).encode()))
    return files + ([("book.xlsx", workbook(**sheets))] if sheets else [])


def each_row(pattern):
    """A row for each mill, with its label m, costs c and their sum t, supply s, plan p and number i."""
    rows = zip(MILLS, lines(COST).split(), SUPPLY, lines(PLAN).split(), COST.sum(axis=1), strict=True)
    return "\n".join(
        pattern.format(m=m, c=c, s=s, p=p, t=t, i=i) for i, (m, c, s, p, t) in enumerate(rows, 1)
    )


def each_route(pattern):
    return "\n".join(
        pattern.format(m=MILLS[i], t=TOWNS[j], c=COST[i, j], s=SUPPLY[i], d=DEMAND[j], p=PLAN[i, j], n=n)
        for n, (i, j) in enumerate(_ROUTES)
    )


TEXTS = [
    "== t.txt\n3,4\n<S>\n<D>\n<C>",
    "== t.txt\n4,3\n<D>\n<S>\n<C>",
    "== t.txt\n3\n4\n\n<C>\n\n<S>\n\n<D>",
    "== t.txt\n3,4\n<CS>\n<D>",
    "== t.txt\n3,4\n<D>\n<SC>",
    "== t.txt\n3,4,<S>,<D>," + PARTS["C"].replace("\n", ","),
    "== t.txt\n3,4\n<S>\n<D>\n7,3,9,5,4,8\n6,11,10,5,2,7",
    "== t.txt\n" + "\n".join(map(str, [3, 4, *SUPPLY, *DEMAND, *COST.flat])),
    "== t.txt\n# sources and sinks\n3,4\n# supply\n<S>\n# demand\n<D>\n# costs\n<C>",
    "== t.txt\n3,4 // m n\n<S> // a\n<D> // b\n<C>",
    "== t.txt\nm = 3\nn = 4\na = <S>\nb = <D>\nC =\n<C>",
    "== t.txt\n3,4\n" + "\n".join(map(str, [*SUPPLY, *DEMAND])) + "\n<C>",
    "== t.txt\n3,4\n1,45\n2,30\n3,55\n1,25\n2,40\n3,35\n4,30\n<IDS>",
    "== t.txt\n<S>\n<D>\n<C>",
    "== t.txt\n<C>\n\n<S>\n\n<D>",
    "== t.txt\n<S>\n<C>\n<D>",
    "== t.txt\nSupply: <S>\nDemand: <D>\nCost matrix:\n<C>",
    "== t.txt\nCOSTS\n<C>\nDEMAND\n<D>\nSUPPLY\n<S>",
    "== t.txt\nЗапасы поставщиков\n<S>\nПотребности\n<D>\nМатрица тарифов\n<C>",
    "== t.txt\n<T>,Supply\n<MCS>\nDemand,<D>",
    "== t.txt\nD1,D2,D3,D4\n" + each_row("S{i},{c},{s}") + "\n<D>",
    "== t.txt\n       D 1    D 2    D 3    D 4    Supply\n" + each_row("Mill {m},{c},{s}") + "\nDemand,<D>",
    "== t.txt\n<ROUTES>\n\n<MS>\n\n<TD>",
    "== t.txt\nProblem 1\n3,4\n<C>\n<S>\n<D>\nOptimal: 505",
    "== supply.txt\n<S>\n== demand.txt\n<D>\n== cost.txt\n3,4\n<C>",
    "3\t4\n45 30 55\n25 40 35 30\n" + PARTS["C"].replace(",", "\t"),
    "== t.txt\n" + each_row("{c},|,{s}") + "\n--------\n<D>",
    "3,4\n<S>\n<D>\n<C>",
    "3,4,,\n<S>,\n<D>\n<C>",
    "3 4\n<S>\n<D>\n<C>",
    "Supply: <S>\nDemand: <D>\nCosts:\n<C>",
    "supply,<S>\ndemand,<D>\n" + each_row("cost,{c}"),
    "supply = [<S>]\ndemand = [<D>]\ncosts = np.array([\n" + each_row("  [{c}],") + "\n])",
    '== t.json\n{"supply": [<S>], "demand": [<D>], "costs": [' + each_row("[{c}],")[:-1] + "]}",
]
TABLEAUX = [
    *(
        ",<T>,Supply\n"
        + each_row("{m},{c},{s}" + unit)
        + "\nDemand,"
        + ",".join(f"{d}{unit}" for d in DEMAND)
        for unit in (" tn", "吨")
    ),
    ",<D>\n<SC>",
    "0,<D>\n<SC>",
    "<CS>\n<D>,0",
    "0,1,2,3,4\n<CS>\n<D>,",
    ",0,1,2,3,4\n"
    + "\n".join(f"{i},{row}" for i, row in enumerate([*PARTS["CS"].split(), PARTS["D"] + ","])),
    "Unnamed: 0,<T>,Supply\n<MCS>\nDemand,<D>,NaN",
    ",<T>,Supply\n<MCS>\nDemand,<D>,-",
    "From\\To,<T>,Total supply\n<MCS>\nTotal demand,<D>,130",
    "Sumber/Tujuan,<T>,Kapasitas\n<MCS>\nPermintaan,<D>,130",
    "Поставщики,Потребители,,,,Запасы\n,<T>,\n<MCS>\nПотребности,<D>,",
    "产地,<T>,产量\n<MCS>\n销量,<D>,",
    ",<T>,Supply (t)\n,-,,-,-,-\n<MCS>\nDemand,<D>,",
    ",<T>,Framboð\n<MCS>\nEftirspurn,<D>,",
    "No,Mill,<T>,Supply\n" + each_row("{i},{m},{c},{s}") + "\n,Demand,<D>,",
    "Mill,Region,<T>,Supply\n" + each_row("{m},West,{c},{s}") + "\nDemand,,<D>,",
    "Mill,Supply,<T>\n" + each_row("{m},{s},{c}") + "\nDemand,,<D>",
    ",<T>,Fixed cost,Capacity\n" + each_row("{m},{c},900{i},{s}") + "\nDemand,<D>,,",
    ",<T>,Supply,Penalty\n" + each_row("{m},{c},{s},{i}") + "\nDemand,<D>,,\nPenalty,3,2,4,2,,",
    ",<T>,Total,Supply\n" + each_row("{m},{c},{t},{s}") + "\nTotal,21,16,17,23,77,\nDemand,<D>,,",
    ",<T>,Supply\n<MCS>\nDemand,<D>,130\nTotal,46,56,52,53,260",
    ",<T>,Supply\nAlder,7,3,9,5,45\n\nBirch,4,8,6,11,30\nCedar,10,5,2,7,55\n\nDemand,<D>,",
    ",<T>,Supply\nNorth\nAlder,7,3,9,5,45\nSouth\nBirch,4,8,6,11,30\nCedar,10,5,2,7,55\nDemand,<D>,",
    ",<T>,Supply\n" + each_row("{m},{c},{s} t") + "\nDemand,25 t,40 t,35 t,30 t,",
    "3,4\n,<T>,Supply\n<MCS>\nDemand,<D>,",
    ",<T>,Supply\n<MCS>\nDemand,<D>,\n\nNorth-west corner\n,<T>,Supply\n<MPS>\nDemand,<D>,\n\nZ,505",
    ",<T>,Supply\n<MPS>\nDemand,<D>,\n\n,<T>,Supply\n<MCS>\nDemand,<D>,",
    ",<T>,Supply,,,<T>,Supply\n" + each_row("{m},{c},{s},,{m},{p},{s}") + "\nDemand,<D>,,,Demand,<D>",
    "Unit costs\n,<T>\n<MC>\n\nShipments\n,<T>,Shipped,,Supply\n<SOLVED>\nReceived,<D>\n,=,=,=,=\nDemand,<D>",
    ",<T>\n<MC>\n\n,<T>,Out,,Limit\n<BLANK>\nIn,0,0,0,0\n,>=,>=,>=,>=\nOrders,<D>\n\nTotal cost,0",
    ",<T>\n<MC>\n\n,<T>,Total,Supply\n" + each_row("{m},{p},{s},{s}") + "\nTotal,<D>\nDemand,<D>",
    ",<T>,Supply\n<MCS>\nDemand,<D>\n\n,<T>,Total\n<MPS>\nTotal,<D>",
    ",<T>,Supply\n<MCS>\n\n,<T>,Total\n<MPS>\nTotal,<D>\nDemand,<D>",
    "== Intro.xlsx\nHomework 3\nDue,12\n== Solution.xlsx\n,,\n,Exercise 1\n\n,,<T>,Supply\n"
    + each_row(",{m},{c},{s}")
    + "\n,Demand,<D>",
    "== Data.xlsx\n,<T>,Supply\n<MCS>\nDemand,<D>\n== Vogel.xlsx\n,<T>,Supply\n<MPS>\nDemand,<D>",
]
LISTS = [
    "from,to,cost\n<ROUTES>\n\nmill,supply\n<MS>\n\ntown,demand\n<TD>\n\nTotal cost,0",
    ",<T>\n<MC>\nSupply,<S>\nDemand,<D>",
    ",<T>,Supply,Demand\nAlder,7,3,9,5,45,25\nBirch,4,8,6,11,30,40\nCedar,10,5,2,7,55,35\n,,,,,,30",
    ",<T>,Supply\n<MCS>\n\nTown,Demand\n<TD>",
    "== c.csv\n,<T>\n<MC>\nDemand,<D>\n== s.csv\n<MS>",
    "Mill,<M>\nSupply,<S>\nTown,<T>\nDemand,<D>\nCost,<T>\n<MC>",
    "Supply\n<MS>\nTotal,130\n\nDemand\n<TD>\nTotal,130\n\nDistances (km)\n,<T>\n<MC>\n\nRate per km,1",
    "== costs.csv\n<C>\n== supply.csv\n45\n30\n55\n== demand.csv\n25\n40\n35\n30",
    "== c.csv\n,<T>\n<MC>\n== supply.csv\n<MS>\n== demand.csv\n<TD>\n== fixed_cost.csv\n"
    + each_row("{m},{i}00"),
    "== c.csv\n<C>\n== a.csv\n<S>\n== b.csv\n<D>",
    "== c.csv\n<C>\n== totals.csv\n<S>\n<D>",
    "== costs.csv\n0,1,2,3\n<C>\n== supply.csv\n0\n45\n30\n55\n== demand.csv\n0\n25\n40\n35\n30",
    "== costs.csv\n<C>\n== supply.csv\nmill,supply\n<MS>\n== demand.csv\ntown,demand\n<TD>",
    "== costs.csv\n<T>\n<MC>\n== supply.csv\nx\n45\n30\n55\n== demand.csv\ndemand\n25\n40\n35\n30",
    "== c.csv\n,<T>\n<MC>\n== t.csv\nSupply,Demand\n45,25\n30,40\n55,35\n,30",
    "== c.csv\n,<T>\n<MC>\n== t.csv\nMill,Supply,Town,Demand\nAlder,45,Quay,25\nBirch,30,Ridge,40\n"
    "Cedar,55,Shore,35\n,,Tarn,30",
    "== c.csv\nmill,to Quay,to Ridge,to Shore,to Tarn\n<MC>\n== s.csv\n<MS>\n== d.csv\ntown,demand\n<TD>",
    "== cost.csv\n,<T>\n<MC>\n== plan.csv\n,<T>\n<MP>\n== supply.csv\n<MS>\n== demand.csv\n<TD>",
    "== Costs.xlsx\n,<T>\n<MC>\n== Distance.xlsx\n,<T>\n"
    + lines(MILLS, COST * 9)
    + "\n== Supply.xlsx\n<M>\n<S>\n== Demand.xlsx\n<T>\n<D>",
    "== arcs.csv\nfrom,to,cost\n<ROUTES>\n== nodes.csv\nnode,type,amount\n"
    + lines(MILLS, ["supply"] * 3, SUPPLY)
    + "\n"
    + lines(TOWNS, ["demand"] * 4, DEMAND),
    "== arcs.csv\nfrom,to,cost\n<ROUTES>\n== nodes.csv\nnode,supply,demand\n"
    + lines(MILLS, SUPPLY, [0] * 3)
    + "\n"
    + lines(TOWNS, [""] * 4, DEMAND),
    "== arcs.csv\ntail,head,cost\n<ROUTES>\n== nodes.csv\nnode,b\n<MS>\n" + lines(TOWNS, np.negative(DEMAND)),
    "== r.csv\ni,j,c\n<IDS>\n== s.csv\ni,a\n1,45\n2,30\n3,55\n== d.csv\nj,b\n1,25\n2,40\n3,35\n4,30",
    "== r.csv\n<IDS>\n== supply.csv\n<S>\n== demand.csv\n<D>",
    "== r.csv\nroute_id,warehouse_id,store_id,lead_days,cost_per_unit\n"
    + each_route("R{n},{m},{t},{p},{c}")
    + "\n== w.csv\nwarehouse_id,city,lat,lon,supply_units\n"
    + each_row("{m},Town {i},5{i}.1,{i}.2,{s}")
    + "\n== s.csv\nstore_id,demand_units\n<TD>",
    "== r.csv\nOrigin,Destination,UnitCost,Quantity,Total cost\n"
    + each_route("{m},{t},{c},{p},{n}")
    + "\n== s.csv\nOrigin,Supply\n<MS>\n== d.csv\nDestination,Demand\n<TD>",
    "Plant,Capacity,Market,Demand,Cost\n" + each_route("{m},{s},{t},{d},{c}"),
    "From,To,Cost,Available inventory,Monthly demand\n" + each_route("{m},{t},{c},{s},{d}"),
    "== costs.csv\n,0,1,2,3\n"
    + lines(range(3), COST)
    + "\n== supply.csv\n,0\n"
    + lines(range(3), SUPPLY)
    + "\n== demand.csv\n,0\n"
    + lines(range(4), DEMAND),
    "Lane,Mill,Store,Cost,Mill capacity,Store_Demand\n" + each_route("L{n},{m},{t},{c},{s},{d}"),
    "Type,From,To,Value\n"
    + each_route("cost,{m},{t},{c}").replace("cost", "COSTS", 1)
    + "\n"
    + each_row("supply,{m},,{s}")
    + "\n"
    + lines(["demand"] * 4, [""] * 4, TOWNS, DEMAND),
]
_BY_NAME = {"supply": dict(zip(MILLS, SUPPLY, strict=True)), "demand": dict(zip(TOWNS, DEMAND, strict=True))}
OWN_JSON = [
    "== t.json\n" + json.dumps(data, indent=2)
    for data in (
        {"name": "May", "mills": MILLS, "supply": SUPPLY, "demand": DEMAND, "cost_matrix": COST.tolist()},
        _BY_NAME
        | {"costs": {m: dict(zip(TOWNS, COST[i].tolist(), strict=True)) for i, m in enumerate(MILLS)}},
        _BY_NAME
        | {"arcs": [{"from": MILLS[i], "to": TOWNS[j], "cost": int(COST[i, j])} for i, j in _ROUTES]},
        *(
            _BY_NAME | {"costs": {key.format(MILLS[i], TOWNS[j]): int(COST[i, j]) for i, j in _ROUTES}}
            for key in ("{} => {}", "{}-{}", "('{}', '{}')", "{}_to_{}")
        ),
    )
]


@pytest.mark.parametrize(
    "case", [*TEXTS, *TABLEAUX, *LISTS, *OWN_JSON], ids=lambda case: re.sub(r"\s", "|", case)[:70]
)
def test_it_is_the_same_problem_in_every_layout(case):
    problem = read(sources(case)).problem
    assert problem.cost.tolist() == COST.tolist()
    assert sorted((m.sum_over, m.values.tolist()) for m in problem.margins) == [
        ((1,), DEMAND),
        ((2,), SUPPLY),
    ]
    assert not problem.maximize


@pytest.mark.parametrize(
    ("case", "message"),
    [
        ("== t.txt\n3,5\n<S>\n<D>\n<IDS>", "fit no known layout.*--costs"),
        (
            ",<T>,Supply\n<MCS>\nDemand,<D>\n\n,<T>,Supply\n"
            + each_row("{m},1,2,3,{i},{s}")
            + "\nDemand,<D>",
            r"3 ways.*\(3\) both together",
        ),
        ("== t.txt\n3,4\n<C>\n<S>\n<D>\n\n2,2\n1,2\n3,4\n5,5\n4,6\n7,7", "fit no known layout"),
        (
            "from,to,km,cost per km,supply,demand\n" + each_route("{m},{t},{n},{c},{s},{d}"),
            "“cost per km” is not the cost of a whole route",
        ),
        (
            "== c.csv\n,<T>\n<MC>\nTotal,1,2,3,9\n== supply.csv\n<MS>\n== demand.csv\n<TD>",
            "“Total”",
        ),
        (",<T>\n<MC>", "3 × 4 costs in B2:E4, but no totals.*--assignment"),
        ("0,6,9\n6,0,3\n9,3,0", "no totals"),
        (",D1,D2,D3\nS1,4,6,9\nS2,5,1,3\nS3,7,2,", "no totals"),
        ("== t.txt\n3\n4,6,9\n5,1,3\n7,2,8", "3 × 3 costs.*--assignment"),
        (",<T>,Supply\nAnna,7,3,9,5,45\nLeo,4,8,6,11,30\nMax,10,5,2,7,55", "lack its demand row"),
        (",<T>,Supply\n<MPS>\nDemand,<D>", "holds a plan"),
        ("== t.txt\n4,6,9\n5,1,3\n7,2,8\n30,20,25\n10,40,25", "2 ways.*--choose"),
        ("== c.csv\n4,6\n5,1\n== x.csv\n30,20\n== y.csv\n10,40", "can be read in 2 ways"),
        (
            ",<T>,Supply\n<MCS>\nDemand,<D>\n\n,A,B,Supply\nN,4,6,40\nS,5,3,35\nDemand,45,20",
            r"\(2\) 2 × 2 costs in B8:C9",
        ),
        (",<T>,Capacity,Production\n" + each_row("{m},{c},6{i},{s}") + "\nDemand,<D>", "2 ways"),
        (",<T>\n<MC>\n\n<MS>\n\nQ,25\nR,40\nS,35\nT,31", "“Q” matches no label"),
        (
            "== a.csv\nfrom,to,cost\nA,H,1\nA,Z,9\nH,Z,2\n== n.csv\nnode,supply,demand\nA,5,0\nH,0,0\nZ,0,5",
            "transshipment",
        ),
    ],
)
def test_what_is_missing_or_in_doubt_is_said(case, message):
    with pytest.raises(InputError, match=message):
        read(sources(case))


@pytest.mark.parametrize(
    "case",
    [
        ",<T>,Supply\n<MCS>\nDemand,<D>",
        "<CS>\n<D>,0",
        ",<D>\n<SC>",
        ",,<T>\n,,<D>\n" + each_row("{m},{s},{c}"),
        "ai\\bj,<D>\n<SC>",
        ",D1,D2,D3,D4,D5\n" + each_row("S{i},{c},{s}") + "\nS4,<D>,",
        "== t.txt\n3,4\n<S>\n<D>\n<C>",
        "== cost.csv\n<ROUTES>\n== supply.csv\n<MS>\n== demand.csv\n<TD>",
        "from,to,cost,supply,demand\n" + each_route("{m},{t},{c},{s},{d}"),
    ],
)
@pytest.mark.parametrize(("old", "relations"), [(b"45", ["<=", "="]), (b"40", ["=", "<="])])
def test_the_larger_side_becomes_a_limit_in_every_layout(case, old, relations):
    reading = read([(name, data.replace(old, b"99")) for name, data in sources(case)])
    assert [margin.relation for margin in reading.problem.margins] == relations
    assert any("unbalanced" in note for note in reading.notes)


def test_totals_may_be_split_by_a_product_that_the_costs_ignore():
    demand = "== demand.csv\ntown,oak,pine\n" + lines(TOWNS, DEMAND, [1, 1, 1, 0])
    problem = read(
        sources(
            "== c.csv\n,<T>\n<MC>\n== supply.csv\nmill,pine,oak\n" + each_row("{m},1,{s}") + "\n" + demand
        )
    ).problem
    assert problem.cost.tolist() == np.dstack([COST, COST]).tolist()
    assert [margin.values[:, 1].tolist() for margin in problem.margins] == [SUPPLY, DEMAND]


def test_a_row_of_minimums_makes_the_other_row_a_limit():
    problem = read(sources(",<T>,Supply\n<MCS>\nMin demand,1,2,3,4\nMax demand,<D>")).problem
    assert [(m.relation, m.values.tolist()) for m in problem.margins[1:]] == [
        ("<=", DEMAND),
        (">=", [1, 2, 3, 4]),
    ]


@pytest.mark.parametrize("heading", ["capacity", "Route capacity", "lane_limit"])
def test_a_capacity_beside_each_route_limits_it(heading):
    case = f"from,to,cost,{heading},demand\n" + each_route("{m},{t},{c},2{n},{d}") + "\n\nfrom,supply\n<MS>"
    limits = next(margin for margin in read(sources(case)).problem.margins if not margin.sum_over)
    assert (limits.relation, limits.values[0].tolist()) == ("<=", [20, 21, 22, 23])


@pytest.mark.parametrize(
    ("case", "first"),
    [
        (",A,B,C,Supply\nN,0,0,0,10\nS,0,0,0,20\nDemand,5,10,15", [0, 0, 0]),
        (",A,B,C,Supply\nN,1,2,3,6\nS,3,2,1,6\nDemand,4,4,4", [1, 2, 3]),
        ("Cost,<T>,Supply\n<MPS>\nDemand,<D>", [0, 35, 0, 10]),
        (";A;B;Supply\nN;Rp 14.000;Rp 9.500;6\nS;Rp 3.000;Rp 800;6\nDemand;8;4", [14000, 9500]),
    ],
)
def test_costs_that_look_like_something_else(case, first):
    assert read(sources(case)).problem.cost[0].tolist() == first


def test_wrapped_lines_are_an_assignment_only_if_their_count_is_stated():
    costs = np.arange(11, 47)
    text = "\n".join(",".join(map(str, costs[i : i + 10])) for i in range(0, 36, 10))
    marks = Marks(assignment=True)
    assert read(sources("== t.txt\n6\n" + text), marks=marks).problem.cost.ravel().tolist() == costs.tolist()
    with pytest.raises(InputError, match="uneven"):
        read(sources("== t.txt\n" + text), marks=marks)


def test_rows_of_costs_can_be_marked_between_rows_of_amounts():
    case = ",A,,B,,Supply\nN,,4,,6,40\n,30,,10,,\nS,,5,,1,35\n,,,35,,\nDemand,30,,45,,"
    problem = read(sources(case), marks=Marks("B2:E2,B4:E4", "F2,F4", "B6,D6")).problem
    assert problem.cost.tolist() == [[4, 6], [5, 1]]
    assert [margin.values.tolist() for margin in problem.margins] == [[40, 35], [30, 45]]


@pytest.mark.parametrize(
    ("case", "note"),
    [
        (",<T>,Supply\n<MCS>\nDemand,<D>" + "\n\nweek,hours\n1,7" * 31, "more than 30 tables"),
        (
            "from,to,cost,supply,demand\n" + each_route("{m},{t},{c},{s},{d}").replace("Birch", "Alder."),
            "nearly the same, and were kept apart: from “Alder.”",
        ),
        ("Maksimasi\n,<T>,Supply\n<MCS>\nDemand,<D>", "The sum is minimised"),
        ("Depots\n\nRate per mile,3\n\n,<T>,Supply\n<MCS>\nDemand,<D>", "skipped “Rate per mile 3”"),
        ("== t.txt\nmax\n3,4\n<S>\n<D>\n<C>", "The sum is minimised"),
        (
            ",<T>,Production cost,Supply\n" + each_row("{m},{c},{i},{s}") + "\nDemand,<D>",
            "L leaves out “Production cost”",
        ),
    ],
)
def test_what_is_passed_over_comes_first_in_the_notes(case, note):
    assert note in read(sources(case)).notes[0]


@pytest.mark.parametrize(
    "case",
    [
        "Worker,1,2,3,4\n<MC>",
        "0,1,2,3\n<C>",
        "0,1,2,3,4\n" + each_row("{i},{c}"),
        each_row("{i},{c}"),
        "id,<T>\n" + each_row("10{i},{c}"),
        ",<T>,Total\n" + each_row("{m},{c},{t}") + "\nColumn min,4,3,2,5,",
        "== t.txt\nD1,D2,D3,D4\n<MC>",
    ],
)
def test_numbers_and_sums_at_the_edges_are_no_costs_of_an_assignment(case):
    assert read(sources(case), marks=Marks(assignment=True)).problem.cost.tolist() == COST.tolist()


def test_the_steps_of_the_hungarian_method_are_no_totals():
    costs = ",X,Y,Z\nA,4,6,9\nB,5,8,3\nC,7,2,6"
    step = "\n\nLess the minimum of each row\n,X,Y,Z\nA,0,2,5\nB,2,5,0\nC,5,0,4"
    with pytest.raises(InputError, match="give --assignment"):
        read(sources("Costs\n" + costs + step))


def test_a_square_that_counts_by_chance_stays_whole():
    problem = read(sources("1,2,3\n2,4,6\n3,6,9"), marks=Marks(assignment=True)).problem
    assert problem.sizes == (3, 3)


def test_each_layer_can_be_marked_on_its_own_sheet_with_its_totals():
    case = "== oak.xlsx\n,<T>,Supply\n<MCS>\nDemand,<D>\n== ash.xlsx\n,<T>,Supply\n"
    case += each_row("{m},{c},{i}") + "\nDemand,1,1,1,3"
    marks = Marks(*(f"oak!{cells},ash!{cells}" for cells in ("B2:E4", "F2:F4", "B5:E5")))
    margins = read(sources(case), marks=marks).problem.margins
    assert [margin.values.T.tolist() for margin in margins] == [[SUPPLY, [1, 2, 3]], [DEMAND, [1, 1, 1, 3]]]


def test_long_lines_may_be_columns_or_wrapped_rows():
    costs = np.random.default_rng(0).integers(1, 30, (15, 12))
    rows = [[12, 15], [150] * 12, [120] * 15, *costs]
    with pytest.raises(InputError, match="2 ways"):
        read(sources("== t.txt\n" + lines(rows)))
