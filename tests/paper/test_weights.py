"""Eq. 6, on a case small enough to enumerate."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

from solver_core.model import Window
from solver_core.paper.case import build_case
from solver_core.paper.metropolis import Bath, metropolis
from solver_core.paper.observation import Observation
from solver_core.paper.string_model import SEPARATOR, decode
from solver_core.paper.swap import new_state
from solver_core.paper.weights import satisfaction_gradient, updated
from solver_core.scoring import score
from solver_core.travel import Matrix
from tests.paper.problems import ASPIRATIONS, observe, ten_minutes_apart, truck

TEMPERATURE = 20.0
WEIGHTS = np.array([2.0, 10.0, 8.0, 0.5])


class Enumeration:
    """Every string of four stops and three vehicles."""

    def __init__(self) -> None:
        travel = Matrix(np.random.default_rng(1).integers(300, 1500, (5, 5), dtype=np.int32))
        problem = ten_minutes_apart([6, 5, 4, 3], truck(count=3), travel=(travel,), aspirations=ASPIRATIONS)
        stops = tuple(replace(stop, windows=(Window(0, 1800),)) for stop in problem.stops)
        self.problem = replace(problem, stops=stops)
        self.case = build_case(self.problem)
        self.strings = sorted(set(itertools.permutations([0, 1, 2, 3, SEPARATOR, SEPARATOR])))
        self.seen = [observe(self.problem, string) for string in self.strings]
        plans = (decode(self.case, np.array(string)) for string in self.strings)
        self.similarity = np.array([score(self.problem, routes).satisfaction for routes in plans])

    def boltzmann(self, weights: np.ndarray) -> np.ndarray:
        odds = np.exp([-(seen.minutes + seen.terms @ weights) / TEMPERATURE for seen in self.seen])
        return odds / odds.sum()

    def satisfaction(self, weights: np.ndarray) -> float:
        return self.boltzmann(weights) @ self.similarity

    def observation(self, weights: np.ndarray) -> Observation:
        exact = Observation()
        exact.sums = sum(share * seen.sums for share, seen in zip(self.boltzmann(weights), self.seen, strict=True))
        return exact


@pytest.fixture(scope="module")
def small() -> Enumeration:
    return Enumeration()


def test_the_covariance_form_equals_the_numerical_derivative(small: Enumeration) -> None:
    step = 1e-4
    numerical = [
        (small.satisfaction(WEIGHTS + nudge) - small.satisfaction(WEIGHTS - nudge)) / (2 * step)
        for nudge in np.eye(4) * step
    ]

    assert min(map(abs, numerical)) > 1e-5
    assert satisfaction_gradient(small.observation(WEIGHTS), TEMPERATURE) == pytest.approx(numerical, rel=1e-5)


def test_time_averages_approach_the_boltzmann_means(small: Enumeration) -> None:
    sampled, exact = Observation(), small.observation(WEIGHTS)
    bath = Bath(TEMPERATURE, WEIGHTS, np.ones(1, np.uint64))

    metropolis(small.case, new_state(small.case, np.array(small.strings[0])), bath, 4_000_000, sampled.sums)

    assert sampled.satisfaction == pytest.approx(exact.satisfaction, abs=0.002)
    assert sampled.terms == pytest.approx(exact.terms, rel=0.02)
    # A covariance may be near 0, so its sampling error is measured against the size of its term.
    assert sampled.covariance / exact.terms == pytest.approx(exact.covariance / exact.terms, abs=0.001)


@pytest.mark.parametrize("offset", [-0.1, 0.1])
def test_an_update_moves_satisfaction_towards_its_target(small: Enumeration, offset: float) -> None:
    before = small.satisfaction(WEIGHTS)

    weights = updated(WEIGHTS, np.ones(4), small.observation(WEIGHTS), TEMPERATURE, before + offset)

    assert 0 < (small.satisfaction(weights) - before) / offset < 1


def test_no_weight_goes_below_zero(small: Enumeration) -> None:
    assert updated(WEIGHTS, np.full(4, 1000.0), small.observation(WEIGHTS), TEMPERATURE, target=0.0).min() == 0
