"""Shipments, set-up times and the last unloading. See `tests.builders` for the defaults."""

import pytest

import haiso
from haiso import v1
from tests.builders import MINUTE, NO_ROAD, broken_rules, problem, reasons, route, solve, steps_of, window

VAN = {"capacity": {"kg": 10}}
TIPPER = VAN | {"reload": {"locations": ["T"], "before_end": True, "max_trips": 1}}


def shipment(ends, kg=0):
    return {"id": ends, "pickup": ends[0], "delivery": ends[1], "load": {"kg": kg} if kg else {}}


def test_a_shipment_is_picked_up_first_though_the_other_way_round_is_shorter():
    plan = solve(problem("AB", minutes={"DB": 1, "BA": 1, "AD": 1}, shipments=[shipment("AB")]))
    assert (steps_of(plan), plan.summary.cost) == (["A B"], 30)


@pytest.mark.parametrize(("kg", "steps"), [(5, "A C B E"), (6, "A B C E")])
def test_shipments_ride_together_only_if_they_fit(kg, steps):
    near = dict.fromkeys(("DA", "AC", "CB", "BE", "ED"), 1)
    assert steps_of(solve(problem("ABCE", VAN, near, shipments=[shipment("AB", 5), shipment("CE", kg)]))) == [steps]


def test_a_shipment_stays_on_board_through_a_reload_and_shares_the_capacity():
    stops, vehicle = {"A": {}, "B": {}, "C": {"delivery": {"kg": 7}}}, VAN | {"reload": {"locations": ["D"]}}
    plan = haiso.evaluate(problem(stops, vehicle, shipments=[shipment("AB", 4)], initial_routes=[route("A @D C B")]))
    assert [step.load["kg"] for step in plan.routes[0].steps] == [4, 11, 4, 0]
    assert broken_rules(plan) == ["CAPACITY"]


@pytest.mark.parametrize(
    ("routes", "words"),
    [(["B A"], ["before it is picked up"]), (["A"], ["not deliver"]), (["A", "B"], ["not deliver", "not pick it up"])],
)
def test_a_shipment_that_is_parted_or_out_of_order_is_a_violation(routes, words):
    given = [route(steps, copy=copy) for copy, steps in enumerate(routes)]
    plan = haiso.evaluate(problem("AB", VAN | {"count": 2}, shipments=[shipment("AB", 1)], initial_routes=given))
    assert broken_rules(plan) == ["SHIPMENT"] * len(words)
    assert all(word in violation.detail for word, violation in zip(words, plan.violations, strict=True))
    assert all(step.load["kg"] >= 0 for each in plan.routes for step in each.steps)


@pytest.mark.parametrize(
    ("pickup", "delivery", "fields", "reason", "words"),
    [
        ({"windows": [window(0, 9)]}, {}, {}, "WINDOW", 'its pickup, "A"'),
        ({}, {"windows": [window(0, 19)]}, {}, "WINDOW", 'its delivery, "B". Its window closes at 00:19'),
        ({}, {"skills": ["lift"]}, {}, "SKILL", '"lift"'),
        ({}, {}, {"kg": 11}, "CAPACITY", "11 kg"),
        ({}, {}, {"minutes": {"AB": NO_ROAD, "AC": NO_ROAD}}, "NO_ROAD", 'to its delivery, "B"'),
    ],
)
def test_a_shipment_that_cannot_be_served_says_which_end_fails(pickup, delivery, fields, reason, words):
    stops = {"A": pickup, "B": delivery, "C": {}}
    plan = solve(problem(stops, VAN, fields.get("minutes"), shipments=[shipment("AB", fields.get("kg", 1))]))
    assert (steps_of(plan), reasons(plan)) == (["C"], {"A": reason, "B": reason})
    assert all('Shipment "AB"' in each.detail and words in each.detail for each in plan.unassigned)


@pytest.mark.parametrize(("prices", "cost"), [((14, 15), 29), ((16, 15), 30), ((1, None), 30)])
def test_a_shipment_is_optional_only_if_both_stops_are_at_the_sum_of_their_prices(prices, cost):
    stops = {name: {"skip_cost": price} for name, price in zip("AB", prices, strict=True)}
    plan = solve(problem(stops, shipments=[shipment("AB")]))
    assert plan.summary.cost == cost
    assert set(reasons(plan).values()) <= {"CHEAPER_TO_SKIP"}


