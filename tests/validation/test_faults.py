"""Each fault is refused with its path, the id and the value."""

import math
from collections.abc import Callable

import pytest

from haiso import Fault, InvalidInputError, v1
from haiso.engine.validation import reject_unknown_fields, validate, warnings_about
from tests.builders import pause, problem, rest_after, route, rush

KG = {"capacity": {"kg": 10}}
ONE_PLACE = {"stops": {"A": {"location": "D"}}}
NAP = rest_after("nap", 30, driving=240)
NO_DISTANCES = [{"matrix": {"durations_s": [0, 1, 1, 0]}}]


def faults_of(request: v1.Problem, options: v1.Options | None = None) -> tuple[Fault, ...]:
    with pytest.raises(InvalidInputError) as refusal:
        validate(request, options)
    return refusal.value.faults


def stop(**fields: object) -> v1.Problem:
    return problem({"A": fields}, KG)


def van(**fields: object) -> v1.Problem:
    return problem("A", fields)


def depot(travel: dict | None, **coordinates: object) -> v1.Problem:
    return problem(**ONE_PLACE, locations=[{"id": "D", **coordinates}], travel=[travel] if travel is not None else [])


def jammed(*traffic: dict) -> v1.Problem:
    return problem("A", traffic=traffic)


def starting(*routes: dict) -> v1.Problem:
    return problem("A", initial_routes=list(routes))


def aspiring(**aspirations: dict) -> v1.Problem:
    return problem("A", aspirations=aspirations)


