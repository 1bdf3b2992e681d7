"""Where a plan has room for one more stop, and the least that each place could cost."""

import dataclasses
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver_core.editing.effort import Workload, least_effort
from solver_core.model import Problem, Route, StepKind, Stop
from solver_core.needs import Needs
from solver_core.scoring.journey import Journey, follow
from solver_core.scoring.path import location_of
from solver_core.scoring.schedule import drive, earliest_departure
from solver_core.travel import Figures, legs

_OPEN_END = -1


class Opening(NamedTuple):
    """A place before the step at `position`. A route with no steps is a spare vehicle's."""

    route: Route
    position: int
    least_cost: float


class _Gap(NamedTuple):
    """One leg of a route. The vehicle is free to drive it from `ready`, and must be at its end by `due`."""

    before: int
    after: int
    ready: float
    due: float
    per_second: float
    per_metre: float
    credit: float  # the cost of the leg itself and of the route's time that a detour might replace
    setup: float  # of the stop at its end, which a stop at the same location would save
    journey: int


class Openings:
    """Every leg of a plan's routes and of its spare vehicles, in arrays, as thousands of stops may be asked about.

    A stop's needs, the trip's deliveries, roads and windows rule places out. Only the scorer can rule one in.
    """

    def __init__(self, problem: Problem, journeys: Sequence[Journey]) -> None:
        self._problem = problem
        self._places: list[tuple[Route, int]] = []
        gaps, room = [], []
        self._journeys = [*journeys, *_spare_vehicles(problem, journeys)]
        for number, journey in enumerate(self._journeys):
            for position, trip, gap in _gaps(problem, journey, number):
                self._places.append((journey.route, position))
                gaps.append(gap)
                room.append((journey.vehicle.capacity, journey.trips[trip].loads[0]))
        columns = np.array(gaps, np.float64).reshape(-1, len(_Gap._fields)).T.copy()
        self._before, self._after, self._journey = columns[[0, 1, -1]].astype(np.intp)
        self._ready, self._due, self._per_second, self._per_metre, self._credit, self._setup = columns[2:-1]
        capacity, load = np.array(room, np.float64).reshape(len(gaps), 2, len(problem.units)).transpose(1, 0, 2)
        self._room = np.ceil(capacity * (problem.max_load_percent / 100)) - load
        self._profile = np.array([each.vehicle.profile for each in self._journeys], np.intp)[self._journey]
        self._fastest = np.array([min(each.vehicle.traffic.factors) for each in self._journeys])[self._journey]
        self._able: dict[Needs, NDArray[np.bool_]] = {}

    def cheapest_first(self, index: int) -> Iterator[Opening]:
        """The places that are not ruled out for one of the problem's stops, and for what is served with it."""
        stop, needs = self._problem.stops[index], self._problem.needs_of(self._problem.served_with(index))
        gaps = np.flatnonzero(self._meets(needs) & (self._room >= np.array(stop.delivery)).all(axis=1))
        least = np.full(len(gaps), np.inf)
        for profile in range(len(self._problem.travel)):
            chosen = self._profile[gaps] == profile
            least[chosen] = self._least_costs(stop, profile, gaps[chosen])
        for _ in gaps:
            best = least.argmin()
            if math.isinf(least[best]):
                return
            route, position = self._places[int(gaps[best])]
            yield Opening(route, position, float(least[best]))
            least[best] = np.inf

    def _meets(self, needs: Needs) -> NDArray[np.bool_]:
        if needs not in self._able:
            by_journey = [needs.are_met(each.vehicle.skills, each.member) for each in self._journeys]
            self._able[needs] = np.array(by_journey, np.bool_)[self._journey]
        return self._able[needs]

    def _least_costs(self, stop: Stop, profile: int, gaps: NDArray[np.intp]) -> Figures:
        problem, before, after = self._problem, self._before[gaps], self._after[gaps]
        there = legs(problem.travel[profile], np.where(before == _OPEN_END, stop.location, before), stop.location)
        onward = legs(problem.travel[profile], stop.location, np.where(after == _OPEN_END, stop.location, after))
        opens, closes = (stop.windows[0].start, stop.windows[-1].end) if stop.windows else (0, math.inf)
        to_stop, from_stop = (np.floor(leg.durations * self._fastest[gaps]) for leg in (there, onward))
        start = np.maximum(self._ready[gaps] + to_stop, 0 if problem.no_waiting else opens)
        in_time = (start <= closes + problem.max_lateness) & (start + stop.service + from_stop <= self._due[gaps])
        seconds = np.where(in_time, to_stop + stop.service + from_stop, 0.0)
        seconds -= np.where(after == stop.location, self._setup[gaps], 0.0)
        metres = np.where(in_time, there.distances + onward.distances, 0.0)
        cost = self._per_second[gaps] * seconds + self._per_metre[gaps] * metres - self._credit[gaps]
        return np.where(in_time, cost, np.inf)


