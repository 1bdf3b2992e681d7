"""VROOM ranks plans by the sum of the priorities served, then by the tasks served, and then by cost.

The last two are how haiso ranks stops that are required. Priorities become prices for skipping, in tiers so far apart
that they rank plans in the same way.
"""

import math

from haiso.formats.vroom.tasks import Priority
from haiso.v1.problem_pb2 import Problem

_MOST_PRICE = 1e12
_LONG_ROUTE_HOURS = 24
_LONG_ROUTE_KM = 1_000


def price_priorities(problem: Problem, priorities: list[Priority]) -> None:
    """Makes every stop optional, unless all rank alike."""
    levels = [priority.level for priority in priorities]
    if len(set(levels)) < 2:
        return
    step = math.gcd(*levels)
    weights = [1 + level // step * len(levels) for level in levels]
    task_price = min(10.0 ** len(str(int(_long_route_cost(problem)))), _MOST_PRICE // max(weights))
    for stop, weight in zip(problem.stops, weights, strict=True):
        stop.skip_cost = task_price * weight
    stated = next(priority.owner for priority in priorities if priority.level)
    stated.note("priority", f"makes each task optional at {task_price:,.0f} or more, which a plan that skips it costs")


def _long_route_cost(problem: Problem) -> float:
    """More than one task should ever add: a vehicle of its own, for a whole day or to the farthest place and back."""
    seconds = max((max(travel.matrix.durations_s, default=0) for travel in problem.travel), default=0)
    metres = max((max(travel.matrix.distances_m, default=0) for travel in problem.travel), default=0)
    hours, km = max(_LONG_ROUTE_HOURS, 2 * seconds / 3600), 2 * metres / 1000 or _LONG_ROUTE_KM
    costs = [vehicle.cost for vehicle in problem.vehicles]
    return max((cost.fixed + cost.per_hour * hours + cost.per_km * km for cost in costs), default=0)
