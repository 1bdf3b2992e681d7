"""The default method, from a first plan to the end of its budget."""

import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from solver_core.anneal.allocate import new_chain
from solver_core.anneal.course import Course
from solver_core.anneal.encode import encode
from solver_core.anneal.fleet import Numbering
from solver_core.anneal.loop import anneal
from solver_core.anneal.pace import Pace
from solver_core.anneal.plans import fill, place_breaks
from solver_core.anneal.structs import column
from solver_core.anneal.team import Team
from solver_core.anneal.terms import MEASURES
from solver_core.model import Problem, Route
from solver_core.search import Budget, Progress, Term


class Annealing:
    """Ruin and recreate under simulated annealing, each weight steered by its own aspiration."""

    def __init__(self, problem: Problem, budget: Budget, start_routes: Sequence[Route] = ()) -> None:
        self._problem = problem
        self._fleet = Numbering(problem, start_routes)
        tables, geography = encode(problem, self._fleet)
        start, locked, locked_breaks = self._fleet.start_plan()
        *seeds, own_seed = np.random.SeedSequence(budget.seed).spawn(budget.threads + 1)
        random = np.random.default_rng(own_seed)
        chains = [new_chain(tables, self._fleet, locked, locked_breaks, seed) for seed in seeds]
        self._team = Team(chains, self._fleet, random)
        self._team.restart(start)
        # Required stops first, and the remote before the near, which can join a route on its way.
        order = np.lexsort((-geography.remoteness, column(tables.nodes, "optional")[: tables.stops]))
        fill(chains[0], order.astype(np.int32))
        for chain in chains:
            chain.doubtful[:] = chains[0].doubtful
        self._team.restart(self._team.current(chains[0]))
        self._course = Course(problem, self._team, geography, random)
        self._pace = Pace(budget, tables.stops)
        self._first_satisfaction: float | None = None

    def __iter__(self) -> Iterator[Progress]:
        """Search until the budget is spent, reporting after each slice."""
        pace, (first, *others) = self._pace, self._team.chains
        with ThreadPoolExecutor(len(others) or 1) as pool:
            while pace.fraction < 1:
                if pace.starts_round():
                    self._course.steer(pace.fraction, pace.total_moves)
                    self._team.confer(pace.fraction)
                moves, began = pace.next_slice(), time.monotonic()
                running = [pool.submit(anneal, chain, moves) for chain in others]
                anneal(first, moves)
                for each in running:
                    each.result()
                pace.record(moves, time.monotonic() - began)
                yield self._progress(moves)

    def routes(self) -> list[Route]:
        """The best plan seen."""
        leader = self._team.leader()
        break_legs = np.zeros_like(leader.locked_breaks)
        if break_legs.size:
            place_breaks(leader, leader.best.plan, break_legs)
        return self._fleet.routes_of(leader.best.plan, break_legs)

    def _progress(self, moves: int) -> Progress:
        chains, leader, fraction = self._team.chains, self._team.leader(), self._pace.fraction
        observed = np.clip(sum(chain.steering.observed for chain in chains) / (moves * len(chains)), 0, 1)
        for chain in chains:
            chain.steering.observed[:] = 0
        terms = {
            measure: Term(observed[term], leader.steering.weights[term] / leader.problem.aspirations[term].unit)
            for term, measure in enumerate(MEASURES)
            if measure in self._problem.aspirations
        }
        satisfaction = sum(term.satisfaction for term in terms.values()) / len(terms) if terms else 1.0
        if self._first_satisfaction is None:
            self._first_satisfaction = satisfaction
        return Progress(
            fraction_done=fraction,
            temperature=leader.steering.temperature,
            satisfaction=satisfaction,
            satisfaction_target=self._first_satisfaction + (1 - self._first_satisfaction) * fraction,
            terms=terms,
            best_cost=leader.best.rank.cost,
            best_satisfaction=max(1 - leader.best.rank.dissatisfaction / max(len(terms), 1), 0.0),
            iterations=self._pace.iterations,
        )
