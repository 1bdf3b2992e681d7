"""What a cap on cost changes in a cooling: the aspirations get only the weight that it can afford."""

import math

import numpy as np

from solver_core.anneal.chain.state import Chain, rank_of
from solver_core.anneal.moves.draft import NOW
from solver_core.anneal.steering.mode import Mode
from solver_core.anneal.tables.terms import ASPIRATIONS, BALANCE, OVERLAP, SPREAD
from solver_core.native.structs import Floats, column

# While it is warm, a plan may pass the cap by this many temperatures a stop, which cooling takes off.
WARMTH, WARMTH_ENDS = 0.15, 0.9
# Nothing is spent on the days that lie within this share of the present spread.
BAND = 0.6
# Once this far cooled, these measures aim at this share of the best plan's. A distant aim overspends in wide swings.
NEAR_FROM, NEAR, GRADUAL = 0.3, 0.8, [SPREAD, BALANCE, OVERLAP]
# A plan within this share of its cap has spent what it may.
AT_CAP = 0.02
# An aspiration has given way once its weight is this share of its start.
GIVEN_WAY = 0.3


def is_at_cap(chain: Chain) -> bool:
    """Whether the best plan has used up its allowance."""
    return rank_of(chain).cost > (1 - AT_CAP) * chain.draft.problem.cost_cap


def is_too_dear(chain: Chain, cooled: float) -> bool:
    """Whether the plan in hand costs more than the cap and its warmth, once it has begun to set."""
    return cooled > NEAR_FROM and chain.draft.totals[NOW].cost > chain.steering.affordable


def is_stranded(chain: Chain, cooled: float, start_weights: Floats) -> bool:
    """Whether the plan stays too dear though the aspirations have all but given way, as with a vehicle too many."""
    aspirations, weights = chain.draft.problem.aspirations, (chain.weights.of / start_weights)[:ASPIRATIONS]
    priced = column(aspirations, "is_priced") & column(aspirations, "stated")
    return is_too_dear(chain, cooled) and bool((weights[priced] < GIVEN_WAY).all())


def within_cap(mode: Mode, chain: Chain, cooled: float) -> Mode:
    """A plan that serves more stops than the baseline may pass the cap, but spends nothing past it on aspirations."""
    problem = chain.draft.problem
    if math.isinf(problem.cost_cap):
        return mode
    mode.least_growth[:ASPIRATIONS][column(problem.aspirations, "is_priced")] = 0
    if cooled > NEAR_FROM:
        mode.aim_max[GRADUAL] = np.maximum(mode.aim_max, NEAR * chain.best.standing.value)[GRADUAL]
    warmth = WARMTH * mode.temperature * problem.stops * (cooled < WARMTH_ENDS)
    return mode._replace(affordable=problem.cost_cap + warmth, least_band=BAND * chain.draft.totals[NOW].spread)
