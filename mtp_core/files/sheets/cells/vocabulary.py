"""The words that mark a table's parts, and when two spellings mean the same label."""

import json
import re
import unicodedata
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
    PLAN = auto()
    """Amounts that somebody worked out, which are no part of the problem."""
    INDEX = auto()
    """A column of labels. No heading says so, but a user can."""
    RELATION = auto()
    CONSTRAINT = auto()
    REMARK = auto()
    COUNTER = auto()


COSTS = frozenset({Role.COST, Role.PROFIT, Role.MEASURE})
TOTALS = frozenset({Role.SUPPLY, Role.DEMAND, Role.CAPACITY, Role.MINIMUM, Role.TOTAL})
SIDES = frozenset({Role.SUPPLY, Role.DEMAND})
_OWNED = SIDES | {Role.CAPACITY}
SUMMED = frozenset({"", "*"})
"""In an index column: the row is a total over that index."""

_WORDS = {
    Role.PROFIT: "profit profits revenue revenues gewinn gewinne deckungsbeitrag bénéfice bénéfices "
    "beneficio beneficios ganancia ganancias utilidad utilidades profitto lucro lucros winst zysk zyski zisk "
    "keuntungan laba прибыль прибуток 利润 利益",
    Role.COST: "cost costs unitcost kosten transportkosten stückkosten frachtkosten kostenmatrix coût coûts "
    "cout couts costo costos coste costes costi custo custos koszt koszty kosztów náklady kostnad kostnader "
    "omkostninger kustannus kustannukset költség költségek costuri troškovi maliyet maliyetler biaya ongkos "
    "стоимость стоимости стоимостей затраты затрат издержки вартість витрати κόστος 成本 运费 运价 單位運價 "
    "单位运价 費用 コスト 輸送費 輸送コスト 비용 التكلفة هزینه עלות ต้นทุน",
    Role.MEASURE: "price prices rate rates tariff tariffs freight distance distances km miles time times "
    "preis preise entfernung entfernungen prix tarif tarifs precio precios distancia distancias flete prezzo "
    "distanza distanze preço frete distância prijs afstand cena ceny kaina odległość jarak "
    "цена цены тариф тарифы тарифов тарифи расстояние 距离 距離",
    Role.MINIMUM: "min minimum lower mínimo mínima minimo minima",
    Role.CAPACITY: "capacity capacities cap max maximum upper limit limits kapazität kapazitäten capacité "
    "capacités capacidad capacidades capacità capacidade capaciteit kapacita kapacity kapacitet "
    "kapasitas kapasite máximo máxima мощность мощности способность грузоподъемность грузоподъёмность "
    "вместимость потужність 容量 产能",
    Role.SUPPLY: "supply supplies available availability avail stock stocks inventory production output "
    "dispo angebot angebote angebotsmenge vorrat bestand offre offres disponibilité disponibilités "
    "disponible disponibles provision provisions existencias zásoba zásoby atsargos ресурс ресурсы "
    "oferta ofertas suministro disponibilidad producción produccion offerta "
    "disponibilità produzione disponibilidade estoque produção aanbod voorraad podaż podaz zapasy nabídka "
    "ponuka ponuda tillgång utbud tilbud udbud kínálat készlet ofertă disponibil arz persediaan pasokan "
    "penawaran suplai cung запас запасы запаси наличие предложение пропозиція προσφορά "
    "库存 庫存 在庫 存量 供货 发量 可供 "
    "供应 供应量 供给 供给量 产量 產量 供給 供給量 生産量 공급 공급량 العرض عرضه היצע อุปทาน",
    Role.DEMAND: "demand demands demanded required requirement requirements need needs needed bedarf bedarfe "
    "bedarfsmenge nachfrage demande demandes besoin besoins commande commandes demanda demandas "
    "requerimiento requerimientos domanda richiesta fabbisogno procura necessidade vraag popyt "
    "zapotrzebowanie poptávka požadavky dopyt potražnja efterfrågan efterspørgsel etterspørsel behov "
    "kereslet igény cerere necesar talep permintaan kebutuhan cầu спрос потребность потребности "
    "заявки потреби потреба попит ζήτηση objednávka poreikis заявка "
    "收量 订货 需求 需求量 销量 銷量 需要 需要量 수요 수요량 الطلب تقاضا ביקוש อุปสงค์",
    Role.PLAN: "plan solution shipment shipments shipped sent received delivered flow flows allocation "
    "allocations decision decisions variables result results lösung solución solução soluzione решение план",
    Role.TOTAL: "total totals sum sums amount quantity qty rhs summe gesamt menge somme quantité suma "
    "cantidad totales totale quantità quantidade totaal razem celkem toplam jumlah tổng итого всего сумма "
    "合计 合計",
    Role.RELATION: "relation relations sense sign operator beziehung relación relazione relação",
    Role.CONSTRAINT: "constraint",
    Role.REMARK: "note notes comment comments remark remarks bemerkung bemerkungen kommentar notiz notizen "
    "hinweise remarque remarques commentaire nota notas примечание",
    Role.COUNTER: "id no nr index unnamed",
}
"""Where a heading has words of several roles (“total cost”), the role listed first wins."""


