"""The best plan seen, under the ranking that users are promised."""

from solver_core.anneal.chain.state import Best, Chain
from solver_core.anneal.moves.draft import NOW, Draft
from solver_core.anneal.route.energy import breaks_rules, plan_value, standing
from solver_core.anneal.tables.fleet import Snapshot
from solver_core.anneal.tables.layout import FIRST_ROUTE
from solver_core.anneal.tables.terms import ASPIRATIONS, OF_THE_PLAN
from solver_core.native.jit import inline, jit

# Running totals drift by far less than this, and real differences are far more.
TOLERANCE = 1e-9

WORSE, CHEAPER, BETTER = range(3)


@jit
def consider(chain: Chain) -> int:
    """Keep the plan as it stands if it is the best yet. It is BETTER if it gains in more than cost."""
    problem, totals, rank = chain.draft.problem, chain.draft.totals[NOW], chain.best.rank
    if breaks_rules(totals):
        return WORSE
    past_limit = dissatisfaction = all_steps = 0.0
    for term in range(ASPIRATIONS):
        if problem.aspirations[term].stated:
            shortfall, steps = standing(problem, totals, term)
            past_limit += steps > 0
            dissatisfaction += shortfall
            all_steps += steps
    if dissatisfaction < TOLERANCE:
        dissatisfaction = 0.0
    elif abs(dissatisfaction - rank.dissatisfaction) < TOLERANCE:
        dissatisfaction = rank.dissatisfaction
    level = totals.unserved, past_limit, dissatisfaction, all_steps
    best_level = rank.unserved, rank.past_limit, rank.dissatisfaction, rank.steps
    if level > best_level or (level == best_level and totals.cost >= rank.cost * (1 - TOLERANCE)):
        return WORSE
    rank.unserved, rank.past_limit, rank.dissatisfaction, rank.steps = level
    rank.cost = totals.cost
    record = chain.best.standing
    for term in OF_THE_PLAN:
        record.value[term] = plan_value(problem, totals, term)
    for term in range(ASPIRATIONS):
        record.shortfall[term], record.steps[term] = standing(problem, totals, term)
    _save(chain)
    return BETTER if level < best_level else CHEAPER


@inline
def mark_stale(best: Best, number: int) -> None:
    """Note that a route may differ from the best plan's."""
    if not best.is_stale[number]:
        best.is_stale[number] = True
        best.stale[best.filled.stale] = number
        best.filled.stale += 1


@jit
def mark_touched(chain: Chain) -> None:
    """Note that for each route that the move changed."""
    for index in range(chain.draft.move.touched):
        mark_stale(chain.best, chain.draft.touched[index])


@inline
def _save(chain: Chain) -> None:
    """Append the routes that changed. When the snapshot is half full, write it afresh."""
    best, filled = chain.best, chain.best.filled
    mark_touched(chain)
    if filled.nodes > len(best.plan.nodes) // 2:
        filled.nodes = 0
        for number in range(FIRST_ROUTE, len(chain.draft.routes)):
            mark_stale(best, number)
    for index in range(filled.stale):
        filled.nodes = write_route(chain.draft, best.stale[index], best.plan, filled.nodes)
        best.is_stale[best.stale[index]] = False
    filled.stale = 0
    mark_touched(chain)  # The move may yet be undone.


@inline
def write_route(draft: Draft, number: int, plan: Snapshot, top: int) -> int:
    """Put a route's visits in a snapshot from `top` on, and return where they end."""
    route = draft.routes[number]
    plan.start[number], plan.size[number] = top, route.size
    for index in range(route.size):
        plan.nodes[top + index] = draft.cells.node[route.start + 1 + index]
    return top + route.size
