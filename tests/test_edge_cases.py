"""Small inputs of the kinds that have crashed or misled other solvers. See `tests.builders` for the defaults."""

import math

import pytest

import haiso
from haiso import json_mapping, v1
from tests.builders import HOUR, MINUTE, NO_ROAD, pause, problem, reasons, route, solve, steps_of, window

RELOADING = {"capacity": {"kg": 10}, "reload": {"locations": ["D"]}}
TWO_HEAVY_STOPS = {"A": {"delivery": {"kg": 7}}, "B": {"delivery": {"kg": 7}}}


def minutes_of(plan: v1.Plan) -> float:
    return plan.summary.duration_s / MINUTE


def on_earth(*points: tuple[float, float]) -> v1.Problem:
    request = problem("ABCEFG"[: len(points) - 1], travel=[{"estimate": {}}])
    for location, (lat, lon) in zip(request.locations, points, strict=True):
        location.lat, location.lon = lat, lon
    return request


@pytest.mark.parametrize("closed", [("DB", "AB", "BA", "BD"), ("DB", "AB"), ("BA", "BD")])
def test_a_stop_with_no_road_there_or_back_is_unreachable(closed: tuple[str, ...]) -> None:
    plan = solve(problem("AB", minutes=dict.fromkeys(closed, NO_ROAD)))
    assert (steps_of(plan), minutes_of(plan), reasons(plan)) == (["A"], 20, {"B": "NO_ROAD"})
    assert "unreachable" in plan.unassigned[0].detail


def test_a_stop_with_a_road_only_through_another_is_served() -> None:
    assert steps_of(solve(problem("AB", minutes={"DB": NO_ROAD}))) == ["A B"]


def test_stops_that_can_be_served_only_together_are_served() -> None:
    assert steps_of(solve(problem("AB", minutes={"DB": NO_ROAD, "AD": NO_ROAD}))) == ["A B"]


def test_a_missing_road_is_not_driven_to_meet_an_aspiration() -> None:
    one_vehicle = {"vehicles_used": {"ideal_max": 1}}
    plan = solve(problem("AB", {"count": 2}, {"AB": NO_ROAD, "BA": NO_ROAD}, aspirations=one_vehicle))
    (aspiration,) = plan.aspirations
    assert sorted(steps_of(plan)) == ["A", "B"]
    assert (aspiration.satisfaction, aspiration.achieved, aspiration.misses[0].by) == (0, 2, 1)


@pytest.mark.parametrize(
    ("stop", "vehicle"),
    [
        ({"windows": [window(0, 25)]}, {}),
        ({}, {"shift": window(0, 30)}),
        ({}, {"max_duration_s": 30 * MINUTE}),
        ({}, {"max_distance_m": 15_000}),
    ],
)
def test_a_detour_that_beats_the_direct_road_is_found(stop: dict, vehicle: dict) -> None:
    plan = solve(problem({"A": {}, "B": stop}, vehicle, {"DB": 100}))
    assert (steps_of(plan), minutes_of(plan)) == (["A B"], 30)


@pytest.mark.parametrize("order", ["A B", "B A"])
def test_one_way_round_can_be_cheaper(order: str) -> None:
    first, second = order.split()
    plan = solve(problem("AB", minutes={f"D{first}": 1, first + second: 1, f"{second}D": 1}))
    assert (steps_of(plan), plan.summary.cost) == ([order], 3)


def test_sharing_a_location_does_not_bring_it_nearer() -> None:
    plan = solve(problem({"A": {}, "B": {"location": "A", "windows": [window(0, 5)]}}))
    assert (steps_of(plan), reasons(plan)) == (["A"], {"B": "WINDOW"})
    assert "earliest arrival is 00:10" in plan.unassigned[0].detail


@pytest.mark.parametrize("stops", ["A", "ABC"])
def test_stops_at_the_depot_are_served(stops: str) -> None:
    aspirations = {"duration_stddev_s": {"ideal_max": 0}, "load_percent": {"ideal_max": 100}}
    plan = solve(problem({name: {"location": "D"} for name in stops}, {"cost": {"fixed": 1}}, aspirations=aspirations))
    assert (plan.summary.vehicles_used, minutes_of(plan), plan.summary.satisfaction) == (1, 0, 1)
    assert not plan.unassigned


