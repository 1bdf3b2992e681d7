"""The vehicles, from a sheet of their own, from flags, or from both: a flag wins over the sheet."""

import re
from collections.abc import Callable
from typing import TypeVar

from haiso.formats.faults import Warn, quoted, refusal
from haiso.formats.numbers import parse_number, plain
from haiso.formats.sheets.grid import Cell
from haiso.formats.sheets.loads import UNNAMED_UNIT, read_loads
from haiso.formats.sheets.settings import SheetSettings
from haiso.formats.sheets.stops import Place, checked_position, parse_skills, read_id, read_position
from haiso.formats.sheets.table import Column, Row, Table
from haiso.formats.sheets.timeline import Timeline, span_between
from haiso.formats.times import parse_clock, split_spans
from haiso.v1.problem_pb2 import Location, Vehicle, Window

T = TypeVar("T")

_METRES_IN = {"m": 1.0, "km": 1000.0, "mi": 1609.344, "miles": 1609.344}


class Depots:
    """Where vehicles start and end: rows of the sheet of stops, or points of their own."""

    def __init__(self, places: list[Place]) -> None:
        self._places = places
        self.locations = [place.location for place in places if place.is_depot]

    def named(self, text: str) -> str:
        """The location of a row with this id or name, or at these coordinates."""
        for place in self._places:
            if text in (place.location.id, place.location.name):
                if place.stop.delivery or place.stop.pickup:
                    raise ValueError("names a stop with a load, which cannot be a depot")
                if place.location not in self.locations:
                    self.locations.append(place.location)
                return place.location.id
        return self.at(checked_position(text))

    def at(self, position: tuple[float, float]) -> str:
        """The location at a point."""
        for location in self.locations:
            if (location.lat, location.lon) == position:
                return location.id
        taken = {place.location.id for place in self._places} | {location.id for location in self.locations}
        names = ("depot" if number == 1 else f"depot-{number}" for number in range(1, len(taken) + 2))
        self.locations.append(Location(id=next(n for n in names if n not in taken), lat=position[0], lon=position[1]))
        return self.locations[-1].id

    def only(self) -> str:
        """The one row that is marked as a depot."""
        marked = [place.location.id for place in self._places if place.is_depot]
        if len(marked) != 1:
            choices = f", or the id of one of {', '.join(marked)}" if marked else ""
            raise refusal("--depot", f"the vehicles need a place to start from: add --depot LAT,LON{choices}")
        return marked[0]

    def hours(self, location: str) -> Window | None:
        """The window in a depot's row."""
        windows = [window for place in self._places if place.location.id == location for window in place.stop.windows]
        return windows[0] if windows else None


def parse_capacity(flags: tuple[str, ...]) -> dict[str, float]:
    """`kg=650`, repeated or joined by commas; a bare number is for a sheet with one column of loads."""
    capacity = {}
    for entry in (entry for flag in flags for entry in re.split(r"[,;] ?(?=[^\W\d][^,;=]*=)", flag)):
        unit, _, amount = entry.replace("＝", "=").rpartition("=")
        if suffixed := re.fullmatch(r"([\d.,]+) ?([^\W\d]+3?)", amount) if not unit else None:
            amount, unit = suffixed.groups()
        try:
            capacity[unit.strip() or UNNAMED_UNIT] = parse_number(amount)
        except ValueError:
            raise refusal("--capacity", f"{quoted(entry)} is not a unit and an amount such as kg=650") from None
    return capacity


def complete_fleet(vehicles: list[Vehicle], settings: SheetSettings, depots: Depots, warn: Warn) -> None:
    """Applies the flags, and gives each vehicle that lacks them a depot and that depot's hours."""
    depot = _flag("--depot", settings.depot, depots.named)
    shift = _flag("--shift", settings.shift, lambda text: _parse_shift(text, warn))
    for vehicle in vehicles:
        if depot is not None:
            vehicle.start = vehicle.end = depot
        vehicle.start = vehicle.start or depots.only()
        vehicle.end = vehicle.end or vehicle.start
        if vehicle.HasField("reload"):
            vehicle.reload.locations.append(vehicle.start)
        if hours := shift or (None if vehicle.HasField("shift") else depots.hours(vehicle.start)):
            vehicle.shift.CopyFrom(hours)
        vehicle.capacity.update(parse_capacity(settings.capacity))
        vehicle.skills.extend(skill for skill in parse_skills(settings.skills or "") if skill not in vehicle.skills)


