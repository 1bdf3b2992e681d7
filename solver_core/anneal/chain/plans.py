"""Whole plans into and out of a chain."""

from solver_core.anneal.chain.best import consider, mark_stale, mark_touched, write_route
from solver_core.anneal.chain.state import Chain
from solver_core.anneal.moves.draft import NEVER, NOW, Draft
from solver_core.anneal.moves.fill import add_validly
from solver_core.anneal.moves.survey import survey
from solver_core.anneal.moves.transaction import assign, assign_visits, enlist, leave_out, schedule_compaction
from solver_core.anneal.route.editing import refresh, rewrite
from solver_core.anneal.route.exact.pauses import place_pauses
from solver_core.anneal.route.measure import EXACT, accumulate, clear, measure
from solver_core.anneal.route.state import EMPTY_CELLS, Route
from solver_core.anneal.tables.fleet import Snapshot
from solver_core.anneal.tables.layout import FIRST_ROUTE, FOREIGN, SCRATCH, UNASSIGNED
from solver_core.anneal.tables.terms import TERMS
from solver_core.native.jit import inline, jit
from solver_core.native.structs import Ints, Mask


@jit
def adopt(chain: Chain, plan: Snapshot, own_routes: Mask, own_stops: Mask) -> None:
    """Go on from this plan, changing only these routes and, of the unassigned stops, only these."""
    draft, foreign = chain.draft, chain.steering.foreign
    _empty(draft)
    for term in range(TERMS):
        foreign[term] = 0
    for number in range(FIRST_ROUTE, len(draft.routes)):
        route = _read_route(draft, plan, number)
        assign_visits(draft, number, number if own_routes[number] else FOREIGN)
        mark_stale(chain.best, number)
        draft.scanned[number] = 0 if own_routes[number] else NEVER
        if own_routes[number]:
            enlist(draft, number)
        else:
            for term in range(TERMS):
                foreign[term] += route.figures.excess[term]
    for stop in range(draft.problem.stops):
        if draft.route_of[stop] == UNASSIGNED and draft.problem.nodes[stop].lead == stop:
            leave_out(draft, stop)
            assign(draft, stop, UNASSIGNED if own_stops[stop] else FOREIGN)
    for stop in range(draft.problem.stops):
        if draft.route_of[stop] != FOREIGN:
            draft.fleet.seeds[draft.counts.seeds] = stop
            draft.counts.seeds += 1
    schedule_compaction(draft, 0)
    survey(draft, True)
    consider(chain)


@jit
def export(draft: Draft, plan: Snapshot) -> None:
    """Write the current plan."""
    top = 0
    for number in range(FIRST_ROUTE, len(draft.routes)):
        top = write_route(draft, number, plan, top)


@jit
def fill(chain: Chain, stops: Ints) -> None:
    """Insert those of these stops that are unassigned, in order and breaking no rule."""
    for stop in stops:
        if chain.draft.route_of[stop] == UNASSIGNED and chain.draft.problem.nodes[stop].lead == stop:
            add_validly(chain.draft, stop)
            mark_touched(chain)
    survey(chain.draft, True)
    consider(chain)


@jit
def find_pauses(draft: Draft, plan: Snapshot, number: int) -> None:
    """Place the pauses of one route of a plan, on the side."""
    own, top = draft.routes[SCRATCH], draft.cells.space.top
    draft.saved[0] = own
    draft.routes[SCRATCH] = draft.routes[number]
    _read(draft, plan, number, own)
    place_pauses(draft.problem, draft.cells, own, draft.problem.uses.exhaustive_pauses)
    draft.routes[SCRATCH], draft.cells.space.top = draft.saved[0], top


@inline
def _empty(draft: Draft) -> None:
    problem, scratch = draft.problem, draft.routes[SCRATCH]
    draft.cells.space.top = draft.counts.used = draft.counts.seeds = draft.move.touched = draft.move.pending = 0
    clear(draft.totals[NOW])
    for kind in range(len(problem.kinds)):
        draft.fleet.spare_count[kind], scratch.kind = 0, kind
        rewrite(problem, draft.cells, scratch, 0, 0)
        refresh(problem, draft.cells, scratch)
    for stop in range(problem.stops):
        draft.route_of[stop] = UNASSIGNED


@inline
def _read_route(draft: Draft, plan: Snapshot, number: int) -> Route:
    route = draft.routes[number]
    _read(draft, plan, number, route)
    measure(draft.problem, draft.cells, route, EXACT)
    accumulate(draft.totals[NOW], route.figures, 1.0)
    if route.size == 0:
        draft.cells.space.top, route.start = route.start, EMPTY_CELLS * route.kind
    return route


@jit
def _read(draft: Draft, plan: Snapshot, number: int, route: Route) -> None:
    problem, cells = draft.problem, draft.cells
    for index in range(plan.size[number]):
        cells.sequence[index] = plan.nodes[plan.start[number] + index]
    rewrite(problem, cells, route, 0, plan.size[number])
    refresh(problem, cells, route)