def test_moving_every_instant_moves_the_plan_and_nothing_else() -> None:
    def plan_from(origin: int) -> v1.Plan:
        def span(start: int, end: int) -> dict:
            return {"start_s": origin + start * MINUTE, "end_s": origin + end * MINUTE}

        stops = {"A": {"windows": [span(90, 95)]}, "B": {"windows": [span(30, 40)], "release_s": origin + 60}, "C": {}}
        lunch = {"id": "lunch", "window": span(50, 60), "duration_s": 600}
        return solve(problem(stops, {"shift": span(0, 600), "breaks": [lunch]}))

    expected, offset = plan_from(0), 4 * 10**9
    (moved,) = expected.routes
    moved.departure_s += offset
    moved.return_s += offset
    for step in moved.steps:
        step.arrival_s += offset
        step.start_s += offset
        step.departure_s += offset
    assert plan_from(offset).routes == expected.routes


def test_unix_milliseconds_are_refused_with_a_hint() -> None:
    with pytest.raises(haiso.InvalidInputError, match=r"vehicles\[0\].shift.start_s.*millisecond"):
        json_mapping.parse({"vehicles": [{"shift": {"start_s": 1_760_000_000_000}}]}, v1.Problem)


def test_milliseconds_from_midnight_are_warned_of() -> None:
    (warning,) = haiso.evaluate(problem("A", {"shift": {"start_s": 8 * HOUR * 1000}})).warnings
    assert "milliseconds" in warning


def test_a_shift_may_pass_midnight() -> None:
    plan = solve(problem({"A": {"windows": [window(24.5 * 60, 25.5 * 60)]}}, {"shift": window(22 * 60, 30 * 60)}))
    assert (plan.routes[0].steps[0].start_s, minutes_of(plan)) == (24.5 * HOUR, 20)


@pytest.mark.parametrize("load", ["delivery", "pickup"])
def test_a_load_that_fits_no_vehicle_leaves_the_rest_planned(load: str) -> None:
    plan = solve(problem({"A": {load: {"kg": 11}}, "B": {load: {"kg": 2}}}, {"capacity": {"kg": 10}}))
    assert (steps_of(plan), reasons(plan)) == (["B"], {"A": "CAPACITY"})
    assert plan.unassigned[0].detail == f"Its {load} is 11 kg against a capacity of 10 kg."


@pytest.mark.parametrize("method", [v1.Method.METHOD_ANNEAL, v1.Method.METHOD_PAPER])
def test_no_stops_give_an_empty_plan(method: v1.Method) -> None:
    aspirations = {"duration_stddev_s": {"ideal_max": 60}, "load_percent": {"ideal_min": 70}}
    plan = haiso.solve(problem("", aspirations=aspirations), v1.Options(method=method))
    assert (list(plan.routes), plan.summary.cost, plan.summary.satisfaction) == ([], 0, 1)
    assert "nan" not in json_mapping.dumps(plan).lower()


def test_a_plan_may_serve_nothing() -> None:
    plan = solve(problem({"A": {"skills": ["fridge"]}}, aspirations={"duration_stddev_s": {"ideal_max": 60}}))
    assert (list(plan.routes), plan.summary.duration_stddev_s, plan.summary.satisfaction) == ([], 0, 1)


@pytest.mark.parametrize("vehicles", [[], [{"count": 0}]])
def test_no_vehicles_are_refused(vehicles: list) -> None:
    with pytest.raises(haiso.InvalidInputError, match="no vehicles"):
        solve(problem("A", vehicles))


@pytest.mark.parametrize(("capacity", "load", "routes"), [(1.0, 0.6, 3), (0.3, 0.1, 1), (0.000003, 0.000001, 1)])
def test_loads_are_exact_to_six_decimals(capacity: float, load: float, routes: int) -> None:
    stops = {name: {"delivery": {"t": load}} for name in "ABC"}
    plan = solve(problem(stops, {"count": 3, "capacity": {"t": capacity}}))
    assert (len(plan.routes), reasons(plan)) == (routes, {})


def test_swapped_coordinates_are_refused() -> None:
    with pytest.raises(haiso.InvalidInputError, match=r'location "A".*139\.7.*swapped'):
        solve(on_earth((139.7, 35.7), (35.7, 139.7)))


@pytest.mark.parametrize(("stray", "words"), [((0, 0), "latitude 0"), ((-35.7, 139.7), "far from")])
@pytest.mark.parametrize("others", [2, 5])
def test_a_stray_point_is_warned_of(stray: tuple[float, float], words: str, others: int) -> None:
    (warning,) = solve(on_earth(stray, *((35.7 + step / 50, 139.7) for step in range(others)))).warnings
    assert words in warning and '"A"' in warning


def test_an_idle_vehicle_counts_in_no_statistic() -> None:
    stops = {name: {"service_s": (total - 20) * MINUTE} for name, total in (("A", 100), ("B", 100), ("C", 400))}
    plan = solve(problem(stops, {"count": 4, "max_stops": 1}))
    assert plan.summary.duration_stddev_s / MINUTE == pytest.approx(141.4, abs=0.05)


