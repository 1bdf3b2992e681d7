"""The best plan seen, under the ranking that users are promised."""

from solver_core.anneal.chain.state import COST, OVERSPEND, Best, Chain
from solver_core.anneal.moves.draft import NOW, Draft
from solver_core.anneal.route.energy import breaks_rules, left_out, plan_value, standing
from solver_core.anneal.route.state import Figures
from solver_core.anneal.tables.fleet import Snapshot
from solver_core.anneal.tables.layout import FIRST_ROUTE, Tables
from solver_core.anneal.tables.terms import ASPIRATIONS, OF_THE_PLAN, TOLERANCE
from solver_core.native.jit import inline, jit
from solver_core.ranking import Rank

WORSE, CHEAPER, BETTER = range(3)


@jit
def consider(chain: Chain) -> None:
    """Keep the plan as it stands if it is the best yet."""
    if compare(chain) != WORSE:
        keep(chain)


@jit
def compare(chain: Chain) -> int:
    """The plan as it stands against the best. It is BETTER if it gains in more than cost."""
    totals, best = chain.draft.totals[NOW], chain.best.rank
    if breaks_rules(totals):
        return WORSE
    rank = _rank(chain.draft.problem, totals)
    for field in range(len(rank)):
        if abs(rank[field] - best[field]) > TOLERANCE * (best[COST] if field in (OVERSPEND, COST) else 1.0):
            return WORSE if rank[field] > best[field] else CHEAPER if field >= COST else BETTER
    return WORSE


@jit
def keep(chain: Chain) -> None:
    """Make the plan as it stands the best."""
    problem, totals, record = chain.draft.problem, chain.draft.totals[NOW], chain.best.standing
    rank = _rank(problem, totals)
    for field in range(len(rank)):
        chain.best.rank[field] = rank[field]
    for term in OF_THE_PLAN:
        record.value[term] = plan_value(problem, totals, term)
    for term in range(ASPIRATIONS):
        record.shortfall[term], record.steps[term] = standing(problem, totals, term)
    _save(chain)


@jit
def _rank(problem: Tables, totals: Figures) -> Rank:
    past_limit = all_shortfall = all_steps = 0.0
    for term in range(ASPIRATIONS):
        if problem.aspirations[term].stated:
            shortfall, steps = standing(problem, totals, term)
            past_limit += steps > 0
            all_shortfall += shortfall
            all_steps += steps
    is_over = left_out(totals) >= problem.cap_left_out and totals.cost > problem.cost_cap * (1 + TOLERANCE)
    return Rank(
        violations=0.0,
        priority=totals.priority,
        unserved=totals.unserved,
        overspend=totals.cost - problem.cost_cap if is_over else 0.0,
        past_limit=past_limit,
        shortfall=all_shortfall if all_shortfall > TOLERANCE else 0.0,
        steps=all_steps,
        cost=totals.cost,
        duration=totals.duration if problem.haste else 0.0,
    )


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
