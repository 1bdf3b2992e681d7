"""The bench: a draft of its own, on which one route at a time is annealed for its own sake."""

import math
from typing import NamedTuple

import numpy as np

from solver_core.anneal.moves.disturb import choose_manner, disturb
from solver_core.anneal.moves.draft import NEVER, NOW, Draft, new_draft
from solver_core.anneal.moves.exchange import rotate
from solver_core.anneal.moves.recreate import WARY, recreate
from solver_core.anneal.moves.ruin import dissolve, ruin
from solver_core.anneal.moves.transaction import (
    assign_visits,
    begin,
    claim,
    commit,
    remeasure,
    retime,
    schedule_compaction,
    undo,
)
from solver_core.anneal.route.editing import refresh, rewrite
from solver_core.anneal.route.energy import Weights, breaks_rules, energy
from solver_core.anneal.route.measure import EXACT, clear
from solver_core.anneal.route.state import Route
from solver_core.anneal.straighten.half_days import half_day
from solver_core.anneal.straighten.orders import (
    Memory,
    Order,
    describe,
    is_no_worse,
    new_memory,
    recall,
    remember,
    spell_out,
)
from solver_core.anneal.tables.fleet import Numbering
from solver_core.anneal.tables.geography import Geography
from solver_core.anneal.tables.layout import FOREIGN, Tables
from solver_core.anneal.tables.own import own_tables
from solver_core.anneal.tables.terms import ASPIRATIONS, OVERTIME, OWN, TERMS
from solver_core.native.dice import chance, pick, uniform
from solver_core.native.jit import inline, jit
from solver_core.native.structs import Record

# In typical legs: the first temperature, given so many moves a stop, and the weight of an own aspiration.
HOT, AMPLE_MOVES, OWN_WEIGHT = 1.5, 30, 1e3
# A few more moves do not make a short annealing a long one, so it is either near enough or done again.
NEARLY = 0.8
# The first moves are made where the route has just changed.
NEAR_MOVES = 4
# The chance of cutting one more string, as a single one can only be put back or moved whole.
MORE_STRINGS = 0.5
# Windows leave a route a few good shapes that lie far apart. These shares of moves leap: the second for each stop.
ROTATIONS, DISSOLVES = 0.1, 2.0
# With rests or traffic an estimate can rule out a place that fits, so this share of moves only puts a price on that.
DOUBTING = 0.5
# A half day is tried when there are so many moves a stop. Until the route fits it, a second over costs so many.
HALF_DAY_MOVES, HASTE = 5, 2.0


class Work(Record):
    """A typical leg, and the moves that have been made."""

    leg_duration: float
    leg_distance: float
    moves: int


class Bench(NamedTuple):
    """Between two routes its draft is empty."""

    draft: Draft
    memory: Memory
    order: Order  # the one in hand
    work: Work


def new_bench(tables: Tables, geography: Geography, fleet: Numbering, seed: np.random.SeedSequence) -> Bench:
    """One that remembers nothing."""
    weights = Weights.one(aim_min=-math.inf, aim_max=math.inf, shortfall_units=1.0)
    draft = new_draft(own_tables(tables, geography), fleet, weights, seed)
    draft.route_of[:], draft.move.fleet_is_closed, draft.counts.used = FOREIGN, True, 1
    work = Work.one(leg_duration=geography.duration, leg_distance=geography.distance)
    return Bench(draft, new_memory(fleet.most_visits), Order.one(), work)


@jit
def straighten(bench: Bench, draft: Draft, number: int, moves: int, near: int) -> bool:
    """Give a measured route of a draft the best order that so many moves have found, and say whether it is another.

    Nearly as many, once spent on the same stops, will do. The route is changed as part of the draft's move.
    """
    problem, route, order = draft.problem, draft.routes[number], bench.order
    if route.stops == 0 or route.size == route.locked or breaks_rules(route.figures):
        return False
    describe(order, problem, bench.draft.problem.aspirations, draft.cells, route)
    given, known = order.sequence, recall(bench.memory, order.key)
    if known.key != order.key or known.sequence != given:
        keeps_up = known.key == order.key and is_no_worse(problem, order, known)
        if keeps_up or known.key != order.key or not is_no_worse(problem, known, order):
            order.moves = known.moves if keeps_up else 0
            remember(bench.memory, order, draft.cells, route)
    if known.moves < NEARLY * moves:
        _improve(bench, draft, route, known, moves, near)
        known.moves = moves
    if known.sequence == given:
        return False
    _write(draft, bench.memory, known, claim(draft, number))
    return True


