"""Adding a stop to a valid plan so that it stays valid: how a first plan is built, and a last one completed."""

from solver_core.anneal.moves.draft import Draft
from solver_core.anneal.moves.place import choose, list_candidates, take_choice
from solver_core.anneal.moves.recreate import ANY_PRICE
from solver_core.anneal.moves.transaction import assign, begin, claim, commit, remeasure, set_aside, spare, undo
from solver_core.anneal.route.editing import refresh, rewrite
from solver_core.anneal.route.energy import breaks_rules
from solver_core.anneal.route.measure import EXACT, measure
from solver_core.anneal.tables.layout import FIRST_ROUTE, SCRATCH
from solver_core.native.jit import inline, jit

# A price can overlook a breach. So many routes are tried before the stop is offered an idle vehicle.
ROUTES_TRIED = 6
# Of more routes than this, the far ones are tried only before another vehicle is taken up.
MANY_ROUTES = 120
# Each pair of so many reload locations is tried around a stop that is alone on its route.
RELOADS_TRIED = 4


@jit
def add_validly(draft: Draft, stop: int) -> None:
    """Serve an unassigned stop if that breaks no rule. It is never left out while an idle vehicle could serve it."""
    insertion = draft.pricing.insertion
    insertion.keeps_rules, insertion.aspiration_share, draft.move.blink = True, 0.0, 0.0
    begin(draft)
    candidates = list_candidates(draft, stop, draft.counts.used <= MANY_ROUTES)
    if draft.counts.used > MANY_ROUTES and not _has_place_in_use(draft, stop, candidates):
        candidates = list_candidates(draft, stop, True)
    for _ in range(ROUTES_TRIED):
        if not choose(draft, stop, candidates, ANY_PRICE):
            break
        set_aside(draft, stop)
        route = take_choice(draft, stop)
        remeasure(draft, route, EXACT)
        if not breaks_rules(route.figures):
            commit(draft)
            return
        undo(draft)
        begin(draft)
        candidates -= 1
        for index in range(candidates):
            if draft.candidates[index] == draft.choice.route:
                draft.candidates[index] = draft.candidates[candidates]
    _serve_alone(draft, stop)


@inline
def _has_place_in_use(draft: Draft, stop: int, candidates: int) -> bool:
    return choose(draft, stop, candidates, ANY_PRICE) and draft.routes[draft.choice.route].stops > 0


@inline
def _serve_alone(draft: Draft, stop: int) -> None:
    problem, cells = draft.problem, draft.cells
    unservable = True
    for kind in range(len(problem.kinds)):
        visits, number = _visits_alone(draft, stop, kind), spare(draft, kind)
        unservable &= visits == 0
        if visits and number >= FIRST_ROUTE and draft.routes[number].locked + draft.routes[number].locked_pauses == 0:
            set_aside(draft, stop)
            route = claim(draft, number)
            rewrite(problem, cells, route, 0, visits)
            refresh(problem, cells, route)
            remeasure(draft, route, EXACT)
            assign(draft, stop, number)
            commit(draft)
            break
    while stop >= 0:
        draft.unservable[stop], stop = unservable, problem.nodes[stop].next


@inline
def _visits_alone(draft: Draft, stop: int, kind: int) -> int:
    """Write a valid route for the stop alone in `cells.sequence`, with a reload before or after if need be."""
    problem, cells, route = draft.problem, draft.cells, draft.routes[SCRATCH]
    if not problem.allowed[kind, problem.nodes[stop].needs]:
        return 0
    route.kind, top = kind, cells.space.top
    first, reloads = problem.kinds[kind].first_reload, min(problem.kinds[kind].reloads, RELOADS_TRIED)
    for before in range(-1, reloads):
        for after in range(-1, reloads):
            count, member = _add_reload(draft, 0, first, before), stop
            while member >= 0:
                cells.sequence[count] = member
                count, member = count + 1, problem.nodes[member].next
            count = _add_reload(draft, count, first, after)
            rewrite(problem, cells, route, 0, count)
            refresh(problem, cells, route)
            measure(problem, cells, route, EXACT)
            cells.space.top = top
            if not breaks_rules(route.figures):
                return count
    return 0


@inline
def _add_reload(draft: Draft, count: int, first: int, index: int) -> int:
    if index >= 0:
        draft.cells.sequence[count] = draft.problem.reloads[first + index]
    return count + (index >= 0)
