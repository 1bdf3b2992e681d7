"""A move as a transaction: begin, claim the routes that change, then commit or undo.

To claim a route copies it to free cells, once a move. To undo is to point back at the old ones.
"""

from solver_core.anneal.moves.draft import BEFORE, NOW, Draft
from solver_core.anneal.moves.overlap import recount_touched
from solver_core.anneal.route.editing import refresh, relocate
from solver_core.anneal.route.measure import EXACT, accumulate, measure
from solver_core.anneal.route.state import EMPTY_CELLS, Route
from solver_core.anneal.tables.layout import FIRST_ROUTE, PENDING, UNASSIGNED
from solver_core.anneal.tables.terms import OVERLAP
from solver_core.native.dice import pick, uniform
from solver_core.native.jit import inline, jit, wide


@inline
def begin(draft: Draft) -> None:
    """Start a move with nothing changed."""
    if draft.cells.space.top > draft.counts.compact_at:
        _compact(draft)
    move = draft.move
    move.number += 1
    move.touched = move.pending = 0
    move.top = draft.cells.space.top
    draft.totals[BEFORE] = draft.totals[NOW]


@jit
def claim(draft: Draft, number: int) -> Route:
    """A route that this move may edit."""
    route, move = draft.routes[number], draft.move
    if route.move != move.number:
        draft.touched[move.touched] = number
        draft.saved[move.touched] = route
        move.touched += 1
        route.move = move.number
        relocate(draft.cells, route)
    return route


@jit
def remeasure(draft: Draft, route: Route, precision: int) -> None:
    """Measure a route, and bring the plan's totals up to date."""
    accumulate(draft.totals[NOW], route.figures, -1.0)
    measure(draft.problem, draft.cells, route, precision)
    accumulate(draft.totals[NOW], route.figures, 1.0)


@inline
def retime(draft: Draft) -> bool:
    """Time exhaustively the routes that a move has timed quickly, and say whether that may have changed them."""
    for index in range(draft.move.touched if draft.problem.uses.exhaustive_pauses else 0):
        remeasure(draft, draft.routes[draft.touched[index]], EXACT)
    return draft.problem.uses.exhaustive_pauses


@inline
def set_aside(draft: Draft, stop: int) -> None:
    """Add a stop, with those that move with it, to what this move has to place."""
    lead = draft.problem.nodes[stop].lead
    if draft.route_of[lead] == UNASSIGNED:
        _count_unassigned(draft, lead, -1.0)
    assign(draft, lead, PENDING)
    draft.pending[draft.move.pending] = lead
    draft.move.pending += 1


@inline
def leave_out(draft: Draft, lead: int) -> None:
    """Put a stop, and those that move with it, on no route."""
    assign(draft, lead, UNASSIGNED)
    _count_unassigned(draft, lead, 1.0)


@inline
def assign(draft: Draft, lead: int, number: int) -> None:
    """Record where a stop is, and those that move with it."""
    stop = lead
    while stop >= 0:
        draft.route_of[stop] = number
        stop = draft.problem.nodes[stop].next if draft.problem.uses.groups else -1


@inline
def skip_price(draft: Draft, lead: int) -> float:
    """Of a stop, and those that move with it."""
    price, stop = 0.0, lead
    while stop >= 0:
        price, stop = price + draft.problem.nodes[stop].price, draft.problem.nodes[stop].next
    return price


@jit
def _count_unassigned(draft: Draft, lead: int, sign: float) -> None:
    totals, price, room, stop = draft.totals[NOW], skip_price(draft, lead), 0.0, lead
    while stop >= 0:
        node = draft.problem.nodes[stop]
        totals.unserved += sign * (not node.optional)
        totals.priority += sign * node.priority
        room, stop = room + node.freed_room, node.next
    totals.cost += sign * price
    totals.skipped += sign * price
    totals.freed_room += sign * room
    totals.absence += sign * draft.absence[lead]


