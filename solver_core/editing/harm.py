"""Whether a change makes a route worse for anyone: a violation, lateness or an overload that is new or larger."""

from collections import Counter
from collections.abc import Hashable, Iterator

from solver_core.limits import LIMITS
from solver_core.model import Problem
from solver_core.scoring import RouteScore
from solver_core.scoring.journey import Journey


def faults_of(problem: Problem, route: RouteScore) -> Counter[Hashable]:
    """Each thing that is wrong with a route, and how much. What one count has over another is the harm of a change."""
    faults = Counter[Hashable]((violation.rule, violation.stop) for violation in route.violations)
    faults.update({name: size for name, size in _excesses(problem, route.journey) if size > 0})
    return faults


def _excesses(problem: Problem, journey: Journey) -> Iterator[tuple[Hashable, int]]:
    """Lateness and overload count from the window and the capacity, whatever an aspiration allows."""
    vehicle, times = journey.vehicle, journey.schedule
    for stop, visit in journey.served:
        yield (stop, visit.deviation > 0), abs(visit.deviation)
    peaks = [trip.peak for trip in journey.trips]
    for number, (unit, capacity) in enumerate(zip(problem.units, vehicle.capacity, strict=True)):
        overloads = [max(peak[number] - capacity, 0) for peak in peaks]
        yield ("fullest", unit), max(overloads)
        yield ("overload", unit), sum(overloads)
    if not journey.served:  # A vehicle that only drives home is held to no rule.
        return
    steps = zip(journey.route.steps, times.visits, strict=True)
    yield "breaks", sum(visit.deviation for step, visit in steps if step.is_pause)
    yield "rests", sum(stretch.excess for stretch in times.overdue)
    yield "departure", times.departure - vehicle.latest_departure
    yield "shift", times.finish - vehicle.shift.end
    if vehicle.reload and vehicle.reload.max_trips is not None and not vehicle.reload.before_end:
        yield "trips", len(journey.trips) - vehicle.reload.max_trips
    for limit in LIMITS:
        if (left := limit.left(vehicle)) is not None:
            yield limit, getattr(journey, limit.figure) - limit.spent(vehicle) - left
