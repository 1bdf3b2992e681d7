"""The rows of a sheet as vehicles."""

import re

from haiso.formats.faults import quoted, refusal
from haiso.formats.numbers import plain
from haiso.formats.sheets.amounts import read_amounts
from haiso.formats.sheets.depots import Depots
from haiso.formats.sheets.durations import read_duration, read_short_duration
from haiso.formats.sheets.flags import parse_flag
from haiso.formats.sheets.grid import Cell
from haiso.formats.sheets.hours import add_hours
from haiso.formats.sheets.ids import read_id
from haiso.formats.sheets.leftovers import Attributes
from haiso.formats.sheets.positions import read_position
from haiso.formats.sheets.skills import read_skills
from haiso.formats.sheets.table import Column, Row, Table
from haiso.formats.sheets.terms.pay import read_costs
from haiso.formats.sheets.timeline import Timeline
from haiso.formats.sheets.windows import read_windows
from haiso.formats.times import DAY
from haiso.v1.problem_pb2 import Vehicle

_METRES_IN = {"m": 1.0, "km": 1000.0, "mi": 1609.344, "miles": 1609.344}


def read_vehicles(table: Table, timeline: Timeline, depots: Depots) -> list[Vehicle]:
    """A vehicle for each row whose count is not 0."""
    costs, attributes = read_costs(table), Attributes(table)
    vehicles, rows_by_id = [], dict[str, int]()
    for ordinal, row in enumerate(table.rows, start=1):
        shifts = read_windows(table, row, timeline, "shift")
        if len(shifts) > 1:
            table.fault(row, "shift", "a vehicle has one shift; give each shift a row")
        count = table.read(row, "count", table.whole)
        copies = 1 if count is None else count
        table.totals["count"] += copies
        vehicle = Vehicle(
            id=read_id(table, row, rows_by_id, f"vehicle-{ordinal}"),
            count=count,
            start=_depot(table, row, depots, "start_", "depot"),
            end=_depot(table, row, depots, "end_", "end_depot"),
            capacity=read_amounts(table, row, "capacity", times=copies),
            shift=shifts[0] if shifts else None,
            latest_departure_s=timeline.instant(table, row, "latest_departure", is_end=True),
            max_duration_s=read_duration(table, row, "max_duration"),
            max_driving_s=read_duration(table, row, "max_driving"),
            max_distance_m=table.read(row, "max_distance", lambda cell, column: _metres(table, cell, column)),
            max_stops=table.read(row, "max_stops", table.whole),
            skills=read_skills(table, row),
            cost=costs.get(row.number),
            attributes=attributes.of(row),
        )
        add_hours(vehicle, table, row, timeline)
        _add_reload(vehicle, table, row, depots)
        if copies:
            vehicles.append(vehicle)
    return vehicles


def _depot(table: Table, row: Row, depots: Depots, prefix: str, field: str) -> str | None:
    if position := read_position(table, row, prefix):
        return depots.at(position)
    return table.read(row, field, lambda cell, column: depots.named(cell.text, column))


def _metres(table: Table, cell: Cell, column: Column) -> int:
    unit = column.unit
    if suffixed := re.fullmatch(r"(.*\d) ?(m|km|mi|miles)", plain(cell.text)):
        cell, unit = Cell(suffixed[1], cell.number), suffixed[2]
    if unit not in _METRES_IN:
        raise ValueError("needs a unit; name the column max_distance_km")
    return round(min(table.amount(cell, column) * _METRES_IN[unit], 2**32 - 1))


def _add_reload(vehicle: Vehicle, table: Table, row: Row, depots: Depots) -> None:
    def places(cell: Cell, column: Column) -> list[str]:
        return [depots.named(text, column, "reload") for text in re.split(r"\s*[;；|\n]\s*", cell.text) if text]

    position = read_position(table, row, "reload_")
    if locations := [depots.at(position, "reload")] if position else table.read(row, "reload_at", places):
        vehicle.reload.locations.extend(dict.fromkeys(locations))
    if (duration := read_short_duration(table, row, "reload")) is not None:
        vehicle.reload.duration_s = duration
    if (trips := table.read(row, "max_trips", table.whole)) is not None:
        vehicle.reload.max_trips = trips
    if table.read(row, "before_end", lambda cell, _: parse_flag(cell.text)):
        if not vehicle.HasField("reload"):  # nobody asked for a second trip
            vehicle.reload.max_trips = 1
        vehicle.reload.before_end = True
    elif locations and "before_end" not in table.columns:
        fix = "To make it unload first, add a column before_end that says yes."
        table.warn_of_row(row, None, f"the vehicle may end its day with pickups on board. {fix}")


def settle_departure(vehicle: Vehicle) -> None:
    """Once the shift is known: a latest departure before it is after midnight, or else wrong."""
    if vehicle.HasField("latest_departure_s") and vehicle.latest_departure_s < vehicle.shift.start_s:
        if vehicle.latest_departure_s + DAY > vehicle.shift.end_s:
            raise refusal(f"vehicle {quoted(vehicle.id)}", "its latest departure is before its shift starts")
        vehicle.latest_departure_s += DAY
