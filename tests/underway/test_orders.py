"""Orders that are added, cancelled and moved; a mended problem; undo; and a job's plan after updates."""

import pytest

import haiso
from haiso import v1
from haiso.engine import days
from haiso.engine.days.state import copied
from haiso.errors import NoPlaceError
from tests.builders import MINUTE, broken_rules, problem, reasons, route, solve, steps_of, window
from tests.underway.test_reports import DROP, SHIPMENT, STOPS, VAN, VANS
from tests.underway.updating import (
    add,
    after,
    broken,
    cancel,
    check,
    done,
    failed,
    late,
    move,
    now,
    planned,
    refusal,
    shown,
    starts,
)


@pytest.fixture
def day():
    return planned(STOPS, VANS, "A B", "C E")


def test_an_order_is_put_where_its_quote_says(day):
    stop = {"service_s": 300, "windows": [window(505, 515)], "delivery": {"kg": 1}}
    (quote,) = days.quote(day, v1.Stop(location="E", **stop), [])
    state = after(day, add("N", "E", **stop))
    assert state.plan.changes[0].after == v1.Assignment(vehicle="van", copy=quote.copy, start_s=quote.start_s)
    assert state.plan.summary.cost - day.plan.summary.cost == quote.extra_cost == 5


def test_an_order_that_fits_nowhere_is_unassigned_or_refused(day):
    assert reasons(after(day, add("N", "A", delivery={"kg": 11})).plan) == {"N": "CAPACITY"}
    assert reasons(after(day, add("N", "A", delivery={"kg": 7})).plan) == {"N": "NO_PLACE"}
    with pytest.raises(NoPlaceError, match=r"updates\[0\].add.stops\[0\]: .*capacity of 10 kg"):
        days.apply(day, [add("N", "A", must_fit=True, delivery={"kg": 11})])


def test_a_shipment_and_a_visit_are_added_whole():
    day = planned({**STOPS, "E": {**DROP, "together": "shop"}}, VANS, "A B", "C E")
    ends = [{"id": "up", "location": "B"}, {"id": "down", "location": "A"}]
    shipment = v1.Update(add={"stops": ends, "shipments": [{"id": "s", "pickup": "up", "delivery": "down"}]})
    assert shown(after(day, shipment))[0] in ("A B up down", "A up B down", "up down A B")
    assert shown(after(day, add("N", "E", together="shop")))[1] in ("C E N", "C N E")
    assert "N" in reasons(after(day, add("N", "E", together="shop", delivery={"kg": 7})).plan)
    assert reasons(after(after(day, now(600)), add("N", "E", together="shop")).plan) == {"N": "TOGETHER"}


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"stops": [{"id": "A", "location": "A"}]}, "stops[0].id: the day has a stop"),
        ({"stops": [{"id": "N", "location": "A"}, {"id": "M", "location": "X"}]}, "stops[1].location: "),
        ({"stops": [{"id": "N", "location": "X"}], "locations": [{"id": "X"}]}, "locations[0]: a matrix cannot"),
        ({"stops": [{"id": "N", "location": "A", "delivery": {"t": 1}}]}, 'stops[0].delivery["t"]: '),
        ({"stops": [{"id": "N", "location": "A"}], "shipments": [{"pickup": "N", "delivery": "A"}]}, "shipments[0]."),
    ],
)
def test_a_bad_order_is_refused_by_its_own_number(day, fields, message):
    assert refusal(day, v1.Update(add=fields)).startswith(f"updates[0].add.{message}")


def test_a_cancelled_order_is_gone_unless_it_is_done(day):
    state = after(day, now(495, assume=True), cancel("B"))
    assert shown(state)[0] == "A |" and [stop.id for stop in state.problem.stops] == list("ACE")
    assert 'updates[0].cancel.stop: stop "A" is done' in refusal(state, cancel("A"))
    assert shown(after(planned("ABC", VAN, "A B C", shipments=SHIPMENT), cancel("C"))) == ["B"]


def test_a_van_does_not_turn_back_time_when_its_next_stop_changes():
    day = after(planned(STOPS, VAN, "A B C E"), now(505, assume=True))
    assert starts(after(day, cancel("B"))) == [490, 520, 540]
    assert starts(after(day, move("E", "van", before="B"))) == [490, 520, 540, 560]


