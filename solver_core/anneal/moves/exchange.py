"""Changes too large for string removal to find: routes that trade their tails, their middles or their vehicles.

Each is made before a ruin around the same stop, which can mend what it breaks.
"""

import math

from solver_core.anneal.moves.draft import NEVER, Draft
from solver_core.anneal.moves.transaction import assign_visits, claim, likely_kind, spare
from solver_core.anneal.moves.trips import drop_needless_reloads
from solver_core.anneal.route.editing import position_of, rewrite
from solver_core.anneal.route.estimate.crossings import crossing, loaded_units, overload, reversal, tail_overload
from solver_core.anneal.route.state import Route
from solver_core.anneal.route.visits import is_joint
from solver_core.anneal.tables.layout import FIRST_ROUTE, UNASSIGNED
from solver_core.native.dice import chance, pick
from solver_core.native.jit import inline, jit, wide

# From 6 to 20 neighbours did equally well.
NEIGHBOURS_TRIED = 12
# Every pair of lengths is priced. Shorter middles than these are left to string removal.
LONGEST_MIDDLE, SHORTEST_PAIR = 20, 6
# The share of refits that hand a route to the vehicle which the seed prefers.
USUAL_SHARE = 0.5


@jit
def exchange_tails(draft: Draft, seed: int, allowance: float) -> None:
    """Drive from the seed to its most promising neighbour, and on along that one's route."""
    number = draft.route_of[seed]
    keep = position_of(draft.cells, draft.routes[number], seed)
    added, other, other_keep = _best_cut(draft, seed, keep, True)
    if added > allowance:
        return
    if other == number:
        reverse(draft, number, min(keep, other_keep), max(keep, other_keep))
    else:
        _trade(draft, (wide(number), keep, draft.routes[number].size), (other, other_keep, draft.routes[other].size))


@jit
def exchange_middles(draft: Draft, seed: int, allowance: float) -> None:
    """Cross over to a neighbour's route at the seed, and cross back where that is cheapest."""
    number = draft.route_of[seed]
    keep = position_of(draft.cells, draft.routes[number], seed)
    added, other, other_keep = _best_cut(draft, seed, keep, False)
    if added > allowance:
        return
    back, through, other_through = _best_way_back(draft, draft.routes[number], keep, draft.routes[other], other_keep)
    if added + back <= allowance:
        _trade(draft, (wide(number), keep, through), (other, other_keep, other_through))


@jit
def refit(draft: Draft, seed: int) -> None:
    """Hand the seed's route, or the part after the seed, to another vehicle, and take that one's route in return."""
    number, dice = wide(draft.route_of[seed]), draft.dice
    route = draft.routes[number]
    other = spare(draft, likely_kind(draft, seed))
    if other < FIRST_ROUTE or chance(dice, 0.3):
        other = draft.fleet.used[pick(dice, draft.counts.used)]
    if draft.problem.uses.preferences and chance(dice, USUAL_SHARE):
        usual = draft.problem.named[seed, 0]
        other = other if draft.scanned[usual] == NEVER else usual
    whole = other, 0, draft.routes[other].size
    if draft.routes[other].stops == 0 and (draft.routes[other].kind == route.kind or chance(dice, 0.2)):
        _trade(draft, (number, position_of(draft.cells, route, seed), route.size), whole)
    elif draft.routes[other].kind != route.kind:
        _trade(draft, (number, 0, route.size), whole)


@jit
def reverse(draft: Draft, number: int, keep: int, through: int) -> None:
    """Drive the visits after `keep`, up to `through`, the other way round."""
    if draft.problem.uses.shipments or not _may_cut(draft, draft.routes[number], keep, through):
        return
    route = claim(draft, number)
    _append(draft, route, 0, route.size, 0)
    for index in range(keep, through):
        draft.cells.sequence[index] = draft.cells.node[route.start + keep + through - index]
    _write(draft, number, 0, route.size)


@jit
def rotate(draft: Draft, number: int, seed: int) -> None:
    """Drive the seed's trip and the later ones first. With one trip, begin at the seed."""
    route, cells, stops = draft.routes[number], draft.cells, draft.problem.stops
    first = position_of(cells, route, seed)
    while route.size > route.stops and cells.node[route.start + first - 1] < stops:
        first -= 1
    reloads = first > 1 and cells.node[route.start + first - 1] >= stops
    if first - reloads <= route.locked + 1 or not _may_cut(draft, route, first - 1, first - 1):
        return
    claim(draft, number)
    top = _append(draft, route, first - 1, route.size, _append(draft, route, 0, route.locked, 0))
    top = _append(draft, route, first - 1 - reloads, first - 1, top)
    _write(draft, number, 0, _append(draft, route, route.locked, first - 1 - reloads, top))


