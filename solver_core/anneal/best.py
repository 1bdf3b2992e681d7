"""The best plan seen, under the ranking that users are promised."""

from solver_core.anneal.energy import breaks_rules, deviation, standing
from solver_core.anneal.state import FIRST_ROUTE, NOW, Chain, Snapshot
from solver_core.anneal.terms import ASPIRATIONS
from solver_core.jit import inline, jit

# Running totals drift by far less than this, and real differences are far more.
TOLERANCE = 1e-9

WORSE, CHEAPER, BETTER = range(3)


@jit
def consider(chain: Chain) -> int:
    """Keep the plan as it stands if it is the best yet. It is BETTER if it gains in more than cost."""
    totals, rank = chain.totals[NOW], chain.best.rank
    if breaks_rules(totals):
        return WORSE
    past_limit = dissatisfaction = all_steps = 0.0
    for term in range(ASPIRATIONS):
        if chain.problem.aspirations[term].stated:
            shortfall, steps = standing(chain, totals, term)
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
    record.vehicles, record.deviation = totals.used, deviation(totals)
    for term in range(ASPIRATIONS):
        record.shortfall[term], record.steps[term] = standing(chain, totals, term)
    _save(chain)
    return BETTER if level < best_level else CHEAPER


@inline
def mark_stale(chain: Chain, number: int) -> None:
    """Note that a route may differ from the best plan's."""
    if not chain.best.is_stale[number]:
        chain.best.is_stale[number] = True
        chain.best.stale[chain.counters.stale] = number
        chain.counters.stale += 1


@inline
def _save(chain: Chain) -> None:
    """Append the routes that changed. When the snapshot is half full, write it afresh."""
    best, count = chain.best, chain.counters
    for index in range(chain.move.touched):
        mark_stale(chain, chain.touched[index])
    if count.best_top > len(best.plan.nodes) // 2:
        count.best_top = 0
        for number in range(FIRST_ROUTE, len(chain.routes)):
            mark_stale(chain, number)
    for index in range(count.stale):
        count.best_top = write_route(chain, best.stale[index], best.plan, count.best_top)
        best.is_stale[best.stale[index]] = False
    count.stale = 0
    # The move may yet be undone.
    for index in range(chain.move.touched):
        mark_stale(chain, chain.touched[index])


@inline
def write_route(chain: Chain, number: int, plan: Snapshot, top: int) -> int:
    """Put a route's visits in a snapshot from `top` on, and return where they end."""
    route = chain.routes[number]
    plan.start[number], plan.size[number] = top, route.size
    for index in range(route.size):
        plan.nodes[top + index] = chain.cells.node[route.start + 1 + index]
    return top + route.size
