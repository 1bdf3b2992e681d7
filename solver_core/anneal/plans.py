"""Whole plans into and out of a chain."""

import numpy as np
from numpy.typing import NDArray

from solver_core.anneal.best import consider, mark_stale, write_route
from solver_core.anneal.energy import breaks_rules
from solver_core.anneal.measure import accumulate, clear, measure
from solver_core.anneal.moves import (
    assign_visits,
    begin,
    commit,
    count_unassigned,
    enlist,
    schedule_compaction,
    set_aside,
)
from solver_core.anneal.place import place
from solver_core.anneal.recreate import ANY_PRICE
from solver_core.anneal.routes import rewrite
from solver_core.anneal.schedule import TRIED, schedule
from solver_core.anneal.state import EMPTY_CELLS, FIRST_ROUTE, FOREIGN, LATEST, NOW, TRIAL, UNASSIGNED, Chain, Snapshot
from solver_core.anneal.structs import Ints, by_reference
from solver_core.anneal.terms import TERMS
from solver_core.jit import inline, jit, kernel


@kernel
def adopt(state: Chain, plan: Snapshot, own_routes: NDArray[np.bool_], own_stops: NDArray[np.bool_]) -> None:
    """Go on from this plan, changing only these routes and, of the unassigned stops, only these."""
    chain = by_reference(state)
    count, totals = chain.counters, chain.totals[NOW]
    count.top = count.used = count.seeds = chain.move.touched = 0
    clear(totals)
    for kind in range(len(chain.problem.kinds)):
        chain.fleet.spare_count[kind] = 0
        chain.routes[TRIAL].kind = kind
        rewrite(chain, chain.routes[TRIAL], 0, 0)
    for term in range(TERMS):
        chain.steering.foreign[term] = 0
    for stop in range(chain.problem.stops):
        chain.route_of[stop] = UNASSIGNED
    for number in range(FIRST_ROUTE, len(chain.routes)):
        _read_route(chain, plan, number, number)
        if plan.size[number] == 0:
            count.top = chain.routes[number].start
            chain.routes[number].start = EMPTY_CELLS * chain.routes[number].kind
        measure(chain, number)
        accumulate(totals, chain.routes[number].figures, 1.0)
        assign_visits(chain, number, number if own_routes[number] else FOREIGN)
        mark_stale(chain, number)
        if own_routes[number]:
            enlist(chain, number)
        else:
            for term in range(TERMS):
                chain.steering.foreign[term] += chain.routes[number].figures.excess[term]
    for stop in range(chain.problem.stops):
        if chain.route_of[stop] == UNASSIGNED:
            count_unassigned(chain, stop, 1.0)
            chain.route_of[stop] = UNASSIGNED if own_stops[stop] else FOREIGN
        if chain.route_of[stop] != FOREIGN:
            chain.fleet.seeds[count.seeds] = stop
            count.seeds += 1
    schedule_compaction(chain, 0)
    consider(chain)


@kernel
def export(state: Chain, plan: Snapshot) -> None:
    """Write the current plan."""
    chain = by_reference(state)
    top = 0
    for number in range(FIRST_ROUTE, len(chain.routes)):
        top = write_route(chain, number, plan, top)


@kernel
def fill(state: Chain, stops: Ints) -> None:
    """Insert those of these stops that are unassigned, in order and breaking no rule."""
    chain = by_reference(state)
    move = chain.move
    move.picky = move.careful = True
    move.bold = False
    move.blink = move.foresight = 0.0
    for stop in stops:
        if chain.route_of[stop] == UNASSIGNED:
            begin(chain)
            set_aside(chain, stop)
            if not place(chain, int(stop), ANY_PRICE, True):
                chain.route_of[stop] = UNASSIGNED
                count_unassigned(chain, stop, 1.0)
                chain.doubtful[stop] = not _servable_alone(chain, stop)
            commit(chain)
    consider(chain)


@kernel
def place_breaks(state: Chain, plan: Snapshot, legs: Ints) -> None:
    """For each route of a plan and each of its breaks, write the leg in which it is taken, or SKIPPED."""
    chain = by_reference(state)
    top = chain.counters.top
    for number in range(FIRST_ROUTE, len(chain.routes)):
        chain.routes[TRIAL] = chain.routes[number]
        breaks = chain.problem.kinds[chain.routes[number].kind].breaks
        for index in range(breaks):
            chain.locked_breaks[TRIAL, index] = chain.locked_breaks[number, index]
        _read_route(chain, plan, number, TRIAL)
        schedule(chain, TRIAL)
        for index in range(breaks):
            legs[number, index] = chain.break_legs[TRIED, index]
        chain.counters.top = top


@inline
def _read_route(chain: Chain, plan: Snapshot, source: int, target: int) -> None:
    for index in range(plan.size[source]):
        chain.sequence[index] = plan.nodes[plan.start[source] + index]
    rewrite(chain, chain.routes[target], 0, int(plan.size[source]))


@jit
def _servable_alone(chain: Chain, stop: int) -> bool:
    trial, top = chain.routes[TRIAL], chain.counters.top
    trial.locked = 0
    chain.sequence[0] = stop
    for index in range(chain.locked_breaks.shape[1]):
        chain.locked_breaks[TRIAL, index] = LATEST
    for kind in range(len(chain.problem.kinds)):
        trial.kind = kind
        rewrite(chain, trial, 0, 1)
        measure(chain, TRIAL)
        chain.counters.top = top
        if not breaks_rules(trial.figures):
            return True
    return False
