"""The size of the largest request, and the range of its numbers. Sizes are checked first, as they cost little."""

from collections.abc import Iterable, Mapping, Sized

from haiso import sizes, v1
from haiso.engine.translate.problem import count_of
from haiso.engine.validation.faults import Faults, quote, under
from haiso.errors import Fault

MAX_STOPS = sizes.STOPS.most
MAX_VEHICLES = sizes.VEHICLES.most
MAX_LOCATIONS = sizes.LOCATIONS.most
MAX_MATRIX_LOCATIONS = 5_000
MAX_UNITS = 16
MAX_PROFILES = sizes.PROFILES.most
MAX_WINDOWS = 64
MAX_BREAKS = 16
MAX_RESTS = 8
MAX_RELOAD_LOCATIONS = 256
MAX_SKILLS = 10_000
MAX_LISTED_SKILLS = 2_000_000
MAX_LISTED_VEHICLES = 200_000
MAX_STEPS = sizes.STEPS.most
MAX_ID_LENGTH = sizes.ID_LENGTH
MAX_NAME_LENGTH = 1_024
MAX_ATTRIBUTES = sizes.ATTRIBUTES
MAX_ATTRIBUTE_NAMES = 256
MAX_ATTRIBUTE_LENGTH = sizes.ATTRIBUTE_LENGTH

# In millionths, a load is exact in a double, and sums of loads and an overloaded capacity fit in 64 bits.
MAX_LOAD = 1e9
MAX_TOTAL_LOAD = 1e12
MAX_LOAD_PERCENT = 1e5
MAX_PRIORITY = 100
MAX_COST = 1e12
MAX_LEVEL = 1e12
MAX_LEG = 2**31 - 2

MAX_TIME_LIMIT_S = 3_600
MAX_ITERATIONS = 10**12
MAX_THREADS = 1_024


def list_sizes(problem: v1.Problem) -> Faults:
    """What can be told without reading a single entry."""
    yield from _at_most("stops", len(problem.stops), MAX_STOPS, "stops")
    yield from _at_most("vehicles", len(problem.vehicles), MAX_VEHICLES, "vehicles")
    yield from _at_most("locations", len(problem.locations), MAX_LOCATIONS, "locations")
    yield from _at_most("travel", len(problem.travel), MAX_PROFILES, "profiles")
    yield from _at_most("initial_routes", len(problem.initial_routes), MAX_VEHICLES, "routes")
    yield from _short("name", [problem.name], MAX_NAME_LENGTH)
    yield from _short("time_zone", [problem.time_zone])


def entry_sizes(problem: v1.Problem) -> Faults:
    """What can be told from the lengths of each entry's lists."""
    if any(travel.WhichOneof("source") in ("matrix", "osrm") for travel in problem.travel):
        yield from _at_most("locations", len(problem.locations), MAX_MATRIX_LOCATIONS, "locations with a matrix")
    yield from _at_most("vehicles", sum(map(count_of, problem.vehicles)), MAX_VEHICLES, "vehicles, counts included,")
    yield from _at_most("initial_routes", sum(len(each.steps) for each in problem.initial_routes), MAX_STEPS, "steps")
    on_board = sum(len(each.on_board) for each in problem.initial_routes)
    yield from _at_most("initial_routes", on_board, MAX_STOPS, "stops on board")
    skills = sum(len(stop.skills) for stop in problem.stops) + sum(len(each.skills) for each in problem.vehicles)
    yield from _at_most("vehicles", skills, MAX_LISTED_SKILLS, "skills listed on stops and vehicles")
    named = sum(len(stop.allowed_vehicles) + len(stop.preferred_vehicles) for stop in problem.stops)
    yield from _at_most("stops", named, MAX_LISTED_VEHICLES, "allowed and preferred vehicles listed on stops")
    for index, stop in enumerate(problem.stops):
        yield from under(f"stops[{index}]", "stop", stop.id, _stop_sizes(stop))
    for index, vehicle in enumerate(problem.vehicles):
        yield from under(f"vehicles[{index}]", "vehicle", vehicle.id, _vehicle_sizes(vehicle))
    for index, location in enumerate(problem.locations):
        if len(location.id) > MAX_ID_LENGTH or len(location.name) > MAX_NAME_LENGTH:
            yield from _short(f"locations[{index}].id", [location.id])
            yield from _short(f"locations[{index}].name", [location.name], MAX_NAME_LENGTH)
    for index, travel in enumerate(problem.travel):
        yield from _short(f"travel[{index}].profile", [travel.profile])
        yield from _at_most(f"travel[{index}].traffic", len(travel.traffic), sizes.TRAFFIC_WINDOWS, "traffic windows")