def _spare_vehicles(problem: Problem, journeys: Sequence[Journey]) -> Iterator[Journey]:
    """Of each vehicle, the first idle copy among those that no stop tells apart."""
    used = {(journey.route.vehicle, journey.route.copy) for journey in journeys}
    for index, vehicle in enumerate(problem.vehicles):
        idle = (copy for copy in reversed(range(vehicle.count)) if (index, copy) not in used)
        for copy in sorted({problem.roster.crews_of(vehicle.member(copy)): copy for copy in idle}.values()):
            yield follow(problem, Route(index, copy, ()))


def _gaps(problem: Problem, journey: Journey, number: int) -> Iterator[tuple[int, int, _Gap]]:
    """Each leg that no lock or visit covers, with the position of the step that ends it, and its trip."""
    route, vehicle = journey.route, journey.vehicle
    unrested = dataclasses.replace(vehicle, rests=())
    earliest = drive(problem, unrested, route, journey.path, journey.trips, earliest_departure(vehicle, journey.trips))
    day = journey.duration if route.steps else vehicle.so_far.duration + vehicle.so_far.idle.duration
    per_second, per_metre = vehicle.pay.rate_at(day) / 3600, vehicle.per_km / 1000
    deadlines = _deadlines(problem, journey)
    before, ready, trip, key = vehicle.start, earliest.departure, 0, ""
    for position, step in enumerate([*route.steps, None]):
        if step and step.is_pause:
            continue
        after = location_of(problem, step) if step else vehicle.end
        leg = None if before is None or after is None else problem.travel[vehicle.profile].leg(before, after)
        seconds, metres = leg or (0, 0)
        credit = per_second * _replaceable(journey, seconds) + per_metre * metres
        if not route.steps:
            seconds, metres = vehicle.so_far.idle
            credit = (
                per_second * seconds + per_metre * metres if vehicle.past else -vehicle.fixed_cost - vehicle.pay.of(0)
            )
        last_key, key = key, problem.stops[step.target].together if step and step.kind is StepKind.STOP else ""
        if position >= route.locked and not (key and key == last_key):
            ends = (_OPEN_END if before is None else before, _OPEN_END if after is None else after)
            prices = (per_second, per_metre, credit)
            setup = problem.stops[step.target].setup if step and step.kind is StepKind.STOP else 0
            yield position, trip, _Gap(*ends, ready, deadlines[position], *prices, setup, number)
        if step:
            before, ready = after, earliest.visits[position].departure
            trip += step.kind is StepKind.RELOAD


def _replaceable(journey: Journey, leg: int) -> int:
    """The seconds that a route might no longer take if one leg were gone: with it go waits, jams and rests."""
    vehicle, times = journey.vehicle, journey.schedule
    if not vehicle.is_clocked:
        return leg + times.waiting
    lengths = zip(journey.route.steps, journey.path.lengths, strict=True)
    driving, service = sum(journey.path.drives) - leg, sum(length for step, length in lengths if not step.is_pause)
    others = Workload(driving + service, driving, service)
    return times.duration - least_effort(vehicle, others, vehicle.shift, vehicle.clocks).duration


def _deadlines(problem: Problem, journey: Journey) -> list[float]:
    """For each step and for the end, the latest arrival that leaves time for what follows, pauses and jams aside."""
    fastest = min(journey.vehicle.traffic.factors)
    deadlines: list[float] = [journey.vehicle.shift.end]
    for step, drive_on in zip(reversed(journey.route.steps), reversed(journey.path.drives), strict=False):
        due = deadlines[-1] - math.floor(drive_on * fastest)
        if step.kind is StepKind.STOP:
            stop = problem.stops[step.target]
            due = min(due - stop.service, stop.windows[-1].end + problem.max_lateness if stop.windows else math.inf)
        deadlines.append(due)
    return deadlines[::-1]
