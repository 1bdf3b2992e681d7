"""The present, reports, delays and breakdowns. Every leg takes 10 minutes, and the vans leave at 08:00, minute 480."""

import itertools

import pytest

from haiso import v1
from haiso.engine import days
from tests.builders import MINUTE, broken_rules, pause, reasons, solve, window
from tests.underway.days import warns
from tests.underway.updating import after, broken, cancel, done, failed, late, now, planned, refusal, shown, starts

VAN = {"shift": window(480, 1080), "capacity": {"kg": 10}}
VANS = {**VAN, "count": 2}
DROP = {"service_s": 10 * MINUTE, "delivery": {"kg": 2}}
STOPS = dict.fromkeys("ABCE", DROP)
SHIPMENT = [{"id": "box", "pickup": "A", "delivery": "C", "load": {"kg": 3}}]


@pytest.fixture
def day():
    """A at 490, B at 510, C at 530 and E at 550."""
    return planned(STOPS, VANS, "A B C E")


def test_only_reports_or_an_assumption_make_a_step_done(day):
    assert shown(after(day, now(515, assume=True))) == ["A B | C E"]
    waiting = after(day, now(515))
    assert shown(waiting) == ["A B C E"] and starts(waiting) == [515, 535, 555, 575]


def test_a_report_moves_the_present_and_the_rest_of_its_route(day):
    state = after(day, done("A", 497))
    assert state.problem.now_s == 497 * MINUTE and starts(state) == [497, 517, 537, 557]
    assert starts(after(state, done("A", 492, 505))) == [492, 515, 535, 555]


def test_a_lunch_does_not_slide_along_with_the_present():
    day = after(planned(STOPS, {**VAN, "breaks": [pause("lunch", 500, 600, 45)]}, "A ~lunch B C E"), done("A", 490))
    at_lunch = after(after(day, now(520)), now(540))
    assert shown(at_lunch) == ["A ~lunch | B C E"] and starts(at_lunch) == starts(day)
    assert shown(after(at_lunch, done("B", 510))) == ["A B | ~lunch C E"]  # The driver had gone on after all.
    assert shown(after(at_lunch, now(495))) == shown(day)


def test_a_stop_that_was_passed_over_is_still_to_do(day):
    assert shown(after(day, done("B", 492))) == ["B | A C E"]


def test_a_departure_that_was_not_reported_gives_way_and_comes_back(day):
    state = after(day, done("A", 490), done("B", 496))
    assert state.plan.routes[0].steps[0].departure_s == 496 * MINUTE
    assert after(state, done("B", 512)).plan.routes[0].steps[0].departure_s == 500 * MINUTE


def test_reports_in_any_order_give_the_same_day():
    van = {**VAN, "reload": {"locations": ["D"], "duration_s": 600}, "breaks": [pause("tea", 500, 540, 15)]}
    day = planned(STOPS, van, "A ~tea B @D C E")
    reports = [done(stop, minute + 4) for stop, minute in zip("ABCE", (490, 525, 565, 585), strict=True)]
    days_seen = []
    for order in itertools.permutations(reports):
        state = day
        for report in order:
            state = days.apply(state, [report])
        route = state.plan.routes[0]
        days_seen.append(
            (*shown(state), *starts(state), route.return_s, route.cost, *(s.load["kg"] for s in route.steps))
        )
    assert set(days_seen) == {("A ~tea B @D C E |", 494, 504, 529, 549, 569, 589, 609 * MINUTE, 129, 2, 2, 0, 4, 2, 0)}


def test_a_break_is_done_only_where_the_times_leave_room():
    day = planned(STOPS, {**VAN, "breaks": [pause("lunch", 500, 600, 45)]}, "A ~lunch B C E")
    assert shown(after(day, done("A", 490), done("B", 553))) == ["A ~lunch B | C E"]
    assert shown(after(day, done("A", 490), done("B", 510))) == ["A B | ~lunch C E"]


