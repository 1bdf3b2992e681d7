"""One rule of a day under way at a time. Any two places are 10 minutes and 5 km apart, and times are in minutes."""

import pytest
from google.protobuf.json_format import MessageToDict, ParseDict

import haiso
from haiso import engine, v1
from tests.builders import MINUTE, broken_rules, pause, problem, reasons, route, solve, steps_of, window
from tests.underway.days import at, day, left, starts, warns

KG = {"delivery": {"kg": 4}}
VAN = {"capacity": {"kg": 10}}
RELOADS = {**VAN, "reload": {"locations": ["D"], "duration_s": 10 * MINUTE}}


def test_a_done_stop_keeps_its_time_and_new_goods_need_a_reload():
    stops = {"A": {"service_s": 600}, "N": {**KG, "release_s": 660 * MINUTE}}
    plan = solve(day(660, stops, RELOADS, left("A", 480, (490, 500))))
    assert (steps_of(plan), starts(plan)) == (["A @D N"], [490, 660, 680])
    assert (plan.routes[0].departure_s, plan.routes[0].done, plan.summary.cost) == (480 * MINUTE, 1, 210)


def test_a_done_stop_that_was_late_stands():
    stops = {"A": {}, "B": {"windows": [window(0, 485)]}, "C": {}}
    plan = solve(day(530, stops, {"count": 2}, left("A B C", 480, (490, 500), (520, 530))))
    assert (steps_of(plan), starts(plan)) == (["A B C"], [490, 520, 540])
    assert plan.routes[0].steps[1].deviation_s == 35 * MINUTE
    assert not plan.violations and not plan.warnings


def test_a_done_step_that_gives_only_its_start_takes_as_long_as_planned():
    given = route("A B", departure_s=480 * MINUTE, done=1)
    given["steps"][0]["start_s"] = 490 * MINUTE
    assert starts(solve(day(495, {"A": {"service_s": 600}, "B": {}}, {}, given))) == [490, 510]


def test_a_plan_whose_first_stop_is_done_at_the_instant_0_can_be_sent_back():
    request = day(5, "A", {}, left("A", 0, (0, 0), return_s=10 * MINUTE), minutes={"DA": 0})
    assert starts(solve(request)) == [0]


def test_a_vehicle_that_has_not_left_leaves_no_sooner_than_now():
    plan = solve(day(600, "A", {}, route("A")))
    assert (plan.routes[0].departure_s, starts(plan)) == (600 * MINUTE, [610])


def test_a_vehicle_that_had_to_leave_by_now_does_not():
    plan = solve(day(600, "A", {"latest_departure_s": 500 * MINUTE}, route("A")))
    assert reasons(plan) == {"A": "SHIFT"}


@pytest.mark.parametrize(("now", "arrival"), [(505, 560), (600, 600)])
def test_a_vehicle_on_its_way_arrives_as_scheduled_or_now(now, arrival):
    request = day(now, "ABC", {}, left("A B C", 480, (490, 500)))
    request.travel[0].CopyFrom(problem("ABC", minutes={"AB": 60}).travel[0])
    plan = solve(request)
    assert (steps_of(plan), starts(plan)) == (["A B C"], [490, arrival, arrival + 10])


def test_a_vehicle_that_is_at_a_stop_may_go_another_way():
    plan = solve(day(500, "ABC", {}, left("A B C", 480, (490, 500)), minutes={"AB": 60}))
    assert steps_of(plan) == ["A C B"]


def test_a_break_on_the_way_leaves_the_remainder_of_the_leg_to_drive():
    van = {"breaks": [pause("lunch", 520, 600, 30)]}
    plan = solve(day(530, "AB", van, left("A ~lunch B", 480, (490, 500), (520, 550)), minutes={"AB": 60}))
    assert starts(plan) == [490, 520, 590]


