"""The two layers of the search: annealing below, and the steering of its weights above."""

import math

from solver_core.anneal.chain.best import BETTER, consider, mark_touched
from solver_core.anneal.chain.state import Chain
from solver_core.anneal.chain.weights import gives_up, observe, steer
from solver_core.anneal.moves.absence import count_absence
from solver_core.anneal.moves.draft import BEFORE, NOW, Draft
from solver_core.anneal.moves.exchange import exchange_middles, exchange_tails, refit, reverse
from solver_core.anneal.moves.recreate import LENIENT, STRICT, WARY, recreate
from solver_core.anneal.moves.ruin import dissolve, ruin, shed, trim
from solver_core.anneal.moves.transaction import begin, commit, undo
from solver_core.anneal.moves.trips import redivide
from solver_core.anneal.route.energy import breaks_rules, energy
from solver_core.anneal.tables.layout import FEW_STOPS, FIRST_ROUTE
from solver_core.native.dice import chance, pick, uniform
from solver_core.native.jit import inline, jit

# The share of moves that begin with each larger change. Most exchanges are priced and not made, so they cost little.
# A flip turns a route round, so that its tail can meet either end of another's.
TAILS, MIDDLES, FLIPS, REFITS, REDIVISIONS, TRIMS, DISSOLVES = 0.15, 0.25, 0.06, 0.06, 0.1, 0.08, 0.01
# An exchange that looks dearer than this many temperatures is seldom mended, so the move goes on without it.
HOPELESS = 8.0
# From 0.003 to 0.05 did equally well.
BLINK = 0.01
# Of moves with a required stop left out, the least share that may break rules on the way to finding it a place.
LENIENT_SHARE = 0.05


@jit
def anneal(chain: Chain, moves: int) -> None:
    """Try this many moves at the chain's temperature."""
    unobserved = 0
    for _ in range(moves if chain.draft.counts.seeds else 0):
        begin(chain.draft)
        if _try_move(chain):
            observe(chain, BEFORE, unobserved)
            unobserved = 0
            commit(chain.draft)
            mark_touched(chain)
        else:
            undo(chain.draft)
        if chain.draft.move.counts_absences:
            count_absence(chain.draft, chain.steering.absence_step)
        unobserved += 1
        chain.steering.moves += 1
        if chain.steering.moves >= chain.steering.period:
            observe(chain, NOW, unobserved)
            unobserved = 0
            steer(chain)
    observe(chain, NOW, unobserved)


@jit
def _try_move(chain: Chain) -> bool:
    """Ruin and recreate part of the plan, and say whether to keep the result."""
    draft, steering, best = chain.draft, chain.steering, chain.best.rank
    before, now = draft.totals[BEFORE], draft.totals[NOW]
    # Metropolis, drawn ahead.
    threshold = energy(draft.problem, chain.weights, before) - steering.temperature * math.log(1 - uniform(draft.dice))
    strictness = _choose_manner(draft, steering.strict)
    seed = draft.move.absentee if draft.move.absentee >= 0 else draft.fleet.seeds[pick(draft.dice, draft.counts.seeds)]
    _disturb(draft, seed, HOPELESS * steering.temperature)
    if draft.move.counts_absences:
        return _finish_with_absences(chain, threshold)
    # A plan that is rejected may still be the best seen, so giving up early must not lose it.
    hopeless = max(threshold, best.cost) if breaks_rules(before) else threshold
    if now.unserved < before.unserved or best.unserved > before.unserved:
        hopeless = math.inf
    if not recreate(draft, hopeless, strictness):
        return False
    if consider(chain) == BETTER:
        return True
    if strictness != WARY and breaks_rules(now):
        return False
    if now.unserved != before.unserved:
        return now.unserved < before.unserved
    return energy(draft.problem, chain.weights, now) < threshold and not (steering.holding and gives_up(chain))


@inline
def _finish_with_absences(chain: Chain, threshold: float) -> bool:
    """End a move that may leave out required stops, at the price of their absence, but may break no rule."""
    draft, before, now = chain.draft, chain.draft.totals[BEFORE], chain.draft.totals[NOW]
    if (
        not recreate(draft, threshold, STRICT)
        or breaks_rules(now)
        or (draft.move.fleet_is_closed and now.used > before.used)
    ):
        return False
    return consider(chain) == BETTER or energy(draft.problem, chain.weights, now) < threshold


@inline
def _choose_manner(draft: Draft, strict: bool) -> int:
    """Draw how greedy this move's insertions are, and return how strict. Only a wary move may end in a breach."""
    dice, move, stops = draft.dice, draft.move, draft.problem.stops
    # With few stops, greedy insertion keeps rebuilding the same plans.
    move.blink = 0.6 * uniform(dice) if stops < FEW_STOPS and chance(dice, 3 / (stops + 1)) else BLINK
    draft.pricing.insertion.aspiration_share = 1.0 if chance(dice, 0.5) else uniform(dice) ** 3
    left_out = draft.totals[NOW].unserved > 0 or (draft.totals[NOW].skipped > 0 and stops < FEW_STOPS)
    if (left_out and chance(dice, max(LENIENT_SHARE, 1 / (stops + 1)))) or (strict and move.blink > 0.3):
        return LENIENT
    return STRICT if strict else WARY


@inline
def _disturb(draft: Draft, seed: int, allowance: float) -> None:
    dice, number = draft.dice, draft.route_of[seed]
    if number >= FIRST_ROUTE:
        route = draft.routes[number]
        if chance(dice, TAILS):
            exchange_tails(draft, seed, allowance)
        elif chance(dice, MIDDLES):
            exchange_middles(draft, seed, allowance)
        elif not draft.problem.uses.timed and chance(dice, FLIPS):
            reverse(draft, number, route.locked, route.size)
        elif chance(dice, REFITS):
            refit(draft, seed)
        elif draft.problem.uses.reloads and chance(dice, REDIVISIONS):
            redivide(draft, seed)
        elif draft.problem.uses.timed and draft.problem.uses.durations and chance(dice, TRIMS):
            trim(draft, seed)
        elif chance(dice, DISSOLVES * min(1.0, (10 / route.size) ** 2)):
            dissolve(draft, number)
    for index in range(draft.move.touched if draft.problem.uses.selective else 0):
        if draft.routes[draft.touched[index]].forbidden:
            shed(draft, draft.touched[index])
    ruin(draft, seed)
