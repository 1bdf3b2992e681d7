"""Each hard rule at its bound and just past it, with loads and costs worked out on paper."""

import pytest

import haiso
from tests.builders import MINUTE, NO_ROAD, broken_rules, pause, problem, reasons, route, window

KG = {"capacity": {"kg": 10}}
RELOAD = {"reload": {"locations": ["D"], "max_trips": 2}}


@pytest.mark.parametrize(
    ("stop", "kept", "broken", "rule", "words"),
    [
        ({"delivery": {"kg": 5}}, {"capacity": {"kg": 10}}, {"capacity": {"kg": 9.999999}}, "CAPACITY", "10 kg"),
        ({"pickup": {"kg": 5}}, {"capacity": {"kg": 10}}, {"capacity": {"kg": 0}}, "CAPACITY", "capacity of 0 kg"),
        ({}, {"shift": {"end_s": 1800}}, {"shift": {"end_s": 1799}}, "SHIFT", "00:30 (1800 s)"),
        (
            {},
            {"max_duration_s": 1800},
            {"max_duration_s": 1799},
            "MAX_DURATION",
            "against a limit of 29 min 59 s (1,799",
        ),
        ({}, {"max_distance_m": 15_000}, {"max_distance_m": 14_999}, "MAX_DISTANCE", "15,000 m"),
        ({}, {"max_stops": 2}, {"max_stops": 1}, "MAX_STOPS", "2 stops"),
        ({"windows": [window(0, 20)]}, {}, {"shift": {"start_s": 1}}, "WINDOW", "1 s late"),
        (
            {"windows": [window(0, 20)]},
            {"breaks": [pause("tea", 0, 30, 5)]},
            {"breaks": [pause("tea", 0, 29, 5)]},
            "BREAK",
            "not taken",
        ),
        ({"release_s": 60}, {"latest_departure_s": 60}, {"latest_departure_s": 59}, "SHIFT", "may leave until"),
    ],
)
def test_a_bound_is_inclusive(stop: dict, kept: dict, broken: dict, rule: str, words: str) -> None:
    plans = [
        haiso.evaluate(problem({"A": stop, "B": stop}, vehicle, initial_routes=[route("A B")]))
        for vehicle in (kept, broken)
    ]
    assert [broken_rules(plan) for plan in plans] == [[], [rule]]
    assert words in plans[1].violations[0].detail


@pytest.mark.parametrize(
    ("vehicle", "steps", "rules"),
    [
        (RELOAD, "A @D B", []),
        (RELOAD, "A @D B @D C", ["RELOAD"]),
        (RELOAD, "A @C B", ["RELOAD"]),
        ({}, "A @D B", ["RELOAD"]),
        ({}, "A B A", ["REPEATED_STOP"]),
        ({"breaks": [pause("tea", 5, 15, 1)]}, "A ~tea B", []),
        ({"breaks": [pause("tea", 5, 15, 1)]}, "A B ~tea", ["BREAK"]),
        ({"breaks": [pause("tea", 5, 15, 1)]}, "~tea A ~tea B", ["BREAK"]),
    ],
)
def test_steps_are_checked_where_they_stand(vehicle: dict, steps: str, rules: list[str]) -> None:
    assert broken_rules(haiso.evaluate(problem("ABC", vehicle, initial_routes=[route(steps)]))) == rules


def test_every_violation_is_listed_with_its_vehicle_and_stop() -> None:
    stops = {"A": {"skills": ["lift", "fridge"]}, "B": {}}
    request = problem(stops, {"count": 2, "skills": ["lift"]}, {"AB": NO_ROAD}, initial_routes=[route("A B", copy=1)])
    plan = haiso.evaluate(request)
    assert broken_rules(plan) == ["SKILL", "NO_ROAD"]
    assert [(each.vehicle, each.copy, each.stop) for each in plan.violations] == [("van", 1, "A"), ("van", 1, "")]


@pytest.mark.parametrize(("steps", "loads", "rules"), [("A B", [0, 6], []), ("B A", [13, 6], ["CAPACITY"])])
def test_the_load_is_checked_along_the_route(steps: str, loads: list[int], rules: list[str]) -> None:
    stops = {"A": {"delivery": {"kg": 7}}, "B": {"pickup": {"kg": 6}}}
    plan = haiso.evaluate(problem(stops, KG, initial_routes=[route(steps)]))
    assert ([step.load["kg"] for step in plan.routes[0].steps], broken_rules(plan)) == (loads, rules)


def test_a_reload_drops_pickups_and_takes_on_deliveries() -> None:
    stops = {"A": {"pickup": {"kg": 9}}, "B": {"delivery": {"kg": 8}}}
    plan = haiso.evaluate(problem(stops, KG | RELOAD, initial_routes=[route("A @D B")]))
    assert ([step.load["kg"] for step in plan.routes[0].steps], broken_rules(plan)) == ([9, 8, 0], [])


def test_a_vehicle_carries_none_of_a_unit_that_it_omits() -> None:
    vehicles = [KG, {"id": "lorry", "capacity": {"pallets": 2}}]
    request = problem({"A": {"delivery": {"pallets": 1}}}, vehicles, initial_routes=[route("A")])
    assert broken_rules(haiso.evaluate(request)) == ["CAPACITY"]


@pytest.mark.parametrize(
    ("cost", "total"),
    [
        ({}, 30),
        ({"fixed": 7}, 37),
        ({"per_km": 2}, 20),
        ({"per_km": 0}, 0),
        ({"per_hour": 0}, 0),
        ({"fixed": 7, "per_hour": 100, "per_km": 2}, 77),
    ],
)
def test_the_cost_of_half_an_hour_and_ten_kilometres(cost: dict, total: float) -> None:
    request = problem({"A": {"service_s": 10 * MINUTE}}, {"cost": cost}, initial_routes=[route("A")])
    assert haiso.evaluate(request).summary.cost == total


def test_skipped_stops_cost_their_price_and_unused_vehicles_nothing() -> None:
    vehicles = {"count": 2, "cost": {"fixed": 100}, **RELOAD}
    routes = [route("A"), route("@D", copy=1)]
    plan = haiso.evaluate(problem({"A": {}, "B": {"skip_cost": 3}, "C": {}}, vehicles, initial_routes=routes))
    assert (plan.summary.cost, plan.summary.vehicles_used) == (123, 1)
    assert reasons(plan) == {"B": "NOT_IN_ROUTES", "C": "NOT_IN_ROUTES"}


@pytest.mark.parametrize(
    ("travel", "seconds", "metres"),
    [
        ([{"plane": {}}], 3, 3),
        ([{"plane": {"truncate": True, "scale": 10}}], 28, 28),
        ([{"estimate": {"speed_kmh": 36, "detour_factor": 1}}], 11_120, 111_195),
        ([], 13_010, 144_554),
    ],
)
def test_legs_from_coordinates(travel: list, seconds: int, metres: int) -> None:
    """The locations are the square root of 8 apart on the plane, and one degree apart on a meridian."""
    locations = [{"id": "D", "x": 0, "y": 0, "lat": 35, "lon": 139}, {"id": "A", "x": 2, "y": 2, "lat": 36, "lon": 139}]
    plan = haiso.evaluate(problem("A", {"end": ""}, locations=locations, travel=travel, initial_routes=[route("A")]))
    assert (plan.summary.duration_s, plan.summary.distance_m) == (seconds, metres)
    assert bool(plan.warnings) == (not travel)