def test_a_position_counts_as_driven_and_lapses_at_a_later_step():
    plan = solve(
        day(
            520,
            {"A": {}, "B": {}, "X": {"location": "X"}},
            {},
            left("X A B", 470, (480, 480), (490, 500), position=at("X", 540)),
        )
    )
    assert (starts(plan), plan.routes[0].distance_m) == ([480, 490, 550], 25_000)
    assert plan.routes[0].position == v1.Position(**at("X", 540))
    lapsed = solve(day(560, "ABX", {}, left("X A B", 470, (480, 480), (490, 500), (550, 560), position=at("X", 540))))
    assert lapsed.routes[0].distance_m == 20_000 and not lapsed.routes[0].HasField("position")


def test_a_break_on_the_way_to_a_position_is_not_taken_again_when_the_plan_is_sent_back():
    van = {**RELOADS, "breaks": [pause("lunch", 520, 600, 30)]}
    request = day(510, "AN", van, left("A ~lunch", 480, (490, 500)), minutes={"AD": 60})
    plan = solve(request)
    assert (starts(plan), plan.routes[0].position) == ([490, 520, 600], v1.Position(**at("D", 590)))
    assert haiso.evaluate(request, plan).routes == plan.routes


def test_a_vehicle_that_was_last_seen_a_while_ago_sets_out_now():
    assert starts(solve(day(600, "AB", {}, left("A B", 480, (490, 500), position=at("A", 550))))) == [490, 610]


def test_goods_stay_on_their_vehicle_and_other_stops_may_move():
    stops = {"A": {}, "B": KG, "C": {"windows": [window(0, 520)]}}
    request = day(
        500, stops, {**VAN, "count": 2}, left("A C B", 480, (490, 500)), minutes={"AB": 90, "AC": 90, "CB": 90}
    )
    plan = solve(request)
    assert steps_of(plan) == ["A B", "C"]
    before, after = v1.Assignment(vehicle="van"), v1.Assignment(vehicle="van", copy=1, start_s=510 * MINUTE)
    assert list(plan.changes) == [v1.Change(stop="C", before=before, after=after)]


def test_goods_that_cannot_be_delivered_take_up_room():
    stops = {"A": {}, "B": {"delivery": {"kg": 8}, "windows": [window(0, 495)]}, "P": {"pickup": {"kg": 4}}}
    plan = solve(day(500, stops, VAN, left("A B", 480, (490, 500))))
    assert reasons(plan) == {"B": "WINDOW", "P": "NO_PLACE"}
    assert list(plan.routes[0].on_board) == ["B"] and plan.routes[0].steps[0].load == {"kg": 8}


def test_a_stop_out_of_reach_names_the_minutes_and_the_limit_that_allows_it():
    request = day(500, {"A": {}, "B": {**KG, "windows": [window(0, 495)]}}, VAN, left("A B", 480, (490, 500)))
    detail = solve(request).unassigned[0].detail
    assert "15 min late" in detail and "A limit_max of 900 on arrival_deviation_s" in detail
    request.aspirations.arrival_deviation_s.CopyFrom(v1.Aspiration(ideal_max=0, limit_max=15 * MINUTE))
    assert steps_of(solve(request)) == ["A B"]


@pytest.mark.parametrize("new", [KG, {"release_s": 481 * MINUTE}])
def test_no_delivery_or_later_release_joins_the_trip_under_way(new):
    request = day(500, {"A": {}, "N": new, "P": {"pickup": {"kg": 1}}}, VAN, left("A", 480, (490, 500)))
    plan = solve(request)
    assert (steps_of(plan), reasons(plan)) == (["A P"], {"N": "ROUTE_LIMIT"})


def test_evaluation_reports_goods_that_are_on_another_vehicle():
    routes = left("A", 480, (490, 500), on_board=["B"]), route("B", copy=1)
    plan = haiso.evaluate(day(500, {"A": {}, "B": KG}, {**VAN, "count": 2}, *routes))
    assert broken_rules(plan) == ["ON_BOARD"] and (plan.violations[0].copy, plan.violations[0].stop) == (1, "B")


