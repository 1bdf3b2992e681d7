"""A sheet of stops, with its fleet, as a problem."""

from collections.abc import Mapping
from pathlib import PurePath

from haiso.errors import Fault, InvalidInputError
from haiso.formats.driver_rules import PRESET_RESTS, limit_night_work
from haiso.formats.faults import Warn, listed
from haiso.formats.reading import Reading, Remark
from haiso.formats.sheets.book import open_tables
from haiso.formats.sheets.depots import Depots
from haiso.formats.sheets.doors import shared_locations
from haiso.formats.sheets.fleet import read_vehicles, settle_departure
from haiso.formats.sheets.fleet_flags import apply_flags, parse_capacity
from haiso.formats.sheets.guesses import guess_times
from haiso.formats.sheets.heading import is_entry
from haiso.formats.sheets.hours import ids_under
from haiso.formats.sheets.ids import choose_id_column
from haiso.formats.sheets.kinds import assign_depot_flag, assign_type
from haiso.formats.sheets.leftovers import Attributes, warn_of_leftovers
from haiso.formats.sheets.loads import assign_capacities, assign_loads, own_units
from haiso.formats.sheets.places.columns import assign_addresses
from haiso.formats.sheets.places.placing import Placing
from haiso.formats.sheets.plans.names import Fleet
from haiso.formats.sheets.plans.own import add_own_routes, assign_route_columns
from haiso.formats.sheets.plans.pauses import set_aside_pauses
from haiso.formats.sheets.positions import Position, has_address, is_placed, require_places, warn_if_swapped
from haiso.formats.sheets.remarks import drop_remarks_among_stops, drop_remarks_among_vehicles
from haiso.formats.sheets.settings import SheetSettings
from haiso.formats.sheets.shipments.pairs import assign_pairs
from haiso.formats.sheets.skills import assign_skills, parse_skills
from haiso.formats.sheets.stops import Place, read_places
from haiso.formats.sheets.summary import summary
from haiso.formats.sheets.table import Table
from haiso.formats.sheets.terms.orders import add_terms
from haiso.formats.sheets.timeline import Timeline
from haiso.formats.sheets.windows import move_into_night_shift
from haiso.formats.text import Content
from haiso.v1.problem_pb2 import Problem, Vehicle

_NO_FLEET = "has no fleet; add --depot LAT,LON --vehicles N --capacity kg=2000, or a sheet of vehicles (--fleet FILE)"


def read_sheets(
    content: Content, fleet_content: Content | None, settings: SheetSettings, placing: Placing, reading: Reading
) -> Problem:
    """Whether it returns or raises, `reading` is left with the tables and their warnings."""
    stops, fleet = open_tables(content, fleet_content, settings, reading)
    units: list[str] = []
    try:
        _tidy(stops, fleet, placing.has_sheets)
        units = _assign_by_content(stops, fleet, settings)
        placing.place(stops, fleet)
        problem = _problem(stops, fleet, settings, placing.depots, reading.warn)
    except InvalidInputError as error:
        faults = [*placing.faults, *error.faults]
        raise InvalidInputError(sorted(faults, key=_first_row) if placing.faults else faults) from None
    finally:
        reading.stops, reading.fleet = summary(stops, units), summary(fleet, units) if fleet else None
        reading.warnings += [*stops.warnings(), *(fleet.warnings() if fleet else ())]
    if placing.faults:
        raise InvalidInputError(placing.faults)
    problem.name = PurePath(content.name).stem
    return problem


def _first_row(fault: Fault) -> tuple[int, ...]:
    return fault.rows[:1] if isinstance(fault, Remark) else ()


def _tidy(stops: Table, fleet: Table | None, has_known_places: bool) -> None:
    assign_addresses(stops)
    require_places(stops, has_known_places)
    set_aside_pauses(stops, PRESET_RESTS)
    drop_remarks_among_stops(stops, lambda row: is_placed(stops, row) or has_address(stops, row))
    stops.check_widths()
    if fleet:
        drop_remarks_among_vehicles(fleet)
        fleet.check_widths()
        if fleet.rows and not fleet.columns and is_entry(fleet.header.texts, fleet.rows[0].texts):
            raise fleet.refusal(f"row {fleet.header.number} is a vehicle; put a row of headers above it")
        if not fleet.rows:
            raise fleet.refusal(f"has no vehicle under the header in row {fleet.header.number}")


