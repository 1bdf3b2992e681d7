"""A pickup's row and a delivery's row that have one order's number, and so are the two ends of a shipment."""

import re

from haiso.formats.faults import listed, quoted
from haiso.formats.numbers import is_blank
from haiso.formats.sheets.ids import names_an_order, tidy_id
from haiso.formats.sheets.keys import key_of
from haiso.formats.sheets.kinds import DELIVERY, PICKUP, Kinds
from haiso.formats.sheets.shipments.columns import has_ends
from haiso.formats.sheets.table import Column, Row, Table

_LINK = re.compile("(?:pair|transfer|booking|request|job|ペア|paar|paire|par|)(?:no|nr|number|id|ref|番号)?")


def assign_pairs(table: Table) -> None:
    """Finds the column that links them. A delivery and a return at one door are no shipment."""
    if "shipment" in table.columns:
        if table.columns["shipment"].chosen:
            return
        table.release("shipment")
    for column in [*table.unread, *filter(None, [table.columns.get("id")])]:
        is_link = names_an_order(column) or (column.name and _LINK.fullmatch(key_of(column.name)))
        if is_link and not has_ends(table) and any(_goes_somewhere(table, rows) for rows in _groups(table, column)):
            table.assign("shipment", [column])
            fix = f"If they are not, add --column {quoted(f'attribute={column.header}')}."
            table.warn(f"a pickup and a delivery that agree in column {column} are one shipment. {fix}", column)
            return


def read_pairs(table: Table) -> dict[str, tuple[Row, Row]]:
    """Each shipment's pickup and delivery."""
    kinds, pairs = Kinds(table), {}
    for rows in _groups(table, table.columns["shipment"]) if "shipment" in table.columns else ():
        if len(rows) == 2:
            pickup, delivery = rows if kinds.is_pickup(rows[0]) else rows[::-1]
            pairs[tidy_id(table.text(pickup, "shipment"))] = pickup, delivery
        else:
            numbers = listed([row.number for row in rows])
            table.cell_fault(
                rows[0], "shipment", f"is in rows {numbers}; a shipment has one {PICKUP} and one {DELIVERY}"
            )
    return pairs


def _groups(table: Table, column: Column) -> list[list[Row]]:
    """The rows that share a value, where some are pickups and some are not."""
    kinds, groups = Kinds(table), dict[str, list[Row]]()
    for row in table.rows:
        if not is_blank(text := row.cell(column).text):
            groups.setdefault(tidy_id(text), []).append(row)
    return [rows for rows in groups.values() if len(rows) > 1 and len(set(map(kinds.is_pickup, rows))) == 2]


def _goes_somewhere(table: Table, rows: list[Row]) -> bool:
    fields: tuple[str, ...] = ("lat", "lon", "coordinates")
    if not all(any(table.text(row, field) for field in fields) for row in rows):
        fields += ("address", "street", "house_number")
    return len({tuple(table.text(row, field) for field in fields) for row in rows}) > 1
