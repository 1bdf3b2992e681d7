"""With moves to spare, a search breeds the plans of several coolings."""

import dataclasses
import itertools
import random

import pytest

from haiso.engine.translate import to_model
from solver_core.anneal import Annealing
from solver_core.anneal.steering.phases import restart
from solver_core.anneal.steering.pool import Pool
from solver_core.editing.breaks import with_best_breaks
from solver_core.model import Route, Step, StepKind
from solver_core.scoring import score
from solver_core.search import Budget
from tests.anneal.days import FEATURES, day
from tests.anneal.test_kernels import check_account


@pytest.fixture
def children(monkeypatch):
    """Lets a short search breed, and lists the chain that was given each child."""
    bred, breed = [], Pool.breed
    monkeypatch.setattr(restart, "ENOUGH_TO_BREED", 1)
    monkeypatch.setattr(
        Pool, "breed", lambda pool, chain, *others: (bred.append(id(chain)), breed(pool, chain, *others))
    )
    return bred


@pytest.mark.parametrize("seed", range(24))
def test_children_keep_every_rule(children, seed):
    chance = random.Random(seed)
    features = chance.sample([each for each in FEATURES if each not in ("dear", "aspirations")], 5)
    threads = 1 + seed % 2
    result = check_account(day(chance.choice([2, 9, 50]), features, seed), Budget(iterations=5000, threads=threads))
    assert result.rank.unserved == 0
    assert len(set(children)) == threads


def test_the_best_plan_never_gets_worse_and_is_at_hand_throughout(children):
    model = to_model(day(60, ("windows", "breaks", "reloads")))
    search, costs = Annealing(model, Budget(iterations=6000), ()), []
    for progress in search:
        result = score(model, [with_best_breaks(model, route) for route in search.routes()])
        assert (result.violations, result.cost) == ([], pytest.approx(progress.best_cost))
        costs.append(progress.best_cost)
    assert children
    assert all(later <= earlier + 1e-6 for earlier, later in itertools.pairwise(costs))


@pytest.mark.parametrize("threads", [1, 2])
def test_breeding_is_reproducible(children, threads):
    model, plans = to_model(day(60, ("windows", "shipments"))), []
    for _ in range(2):
        search = Annealing(model, Budget(iterations=5000, threads=threads), ())
        list(search)
        plans.append(search.routes())
    assert children
    assert plans[0] == plans[1]


def test_a_lock_outlasts_breeding(children):
    lock = tuple(Step(StepKind.STOP, stop) for stop in (7, 3, 20))
    model = dataclasses.replace(to_model(day(50)), initial_routes=(Route(1, 2, lock, 3),))
    search = Annealing(model, Budget(iterations=5000), model.initial_routes)
    list(search)
    assert children
    assert [route.steps[:3] for route in search.routes() if (route.vehicle, route.copy) == (1, 2)] == [lock]


def test_a_search_that_misses_an_aspiration_keeps_its_time_for_that(children):
    problem = day(50, ("aspirations",))
    problem.aspirations.vehicles_used.ideal_max = 1
    assert check_account(problem, Budget(iterations=5000)).satisfaction < 1
    assert not children