def test_a_move_goes_before_a_stop_or_where_it_fits_best_and_may_break_a_rule():
    stops = {**STOPS, "B": {**DROP, "windows": [window(510, 515)]}, "C": {"delivery": {"kg": 7}}}
    day = planned(stops, VANS, "A B", "C E", minutes={"AB": 10, "BE": 1})
    assert shown(after(day, move("E", "van"))) == ["A B E", "C"]
    assert broken_rules(after(day, move("E", "van", before="B")).plan) == ["WINDOW"]
    assert broken_rules(after(day, move("C", "van")).plan) == ["CAPACITY"]
    assert reasons(after(day, move("C")).plan) == {"C": "NOT_IN_ROUTES"}


def test_a_pin_holds_against_a_search_until_it_is_cleared_or_the_van_stops(day):
    state = after(day, move("A", "van", copy=1, pin=True), move("B", "van", pin=True))
    assert state.problem.stops[0].pinned == v1.VehicleReference(vehicle="van", copy=1)
    assert [change.stop for change in solve(days.job_problem(state), 300).changes if change.stop in "AB"] == []
    assert not after(state, move("A", "van")).problem.stops[0].HasField("pinned")
    assert not solve(days.job_problem(after(state, now(470), broken(copy=1))), 300).unassigned


def test_a_shipment_moves_as_one():
    day = planned("ABC", VANS, "A C", "B", shipments=SHIPMENT)
    assert shown(after(day, move("C", "van", copy=1, before="B"))) == ["A C B"]
    assert broken_rules(after(day, move("C", "van", before="A")).plan) == ["SHIPMENT"]


@pytest.mark.parametrize(
    ("update", "message"),
    [
        (move("A", "van", copy=1), 'stop: stop "A" is done'),
        (move("B", "van", before="A"), 'before: stop "A" is done'),
        (move("B", "van", before="E"), 'before: stop "E" is not among'),
        (move("B", "van", copy=1), 'vehicle: the goods of stop "B" are on vehicle "van #1"'),
        (move("N", "van"), 'vehicle: vehicle "van #1" has left without the goods'),
        (move("N", "van", before="B"), 'before: vehicle "van #1" has left without the goods'),
        (move("B", pin=True), "vehicle: must be named beside pin"),
    ],
)
def test_a_move_that_no_driver_could_follow_is_refused(day, update, message):
    state = after(day, done("A", 490), add("N", "A", delivery={"kg": 1}))
    assert refusal(state, update).startswith(f"updates[0].move.{message}")


def test_goods_stay_on_board_among_the_unassigned_and_are_collected_from_a_broken_van():
    day = after(planned(STOPS, VANS, "A B C E"), done("A", 490))
    assert "C" in after(day, move("C")).plan.routes[0].on_board
    assert shown(after(day, broken(), move("C", "van", copy=1))) == ["A |", "+C C"]


def test_goods_that_are_put_behind_a_reload_still_take_up_room():
    day = after(planned(STOPS, {**VAN, "reload": {"locations": ["D"]}}, "A B @D C E"), now(500, assume=True))
    assert broken_rules(after(day, move("B", "van", before="E")).plan) == ["ON_BOARD"]


def test_a_mended_problem_keeps_what_updates_did(day):
    news = [
        add("N", "A"),
        cancel("E"),
        move("C", "van", copy=1, pin=True),
        done("A", 490),
        failed("B", 510, (600, 660)),
    ]
    state, mended = after(day, *news), problem({**STOPS, "M": {"location": "A"}}, {**VANS, "count": 3})
    mended.stops[1].service_s = 20 * MINUTE
    mended.initial_routes.append(v1.InitialRoute(vehicle="nobody"))
    new = after(state, v1.Update(problem=mended))
    stops = {stop.id: stop for stop in new.problem.stops}
    assert shown(new) == shown(state) and list(stops) == list("ABCMN") and list(reasons(new.plan)) == ["M"]
    assert stops["C"].pinned.copy == 1 and stops["B"].windows[0].start_s == 600 * MINUTE
    assert new.problem.now_s == 510 * MINUTE and new.plan.routes[0].return_s == state.plan.routes[0].return_s + 600
    del mended.stops[0]
    assert 'problem.stops: stop "A" is done' in refusal(state, v1.Update(problem=mended))
    assert 'problem.vehicles: vehicle "van #2" has left' in refusal(state, v1.Update(problem=problem(STOPS, VAN)))
    assert list(reasons(after(day, v1.Update(problem=problem(STOPS, VAN))).plan)) == ["C", "E"]


