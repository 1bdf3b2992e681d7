"""Finding the cheapest place for one stop, and putting it there."""

from solver_core.anneal.moves.draft import NOW, Draft
from solver_core.anneal.moves.offers import offer, offer_released, offer_reloads, offer_shipment
from solver_core.anneal.moves.transaction import assign, claim, spare
from solver_core.anneal.moves.trips import drop_needless_reloads
from solver_core.anneal.route.editing import insert, refresh
from solver_core.anneal.route.insertion import single
from solver_core.anneal.route.price import route_price
from solver_core.anneal.route.state import Route
from solver_core.anneal.tables.layout import FIRST_ROUTE, NO_LIMIT, UNASSIGNED
from solver_core.native.dice import pick
from solver_core.native.jit import inline, jit

# With more kinds of vehicle than this, each insertion tries a sample of them.
KINDS_TRIED = 12
# The routes of this many neighbours are tried. From 14 to 45 did equally well in the same time.
NEIGHBOURS_TRIED = 20
# A far route can pass a stop on its way to the depot. Trying them all pays with few routes, or in a small problem.
FEW_ROUTES, SMALL_FLEET, SMALL_PROBLEM = 16, 48, 350


@jit
def choose(draft: Draft, stop: int, candidates: int, bound: float) -> bool:
    """Find where the stop adds least in the first so many of `draft.candidates`, if that is below `bound`."""
    problem, pricing, choice, node = draft.problem, draft.pricing, draft.choice, draft.problem.nodes[stop]
    choice.added, choice.route, pricing.insertion.stop = bound, UNASSIGNED, stop
    single(pricing.insertion, stop)
    for index in range(candidates):
        number = draft.candidates[index]
        route = draft.routes[number]
        base = route_price(problem, route, pricing)
        if base >= choice.added:
            continue
        if node.partner >= 0:
            offer_shipment(draft, number, base)
        elif node.release > -NO_LIMIT:
            offer_released(draft, number, base)
        else:
            offer(draft, number, base, route.locked, route.size)
    # New trips are dear, and so come last, when most are ruled out at a glance.
    for index in range(candidates if problem.uses.reloads and node.partner < 0 else 0):
        base = route_price(problem, draft.routes[draft.candidates[index]], pricing)
        if base < choice.added:
            offer_reloads(draft, draft.candidates[index], base)
    return choice.route != UNASSIGNED


@jit
def take_choice(draft: Draft, stop: int) -> Route:
    """Put the stop in the place that was chosen, and return its route."""
    problem, cells, choice = draft.problem, draft.cells, draft.choice
    route = claim(draft, choice.route)
    insert(problem, cells, route, choice.position, choice.first)
    if choice.second >= 0:
        insert(problem, cells, route, choice.second_position + 1, choice.second)
        if max(choice.first, choice.second) >= problem.stops:
            drop_needless_reloads(draft, route)
    refresh(problem, cells, route)
    assign(draft, stop, choice.route)
    return route


@jit
def list_candidates(draft: Draft, stop: int, everywhere: bool) -> int:
    """The routes that this move changed, those of the stop's neighbours, and a spare of each kind."""
    problem, node = draft.problem, draft.problem.nodes[stop]
    if node.bound_to != UNASSIGNED:
        draft.candidates[0] = node.bound_to
        return 1
    draft.counts.scan += 1
    for number in range(FIRST_ROUTE):
        draft.scanned[number] = draft.counts.scan
    count = 0
    for index in range(draft.move.touched):
        count = _list(draft, draft.touched[index], count)
    if everywhere or draft.totals[NOW].used <= (SMALL_FLEET if problem.stops <= SMALL_PROBLEM else FEW_ROUTES):
        for index in range(draft.counts.used):
            count = _list(draft, draft.fleet.used[index], count)
    else:
        for rank in range(1, min(NEIGHBOURS_TRIED, problem.neighbours.shape[1])):
            end = node.partner if node.partner >= 0 and rank % 2 else stop
            count = _list(draft, draft.route_of[problem.neighbours[end, rank]], count)
    kinds = len(problem.kinds)
    sampled = kinds > KINDS_TRIED and not everywhere
    for kind in range(KINDS_TRIED if sampled else kinds):
        count = _list(draft, spare(draft, pick(draft.dice, kinds) if sampled else kind), count)
    return count


@inline
def _list(draft: Draft, number: int, count: int) -> int:
    """Add a route unless it is listed already, with no branch to mispredict."""
    draft.candidates[count] = number
    count += int(draft.scanned[number] != draft.counts.scan)
    draft.scanned[number] = draft.counts.scan
    return count
