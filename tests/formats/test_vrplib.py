"""The depot is at (0, 0) and the stops at (1, 1) and (3, 4): the arcs of a round trip are √2, √13 and 5."""

import pytest

import haiso
from haiso import json_mapping, v1
from haiso.formats import read_routes
from tests.formats.files import refused

NODES = "NODE_COORD_SECTION\n1 0 0\n2 1 1\n3 3 4\nDEMAND_SECTION\n1 0\n2 4\n3 5\nDEPOT_SECTION\n1\n-1\n"
WINDOWS = "TIME_WINDOW_SECTION\n1 0 100\n2 0 50.1\n3 0 60\n"
SOLOMON = """tiny

VEHICLE
NUMBER     CAPACITY
  2         10

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME
    0   0   0   0   0   100   0
    1   1   1   4   0   50.1  2
    2   3   4   5   0   60    2
"""


def instance(keys="", sections="", nodes=NODES):
    return f"NAME : tiny\nDIMENSION : 3\nCAPACITY : 10\n{keys}\n{nodes}{sections}EOF\n"


def evaluate(files, problem, solution):
    problem.initial_routes.extend(read_routes(files.write(solution, "plan"), problem))
    return haiso.evaluate(problem)


@pytest.mark.parametrize(
    ("keys", "sections", "solution", "cost"),
    [
        ("TYPE : CVRP", "", "Route #1: 1 2\nCost 10", 1 + 4 + 5),
        ("TYPE : OVRP", "", "Route 1 : 1 2", 1 + 4),
        ("", WINDOWS, "Route #1: 1 2", 1.4 + 3.6 + 5),
        ("", WINDOWS + "PRIZE_SECTION\n1 0\n2 9\n3 7\n", "Route #1: 1", 14 + 14 + 70),
        ("VEHICLES: 1", WINDOWS + "VEHICLES_RELOAD_DEPOT_SECTION\n1 1\n", "Route #1: 1 0 2\nOptimal: True", 28 + 100),
        ("VEHICLES: 1", "VEHICLES_DEPOT_SECTION\n1 1\n", "Route #1: 1 2", 1414 + 3606 + 5000),
        (
            "TYPE: HFVRP\nVEHICLES: 2",
            "VEHICLES_FIXED_COST_SECTION\n1 100\n2 300\nVEHICLES_UNIT_DISTANCE_COST_SECTION\n1 100\n2 200\n",
            "Route #1:\nRoute #2: 1 2",
            3 + 2 * 10.02,
        ),
    ],
)
def test_a_plan_costs_what_its_family_publishes(files, keys, sections, solution, cost):
    plan = evaluate(files, files.read(instance(keys, sections)), solution)
    assert (plan.summary.cost, list(plan.violations)) == (pytest.approx(cost), [])


@pytest.mark.parametrize(("rounding", "cost"), [("trunc", 9), ("dimacs", 10), ("exact", 10.02)])
def test_round_overrides_the_family(files, rounding, cost):
    assert evaluate(files, files.read(instance(), rounding=rounding), "Route #1: 1 2").summary.cost == pytest.approx(
        cost
    )


def test_solomon_is_the_same_problem_as_vrplib(files):
    problem = files.read(SOLOMON)
    assert problem == files.read(instance("VEHICLES : 2\nSERVICE_TIME : 2", WINDOWS))
    assert (problem.stops[0].service_s, problem.stops[0].windows[0].end_s, problem.vehicles[0].count) == (20, 501, 2)


@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        ("FULL_MATRIX", "0 1 2 3\n1 0 4 5\n2 4 0 6\n3 5 6 0"),
        ("LOWER_ROW", "1 2\n4 3 5 6"),
        ("UPPER_ROW", "1 2 3 4 5 6"),
        ("LOWER_COL", "1 2 3 4 5 6"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
    ],
)
def test_each_layout_of_a_matrix(files, layout, numbers):
    problem = files.read(f"DIMENSION: 4\nEDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{numbers}")
    assert problem.travel[0].matrix.durations_s == [0, 1, 2, 3, 1, 0, 4, 5, 2, 4, 0, 6, 3, 5, 6, 0]


def test_distance_limits_the_duration_with_service(files):
    plan = evaluate(files, files.read(instance("DISTANCE : 13\nSERVICE_TIME : 2")), "Route #1: 1 2")
    assert [violation.rule for violation in plan.violations] == [v1.Rule.RULE_MAX_DURATION]
    assert files.warned("--round exact")


def test_allowed_clients_become_skills_and_alike_neighbours_one_entry(files):
    problem = files.read(instance("VEHICLES: 3", "VEHICLES_ALLOWED_CLIENTS_SECTION\n1 2\n2 2\n3 2 3\n"))
    assert [vehicle.count for vehicle in problem.vehicles] == [2, 1]
    plan = evaluate(files, problem, "Route #2: 2\nRoute #3: 1")
    assert [(each.rule, each.copy, each.stop) for each in plan.violations] == [(v1.Rule.RULE_SKILL, 1, "2")]


def test_rows_go_by_their_numbers(files):
    assert files.read(instance(nodes=NODES.replace("2 4\n3 5", "3 5\n2 4"))) == files.read(instance())


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (instance("COMMENT no colon"), "line 4: .* no colon"),
        (instance("MAX_WAIT : 5"), "MAX_WAIT: is not known"),
        (instance("TYPE : VRPB"), "needs every delivery before any pickup"),
        (instance("EDGE_WEIGHT_TYPE : GEO"), "GEO is not supported"),
        (instance(sections="SERVICE_TIME_SECTION\n1 5\n2 5\n3 5\n"), "node 1 is a depot"),
        (instance(nodes=NODES.replace("3 5\n", "")), "DEMAND_SECTION: has 2 rows, where 3"),
        (instance(nodes=NODES.replace("2 1 1", "2 1,5 1")), 'line 7: "1,5" is not a number'),
        (instance(nodes=NODES.replace("1\n-1", "9\n-1")), "there is no node 9"),
        (instance(nodes="EDGE_WEIGHT_SECTION\n0 1 2\n"), "has 3 numbers; a FULL_MATRIX of 3 nodes has 9"),
        (SOLOMON.replace("60    2", "60"), "has 6 numbers"),
    ],
)
def test_nothing_is_passed_over(files, content, cause):
    with refused(cause):
        files.read(content)


@pytest.mark.parametrize(
    "wrap", [lambda plan: plan, lambda plan: v1.Job(plan=plan), lambda plan: v1.GetJobResponse(job={"plan": plan})]
)
def test_routes_are_read_from_a_plan_or_a_job(files, wrap):
    plan = evaluate(files, files.read(instance()), "Route #2: 2 1")
    assert evaluate(files, files.read(instance()), json_mapping.dumps(wrap(plan))) == plan


@pytest.mark.parametrize(
    ("solution", "cause"),
    [
        ("Route #1: 1 7", 'line 1: the problem has no node "7"'),
        ("Route #3: 1", "route 3 has no vehicle"),
        ("Route #1: 1\n2", "line 2: .* is not a route"),
        ('{"stops": []}', "plan: is a problem"),
        ('{"state": "JOB_STATE_QUEUED"}', "a job with no plan"),
        ('{"rutes": []}', "plan, rutes: unknown field"),
        ("id,lat,lon", "not a plan's JSON or a .sol"),
    ],
)
def test_a_wrong_plan_is_refused(files, solution, cause):
    with refused(cause):
        evaluate(files, files.read(instance()), solution)
