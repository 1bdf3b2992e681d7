"""Rests, traffic and the limit on driving, on a day under way. Places are 10 minutes apart unless a test says more."""

import pytest

import haiso
from haiso import v1
from tests.builders import (
    MINUTE,
    broken_rules,
    pause,
    problem,
    reasons,
    rest_after,
    route,
    rush,
    solve,
    steps_of,
    window,
)
from tests.underway.days import at, day, left, starts, warns
from tests.underway.dispatcher import check, replanned

WHEEL = {"rests": [rest_after("wheel", 30, driving=240)]}
NIGHT = rest_after("night", 660, working=780)
FROM_SIX = {"shift": {"start_s": 360 * MINUTE}, "latest_departure_s": 360 * MINUTE}


def checked(request):
    plan = solve(request, 200)
    check(request, plan)
    return plan


def test_done_driving_counts_towards_the_next_rest():
    plan = checked(day(600, "AB", WHEEL, left("A B", 400, (580, 600)), minutes={"DA": 180, "AB": 100}))
    assert (steps_of(plan), starts(plan), plan.warnings) == (["A ~wheel B"], [580, 660, 730], [])


@pytest.mark.parametrize(("minutes", "steps"), [(29, "~tea A ~wheel B"), (30, "~tea A B")])
def test_a_done_pause_restarts_the_clock_by_the_length_that_it_had(minutes, steps):
    van = {**WHEEL, "breaks": [pause("tea", 500, 600, 10)]}
    given = left("~tea A B", 400, (570, 570 + minutes), (610, 620))
    assert steps_of(checked(day(620, "AB", van, given, minutes={"DA": 180, "AB": 100}))) == [steps]


@pytest.mark.parametrize(("limit", "start"), [({"driving": 240}, 660), ({"working": 240}, 640)])
def test_the_leg_to_a_position_is_driving_and_the_other_time_is_work(limit, start):
    van, given = {"rests": [rest_after("r", 30, **limit)]}, left("A", 400, position=at("X", 600))
    assert starts(checked(day(600, "A", van, given, minutes={"DX": 180, "XA": 100}))) == [start, 730]


def test_an_overdue_rest_is_taken_at_once_and_warned_of():
    request = day(700, "AB", WHEEL, left("A B", 400, (690, 700)), minutes={"DA": 290})
    for plan in (checked(request), haiso.evaluate(request)):
        assert (steps_of(plan), starts(plan), broken_rules(plan)) == (["A ~wheel B"], [690, 700, 740], [])
        assert warns(plan, '50 min overdue for rest "wheel"')


def test_a_rest_that_was_taken_late_is_past():
    plan = checked(day(720, "AB", WHEEL, left("A ~wheel B", 400, (690, 700), (700, 730)), minutes={"DA": 290}))
    assert (starts(plan), plan.warnings) == ([690, 700, 740], [])


def test_evaluation_names_a_rest_that_is_yet_to_be_missed():
    request = day(600, "AB", WHEEL, left("A B", 400, (580, 600)), minutes={"DA": 180, "AB": 100})
    assert broken_rules(haiso.evaluate(request)) == ["REST"]


@pytest.mark.parametrize("steps", ["~wheel ~wheel A", "~wheel A", "A"])
def test_a_vehicle_on_its_way_takes_the_rests_that_the_leg_needs(steps):
    plan = checked(day(500, "A", WHEEL, left(steps, 400), minutes={"DA": 500}))
    assert (steps_of(plan), starts(plan), plan.warnings) == (["~wheel ~wheel A"], [640, 910, 960], [])


def test_a_planned_rest_that_is_not_done_starts_no_sooner_than_now():
    plan = checked(day(650, "A", WHEEL, left("~wheel A", 400), minutes={"DA": 300}))
    assert starts(plan) == [650, 730] and warns(plan, "10 min overdue")


