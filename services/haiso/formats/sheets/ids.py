"""What each row is called."""

import re

from haiso.formats.faults import quoted
from haiso.formats.numbers import plain, unguarded
from haiso.formats.sheets.keys import key_of
from haiso.formats.sheets.shipments.columns import has_ends
from haiso.formats.sheets.table import Column, Row, Table

# What else may tell rows apart, where nothing better does.
_PAPER = re.compile(
    "(?:no|numero|num)?(?:de)?(?:order|salesorder|so|po|bl|bol|invoice|shipment|consignment|ticket|tracking|deliverynote|docket|registration|reg"
    "|licen[cs]eplate|auftrag|lieferschein|beleg|rechnungs?|sendungs?|commande|facture|envoi|expedition|pedido|albaran|envio"
    "|伝票|注文|受注|発注|送り状|管理|オーダー)"
    "(?:no|nr|num|number|nummer|id|ref|番号)?"
)


def tidy_id(text: str) -> str:
    """An id as typed, but for full-width digits and the `.0` that a data frame adds to whole numbers."""
    text = re.sub(r"^(\d+)\.0$", r"\1", unguarded(text))
    return plain(text) if text.isdecimal() else text


def id_columns(table: Table) -> list[Column]:
    """The column that is read as the id, and then the others that could be, the likeliest first."""
    meanings = {column: table.vocabulary.meaning(column.name) for column in table.unread}
    others = sorted((meaning.rank, column) for column, meaning in meanings.items() if meaning and meaning.field == "id")
    return [table.columns["id"], *(column for _, column in others)] if "id" in table.columns else []


def names_an_order(column: Column) -> bool:
    """Whether a header is such as `Invoice no.`."""
    return bool(_PAPER.fullmatch(key_of(column.name)))


def choose_id_column(table: Table) -> None:
    """A customer's code repeats where the customer has two orders, so a column that does not repeat is preferred."""
    columns = id_columns(table)
    papers = [column for column in table.unread if names_an_order(column) and _is_unique(table, column)]
    if papers and not columns and has_ends(table):
        table.assign("id", papers[:1])
    if not columns or columns[0].chosen or _is_unique(table, columns[0]):
        return
    if unique := [column for column in [*columns[1:], *papers] if _is_unique(table, column)]:
        table.release("id")
        table.assign("id", unique[:1])
        table.warn(f"column {unique[0]} was read as the id, as {columns[0]} does not tell the rows apart.", unique[0])


def _is_unique(table: Table, column: Column) -> bool:
    ids = list(map(tidy_id, table.values(column)))
    return 0 < len(ids) == len(set(ids))


def read_id(table: Table, row: Row, rows_by_id: dict[str, int], otherwise: str) -> str:
    """A row's id, which no earlier row may have."""
    table.ids[row.number] = tidy_id(table.text(row, "id")) or otherwise
    return claim_id(table, row, rows_by_id, table.ids[row.number])


def claim_id(table: Table, row: Row, rows_by_id: dict[str, int], name: str) -> str:
    """Keeps a fault if an earlier row has the name."""
    if rows_by_id.setdefault(name, row.number) != row.number:
        table.fault(row, "id", f"{quoted(name)} is also the id in row {rows_by_id[name]}; each row needs its own")
    return name
