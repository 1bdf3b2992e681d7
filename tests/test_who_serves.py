"""Priorities, named vehicles, joint visits and pay, on cases that can be worked out by hand."""

import pytest

import haiso
from haiso import v1
from tests.builders import HOUR, MINUTE, broken_rules, pause, problem, reasons, route, solve, steps_of, window

TWO_VANS = {"count": 2}


def van(copy=None, vehicle="van"):
    return {"vehicle": vehicle} | ({} if copy is None else {"copy": copy})


def drivers(plan):
    return {step.stop: (each.vehicle, each.copy) for each in plan.routes for step in each.steps if step.stop}


def details(plan):
    return {each.stop: each.detail for each in plan.unassigned}


def kg(amount, **fields):
    return {"delivery": {"kg": amount}, **fields}


def visit(*orders):
    return {f"X{number}": {"location": "X", "together": "x", **order} for number, order in enumerate(orders)}


def test_one_urgent_stop_goes_before_two_others_which_are_told_so():
    plan = solve(problem({"A": kg(5), "B": kg(5), "H": kg(10, priority=1)}, {"capacity": {"kg": 10}}))
    assert steps_of(plan) == ["H"] and plan.summary.cost == 20
    assert reasons(plan) == {"A": "PRIORITY", "B": "PRIORITY"}
    assert 'more urgent stops come first: "H"' in details(plan)["A"]


def test_priorities_are_summed():
    stops = {"A": kg(5, priority=60), "B": kg(5, priority=60), "H": kg(10, priority=100)}
    assert reasons(solve(problem(stops, {"capacity": {"kg": 10}}))) == {"H": "NO_PLACE"}


def test_at_equal_priority_the_fewest_stops_are_left_out():
    stops = {"A": kg(5, priority=50), "B": kg(5, priority=50), "H": kg(10, priority=100)}
    assert list(reasons(solve(problem(stops, {"capacity": {"kg": 10}})))) == ["H"]


def test_urgent_stops_on_a_vehicle_that_could_not_serve_it_are_not_blamed():
    stops = {"A": kg(6, skills=["lift"]), "B": kg(6, skills=["lift"]), "H": {"priority": 9, "pinned": van(0, "car")}}
    plan = solve(problem(stops, [{"capacity": {"kg": 10}, "skills": ["lift"]}, {"id": "car"}]))
    assert list(reasons(plan).values()) == ["NO_PLACE"]


@pytest.mark.parametrize("field", ["pinned", "allowed_vehicles", "preferred_vehicles"])
def test_a_stop_gets_the_copy_that_it_names(field):
    named = {name: {field: van(copy) if field == "pinned" else [van(copy)]} for name, copy in (("A", 2), ("B", 1))}
    assert drivers(solve(problem(named, {"count": 4}))) == {"A": ("van", 2), "B": ("van", 1)}


def test_a_reference_without_a_copy_is_any_of_them():
    stops = {name: kg(10, allowed_vehicles=[van()]) for name in "AB"}
    fleet = [{"id": "cheap", "count": 2, "cost": {"per_hour": 1}}, TWO_VANS]
    plan = solve(problem(stops, [each | {"capacity": {"kg": 10}} for each in fleet]))
    assert sorted(drivers(plan).values()) == [("van", 0), ("van", 1)]


def test_a_pin_holds_the_whole_shipment():
    shipments = [{"id": "s", "pickup": "A", "delivery": "B"}]
    plan = solve(problem({"A": {}, "B": {"pinned": van(1)}}, TWO_VANS, shipments=shipments))
    assert drivers(plan) == {"A": ("van", 1), "B": ("van", 1)}


def test_a_start_on_the_wrong_vehicle_is_broken_in_an_evaluation_and_mended_in_a_search():
    stops = {"A": {"pinned": van(1)}, "B": {"allowed_vehicles": [van(1)]}}
    request = problem(stops, TWO_VANS, initial_routes=[route("A B")])
    evaluated = haiso.evaluate(request)
    assert broken_rules(evaluated) == ["ALLOWED_VEHICLES", "PINNED"]
    assert evaluated.violations[1].detail == 'Stop "A" is pinned to "van #2".'
    assert set(drivers(solve(request)).values()) == {("van", 1)}


