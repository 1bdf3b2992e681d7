"""Recreate: put the pending stops back one by one, each where it adds least."""

import math

from solver_core.anneal.moves.draft import BEFORE, NOW, Draft
from solver_core.anneal.moves.place import choose, list_candidates, take_choice
from solver_core.anneal.moves.transaction import leave_out, remeasure, skip_price
from solver_core.anneal.route.editing import refresh
from solver_core.anneal.route.energy import least_energy
from solver_core.anneal.route.estimate.penalties import PROHIBITIVE
from solver_core.anneal.route.measure import ESTIMATED, QUICK
from solver_core.anneal.tables.layout import UNASSIGNED
from solver_core.anneal.tables.terms import OVERLOAD
from solver_core.native.dice import chance, pick, uniform
from solver_core.native.jit import inline, jit

# What a required stop may add: anything but a prohibited place.
ANY_PRICE = PROHIBITIVE * 1e-10
# A cluster can be worth a detour that none of its stops pays for alone. This share of moves therefore serves optional
# stops at up to this much more than their price, and lets acceptance judge the whole.
GENEROUS_SHARE, MOST_GENEROSITY = 0.3, 2.0
# The share of its attempts in which the absentee tries every route.
FAR_SHARE = 0.2

# Which stops may break no rule where they are put: all, those that no vehicle can serve alone, or none.
STRICT, WARY, LENIENT = range(3)


@jit
def recreate(draft: Draft, limit: float, strictness: int) -> bool:
    """Complete and measure the plan, or give up once its energy is all but sure to pass `limit`."""
    problem, move, dice, weights = draft.problem, draft.move, draft.dice, draft.pricing.weights
    to_come = _survey_ruin(draft)
    generosity = 1.0
    if problem.uses.optional and chance(dice, GENEROUS_SHARE):
        generosity = 1 + uniform(dice) * MOST_GENEROSITY
    if not _only_adds(draft):
        limit = math.inf
    allowance = limit - least_energy(problem, weights, draft.totals[NOW])
    _sort_pending(draft)
    for index in range(move.pending):
        stop = draft.pending[index]
        node, price = problem.nodes[stop], skip_price(draft, stop) * (1 + weights.skip_markup) + draft.absence[stop]
        to_come -= node.least_cost
        draft.totals[NOW].hopeful -= node.wishes
        bound = _allowance_for(draft, stop, price * generosity, strictness)
        affordable = math.inf if problem.uses.mendable else allowance - max(to_come, 0.0)
        everywhere = stop == move.absentee and chance(dice, FAR_SHARE)
        if choose(draft, stop, list_candidates(draft, stop, everywhere), min(bound, affordable)):
            route = take_choice(draft, stop)
            allowance -= draft.choice.added
            if problem.uses.aspiring:
                remeasure(draft, route, ESTIMATED)
        elif problem.nodes[node.proxy].boards < 0 or (not (node.optional or move.counts_absences) and limit < math.inf):
            return False
        else:
            leave_out(draft, stop)
            allowance -= price
        if problem.uses.aspiring:
            allowance = limit - least_energy(problem, weights, draft.totals[NOW])
        if allowance < max(to_come, 0.0):
            return False
    for index in range(move.touched):
        remeasure(draft, draft.routes[draft.touched[index]], QUICK)
        if least_energy(problem, weights, draft.totals[NOW]) > limit:
            return False
    return True


@inline
def _allowance_for(draft: Draft, stop: int, price: float, strictness: int) -> float:
    """Decide whether the stop must keep every rule, and return the most that it may add."""
    dice, insertion = draft.dice, draft.pricing.insertion
    insertion.keeps_rules = strictness == STRICT or draft.unservable[stop]
    if strictness == LENIENT:
        # Some stops can be served only together, and some not at all: most take the least breach, and some none.
        insertion.keeps_rules = chance(dice, 0.7)
        if chance(dice, 0.6):
            return math.inf
    if not draft.problem.nodes[stop].optional:
        return ANY_PRICE
    if chance(dice, draft.move.blink):
        return ANY_PRICE if chance(dice, 0.5) else -math.inf
    return price


@inline
def _survey_ruin(draft: Draft) -> float:
    """Refresh the ruined routes, and return the least that the pending stops will add: service, unless in a wait."""
    problem, to_come = draft.problem, 0.0
    for index in range(draft.move.touched):
        route = draft.routes[draft.touched[index]]
        refresh(problem, draft.cells, route)
        remeasure(draft, route, ESTIMATED)
        to_come -= route.waiting * problem.kinds[route.kind].per_second
    for index in range(draft.move.pending):
        to_come += problem.nodes[draft.pending[index]].least_cost
        draft.totals[NOW].hopeful += problem.nodes[draft.pending[index]].wishes
    return to_come


@inline
def _only_adds(draft: Draft) -> bool:
    """Whether insertions can be trusted to mend nothing. A delivery of what is on board may mend an overload."""
    problem, overloaded = draft.problem, draft.totals[NOW].excess[OVERLOAD] > draft.totals[BEFORE].excess[OVERLOAD]
    for index in range(draft.move.pending if overloaded else 0):
        if problem.nodes[draft.pending[index]].bound_to != UNASSIGNED:
            return False
    return problem.uses.bounded


@inline
def _sort_pending(draft: Draft) -> None:
    """Put the stops in one of the problem's orders, or in none, after the absentee and any that is on board."""
    orders, pending, keys = draft.problem.orders, draft.pending, draft.keys
    order = pick(draft.dice, len(orders))
    for count in range(draft.move.pending):
        stop = pending[count]
        key = orders[order, stop] + uniform(draft.dice)
        if stop == draft.move.absentee or draft.problem.nodes[stop].bound_to != UNASSIGNED:
            key -= 2 * draft.problem.stops
        index = count
        while index > 0 and keys[index - 1] > key:
            keys[index], pending[index] = keys[index - 1], pending[index - 1]
            index -= 1
        keys[index], pending[index] = key, stop
