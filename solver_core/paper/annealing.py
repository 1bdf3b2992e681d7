"""The whole flow (§5.5): anneal the string, and tune the weights so that Π follows Π₀."""

import time
from collections.abc import Iterator, Sequence

import numpy as np

from solver_core.model import Problem, Route, Stop, Vehicle
from solver_core.paper.case import MEASURES, build_case
from solver_core.paper.metropolis import Bath, metropolis
from solver_core.paper.observation import Observation
from solver_core.paper.pace import Pace
from solver_core.paper.schedule import STRETCHES, UPDATES_PER_TEMPERATURE, Schedule
from solver_core.paper.string_model import decode, encode
from solver_core.paper.swap import new_state
from solver_core.paper.weights import natural_sizes, random_weights, updated
from solver_core.search import Budget, Progress, Term
from solver_core.travel import Plane

_SLICE_S = 0.04
# A checkpoint holds no weights, and with none a cold plan would collapse into one overloaded route. Tuned weights end
# within a few times their natural size.
_RESUMED_WEIGHT = 2.0


class PaperAnnealing:
    """A `Search` of one chain over at least one stop. Its result is its final state, whatever rules that breaks.

    With `tuned` false, the weights are drawn at random and stay as they are.
    """

    def __init__(self, problem: Problem, budget: Budget, start_routes: Sequence[Route] = (), *, tuned: bool) -> None:
        self._stated = [index for index, measure in enumerate(MEASURES) if measure in problem.aspirations]
        self._tuned = tuned
        self._case = build_case(problem)
        random = np.random.default_rng(budget.seed)
        self._schedule = Schedule.of(self._case)
        self._sizes = natural_sizes(self._case, self._schedule)
        if tuned:
            self._weights = self._sizes * (_RESUMED_WEIGHT if budget.fraction_done else 0.0)
        else:
            self._weights = random_weights(self._case, random)
        self._state = new_state(self._case, encode(self._case, start_routes, random))
        self._start_routes = start_routes
        self._random = random.integers(2**64, size=1, dtype=np.uint64)
        self._observed = self._present()
        self._first_satisfaction = self._observed.satisfaction
        self._pace = Pace(budget, len(self._state.symbols))
        self._reported = time.monotonic()

    def __iter__(self) -> Iterator[Progress]:
        """Report at the end of each temperature, and between when that takes long."""
        for level, temperature in enumerate(self._schedule.temperatures()):
            for update in range(level * UPDATES_PER_TEMPERATURE, (level + 1) * UPDATES_PER_TEMPERATURE):
                settling, observing = 2 * update, 2 * update + 1
                observation = Observation()
                yield from self._run_stretch(settling, temperature, Observation())
                yield from self._run_stretch(observing, temperature, observation)
                if observation:
                    self._learn(observation, temperature)
            if observing + 1 >= self._pace.first_stretch:
                yield self._progress(observing + 1, temperature)

    def routes(self) -> Sequence[Route]:
        """The present state."""
        return decode(self._case, self._state.symbols)

    def start(self) -> Sequence[Route]:
        """As they were given."""
        return self._start_routes

    def _run_stretch(self, stretch: int, temperature: float, observation: Observation) -> Iterator[Progress]:
        for trials in self._pace.batches(stretch):
            self._try_swaps(Bath(temperature, self._weights, self._random), trials, observation)
            if time.monotonic() - self._reported >= _SLICE_S:
                yield self._progress(stretch, temperature)

    def _try_swaps(self, bath: Bath, trials: int, observation: Observation) -> None:
        metropolis(self._case, self._state, bath, trials, observation.sums)

    def _learn(self, observation: Observation, temperature: float) -> None:
        self._observed = observation
        if self._tuned:
            target = self._schedule.target(temperature, self._first_satisfaction)
            self._weights = updated(self._weights, self._sizes, observation, temperature, target)

    def _present(self) -> Observation:
        present = Observation()
        self._try_swaps(Bath(0.0, self._weights, self._random), 0, present)
        return present

    def _progress(self, stretches_done: int, temperature: float) -> Progress:
        self._reported = time.monotonic()
        present = self._present()
        return Progress(
            fraction_done=stretches_done / STRETCHES,
            temperature=temperature,
            satisfaction=self._observed.satisfaction,
            satisfaction_target=self._schedule.target(temperature, self._first_satisfaction),
            terms={
                measure: Term(float(self._observed.achievement[index]), float(self._weights[index]))
                for index, measure in enumerate(MEASURES)
                if self._case.shares[index]
            },
            best_cost=present.minutes,
            best_satisfaction=float(present.achievement[self._stated].mean()) if self._stated else 1.0,
            iterations=self._pace.trials,
        )


def warm_up() -> None:
    """Compile or load every kernel."""
    problem = Problem(("here",), (), (Plane(np.zeros((1, 2))),), (Stop("stop", 0),), (Vehicle("vehicle"),))
    search = PaperAnnealing(problem, Budget(iterations=1), tuned=True)
    list(search)
    search.routes()
