"""A tight balance is reached from below, under a lid on the routes' durations."""

import random
from pathlib import Path

import pytest

from haiso.engine.translate import to_model
from haiso.formats import read_problem
from haiso.v1 import Aspiration, Cost
from solver_core.anneal import Annealing
from solver_core.anneal.moves.draft import NOW
from solver_core.anneal.steering import programme
from solver_core.anneal.steering.levelling import Levelling
from solver_core.anneal.tables.terms import BALANCE
from solver_core.native.structs import column
from solver_core.search import Budget
from tests.anneal.days import day
from tests.anneal.test_kernels import check_account


@pytest.fixture
def lids(monkeypatch):
    """Lets a short search level, lists each round's lids, and holds each chain's account of them to its routes."""
    seen, steer = [], Levelling.steer

    def watched(levelling, *arguments):
        for chain in levelling._team.chains:
            if lid := chain.weights.lid:
                above = (column(chain.draft.routes, "figures")["duration"] - lid).clip(0).sum()
                unit = chain.draft.problem.aspirations[BALANCE].unit
                assert chain.draft.totals[NOW].excess[BALANCE] * unit == pytest.approx(above, abs=1e-3)
                seen.append(lid)
        steer(levelling, *arguments)

    monkeypatch.setattr(programme, "ENOUGH_TO_LEVEL", 1)
    monkeypatch.setattr(Levelling, "steer", watched)
    return seen


def balanced(problem, seconds=120):
    problem.aspirations.duration_stddev_s.CopyFrom(Aspiration(ideal_max=seconds, limit_max=2 * seconds))
    if not problem.aspirations.HasField("vehicles_used"):
        problem.aspirations.vehicles_used.ideal_max = 30
    for vehicle in problem.vehicles:
        vehicle.ClearField("cost")
    return problem


def kanto50():
    return read_problem(Path(__file__).parents[2] / "examples/kanto50.json")


@pytest.mark.parametrize("seed", range(6))
def test_a_levelled_plan_keeps_every_rule_and_the_balance(lids, seed):
    features = random.Random(seed).sample(["windows", "breaks", "reloads", "shipments"], 2)
    result = check_account(balanced(day(24, features, seed)), Budget(iterations=8000, threads=1 + seed % 2))
    assert (result.rank.unserved, result.satisfaction) == (0, 1)
    assert lids


def test_the_lid_comes_down_and_the_plan_is_cheaper_for_it(lids):
    search = Annealing(to_model(balanced(kanto50(), 180)), Budget(iterations=30_000, seed=1), ())
    costs = [(bool(lids), progress.best_cost, progress.best_satisfaction) for progress in search]
    _, before, satisfaction = [each for each in costs if not each[0]][-1]
    assert min(lids) < lids[0]
    assert costs[-1][1] < before
    assert costs[-1][2] == satisfaction == 1


def test_a_loose_balance_or_a_fleet_that_may_shrink_needs_no_lid(lids):
    free, dear = balanced(kanto50(), 180), balanced(kanto50(), 180)
    dear.vehicles[0].cost.MergeFrom(Cost(fixed=10, per_hour=60))
    free.aspirations.ClearField("vehicles_used")
    for problem in (kanto50(), free, dear):
        assert check_account(problem, Budget(iterations=20_000)).satisfaction == 1
    assert not lids