def test_a_vehicle_that_is_back_goes_out_again_only_by_a_reload():
    back = left("A", 480, (490, 500), return_s=510 * MINUTE)
    assert steps_of(solve(day(600, "AN", RELOADS, back))) == ["A @D N"]
    plan = solve(day(600, "AN", VAN, back))
    assert (steps_of(plan), plan.routes[0].return_s, plan.summary.cost) == (["A"], 510 * MINUTE, 30)


def test_a_stopped_vehicles_goods_are_collected_where_it_stands():
    stops = {"A": {}, "B": {**KG, "service_s": 300}}
    request = day(500, stops, {**VAN, "count": 2}, left("A B", 480, (490, 495), stopped=True))
    request.aspirations.stops_moved.ideal_max = 0
    plan = solve(request)
    broken, rescuer = plan.routes
    assert (broken.return_s, broken.distance_m, list(broken.on_board)) == (495 * MINUTE, 5000, ["B"])
    assert [(step.collect, step.location, step.stop) for step in rescuer.steps] == [("B", "A", ""), ("", "", "B")]
    assert (starts(plan, 1), rescuer.steps[0].load, plan.summary.satisfaction) == ([510, 525], {"kg": 4}, 1)


def test_goods_taken_off_a_stopped_vehicles_route_are_sent_anew():
    plan = solve(day(500, {"A": {}, "B": KG}, {**VAN, "count": 2}, left("A", 480, (490, 495), stopped=True)))
    assert steps_of(plan) == ["A", "B"]


def test_a_vehicle_that_stopped_before_it_left_stays_stopped():
    request = day(500, "A", {}, route("A", stopped=True))
    plan = solve(request)
    assert list(plan.routes) == [v1.Route(vehicle="van", stopped=True)] and plan.summary.vehicles_used == 0
    written = MessageToDict(plan.routes[0], always_print_fields_with_no_presence=True)
    request.initial_routes[0].CopyFrom(ParseDict(written, v1.InitialRoute()))
    again = solve(request)
    assert (again.routes, again.summary.cost, list(reasons(again))) == (plan.routes, 0, ["A"])


def test_a_shipment_on_board_that_cannot_be_delivered_leaves_only_its_delivery():
    shipments = [{"id": "s", "pickup": "A", "delivery": "B", "load": {"kg": 3}}]
    stops = {"A": {}, "B": {"windows": [window(0, 495)]}}
    plan = solve(day(500, stops, VAN, left("A B", 480, (490, 500)), shipments=shipments))
    assert (steps_of(plan), reasons(plan), list(plan.routes[0].on_board)) == (["A"], {"B": "WINDOW"}, ["B"])


def test_a_shipment_that_is_not_picked_up_cannot_be_on_board():
    shipments = [{"id": "s", "pickup": "A", "delivery": "B", "load": {"kg": 3}}]
    with pytest.raises(haiso.InvalidInputError, match=r'on_board\[0\]: .* shipment "s", stop "A", is not done'):
        haiso.evaluate(day(500, "AB", VAN, left("", 480, on_board=["B"]), shipments=shipments))
    own_goods = day(500, {"A": {}, "B": KG}, VAN, left("", 480, on_board=["B"]), shipments=shipments)
    assert steps_of(solve(own_goods)) == ["A B"]


def test_a_shipment_whose_stops_have_goods_on_two_vehicles_is_left_out():
    routes = left("X A", 480, (490, 500)), left("Y B", 480, (490, 500), copy=1)
    shipments = [{"id": "s", "pickup": "A", "delivery": "B"}]
    plan = solve(day(500, {"X": {}, "Y": {}, "A": KG, "B": KG}, {**VAN, "count": 2}, *routes, shipments=shipments))
    assert [each.stop for each in plan.unassigned if "on two vehicles" in each.detail] == ["A", "B"]


def test_what_can_no_longer_be_avoided_is_driven_and_warned_of():
    stops = {"A": {}, "B": {"windows": [window(0, 520)]}}
    plan = solve(day(540, stops, {"shift": window(480, 545)}, left("A B", 480, (490, 500))))
    assert steps_of(plan) == ["A B"] and not plan.violations
    assert warns(plan, '"B"', "20 min late") and warns(plan, "5 min after its shift")