def _unaccented(text: str) -> str:
    return re.sub("(?<=[a-z])[\u0300-\u036f]+", "", unicodedata.normalize("NFD", text))


ROLES = {word.casefold(): role for role, words in _WORDS.items() for word in words.split()}
ROLES |= {_unaccented(word): role for word, role in ROLES.items() if len(word) > 5}
_FILLERS = frozenset(
    "unit units unitaire unitaires unitario unitarios shipping transport transportation transporte "  # noqa: SIM905
    "grand in of de des t kg tons tonnes eur usd gbp chf bound matrix matrice matriz матрица table vector "
    "tabel tabla tabela tabelle tableau matriks macierz таблица провозная пропускная "
    "ai bj 单位 單位 表 量 吨 元 maximise maximize minimise minimize".split()
)
_ENDS = {
    Role.SUPPLY: "from source sources src origin origins origen origem supplier suppliers "
    "plant plants factory factories von de desde 供应商 供应地 供应点 产地",
    Role.DEMAND: "to destination destinations dest dst destino sink customer customers consumer "
    "consumers client clients market markets nach vers hacia 需求地 需求点 销地",
}
_LETTERS = dict.fromkeys(("a", "s", "sup"), Role.SUPPLY) | dict.fromkeys(("b", "d", "dem"), Role.DEMAND)
_KNOWN = sorted({*ROLES, *_FILLERS, *" ".join(_ENDS.values()).split()}, key=len, reverse=True)
_COMPOUND = re.compile(
    "|".join(word for word in _KNOWN if "\u3040" <= word[0] <= "\u9fff")
    + r"|(?:kosten|bedarf|bestand|kapazität|kapazitäten|nachfrage|angebot)\b"
)
_RELATIONS = {
    Relation.AT_MOST: "<=,=<,≤,≦,⩽,<,le,max,at most,less than or equal to,no more than,=<=,not <=",
    Relation.AT_LEAST: ">=,=>,≥,≧,⩾,>,ge,min,at least,greater than or equal to,no less than,=>=,not >=",
    Relation.EQUAL: "=,==,eq,equal,exactly,equal to,not =",
}
"""The add-in What'sBest! writes “=<=” where a limit binds, and “Not <=” where a trial plan breaks it."""
_SPELLINGS = {form: relation for relation, forms in _RELATIONS.items() for form in forms.split(",")}
_PHRASES = frozenset({"exactly", *(form for form in _SPELLINGS if " " in form)})
_SIGN = re.compile("[<>=≤≥≦≧⩽⩾＜＞＝]+")
_ASIDE = re.compile(
    r"\(.*?\)|\[.*?\]|(?:\b|_)(?:per|pro|par|por|je)[ _].*|/\s*(?:unit|t|kg|km)$|(?<=^unnamed): \d+",
    re.IGNORECASE,
)
_SLACK = re.compile(
    r"(?i)\b(?:un(?:met|used|satisfied)|slack|excess|used|remaining"
    r"|(?<!be )met(?!\.)|utili[sz](?:ed|ation))\b"
)
_NO_PROFIT = re.compile(
    r"minimi|\b(?:not|non|never|loss|losses|regret|opportunity|shipping|transport|expenses?|charges?|fees?)\b"
)
_OF_PROFITS = re.compile("(?i)^(?:expected|estimated|projected|net|gross) ")
_PRICE_UNIT = re.compile(r"(?<=\S) ?[(\[](?:[$€£¥]|[^/]{1,5}/\w{1,8})[)\]]$")


def clean(cell: str) -> str:
    """A cell without the space and invisible characters around it, or Excel's ``="007"`` wrapping."""
    cell = cell.strip()
    if not cell.isascii():
        cell = cell.strip("\ufeff\u200b\u200e\u200f\u2060").strip()
    return cell[2:-1].strip() if cell[:2] == '="' and cell[-1] == '"' else cell


def fold(text: str) -> str:
    """The same text for all spellings that differ only in case, spacing or Unicode form."""
    folded = " ".join(unicodedata.normalize("NFKC", text).casefold().replace("’", "'").split())
    return folded[:-2] if folded.endswith(".0") and folded[:-2].isdecimal() else folded


def words(text: str) -> list[str]:
    """The words of a text, also those run together as in ``UnitCost``, in German and in Chinese."""
    text = fold(re.sub("(?<=[a-z]{2})(?=[A-Z][a-z]{2})", " ", text))
    return re.findall(r"(?:[^\W_]|[\u0e31-\u0e4e])+", _COMPOUND.sub(r" \g<0> ", text))


@lru_cache(maxsize=4096)
def role(heading: str) -> Role | None:
    """The role of a heading that says nothing else, units aside: ``Unit cost (€/t)``, not ``Cost centre``."""
    if len(heading) > 80 or is_literal(heading):
        return None
    said = ["no"] if heading == "#" else words(_ASIDE.sub(" ", heading))
    found = {ROLES.get(word) for word in said if word not in _FILLERS}
    return None if None in found else _first(found)


