"""A lid on the routes' durations, which stands in for a tight balance while the search is hot.

Routes that must stay alike can only shorten all together, which no move does. Such a plan costs as much as if every
route were the longest, so the search first presses the longest down, and only then lengthens the others.
"""

from solver_core.anneal.chain.best import TOLERANCE
from solver_core.anneal.chain.state import Chain
from solver_core.anneal.moves.draft import NOW
from solver_core.anneal.route.energy import above_lid, breaks_rules, standing
from solver_core.anneal.tables.layout import FIRST_ROUTE
from solver_core.anneal.tables.terms import ASPIRATIONS, BALANCE
from solver_core.native.jit import jit


@jit
def press_lid(chain: Chain) -> None:
    """Put the lid just below the longest route, if the plan lacks only balance and is the most promising yet."""
    draft, steering = chain.draft, chain.steering
    problem, totals = draft.problem, draft.totals[NOW]
    if breaks_rules(totals) or totals.unserved > chain.best.rank.unserved or totals.duration <= 0:
        return
    for term in range(ASPIRATIONS):
        if term != BALANCE and problem.aspirations[term].stated and standing(problem, totals, term)[0] > TOLERANCE:
            return
    longest = 0.0
    for number in range(FIRST_ROUTE, len(draft.routes)):
        longest = max(longest, draft.routes[number].figures.duration)
    padded_cost = totals.cost * totals.used * longest / totals.duration
    if padded_cost < steering.padded_cost * (1 - TOLERANCE):
        steering.padded_cost = padded_cost
        move_lid(chain, longest - steering.lid_step)


@jit
def move_lid(chain: Chain, lid: float) -> None:
    """Set the lid between moves, and measure the routes against it."""
    draft, totals = chain.draft, chain.draft.totals[NOW]
    chain.weights.lid, totals.excess[BALANCE] = lid, 0.0
    for number in range(FIRST_ROUTE, len(draft.routes)):
        figures = draft.routes[number].figures
        figures.excess[BALANCE] = above_lid(draft.problem, figures.duration, lid)
        totals.excess[BALANCE] += figures.excess[BALANCE]
