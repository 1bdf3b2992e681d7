"""Rough prices for cutting routes and joining the pieces another way. They only choose which exchange to try."""

import math

from solver_core.anneal.legs import leg
from solver_core.anneal.state import Chain, Route
from solver_core.anneal.terms import OVERLOAD, OVERTIME
from solver_core.jit import inline, jit

# The ruin that follows an exchange mends most overload and some lateness, so they count for this share of their weight.
OVERLOAD_SHARE = 0.04
LATENESS_SHARE = 0.3


@jit
def crossing(chain: Chain, one: Route, keep: int, other: Route, other_keep: int) -> float:
    """What it adds in travel and lateness for two routes to swap all but their first visits."""
    cell, other_cell = one.start + keep, other.start + other_keep
    return _joint(chain, one, cell, other_cell + 1) + _joint(chain, other, other_cell, cell + 1)


@jit
def tail_overload(chain: Chain, one: Route, keep: int, other: Route, other_keep: int) -> float:
    """What the same swap adds in overload."""
    added = 0.0
    for unit in range(loaded_units(chain)):
        gained = _load_after(chain, other, other_keep, unit) - _load_after(chain, one, keep, unit)
        added += overload(chain, one, other, unit, gained)
    return added


@inline
def overload(chain: Chain, one: Route, other: Route, unit: int, gained: float) -> float:
    """The price of the overload when one route gains this much load from the other."""
    problem = chain.problem
    excess = max(one.load[unit] + gained - problem.kinds[one.kind].max_load[unit], 0.0)
    excess += max(other.load[unit] - gained - problem.kinds[other.kind].max_load[unit], 0.0)
    return float(OVERLOAD_SHARE * chain.steering.weights[OVERLOAD] * problem.grains[unit] * excess)


@inline
def loaded_units(chain: Chain) -> int:
    """With reloads, a route's whole load says nothing of overload."""
    return 0 if chain.problem.uses.reloads else chain.problem.units


@jit
def reversal(chain: Chain, route: Route, keep: int, through: int) -> float:
    """What it adds to drive the visits after `keep`, up to `through`, the other way round."""
    if through - keep < 3:
        return math.inf
    cells, spans, kind = chain.cells, chain.problem.spans, chain.problem.kinds[route.kind]
    before, last = route.start + keep, route.start + through
    duration, distance = leg(chain, kind.profile, cells.place[before], cells.place[last])
    onward, onward_distance = leg(chain, kind.profile, cells.place[before + 1], cells.place[last + 1])
    added = kind.per_second * (duration + onward - cells.leg_duration[before] - cells.leg_duration[last])
    added += kind.per_metre * (distance + onward_distance - cells.leg_distance[before] - cells.leg_distance[last])
    if chain.problem.uses.timed:
        late = spans[cells.node[last]].opens - spans[cells.node[before + 1]].closes
        added += chain.steering.weights[OVERTIME] * max(late, 0.0)
    return float(added)


@inline
def _joint(chain: Chain, route: Route, cell: int, following: int) -> float:
    cells, kind = chain.cells, chain.problem.kinds[route.kind]
    duration, distance = leg(chain, kind.profile, cells.place[cell], cells.place[following])
    added = kind.per_second * (duration - cells.leg_duration[cell])
    added += kind.per_metre * (distance - cells.leg_distance[cell])
    if chain.problem.uses.timed:
        late = max(cells.ready[cell] + duration - cells.latest[following], 0.0)
        added += LATENESS_SHARE * chain.steering.weights[OVERTIME] * late
    return float(added)


@inline
def _load_after(chain: Chain, route: Route, keep: int, unit: int) -> float:
    load = 0.0
    for cell in range(route.start + keep + 1, route.start + route.size + 1):
        load += chain.problem.deliveries[chain.cells.node[cell], unit]
    return load
