"""The two layers of the search: annealing below, and the steering of its weights above."""

import math

from solver_core.anneal.chain.best import BETTER, WORSE, compare, keep, mark_touched
from solver_core.anneal.chain.padding import BENCH_MOVES, GLANCE, energy_by_right, straighten_touched
from solver_core.anneal.chain.state import COST, PRIORITY, UNSERVED, Chain
from solver_core.anneal.chain.weights import gives_up, observe, steer
from solver_core.anneal.moves.absence import count_absence
from solver_core.anneal.moves.disturb import choose_manner, disturb
from solver_core.anneal.moves.draft import BEFORE, NOW
from solver_core.anneal.moves.recreate import STRICT, WARY, recreate
from solver_core.anneal.moves.survey import survey
from solver_core.anneal.moves.transaction import begin, commit, undo
from solver_core.anneal.route.energy import breaks_rules, energy, left_out
from solver_core.native.dice import pick, uniform
from solver_core.native.jit import inline, jit


@jit
def anneal(chain: Chain, moves: int) -> None:
    """Try this many moves at the chain's temperature, less those that pay for straightening."""
    draft, steering, unobserved = chain.draft, chain.steering, 0
    survey(draft, False)  # The aim of the spread may have changed.
    for _ in range(moves if draft.counts.seeds else 0):
        if chain.bench.work.moves >= steering.straightened + BENCH_MOVES:
            steering.straightened += BENCH_MOVES
            steering.idle += 1
        elif _try_move(chain):
            observe(chain, BEFORE, unobserved)
            unobserved = 0
            commit(draft)
            mark_touched(chain)
        else:
            undo(draft)
        if draft.move.counts_absences:
            count_absence(draft, steering.absence_step)
        unobserved += 1
        steering.moves += 1
        if steering.moves >= steering.period:
            observe(chain, NOW, unobserved)
            unobserved = 0
            steer(chain)
    observe(chain, NOW, unobserved)


@jit
def _try_move(chain: Chain) -> bool:
    """Ruin and recreate part of the plan, and say whether to keep the result."""
    draft, steering, best = chain.draft, chain.steering, chain.best.rank
    begin(draft)
    before, now = draft.totals[BEFORE], draft.totals[NOW]
    # Metropolis, drawn ahead.
    threshold = energy(draft.problem, chain.weights, before) - steering.temperature * math.log(1 - uniform(draft.dice))
    strictness = choose_manner(draft, draft.problem.stops, steering.strict)
    seed = draft.move.absentee if draft.move.absentee >= 0 else draft.fleet.seeds[pick(draft.dice, draft.counts.seeds)]
    disturb(draft, seed, steering.temperature)
    # A plan that is rejected may still be the best seen, so giving up early must not lose it.
    hopeless = max(threshold, best[COST]) if breaks_rules(before) else threshold
    if draft.move.counts_absences:
        hopeless, strictness = threshold, STRICT
    elif now.unserved < before.unserved or (best[PRIORITY], best[UNSERVED]) > left_out(before):
        hopeless = math.inf
    if not recreate(draft, hopeless, strictness) or (draft.move.fleet_is_closed and now.used > before.used):
        return False
    verdict, is_accepted = _judge(chain, threshold, strictness)
    # A move must stand without what it owes to a bad order. A glance finds most of those.
    for most_moves in (GLANCE, math.inf):
        is_wanted = is_accepted or verdict != WORSE
        if draft.problem.uses.rewards_padding and is_wanted and straighten_touched(chain, most_moves, seed):
            verdict, is_accepted = _judge(chain, threshold, strictness)
    if verdict != WORSE:
        keep(chain)
    return verdict == BETTER or is_accepted


@jit
def _judge(chain: Chain, threshold: float, strictness: int) -> tuple[int, bool]:
    """How a complete move compares with the best plan, and whether annealing accepts it."""
    draft = chain.draft
    survey(draft, False)
    now, is_by_right = energy_by_right(chain)
    is_accepted = _is_accepted(chain, now < threshold, strictness)
    return compare(chain) if is_accepted or is_by_right else WORSE, is_accepted


@inline
def _is_accepted(chain: Chain, is_low_enough: bool, strictness: int) -> bool:
    """While absences are counted, a required stop that is left out has a price. Otherwise it comes first."""
    before, now = chain.draft.totals[BEFORE], chain.draft.totals[NOW]
    if strictness != WARY and breaks_rules(now):
        return False
    if chain.draft.move.counts_absences:
        return is_low_enough
    if left_out(now) != left_out(before):
        return left_out(now) < left_out(before)
    return is_low_enough and not (chain.steering.holding and gives_up(chain))
