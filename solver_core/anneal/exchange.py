"""Changes too large for string removal to find: routes that trade their tails, or their vehicles.

Each is made before a ruin around the same stop, which can mend what it breaks.
"""

import math

from solver_core.anneal.dice import chance, pick
from solver_core.anneal.legs import leg
from solver_core.anneal.moves import assign_visits, claim, spare
from solver_core.anneal.routes import drop_empty_trips, position_of, rewrite
from solver_core.anneal.state import FIRST_ROUTE, Chain, Route
from solver_core.anneal.terms import OVERLOAD, OVERTIME
from solver_core.jit import inline, jit


@jit
def exchange_tails(chain: Chain, seed: int) -> None:
    """Drive from the seed to the most promising neighbour on another route, and on along that route."""
    number = chain.route_of[seed]
    route = chain.routes[number]
    keep = position_of(chain, route, seed)
    best, best_number, best_keep = math.inf, number, 0
    for rank in range(1, min(chain.tuning.exchange_near, chain.problem.neighbours.shape[1])):
        stop = chain.problem.neighbours[seed, rank]
        other = chain.route_of[stop]
        if other < FIRST_ROUTE or (other == number and chain.tuning.b == 0):
            continue
        other_keep = position_of(chain, chain.routes[other], stop)
        if other == number:
            added = _turn(chain, route, min(keep, other_keep), max(keep, other_keep))
        else:
            other_keep -= 1
            added = _joint(chain, route, keep, chain.routes[other], other_keep)
            added += _joint(chain, chain.routes[other], other_keep, route, keep)
        if added < best:
            best, best_number, best_keep = added, other, other_keep
    if best > chain.tuning.a * chain.steering.temperature:
        return
    if best_number == number:
        _reverse(chain, number, min(keep, best_keep), max(keep, best_keep))
    else:
        _trade(chain, number, keep, best_number, best_keep)


@jit
def _turn(chain: Chain, route: Route, keep: int, through: int) -> float:
    """Roughly what it adds to drive the visits after `keep`, up to `through`, the other way round."""
    cells, kind = chain.cells, chain.problem.kinds[route.kind]
    if through - keep < 3 or keep < route.locked:
        return math.inf
    one, other = route.start + keep, route.start + through
    added = _relink(chain, route, one, cells.place[other])
    duration, distance = leg(chain, kind.profile, cells.place[one + 1], cells.place[other + 1])
    added += kind.per_second * (duration - cells.leg_duration[other]) + kind.per_metre * (
        distance - cells.leg_distance[other]
    )
    if chain.problem.uses.timed:
        late = chain.problem.spans[cells.node[other]].opens - chain.problem.spans[cells.node[one + 1]].closes
        added += chain.steering.weights[OVERTIME] * max(late, 0.0)
    return added


@inline
def _relink(chain: Chain, route: Route, cell: int, place: int) -> float:
    cells, kind = chain.cells, chain.problem.kinds[route.kind]
    duration, distance = leg(chain, kind.profile, cells.place[cell], place)
    return kind.per_second * (duration - cells.leg_duration[cell]) + kind.per_metre * (
        distance - cells.leg_distance[cell]
    )


@jit
def _reverse(chain: Chain, number: int, keep: int, through: int) -> None:
    route = claim(chain, number)
    _append(chain, route, 0, route.size, 0)
    for index in range(keep, through):
        chain.sequence[index] = chain.cells.node[route.start + keep + through - index]
    rewrite(chain, route, 0, route.size)
    if chain.problem.uses.reloads:
        drop_empty_trips(chain, route)


@jit
def refit(chain: Chain, seed: int) -> None:
    """Hand the seed's route, or the part after the seed, to another vehicle, and take that one's route in return."""
    number = chain.route_of[seed]
    route = chain.routes[number]
    other = spare(chain, pick(chain, len(chain.problem.kinds)))
    if other < FIRST_ROUTE or chance(chain, 0.3):
        other = chain.fleet.used[pick(chain, chain.counters.used)]
    if chain.routes[other].stops == 0 and (chain.routes[other].kind == route.kind or chance(chain, 0.2)):
        _trade(chain, number, position_of(chain, route, seed), other, 0)
    elif chain.routes[other].kind != route.kind:
        _trade(chain, number, 0, other, 0)


@jit
def _joint(chain: Chain, head: Route, keep: int, tail: Route, skip: int) -> float:
    """Roughly what it adds to follow `keep` visits of one route with all but `skip` of another."""
    problem, cells, weights = chain.problem, chain.cells, chain.steering.weights
    kind = problem.kinds[head.kind]
    last, following = head.start + keep, tail.start + skip + 1
    duration, distance = leg(chain, kind.profile, cells.place[last], cells.place[following])
    added = kind.per_second * (duration - cells.leg_duration[last])
    added += kind.per_metre * (distance - cells.leg_distance[last])
    if problem.uses.timed:
        added += chain.tuning.c * weights[OVERTIME] * max(cells.ready[last] + duration - cells.latest[following], 0.0)
    for unit in range(0 if problem.uses.reloads else problem.units):
        load = tail.load[unit] + _load_of(chain, head, keep, unit) - _load_of(chain, tail, skip, unit)
        added += (
            chain.tuning.exchange_load * weights[OVERLOAD] * problem.grains[unit] * max(load - kind.max_load[unit], 0.0)
        )
    return float(added)


@inline
def _load_of(chain: Chain, route: Route, visits: int, unit: int) -> float:
    load = 0.0
    for cell in range(route.start + 1, route.start + visits + 1):
        load += chain.problem.deliveries[chain.cells.node[cell], unit]
    return load


@jit
def _trade(chain: Chain, one: int, keep: int, other: int, other_keep: int) -> None:
    """Two routes keep their first visits, and swap the rest."""
    if keep < chain.routes[one].locked or other_keep < chain.routes[other].locked:
        return
    route, other_route = claim(chain, one), claim(chain, other)
    middle = _append(chain, other_route, other_keep, other_route.size, _append(chain, route, 0, keep, 0))
    end = _append(chain, route, keep, route.size, _append(chain, other_route, 0, other_keep, middle))
    for number, first, count in ((int(one), 0, middle), (int(other), middle, end - middle)):
        rewrite(chain, chain.routes[number], first, count)
        assign_visits(chain, number, number)
        if chain.problem.uses.reloads:
            drop_empty_trips(chain, chain.routes[number])


@inline
def _append(chain: Chain, route: Route, after: int, through: int, top: int) -> int:
    for index in range(through - after):
        chain.sequence[top + index] = chain.cells.node[route.start + after + 1 + index]
    return top + through - after
