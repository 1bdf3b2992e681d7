"""The default method, from a first plan to the end of its budget."""

import functools
import math
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from solver_core.anneal.chain.entry import anneal, fill, pauses_of
from solver_core.anneal.chain.padding import BENCH_MOVES
from solver_core.anneal.chain.state import new_chain
from solver_core.anneal.steering.cooling import thorough_effort
from solver_core.anneal.steering.course import Course
from solver_core.anneal.steering.opening import open_with
from solver_core.anneal.steering.pace import Pace
from solver_core.anneal.steering.programme import COOLING, SEARCH
from solver_core.anneal.steering.team import Team
from solver_core.anneal.tables.encode import encode
from solver_core.anneal.tables.fleet import Numbering, Snapshot
from solver_core.anneal.tables.geography import Geography
from solver_core.anneal.tables.groups import priorities
from solver_core.anneal.tables.layout import Tables
from solver_core.anneal.tables.terms import MEASURES
from solver_core.model import Problem, Route
from solver_core.native.structs import column
from solver_core.search import Budget, Progress, Term

_SPEED_IS_KNOWN = 0.05


class Annealing:
    """Ruin and recreate under simulated annealing, each weight steered by its own aspiration."""

    def __init__(self, problem: Problem, budget: Budget, start_routes: Sequence[Route] = ()) -> None:
        self._problem, self._start_routes = problem, start_routes
        self._fleet = Numbering(problem, start_routes)
        tables, geography = encode(problem, self._fleet)
        *seeds, own_seed = np.random.SeedSequence(budget.seed).spawn(budget.threads + 1)
        random = np.random.default_rng(own_seed)
        chains = [new_chain(tables, geography, self._fleet, seed) for seed in seeds]
        # Looking at a search must not change it, so what is shown is straightened by a chain of its own.
        self._new_aside = functools.partial(_lone_team, tables, geography, self._fleet, budget.seed)
        self._aside = functools.cache(self._new_aside)
        self._rewards_padding = tables.uses.rewards_padding
        # Where time is paid and nothing is aspired to, the search itself wants each route at its best.
        self._straightens = tables.uses.aspiring or not column(tables.kinds, "per_second").all()
        self._start: list[Route] | None = None
        self._team = Team(chains, self._fleet, random)
        # Required stops first, by priority, and the remote before the near, which can join a route on its way.
        optional = column(tables.nodes, "optional")[: tables.stops]
        order = np.lexsort((-geography.remoteness, -priorities(tables.nodes, tables.stops), optional)).astype(np.int32)
        self._required = order[~optional[order]]
        open_with(self._team, self._fleet.start_plan(), order)
        self._course = Course(self._team, SEARCH, COOLING, geography, random)
        self._pace = Pace(budget, tables.stops)
        self._first_satisfaction: float | None = None

    def __iter__(self) -> Iterator[Progress]:
        """Search until the budget is spent, reporting after each slice."""
        pace, (first, *others) = self._pace, self._team.chains
        with ThreadPoolExecutor(len(others) or 1) as pool:
            while pace.fraction < 1:
                if pace.is_between_rounds:
                    self._prepare_the_end()
                    pace.start_round(self._course.steer(pace.fraction, pace.total_moves))
                moves, began = pace.next_slice(), time.monotonic()
                running = [pool.submit(anneal, chain, moves) for chain in others]
                anneal(first, moves)
                for each in running:
                    each.result()
                pace.record(moves, time.monotonic() - began)
                if pace.fraction >= 1:
                    self._complete()
                yield self._progress(moves)

    def routes(self) -> list[Route]:
        """The best plan seen."""
        rank, plan = self._course.best()
        if math.isinf(rank.unserved):
            return list(self._start_routes)
        may_be_padded = self._rewards_padding and self._first_satisfaction is not None and self._pace.fraction < 1
        return self._routes_of(self._aside().straighten(plan, self._effort) if may_be_padded else plan)

    def start(self) -> Sequence[Route]:
        """The start routes, straightened."""
        if self._start is None and self._start_routes:
            self._start = self._routes_of(self._new_aside().straighten(self._fleet.start_plan(), self._effort))
        return self._start or self._start_routes

    def _routes_of(self, plan: Snapshot) -> list[Route]:
        return self._fleet.routes_of(plan, functools.partial(pauses_of, self._team.chains[0], plan))

    @property
    def _effort(self) -> int:
        return thorough_effort(self._pace.total_moves, len(self._problem.stops))

    def _prepare_the_end(self) -> None:
        """Straighten the start once the speed is known, and leave time to straighten a plan that will not settle."""
        if self._straightens and self._pace.fraction > _SPEED_IS_KNOWN:
            self.start()
            self._pace.held_back = (not self._rewards_padding) * self._effort * len(self._problem.stops) / BENCH_MOVES

    def _complete(self) -> None:
        """Offer the best plan each required stop that it leaves out, as a vehicle may have become idle.

        Then straighten it, unless it has settled.
        """
        (rank, plan), team, leader = self._course.best(), self._team, self._team.leader()
        if rank.unserved:
            team.restart(plan)
            fill(leader, self._required[~leader.draft.unservable[self._required]])
        if self._straightens and (self._course.best()[0] != rank or not leader.steering.thorough):
            if not self._rewards_padding:  # or else the plans of the pool have settled
                team.restart(self._course.best()[1])
                self._course.pool.members.clear()
            team.straighten(team.leader().best.plan, self._effort)

    def _progress(self, moves: int) -> Progress:
        chains, leader, fraction = self._team.chains, self._team.leader(), self._pace.fraction
        observed = np.clip(sum(chain.steering.observed for chain in chains) / (moves * len(chains)), 0, 1)
        for chain in chains:
            chain.steering.observed[:] = 0
        terms = {
            measure: Term(observed[term], leader.weights.of[term] / leader.draft.problem.aspirations[term].unit)
            for term, measure in enumerate(MEASURES)
            if measure in self._problem.aspirations
        }
        satisfaction = sum(term.satisfaction for term in terms.values()) / len(terms) if terms else 1.0
        best = self._course.best()[0]
        if self._first_satisfaction is None:
            self._first_satisfaction = satisfaction
        return Progress(
            fraction_done=fraction,
            temperature=leader.steering.temperature,
            satisfaction=satisfaction,
            satisfaction_target=self._first_satisfaction + (1 - self._first_satisfaction) * fraction,
            terms=terms,
            best_cost=best.cost,
            best_satisfaction=max(1 - best.shortfall / max(len(terms), 1), 0.0),
            iterations=self._pace.iterations,
        )


def _lone_team(tables: Tables, geography: Geography, fleet: Numbering, seed: int) -> Team:
    return Team([new_chain(tables, geography, fleet, np.random.SeedSequence(seed))], fleet, np.random.default_rng(seed))
