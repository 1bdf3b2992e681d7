"""Three places: the round trip 0 > 1 > 2 > 0 takes 100 + 200 + 300 seconds, and the other way round 4,000."""

import json

import pytest

import haiso
from haiso import v1
from haiso.calls import documents
from tests.formats.files import refused
from tests.formats.test_vrplib import evaluate

TIMES = [[0, 100, 1000], [1000, 0, 200], [300, 2000, 0]]
DOUBLED = [[2 * time for time in row] for row in TIMES]
BOTH = {"car": {"durations": TIMES, "distances": DOUBLED}}
COSTS = {"car": {"durations": TIMES, "costs": DOUBLED}}
SHIPMENT = {"pickup": {"id": 1, "location_index": 1}, "delivery": {"id": 1, "location_index": 2}}
ON_THE_GLOBE = {
    "vehicles": [{"id": 7, "start": [139.6, 35.9]}],
    "jobs": [{"id": 1, "location": [139.7, 35.8]}, {"id": 2, "location": [139.7, 35.8]}],
}


def request(vehicle=None, job=None, **fields):
    """`vehicle` and `job` add to the first of each."""
    vehicles = [{"id": 7, "start_index": 0, "end_index": 0} | (vehicle or {})]
    jobs = [{"id": 1, "location_index": 1} | (job or {}), {"id": 2, "location_index": 2}]
    return json.dumps({"vehicles": vehicles, "jobs": jobs, "matrices": {"car": {"durations": TIMES}}} | fields)


def solve(files, content):
    return haiso.solve(files.read(content), v1.Options(iterations=200))


def served(plan):
    return [step.stop for route in plan.routes for step in route.steps]


@pytest.mark.parametrize(
    ("content", "cost"),
    [
        (request(), 600),
        (request(matrices=None, matrix=TIMES), 600),
        (request(job={"service": 50, "time_windows": [[150, 900]]}), 600),
        (request({"costs": {"fixed": 9, "per_hour": 7200}}, {"setup": 50}), 9 + 1200),
        (request({"speed_factor": 2}), 300),
        (request({"costs": {"per_hour": 0, "per_km": 100}}, {"service": 50}, matrices=BOTH), 120),
        (request({"speed_factor": 2}, {"service": 50}, matrices=COSTS), 1200),
        (request({"end_index": None}), 300),
    ],
)
def test_a_plan_costs_what_it_does_in_vroom(files, content, cost):
    plan = solve(files, content)
    assert (served(plan), plan.summary.cost) == (["1", "2"], pytest.approx(cost))


@pytest.mark.parametrize(("limit", "stops"), [(600, ["1", "2"]), (599, [])])
@pytest.mark.parametrize("matrices", [{"car": {"durations": TIMES}}, BOTH])
def test_max_travel_time_counts_only_driving(files, matrices, limit, stops):
    assert served(solve(files, request({"max_travel_time": limit}, {"service": 500}, matrices=matrices))) == stops


def test_a_job_and_a_vehicle_are_carried_over(files):
    vehicle = {"capacity": [5, 6], "skills": [3], "time_window": [10, 9000], "max_tasks": 4, "max_distance": 8000}
    job = {"description": "Bakery", "setup": 5, "service": 6, "delivery": [1, 2], "pickup": [3, 0], "skills": [3]}
    problem = files.read(request(vehicle | {"type": "van"}, job | {"time_windows": [[1, 2], [8, 9]]}, matrices=BOTH))
    assert problem.stops[0] == v1.Stop(
        id="1",
        location="1",
        setup_s=5,
        service_s=6,
        delivery={"load1": 1, "load2": 2},
        pickup={"load1": 3, "load2": 0},
        skills=["3"],
        windows=[{"start_s": 1, "end_s": 2}, {"start_s": 8, "end_s": 9}],
        attributes={"description": "Bakery"},
    )
    (van,) = problem.vehicles
    assert (van.capacity, van.skills, van.attributes) == ({"load1": 5, "load2": 6}, ["3"], {"type": "van"})
    assert (van.shift.start_s, van.shift.end_s, van.max_stops, van.max_distance_m) == (10, 9000, 4, 8000)


def test_a_lone_amount_is_a_delivery(files):
    assert files.read(request({"capacity": [4]}, {"amount": [3]})).stops[0].delivery == {"load": 3}


def test_ids_are_unique_only_within_their_kind(files):
    problem = files.read(request(shipments=[SHIPMENT | {"amount": [2], "skills": [5]}]))
    assert [(stop.id, stop.skills) for stop in problem.stops[2:]] == [("pickup-1", ["5"]), ("delivery-1", ["5"])]
    assert problem.shipments == [
        v1.Shipment(id="shipment-1", pickup="pickup-1", delivery="delivery-1", load={"load": 2})
    ]