def test_goods_past_the_capacity_are_still_delivered():
    plan = solve(day(500, {"A": {}, "B": KG, "C": KG, "E": KG}, VAN, left("A B C E", 480, (490, 500))))
    assert not plan.unassigned and warns(plan, "2 kg more")
    assert [step.load["kg"] for step in plan.routes[0].steps] == [12, 8, 4, 0]


def test_a_break_whose_window_has_closed_is_taken_at_once():
    request = day(560, "AB", {"breaks": [pause("lunch", 500, 530, 30)]}, left("A B", 480, (490, 560)))
    for plan in (solve(request), haiso.evaluate(request)):
        assert (steps_of(plan), starts(plan)) == (["A ~lunch B"], [490, 560, 600])
        assert warns(plan, '"lunch"', "30 min late") and not plan.violations


def test_a_break_that_is_taken_is_not_owed_and_one_that_is_not_is():
    van = {"breaks": [pause("tea", 500, 510, 5), pause("lunch", 500, 565, 30)]}
    plan = solve(day(560, "AB", van, left("~tea A B", 480, (500, 505), (510, 560))))
    assert steps_of(plan) == ["~tea A ~lunch B"]


@pytest.mark.parametrize("limit", [{"max_duration_s": 35 * MINUTE}, {"max_distance_m": 14_000}, {"max_stops": 1}])
def test_the_past_counts_against_limits(limit):
    plan = solve(day(500, "AB", limit, left("A", 480, (490, 500))))
    assert reasons(plan) == {"B": "ROUTE_LIMIT"}


def test_the_past_counts_in_aspirations():
    wishes = {"route_duration_s": {"ideal_max": 215 * MINUTE}}
    plan = solve(day(680, "AB", {"count": 2}, left("A", 480, (490, 680)), aspirations=wishes))
    assert steps_of(plan) == ["A", "B"] and plan.aspirations[0].achieved == 210 * MINUTE


def test_a_vehicle_that_is_parked_needs_no_second_set_up():
    stops = {"A": {"setup_s": 300}, "B": {"location": "A", "setup_s": 300}}
    assert solve(day(495, stops, {}, left("A B", 480, (490, 495)))).routes[0].return_s == 505 * MINUTE


def test_pickups_on_board_are_still_unloaded_before_the_end():
    van = {**VAN, "reload": {"locations": ["T"], "before_end": True}}
    plan = solve(day(500, {"A": {"pickup": {"kg": 1}}}, van, left("A", 480, (490, 500)), minutes={"DT": 10}))
    assert steps_of(plan) == ["A @T"]


@pytest.mark.parametrize(("direct", "steps"), [(60, "A @T"), (10, "A")])
def test_a_way_home_that_was_planned_by_a_reload_stays_if_it_is_shorter(direct, steps):
    van, minutes = {"reload": {"locations": ["T"]}}, {"AD": direct, "DT": 10}
    assert steps_of(solve(day(500, "A", van, left("A @T", 480, (490, 500)), minutes=minutes))) == [steps]


def test_stops_moved_keeps_customers_with_their_driver_with_no_present():
    request = problem("AB", {"count": 2}, initial_routes=[route("A"), route("B", copy=1)])
    assert len(solve(request).changes) == 1
    request.aspirations.stops_moved.ideal_max = 0
    plan = solve(request)
    assert (steps_of(plan), list(plan.changes), plan.aspirations[0].achieved) == (["A", "B"], [], 0)
    assert haiso.evaluate(request, solve(problem("AB", {"count": 2}))).aspirations[0].achieved == 1


def test_changes_list_what_is_added_and_dropped():
    given = route("A X")
    given["steps"][1]["start_s"] = 1200
    plan = solve(problem({"A": {}, "N": {}, "X": {"skills": ["crane"]}}, initial_routes=[given]))
    assert [(each.stop, each.HasField("before"), each.HasField("after")) for each in plan.changes] == [
        ("N", False, True),
        ("X", True, False),
    ]
    assert plan.changes[1].before.start_s == 1200 and not solve(problem("A")).changes


