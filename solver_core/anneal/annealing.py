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
from solver_core.anneal.plans import fill, place_breaks
from solver_core.anneal.structs import column
from solver_core.anneal.team import Team
from solver_core.anneal.terms import MEASURES
from solver_core.model import Problem, Route
from solver_core.search import Budget, Progress, Term

ROUNDS = 100
ROUND_MOVES = 5000
SLICE_SECONDS = 0.02


class Annealing:
    """Ruin and recreate under simulated annealing, each weight steered by its own aspiration."""

    def __init__(self, problem: Problem, budget: Budget, start_routes: Sequence[Route] = ()) -> None:
        self._problem, self._budget = problem, budget
        self._fleet = Numbering(problem, start_routes)
        tables, geography = encode(problem, self._fleet)
        start, locked, locked_breaks = self._fleet.start_plan()
        seeds = np.random.SeedSequence(budget.seed).spawn(budget.threads + 1)
        random = np.random.default_rng(seeds.pop())
        chains = [new_chain(tables, self._fleet, locked, locked_breaks, seed) for seed in seeds]
        self._team = Team(chains, self._fleet, random)
        self._team.restart(start)
        optional = column(tables.nodes, "optional")[: tables.stops]
        fill(chains[0], np.lexsort((-geography.remoteness, optional)).astype(np.int32))
        for chain in chains:
            chain.doubtful[:] = chains[0].doubtful
        self._team.restart(chains[0].best.plan)
        self._course = Course(problem, self._team, geography, random)
        self._free = tables.stops - sum(
            int((start.nodes[first : first + count] < tables.stops).sum())
            for first, count in zip(start.start, locked, strict=True)
            if count
        )
        self._iterations = budget.iterations_done
        self._first_satisfaction: float | None = None

    def __iter__(self) -> Iterator[Progress]:
        """Search until the budget is spent, reporting after each slice."""
        budget, chains = self._budget, self._team.chains
        began, first_iteration = budget.elapsed(), self._iterations
        fraction, rate = budget.fraction_done, 2000.0
        round_end = self._iterations
        with ThreadPoolExecutor(max(len(chains) - 1, 1)) as pool:
            while fraction < 1 and self._free:
                left = (budget.seconds or 0) - budget.elapsed()
                total = budget.iterations if budget.iterations is not None else rate * (budget.seconds or 0)
                if self._iterations >= round_end:
                    self._team.confer(fraction)
                    self._course.set(fraction, total)
                    round_end = self._iterations + int(min(max(total / ROUNDS, 1), max(ROUND_MOVES, 2 * self._free)))
                moves = min(round_end - self._iterations, int(rate * SLICE_SECONDS) + 1)
                moves = max(
                    min(
                        moves,
                        int(rate * left) + 1 if budget.iterations is None else budget.iterations - self._iterations,
                    ),
                    0,
                )
                clock = time.monotonic()
                others = [pool.submit(anneal, chain, moves) for chain in chains[1:]]
                anneal(chains[0], moves)
                for other in others:
                    other.result()
                rate = min(4 * rate, (rate + moves / max(time.monotonic() - clock, 1e-6)) / 2) + 1
                self._iterations += moves
                if budget.iterations is not None:
                    fraction = self._iterations / max(budget.iterations, 1) if budget.iterations else 1.0
                else:
                    share = (budget.elapsed() - began) / max((budget.seconds or 0) - began, 1e-9)
                    fraction = budget.fraction_done + (1 - budget.fraction_done) * share
                yield self._progress(min(fraction, 1.0), moves)

    def routes(self) -> list[Route]:
        """The best plan seen."""
        leader = self._team.leader()
        break_legs = np.zeros_like(leader.locked_breaks)
        if break_legs.size:
            place_breaks(leader, leader.best.plan, break_legs)
        return self._fleet.routes_of(leader.best.plan, break_legs)

    def _progress(self, fraction: float, moves: int) -> Progress:
        chains, leader = self._team.chains, self._team.leader()
        observed = np.clip(np.mean([chain.steering["observed"] for chain in chains], axis=0) / max(moves, 1), 0, 1)
        for chain in chains:
            chain.steering["observed"] = 0
        terms = {
            measure: Term(
                float(observed[term]),
                float(leader.steering["weights"][term] / leader.problem.aspirations[term]["unit"]),
            )
            for term, measure in enumerate(MEASURES)
            if measure in self._problem.aspirations
        }
        satisfaction = sum(term.satisfaction for term in terms.values()) / len(terms) if terms else 1.0
        if self._first_satisfaction is None:
            self._first_satisfaction = satisfaction
        return Progress(
            fraction_done=fraction,
            temperature=self._course.temperature,
            satisfaction=satisfaction,
            satisfaction_target=self._first_satisfaction + (1 - self._first_satisfaction) * fraction,
            terms=terms,
            best_cost=float(leader.best.rank["cost"]),
            best_satisfaction=1 - float(leader.best.rank["dissatisfaction"]) / max(len(terms), 1),
            iterations=self._iterations,
        )