@inline
def _improve(bench: Bench, of: Draft, route: Route, best: Order, moves: int, near: int) -> None:
    """Anneal in the whole shift, and then in a half day if one might do."""
    kind = bench.draft.problem.kinds[route.kind]
    whole, half = (kind.shift_start, kind.shift_end), half_day(of.problem, of.cells, route)
    for is_half in range(2 if half != whole and moves >= HALF_DAY_MOVES * route.stops else 1):
        kind.shift_start, kind.shift_end = half if is_half else whole
        _anneal(bench, of, _take_up(bench, of, best, route.number), best, moves, near)
    kind.shift_start, kind.shift_end = whole


@inline
def _anneal(bench: Bench, of: Draft, route: Route, best: Order, moves: int, near: int) -> None:
    draft, order, weights, totals = bench.draft, bench.order, bench.draft.pricing.weights, bench.draft.totals[NOW]
    hot = HOT * _leg_cost(bench, route) * min(moves / (AMPLE_MOVES * route.stops), 1.0)
    second_cost, may_run_over = _leg_cost(bench, route) / bench.work.leg_duration, breaks_rules(totals)
    weights.of[OVERTIME] = HASTE * second_cost if may_run_over else weights.of[OVERTIME]
    for move in range(moves):
        temperature, before = hot * (1 - move / moves) ** 2, energy(draft.problem, weights, totals)
        threshold = before - temperature * math.log(1 - uniform(draft.dice))
        # An order that misses by a little more may rank the same, and cost less.
        limit = threshold if before == totals.cost else math.inf
        begin(draft)
        strictness = _take_apart(draft, route, near if move < NEAR_MOVES else -1, temperature)
        if draft.problem.kinds[route.kind].clocked and move >= NEAR_MOVES and chance(draft.dice, DOUBTING):
            weights.of[OVERTIME] = second_cost * 3 * uniform(draft.dice)
            strictness, limit = WARY, math.inf
        is_whole = recreate(draft, limit, WARY if may_run_over else strictness) and not totals.unserved
        is_valid = is_whole and not breaks_rules(totals)
        if is_valid and energy(draft.problem, weights, totals) < threshold + hot and retime(draft):
            is_valid = not breaks_rules(totals)
        if is_valid:
            describe(order, of.problem, draft.problem.aspirations, draft.cells, route)
            if is_no_worse(of.problem, order, best) and not is_no_worse(of.problem, best, order):
                remember(bench.memory, order, draft.cells, route)
        if (is_valid or (is_whole and may_run_over)) and energy(draft.problem, weights, totals) < threshold:
            commit(draft)
        else:
            undo(draft)
    assign_visits(draft, route.number, FOREIGN)
    draft.scanned[route.number], route.size = NEVER, 0
    bench.work.moves += moves


@inline
def _take_apart(draft: Draft, route: Route, near: int, temperature: float) -> int:
    """Begin a move around this stop, or around any if it is -1, and return how strict to be."""
    dice, seeds, count = draft.dice, draft.fleet.seeds, draft.counts.seeds
    strictness, seed = choose_manner(draft, count, True), near if near >= 0 else seeds[pick(dice, count)]
    if near < 0 and chance(dice, ROTATIONS):
        rotate(draft, route.number, seed)
    if near < 0 and chance(dice, DISSOLVES / max(count, 6)):
        dissolve(draft, route.number)
    else:
        disturb(draft, seed, temperature)
    while chance(dice, MORE_STRINGS):
        ruin(draft, seeds[pick(dice, count)])
    return strictness


@inline
def _take_up(bench: Bench, of: Draft, order: Order, number: int) -> Route:
    """Put an order on the bench. Under a cap, its own aspirations weigh what the search can afford."""
    draft, route, weights = bench.draft, bench.draft.routes[number], bench.draft.pricing.weights
    draft.cells.space.top = draft.counts.seeds = draft.scanned[number] = 0
    draft.fleet.used[0] = number
    clear(route.figures)
    clear(draft.totals[NOW])
    _write(draft, bench.memory, order, route)
    schedule_compaction(draft, 0)
    assign_visits(draft, number, number)
    for cell in range(route.start + 1, route.start + route.size + 1):
        if draft.cells.node[cell] < draft.problem.stops:
            draft.fleet.seeds[draft.counts.seeds] = draft.cells.node[cell]
            draft.counts.seeds += 1
    heavy = OWN_WEIGHT * _leg_cost(bench, route)
    for term in OWN:
        weights.of[term] = of.pricing.weights.of[term] if of.problem.cost_cap < math.inf else heavy
    for term in range(ASPIRATIONS, TERMS):
        weights.of[term] = heavy
    return route


@jit
def _write(draft: Draft, memory: Memory, order: Order, route: Route) -> None:
    spell_out(memory, order, draft.cells)
    rewrite(draft.problem, draft.cells, route, 0, order.size)
    refresh(draft.problem, draft.cells, route)
    remeasure(draft, route, EXACT)


@inline
def _leg_cost(bench: Bench, route: Route) -> float:
    return (
        route.rate * bench.work.leg_duration + bench.draft.problem.kinds[route.kind].per_metre * bench.work.leg_distance
    )
