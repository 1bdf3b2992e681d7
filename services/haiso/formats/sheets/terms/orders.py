"""Gives the stops the terms in their rows."""

from haiso import sizes
from haiso.formats.sheets.flags import holds_flags, says_yes
from haiso.formats.sheets.grid import Cell
from haiso.formats.sheets.ids import tidy_id
from haiso.formats.sheets.plans.names import Fleet
from haiso.formats.sheets.stops import Place
from haiso.formats.sheets.table import Row, Table
from haiso.formats.sheets.terms.columns import named_column, pass_over, read_cells
from haiso.formats.sheets.terms.priority import read_priorities
from haiso.formats.sheets.terms.vehicles import read_vehicle_terms


def add_terms(table: Table, places: list[Place], fleet: Fleet) -> None:
    """A row with two places gives its terms to both."""
    _add_priorities(table, places)
    _join_visits(table, places)
    terms = read_vehicle_terms(table, fleet)
    for place in places:
        place.stop.MergeFrom(terms[place.row.number])


def _add_priorities(table: Table, places: list[Place]) -> None:
    if (found := read_priorities(table)) is None:
        return
    (column, priorities), priced = found, {}
    for place in (place for place in places if priorities.get(place.row.number)):
        if place.stop.HasField("skip_cost"):
            priced[place.row.number] = place.row
        else:
            place.stop.priority = priorities[place.row.number]
    pass_over(table, column, priced.values(), "stands beside a cost of skipping; an order has one or the other")


def _join_visits(table: Table, places: list[Place]) -> None:
    """A column of yes and no joins the ticked rows that are at one point."""
    if (column := named_column(table, "together")) is None:
        return
    is_ticked = holds_flags(table, column)

    def key_in(row: Row, cell: Cell) -> str:
        if len(cell.text) > sizes.ID_LENGTH:
            raise ValueError(f"is over {sizes.ID_LENGTH} characters long")
        return "" if is_ticked and not says_yes(row, column) else tidy_id(cell.text)

    keys, visits = read_cells(table, "together", column, key_in), dict[object, list[Place]]()
    for place in (place for place in places if keys.get(place.row.number)):
        visits.setdefault(place.point if is_ticked else keys[place.row.number], []).append(place)
    faults = dict[str, dict[int, Row]]()
    for visit in visits.values():
        if cause := _why_apart(visit):
            faults.setdefault(cause, {}).update({place.row.number: place.row for place in visit})
            continue
        for place in visit:
            place.stop.together = visit[0].stop.id if is_ticked else keys[place.row.number]
    for cause, rows in faults.items():
        pass_over(table, column, rows.values(), cause)


def _why_apart(visit: list[Place]) -> str:
    if any(place.is_shipped for place in visit):
        return "is in a shipment's row, which cannot be joined to others"
    if len({place.point for place in visit}) > 1:
        return "is in rows with different coordinates; the orders of one visit are at one place"
    return ""