def test_a_rest_comes_before_a_service_that_would_outlast_the_clock_and_takes_up_the_wait():
    stops, van = (
        {"A": {"service_s": 3600, "windows": [window(680, 700)]}},
        {"rests": [rest_after("r", 30, working=240)]},
    )
    plan = checked(day(500, stops, van, left("A", 400), minutes={"DA": 200}))
    assert (starts(plan), plan.routes[0].steps[0].departure_s) == ([600, 680], 680 * MINUTE)


def test_a_vehicle_on_its_way_meets_the_traffic_on_both_sides_of_a_rest():
    given, traffic = left("~wheel A", 400, (640, 670)), [rush(600, 700, 2)]
    assert starts(checked(day(650, "A", WHEEL, given, minutes={"DA": 300}, traffic=traffic))) == [640, 765]


def test_a_night_of_rest_that_is_under_way_runs_to_its_end():
    van, given = {"rests": [NIGHT]}, left("~night A B", 360, (1140, 1800))
    plan = checked(day(1500, "AB", van, given, minutes={"DA": 900}))
    assert (starts(plan), plan.warnings) == ([1140, 1920, 1930], [])


@pytest.mark.parametrize("now", [590, 620])
def test_the_way_home_has_its_rests(now):
    plan = checked(day(now, "A", WHEEL, left("A", 400, (580, 600)), minutes={"DA": 180, "AD": 400}))
    assert (starts(plan), plan.routes[0].return_s, plan.warnings) == ([580, 660, 930], 1060 * MINUTE, [])


@pytest.mark.parametrize(("limit", "unassigned"), [(200, {}), (199, {"B": "ROUTE_LIMIT"})])
def test_the_past_counts_against_the_limit_on_driving(limit, unassigned):
    van = {"max_driving_s": limit * MINUTE}
    assert reasons(checked(day(600, "AB", van, left("A", 400, (580, 600)), minutes={"DA": 180}))) == unassigned


def test_a_drive_home_past_the_limit_on_driving_is_driven_and_warned_of():
    plan = checked(day(600, "A", {"max_driving_s": 185 * MINUTE}, left("A", 400, (580, 600)), minutes={"DA": 180}))
    assert plan.routes[0].return_s == 610 * MINUTE and warns(plan, "5 min past its limit on driving")


def test_a_vehicle_that_is_back_rests_only_if_it_goes_out_again():
    van = {"rests": [rest_after("meal", 60, working=360)], "reload": {"locations": ["D"]}}
    back = left("A", 400, (410, 420), return_s=430 * MINUTE)
    assert not checked(day(800, "A", van, back)).warnings
    plan = checked(day(800, "AN", van, back))
    assert (steps_of(plan), starts(plan)) == (["A ~meal @D N"], [410, 800, 860, 870])


def test_a_stopped_vehicle_takes_no_rest_and_its_rescuer_does():
    van = {**WHEEL, "count": 2, "capacity": {"kg": 1}}
    given, far = left("A B", 400, (690, 700), stopped=True), {"DA": 290, "DB": 290}
    plan = checked(day(700, {"A": {}, "B": {"delivery": {"kg": 1}}}, van, given, minutes=far))
    assert (len(plan.routes[0].steps), starts(plan, 1), plan.warnings) == (1, [940, 1020, 1030], [])


@pytest.mark.parametrize(
    ("minutes", "times"), [(300, [600, 715]), (230, [600, 645]), (200, [585])], ids=["planned", "added", "none"]
)
def test_a_late_vehicle_still_rests_on_its_way(minutes, times):
    whole = problem("A", {**WHEEL, **FROM_SIX}, minutes={"DA": minutes, "AD": 0})
    _, plan = replanned(whole, solve(whole), 400 * MINUTE, {("van", 0): 25 * MINUTE})
    assert (starts(plan), plan.warnings) == (times, [])
    for now in (500, 610, 640):
        _, plan = replanned(whole, plan, now * MINUTE)
        assert (starts(plan), plan.warnings) == (times, [])