def test_coordinates_are_lon_then_lat_and_equal_ones_are_one_place(files):
    problem = files.read(json.dumps(ON_THE_GLOBE))
    assert [(place.lat, place.lon) for place in problem.locations] == [(35.9, 139.6), (35.8, 139.7)]
    assert (list(problem.travel), files.warnings) == ([], [])


def test_only_the_rows_in_use_are_kept_of_a_large_matrix(files):
    durations = [[1000 * row + column if row != column else 0 for column in range(300)] for row in range(300)]
    problem = files.read(request(job={"location_index": 299}, matrices={"car": {"durations": durations}}))
    assert problem.travel[0].matrix.durations_s == [0, 2, 299, 2000, 0, 2299, 299_000, 299_002, 0]


def test_priority_outranks_the_number_of_jobs_and_their_cost(files):
    jobs = [{"id": number, "location_index": 1, "delivery": [1]} for number in (1, 2, 3)]
    urgent = {"id": 4, "location_index": 2, "delivery": [3], "priority": 1}
    assert served(solve(files, request({"capacity": [3], "costs": {"fixed": 10**6}}, jobs=[*jobs, urgent]))) == ["4"]
    assert sorted(served(solve(files, request({"capacity": [6]}, jobs=[*jobs, urgent])))) == ["1", "2", "3", "4"]


def test_a_priority_makes_no_job_optional_however_long_the_wait_for_it(files):
    jobs = [
        {"id": 1, "location_index": 1, "priority": 10, "time_windows": [[0, 3600]]},
        {"id": 2, "location_index": 2, "time_windows": [[400_000, 410_000]]},
    ]
    problem = files.read(request(jobs=jobs))
    assert [(stop.priority, stop.HasField("skip_cost")) for stop in problem.stops] == [(10, False), (0, False)]
    assert served(solve(files, request(jobs=jobs))) == ["1", "2"]


def test_a_break_must_fit_inside_the_shift(files):
    rest = {"breaks": [{"id": 1, "service": 100}]}
    assert len(solve(files, request(rest | {"time_window": [0, 700]})).unassigned) == 0
    assert len(solve(files, request(rest | {"time_window": [0, 699]})).unassigned) == 2


@pytest.mark.parametrize("never", [2**31 - 1, 2_000_000_000, 2**32 - 1])
def test_an_end_that_means_never_is_no_date(files, never):
    jobs = [
        {"id": 1, "location_index": 1, "time_windows": [[28_800, 36_000]]},
        {"id": 2, "location_index": 2, "time_windows": [[0, never]]},
    ]
    assert served(solve(files, request(jobs=jobs))) == ["1", "2"]


def test_an_altitude_is_passed_over(files):
    problem = files.read(json.dumps(ON_THE_GLOBE | {"vehicles": [{"id": 7, "start": [139.6, 35.9, 30]}]}))
    assert (problem.locations[0].lon, problem.locations[0].lat) == (139.6, 35.9)


def test_two_vehicles_may_share_an_id(files):
    plan = solve(files, request(vehicles=[{"id": 7, "start_index": 0, "max_tasks": 1}] * 2))
    assert [route.vehicle for route in plan.routes] == ["7", "7-2"]


def test_unix_times_are_dates_even_for_a_vehicle_with_no_hours(files):
    problem = files.read(request(job={"time_windows": [[1_700_000_000, 1_700_000_000]]}))
    plan = haiso.solve(problem, v1.Options(iterations=200))
    assert (problem.time_zone, plan.routes[0].departure_s) == ("UTC", 1_700_000_000 - 100)


def test_steps_are_a_start_and_a_solution_is_a_plan(files):
    steps = [{"type": "start"}, *({"type": kind, "id": 1} for kind in ("pickup", "job", "delivery")), {"type": "end"}]
    started = haiso.evaluate(files.read(request({"steps": steps}, shipments=[SHIPMENT])))
    solution = json.dumps({"code": 0, "summary": {}, "routes": [{"vehicle": 7, "cost": 600, "steps": steps}]})
    assert evaluate(files, files.read(request(shipments=[SHIPMENT])), solution).routes == started.routes
    assert served(started) == ["pickup-1", "1", "delivery-1"]


