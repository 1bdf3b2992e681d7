"""Which end each column is about, in a sheet whose rows have a place to fetch from and a place to bring to."""

import re

from haiso.formats.faults import listed
from haiso.formats.numbers import readings
from haiso.formats.sheets.contents import holds_clock_times, holds_positions, mostly
from haiso.formats.sheets.ends import ENDS, FROM, TO, split_end, without_end
from haiso.formats.sheets.flags import holds_flags
from haiso.formats.sheets.headers import IMPLYING_AN_END, OF_AN_END, STOPS
from haiso.formats.sheets.keys import key_of
from haiso.formats.sheets.places.columns import address_ends
from haiso.formats.sheets.table import Column, Table
from haiso.formats.sheets.vocabulary import DOUBTFUL, WEAK, Meaning

_POSITION = ("lat", "lon", "coordinates")
_OF_A_PLACE = (*_POSITION, "name", "window", "hours")
_SHARED = ("name", "window", "hours", "service", "setup", "sequence")
PER_END = (*_POSITION, *_SHARED)


def meanings_by_end(table: Table) -> dict[Column, Meaning]:
    """Each column's meaning; none if the sheet has one place to a row."""
    if table.vocabulary is not STOPS:
        return {}
    meanings = {column: meaning for column in table.unread if (meaning := _meaning(table, column))}
    places = {_end_of(meaning.field) for meaning in meanings.values() if without_end(meaning.field) in _POSITION}
    places = places or address_ends(table)
    if len(places) < 2 or (places == {"", TO} and not _has_two_points(meanings)):
        return {}
    # Beside `pickup_lat`, a plain `lat` is the delivery's, and so is a plain `window`.
    unsaid = next((end for end in ENDS if end not in places), "")
    return {
        column: meaning._replace(field=unsaid + meaning.field) if meaning.field.startswith(_OF_A_PLACE) else meaning
        for column, meaning in meanings.items()
    }


def meanings_at_destination(table: Table) -> dict[Column, Meaning]:
    """The columns such as `Drop Lat` and `Drop window`, as the fields of a plain stop."""
    meanings = {column: meaning for column in table.unread if (meaning := _meaning(table, column))}
    return {
        column: meaning._replace(field=without_end(meaning.field))
        for column, meaning in meanings.items()
        if meaning.field.startswith(TO)
    }


def _has_two_points(meanings: dict[Column, Meaning]) -> bool:
    """`Delivery GPS` beside `lat` and `lon` is one point in two ways."""
    return {"lat", f"{TO}lat"} <= {meaning.field for meaning in meanings.values()}


def _meaning(table: Table, column: Column) -> Meaning | None:
    if implied := IMPLYING_AN_END.meaning(column.name):
        return implied
    (end, rest, is_sure, is_first), whole = split_end(column.name), STOPS.meaning(column.name)
    if not end:
        return whole
    found = STOPS.meaning(rest) or OF_AN_END.meaning(rest)
    if holds_positions(table, column) and not (found and found.field in _POSITION):
        found = Meaning("coordinates", "", WEAK)
    elif not key_of(rest) and not holds_clock_times(table, column) and not mostly(table, column, readings):
        is_a_name = table.values(column) and not holds_flags(table, column)
        found = Meaning("name", "", WEAK) if is_a_name else None
    elif whole:
        found = whole if is_sure else None
    elif not key_of(rest):
        found = Meaning("window", "", DOUBTFUL)
    if found is None or not found.field.startswith(PER_END):
        return whole
    if found.field.startswith(("window", "hours")) and not is_sure and not is_first:  # as in `Due from`
        return whole
    if found.rank == WEAK and found.field.startswith("window"):  # `Deliver to` may hold addresses
        found = found._replace(rank=DOUBTFUL)
    return found._replace(field=end + found.field)


def _end_of(field: str) -> str:
    return field.removesuffix(without_end(field))


def has_ends(table: Table) -> bool:
    """Whether its rows have two places."""
    return any(field.startswith(FROM) for field in table.columns)


def _fields(table: Table, name: str) -> list[str]:
    return [field for field in table.columns if re.fullmatch(rf"{name}(_start|_end)?\d?", field)]


def field_for(table: Table, end: str, name: str) -> str:
    """A column that names no end holds for each end that has none of its own."""
    return end + name if _fields(table, end + name) else name


def settle_shared_columns(table: Table) -> None:
    """Gives up the columns that neither end needs, and warns of a window that binds both."""
    if not has_ends(table):
        return
    if (lat := table.columns.get(f"{FROM}lat")) and not split_end(lat.name).end:
        table.warn(f"column {lat} was read as where a shipment is fetched, as another says where it goes.", lat)
    for name in PER_END:
        users = [end for end in ENDS if name in _SHARED and field_for(table, end, name) == name]
        columns = [table.columns[field] for field in _fields(table, name)]
        if not users:
            for field in _fields(table, name):
                table.release(field)
        elif len(users) == 2 and name in ("window", "hours") and any(map(table.has_values, columns)):
            fix = "For one alone, begin the header with pickup or delivery."
            table.warn(f"the times in {listed(columns)} hold for both pickup and delivery. {fix}", columns[0])


def end_shown(table: Table, column: Column) -> str:
    """The end whose driver sees an attribute; "" is both."""
    if not has_ends(table):
        return ""
    places = (field for field in table.columns if without_end(field) in _POSITION)
    unsaid = (_end_of(field) for field in places if not split_end(table.columns[field].name).end)
    return split_end(column.header).end or next(unsaid, "")