def test_a_report_by_another_vehicle_takes_the_stop_and_its_goods(day):
    state = after(day, now(485), done("C", 495, vehicle="van", copy=1))
    assert shown(state) == ["A B E", "C |"] and "C" not in state.plan.routes[0].on_board
    assert state.plan.routes[1].departure_s == 485 * MINUTE


@pytest.mark.parametrize(
    ("update", "message"),
    [
        (done("X", 520), 'updates[1].done.stop: there is no stop "X"'),
        (done("B", 520, vehicle="bus"), 'updates[1].done.vehicle: there is no vehicle "bus"'),
        (done("B", 520, vehicle="van", copy=2), "updates[1].done.copy: is 2"),
        (done("B", 520, 510), "updates[1].done.departure_s: is 30600, before start_s"),
        (done("B", 495), 'updates[1].done.start_s: is 29700, but the vehicle was at stop "A"'),
        (done("B", 485, 495), 'updates[1].done.departure_s: is 29700, after the vehicle starts stop "A"'),
        (v1.Update(done={"stop": "B"}), "updates[1].done.start_s: "),
        (failed("B", 520, (600, 590)), "updates[1].failed.windows[0].end_s: "),
        (now(489), 'updates[1].now.time_s: is 29340, before the report of stop "A"'),
        (late(20_000), "updates[1].late.by_s: "),
        (v1.Update(), "updates[1]: an update needs one of now, done"),
    ],
)
def test_what_contradicts_the_day_is_refused_with_its_path(day, update, message):
    assert refusal(day, done("A", 490, 500), update).startswith(message)


@pytest.mark.parametrize("assume", [False, True])
def test_a_wrong_present_can_be_taken_back(day, assume):
    right = after(day, done("A", 490), now(505))
    assert after(after(right, now(900, assume)), now(505)).plan.routes[0].steps == right.plan.routes[0].steps
    assert after(after(day, now(900, assume)), now(470)).plan.routes == day.plan.routes


def test_a_late_van_has_done_only_what_it_can_have_reached(day):
    for updates in itertools.permutations([now(540, assume=True), late(45)]):
        state = after(day, *updates)
        assert shown(state) == ["A | B C E"] and starts(state) == [490, 555, 575, 595]
        assert state.plan.routes[0].position == v1.Position(location="A", time_s=545 * MINUTE)


def test_a_second_delay_replaces_the_first_until_a_report_or_a_search(day):
    state = after(after(day, now(505, assume=True)), late(30))
    assert starts(state)[1] == 540
    assert starts(after(state, late(10)))[1] == 520 and starts(after(state, late(0)))[1] == 510
    assert starts(after(after(state, done("B", 540)), late(10)))[2] == 570
    searched = days.adopt(state, state, solve(days.job_problem(state), 50))
    assert starts(after(searched, late(10)))[1] == 550


def test_a_delay_that_still_holds_is_not_counted_twice(day):
    state = after(after(day, now(495, assume=True), late(5)), late(30))
    assert starts(after(state, now(565, assume=True), late(30))) == [490, 540, 560, 580]


def test_a_van_that_has_not_left_leaves_later_even_if_it_has_no_route_yet(day):
    assert after(after(day, now(470), late(40)), late(20)).plan.routes[0].departure_s == 500 * MINUTE
    state = after(day, now(485), late(60, copy=1))
    (quote,) = days.quote(state, v1.Stop(location="A", delivery={"kg": 1}), [])
    assert (quote.copy, quote.start_s) == (1, 555 * MINUTE)


