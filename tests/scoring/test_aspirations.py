"""Satisfaction, rank and proofs, worked out on paper."""

import pytest
from hypothesis import given

import haiso
from haiso import v1
from haiso.engine.translate import to_model
from solver_core.explain.explainer import Explainer
from solver_core.ranking import Rank
from solver_core.scoring import score
from tests.builders import MINUTE, broken_rules, problem, route, window
from tests.enumeration import best_plan, valid_plans
from tests.strategies import examples, problems

STOPS = {
    "A": {"delivery": {"kg": 4, "m3": 1}, "windows": [window(0, 10)]},
    "B": {"delivery": {"kg": 4, "m3": 1}, "windows": [window(0, 15)], "service_s": 20 * MINUTE},
    "C": {"delivery": {"kg": 1, "m3": 2}},
}
FLEET = {"count": 3, "capacity": {"kg": 10, "m3": 4}}
# The first takes 50 minutes, is 80% full and is 5 minutes late at B. The second takes 20 and is 50% full.
ROUTES = [route("A B"), route("C", copy=1)]


def evaluated(**aspirations: dict) -> v1.Plan:
    return haiso.evaluate(problem(STOPS, FLEET, initial_routes=ROUTES, aspirations=aspirations))


def rank(**aspirations: dict) -> Rank:
    model = to_model(problem(STOPS, FLEET, initial_routes=ROUTES, aspirations=aspirations))
    return score(model, model.initial_routes).rank


@pytest.mark.parametrize(
    ("measure", "levels", "satisfaction", "achieved", "miss"),
    [
        ("load_percent", {"limit_min": 40, "ideal_min": 80}, 0.625, 50, ("van", 1, "", -30, False)),
        ("arrival_deviation_s", {"ideal_max": 0, "limit_max": 1200}, 0.875, 300, ("van", 0, "B", 300, False)),
        ("vehicles_used", {"ideal_max": 1, "limit_max": 5}, 0.75, 2, ("", 0, "", 1, False)),
        ("duration_stddev_s", {"ideal_max": 600, "limit_max": 900}, 0, 900, ("", 0, "", 300, False)),
        ("duration_spread_s", {"ideal_max": 1200, "limit_max": 2400}, 0.5, 1800, ("", 0, "", 600, False)),
        ("overlap_percent", {"ideal_max": 50}, 0, 200 / 3, ("", 0, "", 200 / 3 - 50, True)),
        ("route_duration_s", {"limit_max": 1800}, 0.5, 3000, ("van", 0, "", 1200, True)),
        ("stops_per_route", {"ideal_min": 2}, 0.5, 1, ("van", 1, "", -1, True)),
    ],
)
def test_each_measure(measure: str, levels: dict, satisfaction: float, achieved: float, miss: tuple) -> None:
    (result,) = evaluated(**{measure: levels}).aspirations
    assert (result.measure, result.satisfaction, result.achieved) == (measure, satisfaction, achieved)
    assert [(each.vehicle, each.copy, each.stop, each.by, each.past_limit) for each in result.misses] == [miss]


@pytest.mark.parametrize(("levels", "achieved"), [({"ideal_max": 90}, 80), ({"ideal_min": 10}, 50)])
def test_a_met_aspiration_reports_the_value_nearest_to_missing(levels: dict, achieved: float) -> None:
    assert evaluated(load_percent=levels).aspirations[0].achieved == achieved


def test_the_plan_has_the_mean_of_the_stated_aspirations() -> None:
    plan = evaluated(vehicles_used={"ideal_max": 2}, stops_per_route={"ideal_min": 2}, load_percent={})
    assert plan.summary.satisfaction == 0.75
    assert "load_percent states no level" in plan.warnings[0]


@pytest.mark.parametrize(
    ("levels", "rules"),
    [({"ideal_min": 70}, ["CAPACITY"]), ({"ideal_max": 100, "limit_max": 109}, ["CAPACITY"]), ({"limit_max": 110}, [])],
)
def test_only_a_stated_upper_limit_allows_overload(levels: dict, rules: list[str]) -> None:
    request = problem({"A": {"delivery": {"kg": 11}}}, {"capacity": {"kg": 10}}, initial_routes=[route("A")])
    request.aspirations.load_percent.CopyFrom(v1.Aspiration(**levels))
    assert broken_rules(haiso.evaluate(request)) == rules


@pytest.mark.parametrize(("limit", "steps"), [(3000, 0), (2999, 1), (2700, 1), (2699, 2), (1199, 7 + 1)])
def test_steps_past_a_limit_are_rounded_up_item_by_item(limit: int, steps: int) -> None:
    ranked = rank(route_duration_s={"limit_max": limit})
    assert (ranked.past_limit, ranked.steps) == (min(steps, 1), steps)


def test_the_order_of_rank() -> None:
    assert rank(vehicles_used={"ideal_max": 1}, stops_per_route={"ideal_max": 2}) == (1, 0, 0, 0, 1, 1, 1, 70, 0)


@pytest.mark.parametrize(
    ("aspirations", "proof"),
    [
        ({"vehicles_used": {"ideal_min": 4}}, "The fleet has only 3 vehicles."),
        ({"vehicles_used": {"ideal_max": 0}}, "9 kg needs at least 1 vehicle of 10 kg."),
        ({"vehicles_used": {"ideal_max": 1}}, ""),
        ({"load_percent": {"ideal_max": 25}}, "9 kg fills the whole fleet's 30 kg to 30%."),
        ({"load_percent": {"ideal_max": 35}}, 'Stop "A" alone fills the largest vehicle, of 10 kg, to 40%.'),
        ({"load_percent": {"ideal_min": 101}}, "All the loads together fill a vehicle to 100% at most."),
        ({"stops_per_route": {"ideal_max": 0.5}}, "3 stops on 3 vehicles put at least 1 on one."),
        ({"stops_per_route": {"ideal_min": 4}}, "The problem has only 3 stops."),
        ({"route_duration_s": {"ideal_max": 2399}}, 'Any route through stop "B" takes at least 40 min (2,400 s).'),
        ({"route_duration_s": {"ideal_max": 2400}}, ""),
    ],
)
def test_a_miss_is_proved_where_arithmetic_can(aspirations: dict, proof: str) -> None:
    (result,) = evaluated(**aspirations).aspirations
    assert result.misses and result.proof == proof


def test_a_proof_that_rests_on_another_aspiration_says_so() -> None:
    plan = evaluated(vehicles_used={"ideal_max": 1}, load_percent={"ideal_max": 80, "limit_max": 200})
    assert plan.aspirations[1].proof == (
        "9 kg needs at least 2 vehicles of 10 kg loaded to 80%, unless the aspiration on load is missed."
    )


def test_lateness_that_no_route_avoids_is_proved() -> None:
    soft = {"arrival_deviation_s": {"ideal_max": 0, "limit_max": 900}}
    plan = haiso.evaluate(problem({"A": {"windows": [window(0, 5)]}}, initial_routes=[route("A")], aspirations=soft))
    assert "closes at 00:05 (300 s), and the earliest arrival is 00:10" in plan.aspirations[0].proof


@examples(100)
@given(problems(most_stops=4, enumerable=True))
def test_no_plan_meets_an_aspiration_that_is_proved_out_of_reach(request: v1.Problem) -> None:
    model = to_model(request)
    best = best_plan(model)
    proved = [measure for measure, proof in Explainer(model).proofs(best).items() if proof and "unless" not in proof]
    required = {index for index, stop in enumerate(model.stops) if stop.skip_cost is None} - set(best.unassigned)
    for rival in valid_plans(model) if proved else ():
        if rival.routes and not required & set(rival.unassigned):
            assert all(outcome.misses for outcome in rival.outcomes if outcome.measure in proved)