@pytest.mark.parametrize("given", ["A B", "A"])
def test_the_delivery_of_a_locked_pickup_stays_on_its_vehicle(given):
    fleet = [{"cost": {"per_hour": 600}}, {"id": "cheap"}]
    plan = solve(problem("ABC", fleet, shipments=[shipment("AB")], initial_routes=[route(given, locked=1)]))
    assert steps_of(plan) == ["A B", "C"]
    assert ['locked pickups: "B"' in each for each in plan.warnings] == [True] * (given == "A")


def test_a_start_with_one_end_too_late_loses_both_and_plans_them_anew():
    stops = {"A": {}, "B": {"windows": [window(0, 20)]}, "C": {}}
    plan = solve(problem(stops, shipments=[shipment("AB")], initial_routes=[route("C A B")]))
    assert steps_of(plan) == ["A B C"] and 'anew: "A", "B"' in plan.warnings[0]


@pytest.mark.parametrize(
    ("shipments", "field", "words"),
    [
        (["AX"], "shipments[0].delivery", 'no stop "X"'),
        (["AA"], "shipments[0].delivery", "its pickup too"),
        (["AB", "BC"], "shipments[1].pickup", "in shipments[0] already"),
        (["AE"], "shipments[0].delivery", "stops[3].release_s"),
    ],
)
def test_a_bad_shipment_is_refused_with_its_path(shipments, field, words):
    stops = {"A": {}, "B": {}, "C": {}, "E": {"release_s": 1}}
    with pytest.raises(haiso.InvalidInputError) as refusal:
        solve(problem(stops, shipments=list(map(shipment, shipments))))
    (fault,) = refusal.value.faults
    assert fault.field == field and words in fault.description


def test_stops_at_one_door_are_served_together_to_save_the_set_up():
    near = {"location": "N", "setup_s": 5 * MINUTE}
    stops = {"A": near, "B": near, "F": {"windows": [window(0, 24)]}}
    plan = solve(problem(stops, minutes={"DF": 20, "FD": 20}))
    assert steps_of(plan) in (["F A B"], ["F B A"]) and plan.summary.cost == 45


@pytest.mark.parametrize(("steps", "lengths"), [("A B", [6, 1]), ("A ~tea B", [6, 2, 1]), ("A @N B", [6, 0, 6])])
def test_a_reload_takes_the_set_up_again_and_a_break_does_not(steps, lengths):
    near = {"location": "N", "setup_s": 5 * MINUTE, "service_s": MINUTE}
    vehicle = {"reload": {"locations": ["N"]}, "breaks": [{"id": "tea", "duration_s": 2 * MINUTE}]}
    (driven,) = haiso.evaluate(problem({"A": near, "B": near}, vehicle, initial_routes=[route(steps)])).routes
    assert [(step.departure_s - step.start_s) / MINUTE for step in driven.steps] == lengths


@pytest.mark.parametrize(("load", "steps"), [("pickup", "A @T"), ("delivery", "A")])
def test_pickups_are_unloaded_in_a_last_step_that_starts_no_trip(load, steps):
    request = problem({"A": {load: {"kg": 5}}}, TIPPER, {"DT": 10})
    assert steps_of(solve(request)) == [steps]


def test_a_route_that_ends_loaded_is_a_violation_and_is_repaired():
    request = problem({"A": {"pickup": {"kg": 5}}}, TIPPER, {"DT": 10}, initial_routes=[route("A", locked=1)])
    (violation,) = haiso.evaluate(request).violations
    assert violation.rule == v1.Rule.RULE_RELOAD and "5 kg" in violation.detail
    assert steps_of(solve(request)) == ["A @T"]


def test_a_tip_that_is_too_far_for_the_shift_is_a_reason():
    request = problem({"A": {"pickup": {"kg": 5}}}, TIPPER | {"shift": window(0, 29)}, {"DT": 10})
    assert reasons(solve(request)) == {"A": "SHIFT"}


@pytest.mark.parametrize(
    ("request_", "words"),
    [
        (problem("AB", shipments=[shipment("AB")]), "shipments"),
        (problem({"A": {"setup_s": 1}}), "set-up"),
        (problem("A", {"latest_departure_s": 0}), "latest departure"),
        (problem("A", {"reload": {"locations": ["D"], "before_end": True}}), "last unloading"),
    ],
)
def test_the_papers_method_refuses_these_rules_by_name(request_, words):
    with pytest.raises(haiso.InvalidInputError, match=words):
        haiso.solve(request_, v1.Options(method=v1.Method.METHOD_PAPER))