def test_a_silent_van_is_warned_of_and_left_alone_until_it_is_heard_of():
    day = planned({**STOPS, "B": {**DROP, "windows": [window(0, 520)]}}, VANS, "A B C E")
    assert not after(day, now(520)).plan.routes[0].silent
    state = after(after(day, now(510)), now(521))
    assert warns(state.plan, '"van #1" is silent') and broken_rules(state.plan) == ["WINDOW"]
    assert days.quote(state, v1.Stop(location="C"), [])[0].copy == 1
    plan = solve(days.job_problem(state), 200)
    assert plan.routes == state.plan.routes and warns(plan, "is silent")
    for news in (late(5), done("A", 495), now(521, assume=True)):
        assert not warns(after(state, news).plan, "silent")
    assert not after(state, cancel("A")).plan.routes[0].silent


def test_goods_stay_on_their_van_if_another_calls_in_vain(day):
    state = after(day, now(485), failed("C", 495, vehicle="van", copy=1))
    assert [list(each.on_board) for each in state.plan.routes] == [["C"], []]


def test_a_failed_delivery_stays_on_board_and_no_search_serves_it(day):
    state = after(day, done("A", 490), failed("B", 510))
    assert shown(state) == ["A B! | C E"] and starts(state) == [490, 510, 520, 540]
    for plan in (state.plan, solve(days.job_problem(state), 200)):
        assert reasons(plan) == {"B": "FAILED"} and "B" in plan.routes[0].on_board
        assert plan.routes[0].steps[-1].load == {"kg": 2}


def test_a_failed_call_with_windows_is_tried_again_by_that_van(day):
    state = after(day, done("A", 490), failed("B", 510, (600, 660)))
    assert shown(state) == ["A B! | C E B"] and starts(state)[-1] == 600 and not state.plan.violations
    assert shown(after(state, done("C", 520), done("E", 540), done("B", 605))) == ["A B! C E B |"]
    assert shown(after(state, failed("B", 605))) == ["A B! B! | C E"]
    assert reasons(after(day, failed("A", 490, (1100, 1200))).plan) == {"A": "SHIFT"}


def test_a_retry_may_come_after_a_reload():
    day = planned(STOPS, {**VAN, "reload": {"locations": ["D"]}}, "A B @D C E")
    state = after(day, failed("A", 490, (700, 760)))
    assert shown(state) == ["A! | B @D C E A"] and state.plan.routes[0].steps[2].load == {"kg": 6}


def test_the_reports_of_two_visits_may_cross_and_one_visit_may_be_corrected(day):
    first, second = failed("A", 490, (600, 660)), done("A", 610)
    assert shown(after(day, second, first)) == shown(after(day, first, second)) == ["A! A | B C E"]
    corrected = after(after(day, first), done("A", 491))
    assert shown(corrected) == ["A | B C E"] and not corrected.problem.stops[0].windows
    assert shown(after(corrected, failed("A", 492))) == ["A! | B C E"]


def test_a_failed_pickup_loads_nothing_and_takes_its_shipment_along():
    day = planned("ABC", VAN, "A B C", shipments=SHIPMENT)
    state = after(day, failed("A", 490))
    assert reasons(state.plan) == {"A": "FAILED", "C": "FAILED"} and state.plan.routes[0].steps[0].load == {"kg": 0}
    assert shown(after(day, failed("A", 490, (600, 660)))) == ["A! | B A C"]
    assert "C" in shown(after(state, done("A", 491)))[0]
    assert "picked up at 30000 and delivered at 29700" in refusal(day, done("A", 500), done("C", 495))


def test_a_broken_van_keeps_its_goods_and_takes_only_reports_from_before(day):
    state = after(day, now(515), done("A", 490), broken())
    assert shown(state) == ["A |"] and list(state.plan.routes[0].on_board) == list("BCE") == list(reasons(state.plan))
    assert shown(after(state, done("B", 510))) == ["A B |"]
    assert "broke down at 30900" in refusal(state, done("B", 520))
    assert not solve(days.job_problem(state), 300).unassigned


def test_a_van_may_break_down_before_the_day_has_a_present(day):
    state = after(day, broken())
    assert state.problem.now_s < 480 * MINUTE and not state.plan.routes[0].on_board and len(state.plan.unassigned) == 4
