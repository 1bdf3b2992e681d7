from dataclasses import replace

import numpy as np
import pytest

from benchmarks.whole_string import WholeStringAnnealing
from solver_core.aspirations import Measure
from solver_core.model import Problem, Reload, Route, Step, StepKind
from solver_core.paper import PaperAnnealing
from solver_core.paper.metropolis import metropolis
from solver_core.scoring import Rule, Score, score
from solver_core.search import Budget
from solver_core.travel import Matrix, Plane
from tests.paper.problems import ASPIRATIONS, random_problem, ten_minutes_apart, truck


def solve(problem: Problem, *, iterations: int = 300_000, seed: int = 1, tuned: bool = True) -> Score:
    search = PaperAnnealing(problem, Budget(iterations=iterations, seed=seed), tuned=tuned)
    list(search)
    return score(problem, search.routes())


def routes_of(scored: Score) -> list[Route]:
    return [route.journey.route for route in scored.routes]


@pytest.mark.parametrize("reloads", [True, False])
def test_scoring_touched_routes_takes_the_same_steps_as_scoring_the_whole_string(reloads: bool) -> None:
    for seed in range(30):
        problem = random_problem(seed, stops=14, reloads=reloads)
        budget = Budget(iterations=20_000, seed=seed)
        touched, whole = (method(problem, budget, tuned=False) for method in (PaperAnnealing, WholeStringAnnealing))

        *_, last = touched
        list(whole)

        assert touched.routes() == whole.routes()
        assert last.best_cost == pytest.approx(score(problem, touched.routes()).cost)
    assert len(metropolis.signatures) == 1


def test_a_seed_and_iterations_fix_the_plan() -> None:
    problem = random_problem(3, stops=25)

    first, again, other = (routes_of(solve(problem, iterations=30_000, seed=seed)) for seed in (1, 1, 2))

    assert first == again != other


@pytest.mark.parametrize("iterations", [1, 1119, 50_001])
def test_a_limit_scales_the_trials_and_keeps_every_temperature(iterations: int) -> None:
    reports = list(PaperAnnealing(random_problem(1), Budget(iterations=iterations), tuned=True))

    assert len({report.temperature for report in reports}) == 28
    assert (reports[-1].iterations, reports[-1].fraction_done, reports[-1].satisfaction_target) == (iterations, 1, 1)


def test_time_that_is_already_spent_leaves_a_whole_plan() -> None:
    problem = random_problem(1)
    search = PaperAnnealing(problem, Budget(seconds=1.0, began=-10.0), tuned=True)

    assert list(search)[-1].iterations == 0
    assert not score(problem, search.routes()).unassigned


def test_tuned_weights_rise_from_zero_until_the_load_is_shared() -> None:
    points = Plane(np.random.default_rng(0).random((13, 2)), scale=3000)
    problem = ten_minutes_apart([1.5] * 12, truck(count=4), travel=(points,), aspirations=ASPIRATIONS)
    search = PaperAnnealing(problem, Budget(iterations=1_000_000), tuned=True)

    last = list(search)[-1]

    assert last.terms[Measure.LOAD_PERCENT].weight > 0
    assert last.terms[Measure.LOAD_PERCENT].satisfaction == last.terms[Measure.VEHICLES_USED].satisfaction == 1
    assert last.terms[Measure.ARRIVAL_DEVIATION].weight == 0
    assert last.best_satisfaction == pytest.approx(score(problem, search.routes()).satisfaction)


def test_fixed_weights_are_drawn_once_from_zero_to_ten() -> None:
    reports = list(PaperAnnealing(random_problem(1), Budget(iterations=20_000), tuned=False))

    (weights,) = {tuple(term.weight for term in report.terms.values()) for report in reports}
    assert len(set(weights)) == 4
    assert all(0 < weight < 10 for weight in weights)


def test_a_resumed_search_starts_from_its_routes_and_runs_the_rest_of_the_schedule() -> None:
    problem = random_problem(5)
    routes = routes_of(solve(problem, iterations=20_000))
    budget = Budget(iterations=22_400, fraction_done=0.75, iterations_done=16_800)
    search = PaperAnnealing(problem, budget, routes, tuned=True)

    assert search.routes() == routes
    reports = list(search)
    assert (min(report.fraction_done for report in reports), reports[-1].iterations) == (0.75, 22_400)
    assert all(term.weight > 0 for term in reports[0].terms.values())


def test_a_start_is_completed_and_rid_of_repeats() -> None:
    problem = ten_minutes_apart([1, 1, 1], truck(count=50))
    start = Route(0, 49, (Step(StepKind.STOP, 1), Step(StepKind.RELOAD, 0), Step(StepKind.STOP, 1)))

    scored = score(problem, PaperAnnealing(problem, Budget(), [start], tuned=True).routes())

    assert (list(scored.unassigned), list(scored.violations)) == ([], [])


def test_one_vehicle_reloads_between_two_heavy_stops() -> None:
    scored = solve(ten_minutes_apart([7, 7], truck(reload=Reload((0,)))))

    assert (scored.cost, list(scored.violations)) == (40, [])


def test_the_open_route_is_chosen_where_it_is_shorter() -> None:
    scored = solve(ten_minutes_apart([1], truck(), truck(id="open", end=None)))

    assert (scored.cost, routes_of(scored)[0].vehicle) == (10, 1)


def test_a_missing_road_is_driven_around() -> None:
    durations = np.array([[0, 600, -1], [600, 0, 600], [600, 600, 0]], np.int32)

    scored = solve(replace(ten_minutes_apart([1, 1], truck(count=2)), travel=(Matrix(durations),)))

    assert (scored.cost, list(scored.violations)) == (30, [])


def test_the_final_state_is_returned_even_if_it_breaks_a_rule() -> None:
    scored = solve(ten_minutes_apart([11], truck()), iterations=100)

    assert [violation.rule for violation in scored.violations] == [Rule.CAPACITY]