def test_a_pin_is_named_where_another_vehicle_would_do():
    fleet = [{"capacity": {"kg": 5}}, {"id": "truck", "capacity": {"kg": 50}}]
    stops = {"A": kg(9, pinned=van()), "B": kg(9, allowed_vehicles=[van()]), "C": kg(99, pinned=van())}
    plan = solve(problem(stops, fleet))
    assert reasons(plan) == {"A": "PINNED", "B": "ALLOWED_VEHICLES", "C": "CAPACITY"}
    assert details(plan)["A"] == 'It is pinned to "van". Its delivery is 9 kg against a capacity of 5 kg.'


def test_a_pin_to_a_full_vehicle_is_named():
    plan = solve(problem({name: kg(6, pinned=van(0)) for name in "AB"}, TWO_VANS | {"capacity": {"kg": 10}}))
    assert list(reasons(plan).values()) == ["PINNED"] and '"van #1"' in plan.unassigned[0].detail


def test_a_vehicle_that_is_out_of_the_fleet_frees_its_pins_but_allows_nothing():
    stops = {"A": {"pinned": van(None, "off")}, "B": {"allowed_vehicles": [van(None, "off")]}}
    plan = solve(problem(stops, [{}, {"id": "off", "count": 0}]))
    assert steps_of(plan) == ["A"] and reasons(plan) == {"B": "ALLOWED_VEHICLES"}
    assert any("has lapsed" in warning for warning in plan.warnings)


def test_preferences_imply_an_aspiration_and_count_unserved_stops():
    stops = {"A": {"preferred_vehicles": [van(0)]}, "B": {"preferred_vehicles": [van(0)], "skills": ["none"]}}
    (result,) = solve(problem(stops, TWO_VANS)).aspirations
    assert (result.measure, result.achieved, result.satisfaction) == ("preferences_missed", 1, 0.5)


@pytest.mark.parametrize(("spend", "missed", "cost"), [(0, 1, 30), (50, 0, 40)])
def test_a_preference_is_met_only_as_far_as_may_be_spent(spend, missed, cost):
    stops = {"A": {"preferred_vehicles": [van(0)]}, "B": {"preferred_vehicles": [van(1)]}}
    plan = solve(problem(stops, TWO_VANS, max_extra_cost_percent=spend))
    assert (plan.aspirations[0].achieved, plan.summary.cost, plan.summary.cost_without_aspirations) == (
        missed,
        cost,
        30,
    )


def test_a_visit_is_made_by_one_vehicle_even_if_that_means_waiting():
    stops = visit({"windows": [window(0, 20)]}, {"windows": [window(100, 110)]}) | {"A": {"windows": [window(40, 50)]}}
    plan = solve(problem(stops, TWO_VANS))
    assert sorted(steps_of(plan)) == ["A", "X0 X1"]


def test_a_visit_unloads_first_and_may_have_a_break_in_it():
    stops = visit({"pickup": {"kg": 10}, "service_s": HOUR}, kg(10, service_s=HOUR))
    driver = {"capacity": {"kg": 10}, "shift": window(0, 175), "breaks": [pause("lunch", 60, 80, 30)]}
    assert steps_of(solve(problem(stops, driver), 5000)) == ["X1 ~lunch X0"]


@pytest.mark.parametrize("steps", ["X0 A X1", "X0 @D X1 A", "X0 A"])
def test_a_parted_visit_is_broken_in_an_evaluation_and_mended_in_a_search(steps):
    request = problem(visit({}, {}) | {"A": {}}, {"reload": {"locations": ["D"]}}, initial_routes=[route(steps)])
    assert set(broken_rules(haiso.evaluate(request))) == {"TOGETHER"}
    assert solve(request).summary.cost == 30


def test_a_lock_that_ends_inside_a_visit_keeps_the_visit_whole():
    request = problem(visit({}, {}) | {"A": {}, "B": {}}, initial_routes=[route("B X1 A X0", locked=2)])
    assert steps_of(solve(request)) == ["B X1 X0 A"]


