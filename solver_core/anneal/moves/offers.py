"""The places that one route offers a stop by itself."""

from solver_core.anneal.moves.draft import Draft
from solver_core.anneal.route.estimate.bound import Sought, least_prices, seek
from solver_core.anneal.route.estimate.insertion import LONGER, PRICES, hold_for_release
from solver_core.anneal.route.estimate.price import position_prices
from solver_core.anneal.route.loads import first_trip_end
from solver_core.anneal.route.state import Route
from solver_core.native import lanes
from solver_core.native.dice import chance
from solver_core.native.jit import inline, jit
from solver_core.native.lanes import Lanes

# Positions in a vector: the last lane only tells of the cell after the last position.
STRIDE = lanes.WIDTH - 1


@inline
def offer(draft: Draft, route: Route, base: float, stop: Sought, first: int, last: int) -> None:
    """Improve the choice with the best of these positions, pricing only those that a glance does not rule out."""
    problem, choice = draft.problem, draft.choice
    for position in range(first, last + 1, STRIDE):
        bound = choice.added - base
        added = least_prices(problem, draft.cells, route, draft.pricing, stop, position, bound)
        open_lanes = free_lanes(draft, route, position, last) & lanes.below(added, bound)
        if open_lanes and problem.uses.simple:
            _prefer(draft, route, base, position, added, open_lanes)
        elif open_lanes:
            offer_vector(draft, route, base, position, open_lanes)


@inline
def free_lanes(draft: Draft, route: Route, first: int, last: int) -> int:
    """A bit for each of these positions that does not lie inside a visit."""
    free = lanes.first(last + 1 - first)
    return (
        free & lanes.below(lanes.load(draft.cells.joint, route.start + first), 1) if draft.problem.uses.visits else free
    )


@jit
def offer_vector(draft: Draft, route: Route, base: float, first: int, open_lanes: int) -> None:
    """Price the insertion at these of the positions from `first`, and improve the choice, or only note the prices."""
    pricing, bound = draft.pricing, draft.choice.added - base
    added = position_prices(draft.problem, draft.cells, route, pricing, first, bound)
    if pricing.insertion.noting:
        lanes.store(pricing.notes, PRICES, added)
    else:
        _prefer(draft, route, base, first, added, open_lanes & lanes.below(added, bound))


@inline
def _prefer(draft: Draft, route: Route, base: float, first: int, added: Lanes, open_lanes: int) -> None:
    """Choose the cheapest of these lanes, now and then overlooking one."""
    choice, insertion = draft.choice, draft.pricing.insertion
    while open_lanes:
        lowest, lane = lanes.lowest(added, open_lanes)
        if not chance(draft.dice, draft.move.blink):
            choice.added, choice.route = base + lowest, route.number
            choice.first, choice.second = insertion.first, insertion.second
            choice.position = choice.second_position = first + lane
            choice.longer = draft.pricing.notes[LONGER, lane]
            return
        open_lanes ^= 1 << lane


@jit
def offer_released(draft: Draft, route: Route, base: float, first: int, last: int) -> None:
    """Offer each trip in turn, as it must wait for the stop's goods."""
    problem, insertion, opener = draft.problem, draft.pricing.insertion, 0
    stop = seek(problem, draft.pricing, insertion.stop)
    for closer in range(last + 1):
        if draft.cells.node[route.start + closer + 1] >= problem.stops:
            if closer >= first:
                hold_for_release(problem, draft.cells, route, insertion, opener)
                if base + max(insertion.lateness - stop.grace, 0) * stop.hard < draft.choice.added:
                    offer(draft, route, base, stop, max(opener, first), closer)
            opener = closer + 1


@jit
def open_positions(draft: Draft, route: Route) -> tuple[int, int]:
    """The first and last that the stop may follow: a trip under way takes no new goods, and gives up none."""
    problem, past = draft.problem, draft.problem.kinds[route.kind].past
    if not past.has_left:
        return route.locked, route.size
    node, last = problem.nodes[draft.pricing.insertion.stop], first_trip_end(problem, draft.cells, route)
    other = problem.nodes[node.partner] if node.partner >= 0 else node
    first = last + 1 if node.joins_from > past.loaded_at else 0
    return max(first, route.locked), last if other.before_reload else route.size
