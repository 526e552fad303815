"""The words that mark a table's parts, and when two spellings mean the same label."""

import json
import re
import unicodedata
from collections.abc import Iterable
from enum import Enum, auto
from functools import lru_cache

from mtp_core.schemes.scheme import Relation


class Role(Enum):
    """What a heading says about the cells under it or beside it."""

    COST = auto()
    PROFIT = auto()
    MEASURE = auto()
    """Serves as the cost where nothing is called cost: a price, a distance."""
    SUPPLY = auto()
    DEMAND = auto()
    TOTAL = auto()
    CAPACITY = auto()
    MINIMUM = auto()
    RELATION = auto()
    CONSTRAINT = auto()
    REMARK = auto()
    COUNTER = auto()


COSTS = frozenset({Role.COST, Role.PROFIT, Role.MEASURE})
TOTALS = frozenset({Role.SUPPLY, Role.DEMAND, Role.CAPACITY, Role.MINIMUM, Role.TOTAL})
SUMMED = frozenset({"", "*"})
"""In an index column: the row is a total over that index."""

_WORDS = {
    Role.PROFIT: "profit profits revenue gewinn bénéfice beneficio ganancia profitto lucro winst zysk zisk "
    "прибыль",
    Role.COST: "cost costs unitcost kosten transportkosten stückkosten frachtkosten coût coûts cout costo "
    "costos coste costes costi custo custos koszt koszty náklady kostnad maliyet biaya стоимость затраты "
    "вартість κόστος 成本 运费 費用 コスト 비용",
    Role.MEASURE: "price prices rate tariff freight distance preis entfernung prix tarif precio prezzo "
    "preço prijs cena цена тариф",
    Role.MINIMUM: "min minimum lower",
    Role.CAPACITY: "capacity capacities max maximum upper limit kapazität capacité capacidad capacità "
    "capacidade capaciteit kapacita мощность",
    Role.SUPPLY: "supply supplies available availability stock production angebot vorrat bestand offre "
    "disponibilité oferta disponibilidad offerta disponibilità aanbod podaż nabídka tillgång utbud arz "
    "запас запасы запаси предложение προσφορά 供应 供应量 产量 供給 供給量 공급",
    Role.DEMAND: "demand demands required requirement requirements need needs bedarf nachfrage demande "
    "besoin besoins demanda domanda fabbisogno procura vraag popyt poptávka efterfrågan talep спрос "
    "потребность потребности потреби попит ζήτηση 需求 需求量 销量 需要 需要量 수요",
    Role.TOTAL: "total totals sum amount quantity qty rhs summe gesamt menge somme quantité suma cantidad "
    "totale quantità totaal razem celkem итого всего сумма 合计 合計",
    Role.RELATION: "relation relations sense sign operator beziehung relación relazione relação",
    Role.CONSTRAINT: "constraint",
    Role.REMARK: "note notes comment comments remark remarks bemerkung bemerkungen kommentar notiz notizen "
    "hinweise remarque remarques commentaire nota notas примечание",
    Role.COUNTER: "id no nr index unnamed",
}
"""Where a heading has words of several roles (“total cost”), the role listed first wins."""

ROLES = {word.casefold(): role for role, words in _WORDS.items() for word in words.split()}
_FILLERS = frozenset(
    "unit units unitaire unitario shipping transport transportation grand in of de t kg tons tonnes "  # noqa: SIM905
    "eur usd gbp chf bound".split()
)
_RELATIONS = {
    Relation.AT_MOST: ("<=", "=<", "≤", "≦", "⩽", "<", "le", "at most", "max"),
    Relation.AT_LEAST: (">=", "=>", "≥", "≧", "⩾", ">", "ge", "at least", "min"),
    Relation.EQUAL: ("=", "==", "eq", "equal", "exactly"),
}
_SIGN = re.compile("[<>=≤≥≦≧⩽⩾]+")
_ASIDE = re.compile(r"\(.*?\)|\[.*?\]|\b(?:per|pro|par|por|je) .*|/\s*(?:unit|t|kg|km)$|(?<=^unnamed): \d+")


def fold(text: str) -> str:
    """The same text for all spellings that differ only in case, spacing or Unicode form."""
    folded = " ".join(unicodedata.normalize("NFKC", text).casefold().replace("’", "'").split())
    return re.sub(r"^(\d+)\.0$", r"\1", folded)


def words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", fold(text))


@lru_cache(maxsize=4096)
def role(heading: str) -> Role | None:
    """The role of a heading that says nothing else, units aside: ``Unit cost (€/t)``, not ``Cost centre``."""
    if len(heading) > 80 or is_literal(heading):
        return None
    found = {ROLES.get(word) for word in words(_ASIDE.sub(" ", fold(heading))) if word not in _FILLERS}
    return None if None in found else next((role for role in _WORDS if role in found), None)


def hint(text: str) -> Role | None:
    """The role that some word of a longer heading or of a file name points to."""
    found = set() if is_literal(text) else {ROLES.get(word) for word in words(text)}
    return next((role for role in _WORDS if role in found), None)


def relation_of(text: str) -> Relation | None:
    """The relation that a cell spells."""
    spelling = fold(text).strip("'")
    return next((relation for relation, forms in _RELATIONS.items() if spelling in forms), None)


def are_signs(cells: Iterable[str]) -> bool:
    """Whether a row or column holds relations such as ``<=``, and nothing else but a heading for them."""
    distinct = set(cells) - {""}
    return all(relation_of(c) or role(c) is Role.RELATION for c in distinct) and any(
        map(_SIGN.fullmatch, distinct)
    )


def split_relation(text: str) -> tuple[Relation | None, str]:
    """The relation within ``≤ 40`` or ``Supply (<=)``, and the rest of the text."""
    sign = _SIGN.search(text)
    if sign is None or (relation := relation_of(sign[0])) is None:
        return None, text
    return relation, text.replace(sign[0], "", 1).strip()


def is_literal(cell: str) -> bool:
    """Text in single quotes is taken letter for letter, and is never a keyword."""
    return len(cell) > 1 and cell[0] == cell[-1] == "'"


def literal(text: str) -> str:
    """Any text as a cell that reads back exactly. What cannot be printed is escaped as in JSON."""
    return "'" + "".join(c if c.isprintable() and c != "\\" else json.dumps(c)[1:-1] for c in text) + "'"


def text_of(cell: str) -> str:
    """The label, name or title that a cell stands for."""
    if not is_literal(cell):
        return " ".join(unicodedata.normalize("NFC", cell).split())
    escapes = r"(?:\\u[0-9a-f]{4}|\\[\\bfnrt])+"
    return re.sub(escapes, lambda found: json.loads(f'"{found[0]}"'), cell[1:-1])


def key_of(cell: str) -> str:
    """What two cells have in common if they are the same label or name."""
    return cell if is_literal(cell) else fold(cell)
