"""Days under way in which a plan once could not be driven, or did not evaluate to itself."""

import pytest

import haiso
from tests.builders import MINUTE, NO_ROAD, pause, problem, reasons, rest_after, route, solve, steps_of, window
from tests.underway.days import at, day, left, warns
from tests.underway.updating import assert_same_routes

VAN = {"shift": window(480, 1080), "capacity": {"kg": 10}}
KG = {"delivery": {"kg": 1}}


def solved(request):
    plan = solve(request, 300)
    again = haiso.evaluate(request, plan)
    assert_same_routes(plan, again, request.now_s)
    assert not again.violations
    return plan


def test_a_van_with_no_road_home_keeps_to_the_stops_that_lead_there():
    van, heading = {**VAN, "shift": window(480, 535)}, left("A B", 480, position=at("A", 520), locked=1)
    plan = solved(day(485, {"A": {}, "B": KG}, van, heading, minutes={"AD": NO_ROAD}))
    assert steps_of(plan) == ["A B"] and warns(plan, "5 min after its shift") and not warns(plan, "no road")


def test_a_collect_spares_the_set_up_at_its_place_whether_or_not_it_is_under_way():
    stops = {"A": {}, "B": {"location": "A", "setup_s": 1200, **KG}}
    plan = solved(day(495, stops, {**VAN, "count": 2}, left("A B", 480, (490, 490), stopped=True)))
    assert plan.routes[1].duration_s == 20 * MINUTE


def test_the_way_through_an_earlier_position_is_not_forgotten():
    van = {**VAN, "rests": [rest_after("nap", 5, driving=15)]}
    request = day(497, "", van, left("~nap", 480, (495, 500), position=at("X", 490)), minutes={"DX": 10})
    assert solved(request).routes[0].distance_m == 10_000


def test_a_pause_at_a_position_does_not_move_it():
    van = {**VAN, "breaks": [pause("lunch", 490, 520, 45)], "rests": [rest_after("nap", 5, driving=200)]}
    van["reload"] = {"locations": ["D"], "before_end": True}
    request = day(505, {"A": {"pickup": {"kg": 1}}}, van, left("A", 480, (490, 500), position=at("D", 530)))
    assert solved(request).routes[0].position.time_s == 530 * MINUTE


def test_a_skill_that_only_a_broken_van_has_is_named():
    fleet = [{**VAN, "skills": ["crane"]}, {**VAN, "id": "spare"}]
    plan = solved(
        day(495, {"A": {}, "B": {**KG, "skills": ["crane"]}}, fleet, left("A B", 480, (490, 490), stopped=True))
    )
    assert reasons(plan) == {"B": "SKILL"} and '"crane", which no working vehicle has' in plan.unassigned[0].detail


@pytest.mark.parametrize(("room", "visits"), [(10, 1), (1, 2)])
def test_a_rescuer_visits_once_if_it_can_take_everything(room, visits):
    """It has hours to wait, so going back for the second order would cost it nothing."""
    stops = {"A": {}, "B": {**KG, "windows": [window(0, 530)]}, "C": {**KG, "windows": [window(700, 800)]}}
    twice = {"vehicle": "spare", "steps": [{"collect": "B"}, {"stop": "B"}, {"collect": "C"}, {"stop": "C"}]}
    fleet = [VAN, {**VAN, "id": "spare", "capacity": {"kg": room}}]
    plan = solved(day(495, stops, fleet, left("A B C", 480, (490, 490), stopped=True), twice))
    assert sum(bool(step.collect and step.leg_distance_m) for step in plan.routes[1].steps) == visits


def test_each_step_has_its_trip_and_its_leg():
    van = {**VAN, "reload": {"locations": ["D"]}, "breaks": [pause("tea", 495, 495, 5)]}
    request = problem("AB", van, {"AD": 20}, initial_routes=[route("A ~tea @D B")])
    morning = haiso.evaluate(request)
    _, later = haiso.update(request, morning, [haiso.v1.Update(now={"time_s": 505 * MINUTE, "assume_done": True})])
    for (driven,) in (morning.routes, later.routes):
        legs = [(step.trip, step.leg_distance_m, step.leg_driving_s) for step in driven.steps]
        assert legs == [(1, 5000, 600), (1, 0, 0), (1, 10_000, 1200), (2, 5000, 600)]
        assert (driven.return_distance_m, driven.return_driving_s) == (5000, 600)