def restored(state, earlier):
    return after(state, v1.Update(restore={"revision": 1}), earlier={1: earlier})


def test_undo_brings_back_the_orders_and_the_routes(day):
    state = restored(after(day, add("N", "A"), cancel("B"), move("C", "van", pin=True)), day)
    assert state.problem == day.problem and state.plan.routes == day.plan.routes
    assert "updates[0].restore.revision: " in refusal(day, v1.Update(restore={"revision": 7}))


def test_undo_keeps_the_present_and_every_later_fact():
    day = planned(STOPS, VANS, "A B C", "E")
    news = [add("N", "A"), done("N", 490), failed("A", 491, (600, 660)), cancel("C"), late(20), broken(copy=1)]
    present = after(day, *news)
    state = restored(present, day)
    assert shown(state) == ["N A! | B C A", ""] and state.plan.routes[1].stopped
    assert starts(state)[2] == starts(present)[2] and state.problem.now_s == 491 * MINUTE


def adopted(began, present, *routes):
    """As if the job had found these routes."""
    request = days.job_problem(began)
    del request.initial_routes[:]
    request.initial_routes.extend(v1.InitialRoute(**route(each, copy=copy)) for copy, each in enumerate(routes))
    result = days.adopt(began, present, haiso.evaluate(request))
    if not isinstance(result, str):
        check(result)
    return result


def test_a_job_s_plan_takes_in_what_happened_while_it_ran():
    day = planned("ABCE", VANS, "A B", "C E")
    assert shown(adopted(day, after(day, done("A", 490)), "E B", "C A")) == ["A | E B", "C"]
    assert shown(adopted(day, after(day, cancel("A"), move("B")), "E B", "C A")) == ["E", "C"]
    assert shown(adopted(day, after(day, move("B", "van", before="A")), "A B", "E C")) == ["B A", "E C"]
    assert "N" in shown(adopted(day, after(day, add("N", "C")), "B A", "E C"))[1]
    assert reasons(adopted(day, after(day, failed("A", 490)), "E B", "C A").plan) == {"A": "FAILED"}


def test_the_day_keeps_its_plan_rather_than_lose_a_stop_or_break_a_rule():
    day = planned({**STOPS, "C": {"delivery": {"kg": 4}}}, VANS, "A B", "C E")
    assert 'leave out "N"' in adopted(
        day, after(day, add("N", "A", delivery={"kg": 6}, pinned={"vehicle": "van", "copy": 0})), "A B C E"
    )
    tight = planned({"A": {}, "B": {"windows": [window(0, 505)]}}, VAN, "B A")
    assert "break a rule" in adopted(tight, after(tight, now(470), late(10)), "A B")
    swapped = adopted(day, after(day, now(485)), "A E", "C B")
    assert isinstance(swapped, str) or shown(swapped) == ["A B", "C E"]


def test_a_day_s_job_aspires_to_move_no_stop_once_it_is_under_way(day):
    assert not days.job_problem(day).aspirations.HasField("stops_moved")
    assert days.job_problem(after(day, now(470))).aspirations.stops_moved == v1.Aspiration(ideal_max=0)


def test_the_library_changes_no_argument_and_gives_a_problem_to_solve():
    request = problem(STOPS, VANS)
    plan = solve(request, 100)
    before = copied(request), copied(plan)
    new_problem, new_plan = haiso.update(request, plan, [now(495, assume=True)])
    assert (request, plan) == before and new_plan.routes[0].done == 1
    assert steps_of(solve(new_problem, 100))[0][0] == steps_of(plan)[0][0]
    assert haiso.quote(new_problem, new_plan, v1.Stop(location="A"), [v1.Window(end_s=60)])[0].reason
    with pytest.raises(TypeError, match=r"haiso\.v1\.Update"):
        haiso.update(request, plan, [{"now": {}}])