def test_a_delay_at_a_stop_is_no_driving_when_the_plan_is_sent_back():
    van = {**WHEEL, **FROM_SIX, "reload": {"locations": ["D"]}}
    whole = problem({"A": {"service_s": 1200}}, van, minutes={"DA": 100, "AD": 130})
    _, plan = replanned(whole, solve(whole), 470 * MINUTE, {("van", 0): 25 * MINUTE})
    for now in (550, 560):
        _, plan = replanned(whole, plan, now * MINUTE)
        assert (steps_of(plan), plan.routes[0].return_s) == (["A"], 635 * MINUTE)


def test_a_wait_for_a_window_is_no_driving_though_the_arrival_moves_up_to_the_present():
    stops = {"A": {"windows": [window(800, 900)]}}
    whole = problem(stops, {**WHEEL, **FROM_SIX}, minutes={"DA": 300, "AD": 170})
    plan = haiso.evaluate(whole, v1.Plan(routes=[route("~wheel A")]))
    for now in (780, 790, 810):
        _, plan = replanned(whole, plan, now * MINUTE)
        assert (starts(plan), plan.routes[0].return_s) == ([600, 800], 970 * MINUTE)


@pytest.mark.parametrize("windows", [[], [window(760, 900)]])
def test_a_delay_before_a_rest_takes_none_of_the_driving_after_it_off_the_clock(windows):
    done = left("~wheel A", 360, (625, 655), (760 if windows else 715, 760))
    done["steps"][1]["arrival_s"] = 715 * MINUTE
    plan = checked(day(760, {"A": {"windows": windows}}, WHEEL, done, minutes={"DA": 300, "AD": 200}))
    assert starts(plan)[2:] == [940]


def test_a_rest_that_was_planned_ahead_of_need_gives_way_to_the_stops_window():
    stops, given = {"A": {"windows": [window(0, 610)]}}, left("~wheel A", 400)
    plan = checked(day(500, stops, WHEEL, given, minutes={"DA": 200}))
    assert (steps_of(plan), starts(plan), plan.warnings) == (["A"], [600], [])


def test_a_late_vehicle_that_rests_at_its_stop_still_serves_it():
    stops, van = {"A": {"service_s": 3600, "windows": [window(0, 545)]}}, {"rests": [rest_after("r", 30, working=245)]}
    whole = problem(stops, {**van, **FROM_SIX}, minutes={"DA": 180, "AD": 0})
    _, plan = replanned(whole, solve(whole), 400 * MINUTE, {("van", 0): 20 * MINUTE})
    for each in (plan, replanned(whole, plan, 570 * MINUTE)[1]):
        assert starts(each) == [560, 590] and warns(each, "45 min late")


def test_goods_are_collected_without_waiting_for_the_stopped_drivers_rest():
    van = {"rests": [NIGHT], "count": 2, "capacity": {"kg": 1}}
    given = left("A ~night B", 400, (410, 1180), (1180, 1840), stopped=True)
    assert starts(checked(day(1200, {"A": {}, "B": {"delivery": {"kg": 1}}}, van, given)), 1) == [1210, 1220]


def test_a_delay_that_brings_a_rest_forward_loses_only_the_stop_that_it_puts_out_of_reach():
    stops = {"A": {"service_s": 600}, "B": {"windows": [window(0, 450)]}, "C": {"windows": [window(420, 600)]}}
    van = {**FROM_SIX, "rests": [rest_after("meal", 60, working=70)]}
    request = day(375, stops, van, left("A B C", 360, (370, 380), position=at("A", 425)))
    plan = checked(request)
    assert (list(reasons(plan)), plan.warnings) == (["B"], [])


def test_a_done_rest_that_gives_only_its_start_takes_as_long_as_it_must():
    given = left("~wheel A", 400) | {"done": 1}
    given["steps"][0]["start_s"] = 640 * MINUTE
    (planned,) = solve(day(650, "A", WHEEL, given, minutes={"DA": 300})).routes
    assert planned.steps[0] == v1.Step(break_id="wheel", arrival_s=38_400, start_s=38_400, departure_s=40_200, trip=1)
    assert planned.steps[1].start_s == 730 * MINUTE
