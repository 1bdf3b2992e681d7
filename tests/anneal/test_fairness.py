"""Spread, overlap, and a cap on what they may cost."""

import pytest

import haiso
from benchmarks.cases import kanto50
from haiso import v1
from solver_core.search import Budget
from tests.anneal.days import FEATURES, day
from tests.anneal.test_kernels import check_account
from tests.builders import HOUR, MINUTE, problem, solve, steps_of


def spread_over(minutes, **fields):
    request = kanto50()
    request.aspirations.ClearField("duration_stddev_s")
    request.aspirations.duration_spread_s.ideal_max = minutes * MINUTE
    request.MergeFrom(v1.Problem(**fields))
    return request


@pytest.mark.parametrize(("minutes", "best_known"), [(120, 1282), (60, 1474), (20, 1653)])
def test_a_spread_is_met_near_the_best_known_cost(minutes, best_known):
    plan = solve(spread_over(minutes), 100_000)
    days = [route.duration_s for route in plan.routes]
    assert max(days) - min(days) == plan.summary.duration_spread_s <= minutes * MINUTE
    assert plan.summary.cost < 1.02 * best_known


def test_more_money_buys_more_even_days_and_no_more_is_spent():
    spreads = []
    for percent in (0, 10, 25):
        summary = solve(spread_over(0, max_extra_cost_percent=percent), 100_000).summary
        assert summary.cost <= summary.cost_without_aspirations * (1 + percent / 100) + 1e-6
        spreads.append(summary.duration_spread_s / MINUTE)
    assert spreads[0] > 180 and spreads[1] <= 135 and spreads[2] <= 80


def test_drivers_get_areas_of_their_own():
    request = day(120, ("windows",))
    request.aspirations.overlap_percent.ideal_max = 100
    [free] = solve(request, 30_000).aspirations
    request.aspirations.overlap_percent.ideal_max = 0.7 * free.achieved
    assert solve(request, 30_000).summary.satisfaction == 1


def test_no_stop_is_skipped_for_the_overlap():
    """Skipping B, which only a second van can serve, would leave no pair apart."""
    stops = {"A": {"skills": ["a"]}, "B": {"skills": ["b"], "skip_cost": 100}}
    fleet = [{"skills": ["a"]}, {"id": "other", "skills": ["b"]}]
    plan = solve(problem(stops, fleet, aspirations={"overlap_percent": {"ideal_max": 0, "limit_max": 100}}))
    assert (steps_of(plan), plan.summary.satisfaction) == (["A", "B"], 0)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("features", [("setups", "optional"), ("shipments", "reloads"), FEATURES], ids="+".join)
def test_the_search_counts_spread_and_overlap_as_the_scorer_does(features, threads):
    request = day(200, features)
    request.aspirations.duration_spread_s.CopyFrom(v1.Aspiration(ideal_max=0, limit_max=10 * HOUR))
    request.aspirations.overlap_percent.CopyFrom(v1.Aspiration(ideal_max=0, limit_max=100))
    assert 0 < check_account(request, Budget(iterations=2000, threads=threads)).satisfaction < 1


def test_a_cap_keeps_the_baselines_punctuality():
    request = day(60, ("windows", "aspirations"))
    request.aspirations.duration_spread_s.ideal_max, request.max_extra_cost_percent = 0, 1
    plan = haiso.solve(request, v1.Options(iterations=30_000))
    assert {each.measure: each.satisfaction for each in plan.aspirations}["arrival_deviation_s"] == 1
