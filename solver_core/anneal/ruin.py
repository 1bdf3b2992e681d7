"""Ruin: cut strings of stops from routes that pass near one another (Christiaens and Vanden Berghe, 2020)."""

from solver_core.anneal.dice import chance, pick, uniform
from solver_core.anneal.moves import claim, set_aside
from solver_core.anneal.routes import cut, drop_empty_trips, position_of
from solver_core.anneal.state import FIRST_ROUTE, UNASSIGNED, Chain, Route
from solver_core.jit import inline, jit

# About this many stops leave. From 7 to 16 did equally well in the same time.
MEAN_REMOVED = 10.5
# Shorter strings from more routes beat longer ones from fewer, above all where capacity is tight.
LONGEST_STRING = 8.0
# The share of strings that keep a run in their middle, and the chance that such a run ends at each stop. Long runs won.
SPLIT_SHARE, RUN_END = 0.5, 0.03


@jit
def ruin(chain: Chain, seed: int) -> None:
    """Walk the seed's neighbours, cutting one string from each new route met and picking up unassigned stops."""
    problem = chain.problem
    longest = min(LONGEST_STRING, chain.counters.seeds / max(chain.counters.used, 1))
    strings = 1 + int(uniform(chain) * (4 * MEAN_REMOVED / (1 + longest) - 1))
    revivals = 1 + pick(chain, int(2 * MEAN_REMOVED))
    chain.counters.scan += 1
    for rank in range(problem.neighbours.shape[1]):
        stop = problem.neighbours[seed, rank]
        number = chain.route_of[stop]
        if number == UNASSIGNED and revivals:
            set_aside(chain, stop)
            revivals -= 1
        elif number >= FIRST_ROUTE and chain.scanned[number] != chain.counters.scan:
            chain.scanned[number] = chain.counters.scan
            if chain.routes[number].size > chain.routes[number].locked:
                _cut_string(chain, claim(chain, number), stop, longest)
                strings -= 1
                if strings == 0:
                    return


@jit
def dissolve(chain: Chain, number: int) -> None:
    """Empty a route of all that is not locked."""
    route = claim(chain, number)
    _remove(chain, route, route.locked + 1, route.size - route.locked)


@inline
def _cut_string(chain: Chain, route: Route, stop: int, longest: float) -> None:
    """Cut a string that holds the stop, or the nearest that is not locked. Some keep a run in their middle."""
    free = route.size - route.locked
    length = min(1 + int(uniform(chain) * min(free, longest)), free)
    kept = 0
    if 1 < length < free and chance(chain, SPLIT_SHARE):
        kept = 1
        while length + kept < free and not chance(chain, RUN_END):
            kept += 1
    span = length + kept
    position = max(position_of(chain, route, stop), route.locked + 1)
    lowest, highest = max(position - span + 1, route.locked + 1), min(position, route.size - span + 1)
    first = lowest + pick(chain, highest - lowest + 1)
    if kept:
        head = 1 + pick(chain, length - 1)
        _remove(chain, route, first + head + kept, length - head)
        length = head
    _remove(chain, route, first, length)
    if chain.problem.uses.reloads:
        drop_empty_trips(chain, route)


@jit
def _remove(chain: Chain, route: Route, first: int, count: int) -> None:
    for cell in range(route.start + first, route.start + first + count):
        if chain.cells.node[cell] < chain.problem.stops:
            set_aside(chain, chain.cells.node[cell])
    cut(chain, route, first, count)
