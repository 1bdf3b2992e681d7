"""A problem as the arrays that the kernels read."""

from dataclasses import astuple
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver_core.aspirations import Measure, Trapezoid
from solver_core.model import ENDLESS, LOAD_SCALE, Load, Problem, Stop, Vehicle, Window
from solver_core.paper.roads import NOWHERE, Roads, build_roads

# The order of ω, of the tuned terms of the energy, and of their weights.
MEASURES = (Measure.LOAD_PERCENT, Measure.ARRIVAL_DEVIATION, Measure.VEHICLES_USED, Measure.DURATION_STDDEV)
LOAD, ARRIVAL, VEHICLES, DEVIATION = range(len(MEASURES))

# Capacity and windows are rules, so they count even where no aspiration softens them.
_UNSTATED = {
    Measure.LOAD_PERCENT: Trapezoid(0, 0, 100, 100),
    Measure.ARRIVAL_DEVIATION: Trapezoid(0, 0, 0, 0),
}

_STOP = np.dtype([(name, np.int64) for name in ("location", "service", "opens", "closes")])
_VEHICLE = np.dtype(
    [
        (name, np.int64)
        for name in (
            *("kind", "copy", "profile", "start", "end", "shift_start", "shift_end"),
            *("max_trips", "reload_duration", "first_depot", "last_depot"),
        )
    ]
)


class Case(NamedTuple):
    """`vehicles` has a row for each piece of the string. A `kind` indexes the problem's vehicles."""

    roads: Roads
    stops: NDArray[np.void]
    vehicles: NDArray[np.void]
    depots: NDArray[np.int64]  # each vehicle reloads at depots[first_depot:last_depot]
    deliveries: NDArray[np.float64]  # by unit and stop
    capacities: NDArray[np.float64]  # by unit and kind
    unit_worth: NDArray[np.float64]  # what a millionth of each unit adds to the overload
    trapezoids: NDArray[np.float64]  # by measure: (a, b, c, d)
    shares: NDArray[np.float64]  # by measure: its share of f, or 0 where nothing is asked
    windowed_stops: int
    fewest_vehicles: int
    no_waiting: bool
    times_add_up: bool  # no route can wait or reload


def build_case(problem: Problem) -> Case:
    """Lay out a problem that has only the features that the paper's method models."""
    aspirations = {**_UNSTATED, **problem.aspirations}
    asked = np.array([measure in aspirations for measure in MEASURES])
    vehicles, depots = _fleet(problem)
    deliveries = _by_unit([stop.delivery for stop in problem.stops], len(problem.units))
    capacities = _by_unit([vehicle.capacity for vehicle in problem.vehicles], len(problem.units))
    totals = deliveries.sum(axis=1)
    return Case(
        roads=build_roads(problem.travel, len(problem.location_ids)),
        stops=np.array([_stop_row(stop) for stop in problem.stops], _STOP),
        vehicles=vehicles,
        depots=depots,
        deliveries=deliveries,
        capacities=capacities,
        unit_worth=_unit_worth(totals),
        trapezoids=np.array([astuple(aspirations.get(measure, Trapezoid())) for measure in MEASURES], np.float64),
        shares=asked / asked.sum(),
        windowed_stops=sum(bool(stop.windows) for stop in problem.stops),
        fewest_vehicles=_fewest_to_carry(totals, capacities[:, vehicles["kind"]] * vehicles["max_trips"]),
        no_waiting=bool(problem.no_waiting),
        times_add_up=not (depots.size or _may_wait(problem)),
    )


def _stop_row(stop: Stop) -> tuple[int, ...]:
    # Missing roads can take the clock past ENDLESS, where a stop with no window must still not be late.
    (window,) = stop.windows or (Window(0, ENDLESS << 16),)
    return stop.location, stop.service, window.start, window.end


def _may_wait(problem: Problem) -> bool:
    first_shift = min(vehicle.shift.start for vehicle in problem.vehicles)
    windows = (window for stop in problem.stops for window in stop.windows)
    return not problem.no_waiting and any(window.start > first_shift for window in windows)


def _fleet(problem: Problem) -> tuple[NDArray[np.void], NDArray[np.int64]]:
    most = len(problem.stops)
    rows = []
    depots: list[int] = []
    for kind, vehicle in enumerate(problem.vehicles):
        first_depot = len(depots)
        depots += vehicle.reload.locations if vehicle.reload else ()
        start, end = (NOWHERE if place is None else place for place in (vehicle.start, vehicle.end))
        reload_duration = vehicle.reload.duration if vehicle.reload else 0
        reloading = (_max_trips(vehicle, most), reload_duration, first_depot, len(depots))
        rows += [
            (kind, copy, vehicle.profile, start, end, *vehicle.shift, *reloading)
            for copy in range(min(vehicle.count, most))
        ]
    return np.array(rows, _VEHICLE), np.array(depots, np.int64)


def _max_trips(vehicle: Vehicle, most: int) -> int:
    if vehicle.reload is None or not vehicle.reload.locations:
        return 1
    return min(vehicle.reload.max_trips or most, most)


def _by_unit(loads: list[Load], units: int) -> NDArray[np.float64]:
    table = np.zeros((units, len(loads)))
    for column, load in enumerate(loads):
        table[: len(load), column] = load
    return table


def _unit_worth(totals: NDArray[np.float64]) -> NDArray[np.float64]:
    """Overload is counted in the unit with the largest total. Others convert at the ratio of the totals."""
    return float(totals.max(initial=0.0)) / np.maximum(totals, 1.0) / LOAD_SCALE


def _fewest_to_carry(totals: NDArray[np.float64], capacities: NDArray[np.float64]) -> int:
    largest_first = -np.sort(-capacities, axis=1)
    too_few = (largest_first.cumsum(axis=1) < totals[:, None]).sum(axis=1)
    return int(too_few.max(initial=0)) + 1
