"""What one piece of the string adds to the energy and to ω."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver_core.model import ENDLESS
from solver_core.native.jit import inline
from solver_core.paper.case import ARRIVAL, LOAD, Case
from solver_core.paper.roads import driving_time
from solver_core.paper.string_model import RELOAD, Symbols, nearest_depot, next_trip
from solver_core.paper.trapezoid import trapezoid


class Figures(NamedTuple):
    """One route's figures. All of them add up, so a plan's are the sum of its routes'."""

    used: float = 0.0
    duration: float = 0.0
    duration_squared: float = 0.0
    overload: float = 0.0
    misses: float = 0.0
    load_satisfaction: float = 0.0
    arrival_gain: float = 0.0  # over the satisfaction that the same stops would have inside their windows


class _Clock(NamedTuple):
    """A vehicle part of the way along its route, having left at the start of its shift."""

    location: int
    now: int
    waited: int
    slack: int  # how much later it could have left with no stop further past its window
    misses: int
    arrival_gain: float


@inline
def score_piece(case: Case, symbols: Symbols, piece: int, begin: int, end: int) -> Figures:
    """The figures of `symbols[begin:end]` when that piece's vehicle drives it."""
    vehicle = case.vehicles[piece]
    trips_left = vehicle["max_trips"]
    begin, trip_end = next_trip(symbols, begin, end, trips_left)
    if begin == end:
        return Figures(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    clock = _Clock(vehicle["start"], vehicle["shift_start"], 0, ENDLESS, 0, 0.0)
    overload = peak_percent = 0.0
    while True:
        for position in range(begin, trip_end):
            if symbols[np.uint64(position)] != RELOAD:
                clock = _serve(case, vehicle["profile"], symbols[np.uint64(position)], clock)
        excess, percent = _weigh_trip(case, symbols, vehicle["kind"], begin, trip_end)
        overload, peak_percent = overload + excess, max(peak_percent, percent)
        trips_left -= 1
        begin, trip_end = next_trip(symbols, trip_end, end, trips_left)
        if begin == end:
            break
        clock = _reload(case, piece, symbols[begin], clock)
    back = clock.now + driving_time(case.roads, vehicle["profile"], clock.location, vehicle["end"])
    duration = float(back - vehicle["shift_start"] - min(clock.waited, clock.slack))
    # The end of the shift is the window of the route's last place.
    misses = float(clock.misses + (back > vehicle["shift_end"]))
    return Figures(
        1.0, duration, duration**2, overload, misses, trapezoid(case, LOAD, peak_percent), clock.arrival_gain
    )


@inline
def _serve(case: Case, profile: int, symbol: int, clock: _Clock) -> _Clock:
    stop = case.stops[np.uint64(symbol)]
    arrival = clock.now + driving_time(case.roads, profile, clock.location, stop["location"])
    start = arrival if case.no_waiting else max(arrival, stop["opens"])
    waited = clock.waited + start - arrival
    slack = min(clock.slack, waited + max(stop["closes"] - start, 0))
    misses, gain = clock.misses, clock.arrival_gain
    deviation = start - min(max(start, stop["opens"]), stop["closes"])
    if deviation != 0:
        misses += 1
        gain += trapezoid(case, ARRIVAL, deviation) - trapezoid(case, ARRIVAL, 0)
    return _Clock(stop["location"], start + stop["service"], waited, slack, misses, gain)


@inline
def _reload(case: Case, piece: int, next_stop: int, clock: _Clock) -> _Clock:
    depot, approach = nearest_depot(case, piece, clock.location, case.stops[next_stop]["location"])
    now = clock.now + approach + case.vehicles[piece]["reload_duration"]
    return _Clock(depot, now, clock.waited, clock.slack, clock.misses, clock.arrival_gain)


@inline
def _weigh_trip(case: Case, symbols: Symbols, kind: int, begin: int, end: int) -> tuple[float, float]:
    """A trip's load over capacity (eq. 2), and its load in its fullest unit as a percentage."""
    excess = percent = 0.0
    for unit in range(len(case.unit_worth)):
        load, capacity = 0.0, case.capacities[unit, kind]
        for position in range(begin, end):
            if symbols[np.uint64(position)] != RELOAD:
                load += case.deliveries[unit, np.uint64(symbols[np.uint64(position)])]
        excess += max(load - capacity, 0.0) * case.unit_worth[unit]
        if load > 0:
            percent = max(percent, 100 * load / capacity if capacity > 0 else math.inf)
    return excess, percent


@inline
def add(total: Figures, part: Figures, times: float) -> Figures:
    """`total + times * part`."""
    return Figures(
        total.used + times * part.used,
        total.duration + times * part.duration,
        total.duration_squared + times * part.duration_squared,
        total.overload + times * part.overload,
        total.misses + times * part.misses,
        total.load_satisfaction + times * part.load_satisfaction,
        total.arrival_gain + times * part.arrival_gain,
    )


@inline
def fetch(table: NDArray[np.float64], piece: int) -> Figures:
    """Read a row of figures."""
    row = table[np.uint64(piece)]
    return Figures(row[0], row[1], row[2], row[3], row[4], row[5], row[6])


@inline
def store(table: NDArray[np.float64], piece: int, figures: Figures) -> None:
    """Write a row of figures."""
    for column in range(len(figures)):
        table[np.uint64(piece), column] = figures[column]
