"""Every feature, mixed at random, through `haiso.solve`."""

import pytest
from hypothesis import given, note
from hypothesis import strategies as st

import haiso
from haiso import json_mapping, v1
from haiso.engine.translate import to_model, to_routes
from solver_core.editing.repair import repair
from solver_core.scoring import score
from tests.builders import solve
from tests.enumeration import best_plan, is_padded, routes_by_stops
from tests.strategies import examples, problems

# Enough for the search to see every good plan of so few stops.
THOROUGH = 20_000
# Levels that most plans miss, and that a longer or a fuller route would come nearer to.
TEMPTATIONS = (
    {"duration_spread_s": {"ideal_max": 0, "limit_max": 30_000}, "vehicles_used": {"ideal_min": 2}},
    {"duration_stddev_s": {"ideal_max": 0, "limit_max": 15_000}, "vehicles_used": {"ideal_min": 2}},
    {"route_duration_s": {"limit_min": 0, "ideal_min": 30_000}},
    {"load_percent": {"limit_min": 0, "ideal_min": 100}},
)


@examples(150)
@given(problems(most_stops=12))
def test_evaluate_agrees_with_solve_and_finds_no_violation(problem: v1.Problem) -> None:
    note(json_mapping.dumps(problem))
    plan = solve(problem, iterations=500)
    evaluated = haiso.evaluate(problem, plan)
    assert not plan.violations and not evaluated.violations
    assert evaluated.routes == plan.routes
    assert (evaluated.summary.cost, evaluated.summary.satisfaction) == (plan.summary.cost, plan.summary.satisfaction)
    served = [step.stop for route in plan.routes for step in route.steps if step.stop]
    assert sorted(served + [each.stop for each in plan.unassigned]) == sorted(stop.id for stop in problem.stops)


@examples(100)
@given(problems(enumerable=True))
def test_a_tiny_plan_ranks_as_well_as_the_best_by_enumeration(problem: v1.Problem) -> None:
    note(json_mapping.dumps(problem))
    model = to_model(problem)
    found = score(model, to_routes(model, solve(problem, THOROUGH).routes))
    best = best_plan(model, repair(model, model.initial_routes)[0])
    note(f"best: {[route.journey.route for route in best.routes]}")
    assert found.rank <= best.rank or found.rank == pytest.approx(best.rank)


@examples(100)
@given(problems(enumerable=True), st.sampled_from(TEMPTATIONS))
def test_no_route_has_a_better_way_to_serve_its_own_stops(problem: v1.Problem, temptation: dict) -> None:
    for measure, levels in temptation.items():
        getattr(problem.aspirations, measure).CopyFrom(v1.Aspiration(**levels))
    note(json_mapping.dumps(problem))
    model = to_model(problem)
    locks = {(each.vehicle, each.copy): each.steps[: each.locked] for each in repair(model, model.initial_routes)[0]}
    for route in score(model, to_routes(model, solve(problem, THOROUGH // 4).routes)).routes:
        driven = route.journey.route
        rivals = routes_by_stops(model, driven.vehicle, locks.get((driven.vehicle, driven.copy), ()), driven.copy)
        assert not is_padded(model, route, rivals.get(frozenset(stop for stop, _ in route.journey.served), ()))