def test_the_other_order_of_a_visit_is_named():
    plan = solve(problem(visit({}, {"skills": ["crane"]})))
    assert reasons(plan) == {"X0": "TOGETHER", "X1": "SKILL"} and 'stop "X1"' in details(plan)["X0"]


def test_orders_that_fit_only_apart_are_not_served():
    plan = solve(problem(visit(kg(6), kg(6)), TWO_VANS | {"capacity": {"kg": 10}}))
    assert reasons(plan) == {"X0": "TOGETHER", "X1": "TOGETHER"} and "12 kg against" in details(plan)["X1"]


@pytest.mark.parametrize(("prices", "cost"), [((15, 15), 20), ((9, 9), 18), ((1, None), 20)])
def test_a_visit_is_skipped_whole_and_only_if_all_its_stops_are_optional(prices, cost):
    assert solve(problem(visit(*({"skip_cost": price} for price in prices)))).summary.cost == cost


@pytest.mark.parametrize(
    ("pay", "cost"),
    [
        ({"overtime_after_s": HOUR, "overtime_per_hour": 90}, 60 + 90),
        ({"min_paid_s": 3 * HOUR}, 180),
        ({"min_paid_s": HOUR}, 120),
        ({"min_paid_s": 4 * HOUR, "overtime_after_s": 3 * HOUR, "overtime_per_hour": 100}, 280),
        ({"per_km": 1, "overtime_after_s": HOUR, "overtime_per_hour": 7}, 10 + 7),
    ],
)
def test_two_hours_are_paid(pay, cost):
    assert solve(problem({"A": {"service_s": 100 * MINUTE}}, {"cost": pay})).summary.cost == pytest.approx(cost)


def test_work_goes_to_the_driver_who_is_paid_anyway_and_not_into_overtime():
    stops = {name: {"service_s": 50 * MINUTE} for name in "ABCF"} | {"E": {"pinned": van(0, "employee")}}
    hired = {"id": "hired", "cost": {"per_hour": 30, "overtime_after_s": 70 * MINUTE, "overtime_per_hour": 600}}
    plan = solve(problem(stops, [hired, {"id": "employee", "cost": {"min_paid_s": 200 * MINUTE}}]))
    assert [each.duration_s / MINUTE for each in plan.routes] == [70, 200] and plan.summary.cost == 235


def test_where_pay_is_flat_the_days_are_as_short_as_where_it_is_not():
    line = {f"{a}{b}": 3 * abs(ord(a) - ord(b)) for a in "ABCDEFG" for b in "ABCDEFG"}
    fleet = {"count": 2, "max_stops": 3, "cost": {"min_paid_s": 8 * HOUR}}
    summary = solve(problem("AEBFCG", fleet, line)).summary
    assert (summary.cost, summary.duration_s) == (960, 36 * MINUTE)


@pytest.mark.parametrize(
    ("stops", "vehicle", "path"),
    [
        ({"A": {"priority": 101}}, {}, "stops[0].priority"),
        ({"A": {"priority": 1, "skip_cost": 5}}, {}, "stops[0].priority"),
        ({"A": {"pinned": van(None, "vam")}}, {}, "stops[0].pinned.vehicle"),
        ({"A": {"pinned": {}}}, {}, "stops[0].pinned.vehicle"),
        ({"A": {"allowed_vehicles": [van(), van(1)]}}, {}, "stops[0].allowed_vehicles[1].copy"),
        ({"A": {"preferred_vehicles": [van(0, "bus")]}}, {}, "stops[0].preferred_vehicles[0].vehicle"),
        ({"A": {"together": "x"}, "B": {"together": "x"}}, {}, "stops[1].together"),
        ("A", {"cost": {"overtime_after_s": 0}}, "vehicles[0].cost.overtime_per_hour"),
        ("A", {"cost": {"overtime_per_hour": 90}}, "vehicles[0].cost.overtime_after_s"),
        ("A", {"cost": {"overtime_after_s": 1, "overtime_per_hour": 59}}, "vehicles[0].cost.overtime_per_hour"),
    ],
)
def test_faults_are_refused_with_their_path(stops, vehicle, path):
    with pytest.raises(haiso.InvalidInputError) as refusal:
        solve(problem(stops, vehicle))
    assert [fault.field for fault in refusal.value.faults] == [path]


