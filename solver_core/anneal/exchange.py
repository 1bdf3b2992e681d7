"""Changes too large for string removal to find: routes that trade their tails, their middles or their vehicles.

Each is made before a ruin around the same stop, which can mend what it breaks.
"""

import math

from solver_core.anneal.crossings import crossing, loaded_units, overload, reversal, tail_overload
from solver_core.anneal.dice import chance, pick
from solver_core.anneal.moves import assign_visits, claim, spare
from solver_core.anneal.routes import drop_empty_trips, position_of, rewrite
from solver_core.anneal.state import FIRST_ROUTE, Chain, Route
from solver_core.jit import inline, jit

# From 6 to 20 neighbours did equally well.
NEIGHBOURS_TRIED = 12
# An exchange that looks dearer than this many temperatures is seldom mended, so the move goes on without it.
HOPELESS = 8.0
# Every pair of lengths is priced. Shorter middles than these are left to string removal.
LONGEST_MIDDLE, SHORTEST_PAIR = 20, 6


@jit
def exchange_tails(chain: Chain, seed: int) -> None:
    """Drive from the seed to its most promising neighbour, and on along that one's route."""
    number = chain.route_of[seed]
    keep = position_of(chain, chain.routes[number], seed)
    added, other, other_keep = _best_cut(chain, seed, keep, True)
    if added > HOPELESS * chain.steering.temperature:
        return
    if other == number:
        reverse(chain, number, min(keep, other_keep), max(keep, other_keep))
    else:
        _trade(chain, number, keep, other, other_keep)


@jit
def exchange_middles(chain: Chain, seed: int) -> None:
    """Cross over to a neighbour's route at the seed, and cross back where that is cheapest."""
    number, allowance = chain.route_of[seed], HOPELESS * chain.steering.temperature
    keep = position_of(chain, chain.routes[number], seed)
    added, other, other_keep = _best_cut(chain, seed, keep, False)
    if added > allowance or keep < chain.routes[number].locked or other_keep < chain.routes[other].locked:
        return
    back, through, other_through = _best_way_back(chain, chain.routes[number], keep, chain.routes[other], other_keep)
    if added + back <= allowance:
        _trade(chain, number, through, other, other_through)
        _trade(chain, number, keep, other, other_keep)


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
def reverse(chain: Chain, number: int, keep: int, through: int) -> None:
    """Drive the visits after `keep`, up to `through`, the other way round."""
    if keep < chain.routes[number].locked:
        return
    route = claim(chain, number)
    _append(chain, route, 0, route.size, 0)
    for index in range(keep, through):
        chain.sequence[index] = chain.cells.node[route.start + keep + through - index]
    rewrite(chain, route, 0, route.size)
    if chain.problem.uses.reloads:
        drop_empty_trips(chain, route)


@jit
def _best_cut(chain: Chain, seed: int, keep: int, for_good: bool) -> tuple[float, int, int]:
    """The price, route and position of the cheapest cut that leads from the seed to a neighbour."""
    number = chain.route_of[seed]
    route = chain.routes[number]
    least, best_number, best_keep = math.inf, 0, 0
    for rank in range(1, min(NEIGHBOURS_TRIED, chain.problem.neighbours.shape[1])):
        stop = chain.problem.neighbours[seed, rank]
        other = chain.route_of[stop]
        if other < FIRST_ROUTE or (other == number and not for_good):
            continue
        other_keep = position_of(chain, chain.routes[other], stop) - (other != number)
        if other == number:
            added = reversal(chain, route, min(keep, other_keep), max(keep, other_keep))
        else:
            added = crossing(chain, route, keep, chain.routes[other], other_keep)
            if for_good and added < least:
                added += tail_overload(chain, route, keep, chain.routes[other], other_keep)
        if added < least:
            least, best_number, best_keep = added, other, other_keep
    return least, best_number, best_keep


@inline
def _best_way_back(chain: Chain, route: Route, keep: int, other: Route, other_keep: int) -> tuple[float, int, int]:
    """The price and positions of the cheapest second cut. Only the first load unit is heeded."""
    deliveries, node, loaded = chain.problem.deliveries, chain.cells.node, loaded_units(chain) > 0
    least, best, other_best = math.inf, 0, 0
    given = 0.0
    for through in range(keep + 1, min(route.size, keep + LONGEST_MIDDLE) + 1):
        given += deliveries[node[route.start + through], 0] if loaded else 0.0
        taken = 0.0
        for other_through in range(other_keep + 1, min(other.size, other_keep + LONGEST_MIDDLE) + 1):
            taken += deliveries[node[other.start + other_through], 0] if loaded else 0.0
            added = overload(chain, route, other, 0, taken - given) if loaded else 0.0
            if added < least and through - keep + other_through - other_keep >= SHORTEST_PAIR:
                added += crossing(chain, route, through, other, other_through)
                if added < least:
                    least, best, other_best = added, through, other_through
    return least, best, other_best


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