def test_an_aspiration_can_ask_for_more_vehicles() -> None:
    plan = solve(problem("AB", {"count": 2, "cost": {"fixed": 50}}, aspirations={"vehicles_used": {"ideal_min": 2}}))
    assert (sorted(steps_of(plan)), plan.summary.cost) == (["A", "B"], 140)


@pytest.mark.parametrize("open_side", ["start", "end"])
def test_an_open_route_is_preferred_when_cheaper(open_side: str) -> None:
    plan = solve(problem("A", [{}, {"id": "open", open_side: ""}]))
    assert (plan.routes[0].vehicle, minutes_of(plan)) == ("open", 10)


def test_a_misspelt_key_is_refused() -> None:
    with pytest.raises(haiso.InvalidInputError, match=r"stops\[0\].*servce_s.*service_s"):
        json_mapping.parse({"stops": [{"servce_s": 1}]}, v1.Problem)


def test_several_faults_are_each_named() -> None:
    request = problem({"A": {"windows": [window(9, 8)]}, "B": {"id": "A"}}, {"capacity": {"kg": 1}})
    request.stops[1].delivery["kg"] = math.nan
    request.travel[0].matrix.durations_s.pop()
    with pytest.raises(haiso.InvalidInputError) as refusal:
        solve(request)
    assert {fault.field for fault in refusal.value.faults} == {
        "stops[0].windows[0].end_s",
        "stops[1].id",
        'stops[1].delivery["kg"]',
        "travel[0].matrix.durations_s",
    }


def test_a_skill_that_nobody_has_is_the_reason() -> None:
    plan = solve(problem({"A": {"skills": ["fridge"]}}))
    assert reasons(plan) == {"A": "SKILL"} and "fridge" in plan.unassigned[0].detail


@pytest.mark.parametrize("lunch", [pause("lunch", 12 * 60, 13 * 60, 30), pause("breakfast", 6 * 60, 7 * 60, 30)])
def test_a_break_outside_the_route_is_not_taken(lunch: dict) -> None:
    plan = solve(problem("A", {"shift": {"start_s": 8 * HOUR}, "breaks": [lunch]}))
    assert (steps_of(plan), plan.routes[0].return_s) == (["A"], 8 * HOUR + 20 * MINUTE)


def test_a_stop_that_leaves_no_room_for_a_break_is_unassigned() -> None:
    stop = {"service_s": 120 * MINUTE, "windows": [window(10, 10)]}
    plan = solve(problem({"A": stop}, {"breaks": [pause("lunch", 40, 60, 30)]}))
    assert (steps_of(plan), reasons(plan)) == ([], {"A": "BREAK"})


def test_a_reload_is_planned_and_survives_being_fed_back() -> None:
    first = solve(problem(TWO_HEAVY_STOPS, RELOADING))
    assert steps_of(first) in (["A @D B"], ["B @D A"]) and minutes_of(first) == 40
    again = solve(problem(TWO_HEAVY_STOPS, RELOADING, initial_routes=[route(steps_of(first)[0])]))
    assert (again.routes, list(again.warnings)) == (first.routes, [])


def test_with_every_stop_locked_there_is_no_search() -> None:
    request = problem("ABC", minutes={"CA": 50}, initial_routes=[route("C A B", locked=3)])
    plan = haiso.solve(request, v1.Options(time_limit_s=3600))
    assert (steps_of(plan), plan.summary.iterations) == (["C A B"], 0)


@pytest.mark.parametrize("breaks", [[], [pause("lunch", 80, 200, 0)]])
def test_no_vehicle_idles_to_meet_an_aspiration(breaks: list) -> None:
    vehicles = {"count": 2, "max_stops": 1, "breaks": breaks}
    balance = {"duration_stddev_s": {"ideal_max": 0}}
    plan = solve(problem({"A": {}, "B": {"service_s": HOUR}}, vehicles, aspirations=balance))
    assert sorted(each.duration_s / MINUTE for each in plan.routes) == [20, 80]
    assert plan.aspirations[0].misses[0].by == 30 * MINUTE


def test_a_returned_plan_evaluates_to_itself() -> None:
    stops = {**TWO_HEAVY_STOPS, "C": {"windows": [window(60, 70)], "pickup": {"kg": 4}}}
    request = problem(stops, {**RELOADING, "breaks": [pause("lunch", 35, 50, 15)], "cost": {"per_km": 2, "fixed": 9}})
    plan = solve(request)
    evaluated = haiso.evaluate(request, plan)
    assert (evaluated.routes, evaluated.summary.cost) == (plan.routes, plan.summary.cost)
    assert not evaluated.violations and not evaluated.unassigned