def distinct_names(problem: v1.Problem) -> Faults:
    """How many units, skills and attributes there are in all, and how long their names are."""
    units = {unit for vehicle in problem.vehicles for unit in vehicle.capacity}
    skills = {skill for stop in problem.stops for skill in stop.skills}
    yield from _at_most("vehicles", len(units), MAX_UNITS, "load units")
    yield from _at_most("stops", len(skills), MAX_SKILLS, "different skills")
    yield from _short("vehicles", units, what="a load unit's name")
    yield from _short("stops", skills, what="a skill's name")
    for path, entries in (("stops", problem.stops), ("vehicles", problem.vehicles)):
        names = {name for entry in entries for name in entry.attributes}
        yield from _at_most(path, len(names), MAX_ATTRIBUTE_NAMES, "different attributes")


def _stop_sizes(stop: v1.Stop) -> Faults:
    if max(len(stop.id), len(stop.together)) > MAX_ID_LENGTH:
        yield from _short("id", [stop.id])
        yield from _short("together", [stop.together])
    yield from _lists(
        ("windows", stop.windows, MAX_WINDOWS, "windows"),
        ("delivery", stop.delivery, MAX_UNITS, "load units"),
        ("pickup", stop.pickup, MAX_UNITS, "load units"),
    )
    yield from _attribute_sizes(stop.attributes)


def _vehicle_sizes(vehicle: v1.Vehicle) -> Faults:
    yield from _short("id", [vehicle.id])
    yield from _lists(
        ("capacity", vehicle.capacity, MAX_UNITS, "load units"),
        ("breaks", vehicle.breaks, MAX_BREAKS, "breaks"),
        ("rests", vehicle.rests, MAX_RESTS, "rests"),
        ("reload.locations", vehicle.reload.locations, MAX_RELOAD_LOCATIONS, "reload locations"),
    )
    yield from _short("breaks", (pause.id for pause in vehicle.breaks[:MAX_BREAKS]), what="a break's id")
    yield from _short("rests", (rest.id for rest in vehicle.rests[:MAX_RESTS]), what="a rest's id")
    yield from _attribute_sizes(vehicle.attributes)


def _attribute_sizes(attributes: Mapping[str, str]) -> Faults:
    if len(attributes) > MAX_ATTRIBUTES:
        yield from _at_most("attributes", len(attributes), MAX_ATTRIBUTES, "attributes")
        return
    for name in attributes:
        if not 0 < len(name) <= MAX_ID_LENGTH:
            yield Fault("attributes", f"a name must have 1 to {MAX_ID_LENGTH} characters, but one has {len(name):,}")
        elif len(attributes[name]) > MAX_ATTRIBUTE_LENGTH:
            yield from _short(f"attributes[{quote(name)}]", [attributes[name]], MAX_ATTRIBUTE_LENGTH)


def _lists(*lists: tuple[str, Sized, int, str]) -> Faults:
    for name, entries, limit, noun in lists:
        if len(entries) > limit:
            yield from _at_most(name, len(entries), limit, noun)


def _at_most(name: str, count: int, limit: int, noun: str) -> Faults:
    if count > limit:
        yield Fault(name, f"{count:,} {noun} are past the limit of {limit:,}")


def _short(name: str, texts: Iterable[str], limit: int = MAX_ID_LENGTH, what: str = "the text") -> Faults:
    longest = max(map(len, texts), default=0)
    if longest > limit:
        yield Fault(name, f"{what} has {longest:,} characters, past the limit of {limit:,}")
