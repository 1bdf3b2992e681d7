"""Finding the cheapest place for one stop, and putting it there."""

from solver_core.anneal import lanes
from solver_core.anneal.dice import chance, pick
from solver_core.anneal.estimate import least_lateness, position_estimates, route_estimate
from solver_core.anneal.leads import follow_leads
from solver_core.anneal.measure import remeasure
from solver_core.anneal.moves import claim, spare
from solver_core.anneal.routes import refresh_times
from solver_core.anneal.state import FIRST_ROUTE, NOW, UNASSIGNED, Chain
from solver_core.anneal.trial import add_visits
from solver_core.jit import inline, jit

# With more kinds of vehicle than this, each insertion tries a sample of them.
KINDS_TRIED = 12
# The routes of this many neighbours are tried. From 14 to 45 did equally well in the same time.
NEIGHBOURS_TRIED = 20
# A far route can pass a stop on its way to the depot. Trying them all pays with few routes, or in a small problem.
FEW_ROUTES, SMALL_FLEET, SMALL_PROBLEM = 16, 48, 350


@jit
def place(chain: Chain, stop: int, bound: float, everywhere: bool) -> bool:
    """Insert the stop where it adds least, if that is below `bound`."""
    choice = chain.choice
    choice.added, choice.route, choice.reload = bound, UNASSIGNED, -1
    candidates = _list_candidates(chain, stop, everywhere)
    if chain.move.careful:
        follow_leads(chain, stop, candidates, everywhere)
    else:
        for index in range(candidates):
            number = chain.candidates[index]
            base = route_estimate(chain, chain.routes[number], stop)
            if base < choice.added:
                _scan(chain, number, stop, base)
    if choice.route == UNASSIGNED:
        return False
    route = claim(chain, choice.route)
    add_visits(chain, route, choice.position, stop, choice.reload, choice.reload_first)
    if chain.problem.uses.timed:
        refresh_times(chain, route, choice.position + 1, choice.position + 1 + (choice.reload >= 0))
    chain.route_of[stop] = choice.route
    if chain.move.careful or chain.problem.uses.aspiring:
        remeasure(chain, choice.route)
    return True


@inline
def _list_candidates(chain: Chain, stop: int, everywhere: bool) -> int:
    """The routes that this move changed, those of the stop's neighbours, and a spare of each kind."""
    problem, route_of = chain.problem, chain.route_of
    chain.counters.scan += 1
    for number in range(FIRST_ROUTE):
        chain.scanned[number] = chain.counters.scan
    count = 0
    for index in range(chain.move.touched):
        count = _list(chain, chain.touched[index], count)
    if everywhere or chain.totals[NOW].used <= (SMALL_FLEET if problem.stops <= SMALL_PROBLEM else FEW_ROUTES):
        for index in range(chain.counters.used):
            count = _list(chain, chain.fleet.used[index], count)
    else:
        for rank in range(1, min(NEIGHBOURS_TRIED, problem.neighbours.shape[1])):
            count = _list(chain, route_of[problem.neighbours[stop, rank]], count)
    kinds = len(problem.kinds)
    sampled = kinds > KINDS_TRIED and not everywhere
    for kind in range(KINDS_TRIED if sampled else kinds):
        count = _list(chain, spare(chain, pick(chain, kinds) if sampled else kind), count)
    return count


@inline
def _list(chain: Chain, number: int, count: int) -> int:
    """Add a route unless it is listed already, with no branch to mispredict."""
    chain.candidates[count] = number
    count += int(chain.scanned[number] != chain.counters.scan)
    chain.scanned[number] = chain.counters.scan
    return count


@inline
def _scan(chain: Chain, number: int, stop: int, base: float) -> None:
    """Improve the choice with this route's best estimate, now and then overlooking one."""
    route, choice = chain.routes[number], chain.choice
    for first in range(route.locked, route.size + 1, lanes.WIDTH - 1):
        if route.size >= lanes.WIDTH and base + least_lateness(chain, route, stop, first) > choice.added:
            continue
        added = position_estimates(chain, route, stop, route.start + first) + base
        open_lanes = lanes.first(route.size + 1 - first) & lanes.below(added, choice.added)
        while open_lanes:
            lowest, lane = lanes.lowest(added, open_lanes)
            if not chance(chain, chain.move.blink):
                choice.added, choice.route, choice.position = lowest, number, first + lane
                break
            open_lanes ^= 1 << lane