@lru_cache(maxsize=4096)
def hint(text: str) -> Role | None:
    """The role that some word of a longer heading or of a file name points to."""
    return None if is_literal(text) else _first({ROLES.get(word) for word in words(text[:200])})


def caption_role(caption: str) -> Role | None:
    """“Food bank (non-profit)” must not turn the sense round, so a profit has to be all that is said.

    “Supply and demand” may stand above any part of a problem.
    """
    said = {ROLES.get(word) for word in words(caption[:200])}
    found = _first(said - SIDES) if said >= SIDES else role(caption) or hint(caption)
    return Role.COST if found is Role.PROFIT and not role(_OF_PROFITS.sub("", caption)) else found


def is_slack(heading: str) -> bool:
    """Whether it may name what a plan uses of the totals, or leaves of them. “Minimum used” does not."""
    return bool(_SLACK.search(heading[:200])) and hint(heading) is not Role.MINIMUM


def goal_of(caption: str) -> str:
    """What a caption says is to be maximised.

    >>> goal_of("Teachers: maximise the total rating"), goal_of("Maximum loads")
    ('rating', '')
    """
    found = re.search(r"maximi[sz]e (?:the |total |overall )*(.+)", fold(caption))
    return found[1] if found else ""


def asks_for_profit(text: str) -> bool:
    """Whether it asks to maximise the profit.

    >>> asks_for_profit("Maximise the total net profit."), asks_for_profit("Maximise the use of trucks")
    (True, False)
    """
    return Role.PROFIT in map(ROLES.get, words(goal_of(text[:2000]))[:2])


def speaks_against_profit(text: str) -> bool:
    """Whether it names something else that the numbers could be, or denies something."""
    said = words(text[:2000])
    return bool({Role.COST, Role.MEASURE} & set(map(ROLES.get, said)) or _NO_PROFIT.search(" ".join(said)))


def says_nothing(heading: str) -> bool:
    """Whether a heading is at most a unit of amounts, such as “tons”."""
    return _FILLERS.issuperset(words(heading))


def _first(found: set[Role | None]) -> Role | None:
    return next((role for role in _WORDS if role in found), None)


def end_of(name: str) -> Role | None:
    """The side that an index of this name is on: “from” supplies, “to” demands."""
    return next((side for side, names in _ENDS.items() if set(words(name)) & set(names.split())), None)


def side_of(letter: str) -> Role | None:
    """The side that books and programs mean by a letter such as a or d."""
    return _LETTERS.get(fold(letter).rstrip(" :="))


def relation_of(text: str) -> Relation | None:
    """The relation that a cell spells."""
    return _SPELLINGS.get(fold(text).strip("'"))


def is_sign(cell: str) -> bool:
    """Whether a cell is a relation and can be no label: ``<=`` or “at most”, but not “max”."""
    return cell.lower() in _PHRASES or (
        bool(_SIGN.fullmatch(cell.strip("'"))) and relation_of(cell) is not None
    )


def split_relation(text: str) -> tuple[Relation | None, str]:
    """The relation within ``≤ 40`` or ``Supply (<=)``, and the rest of the text."""
    sign = None if re.search(r"</?[a-z]+>|->", text) else _SIGN.search(text)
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


def gist(cell: str) -> str:
    """What is left of a label however a program or a person spells it.

    >>> gist("to_San-José"), gist("SAN JOSE"), gist("Bay 1.5")
    ('sanjose', 'sanjose', 'bay1.5')
    """
    bare = _PRICE_UNIT.sub("", cell[:200])
    first, *rest = re.split(r"(?<=\D)[ _.'-]+(?=.)|[ _.'-]+(?=\D)", _unaccented(fold(bare)))
    return "".join(rest if rest and first in ("from", "to") else [first, *rest]) + cell[200:]


def priced(heading: str) -> tuple[Role | None, str]:
    """What a heading such as “Cost to Ayr” holds, if it says so, and the place that it names."""
    first, *rest = re.split("[ _.-]+", heading, maxsplit=1)
    said = ROLES.get(fold(first))
    if not rest or said not in COSTS:
        return None, heading
    link, _, place = rest[0].partition(" ")  # As in “Kosten ab Essen”.
    return said, place if link.islower() and len(link) < 6 and place[:1].isupper() else rest[0]


def owner_of(cell: str) -> str:
    """Whose total a name such as “Erie capacity” or “Demand at Ayr” is. Blank for any other."""
    found = re.fullmatch(r"(\w+?)[ _:]+(?:(?:at|of|in|for|from) )?(.+)", cell[:80])
    rest, _, last = cell[:80].replace("_", " ").rpartition(" ")
    return found[2] if found and role(found[1]) in _OWNED else rest if role(last) in _OWNED else ""


@lru_cache(maxsize=8192)
def key_of(cell: str) -> str:
    """What two cells have in common if they are the same label or name."""
    return cell if is_literal(cell) else fold(cell)