def test_a_shipments_stop_can_be_in_no_visit():
    with pytest.raises(haiso.InvalidInputError, match=r"stops\[0\].together"):
        solve(problem(visit({}, {}) | {"A": {}}, shipments=[{"id": "s", "pickup": "X0", "delivery": "A"}]))


def test_the_papers_methods_refuse_each_field_by_name():
    stop = {"priority": 1, "allowed_vehicles": [van()], "pinned": van(), "preferred_vehicles": [van()], "together": "x"}
    request = problem({"A": stop}, {"cost": {"overtime_after_s": 1, "overtime_per_hour": 90, "min_paid_s": 1}})
    with pytest.raises(haiso.InvalidInputError) as refusal:
        haiso.solve(request, v1.Options(method=v1.Method.METHOD_PAPER))
    assert {fault.field.rpartition(".")[2] for fault in refusal.value.faults} == {
        *stop,
        "overtime_after_s",
        "min_paid_s",
    }


def under_way(stops, steps, done, minute, fleet=TWO_VANS, **status):
    """The first van has left at 0, and made so many of its steps as planned."""
    request = problem(stops, fleet, initial_routes=[route(steps)])
    planned = haiso.evaluate(request).routes[0].steps
    request.initial_routes[0].CopyFrom(
        v1.InitialRoute(vehicle="van", steps=planned, departure_s=0, done=done, **status)
    )
    request.now_s = minute * MINUTE
    return request


def test_a_pin_lapses_when_its_vehicle_stops_but_the_allowed_vehicles_hold():
    stops = {"A": {}, "B": {"pinned": van(0)}, "C": {"allowed_vehicles": [van(0)]}}
    plan = solve(under_way(stops, "A B C", 1, 10, stopped=True))
    assert drivers(plan)["B"] == ("van", 1) and reasons(plan) == {"C": "ALLOWED_VEHICLES"}


def test_the_goods_of_a_visit_are_collected_and_delivered_together():
    stops = {"A": {}} | visit(kg(1), kg(2), {"pickup": {"kg": 1}})
    request = under_way(stops, "A X0 X1 X2", 1, 10, TWO_VANS | {"capacity": {"kg": 5}}, stopped=True)
    plan = solve(request)
    rescue = [step.stop or "collect" for step in plan.routes[1].steps]
    assert rescue[:2] == ["collect"] * 2 and sorted(rescue[2:]) == ["X0", "X1", "X2"]
    assert not haiso.evaluate(request, plan).violations


def test_a_visit_that_has_begun_is_finished_first():
    stops = visit(*[{"service_s": 10 * MINUTE}] * 3) | {"A": {"windows": [window(0, 45)], "priority": 100}}
    plan = solve(under_way(stops, "X0 X1 X2", 1, 20, {}))
    assert steps_of(plan) == ["X0 X1 X2"]


def test_a_stop_that_can_no_longer_be_reached_does_not_blame_the_urgent_ones():
    stops = {"A": {"priority": 5}, "B": {"priority": 5}, "C": {"windows": [window(0, 15)]}}
    assert reasons(solve(under_way(stops, "A B", 1, 10, {}))) == {"C": "WINDOW"}


def test_done_stops_count_among_the_preferences_and_the_past_among_the_hours():
    stops = {"A": {"preferred_vehicles": [van(1)]}, "B": {"preferred_vehicles": [van(0)]}}
    fleet = TWO_VANS | {"cost": {"overtime_after_s": 15 * MINUTE, "overtime_per_hour": 120}}
    plan = solve(under_way(stops, "A B", 1, 10, fleet))
    assert (plan.aspirations[0].achieved, plan.summary.cost) == (1, 15 + 30)