FAULTS = [
    (stop(id=""), "stops[0].id", "needs an id"),
    (stop(id="x" * 257), "stops[0].id", "257 characters"),
    (
        stop(delivery={"kgs": 1}),
        'stops[0].delivery["kgs"]',
        'stop "A": no vehicle names the unit "kgs"; they name "kg"',
    ),
    (stop(pickup={"kg": -1}), 'stops[0].pickup["kg"]', "but is -1"),
    (stop(delivery={"kg": "Infinity"}), 'stops[0].delivery["kg"]', "but is inf"),
    (stop(skip_cost="NaN"), "stops[0].skip_cost", "but is NaN"),
    (stop(skills=[""]), "stops[0].skills", "empty"),
    (stop(windows=[{}] * 65), "stops[0].windows", "65 windows"),
    (stop(windows=[{"start_s": 82800, "end_s": 3600}]), "stops[0].windows[0].end_s", "end it at 90000"),
    (problem(**ONE_PLACE, locations=[{"id": "D"}] * 2, travel=NO_DISTANCES), "locations[1].id", '"D" is repeated'),
    (van(start="DD"), "vehicles[0].start", 'vehicle "van": there is no location "DD"; did you mean "D"?'),
    (van(profile="bike"), "vehicles[0].profile", '"bike"'),
    (van(count=5001), "vehicles", "5,001 vehicles"),
    (van(capacity={"kg": 2e9}), 'vehicles[0].capacity["kg"]', "2000000000"),
    (van(capacity={str(unit): 1 for unit in range(17)}), "vehicles[0].capacity", "17 load units"),
    (van(cost={"per_hour": -1}), "vehicles[0].cost.per_hour", "but is -1"),
    (van(shift={"start_s": 2, "end_s": 1}), "vehicles[0].shift.end_s", "ends at 1, before it starts at 2"),
    (van(reload={}), "vehicles[0].reload.locations", "at least one"),
    (van(reload={"locations": ["D"], "max_trips": 0}), "vehicles[0].reload.max_trips", "is 0"),
    (van(breaks=[pause("tea", 1, 2, 3)] * 2), "vehicles[0].breaks[1].id", '"tea" is repeated'),
    (van(rests=[rest_after("nap", 30)]), "vehicles[0].rests[0]", 'rest "nap" needs a limit'),
    (van(rests=[rest_after("nap", 0, driving=1)]), "vehicles[0].rests[0].duration_s", "above 0"),
    (van(rests=[rest_after("nap", 1, driving=0)]), "vehicles[0].rests[0].after_driving_s", "is 0"),
    (van(rests=[rest_after("nap", 1, driving=1, working=0)]), "vehicles[0].rests[0].after_working_s", "is 0"),
    (van(rests=[NAP | {"id": ""}]), "vehicles[0].rests[0].id", "needs an id"),
    (van(rests=[NAP | {"id": "x" * 257}]), "vehicles[0].rests", "257 characters"),
    (van(rests=[NAP] * 2), "vehicles[0].rests[1].id", '"nap" is repeated'),
    (van(rests=[NAP] * 9), "vehicles[0].rests", "9 rests"),
    (van(rests=[NAP], breaks=[pause("nap", 1, 2, 3)]), "vehicles[0].rests[0].id", "breaks[0]"),
    (jammed(rush(5, 9, 2), rush(0, 6, 2)), "travel[0].traffic[0].window", "traffic[1], which ends at 360"),
    (jammed({"factor": 2}, rush(5, 6, 2)), "travel[0].traffic[1].window", "traffic[0], which has no end"),
    (jammed(rush(2, 1, 2)), "travel[0].traffic[0].window.end_s", "before it starts"),
    (jammed({"window": {}}), "travel[0].traffic[0].factor", "from 0.1 to 10, but is 0"),
    (jammed(rush(1, 2, 10.5)), "travel[0].traffic[0].factor", "but is 10.5"),
    (jammed({"factor": "NaN"}), "travel[0].traffic[0].factor", "but is NaN"),
    (jammed(*[rush(1, 2, 2)] * 201), "travel[0].traffic", "201 traffic windows"),
    (depot({"traffic": [rush(1, 2, 2)]}), "locations[0].lat", "only traffic"),
    (problem("A", {"rests": [NAP]}, initial_routes=[route("~map")]), "initial_routes[0].steps[0].break_id", '"nap"?'),
    (problem("A", {"rests": [NAP]}, initial_routes=[route("~nap " * 1001)]), "initial_routes[0].steps", "1,001 rests"),
    (problem("A", {"cost": {"per_km": 2}}, travel=NO_DISTANCES), "vehicles[0].cost.per_km", "no distances_m"),
    (problem("A", {"max_distance_m": 5}, travel=NO_DISTANCES), "vehicles[0].max_distance_m", "no distances_m"),
    (problem("A", travel=NO_DISTANCES * 2), "travel[1].profile", "repeated"),
    (problem("A", travel=[{"matrix": {"durations_s": [0, 1, -2, 0]}}]), "travel[0].matrix.durations_s[2]", "is -2"),
    (problem("A", time_zone="Asia/Tokyo"), "vehicles[0].shift.start_s", "Unix time"),
    (problem("A", {"shift": {"start_s": 0}}, time_zone="JST+9"), "time_zone", "JST+9"),
    (problem("A", {"shift": {"start_s": 0}}, time_zone="Asia"), "time_zone", "IANA"),
    (depot({}), "travel[0]", "one of matrix"),
    (depot(None), "locations[0].lat", "no travel"),
    (depot({"osrm": {}}), "locations[0].lat", "needs lat and lon"),
    (depot({"plane": {}}, lat=1, lon=1), "locations[0].x", "needs x and y"),
    (depot(None, lat=1), "locations[0].lon", "together"),
    (depot(None, lat="NaN", lon=1), "locations[0].lat", "NaN"),
    (depot(None, lat=1, lon=181), "locations[0].lon", "181"),
    (depot({"estimate": {"speed_kmh": 0}}, lat=1, lon=1), "travel[0].estimate.speed_kmh", "but is 0"),
    (depot({"plane": {"scale": 0}}, x=1, y=1), "travel[0].plane.scale", "but is 0"),
    (aspiring(vehicles_used={"ideal_min": 3, "limit_max": 2}), "aspirations.vehicles_used.limit_max", "ideal_min at 3"),
    (aspiring(route_duration_s={"ideal_max": -1}), "aspirations.route_duration_s.ideal_max", "but is -1"),
    (aspiring(load_percent={"limit_max": "Infinity"}), "aspirations.load_percent.limit_max", "inf"),
    (starting(route("A", "lorry")), "initial_routes[0].vehicle", '"lorry"'),
    (starting(route("A", copy=1)), "initial_routes[0].copy", "count is 1"),
    (starting(route("A"), route("")), "initial_routes[1].copy", "has a route already"),
    (starting(route("A", locked=2)), "initial_routes[0].locked", "is 2"),
    (starting(route("Z")), "initial_routes[0].steps[0].stop", 'no stop "Z"'),
    (starting(route("A @Z")), "initial_routes[0].steps[1].reload", 'no location "Z"'),
    (starting(route("~tea")), "initial_routes[0].steps[0].break_id", 'no break "tea"'),
    (starting({"vehicle": "van", "steps": [{}]}), "initial_routes[0].steps[0]", "one of stop"),
]


@pytest.mark.parametrize(("given", "field", "words"), FAULTS, ids=[field for _, field, _ in FAULTS])
def test_a_fault_is_named(given: v1.Problem, field: str, words: str) -> None:
    (fault,) = faults_of(given)
    assert fault.field == field and words in fault.description


@pytest.mark.parametrize(
    ("fields", "field"),
    [
        ({"time_limit_s": 0}, "time_limit_s"),
        ({"time_limit_s": 3600.5}, "time_limit_s"),
        ({"time_limit_s": math.nan}, "time_limit_s"),
        ({"iterations": 0}, "iterations"),
        ({"iterations": 2**64 - 1}, "iterations"),
        ({"threads": 2**32 - 1}, "threads"),
        ({"method": 99}, "method"),
    ],
)
def test_an_option_out_of_range_is_named(fields: dict, field: str) -> None:
    assert [fault.field for fault in faults_of(problem("A"), v1.Options(**fields))] == [f"options.{field}"]


