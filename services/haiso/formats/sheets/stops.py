"""The rows of a sheet as stops and their locations."""

from typing import NamedTuple

from haiso.formats.sheets.amounts import read_amounts
from haiso.formats.sheets.durations import read_short_duration, settle_service_unit
from haiso.formats.sheets.ids import read_id
from haiso.formats.sheets.kinds import DEPOT, PICKUP, Kinds
from haiso.formats.sheets.leftovers import Attributes
from haiso.formats.sheets.positions import stop_position
from haiso.formats.sheets.skills import read_skills
from haiso.formats.sheets.table import Row, Table
from haiso.formats.sheets.timeline import Timeline
from haiso.formats.sheets.windows import read_windows
from haiso.v1.problem_pb2 import Location, Stop


class Place(NamedTuple):
    """A row, which is a stop unless it turns out to be a depot."""

    location: Location
    stop: Stop
    is_depot: bool


def read_places(table: Table, timeline: Timeline) -> list[Place]:
    """Every row, in order."""
    settle_service_unit(table)
    kinds, attributes = Kinds(table), Attributes(table)
    places, rows_by_id = [], dict[str, int]()
    for ordinal, row in enumerate(table.rows, start=1):
        stop_id = read_id(table, row, rows_by_id, f"row-{row.number}" if "id" in table.columns else str(ordinal))
        kind = kinds.of(row)
        delivery, pickup = _loads(table, row, is_pickup=kind == PICKUP)
        stop = Stop(
            id=stop_id,
            location=stop_id,
            delivery=delivery,
            pickup=pickup,
            service_s=read_short_duration(table, row, "service"),
            windows=read_windows(table, row, timeline, "window", "hours"),
            skills=read_skills(table, row),
            release_s=timeline.instant(table, row, "release"),
            skip_cost=table.read(row, "skip_cost", table.amount),
            attributes=attributes.of(row),
        )
        table.totals["service"] += stop.service_s / 60
        if position := stop_position(table, row):
            table.positions[row.number] = position
        lat, lon = position or (0, 0)
        if kind == DEPOT and (delivery or pickup):
            table.warn_of_row(row, None, "a depot has no load, so this was read as a stop.")
        location = Location(id=stop_id, name=table.text(row, "name"), lat=lat, lon=lon)
        places.append(Place(location, stop, kind == DEPOT and not delivery and not pickup))
    return places


def _loads(table: Table, row: Row, *, is_pickup: bool) -> tuple[dict[str, float], dict[str, float]]:
    """What is delivered and what is collected. In a pickup's row, the usual column of loads holds what is collected."""
    delivery, pickup = (
        {unit: load for unit, load in read_amounts(table, row, role, is_pickup=is_pickup).items() if load}
        for role in ("delivery", "pickup")
    )
    if not is_pickup:
        return delivery, pickup
    for unit in delivery.keys() & pickup.keys():
        if delivery[unit] != pickup[unit]:
            cause = f"is in a pickup's row, which has another load in column {table.columns[f'pickup {unit}']}"
            table.cell_fault(row, f"delivery {unit}", f"{cause}; for both at one stop, leave the type empty")
    return {}, delivery | pickup
