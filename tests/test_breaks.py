"""Breaks and the departure, on paper and against a scheduler that tries every second. Times are in minutes."""

import itertools
import random

import pytest

import haiso
from haiso import v1
from haiso.engine.translate import to_model
from solver_core.editing.breaks import with_best_breaks
from solver_core.model import Route, Step, StepKind
from solver_core.scoring import score_route
from tests.builders import MINUTE, NO_ROAD, broken_rules, pause, problem, reasons, route, solve, steps_of, window
from tests.clockwork import best_times, optimum, tiny_day

NOON = 12 * 60
UP_TO_15_LATE = {"arrival_deviation_s": {"ideal_max": 0, "limit_max": 15 * MINUTE}}


def van(*breaks, **fields):
    return {"shift": window(8 * 60, 21 * 60), "breaks": list(breaks), **fields}


def stop(service, *windows, **fields):
    return {"service_s": service * MINUTE, "windows": [window(*each) for each in windows], **fields}


def outline(plan):
    """The one route's steps, departure and duration."""
    (driven,) = plan.routes
    return steps_of(plan)[0], driven.departure_s / MINUTE, driven.duration_s / MINUTE


def test_a_van_does_not_leave_in_the_middle_of_its_lunch():
    plan = solve(problem({"A": stop(420, (NOON + 20, 900))}, van(pause("lunch", NOON, NOON, 60))))
    assert outline(plan) == ("A", NOON + 60, 440)


def test_a_stop_that_fits_only_after_lunch_is_served():
    vehicle = van(pause("lunch", NOON, NOON + 30, 45), max_duration_s=260 * MINUTE, shift=window(540, 1080))
    assert outline(solve(problem({"A": stop(240)}, vehicle))) == ("A", NOON + 45, 260)


def test_a_lunch_that_fits_before_leaving_is_not_paid():
    plan = solve(problem({"A": stop(30, (NOON + 90, 1020))}, van(pause("lunch", NOON, NOON + 90, 45))))
    assert outline(plan) == ("A", NOON + 80, 50)


def test_a_latest_departure_pays_the_driver_from_then():
    vehicle = van(pause("lunch", NOON, NOON + 90, 45), latest_departure_s=NOON * MINUTE)
    plan = solve(problem({"A": stop(30, (NOON + 90, 1020))}, vehicle))
    assert outline(plan) == ("~lunch A", NOON, 130)


def test_breaks_whose_windows_overlap_are_taken_in_the_order_that_works():
    vehicle = van(pause("tea", 480, 700, 10), pause("lunch", 550, 550, 30), latest_departure_s=480 * MINUTE)
    stops = {"A": stop(60, (490, 490)), "B": stop(200, (600, 700))}
    assert outline(solve(problem(stops, vehicle))) == ("A ~lunch ~tea B", 480, 330)


def test_a_rest_that_began_before_the_shift_is_waited_out():
    vehicle = van(pause("sleep", 0, 60, 500))
    assert outline(solve(problem("A", vehicle))) == ("A", 500, 20)
    assert outline(solve(problem({"A": stop(0, (0, 505))}, vehicle, aspirations=UP_TO_15_LATE))) == ("A", 500, 20)
    assert reasons(solve(problem({"A": stop(0, (0, 505))}, vehicle))) == {"A": "BREAK"}


@pytest.mark.parametrize(("closes", "departure", "rules"), [(NOON + 70, NOON + 60, []), (NOON + 69, 480, ["BREAK"])])
def test_a_break_left_out_puts_the_departure_off_only_if_nothing_becomes_later(closes, departure, rules):
    fields = {"initial_routes": [route("A")], "aspirations": UP_TO_15_LATE}
    plan = haiso.evaluate(problem({"A": stop(300, (0, closes))}, van(pause("lunch", NOON, NOON, 60)), **fields))
    assert (outline(plan)[1], broken_rules(plan)) == (departure, rules)


def test_evaluate_leaves_a_break_where_it_is_given():
    request = problem("AB", van(pause("lunch", NOON, NOON + 90, 45)), initial_routes=[route("A ~lunch B")])
    assert outline(haiso.evaluate(request)) == ("A ~lunch B", NOON - 20, 75)


def test_with_no_waiting_the_departure_is_the_earliest_that_the_breaks_allow():
    request = problem({"A": stop(300)}, van(pause("lunch", NOON, NOON, 60)), no_waiting=True)
    assert outline(solve(request)) == ("A", NOON + 60, 320)
    request.stops[0].service_s = 0
    assert outline(solve(request)) == ("A", 480, 20)


