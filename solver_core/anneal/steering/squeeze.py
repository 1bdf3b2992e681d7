"""Fewer vehicles. Annealing seldom closes a route whose vehicle costs as much as hundreds of legs, so this does.

Each attempt empties a short route of the best plan. Its stops are then urged upon the other routes, until a whole
plan is better than the best.
"""

import math

import numpy as np

from solver_core.anneal.moves.draft import NOW
from solver_core.anneal.steering.team import Team
from solver_core.anneal.steering.urging import start_urging, stop_urging, urgeable
from solver_core.anneal.tables.fleet import Snapshot
from solver_core.anneal.tables.layout import FIRST_ROUTE
from solver_core.anneal.tables.terms import VEHICLES
from solver_core.native.structs import column

# The fixed cost from which it pays, in typical legs.
DEAR = 20
# An attempt may take this share of the search for each share of the other costs that a vehicle is, within bounds.
PATIENCE, LEAST_PATIENCE, MOST_PATIENCE = 5, 0.05, 0.4
# It has that much with so few stops left out, less with more, and only this with a whole plan that is no cheaper.
FEW_LEFT, HOPELESS_PATIENCE = 4, 0.02
# Where all other costs are less than this share of a plan's, a search would break any rule to save a vehicle.
SIDE_SHARE = 0.3
# No attempt runs outside this part of the search, which ends later where vehicles come first.
BEGINS, ENDS, LATE_END = 0.04, 0.45, 0.7


class Squeeze:
    """Takes vehicles from a team's plan for as long as that succeeds."""

    def __init__(self, team: Team, leg_cost: float, random: np.random.Generator) -> None:
        self._team, self._leg_cost, self._random = team, leg_cost, random
        routes, kinds = team.leader().draft.routes, team.leader().draft.problem.kinds
        kind_of = column(routes, "kind")
        free = (column(routes, "locked") == 0) & ~column(kinds, "past")["has_left"][kind_of]
        self._prices = np.where(free, column(kinds, "fixed")[kind_of], 0.0)
        self._prices[:FIRST_ROUTE] = 0
        self.is_over = not (self._prices >= DEAR * leg_cost).any()
        self.vehicles_come_first = not self.is_over and self._other_costs() < SIDE_SHARE * team.leader().best.rank.cost
        self._ends = LATE_END if self.vehicles_come_first else ENDS
        self._vehicles = self._fewest_left = math.inf
        self._gained_at = self._patience = 0.0
        self._rounds, self._routes = 0, 1

    @property
    def is_on(self) -> bool:
        """Whether an attempt is under way."""
        return bool(self._team.chains[0].draft.move.squeezing)

    def steer(self, fraction: float, settled: bool) -> None:
        """Begin, go on or end, between rounds. The best plan is `settled` if only its cost can improve."""
        if self.is_over or fraction < BEGINS:
            return
        leader = self._team.leader()
        if not self.is_on:
            self.is_over = fraction > self._ends - LEAST_PATIENCE or (settled and not self._attempt(fraction))
        elif leader.best.standing.value[VEHICLES] < self._vehicles:
            self._routes = 2 * self._routes if self._rounds == 0 else max(self._routes // 2, 1)
            self.is_over = fraction > self._ends or not self._attempt(fraction)
        elif self._is_stuck(fraction):
            self._routes //= 2
            self.is_over = fraction > self._ends or not (self._routes and self._attempt(fraction))
        else:
            self._rounds += 1
        if self.is_over and self.is_on:
            stop_urging(self._team)

    def _is_stuck(self, fraction: float) -> bool:
        left = min(chain.draft.totals[NOW].unserved for chain in self._team.chains)
        left -= self._team.leader().best.rank.unserved
        if left < self._fewest_left:
            self._fewest_left, self._gained_at = left, fraction
        hopeful = self._routes == 1 and self._fewest_left > 0
        patience = self._patience * min(FEW_LEFT / self._fewest_left, 1) if hopeful else 0.0
        return fraction > min(self._gained_at + max(patience, HOPELESS_PATIENCE), self._ends)

    def _attempt(self, fraction: float) -> bool:
        """Empty some routes of the best plan, if it has any that the rest might do without."""
        best = self._team.leader().best
        plan = Snapshot(*map(np.copy, best.plan))
        dear = np.flatnonzero((plan.size > 0) & (self._prices >= DEAR * self._leg_cost))
        worth = plan.size[dear] / self._prices[dear] * self._random.uniform(1, 1.5, len(dear))
        chosen = dear[np.argsort(worth)][: min(self._routes, len(dear) // 20 + 1)]
        self._routes, plan.size[chosen] = len(chosen), 0
        if not (len(chosen) and self._has_room(plan)):
            return False
        share = self._prices[chosen[0]] / self._other_costs()
        self._patience = np.clip(PATIENCE * share, LEAST_PATIENCE, MOST_PATIENCE)
        self._vehicles, self._fewest_left, self._gained_at = best.standing.value[VEHICLES], math.inf, fraction
        self._rounds = 0
        start_urging(self._team, plan, self._leg_cost, squeezing=True)
        return True

    def _has_room(self, plan: Snapshot) -> bool:
        """Whether the vehicles that a plan uses could carry all the deliveries that must be made."""
        draft = self._team.leader().draft
        problem, used = draft.problem, column(draft.routes, "kind")[plan.size > 0]
        trips = column(problem.kinds, "max_reloads")[used] + 1.0
        room = trips @ column(problem.kinds, "max_load")[used, : problem.units]
        return len(used) > 0 and bool((problem.deliveries[: problem.stops][urgeable(draft)].sum(axis=0) <= room).all())

    def _other_costs(self) -> float:
        best = self._team.leader().best
        return float(max(best.rank.cost - self._prices[best.plan.size > 0].sum(), self._leg_cost))