@pytest.mark.parametrize("method", [v1.Method.METHOD_PAPER, v1.Method.METHOD_PAPER_FIXED_WEIGHTS])
@pytest.mark.parametrize(
    ("given", "feature"),
    [
        (stop(pickup={"kg": 1}), "pickups"),
        (stop(windows=[{"end_s": 1}, {"start_s": 5}]), "several windows"),
        (stop(skills=["ice"]), "skills"),
        (stop(release_s=1), "release times"),
        (stop(skip_cost=0), "optional stops"),
        (van(max_duration_s=1), "limit on duration"),
        (van(max_distance_m=1), "limit on distance"),
        (van(max_stops=1), "limit on stops"),
        (van(breaks=[pause("tea", 1, 2, 3)]), "breaks"),
        (van(rests=[NAP]), "rests"),
        (van(max_driving_s=1), "limit on driving"),
        (jammed(rush(0, 1, 0.1), rush(1, 2, 10)), "traffic"),
        (van(cost={"fixed": 1}), "cost other than"),
        (van(cost={"per_km": 0}), "cost other than"),
        (aspiring(stops_per_route={"ideal_max": 3}), "stops_per_route"),
        (starting(route("A")), "initial routes"),
    ],
)
def test_the_papers_methods_refuse_a_feature_by_name(method: v1.Method, given: v1.Problem, feature: str) -> None:
    validate(given)
    (fault,) = faults_of(given, v1.Options(method=method))
    assert feature in fault.description and v1.Method.Name(method) in fault.description


@pytest.mark.parametrize(
    ("entries", "limit"),
    [(lambda each: each.stops, 10_000), (lambda each: each.vehicles, 5_000), (lambda each: each.locations, 5_000)],
)
def test_a_size_past_its_limit_is_refused_before_its_entries_are_judged(entries: Callable, limit: int) -> None:
    request = problem("A")
    while len(entries(request)) < limit:
        entries(request).add()
    assert not any("past the limit" in fault.description for fault in faults_of(request))
    entries(request).add()
    (fault,) = faults_of(request)
    assert f"past the limit of {limit:,}" in fault.description


def test_loads_whose_sum_would_overflow_are_refused() -> None:
    stops = {str(index): {"location": "D", "delivery": {"kg": 1e9}} for index in range(1001)}
    assert "larger unit" in faults_of(problem(stops, KG))[0].description


def test_a_plane_whose_legs_would_overflow_is_refused() -> None:
    locations = [{"id": "D", "x": 0, "y": 0}, {"id": "A", "x": 3e6, "y": 0}]
    (fault,) = faults_of(problem("A", locations=locations, travel=[{"plane": {"scale": 1000}}]))
    assert "span 3,000,000,000" in fault.description


def test_at_most_twenty_faults_come_at_once() -> None:
    assert len(faults_of(problem({str(index): {"location": "D", "skip_cost": -1} for index in range(50)}))) == 20


def test_a_quoted_id_is_short_and_cannot_steer_a_terminal() -> None:
    (fault,) = faults_of(van(start="\x1b[2J" + "x" * 100_000))
    assert fault.description.isprintable() and len(fault.description) < 200


def test_the_diagonal_of_a_matrix_is_ignored_and_the_request_is_not_changed() -> None:
    request = problem("A", KG, travel=[{"matrix": {"durations_s": [-7, 1, 1, 99]}}])
    before = request.SerializeToString()
    validate(request)
    assert request.SerializeToString() == before


def test_an_unknown_binary_field_is_refused_with_its_path() -> None:
    request = v1.SolveRequest(problem=problem({"A": {"windows": [{}], "delivery": {"kg": 1}}}))
    reject_unknown_fields(request)
    request.problem.stops[0].windows[0].MergeFromString(b"\x78\x01")
    with pytest.raises(InvalidInputError, match=r"problem.stops\[0\].windows\[0\]: unknown field number 15"):
        reject_unknown_fields(request)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (problem("A", {"shift": {"start_s": 28_800}}, time_zone="Asia/Tokyo"), "1970"),
        (van(breaks=[{"id": "tea", "duration_s": 60}]), "never due"),
        (depot(None, lat=35, lon=139), "40 km/h"),
        (depot({"traffic": [rush(1, 2, 2)]}, lat=35, lon=139), "40 km/h"),
        (problem("A", {"shift": {"start_s": 2**31}}, traffic=[rush(420, 540, 2)], time_zone="Asia/Tokyo"), "1970"),
    ],
)
def test_what_is_valid_but_unlikely_is_warned_of(given: v1.Problem, words: str) -> None:
    validate(given)
    (warning,) = warnings_about(given)
    assert words in warning
