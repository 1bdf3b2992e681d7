"""Finding the cheapest place for one stop, and putting it there."""

from numba.cpython.unsafe.numbers import trailing_zeros

from solver_core.anneal import lanes
from solver_core.anneal.dice import chance, pick
from solver_core.anneal.estimate import least_lateness, position_estimates, route_estimate
from solver_core.anneal.measure import remeasure
from solver_core.anneal.moves import claim, spare
from solver_core.anneal.routes import refresh_times
from solver_core.anneal.state import FIRST_ROUTE, UNASSIGNED, Chain
from solver_core.anneal.trial import add_visits, try_position
from solver_core.jit import inline, jit

# With more kinds of vehicle than this, each insertion tries a sample of them.
KINDS_TRIED = 12


@jit
def place(chain: Chain, stop: int, bound: float, everywhere: bool) -> bool:
    """Insert the stop where it adds least, if that is below `bound`."""
    choice = chain.choice
    choice.added, choice.route, choice.reload = bound, UNASSIGNED, -1
    for index in range(_list_candidates(chain, stop, everywhere)):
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
    if everywhere or chain.counters.used <= chain.tuning.all_routes:
        for index in range(chain.counters.used):
            count = _list(chain, chain.fleet.used[index], count)
    else:
        for rank in range(1, min(chain.tuning.near, problem.neighbours.shape[1])):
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
    count += chain.scanned[number] != chain.counters.scan
    chain.scanned[number] = chain.counters.scan
    return count


@inline
def _scan(chain: Chain, number: int, stop: int, base: float) -> None:
    """Improve the choice with this route's positions, best estimate first, now and then overlooking one."""
    route, choice = chain.routes[number], chain.choice
    for first in range(route.locked, route.size + 1, lanes.WIDTH - 1):
        if route.size >= lanes.WIDTH and base + least_lateness(chain, route, stop, first) > choice.added:
            continue
        added = position_estimates(chain, route, stop, route.start + first) + base
        open_lanes = (1 << min(route.size + 1 - first, lanes.WIDTH - 1)) - 1
        open_lanes &= lanes.below(added, choice.added)
        while open_lanes:
            lowest = lanes.least(lanes.keep(added, open_lanes))
            lane = trailing_zeros(lanes.equal(added, lowest) & open_lanes)
            open_lanes ^= 1 << lane
            if chance(chain, chain.move.blink):
                continue
            if not chain.move.careful:
                choice.added, choice.route, choice.position = lowest, number, first + lane
                break
            try_position(chain, number, first + lane, stop, base, lowest)
            open_lanes &= lanes.below(added, choice.added)
