"""A sheet of stops, with its fleet, as a problem."""

from pathlib import PurePath

from haiso.formats.faults import Warn, refusal
from haiso.formats.sheets.book import open_tables
from haiso.formats.sheets.fleet import Depots, complete_fleet, parse_capacity, read_vehicles
from haiso.formats.sheets.loads import assign_capacities, assign_loads
from haiso.formats.sheets.settings import SheetSettings
from haiso.formats.sheets.stops import drop_remarks, read_places
from haiso.formats.sheets.table import listed
from haiso.formats.sheets.timeline import Timeline
from haiso.formats.text import Content
from haiso.formats.times import DAY
from haiso.v1.problem_pb2 import Problem, Vehicle, Window

_NO_FLEET = "has no fleet; add --depot LAT,LON --vehicles N --capacity kg=2000, or a sheet of vehicles (--fleet FILE)"


def read_sheets(content: Content, settings: SheetSettings, encoding: str | None, warn: Warn) -> Problem:
    """Reads a CSV, TSV or XLSX file."""
    stops, fleet = open_tables(content, settings, encoding, warn)
    if fleet is None and settings.vehicles is None:
        raise refusal(content.name, _NO_FLEET)
    tables = [stops, fleet] if fleet else [stops]
    drop_remarks(stops, warn)
    for table in tables:
        table.check_widths()
    units = [*parse_capacity(settings.capacity), *(assign_capacities(fleet, stops, warn) if fleet else ())]
    assign_loads(stops, list(dict.fromkeys(units)), warn)

    timeline = Timeline(tables, settings.time_zone, warn)
    places = read_places(stops, timeline, warn)
    stops.raise_faults()
    depots = Depots(places)
    vehicles = read_vehicles(fleet, timeline, depots) if fleet else [Vehicle(id="vehicle", count=settings.vehicles)]
    for table in tables:
        table.raise_faults()
        table.warn_of_leftovers(warn)
    complete_fleet(vehicles, settings, depots, warn)

    depot_ids = {location.id for location in depots.locations}
    if idle := sorted(depot_ids - {location for vehicle in vehicles for location in (vehicle.start, vehicle.end)}):
        warn(f"These depots are neither stops nor used by any vehicle: {listed(idle)}.")
    places = [place for place in places if place.location.id not in depot_ids]
    problem = Problem(
        name=PurePath(content.name).stem,
        locations=[*depots.locations, *(place.location for place in places)],
        stops=[place.stop for place in places],
        vehicles=vehicles,
    )
    if settings.speed is not None:
        problem.travel.add().estimate.speed_kmh = settings.speed
    _move_into_night_shifts(problem, warn)
    return problem


def _move_into_night_shifts(problem: Problem, warn: Warn) -> None:
    """With a shift of 22:00-06:00, a window of 01:00-02:00 means the small hours that follow."""
    shifts = [vehicle.shift for vehicle in problem.vehicles]
    moved = [stop.id for stop in problem.stops for window in stop.windows if _move_to_next_day(window, shifts)]
    if moved:
        warn(f"The shift passes midnight, so these stops' windows were taken as after it: {listed(moved)}.")
    for vehicle in problem.vehicles:
        for rest in vehicle.breaks:
            _move_to_next_day(rest.window, [vehicle.shift])


def _move_to_next_day(window: Window, shifts: list[Window]) -> bool:
    is_over = window.HasField("end_s") and all(window.end_s < shift.start_s for shift in shifts)
    if not is_over or not any(window.start_s + DAY < shift.end_s for shift in shifts):
        return False
    if window.HasField("start_s"):
        window.start_s += DAY
    window.end_s += DAY
    return True
