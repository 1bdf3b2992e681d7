"""The column that says whether a row is a delivery, a pickup or a depot."""

import re

from haiso.formats.faults import listed, quoted
from haiso.formats.numbers import is_blank, plain
from haiso.formats.sheets.flags import holds_flags, says_yes
from haiso.formats.sheets.keys import header_words, key_of, words
from haiso.formats.sheets.loads import names_a_weight
from haiso.formats.sheets.table import Column, Row, Table

DELIVERY, PICKUP, DEPOT = "delivery", "pickup", "depot"

_NAMES = {
    DEPOT: "depot warehouse デポ 倉庫 拠点 配送センター 物流センター",
    PICKUP: "pickup pickups pick collection collect return returns 集荷 回収 引取 引取り 引き取り 返品 "
    "引上 引上げ 引き上げ abholung abholen ruckholung rucknahme retoure enlevement collecte ramasse "
    "ramassage reprise retour recogida recoger recoleccion retiro retirada devolucion",
    DELIVERY: "delivery deliveries deliver drop dropoff 配送 配達 納品 "
    "lieferung liefern anlieferung auslieferung zustellung livraison entrega entregar reparto despacho",
}
_KIND_OF = {name: kind for kind, names in _NAMES.items() for name in names.split()}
# These say something only in a column that is known to hold types.
_SHORT = {
    "p": PICKUP,
    "pu": PICKUP,
    "集": PICKUP,
    "d": DELIVERY,
    "配": DELIVERY,
    "del": DELIVERY,
    "lager": DEPOT,
    "entrepot": DEPOT,
    "almacen": DEPOT,
}
_PLAIN_STOPS = words(
    "stop customer client store shop service visit job order 店舗 顧客 配送先 kunde cliente "
    "shipment transfer 横持ち 店間移動 sendung umlagerung transfert envio traslado"
)
_BASES = words("hub base dc deposito magazzino magazijn")
_ASKING = words("is a the ist est es e un flag yn y n")
_ROLE = re.compile("typ|tipo|kind|categor|role|class")
_FLAG, _DEPOT_FLAG = "type flag", "type depot"


def assign_type(table: Table) -> None:
    """Of `Customer type` and `Order type`, or under any header, finds the column that tells pickups from deliveries."""
    named = table.columns.get("type")
    if named is None or not (named.chosen or _kinds_in(table, named) & {PICKUP, DELIVERY}):
        found = next((column for column in table.unread if _tells_pickups(table, column)), None)
        if found and named:
            table.release("type")
        if found:
            table.assign("type", [found])
        elif flag := next((column for column in table.unread if _flags_pickups(table, column)), None):
            table.assign(_FLAG, [flag])
            table.warn(f"column {flag} was read as marking the rows that are pickups.", flag)
    if (column := table.columns.get("type")) and not _kinds_in(table, column) & {PICKUP, DELIVERY}:
        if unknown := [quoted(text, 30) for text in dict.fromkeys(table.values(column)) if _kind(text) is None]:
            cause = f"column {column} has types that haiso does not know: {listed(unknown)}"
            table.warn(
                f"{cause}. Their loads were read as deliveries; a load to collect needs the type pickup.", column
            )
        if not _kinds_in(table, column) & {DEPOT}:
            table.release("type")


def assign_depot_flag(table: Table) -> None:
    """Finds a column such as `is_depot`, or `Node type` with `depot` in it. One that marks most rows is none."""
    for column in table.unread:
        marked = sum(key_of(text) == DEPOT for text in table.values(column))
        if _ROLE.search(key_of(column.name)) and "type" not in table.columns and 0 < 2 * marked <= len(table.rows):
            table.guess(_DEPOT_FLAG, column, "marking the rows that are depots")
            return
        name = "".join(word for word in header_words(column.name) if word not in _ASKING)
        name = re.sub("^is|フラグ$", "", name)
        is_about_it = (_kind(name) == DEPOT or name in _BASES) and not column.chosen and holds_flags(table, column)
        if is_about_it and 0 < 2 * sum(says_yes(row, column) for row in table.rows) <= len(table.rows):
            table.guess(_DEPOT_FLAG, column, "marking the rows that are depots")
            return


