"""What each aspiration measures, one function each, and how a plan fares on it."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from solver_core.aspirations import Measure, Trapezoid
from solver_core.model import Problem, Route
from solver_core.scoring.journey import Journey


class Item(NamedTuple):
    """The value of a measure at a stop, on a route or, with neither, over the plan."""

    value: float
    route: Route | None = None
    stop: int | None = None


class Outcome(NamedTuple):
    """How one aspiration fared. `misses` are the items outside its ideal range, worst first."""

    measure: Measure
    satisfaction: float
    achieved: float
    misses: list[Item]
    steps_past_limit: int


def judge(problem: Problem, measure: Measure, journeys: Sequence[Journey]) -> Outcome:
    """Hold the used routes to one stated aspiration."""
    return outcome_of(measure, problem.aspirations[measure], _ITEMS[measure](problem, journeys))


def outcome_of(measure: Measure, trapezoid: Trapezoid, items: Sequence[Item]) -> Outcome:
    """From the measure's values."""
    misses = [item for item in items if not trapezoid.ideal_min <= item.value <= trapezoid.ideal_max]
    misses.sort(key=lambda item: (trapezoid.satisfaction(item.value), -abs(trapezoid.miss(item.value))))
    satisfied = len(items) - len(misses) + math.fsum(trapezoid.satisfaction(item.value) for item in misses)
    return Outcome(
        measure=measure,
        satisfaction=satisfied / len(items) if items else 1.0,
        achieved=misses[0].value if misses else _nearest_to_missing(trapezoid, items),
        misses=misses,
        steps_past_limit=sum(math.ceil(trapezoid.past_limit(item.value) / measure.spec.step) for item in misses),
    )


def duration_stddev(journeys: Sequence[Journey]) -> float:
    """Of the whole days."""
    return stddev([journey.duration for journey in journeys])


def stddev(durations: Sequence[int]) -> float:
    """The population standard deviation, from exact sums, so that equal durations give exactly 0."""
    scaled_variance = len(durations) * sum(duration * duration for duration in durations) - sum(durations) ** 2
    return math.sqrt(scaled_variance) / len(durations) if durations else 0.0


def duration_spread(journeys: Sequence[Journey]) -> int:
    """The longest day minus the shortest, leaving out the vehicles that have stopped."""
    return spread([journey.duration for journey in journeys if not journey.vehicle.so_far.stopped])


def spread(durations: Sequence[int]) -> int:
    """The longest minus the shortest."""
    return max(durations, default=0) - min(durations, default=0)


def _nearest_to_missing(trapezoid: Trapezoid, items: Sequence[Item]) -> float:
    values = (item.value for item in items)
    return min(values, key=lambda value: min(value - trapezoid.ideal_min, trapezoid.ideal_max - value), default=0.0)


def _load_percent(problem: Problem, journeys: Sequence[Journey]) -> list[Item]:
    return [Item(journey.load_percent, journey.route) for journey in journeys]


def _arrival_deviation(problem: Problem, journeys: Sequence[Journey]) -> list[Item]:
    return [
        Item(visit.deviation, journey.route, stop)
        for journey in journeys
        for stop, visit in journey.served
        if problem.stops[stop].windows
    ]


def _vehicles_used(problem: Problem, journeys: Sequence[Journey]) -> list[Item]:
    return [Item(len(journeys))]


def _duration_stddev(problem: Problem, journeys: Sequence[Journey]) -> list[Item]:
    return [Item(duration_stddev(journeys))]


def _route_duration(problem: Problem, journeys: Sequence[Journey]) -> list[Item]:
    return [Item(journey.duration, journey.route) for journey in journeys]


def _stops_per_route(problem: Problem, journeys: Sequence[Journey]) -> list[Item]:
    return [Item(journey.stops, journey.route) for journey in journeys]


def _stops_moved(problem: Problem, journeys: Sequence[Journey]) -> list[Item]:
    now_on = {stop: (each.route.vehicle, each.route.copy) for each in journeys for stop, _ in each.served}
    return [Item(sum(now_on.get(stop) != vehicle for stop, vehicle in problem.former.items()))]


def _preferences_missed(problem: Problem, journeys: Sequence[Journey]) -> list[Item]:
    served = ((each.member, stop) for each in journeys for stop, _ in each.served)
    met = {stop for member, stop in served if member.is_in(problem.stops[stop].preferred)}
    return [Item(problem.preferences_lost + sum(bool(stop.preferred) for stop in problem.stops) - len(met))]


def _duration_spread(problem: Problem, journeys: Sequence[Journey]) -> list[Item]:
    return [Item(duration_spread(journeys))]


def _overlap_percent(problem: Problem, journeys: Sequence[Journey]) -> list[Item]:
    callers: dict[int, set[int]] = {}
    for number, journey in enumerate(journeys):
        for location in (*journey.vehicle.so_far.served, *(problem.stops[stop].location for stop, _ in journey.served)):
            callers.setdefault(location, set()).add(number)
    pairs = problem.neighbour_pairs.tolist()
    parted = [callers[one].isdisjoint(callers[other]) for one, other in pairs if one in callers and other in callers]
    return [Item(100 * sum(parted) / len(parted) if parted else 0.0)]


_ITEMS: dict[Measure, Callable[[Problem, Sequence[Journey]], list[Item]]] = {
    Measure.LOAD_PERCENT: _load_percent,
    Measure.ARRIVAL_DEVIATION: _arrival_deviation,
    Measure.VEHICLES_USED: _vehicles_used,
    Measure.DURATION_STDDEV: _duration_stddev,
    Measure.ROUTE_DURATION: _route_duration,
    Measure.STOPS_PER_ROUTE: _stops_per_route,
    Measure.STOPS_MOVED: _stops_moved,
    Measure.DURATION_SPREAD: _duration_spread,
    Measure.OVERLAP_PERCENT: _overlap_percent,
    Measure.PREFERENCES_MISSED: _preferences_missed,
}
