"""Rough prices for cutting routes and joining the pieces another way. They only choose which exchange to try."""

import math

from solver_core.anneal.route.energy import Weights
from solver_core.anneal.route.estimate.penalties import second_price
from solver_core.anneal.route.legs import leg
from solver_core.anneal.route.state import Cells, Route
from solver_core.anneal.route.visits import is_joint
from solver_core.anneal.tables.layout import NO_LIMIT, Tables
from solver_core.anneal.tables.terms import ARRIVAL, OVERLOAD, OVERTIME
from solver_core.native.jit import inline, jit

# The ruin that follows an exchange mends most overload and some lateness, so they count for this share of their weight.
OVERLOAD_SHARE = 0.04
LATENESS_SHARE = 0.3


@jit
def crossing(
    problem: Tables, cells: Cells, weights: Weights, one: Route, keep: int, other: Route, other_keep: int
) -> float:
    """What it adds in travel and lateness for two routes to swap all but their first visits. No group is parted."""
    cell, other_cell = one.start + keep, other.start + other_keep
    if problem.uses.shipments and cells.aboard[cell] + cells.aboard[other_cell]:
        return math.inf
    if is_joint(problem, cells, cell) or is_joint(problem, cells, other_cell):
        return math.inf
    added, late = _link(problem, cells, weights, one, cell, other, other_cell + 1)
    other_added, other_late = _link(problem, cells, weights, other, other_cell, one, cell + 1)
    late = max(late + other_late - one.lateness - other.lateness, 0)
    return added + other_added + LATENESS_SHARE * _lateness_weight(problem, weights) * late


@jit
def tail_overload(
    problem: Tables, cells: Cells, weights: Weights, one: Route, keep: int, other: Route, other_keep: int
) -> float:
    """What the same swap adds in overload."""
    added = 0.0
    for unit in range(loaded_units(problem)):
        gained = _load_after(problem, cells, other, other_keep, unit) - _load_after(problem, cells, one, keep, unit)
        added += overload(problem, weights, one, other, unit, gained)
    return added


@inline
def overload(problem: Tables, weights: Weights, one: Route, other: Route, unit: int, gained: int) -> float:
    """The price of the overload when one route gains this much load from the other."""
    excess = max(one.load[unit] + gained - problem.kinds[one.kind].max_load[unit], 0)
    excess += max(other.load[unit] - gained - problem.kinds[other.kind].max_load[unit], 0)
    return float(OVERLOAD_SHARE * weights.of[OVERLOAD] * problem.grains[unit] * excess)


@inline
def loaded_units(problem: Tables) -> int:
    """With reloads, a route's whole load says nothing of overload."""
    return 0 if problem.uses.reloads else problem.units


@jit
def reversal(problem: Tables, cells: Cells, weights: Weights, route: Route, keep: int, through: int) -> float:
    """What it adds to drive the visits after `keep`, up to `through`, the other way round."""
    if through - keep < 3 or problem.uses.shipments:
        return math.inf
    kind, before, last = problem.kinds[route.kind], route.start + keep, route.start + through
    duration, distance = leg(problem.roads, kind.profile, cells.place[before], cells.place[last])
    onward, onward_distance = leg(problem.roads, kind.profile, cells.place[before + 1], cells.place[last + 1])
    seconds = duration + onward - cells.free_duration[before] - cells.free_duration[last]
    added = second_price(route, weights) * seconds
    added += kind.per_metre * (distance + onward_distance - cells.leg_distance[before] - cells.leg_distance[last])
    if problem.uses.timed:
        added += _lateness_weight(problem, weights) * max(cells.opens[last] - cells.closes[before + 1], 0)
    return float(added)


@inline
def _lateness_weight(problem: Tables, weights: Weights) -> float:
    soft = weights.of[ARRIVAL] / problem.aspirations[ARRIVAL].unit if problem.max_lateness else 0.0
    return float(max(weights.of[OVERTIME], soft))


@inline
def _link(
    problem: Tables, cells: Cells, weights: Weights, route: Route, cell: int, other: Route, following: int
) -> tuple[float, int]:
    """The cost that is added, and the lateness of the whole, when one route's cell leads to another's."""
    kind = problem.kinds[route.kind]
    duration, distance = leg(problem.roads, kind.profile, cells.place[cell], cells.place[following])
    if problem.uses.clocked:
        duration = int(duration * cells.pace[cell]) + cells.pause[cell]
    added = second_price(route, weights) * (duration - cells.leg_duration[cell])
    added += kind.per_metre * (distance - cells.leg_distance[cell])
    if not problem.uses.timed:
        return added, 0
    late, breaks = NO_LIMIT, min(kind.breaks, problem.kinds[other.kind].breaks)
    for taken in range(breaks + 1):
        for after in range(taken, min(taken + 1, breaks) + 1):
            pause = problem.breaks[kind.first_break + taken].duration if after > taken else 0
            overrun = max(cells.ready[taken, cell] + duration + pause - cells.latest[after, following], 0)
            late = min(late, cells.late_before[taken, cell] + overrun + cells.late_after[after, following])
    return added, late


@inline
def _load_after(problem: Tables, cells: Cells, route: Route, keep: int, unit: int) -> int:
    load = 0
    for cell in range(route.start + keep + 1, route.start + route.size + 1):
        load += problem.deliveries[cells.node[cell], unit]
    return load
