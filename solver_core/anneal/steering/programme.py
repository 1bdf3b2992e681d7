"""What a search does with its budget: one cooling, and with moves to spare, short ones too, whose plans then breed.

One cooling freezes into one basin, and a slower one finds it only a little deeper. Plans from several are good in
different places, and their children take the best of each.
"""

import functools
import math

import numpy as np

from solver_core.anneal.steering.course import Course
from solver_core.anneal.steering.levelling import Levelling, is_tight
from solver_core.anneal.steering.pool import Pool
from solver_core.anneal.steering.team import Ranking, Team, forget_best, ranking_of
from solver_core.anneal.tables.fleet import Snapshot
from solver_core.anneal.tables.geography import Geography
from solver_core.model import Problem

# The search's speed is known from the first of these fractions. One that is resumed after the second only cools.
DECIDES_FROM, DECIDES_BY = 0.02, 0.2
# With fewer moves for each stop than these, one cooling does as well.
ENOUGH_TO_BREED, ENOUGH_TO_LEVEL = 5000, 1000
# The shares of the search for the long cooling and for the short ones. Short ones alone lost on tight capacities.
LONG, SHORT = 0.4, 0.2
# The moves that a short cooling should have for each stop, and how many of them there may be.
SHORT_MOVES, FEWEST, MOST = 400, 5, 16
# A child is mended in so many moves a stop, at this temperature in typical legs. Longer or hotter did no better.
CHILD_MOVES, CHILD_HEAT = 6, 0.05
# It has the moves of at least so many stops, or making it would take longer than mending it.
FEWEST_STOPS = 40


class Programme:
    """Steers the chains between rounds, and keeps the best plan of all."""

    def __init__(self, problem: Problem, team: Team, geography: Geography, random: np.random.Generator) -> None:
        self._team, self._stops = team, len(problem.stops)
        self._new_course = functools.partial(Course, problem, geography=geography, random=random)
        self._first_plan, self._pool = team.current(team.chains[0]), Pool(team.chains[0], random)
        self._courses = [self._new_course(team)]
        self._heat = self._courses[0].heat
        # The courses under way, or else the breeding, run between these fractions.
        self._begins, self._ends = 0.0, 1.0
        self._short_span: float | None = None
        self._levelling: Levelling | None = None

    def steer(self, fraction: float, total_moves: float) -> int | None:
        """Prepare a round that is this far through a search of about this many moves. Return its length, if set."""
        if self._short_span is None and fraction >= DECIDES_FROM:
            self._decide(fraction, total_moves)
        if fraction >= self._ends:
            self._go_on(fraction)
        span = self._ends - self._begins
        if not self._courses:
            return self._breed((fraction - self._begins) / span)
        for course in self._courses:
            course.steer((fraction - self._begins) / span, total_moves * span)
        if self._levelling:
            self._levelling.steer((fraction - self._begins) / span, total_moves * span)
        return None

    def best(self) -> tuple[Ranking, Snapshot]:
        """The best plan seen."""
        leader = self._team.leader()
        member = min(self._pool.members, key=lambda each: each.ranking, default=None)
        if member and member.ranking < ranking_of(leader):
            return member.ranking, member.visits.snapshot(len(leader.draft.routes))
        return ranking_of(leader), leader.best.plan

    def _decide(self, fraction: float, total_moves: float) -> None:
        chains, self._short_span = len(self._team.chains), 0.0
        per_stop = chains * total_moves / self._stops
        if fraction >= DECIDES_BY or self._courses[0].needs_whole_budget:
            return
        if is_tight(self._team) and per_stop >= ENOUGH_TO_LEVEL:
            self._ends = LONG
        elif per_stop >= ENOUGH_TO_BREED:
            coolings = min(max(SHORT * per_stop // SHORT_MOVES, FEWEST), MOST)
            self._ends, self._short_span = LONG, SHORT / math.ceil(coolings / chains)

    def _go_on(self, fraction: float) -> None:
        """After a cooling. If the long one left something unmet, or a balance is tight, the rest is one more."""
        team, was_long, settled = self._team, not self._pool.members, self._courses[0].is_settled
        self._begins, self._ends = fraction, 1.0
        if was_long and not (settled and self._short_span):
            team.restart(team.leader().best.plan)
            self._levelling = Levelling(team) if settled and is_tight(team) else None
            self._courses = [self._new_course(team)]
            return
        for chain in [team.leader()] if was_long else team.chains:
            self._pool.admit(chain)
        self._courses = []
        if self._short_span and (was_long or fraction + self._short_span / 2 < LONG + SHORT):
            for chain in team.chains:
                forget_best(chain)
            team.restart(self._first_plan)
            self._courses = [self._new_course(each) for each in team.split()]
            self._ends = fraction + self._short_span

    def _breed(self, fraction: float) -> int:
        for index, chain in enumerate(self._team.chains):
            chain.steering.temperature = CHILD_HEAT * self._heat
            self._pool.breed(index, chain, fraction)
        return CHILD_MOVES * max(FEWEST_STOPS, *(chain.draft.counts.seeds for chain in self._team.chains))
