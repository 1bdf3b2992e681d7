"""What the default method promises of its plans."""

import pytest

import haiso
from benchmarks.cases import kanto50
from haiso import v1
from haiso.engine.translate import to_model
from solver_core.anneal.tables.encode import encode
from solver_core.anneal.tables.fleet import Numbering
from solver_core.explain import skipping
from solver_core.native.structs import column
from tests.anneal.days import FEATURES, day
from tests.builders import MINUTE, solve, steps_of


def satisfactions(plan):
    return {each.measure: each.satisfaction for each in plan.aspirations}


def balanced(minutes):
    problem = kanto50()
    problem.aspirations.duration_stddev_s.CopyFrom(
        v1.Aspiration(ideal_max=minutes * MINUTE, limit_max=2 * minutes * MINUTE)
    )
    return problem


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("size", [40, 300])
def test_a_seed_fixes_the_plan(size, threads):
    problem = day(size, ("windows", "aspirations"))
    first, again, other = (
        haiso.solve(problem, v1.Options(iterations=1500, seed=seed, threads=threads)) for seed in (1, 1, 2)
    )
    assert first.routes == again.routes != other.routes


@pytest.mark.parametrize(("minutes", "best_known"), [(75, 1176.4), (30, 1400.4), (10, 1611.2)])
def test_balance_is_met_near_the_best_known_cost(minutes, best_known):
    plan = solve(balanced(minutes), 100_000)
    assert plan.summary.satisfaction == 1
    assert plan.summary.cost < 1.02 * best_known


def test_the_units_of_cost_and_load_change_nothing():
    """Powers of two scale every sum exactly, so the very same moves are made."""
    problem, scaled = balanced(10), balanced(10)
    scaled.vehicles[0].cost.per_hour = 60 * 1024
    for loads in (scaled.vehicles[0].capacity, *(stop.delivery for stop in scaled.stops)):
        loads["kg"] *= 1024
    assert steps_of(solve(scaled, 5000)) == steps_of(solve(problem, 5000))


def test_an_aspiration_out_of_reach_leaves_the_others_met_and_the_routes_cheap():
    problem = kanto50()
    problem.aspirations.ClearField("load_percent")
    problem.aspirations.vehicles_used.CopyFrom(v1.Aspiration(ideal_max=3))
    plan = solve(problem, 100_000)
    assert [measure for measure, each in satisfactions(plan).items() if each < 1] == ["vehicles_used"]
    assert plan.summary.vehicles_used == 6 and not plan.unassigned
    assert plan.summary.cost < 1.02 * 1176.4


@pytest.mark.parametrize(
    ("measure", "levels"),
    [
        ("vehicles_used", {"ideal_min": 9}),
        ("load_percent", {"ideal_min": 85}),
        ("stops_per_route", {"ideal_min": 8, "ideal_max": 9}),
        ("route_duration_s", {"ideal_min": 120 * MINUTE, "ideal_max": 135 * MINUTE}),
    ],
)
def test_a_lower_side_is_met(measure, levels):
    problem = day(60)
    free = solve(problem, 20_000)
    getattr(problem.aspirations, measure).CopyFrom(v1.Aspiration(**levels))
    assert satisfactions(haiso.evaluate(problem, free))[measure] < 1
    assert satisfactions(solve(problem, 20_000))[measure] == 1


def test_a_fleet_that_is_too_small_serves_as_many_stops_as_fit():
    problem = day(120, vans=2)
    loads = sorted(stop.delivery["kg"] for stop in problem.stops)
    most = max(count for count in range(len(loads)) if sum(loads[:count]) <= 4 * 400)
    assert len(loads) - len(solve(problem, 30_000).unassigned) >= most - 1


def test_a_load_that_fits_no_vehicle_does_not_make_the_fleet_too_small():
    problem = day(60)
    problem.stops[0].delivery["kg"] = 1e6
    model = to_model(problem)
    tables, _ = encode(model, Numbering(model, ()))
    assert not column(tables.nodes, "freed_room").any()


def test_replanning_a_large_day_keeps_the_locked_steps():
    problem = day(150, FEATURES)
    first = solve(problem, 1000)
    for route in first.routes:
        problem.initial_routes.add(
            vehicle=route.vehicle, copy=route.copy, steps=route.steps, locked=min(3, len(route.steps))
        )
    again = haiso.solve(problem, v1.Options(iterations=3000, seed=2, threads=2))
    assert {tuple(steps.split()[:3]) for steps in steps_of(first)} <= {
        tuple(steps.split()[:length]) for steps in steps_of(again) for length in (1, 2, 3)
    }
    assert again.summary.cost < first.summary.cost


def test_stops_skipped_on_long_routes_with_rests_are_explained_in_few_trials(monkeypatch):
    trials, complete = [], skipping.completed
    monkeypatch.setattr(skipping, "completed", lambda *arguments: trials.append(1) or complete(*arguments))
    plan = solve(day(150, FEATURES), 1000)
    assert plan.unassigned
    assert all(each.detail for each in plan.unassigned)
    assert len(trials) <= len(plan.unassigned)
