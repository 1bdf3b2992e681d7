"""Reduce the fleet. Annealing seldom closes a route whose vehicle costs as much as hundreds of legs, so this does.

Each attempt empties short routes of the best plan, and counts the absences of their stops until a whole plan with
fewer vehicles is better than the best.
"""

import math
from collections.abc import Generator, Iterator

import numpy as np

from solver_core.anneal.chain.state import UNSERVED
from solver_core.anneal.moves.draft import NOW
from solver_core.anneal.steering.cooling import Cooling
from solver_core.anneal.steering.mode import Mode
from solver_core.anneal.steering.phases.find_room import absence_mode, count_absences, wanted
from solver_core.anneal.tables.fleet import Snapshot
from solver_core.anneal.tables.terms import VEHICLES
from solver_core.native.structs import Longs, column

# An attempt may take this share of the cooling for each share of the other costs that a vehicle is, within bounds.
PATIENCE, LEAST_PATIENCE, MOST_PATIENCE = 5, 0.05, 0.4
# It has that much with so few stops left out, less with more, and only this with a whole plan that is no cheaper.
FEW_LEFT, HOPELESS_PATIENCE = 4, 0.02
# No attempt runs outside this part of the cooling, which ends later where vehicles come first.
BEGINS, ENDS, LATE_END = 0.04, 0.45, 0.7


def fleet_may_shrink(cooling: Cooling) -> bool:
    """Whether vehicles are dear, only the cost can improve, and there is time for an attempt."""
    has_time = BEGINS <= cooling.fraction <= _end(cooling) - LEAST_PATIENCE
    return has_time and bool(cooling.scales.dear.any()) and cooling.has_met_all


def reduce_fleet(cooling: Cooling) -> Iterator[Mode]:
    """Close twice as many routes after an easy success, and half as many after any other attempt, until one fails."""
    routes, has_tried = int(fleet_may_shrink(cooling)), False
    while routes and cooling.fraction <= _end(cooling):
        plan, closed = _less_routes(cooling, routes)
        if not (len(closed) and _has_room(cooling, plan)):
            break
        routes, has_tried = (yield from _attempt(cooling, plan, closed)), True
    if has_tried:
        cooling.team.restart(cooling.team.leader().best.plan)


def _attempt(cooling: Cooling, plan: Snapshot, closed: Longs) -> Generator[Mode, None, int]:
    """Find room for the stops of the closed routes, and return how many routes to close next."""
    team, best = cooling.team, cooling.team.leader().best
    share = cooling.scales.savings[closed[0]] / cooling.scales.other_costs(best)
    patience = np.clip(PATIENCE * share, LEAST_PATIENCE, MOST_PATIENCE)
    vehicles, fewest_left, gained_at, is_easy = best.standing.value[VEHICLES], math.inf, cooling.fraction, True
    count_absences(cooling, plan)
    while True:
        yield absence_mode(cooling, fleet_is_closed=True)
        best = team.leader().best
        if best.standing.value[VEHICLES] < vehicles:
            return 2 * len(closed) if is_easy else max(len(closed) // 2, 1)
        left, is_easy = min(chain.draft.totals[NOW].unserved for chain in team.chains) - best.rank[UNSERVED], False
        if left < fewest_left:
            fewest_left, gained_at = left, cooling.fraction
        wait = patience * min(FEW_LEFT / fewest_left, 1) if len(closed) == 1 and fewest_left > 0 else 0.0
        if cooling.fraction > min(gained_at + max(wait, HOPELESS_PATIENCE), _end(cooling)):
            return len(closed) // 2


def _less_routes(cooling: Cooling, routes: int) -> tuple[Snapshot, Longs]:
    """The best plan without up to so many of its dear routes, which are short for their price; and those routes."""
    plan, scales = cooling.team.leader().best.plan.copy(), cooling.scales
    dear = np.flatnonzero((plan.size > 0) & scales.dear)
    worth = plan.size[dear] / scales.savings[dear] * cooling.random.uniform(1, 1.5, len(dear))
    closed = dear[np.argsort(worth)][: min(routes, len(dear) // 20 + 1)]
    plan.size[closed] = 0
    return plan, closed


def _has_room(cooling: Cooling, plan: Snapshot) -> bool:
    """Whether the vehicles that a plan uses could carry all the deliveries that must be made."""
    problem, used = cooling.problem, column(cooling.team.leader().draft.routes, "kind")[plan.size > 0]
    trips = column(problem.kinds, "max_reloads")[used] + 1.0
    room = trips @ column(problem.kinds, "max_load")[used, : problem.units]
    return len(used) > 0 and bool((problem.deliveries[: problem.stops][wanted(cooling)].sum(axis=0) <= room).all())


def _end(cooling: Cooling) -> float:
    return LATE_END if cooling.scales.vehicles_come_first else ENDS
