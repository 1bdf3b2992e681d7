"""Drivers' hours and rush hours, in cases that are worked out by arithmetic. Times are in minutes."""

import pytest

import haiso
from haiso import v1
from tests.builders import (
    HOUR,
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

NAP = rest_after("nap", 45, driving=270)
NIGHT = rest_after("night", 11 * 60, working=13 * 60)
AT_SIX = {"shift": {"start_s": 6 * HOUR}, "latest_departure_s": 6 * HOUR}


def haul(minutes, van, stop=None, steps=None, locked=0, **fields):
    """One stop, so many minutes from the depot each way."""
    routes = [route(steps, locked=locked)] if steps else []
    return problem({"A": stop or {}}, van, {"DA": minutes, "AD": minutes}, initial_routes=routes, **fields)


def times(plan):
    (only,) = plan.routes
    steps = [(step.start_s / MINUTE, step.departure_s / MINUTE) for step in only.steps]
    return [only.departure_s / MINUTE, *steps, only.return_s / MINUTE]


def test_a_rest_splits_a_drive_when_its_clock_runs_out():
    plan = haiso.evaluate(haul(200, AT_SIX | {"rests": [NAP]}, {"service_s": 30 * MINUTE}, "A ~nap"))
    assert times(plan) == [360, (560, 590), (660, 705), 835] and not plan.violations


def test_a_limit_may_be_reached_exactly():
    van = {"rests": [NAP], "max_driving_s": 270 * MINUTE}
    assert not haiso.evaluate(haul(135, van, steps="A")).violations
    assert broken_rules(haiso.evaluate(haul(136, van, steps="A"))) == ["REST", "MAX_DRIVING"]


def test_a_rest_at_a_place_lasts_through_the_wait_and_then_counts_as_a_longer_one():
    van = AT_SIX | {"rests": [NAP, NIGHT]}
    plan = haiso.evaluate(haul(240, van, {"windows": [window(1800, 1900)]}, "~nap A"))
    assert times(plan) == [360, (600, 1800), (1800, 1800), 2040] and not plan.violations
    assert 'waits 9 h for stop "A", which starts at 06:00 on day 2' in plan.warnings[0]


@pytest.mark.parametrize(("minutes", "rests"), [(45, 0), (44, 1)])
def test_a_break_restarts_the_clock_if_it_is_long_enough(minutes, rests):
    van = AT_SIX | {"rests": [NAP], "breaks": [pause("lunch", 540, 540, minutes)]}
    assert steps_of(solve(haul(200, van)))[0].count("~nap") == rests


def test_a_rest_that_is_never_due_does_not_keep_a_route_from_leaving_after_lunch():
    van = {"shift": {"start_s": 11 * HOUR}, "breaks": [pause("lunch", 720, 720, 60)], "rests": [NAP]}
    for steps in (None, "A"):
        assert times(solve(haul(90, van, steps=steps))) == [780, (870, 870), 960]


def test_eleven_hours_after_thirteen_of_work_make_a_route_of_three_days():
    plan = solve(haul(15 * 60, AT_SIX | {"rests": [NIGHT]}, {"service_s": HOUR}))
    assert steps_of(plan) == ["~night A ~night"]
    assert times(plan) == [360, (1140, 1800), (1920, 1980), (2580, 3240), 3540]


def test_a_drive_changes_speed_at_an_edge():
    # Out: 60 minutes free, and 30 at half speed. Back: 60 at half speed cover 30, and 60 are free.
    plan = haiso.evaluate(haul(90, AT_SIX, steps="A", traffic=[rush(420, 540, 2)]))
    assert times(plan) == [360, (480, 480), 600]


def test_a_route_leaves_after_the_rush_if_it_can():
    plan = solve(haul(90, {"shift": {"start_s": 6 * HOUR}}, traffic=[rush(420, 540, 2)]))
    assert times(plan) == [540, (630, 630), 720]


@pytest.mark.parametrize(
    ("rests", "stop", "detail"),
    [
        (
            NAP,
            "",
            'Rest "nap" of 45 min is missing: it falls due at 11:00 (39600 s), after the last stop. From 06:00'
            " (21600 s) to 13:10 (47400 s) there is 6 h 40 min of driving against a limit of 4 h 30 min, which is"
            " 130 min too much.",
        ),
        (rest_after("nap", 45, driving=199), "A", 'due at 09:19 (33540 s), before stop "A".'),
        (rest_after("meal", 60, working=210), "A", '09:30 (34200 s), at stop "A".'),
        (rest_after("meal", 60, working=360), "", "7 h 10 min of work against a limit of 6 h, which is 70 min"),
    ],
)
def test_evaluate_names_a_missing_rest_with_its_minutes(rests, stop, detail):
    (violation,) = haiso.evaluate(haul(200, AT_SIX | {"rests": [rests]}, {"service_s": 30 * MINUTE}, "A")).violations
    assert (violation.rule, violation.stop) == (v1.Rule.RULE_REST, stop) and detail in violation.detail


def test_a_sentence_gives_unix_time_in_the_problems_zone():
    van = {"shift": {"start_s": 1_775_000_000 // HOUR * HOUR}, "rests": [NAP]}
    (violation,) = haiso.evaluate(haul(200, van, steps="A", time_zone="Asia/Tokyo")).violations
    assert "falls due at 2026-04-01 12:30" in violation.detail


@pytest.mark.parametrize(
    ("van", "stop", "traffic", "reason", "words"),
    [
        ({"rests": [NAP]}, {"windows": [window(0, 344)]}, [], "REST", ("arrival is 05:45", 'take ("nap")')),
        ({"rests": [NAP], "shift": window(0, 689)}, {}, [], "REST", ("ends at 11:30", '"nap"')),
        ({"rests": [NAP], "max_duration_s": 11 * HOUR}, {}, [], "REST", ("at least 11 h 30 min", '"nap"')),
        ({"rests": [NIGHT]}, {"service_s": 14 * HOUR}, [], "REST", ("takes 14 h", '"night"', "13 h of work")),
        ({"rests": [{**NAP, "after_driving_s": 10}]}, {}, [], "REST", ("3,599 rests",)),
        ({"rests": [NAP]}, {"windows": [window(0, 299)]}, [], "WINDOW", ("arrival is 05:45 (20700 s).",)),
        ({"max_driving_s": 9 * HOUR}, {}, [], "ROUTE_LIMIT", ("at least 10 h", "max_driving_s")),
        ({}, {"windows": [window(0, 329)]}, [rush(0, 60, 2)], "WINDOW", ("05:30", "because of traffic")),
        ({"shift": window(0, 629)}, {}, [rush(0, 60, 2)], "SHIFT", ("10:30", "because of traffic")),
        ({"max_driving_s": 10 * HOUR}, {}, [{"factor": 1.1}], "ROUTE_LIMIT", ("11 h", "max_driving_s", "traffic")),
        ({"rests": [NAP]}, {"windows": [window(0, 350)]}, [rush(0, 60, 2)], "REST", ("05:52", '"nap") and traffic')),
        # No bound shows these two, as a vehicle that was free to could drive at a quiet hour, or rest sooner.
        (AT_SIX | {"max_driving_s": 10 * HOUR}, {}, [rush(420, 480, 2)], "ROUTE_LIMIT", ("traffic keeps", "10 h 30")),
        (
            {"rests": [rest_after("meal", 60, working=400)], "max_duration_s": 14 * HOUR},
            {"service_s": 150 * MINUTE},
            [],
            "REST",
            ("of its own", "rests keep", "takes 14 h 30 min"),
        ),
    ],
)
def test_a_stop_that_the_clock_rules_out_has_a_reason_that_names_the_rule(van, stop, traffic, reason, words):
    plan = solve(haul(300, van, stop, traffic=traffic), iterations=200)
    assert reasons(plan) == {"A": reason}
    assert [each for each in words if each not in plan.unassigned[0].detail] == []


def test_quiet_hours_bring_a_stop_within_reach():
    request = haul(300, {"max_driving_s": 5 * HOUR}, {"windows": [window(0, 150)]}, traffic=[{"factor": 0.5}])
    assert reasons(haiso.evaluate(request)) == {"A": "NOT_IN_ROUTES"} and steps_of(solve(request)) == ["A"]


def test_the_proof_of_a_long_route_counts_its_rests():
    plan = solve(haul(300, {"rests": [NAP]}, aspirations={"route_duration_s": {"ideal_max": 11 * HOUR}}))
    assert "at least 11 h 30 min" in plan.aspirations[0].proof


@pytest.mark.parametrize("locked", [0, 1])
def test_a_given_route_gets_the_rests_that_it_lacks_and_keeps_its_lock(locked):
    plan = solve(haul(300, {"rests": [NAP]}, steps="A", locked=locked))
    (warning,) = plan.warnings
    assert steps_of(plan) == ["~nap A ~nap"] and "adding 2 rests" in warning and "released" not in warning