def test_a_departure_is_put_off_into_allowed_lateness_to_keep_a_limit():
    stops = {"A": stop(0, (490, 490)), "B": stop(0, (600, 600))}
    plan = solve(problem(stops, van(max_duration_s=120 * MINUTE), aspirations=UP_TO_15_LATE))
    assert outline(plan) == ("A B", 490, 120)


def test_a_start_that_pads_a_route_with_its_break_does_not_win_on_balance():
    stops = {"A": stop(0, (490, 490)), "B": stop(60)}
    routes = [route("A ~tea"), route("B", copy=1)]
    fields = {"initial_routes": routes, "aspirations": {"duration_stddev_s": {"ideal_max": 0}}}
    plan = solve(problem(stops, van(pause("tea", 550, 900, 10), count=2, max_stops=1), **fields))
    assert sorted(each.duration_s / MINUTE for each in plan.routes) == [20, 80]


@pytest.mark.parametrize(("closed", "steps"), [("DA", "@Y A"), ("AD", "A @Y")])
def test_a_reload_can_be_the_only_road(closed, steps):
    request = problem("A", {"reload": {"locations": ["Y"], "max_trips": 2}}, {closed: NO_ROAD, "DY": 10})
    assert steps_of(solve(request, iterations=1)) == [steps]


def test_a_first_reload_lets_a_van_leave_before_its_goods_are_there():
    vehicle = {"latest_departure_s": 0, "reload": {"locations": ["D"]}}
    assert outline(solve(problem({"A": {"release_s": 60 * MINUTE}}, vehicle))) == ("@D A", 0, 80)
    del vehicle["reload"]
    assert reasons(solve(problem({"A": {"release_s": 60 * MINUTE}}, vehicle))) == {"A": "SHIFT"}


@pytest.mark.parametrize(
    ("opens", "breaks", "warned"), [(620, [], 0), (621, [], 1), (651, [pause("tea", 560, 560, 30)], 1)]
)
def test_a_wait_of_over_two_hours_is_warned_of(opens, breaks, warned):
    request = problem({"A": stop(0, (490, 490)), "B": stop(0, (opens, opens))}, van(*breaks))
    for plan in (solve(request), haiso.evaluate(request, solve(request))):
        assert ['waits 2 h 01 min for stop "B"' in each for each in plan.warnings] == [True] * warned


@pytest.mark.parametrize("grace", [0, 8])
def test_breaks_are_placed_as_well_as_by_trying_every_place_and_departure(grace):
    orders = [order for size in (1, 2, 3) for order in itertools.permutations(range(4), size)]
    compared = 0
    for seed in range(300):
        request = tiny_day(seed)
        request.aspirations.arrival_deviation_s.CopyFrom(v1.Aspiration(ideal_max=0, limit_max=grace))
        model, vehicle = to_model(request), request.vehicles[0]
        for order in random.Random(seed).sample(orders, 8):
            expected = best_times(request, [request.stops[index] for index in order], grace)
            ends = [each.window.start_s + each.duration_s for each in vehicle.breaks]
            if expected and expected[0] and any(vehicle.shift.start_s < end <= expected[2] for end in ends):
                continue  # haiso does not put a departure off into lateness for a break
            steps = tuple(Step(StepKind.STOP, index) for index in order)
            journey, _, violations = score_route(model, with_best_breaks(model, Route(0, 0, steps)))
            lateness = sum(visit.deviation for _, visit in journey.served)
            assert (
                None if violations else (lateness, journey.schedule.duration, journey.schedule.departure)
            ) == expected
            compared += expected is not None
    assert compared > 400


@pytest.mark.parametrize("seed", range(80))
def test_a_tiny_day_gets_the_optimum_of_a_scheduler_that_tries_every_departure(seed):
    request = tiny_day(seed)
    plan = solve(request, iterations=5000)
    assert (len(plan.unassigned), plan.summary.cost) == pytest.approx(optimum(request))


def test_a_stop_that_an_idle_vehicle_could_serve_is_never_left_out_however_short_the_search():
    for seed in range(100):
        request = tiny_day(seed)
        request.vehicles[0].count = 4
        for left_out in solve(request, iterations=1).unassigned:
            alone = tiny_day(seed)
            del alone.stops[:]
            alone.stops.extend(each for each in request.stops if each.id == left_out.stop)
            assert optimum(alone)[0] == 1