@jit
def _best_cut(draft: Draft, seed: int, keep: int, for_good: bool) -> tuple[float, int, int]:
    """The price, route and position of the cheapest cut that leads from the seed to a neighbour."""
    problem, cells, weights, number = draft.problem, draft.cells, draft.pricing.weights, draft.route_of[seed]
    route = draft.routes[number]
    least, best_number, best_keep = math.inf, 0, 0
    for rank in range(1, min(NEIGHBOURS_TRIED, problem.neighbours.shape[1])):
        stop = problem.neighbours[seed, rank]
        other = draft.route_of[stop]
        if other < FIRST_ROUTE or (other == number and not for_good):
            continue
        other_keep = position_of(cells, draft.routes[other], stop) - (other != number)
        if other == number:
            added = reversal(problem, cells, weights, route, min(keep, other_keep), max(keep, other_keep))
        else:
            added = crossing(problem, cells, weights, route, keep, draft.routes[other], other_keep)
            if for_good and added < least:
                added += tail_overload(problem, cells, weights, route, keep, draft.routes[other], other_keep)
        if added < least:
            least, best_number, best_keep = added, other, other_keep
    return least, best_number, best_keep


@inline
def _best_way_back(draft: Draft, route: Route, keep: int, other: Route, other_keep: int) -> tuple[float, int, int]:
    """The price and positions of the cheapest second cut. Only the first load unit is heeded."""
    problem, cells, weights = draft.problem, draft.cells, draft.pricing.weights
    deliveries, loaded = problem.deliveries, loaded_units(problem) > 0
    least, best, other_best, given = math.inf, 0, 0, 0
    for through in range(keep + 1, min(route.size, keep + LONGEST_MIDDLE) + 1):
        given += deliveries[cells.node[route.start + through], 0] if loaded else 0
        taken = 0
        for other_through in range(other_keep + 1, min(other.size, other_keep + LONGEST_MIDDLE) + 1):
            taken += deliveries[cells.node[other.start + other_through], 0] if loaded else 0
            added = overload(problem, weights, route, other, 0, taken - given) if loaded else 0.0
            if added < least and through - keep + other_through - other_keep >= SHORTEST_PAIR:
                added += crossing(problem, cells, weights, route, through, other, other_through)
                if added < least:
                    least, best, other_best = added, through, other_through
    return least, best, other_best


# A route's number, and its visits after one position and up to another.
Stretch = tuple[int, int, int]


@jit
def _trade(draft: Draft, one: Stretch, other: Stretch) -> None:
    """Two routes swap a stretch, if it can be cut out and takes no goods from their vehicle."""
    for number, keep, through in (one, other):
        route = draft.routes[number]
        if not _may_cut(draft, route, keep, through):
            return
        for cell in range(route.start + keep + 1, route.start + through + 1 if draft.problem.uses.under_way else 0):
            if draft.problem.nodes[draft.cells.node[cell]].bound_to != UNASSIGNED:
                return
    middle = _splice(draft, one, other, 0)
    end = _splice(draft, other, one, middle)
    _write(draft, one[0], 0, middle)
    _write(draft, other[0], middle, end - middle)


@jit
def _may_cut(draft: Draft, route: Route, keep: int, through: int) -> bool:
    """Whether cuts after these two positions leave the lock alone, and part no shipment and no visit."""
    problem, cells, one, other = draft.problem, draft.cells, route.start + keep, route.start + through
    if keep < route.locked or (problem.uses.shipments and cells.aboard[one] + cells.aboard[other]):
        return False
    return not (is_joint(problem, cells, one) or is_joint(problem, cells, other))


@inline
def _splice(draft: Draft, own: Stretch, taken: Stretch, top: int) -> int:
    route = claim(draft, own[0])
    top = _append(draft, route, 0, own[1], top)
    top = _append(draft, draft.routes[taken[0]], taken[1], taken[2], top)
    return _append(draft, route, own[2], route.size, top)


@jit
def _write(draft: Draft, number: int, first: int, count: int) -> None:
    route = draft.routes[number]
    rewrite(draft.problem, draft.cells, route, first, count)
    assign_visits(draft, number, number)
    if route.size > route.stops:
        drop_needless_reloads(draft, route)


@inline
def _append(draft: Draft, route: Route, after: int, through: int, top: int) -> int:
    for index in range(through - after):
        draft.cells.sequence[top + index] = draft.cells.node[route.start + after + 1 + index]
    return top + through - after
