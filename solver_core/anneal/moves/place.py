"""Finding the cheapest place for one stop, and putting it there."""

from solver_core.anneal.moves.draft import BEFORE, NOW, Draft
from solver_core.anneal.moves.offers import offer, offer_released, open_positions
from solver_core.anneal.moves.overlap import overlap_price
from solver_core.anneal.moves.pairs import offer_reloads, offer_shipment
from solver_core.anneal.moves.transaction import assign, claim, likely_kind, spare
from solver_core.anneal.moves.trips import drop_needless_reloads
from solver_core.anneal.route.editing import insert, refresh
from solver_core.anneal.route.estimate.bound import seek
from solver_core.anneal.route.estimate.insertion import single
from solver_core.anneal.route.estimate.length import further_length_price
from solver_core.anneal.route.estimate.overall import route_price
from solver_core.anneal.route.state import Route
from solver_core.anneal.route.visits import is_reload
from solver_core.anneal.tables.layout import FEW_KINDS, NO_LIMIT, UNASSIGNED
from solver_core.anneal.tables.terms import OVERLAP
from solver_core.native.dice import chance, pick
from solver_core.native.jit import inline, jit

# Of many kinds of vehicle, each insertion tries so many.
KINDS_TRIED = 4
# The routes of this many neighbours are tried. From 14 to 45 did equally well in the same time.
NEIGHBOURS_TRIED = 20
# A far route can pass a stop on its way to the depot. Trying them all pays in a small problem.
SMALL_FLEET, SMALL_PROBLEM = 48, 350
# The chance that the second stop of a visit goes before the first. For a later one it is less.
OUT_OF_TURN = 0.15


@jit
def choose(draft: Draft, lead: int, candidates: int, bound: float) -> bool:
    """Find where a stop adds least in the first so many of `draft.candidates`, if that is below `bound`."""
    stop = draft.problem.nodes[lead].proxy
    problem, pricing, choice, node = draft.problem, draft.pricing, draft.choice, draft.problem.nodes[stop]
    choice.added, choice.route, pricing.insertion.stop = bound, UNASSIGNED, stop
    single(pricing.insertion, stop)
    sought = seek(problem, pricing, stop)
    may_reload, rewards_padding = problem.uses.reloads and node.partner < 0, problem.uses.rewards_padding
    draft.choices[BEFORE] = choice
    for index in range(candidates):
        route = draft.routes[draft.candidates[index]]
        base = _base_price(draft, route, stop)
        if base >= choice.added:
            continue
        first, last = open_positions(draft, route) if problem.uses.under_way else (route.locked, route.size)
        if node.partner >= 0:
            offer_shipment(draft, route, base, first, last)
        elif node.release > -NO_LIMIT:
            offer_released(draft, route, base, first, last)
        else:
            offer(draft, route, base, sought, first, last)
        if rewards_padding:
            _settle_offers(draft, route, base, may_reload)
    # New trips are dear, and so come last, when most are ruled out at a glance.
    for index in range(candidates if may_reload and not rewards_padding else 0):
        route = draft.routes[draft.candidates[index]]
        base = _base_price(draft, route, stop)
        if base < choice.added:
            offer_reloads(draft, route, base)
    return choice.route != UNASSIGNED


@inline
def _base_price(draft: Draft, route: Route, stop: int) -> float:
    base = route_price(draft.problem, route, draft.pricing)
    return base + overlap_price(draft, stop, route) if draft.problem.aspirations[OVERLAP].stated else base


@jit
def _settle_offers(draft: Draft, route: Route, base: float, may_reload: bool) -> None:
    """Only once a route has found its own best place may its new length speak for or against it."""
    choice, pricing = draft.choice, draft.pricing
    if may_reload:
        offer_reloads(draft, route, base)
        single(pricing.insertion, pricing.insertion.stop)
    if choice.route == route.number:
        length_price = further_length_price(draft.problem, route, pricing, choice.longer)
        choice.added += pricing.insertion.aspiration_share * length_price
        if choice.added < draft.choices[BEFORE].added:
            draft.choices[BEFORE] = choice
        else:
            draft.choices[NOW] = draft.choices[BEFORE]


@jit
def take_choice(draft: Draft, stop: int) -> Route:
    """Put the stop in the place that was chosen, and return its route."""
    problem, cells, choice = draft.problem, draft.cells, draft.choice
    route = claim(draft, choice.route)
    count = _put(draft, route, choice.position, choice.first)
    if choice.second >= 0:
        _put(draft, route, choice.second_position + count, choice.second)
        if is_reload(problem, choice.first) or is_reload(problem, choice.second):
            drop_needless_reloads(draft, route)
    refresh(problem, cells, route)
    assign(draft, stop, choice.route)
    return route


@inline
def _put(draft: Draft, route: Route, after: int, node: int) -> int:
    """Visit a node, or the stops that it is the proxy of, and return how many that is."""
    nodes, count = draft.problem.nodes, 0
    visit = nodes[node].visit
    stop = visit if visit >= 0 else node
    while count == 0 or (stop >= 0 and nodes[stop].visit == visit >= 0):
        turn = pick(draft.dice, count) if count and chance(draft.dice, OUT_OF_TURN / count) else count
        insert(draft.problem, draft.cells, route, after + turn, stop)
        count, stop = count + 1, nodes[stop].next
    return count


@jit
def list_candidates(draft: Draft, stop: int, everywhere: bool) -> int:
    """The routes that this move changed, those of the stop's neighbours, its former one, those it names, and spares."""
    problem, node, kinds = draft.problem, draft.problem.nodes[stop], len(draft.problem.kinds)
    draft.counts.scan += 1
    scan, count = draft.counts.scan, 0
    if node.bound_to != UNASSIGNED:
        return _list(draft, node.bound_to, scan, count)
    for index in range(draft.move.touched):
        count = _list(draft, draft.touched[index], scan, count)
    whole = everywhere or (problem.stops <= SMALL_PROBLEM and draft.counts.used <= SMALL_FLEET)
    tried = 0 if whole else min(NEIGHBOURS_TRIED // (1 + (node.partner >= 0)), problem.neighbours.shape[1])
    for rank in range(1, tried):
        count = _list(draft, draft.route_of[problem.neighbours[stop, rank]], scan, count)
    if node.partner >= 0:
        other = problem.nodes[node.partner].visit if node.partner >= problem.stops else node.partner
        for rank in range(1, tried):
            count = _list(draft, draft.route_of[problem.neighbours[other, rank]], scan, count)
    for index in range(draft.counts.used if whole else 0):
        count = _list(draft, draft.fleet.used[index], scan, count)
    count = _list(draft, node.former, scan, count)
    for rank in range(problem.named.shape[1]):
        count = _list(draft, problem.named[stop, rank], scan, count)
    sampled = kinds > FEW_KINDS and not everywhere
    for kind in range(0 if draft.move.fleet_is_closed else KINDS_TRIED if sampled else kinds):
        count = _list(draft, spare(draft, likely_kind(draft, stop) if sampled else kind), scan, count)
    return count


@inline
def _list(draft: Draft, number: int, scan: int, count: int) -> int:
    """Add a route unless it is listed already, with no branch to mispredict."""
    last = draft.scanned[number]
    draft.candidates[count], draft.scanned[number] = number, max(last, scan)
    return count + int(last < scan)