def _flag(name: str, text: str | None, parse: Callable[[str], T]) -> T | None:
    try:
        return None if text is None else parse(text)
    except ValueError as error:
        raise refusal(name, f"{quoted(text or '')} {error}") from None


def _parse_shift(text: str, warn: Warn) -> Window | None:
    spans = split_spans(text)
    if len(spans) != 1:
        raise ValueError("is not one span such as 08:00-18:00")
    start, end = (parse_clock(part) if part else None for part in spans[0])
    return span_between(start, end, "--shift", warn)


def read_vehicles(table: Table, timeline: Timeline, depots: Depots) -> list[Vehicle]:
    """A vehicle for each row whose count is not 0."""
    vehicles, rows_by_id = [], dict[str, int]()
    for ordinal, row in enumerate(table.rows, start=1):
        start, end = read_position(table, row, "start_"), read_position(table, row, "end_")
        shifts = timeline.spans(table, row, "shift")
        if len(shifts) > 1:
            table.fault(row, "shift", "a vehicle has one shift; give each shift a row")
        vehicle = Vehicle(
            id=read_id(table, row, rows_by_id, f"vehicle-{ordinal}"),
            count=table.read(row, "count", table.whole),
            start=depots.at(start) if start else table.read(row, "depot", lambda cell, _: depots.named(cell.text)),
            end=depots.at(end) if end else None,
            capacity=read_loads(table, row, "capacity"),
            shift=shifts[0] if shifts else None,
            max_duration_s=table.read(row, "max_duration", table.duration),
            max_distance_m=table.read(row, "max_distance", lambda cell, column: _metres(table, cell, column)),
            max_stops=table.read(row, "max_stops", table.whole),
            skills=parse_skills(table.text(row, "skills")),
        )
        _add_break(vehicle, table, row, timeline)
        _add_reload_and_cost(vehicle, table, row)
        if vehicle.count or not vehicle.HasField("count"):
            vehicles.append(vehicle)
    return vehicles


def _metres(table: Table, cell: Cell, column: Column) -> int:
    unit = column.unit
    if suffixed := re.fullmatch(r"(.*\d) ?(m|km|mi|miles)", plain(cell.text)):
        cell, unit = Cell(suffixed[1]), suffixed[2]
    if unit not in _METRES_IN:
        raise ValueError("needs a unit; name the column max_distance_km")
    return min(round(table.amount(cell, column) * _METRES_IN[unit]), 2**32 - 1)


def _add_break(vehicle: Vehicle, table: Table, row: Row, timeline: Timeline) -> None:
    """With a length, the span bounds the break's start. Without one, the span is the break."""
    duration = table.read(row, "break_duration", table.duration)
    spans = timeline.spans(table, row, "break")
    if spans and duration:
        vehicle.breaks.add(id="break", window=spans[0], duration_s=duration)
    elif spans and duration is None and spans[0].HasField("start_s") and spans[0].HasField("end_s"):
        start, end = spans[0].start_s, spans[0].end_s
        vehicle.breaks.add(id="break", window=Window(start_s=start, end_s=start), duration_s=end - start)
    elif duration or (spans and duration is None):
        table.fault(row, "break_duration", "a break needs break_start and break_end, and may have break_min")


def _add_reload_and_cost(vehicle: Vehicle, table: Table, row: Row) -> None:
    if (duration := table.read(row, "reload", table.duration)) is not None:
        vehicle.reload.duration_s = duration
    if (trips := table.read(row, "max_trips", table.whole)) is not None:
        vehicle.reload.max_trips = trips
    for price in ("fixed", "per_hour", "per_km"):
        if (value := table.read(row, f"cost_{price}", table.amount)) is not None:
            setattr(vehicle.cost, price, value)