def _assign_by_content(stops: Table, fleet: Table | None, settings: SheetSettings) -> list[str]:
    """Finds the fields that a header alone does not settle, and returns the units of load."""
    assign_route_columns(stops)
    for table in filter(None, (stops, fleet)):
        choose_id_column(table)
    assign_type(stops)
    assign_depot_flag(stops)
    assign_pairs(stops)
    units = list(parse_capacity(settings.capacity))
    assign_skills(stops, fleet, parse_skills(settings.skills or ""), units)
    if fleet:
        units = list(dict.fromkeys(units + assign_capacities(fleet, stops, units)))
    elif settings.vehicles is None:
        units = units or own_units(stops)
    assign_loads(stops, units)
    guess_times(stops, fleet)
    return units


def _problem(
    stops: Table, fleet: Table | None, settings: SheetSettings, found: Mapping[str, Position], warn: Warn
) -> Problem:
    tables = [stops, fleet] if fleet else [stops]
    timeline = Timeline(tables, settings.time_zone, warn)
    places, shipments = read_places(stops, timeline)
    if fleet is None and settings.vehicles is None:
        raise InvalidInputError([Remark(stops.grid.name, _NO_FLEET, flag="--vehicles"), *stops.shown_faults()])
    stops.raise_faults()
    depots = Depots(places, found)
    vehicles = read_vehicles(fleet, timeline, depots) if fleet else [Vehicle(id="vehicle", count=settings.vehicles)]
    for table in tables:
        table.raise_faults()
    apply_flags(vehicles, settings, depots, warn)
    under_eu = ids_under(fleet, "eu") if fleet else set()
    limit_night_work((each for each in vehicles if settings.driver_rules == "eu" or each.id in under_eu), "", warn)
    bases = [(each.lat, each.lon) for each in depots.locations if each.lat or each.lon]
    pickups = {each.pickup for each in shipments}
    origins = [place.point for place in places if place.stop.id in pickups]
    warn_if_swapped(stops, list(stops.positions.values()), bases, "stops")
    warn_if_swapped(stops, origins, bases, "pickups")
    _warn_of_depots(vehicles, depots, warn)
    problem = _joined(stops, places, vehicles, depots)
    problem.shipments.extend(shipments)
    if settings.speed is not None:
        problem.travel.add().estimate.speed_kmh = settings.speed
    _move_into_night_shifts(problem, warn)
    add_own_routes(stops, problem)
    if not problem.stops:
        stops.warn(f"there is no stop under the header in row {stops.header.number}, so there is nothing to plan.")
    for table in tables:
        warn_of_leftovers(table, problem)
    return problem


def _warn_of_depots(vehicles: list[Vehicle], depots: Depots, warn: Warn) -> None:
    depot_ids = {location.id for location in depots.locations}
    reloads = {location for vehicle in vehicles for location in vehicle.reload.locations}
    bases = {location for vehicle in vehicles for location in (vehicle.start, vehicle.end)}
    if idle := sorted(depot_ids - bases - reloads):
        warn(f"These depots are neither stops nor used by any vehicle: {listed(idle)}.")
    if timed := sorted(filter(depots.has_terms, reloads - bases)):
        warn(f"A reload may be at any hour and lasts reload_min, whatever these rows say: {listed(timed)}.")


def _joined(table: Table, places: list[Place], vehicles: list[Vehicle], depots: Depots) -> Problem:
    depot_ids = {location.id for location in depots.locations}
    places = [place for place in places if place.location.id not in depot_ids]
    add_terms(table, places, Fleet(Problem(vehicles=vehicles)))
    table.raise_faults()
    attributes = Attributes(table)
    for place in places:
        place.stop.attributes.update(attributes.of(place.row, place.end))
    return Problem(
        locations=[*depots.locations, *shared_locations(places)],
        stops=[place.stop for place in places],
        vehicles=vehicles,
    )


def _move_into_night_shifts(problem: Problem, warn: Warn) -> None:
    shifts = [vehicle.shift for vehicle in problem.vehicles]
    moved = [stop.id for stop in problem.stops for window in stop.windows if move_into_night_shift(window, shifts)]
    if moved:
        warn(f"The shift passes midnight, so these stops' windows were taken as after it: {listed(moved)}.")
    for vehicle in problem.vehicles:
        for pause in vehicle.breaks:
            move_into_night_shift(pause.window, [vehicle.shift])
        settle_departure(vehicle)
