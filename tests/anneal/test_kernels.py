"""The kernels' own account of a plan is the plain scorer's."""

import os
import random
import subprocess
import sys

import pytest
from hypothesis import assume, given, note

from haiso import json_mapping, v1
from haiso.engine.translate import to_model
from solver_core.anneal import Annealing
from solver_core.editing.breaks import with_best_breaks
from solver_core.scoring import score
from solver_core.search import Budget
from tests.anneal.days import FEATURES, day
from tests.builders import HOUR
from tests.strategies import examples, problems
from tests.tools import ROOT


def check_account(problem, budget):
    model = to_model(problem)
    search = Annealing(model, budget, ())
    *_, last = search
    result = score(model, [with_best_breaks(model, route) for route in search.routes()])
    assert not result.violations
    assert (last.best_cost, last.best_satisfaction) == pytest.approx((result.cost, result.satisfaction), abs=1e-6)
    return result


@examples(150)
@given(problems(most_stops=12))
def test_the_best_plans_cost_and_satisfaction_are_the_scorers(problem):
    assume(problem.stops)
    del problem.initial_routes[:]
    note(json_mapping.dumps(problem))
    check_account(problem, Budget(iterations=300))


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("features", [(), *((each,) for each in FEATURES), FEATURES], ids="+".join)
def test_a_large_day_is_served_and_accounted_for(features, threads):
    result = check_account(day(200, features), Budget(iterations=3000, threads=threads))
    assert result.rank.unserved == 0


@pytest.mark.parametrize("seed", range(12))
def test_breaks_are_placed_as_the_search_counted_on_days_that_run_late(seed):
    problem, chance = day(60, ("windows", "reloads", "breaks", "aspirations"), seed), random.Random(seed)
    problem.aspirations.arrival_deviation_s.CopyFrom(v1.Aspiration(ideal_max=HOUR // 2, limit_max=HOUR))
    for stop in problem.stops[::3]:
        stop.release_s = chance.randrange(8 * HOUR, 11 * HOUR)
    check_account(problem, Budget(iterations=300, seed=seed))


@pytest.mark.parametrize("seed", range(40))
def test_rests_and_traffic_mix_with_every_other_rule(seed):
    chance = random.Random(seed)
    features = [*chance.sample(FEATURES, 5), *chance.choice([("rests",), ("traffic",), ("rests", "traffic")])]
    problem = day(chance.choice([12, 40]), features, seed)
    problem.no_waiting = chance.random() < 0.15
    for stop in problem.stops[:: chance.choice([3, 100])]:
        stop.release_s = chance.randrange(8 * HOUR, 10 * HOUR)
    check_account(problem, Budget(iterations=300, seed=seed))


def test_one_long_route_outgrows_its_cells_safely():
    problem = day(400, vans=1)
    del problem.vehicles[1]
    problem.vehicles[0].capacity["kg"] = 1e6
    problem.vehicles[0].ClearField("shift")
    assert len(check_account(problem, Budget(iterations=3000)).routes[0].journey.served) == 400


@pytest.mark.tools
def test_no_kernel_reads_outside_an_array():
    """Repeats the searches of valid, mixed and extreme problems on kernels compiled with bounds checks."""
    files = ["tests/anneal/test_kernels.py", "tests/validation/test_fuzz.py", "tests/paper/test_annealing.py"]
    command = [sys.executable, "-m", "pytest", "-q", "-m", "not tools", *files, "tests/test_edge_cases.py"]
    done = subprocess.run(
        command, cwd=ROOT, env=os.environ | {"NUMBA_BOUNDSCHECK": "1"}, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout
