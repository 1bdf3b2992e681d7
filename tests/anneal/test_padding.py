"""No aspiration is met by a route that is worse than it need be."""

import pytest

import haiso
from benchmarks.days import TRADES, make_day
from benchmarks.padding import minutes_saved
from haiso import engine, v1
from haiso.engine.translate import to_model
from solver_core.anneal import Annealing
from solver_core.search import Budget
from tests.anneal.days import day
from tests.builders import HOUR, MINUTE, problem, route, solve, steps_of, window

EVEN = [
    {"duration_spread_s": {"ideal_max": 30 * MINUTE, "limit_max": 5 * HOUR}},
    {"duration_stddev_s": {"ideal_max": 15 * MINUTE, "limit_max": 3 * HOUR}},
    {"route_duration_s": {"limit_min": 0, "ideal_min": 3 * HOUR}},
]


def beside_a_long_day(stops, van, minutes=None, **fields):
    """Only the truck can serve F, in four hours. Only the van can serve the other stops."""
    stops = {"F": {"skills": ["far"]}} | {name: stop | {"skills": ["near"]} for name, stop in stops.items()}
    fleet = [{"id": "truck", "skills": ["far"]}, van | {"skills": ["near"]}]
    return problem(stops, fleet, {"DF": 120, "FD": 120} | (minutes or {}), **fields)


def two_streets(**fields):
    stops = {f"{street}{number}": {"location": street} for street in "EW" for number in range(4)}
    return beside_a_long_day(stops, {}, {"EW": 30, "WE": 30}, **fields)


def minutes_of(plan):
    return [each.duration_s / MINUTE for each in plan.routes]


@pytest.mark.parametrize("aspirations", EVEN)
def test_a_van_does_not_zigzag(aspirations):
    plan = solve(two_streets(aspirations=aspirations))
    assert minutes_of(plan) == [240, 50] and plan.summary.satisfaction < 1


@pytest.mark.parametrize("aspirations", EVEN)
def test_a_van_does_not_reload_for_nothing(aspirations):
    stops = {f"N{number}": {"location": "N", "delivery": {"kg": 1}} for number in range(6)}
    van = {"capacity": {"kg": 100}, "reload": {"locations": ["D"], "duration_s": 20 * MINUTE}}
    assert minutes_of(solve(beside_a_long_day(stops, van, aspirations=aspirations))) == [240, 20]


@pytest.mark.parametrize("aspirations", EVEN)
def test_a_van_does_not_miss_a_window_in_order_to_wait(aspirations):
    stops = {
        "A": {"location": "N", "windows": [window(0, 60), window(240, 260)]},
        "B": {"location": "N", "windows": [window(40, 60)], "service_s": 30 * MINUTE},
    }
    assert minutes_of(solve(beside_a_long_day(stops, {}, aspirations=aspirations))) == [240, 50]


def test_a_van_does_not_go_out_of_its_way_to_be_fuller():
    stops = {"A": {"delivery": {"kg": 40}}, "B": {"pickup": {"kg": 40}}}
    full = {"load_percent": {"limit_min": 0, "ideal_min": 80}}
    plan = solve(problem(stops, {"capacity": {"kg": 100}}, {"BA": 30}, aspirations=full))
    assert (steps_of(plan), plan.summary.satisfaction) == (["A B"], 0.5)


def test_a_route_may_be_longer_in_order_to_be_punctual():
    stops, lenient = {"A": {}, "B": {"windows": [window(0, 10)]}}, {"ideal_max": 0, "limit_max": HOUR}
    request = problem(stops, minutes={"BA": 30}, aspirations=EVEN[0] | {"arrival_deviation_s": lenient})
    assert steps_of(solve(request)) == ["B A"]


@pytest.mark.parametrize("iterations", [1, 2000])
def test_a_padded_start_is_straightened_before_it_is_compared(iterations):
    start = [route("F", "truck"), route("E0 W0 E1 W1 E2 W2 E3 W3")]
    request = two_streets(aspirations=EVEN[0], initial_routes=start)
    assert haiso.evaluate(request).summary.satisfaction == 1
    assert minutes_of(solve(request, iterations)) == [240, 50]


def test_locked_steps_stay_as_they_are_and_the_rest_is_straightened():
    start = [route("F", "truck"), route("E0 W0 E1 W1 E2 W2 E3 W3", locked=3)]
    plan = solve(two_streets(aspirations=EVEN[0], initial_routes=start))
    assert minutes_of(plan) == [240, 110] and steps_of(plan)[1].startswith("E0 W0 E1 E")


def test_a_day_under_way_is_not_padded():
    start = [route("F", "truck"), route("E0 W0 E1 W1 E2 W2 E3 W3")]
    before = haiso.evaluate(two_streets(initial_routes=start))
    times = {"steps": before.routes[1].steps, "departure_s": 0, "done": 1}
    request = two_streets(aspirations=EVEN[0], now_s=10 * MINUTE)
    request.initial_routes.add(vehicle="truck", steps=before.routes[0].steps, departure_s=0)
    request.initial_routes.add(vehicle="van", **times)
    assert minutes_of(solve(request)) == [240, 50]


def test_a_search_that_is_stopped_at_any_moment_has_no_padding():
    run = engine.Run(two_streets(aspirations=EVEN[0]), v1.Options(iterations=1000))
    assert {tuple(minutes_of(run.plan())) for _ in run} == {(240, 50)}


def test_where_time_is_free_the_shorter_of_two_equal_routes_is_taken():
    stops = {"A": {"windows": [window(0, 20), window(200, 220)]}, "B": {"windows": [window(20, 30)]}}
    for start in ([], [route("B A")]):
        assert minutes_of(solve(problem(stops, {"cost": {"per_km": 1}}, initial_routes=start))) == [30]


@pytest.mark.parametrize("trade", TRADES)
@pytest.mark.parametrize("threads", [1, 2])
def test_no_route_of_a_working_day_gains_by_being_planned_alone(trade, threads):
    request = make_day(trade, 60, threads)
    request.aspirations.duration_spread_s.CopyFrom(v1.Aspiration(ideal_max=20 * MINUTE, limit_max=10 * HOUR))
    plan = haiso.solve(request, v1.Options(iterations=75_000, threads=threads))  # half of what the default time makes
    assert all(saved <= max(5, minutes / 100) for minutes, saved in minutes_saved(request, plan))


def test_looking_at_a_search_does_not_change_it():
    model = to_model(day(40, ("windows", "aspirations")))
    watched, alone = (Annealing(model, Budget(iterations=1000)) for _ in range(2))
    for _ in watched:
        watched.routes()
    list(alone)
    assert watched.routes() == alone.routes()
