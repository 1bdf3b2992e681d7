"""The upper layer: each weight follows how often its term is met."""

import math

from solver_core.anneal.chain.best import TOLERANCE
from solver_core.anneal.chain.state import Chain
from solver_core.anneal.route.energy import standing
from solver_core.anneal.tables.terms import ASPIRATIONS, TERMS
from solver_core.native.jit import jit

# How fast a weight's logarithm follows its term. Both 0.03 and 0.3 did a little worse.
GAIN = 0.1


@jit
def observe(chain: Chain, which: int, moves: int) -> None:
    """Count moves that were spent on one plan: each term met or not, and each aspiration's satisfaction."""
    problem, steering, totals = chain.draft.problem, chain.steering, chain.draft.totals[which]
    for term in range(ASPIRATIONS):
        if problem.aspirations[term].stated:
            shortfall, steps = standing(problem, totals, term)
            steering.observed[term] += moves * (1 - shortfall)
            if shortfall < steering.conceded_shortfall[term] + TOLERANCE and steps <= steering.conceded_steps[term]:
                steering.met[term] += moves
    for term in range(ASPIRATIONS, TERMS):
        steering.met[term] += moves * (totals.excess[term] == steering.foreign[term])


@jit
def steer(chain: Chain) -> None:
    """Raise the weight of each term that is met less often than the target, and lower the others."""
    steering, weights = chain.steering, chain.weights.of
    for term in range(TERMS):
        weight = weights[term] * math.exp(GAIN * (steering.target - steering.met[term] / steering.moves))
        if not chain.draft.move.urging:  # Such moves break no rule, whatever the weights.
            weights[term] = min(max(weight, steering.floor[term]), steering.ceiling[term])
        steering.met[term] = 0
    steering.moves = 0
