"""A move as a transaction: begin, claim the routes that change, then commit or undo."""

from solver_core.anneal.best import mark_stale
from solver_core.anneal.routes import relocate
from solver_core.anneal.state import BEFORE, EMPTY_CELLS, FIRST_ROUTE, NOW, PENDING, UNASSIGNED, Chain, Route
from solver_core.jit import inline, jit


@inline
def begin(chain: Chain) -> None:
    """Start a move with nothing changed."""
    if chain.counters.top > chain.counters.compact_at:
        _compact(chain)
    move = chain.move
    move.number += 1
    move.touched = move.pending = 0
    move.top = chain.counters.top
    chain.totals[BEFORE] = chain.totals[NOW]


@jit
def claim(chain: Chain, number: int) -> Route:
    """A route that this move may edit."""
    route, move = chain.routes[number], chain.move
    if route.move != move.number:
        chain.touched[move.touched] = number
        chain.saved[move.touched] = route
        move.touched += 1
        route.move = move.number
        relocate(chain, route)
    return route


@inline
def set_aside(chain: Chain, stop: int) -> None:
    """Add a stop to those that this move has to place."""
    if chain.route_of[stop] == UNASSIGNED:
        count_unassigned(chain, stop, -1.0)
    chain.route_of[stop] = PENDING
    chain.pending[chain.move.pending] = stop
    chain.move.pending += 1


@inline
def count_unassigned(chain: Chain, stop: int, sign: float) -> None:
    """Put a stop that is on no route into the plan's totals, or take it out."""
    node, totals = chain.problem.nodes[stop], chain.totals[NOW]
    totals.cost += sign * node.price
    totals.skipped += sign * node.price
    totals.relief += sign * node.relief
    totals.unserved += sign * (not node.optional)


@jit
def commit(chain: Chain) -> None:
    """Keep the move."""
    for index in range(chain.move.touched):
        number = chain.touched[index]
        mark_stale(chain, number)
        used = chain.routes[number].stops > 0
        if used != (chain.saved[index].stops > 0):
            _delist(chain, number, not used)
            enlist(chain, number)


@jit
def undo(chain: Chain) -> None:
    """Put everything back as it was when the move began."""
    for index in range(chain.move.pending):
        chain.route_of[chain.pending[index]] = UNASSIGNED
    for index in range(chain.move.touched):
        chain.routes[chain.touched[index]] = chain.saved[index]
        assign_visits(chain, chain.touched[index], chain.touched[index])
    chain.counters.top = chain.move.top
    chain.totals[NOW] = chain.totals[BEFORE]


@inline
def assign_visits(chain: Chain, number: int, owner: int) -> None:
    """Record where the stops of a route are."""
    route, route_of, node = chain.routes[number], chain.route_of, chain.cells.node
    for cell in range(route.start + 1, route.start + route.size + 1):
        route_of[node[cell]] = owner


@inline
def spare(chain: Chain, kind: int) -> int:
    """An unused route of this kind, or UNASSIGNED."""
    first = chain.problem.kinds[kind].first_route
    for slot in range(first + chain.fleet.spare_count[kind] - 1, first - 1, -1):
        if chain.routes[chain.fleet.spares[slot]].stops == 0:
            return int(chain.fleet.spares[slot])
    return UNASSIGNED


@jit
def enlist(chain: Chain, number: int) -> None:
    """Add a route to the used ones or to the spares."""
    fleet, route = chain.fleet, chain.routes[number]
    if route.stops:
        fleet.slot[number] = chain.counters.used
        fleet.used[chain.counters.used] = number
        chain.counters.used += 1
    else:
        fleet.slot[number] = chain.problem.kinds[route.kind].first_route + fleet.spare_count[route.kind]
        fleet.spares[fleet.slot[number]] = number
        fleet.spare_count[route.kind] += 1


@inline
def _delist(chain: Chain, number: int, was_used: bool) -> None:
    fleet, kind = chain.fleet, chain.routes[number].kind
    if was_used:
        chain.counters.used -= 1
        last = fleet.used[chain.counters.used]
        fleet.used[fleet.slot[number]] = last
    else:
        fleet.spare_count[kind] -= 1
        last = fleet.spares[chain.problem.kinds[kind].first_route + fleet.spare_count[kind]]
        fleet.spares[fleet.slot[number]] = last
    fleet.slot[last] = fleet.slot[number]


@jit
def _compact(chain: Chain) -> None:
    """Gather the routes in the other half of the cells, leaving their old copies behind."""
    half = len(chain.cells.node) // 2
    base = chain.counters.top = half if chain.counters.top < half else EMPTY_CELLS * len(chain.problem.kinds)
    for number in range(FIRST_ROUTE, len(chain.routes)):
        route = chain.routes[number]
        if route.size:
            relocate(chain, route)
        else:
            route.start = EMPTY_CELLS * route.kind
    schedule_compaction(chain, base)


@inline
def schedule_compaction(chain: Chain, base: int) -> None:
    """Let garbage grow to twice the live cells, so that compacting costs a fixed share of copying."""
    chain.counters.compact_at = base + 3 * (chain.counters.top - base) + 4096
