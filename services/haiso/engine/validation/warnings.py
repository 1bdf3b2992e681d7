"""What is valid, and yet is probably not what the planner meant."""

from collections.abc import Iterator

import numpy as np

from haiso import v1
from haiso.engine.translate.problem import count_of
from haiso.engine.translate.travel import DEFAULT_DETOUR_FACTOR, DEFAULT_SPEED_KMH, on_unit_sphere
from solver_core.scoring.wording import names
from solver_core.travel import EARTH_RADIUS_M

# A point is far if it lies this many times further from the middle than nine in ten do, and further than a long drive.
_FAR_RATIO = 10
_FAR_KM = 300
_DAY_S = 86_400
_YEAR_S = 365 * _DAY_S
_HOUR_MS = 3_600_000


def warnings_about(problem: v1.Problem) -> list[str]:
    """Sentences for the plan of a valid problem."""
    return [each for check in (_travel, _stray_points, _clock, _breaks, _pins, _levels) for each in check(problem)]


def _travel(problem: v1.Problem) -> Iterator[str]:
    if not problem.travel or not all(travel.WhichOneof("source") for travel in problem.travel):
        cause = "The travel has traffic and no source" if problem.travel else "The problem has no travel"
        yield (
            f"{cause}, so times are estimated from great circles at {DEFAULT_SPEED_KMH:g} km/h"
            f" with a detour factor of {DEFAULT_DETOUR_FACTOR:g}."
        )


def _stray_points(problem: v1.Problem) -> Iterator[str]:
    placed = [location for location in problem.locations if location.HasField("lat")]
    others = [location for location in placed if location.lat or location.lon]
    at_zero = [location.id for location in placed if not (location.lat or location.lon)]
    if at_zero and others:
        yield f"At latitude 0, longitude 0, where a failed address search often puts a point: {names(at_zero)}."
    if len(others) < 3:
        return
    points = on_unit_sphere(others)
    chords_km = np.linalg.norm(points - np.median(points, axis=0), axis=1) * EARTH_RADIUS_M / 1000
    reach_km = max(_FAR_KM, _FAR_RATIO * float(np.quantile(chords_km, 0.9, method="lower")))
    if far := [others[index].id for index in np.flatnonzero(chords_km > reach_km)]:
        yield f"More than {reach_km:,.0f} km, and so far from the other locations: {names(far)}. Check lat and lon."


def _clock(problem: v1.Problem) -> Iterator[str]:
    windows = [window for stop in problem.stops for window in stop.windows]
    windows += [vehicle.shift for vehicle in problem.vehicles]
    windows += [pause.window for vehicle in problem.vehicles for pause in vehicle.breaks]
    windows += [each.window for travel in problem.travel for each in travel.traffic]
    instants = [instant for window in windows for instant in (window.start_s, window.end_s) if instant]
    if not instants:
        return
    first, last = min(instants), max(instants)
    on_plane = any(travel.HasField("plane") for travel in problem.travel)
    if problem.time_zone and first < _YEAR_S:
        yield f"With time_zone set, instants are Unix time, so {first} is in 1970. Does it count from midnight?"
    elif not on_plane and first >= _HOUR_MS and last < _YEAR_S * 4 and all(each % 60_000 == 0 for each in instants):
        yield f"Instants are seconds, so {first} is on day {first // _DAY_S + 1}. Are they in milliseconds?"


def _breaks(problem: v1.Problem) -> Iterator[str]:
    endless = [each.id for each in problem.vehicles if any(not pause.window.HasField("end_s") for pause in each.breaks)]
    if endless:
        yield f"A break whose window has no end is never due. Vehicles with one: {names(endless)}."


def _pins(problem: v1.Problem) -> Iterator[str]:
    absent = {vehicle.id for vehicle in problem.vehicles if not count_of(vehicle)}
    if lapsed := [stop.id for stop in problem.stops if stop.pinned.vehicle in absent]:
        yield f"A pin to a vehicle whose count is 0 has lapsed, so any vehicle may serve these stops: {names(lapsed)}."


def _levels(problem: v1.Problem) -> Iterator[str]:
    for field, aspiration in problem.aspirations.ListFields():
        if not aspiration.ListFields():
            yield f"The aspiration on {field.name} states no level, and is ignored."
    if problem.aspirations.stops_moved.ListFields() and not problem.initial_routes:
        yield "The aspiration on stops_moved has no initial routes to compare the plan with."
    if problem.aspirations.preferences_missed.ListFields() and not any(s.preferred_vehicles for s in problem.stops):
        yield "The aspiration on preferences_missed has nothing to count, as no stop has preferred vehicles."
