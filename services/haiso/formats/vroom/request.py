"""A VROOM request as a problem. Each field is carried over, warned of, or refused by name."""

from collections.abc import Collection

from haiso import sizes
from haiso.formats.faults import Warn, refusal
from haiso.formats.times import DAY
from haiso.formats.vroom.driving import add_driving, profile_of
from haiso.formats.vroom.entries import Entry, Notes
from haiso.formats.vroom.fleet import steps_of, vehicle_ids, vehicle_of
from haiso.formats.vroom.loads import Loads
from haiso.formats.vroom.matrices import tables_of
from haiso.formats.vroom.places import Places
from haiso.formats.vroom.tasks import Tasks
from haiso.json_mapping import Pairs
from haiso.v1.problem_pb2 import Problem, Window

_UNIX_TIME = range(10**9, 4 * 10**9)  # from 2001


def is_request(keys: Collection[str]) -> bool:
    """Whether an object with these keys is VROOM's. Its shipments hold their own stops."""
    return {"stops", "locations"}.isdisjoint(keys) and not {"jobs", "shipments", "matrices"}.isdisjoint(keys)


def read_request(document: Pairs, name: str, warn: Warn) -> Problem:
    """Raises at the first fault."""
    notes, loads, problem = Notes(name), Loads(), Problem()
    request = Entry(document, "", notes)
    _check_sizes(request, name)
    vehicles = request.entries("vehicles")
    tables = tables_of(request, set(map(profile_of, vehicles)))
    places = Places(min((table.size for own in tables.values() for table in own.values()), default=None))
    named = list(zip(vehicles, vehicle_ids(vehicles), strict=True))
    problem.vehicles.extend(vehicle_of(entry, own_id, places, loads) for entry, own_id in named)
    tasks = Tasks(problem, places, loads)
    for job in request.entries("jobs"):
        tasks.add_job(job)
    for shipment in request.entries("shipments"):
        tasks.add_shipment(shipment)
    problem.locations.extend(places.locations)
    add_driving(problem, vehicles, tables)
    for entry, own_id in named:
        if steps := steps_of(entry):
            problem.initial_routes.add(vehicle=own_id, steps=steps)
    _set_clock(problem)
    for warning in notes.warnings():
        warn(warning)
    return problem


def _check_sizes(request: Entry, name: str) -> None:
    if not request.values("vehicles"):
        raise request.refusal("vehicles", "at least one is needed")
    stops = len(request.values("jobs")) + 2 * len(request.values("shipments"))
    for count, limit in ((stops, sizes.STOPS), (len(request.values("vehicles")), sizes.VEHICLES)):
        if count > limit.most:
            raise refusal(name, f"{count:,} {limit.noun} are past the limit of {limit.most:,}")


def _set_clock(problem: Problem) -> None:
    """Unix times are shown as dates. A vehicle with no hours then needs a start, and gets a day's lead."""
    windows = [window for stop in problem.stops for window in stop.windows]
    windows += [vehicle.shift for vehicle in problem.vehicles]
    if any(0 < window.end_s < _UNIX_TIME.start and not _is_endless(window) for window in windows):
        return
    instants = [window.start_s for window in windows] + [each.end_s for each in windows if not _is_endless(each)]
    if dated := [each for each in instants if each in _UNIX_TIME]:
        problem.time_zone = "UTC"
        for vehicle in problem.vehicles:
            if not vehicle.shift.HasField("start_s"):
                vehicle.shift.start_s = min(dated) - DAY


def _is_endless(window: Window) -> bool:
    """VROOM needs an end, so programs write the largest number of their type, or one such as 2,000,000,000."""
    return window.end_s >= 2**31 - 2 or window.end_s % 10**8 in (0, 10**8 - 1)