@jit
def commit(draft: Draft) -> None:
    """Keep the move."""
    for index in range(draft.move.touched):
        number = draft.touched[index]
        used = draft.routes[number].stops > 0
        if used != (draft.saved[index].stops > 0):
            _delist(draft, number, not used)
            enlist(draft, number)


@jit
def undo(draft: Draft) -> None:
    """Put everything back as it was when the move began."""
    for index in range(draft.move.pending):
        assign(draft, draft.pending[index], UNASSIGNED)
    for index in range(draft.move.touched):
        draft.routes[draft.touched[index]] = draft.saved[index]
        assign_visits(draft, draft.touched[index], draft.touched[index])
    if draft.problem.aspirations[OVERLAP].stated:
        recount_touched(draft)
    draft.cells.space.top = draft.move.top
    draft.totals[NOW] = draft.totals[BEFORE]


@inline
def assign_visits(draft: Draft, number: int, owner: int) -> None:
    """Record where the stops of a route are."""
    route, route_of, node = draft.routes[number], draft.route_of, draft.cells.node
    for cell in range(route.start + 1, route.start + route.size + 1):
        route_of[node[cell]] = owner


@inline
def spare(draft: Draft, kind: int) -> int:
    """An unused route of this kind, or UNASSIGNED."""
    first = draft.problem.kinds[kind].first_route
    for slot in range(first + draft.fleet.spare_count[kind] - 1, first - 1, -1):
        if draft.routes[draft.fleet.spares[slot]].stops == 0:
            return int(draft.fleet.spares[slot])
    return UNASSIGNED


@inline
def likely_kind(draft: Draft, stop: int) -> int:
    """A kind of vehicle at random; of many, most often one that starts near the stop."""
    near = draft.problem.near_kinds
    if near.shape[1] == 0:
        return pick(draft.dice, len(draft.problem.kinds))
    return wide(near[stop, int(uniform(draft.dice) ** 2 * near.shape[1])])


@jit
def enlist(draft: Draft, number: int) -> None:
    """Add a route to the used ones or to the spares."""
    fleet, route = draft.fleet, draft.routes[number]
    if route.stops:
        fleet.slot[number] = draft.counts.used
        fleet.used[draft.counts.used] = number
        draft.counts.used += 1
    else:
        fleet.slot[number] = draft.problem.kinds[route.kind].first_route + fleet.spare_count[route.kind]
        fleet.spares[fleet.slot[number]] = number
        fleet.spare_count[route.kind] += 1


@inline
def _delist(draft: Draft, number: int, was_used: bool) -> None:
    fleet, kind = draft.fleet, draft.routes[number].kind
    if was_used:
        draft.counts.used -= 1
        last = fleet.used[draft.counts.used]
        fleet.used[fleet.slot[number]] = last
    else:
        fleet.spare_count[kind] -= 1
        last = fleet.spares[draft.problem.kinds[kind].first_route + fleet.spare_count[kind]]
        fleet.spares[fleet.slot[number]] = last
    fleet.slot[last] = fleet.slot[number]


@jit
def _compact(draft: Draft) -> None:
    """Gather the routes in the other half of the cells, leaving their old copies behind."""
    half = len(draft.cells.node) // 2
    base = draft.cells.space.top = half if draft.cells.space.top < half else EMPTY_CELLS * len(draft.problem.kinds)
    for number in range(FIRST_ROUTE, len(draft.routes)):
        route = draft.routes[number]
        if route.size:
            relocate(draft.cells, route)
            refresh(draft.problem, draft.cells, route)
        else:
            route.start = EMPTY_CELLS * route.kind
    schedule_compaction(draft, base)


@inline
def schedule_compaction(draft: Draft, base: int) -> None:
    """Let garbage grow to twice the live cells, so that compacting costs a fixed share of copying."""
    draft.counts.compact_at = base + 3 * (draft.cells.space.top - base) + 4096