def names_pickups(table: Table, column: Column) -> bool:
    """Whether a cell says no more than "pickup", or some say "delivery" and others another word."""
    kinds = {_KIND_OF.get(key_of(text)) for text in table.values(column)}
    return PICKUP in kinds or {DELIVERY, None} <= kinds


def _kind(text: str) -> str | None:
    """The plain stop is "", and None is a word that is not known."""
    key = key_of(text)
    return _KIND_OF.get(key) or _SHORT.get(key) or ("" if key in _PLAIN_STOPS or is_blank(text) else None)


def _kinds_in(table: Table, column: Column) -> set[str | None]:
    """A and B beside D show that D is no delivery."""
    values = set(table.values(column))
    kinds = set(map(_kind, values))
    return kinds if None not in kinds else {None, *(_KIND_OF.get(key_of(text)) for text in values)}


def _tells_pickups(table: Table, column: Column) -> bool:
    meaning = table.vocabulary.meaning(column.name)
    keys = set(map(key_of, table.values(column)))
    if (meaning and meaning.field == "type") or keys == {"p", "d"}:
        return PICKUP in _kinds_in(table, column)
    kinds = {_KIND_OF.get(key) for key in keys}
    is_about_it = any(name in key_of(column.name) for name in _KIND_OF if len(name) > 4 or not name.isascii())
    return PICKUP in kinds and (DELIVERY in kinds or (is_about_it and None not in kinds))


def _flags_pickups(table: Table, column: Column) -> bool:
    """Under `Pickup`, 0 and 1 could be amounts, but hardly beside a weight."""
    name = re.sub(r"^is|flag$|フラグ$", "", key_of(column.name))
    if _KIND_OF.get(name) != PICKUP or not holds_flags(table, column):
        return False
    is_asked = name != key_of(column.name) or plain(column.name).endswith("?")
    return is_asked or not table.has_numbers(column) or any(map(names_a_weight, table.unread))


class Kinds:
    """Reads each row's kind."""

    def __init__(self, table: Table) -> None:
        self._table = table
        column = table.columns.get("type")
        self._is_strict = column is not None and bool(_kinds_in(table, column) & {PICKUP, DELIVERY})

    def of(self, row: Row) -> str:
        """DELIVERY unless the row says otherwise."""
        table = self._table
        kind = _kind(table.text(row, "type"))
        if kind is None and self._is_strict:
            table.cell_fault(row, "type", "is not a type that haiso knows; write delivery, pickup or depot")
        if self.is_pickup(row):
            return PICKUP
        if self._is_flagged(row, _DEPOT_FLAG) or key_of(table.text(row, _DEPOT_FLAG)) == DEPOT:
            return DEPOT
        is_named_so = any(_KIND_OF.get(key_of(table.text(row, field))) == DEPOT for field in ("id", "name"))
        return DEPOT if kind == DEPOT or is_named_so else DELIVERY

    def is_pickup(self, row: Row) -> bool:
        """As `of`, but it keeps no fault."""
        return self._is_flagged(row, _FLAG) or self._is_typed(row, PICKUP)

    def is_directed(self, row: Row) -> bool:
        """Whether the row itself says which way its load goes."""
        return self.is_pickup(row) or self._is_typed(row, DELIVERY) or _FLAG in self._table.columns

    def _is_typed(self, row: Row, kind: str) -> bool:
        return self._is_strict and _kind(self._table.text(row, "type")) == kind

    def _is_flagged(self, row: Row, field: str) -> bool:
        return field in self._table.columns and says_yes(row, self._table.columns[field])