@pytest.mark.parametrize(("start", "is_warned"), [(10, False), (30, True)])
def test_with_no_present_a_locked_step_that_gets_another_time_is_warned_of(start, is_warned):
    given = route("A B", locked=1)
    given["steps"][0]["start_s"] = start * MINUTE
    assert warns(solve(problem("AB", initial_routes=[given])), 'locked stop "A"', "now_s") == is_warned


def test_a_checkpoint_resumes_to_the_same_plan():
    stops = {"A": {}, "B": KG, "C": KG, "E": KG, "N": KG}
    van = {**RELOADS, "count": 2, "breaks": [pause("lunch", 520, 540, 30)]}
    routes = left("A B", 480, (490, 495), stopped=True), left("C E", 495, copy=1)
    request, options = day(500, stops, van, *routes), v1.Options(iterations=500)
    checkpoint = solve(request)
    resumed = engine.Run(
        request, options, resume_plan=checkpoint, resume_progress=v1.Progress(fraction_done=0.5)
    ).plan()
    assert not checkpoint.unassigned
    assert (resumed.routes, resumed.changes, resumed.warnings) == (
        checkpoint.routes,
        checkpoint.changes,
        checkpoint.warnings,
    )


@pytest.mark.parametrize(
    ("routes", "field", "words"),
    [
        ([route("A", departure_s=60, done=1)], "[0].steps[0].start_s", "needs its times"),
        ([left("A B", 480, (490, 500), (495, 505))], "[0].steps[1].arrival_s", "before steps[0].departure_s"),
        ([left("A", 480, (470, 475))], "[0].steps[0].arrival_s", "before the route's departure_s"),
        ([left("A", 480, (490, 485))], "[0].steps[0].departure_s", "before steps[0].start_s"),
        ([left("A", 480, (610, 620))], "[0].steps[0].start_s", "after now_s"),
        ([left("A", 480, (490, 500)), left("A", 480, (490, 500), copy=1)], "[1].steps[0].stop", "done twice"),
        ([left("A", 700, (710, 720))], "[0].done", "has not left"),
        ([route("A", done=1)], "[0].done", "has not left"),
        ([route("A", on_board=["B"])], "[0].on_board", "has not left"),
        ([route("A", position=at("B", 500))], "[0].position.location", "has not left"),
        ([{**left("A", 480, (490, 500)), "done": 2}], "[0].done", "has 1 steps"),
        ([left("A", 480, position=at("Z", 500))], "[0].position.location", 'no location "Z"'),
        ([left("A", 480, on_board=["Z"])], "[0].on_board[0]", 'no stop "Z"'),
        ([left("", 480, on_board=["A"]), left("", 480, on_board=["A"], copy=1)], "[1].on_board[0]", "already"),
    ],
)
def test_a_contradiction_is_refused_with_its_path(routes, field, words):
    with pytest.raises(haiso.InvalidInputError) as raised:
        haiso.evaluate(day(600, "AB", {"count": 2}, *routes))
    assert [(each.field, words in each.description) for each in raised.value.faults] == [
        (f"initial_routes{field}", True)
    ]


@pytest.mark.parametrize("fields", [{"done": 1}, {"position": at("A", 1)}, {"stopped": True}, {"on_board": ["A"]}])
def test_the_fields_of_a_day_under_way_need_the_present(fields):
    with pytest.raises(haiso.InvalidInputError, match=rf"initial_routes\[0\]\.{next(iter(fields))}: .* needs now_s"):
        haiso.evaluate(problem("A", initial_routes=[route("A", **fields)]))


def test_the_papers_methods_refuse_a_day_under_way_by_name():
    request = day(600, "A", {}, aspirations={"stops_moved": {"ideal_max": 0}})
    with pytest.raises(haiso.InvalidInputError) as raised:
        haiso.solve(request, v1.Options(method="METHOD_PAPER"))
    assert {fault.field for fault in raised.value.faults} == {"now_s", "aspirations.stops_moved"}
