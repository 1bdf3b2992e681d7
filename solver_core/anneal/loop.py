"""The two layers of the search: annealing below, and the steering of its weights above."""

import math

from solver_core.anneal.best import BETTER, TOLERANCE, consider
from solver_core.anneal.dice import chance, pick, uniform
from solver_core.anneal.energy import breaks_rules, energy, standing
from solver_core.anneal.exchange import exchange_middles, exchange_tails, refit, reverse
from solver_core.anneal.moves import begin, commit, undo
from solver_core.anneal.recreate import recreate
from solver_core.anneal.ruin import dissolve, ruin
from solver_core.anneal.state import BEFORE, FIRST_ROUTE, NOW, Chain
from solver_core.anneal.structs import by_reference
from solver_core.anneal.tables import FEW_STOPS
from solver_core.anneal.terms import ASPIRATIONS, TERMS
from solver_core.jit import inline, jit, kernel

# The share of moves that begin with each larger change. Most exchanges are priced and not made, so they cost little.
# A flip turns a route round, so that its tail can meet either end of another's.
TAILS, MIDDLES, FLIPS, REFITS, DISSOLVES = 0.15, 0.25, 0.06, 0.06, 0.01
# From 0.003 to 0.05 did equally well.
BLINK = 0.01
# Of moves with a required stop left out, the share that may break rules on the way to finding it a place.
LENIENT_SHARE = 0.05
# How fast a weight's logarithm follows its term. Both 0.03 and 0.3 did a little worse.
GAIN = 0.1


@kernel
def anneal(state: Chain, moves: int) -> None:
    """Try this many moves at the chain's temperature."""
    chain = by_reference(state)
    unobserved = 0
    for _ in range(moves if chain.counters.seeds else 0):
        begin(chain)
        if _try_move(chain):
            _observe(chain, BEFORE, unobserved)
            unobserved = 0
            commit(chain)
        else:
            undo(chain)
        unobserved += 1
        chain.steering.moves += 1
        if chain.steering.moves >= chain.steering.period:
            _observe(chain, NOW, unobserved)
            unobserved = 0
            _steer(chain)
    _observe(chain, NOW, unobserved)


@jit
def _try_move(chain: Chain) -> bool:
    """Ruin and recreate part of the plan, and say whether to keep the result."""
    before, now, steering = chain.totals[BEFORE], chain.totals[NOW], chain.steering
    old_energy = energy(chain, before)
    threshold = -steering.temperature * math.log(1 - uniform(chain))  # Metropolis, drawn ahead
    lenient = _choose_manner(chain)
    _disturb(chain, chain.fleet.seeds[pick(chain, chain.counters.seeds)])
    # A plan that is rejected may still be the best seen, so giving up early must not lose it.
    hopeless = max(threshold, chain.best.rank.cost - old_energy) if breaks_rules(before) else threshold
    if now.unserved < before.unserved or chain.best.rank.unserved > before.unserved:
        hopeless = math.inf
    if not recreate(chain, hopeless, lenient):
        return False
    if consider(chain) == BETTER:
        return True
    if (steering.strict or lenient) and breaks_rules(now):
        return False
    if now.unserved != before.unserved:
        return now.unserved < before.unserved
    return energy(chain, now) - old_energy < threshold


@inline
def _choose_manner(chain: Chain) -> bool:
    """Draw how greedy this move's insertions are, and say whether they may break rules on the way to a valid plan."""
    move, stops = chain.move, chain.problem.stops
    # With few stops, greedy insertion keeps rebuilding the same plans.
    move.bold = stops < FEW_STOPS and chance(chain, 3 / (stops + 1))
    move.blink = 0.6 * uniform(chain) if move.bold else BLINK
    move.foresight = 1.0 if chance(chain, 0.5) else uniform(chain) ** 3
    if chain.totals[NOW].unserved > 0 and chance(chain, LENIENT_SHARE):
        return True
    return chain.steering.strict and move.blink > 0.3


@inline
def _disturb(chain: Chain, seed: int) -> None:
    number = chain.route_of[seed]
    if number >= FIRST_ROUTE:
        route = chain.routes[number]
        if chance(chain, TAILS):
            exchange_tails(chain, seed)
        elif chance(chain, MIDDLES):
            exchange_middles(chain, seed)
        elif not chain.problem.uses.timed and chance(chain, FLIPS):
            reverse(chain, number, route.locked, route.size)
        elif chance(chain, REFITS):
            refit(chain, seed)
        elif chance(chain, DISSOLVES * min(1.0, (10 / route.size) ** 2)):
            dissolve(chain, number)
    ruin(chain, seed)


@jit
def _observe(chain: Chain, which: int, moves: int) -> None:
    """Count moves that were spent on one plan: each term met or not, and each aspiration's satisfaction."""
    steering, totals = chain.steering, chain.totals[which]
    for term in range(ASPIRATIONS):
        if chain.problem.aspirations[term].stated:
            shortfall, steps = standing(chain, totals, term)
            steering.observed[term] += moves * (1 - shortfall)
            if shortfall < steering.conceded_shortfall[term] + TOLERANCE and steps <= steering.conceded_steps[term]:
                steering.met[term] += moves
    for term in range(ASPIRATIONS, TERMS):
        steering.met[term] += moves * (totals.excess[term] == steering.foreign[term])


@jit
def _steer(chain: Chain) -> None:
    """Raise the weight of each term that is met less often than the target, and lower the others."""
    steering = chain.steering
    for term in range(TERMS):
        weight = steering.weights[term] * math.exp(GAIN * (steering.target - steering.met[term] / steering.moves))
        steering.weights[term] = min(max(weight, steering.floor[term]), steering.ceiling[term])
        steering.met[term] = 0
    steering.moves = 0
