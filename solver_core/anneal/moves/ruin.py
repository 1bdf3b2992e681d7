"""Ruin: cut strings of stops from routes that pass near one another (Christiaens and Vanden Berghe, 2020)."""

from solver_core.anneal.moves.draft import Draft
from solver_core.anneal.moves.transaction import claim, set_aside
from solver_core.anneal.moves.trips import drop_needless_reloads
from solver_core.anneal.route.editing import cut, position_of
from solver_core.anneal.route.state import Route
from solver_core.anneal.tables.layout import FIRST_ROUTE, NO_LIMIT, PENDING, UNASSIGNED
from solver_core.native.dice import chance, pick, uniform
from solver_core.native.jit import inline, jit

# About this many stops leave. From 7 to 16 did equally well in the same time.
MEAN_REMOVED = 10.5
# With shipments the strings hold this share of that, as their other ends leave too.
PAIRED_SHARE = 0.75
# Shorter strings from more routes beat longer ones from fewer, above all where capacity is tight.
LONGEST_STRING = 8.0
# The share of strings that keep a run in their middle, and the chance that such a run ends at each stop. Long runs won.
SPLIT_SHARE, RUN_END = 0.5, 0.03
MOST_TRIMMED = 30


@jit
def ruin(draft: Draft, seed: int) -> None:
    """Walk the seed's neighbours, cutting one string from each new route met and picking up unassigned stops."""
    problem = draft.problem
    longest = min(LONGEST_STRING, draft.counts.seeds / max(draft.counts.used, 1))
    removed = MEAN_REMOVED * (PAIRED_SHARE if problem.uses.shipments else 1.0)
    strings = 1 + int(uniform(draft.dice) * (4 * removed / (1 + longest) - 1))
    revivals = 1 + pick(draft.dice, int(2 * MEAN_REMOVED))
    draft.counts.scan += 1
    for rank in range(problem.neighbours.shape[1]):
        stop = problem.neighbours[seed, rank]
        number = draft.route_of[stop]
        if number == UNASSIGNED and revivals:
            set_aside(draft, stop)
            revivals -= 1
        elif number >= FIRST_ROUTE and draft.scanned[number] < draft.counts.scan:
            draft.scanned[number] = draft.counts.scan
            if draft.routes[number].size > draft.routes[number].locked:
                _cut_string(draft, claim(draft, number), stop, longest)
                strings -= 1
                if strings == 0:
                    return


@jit
def dissolve(draft: Draft, number: int) -> None:
    """Empty a route of all that is not locked."""
    route = claim(draft, number)
    _set_aside(draft, route, route.locked + 1, route.size - route.locked)
    _cut_pending(draft, route, route.locked + 1, route.size)


@jit
def trim(draft: Draft, seed: int) -> None:
    """Take from a route that idles the stops that keep it out as early as the seed does, or as late.

    One by one they would never leave, as only the last of them to go would shorten the day.
    """
    number, node, cells = draft.route_of[seed], draft.problem.nodes[seed], draft.cells
    route = draft.routes[number]
    if node.windows == 0 or route.duration == route.driving + route.service:
        return
    closes, opens = (node.closes, NO_LIMIT) if chance(draft.dice, 0.5) else (-NO_LIMIT, node.opens)
    free, count = range(route.locked + 1, route.size + 1), 0
    for position in free:
        count += cells.closes[route.start + position] <= closes or cells.opens[route.start + position] >= opens
    if count <= min(MOST_TRIMMED, route.stops // 2):
        claim(draft, number)
        for position in free:
            if cells.closes[route.start + position] <= closes or cells.opens[route.start + position] >= opens:
                _set_aside(draft, route, position, 1)
        _cut_pending(draft, route, route.locked + 1, route.size)


@jit
def shed(draft: Draft, number: int) -> None:
    """Take from a route that has just changed hands the stops that its vehicle may not serve."""
    problem, route = draft.problem, draft.routes[number]
    for position in range(route.locked + 1, route.size + 1):
        if not problem.allowed[route.kind, problem.nodes[draft.cells.node[route.start + position]].needs]:
            _set_aside(draft, route, position, 1)
    _cut_pending(draft, route, route.locked + 1, route.size)


@inline
def _cut_string(draft: Draft, route: Route, stop: int, longest: float) -> None:
    """Cut a string that holds the stop, or the nearest that is not locked. Some keep a run in their middle."""
    dice, free = draft.dice, route.size - route.locked
    length = min(1 + int(uniform(dice) * min(free, longest)), free)
    kept = 0
    if 1 < length < free and chance(dice, SPLIT_SHARE):
        kept = 1
        while length + kept < free and not chance(dice, RUN_END):
            kept += 1
    span = length + kept
    position = max(position_of(draft.cells, route, stop), route.locked + 1)
    lowest, highest = max(position - span + 1, route.locked + 1), min(position, route.size - span + 1)
    first = lowest + pick(dice, highest - lowest + 1)
    head = 1 + pick(dice, length - 1) if kept else length
    _set_aside(draft, route, first, head)
    _set_aside(draft, route, first + head + kept, length - head)
    if draft.problem.uses.groups:
        _cut_pending(draft, route, route.locked + 1, route.size)
    else:
        _cut_pending(draft, route, first, first + span - 1)


@inline
def _set_aside(draft: Draft, route: Route, first: int, count: int) -> None:
    for cell in range(route.start + first, route.start + first + count):
        node = draft.cells.node[cell]
        if node < draft.problem.stops and draft.route_of[node] != PENDING:
            set_aside(draft, node)


@jit
def _cut_pending(draft: Draft, route: Route, first: int, last: int) -> None:
    """Take out the stops between two positions that were set aside, and the reloads that only they needed."""
    run = 0
    for position in range(last, first - 2, -1):
        if position >= first and draft.route_of[draft.cells.node[route.start + position]] == PENDING:
            run += 1
        elif run:
            cut(draft.problem, draft.cells, route, position + 1, run)
            run = 0
    if route.size > route.stops:
        drop_needless_reloads(draft, route)
