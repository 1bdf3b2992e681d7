"""The upper layer: each weight follows how often its term is met."""

import math

from solver_core.anneal.chain.state import Chain, Steering
from solver_core.anneal.moves.draft import BEFORE, NOW
from solver_core.anneal.route.energy import plan_value, spending, standing
from solver_core.anneal.tables.terms import ASPIRATIONS, BALANCE, SPREAD, TERMS, TOLERANCE
from solver_core.native.jit import inline, jit

# How fast a weight's logarithm follows its term. Both 0.03 and 0.3 did a little worse.
GAIN = 0.1
# The effort of straightening is steered too, so that it takes this share of the moves.
BENCH_SHARE = 0.25


@jit
def observe(chain: Chain, which: int, moves: int) -> None:
    """Count moves that were spent on one plan: each term met or not, and each aspiration's satisfaction."""
    problem, steering, weights, totals = chain.draft.problem, chain.steering, chain.weights, chain.draft.totals[which]
    is_too_dear = problem.cost_cap < math.inf and spending(problem, weights, totals) > steering.affordable
    for term in range(ASPIRATIONS):
        if problem.aspirations[term].stated:
            shortfall, steps = standing(problem, totals, term)
            steering.observed[term] += moves * (1 - shortfall)
            is_met = _is_met(steering, term, shortfall, steps)
            if term in (BALANCE, SPREAD):
                is_met |= weights.aim_min[term] <= plan_value(problem, totals, term) <= weights.aim_max[term]
            steering.met[term] += moves * (is_met or (is_too_dear and problem.aspirations[term].is_priced))
    for term in range(ASPIRATIONS, TERMS):
        steering.met[term] += moves * (totals.excess[term] == steering.foreign[term])


@jit
def gives_up(chain: Chain) -> bool:
    """Whether the move falls short of an aspiration, and further than the plan did before it."""
    problem, totals = chain.draft.problem, chain.draft.totals
    for term in range(ASPIRATIONS):
        if problem.aspirations[term].stated:
            now = standing(problem, totals[NOW], term)
            if not _is_met(chain.steering, term, now[0], now[1]) and now > standing(problem, totals[BEFORE], term):
                return True
    return False


@inline
def _is_met(steering: Steering, term: int, shortfall: float, steps: float) -> bool:
    return bool(shortfall < steering.conceded_shortfall[term] + TOLERANCE and steps <= steering.conceded_steps[term])


@jit
def steer(chain: Chain) -> None:
    """Raise the weight of each term that is met less often than the target, and lower the others."""
    steering, weights = chain.steering, chain.weights.of
    for term in range(TERMS):
        weight = weights[term] * math.exp(GAIN * (steering.target - steering.met[term] / steering.moves))
        # Such moves break no rule, or give up no aspiration, whatever the weights.
        if not (chain.draft.move.counts_absences or (steering.holding and term < ASPIRATIONS)):
            weights[term] = min(max(weight, steering.floor[term]), steering.ceiling[term])
        steering.met[term] = 0
    effort = steering.effort * math.exp(GAIN * (1 - steering.idle / steering.moves / BENCH_SHARE))
    steering.effort = min(max(effort, steering.least_effort), steering.most_effort)
    steering.moves = steering.idle = 0