def test_a_time_by_type_is_that_of_the_fleet_or_else_the_longest(files):
    job = {"service": 30, "service_per_type": {"van": 20, "lorry": 90}}
    assert (files.read(request({"type": "van"}, job)).stops[0].service_s, files.warned("longest")) == (20, False)
    fleet = [{"id": 1, "start_index": 0, "type": "van"}, {"id": 2, "start_index": 0}]
    assert (files.read(request(job=job, vehicles=fleet)).stops[0].service_s, files.warned("longest")) == (30, True)


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (request(options={"g": True}), "input, options: is not a field"),
        (request(job={"time_window": [1, 2]}), "jobs[0].time_window: is not a field"),
        (request(shipments=[SHIPMENT | {"service": 5}]), "shipments[0].service: is not a field"),
        (request({"costs": {"per_task_hour": 5}}), "costs.per_task_hour: is left out"),
        (request(job={"service": 5}), "durations: stands in for distances"),
        (request(job={"service": 5}, matrices=BOTH), "costs.per_hour: prices the whole route"),
        (request(matrices={"car": BOTH["car"] | COSTS["car"]}), "car.distances: is left out"),
        (request(matrices=BOTH | {"bike": {}}), "matrices.bike: is the profile of no vehicle"),
        (request(matrix=TIMES), "matrix: is ignored"),
        (request(matrices={"car": {"durations": [[5, 1, 1]] * 3}}), "has a diagonal"),
        (request(matrices={"car": {"durations": [[0, 2**32 - 1, 1]] * 3}}), "is read as no road"),
        (request(job={"amount": [1], "pickup": [1]}), "amount: is ignored"),
        (request(job={"setup": 5, "location_index": 0}), "jobs[0].setup: is spent even"),
        (request({"breaks": [{"id": 1, "time_windows": [[1, 2], [5, 9]]}]}), "only the widest"),
        (request({"steps": [{"type": "job", "id": 1, "service_at": 5}]}), "steps[0].service_at: is ignored"),
        (json.dumps(ON_THE_GLOBE).replace('"id": 7', '"id": 7, "profile": "bike"'), "profile: has no matrix"),
    ],
)
def test_what_has_no_counterpart_is_warned_of(files, content, warning):
    files.read(content)
    assert files.warned(warning)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (request(job={"id": 2}), r"jobs\[1\].id: 2 is the id of jobs\[0\] too"),
        (request(job={"id": None}), r"jobs\[0\].id: is missing"),
        (request(job={"service": "5 min"}), r'service: expected a whole number .* got "5 min"'),
        (request(job={"priority": 101}), "priority: expected a whole number from 0 to 100"),
        (request(job={"time_windows": [5, 9]}), "time_windows: a time window is two numbers"),
        (request(job={"time_windows": [[9, 5]]}), "ends before it starts"),
        (request(job={"location_index": 3}), "is 3, but a matrix has only 3 rows"),
        (request(job={"location_index": None, "location": [1, 2]}), "location_index: is missing"),
        (request(job={"location": [35.9, 139.6]}), r"the order is \[lon, lat\]"),
        (request(matrices=None), "start_index: is a row of a matrix, but there is none"),
        (
            request({"capacity": [1, 2]}, {"delivery": [1]}),
            r"is a list of 1, but vehicles\[0\].capacity is a list of 2",
        ),
        (request({"max_distance": 5}), "max_distance: needs distances"),
        (request({"costs": {"per_km": 5}}, matrices=COSTS), "per_km: needs distances, which haiso cannot keep"),
        (request({"capacity": [4], "breaks": [{"id": 1, "max_load": [0]}]}), "max_load: is a rule that haiso cannot"),
        (request({"time_window": [0, 9], "breaks": [{"id": 1, "service": 10}]}), "no time for the break"),
        (request({"steps": [{"type": "rest"}]}), 'type: "rest" is not one of'),
        (request(shipments=[{"pickup": SHIPMENT["pickup"]}]), r"shipments\[0\].delivery: is missing"),
        (request(matrices={"car": {"durations": [[0, 1]] * 3}}), r"durations\[0\]: has 2 entries"),
        (request(matrices={"car": {"durations": [[0, None, 1]] * 3}}), r"durations\[0\]\[1\]: .* got null"),
        (request().replace('"id": 7', '"id": 7, "id": 8'), "id: is given twice"),
        ('{"model": {"shipments": [], "vehicles": []}}', "Google's Route Optimization format"),
        ('{"shipments": [{"pickups": [{}]}], "vehicles": [{}]}', "Google's Route Optimization format"),
        ('{"code": 0, "routes": []}', "is a solution from VROOM"),
        pytest.param(request(jobs=[{}] * 10_001), "10,001 stops are past the limit", id="over"),
        pytest.param(request(jobs=[{}] * 20_001)[:-1], "more than 20,000 stops", id="far over"),
    ],
)
def test_a_fault_is_named(files, content, cause):
    with refused(cause):
        files.read(content)


def test_the_gateway_reads_a_request_with_its_warnings():
    file = v1.File(name="day.json", content=request(options={}).encode())
    answer, _ = documents.read(v1.ReadProblemRequest(file=file))
    assert [stop.id for stop in answer.problem.stops] == ["1", "2"]
    assert "day.json, options" in answer.warnings[0].description
