"""What a plan may not gain by: a route that is worse than it need be, or a stop that is skipped for the overlap."""

import math

from solver_core.anneal.chain.best import mark_touched
from solver_core.anneal.chain.state import Chain
from solver_core.anneal.moves.draft import BEFORE, NEVER, NOW
from solver_core.anneal.moves.recreate import STRICT, recreate
from solver_core.anneal.moves.survey import survey
from solver_core.anneal.moves.transaction import begin, commit, retime, set_aside, undo
from solver_core.anneal.route.energy import breaks_rules, energy, plan_term
from solver_core.anneal.route.estimate.length import gains_by_padding
from solver_core.anneal.straighten.bench import straighten
from solver_core.anneal.tables.layout import FIRST_ROUTE, UNASSIGNED
from solver_core.anneal.tables.terms import OVERLAP, TOLERANCE
from solver_core.native.jit import inline, jit

# So many moves on the bench take about as long as one of the search, and count as one.
BENCH_MOVES = 2
GLANCE = 3.0
# A short route has the effort of so many more stops. Within a move, a long one has that of at most so many.
SPARE_STOPS, MOST_STOPS = 2, 60


@jit
def straighten_touched(chain: Chain, most_moves: float, seed: int) -> bool:
    """Straighten the routes that the move has changed, and say whether that changed any again."""
    draft, has_changed = chain.draft, retime(chain.draft)
    for index in range(draft.move.touched):
        route = draft.routes[draft.touched[index]]
        if chain.steering.thorough or gains_by_padding(draft.problem, route, draft.pricing):
            moves = min(chain.steering.effort * (min(route.stops, MOST_STOPS) + SPARE_STOPS), most_moves)
            has_changed |= straighten(chain.bench, draft, route.number, math.ceil(moves), seed)
    return has_changed


@jit
def straighten_all(chain: Chain, effort: int) -> None:
    """Offer each skipped stop a place if overlap is stated, and then straighten every route that the chain owns."""
    draft, problem, spent = chain.draft, chain.draft.problem, chain.bench.work.moves
    for stop in range(problem.stops if problem.aspirations[OVERLAP].stated else 0):
        if draft.route_of[stop] == UNASSIGNED and problem.nodes[stop].optional and problem.nodes[stop].lead == stop:
            _serve_if_it_pays(chain, stop)
    for number in range(FIRST_ROUTE, len(draft.routes)):
        if draft.scanned[number] != NEVER:
            begin(draft)
            straighten(chain.bench, draft, number, effort * (draft.routes[number].stops + SPARE_STOPS), -1)
            mark_touched(chain)
    chain.steering.straightened += chain.bench.work.moves - spent
    survey(draft, True)


@inline
def energy_by_right(chain: Chain) -> tuple[float, bool]:
    """The energy after a move, but that overlap neither pays for a skip nor bars a stop; and whether it did neither."""
    problem, before, now = chain.draft.problem, chain.draft.totals[BEFORE], chain.draft.totals[NOW]
    total, skipped = energy(problem, chain.weights, now), now.skipped - before.skipped
    if abs(skipped) <= TOLERANCE * now.cost or skipped * (now.overlap - before.overlap) >= 0:
        return total, True
    total -= plan_term(problem, chain.weights, OVERLAP, now.overlap)
    return total + plan_term(problem, chain.weights, OVERLAP, before.overlap), skipped < 0


@inline
def _serve_if_it_pays(chain: Chain, stop: int) -> None:
    draft = chain.draft
    begin(draft)
    set_aside(draft, stop)
    draft.move.blink = draft.pricing.insertion.aspiration_share = 0.0
    is_whole = recreate(draft, math.inf, STRICT)
    retime(draft)
    survey(draft, False)
    is_valid = is_whole and not breaks_rules(draft.totals[NOW])
    if is_valid and energy_by_right(chain)[0] < energy(draft.problem, chain.weights, draft.totals[BEFORE]):
        commit(draft)
        mark_touched(chain)
    else:
        undo(draft)
