"""Goods go from (1, 1) to (3, 4), with the depot at (0, 0): the arcs of the round trip are √2, √13 and 5."""

import pytest

from haiso import v1
from haiso.cli.plan_view import show_plan
from tests.formats.files import refused
from tests.formats.test_vrplib import evaluate

LI_LIM = "2\t10\t1\r\n0\t0\t0\t0\t0\t100\t0\t0\t0\r\n1\t3\t4\t-4\t0\t60\t2\t2\t0\r\n2\t1\t1\t4\t1\t50\t2\t0\t1\r\n"
PAIRS = "PICKUP_AND_DELIVERY_SECTION\n1 0 0 100 0 0 0\n2 -4 0 60 2 3 0\n3 4 1 50 2 0 2\n"
HEAD = "TYPE : PDPTW\nDIMENSION : 3\nVEHICLES : 2\nCAPACITY : 10\n"
POINTS = "NODE_COORD_SECTION\n1 0 0\n2 3 4\n3 1 1\n"
ROADS = "0 9 3\n7 0 8\n6 5 0\n"
CITY = f"""NAME: town-n2-1
LOCATION: Town
COMMENT: made up
TYPE: PDPTW
SIZE: 3
DISTRIBUTION: cluster (7 / 1.6)
DEPOT: central
ROUTE-TIME: 90
TIME-WINDOW: 60
CAPACITY: 10
NODES
0 41.39 2.12 0 0 100 0 0 0
1 41.40 2.17 -4 0 60 2 2 0
2 41.38 2.15 4 1 50 2 0 1
EDGES
{ROADS}EOF
"""


def test_li_and_lim_pair_their_nodes(files):
    problem = files.read(LI_LIM)
    assert problem.shipments == [v1.Shipment(id="2-1", pickup="2", delivery="1", load={"load": 4})]
    window = v1.Window(start_s=10_000, end_s=500_000)
    assert problem.stops[1] == v1.Stop(id="2", location="2", service_s=20_000, windows=[window])
    assert (problem.vehicles[0].count, problem.vehicles[0].capacity, files.warnings) == (2, {"load": 10}, [])


@pytest.mark.parametrize("content", [HEAD + POINTS + PAIRS, LI_LIM.replace("10\t1", "10\t0"), f"# ours\n{LI_LIM}-1\n"])
def test_other_spellings_are_the_same_problem(files, content):
    assert files.read(content) == files.read(LI_LIM)


@pytest.mark.parametrize(
    ("content", "shares"),
    [
        (LI_LIM, "cost 10010.02 (10000 for vehicles, 10.02 for distance)"),
        (CITY, "cost 10015 (10000 for vehicles, 15 for distance)"),
        (f"{HEAD}EDGE_WEIGHT_SECTION\n{ROADS}{PAIRS}", "cost 10015 (10000 for vehicles, 15 for distance)"),
        (LI_LIM.replace("100", "28800"), "cost 100010.02 (100000 for vehicles, 10.02 for distance)"),
        (f"{HEAD}VEHICLES_FIXED_COST : 7\n{POINTS}{PAIRS}", "cost 17.02 (7 for vehicles, 10.02 for distance)"),
    ],
)
def test_a_published_plan_shows_its_vehicles_and_distance(files, capsys, content, shares):
    problem = files.read(content)
    show_plan(problem, evaluate(files, problem, "Instance name\t: tiny\nReference :\nSolution\nRoute 0 : 2 1\n"))
    assert capsys.readouterr().out.strip().endswith(f"2 of 2 stops, 1 vehicle, {shares}")


def test_a_delivery_before_its_pickup_is_a_violation(files):
    assert v1.Rule.RULE_SHIPMENT in [
        each.rule for each in evaluate(files, files.read(CITY), "Route 1 : 1 2").violations
    ]


def test_a_city_lies_on_the_globe_and_ends_by_its_route_time(files):
    problem = files.read(CITY)
    assert problem.locations[1] == v1.Location(id="1", lat=41.40, lon=2.17)
    assert problem.vehicles[0].shift.end_s == 90


def test_under_vrpspd_the_last_two_numbers_are_amounts(files):
    problem = files.read(HEAD.replace("PDPTW", "VRPSPD") + POINTS + PAIRS)
    assert [(stop.pickup, stop.delivery) for stop in problem.stops] == [({"load": 3}, {}), ({}, {"load": 2})]
    assert (problem.shipments, problem.vehicles[0].cost.fixed) == ([], 0)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (LI_LIM.replace("10\t1", "10\t2"), "line 1: the speed is 2"),
        (LI_LIM.replace("\t2\t0\t1", "\t2\t0"), "line 4: has 8 numbers; a node has 9"),
        (LI_LIM.replace("2\t2\t0", "2\t7\t0"), "line 3: node 1 names 7 as its pickup, but there is no such node"),
        (LI_LIM.replace("2\t2\t0", "2\t1\t0"), "line 3: .* does not name it in return"),
        (LI_LIM.replace("2\t2\t0", "2\t2\t2"), "line 3: node 1 names both"),
        (LI_LIM.replace("2\t2\t0", "2\t0\t0"), "line 3: node 1 has a demand, but neither"),
        (LI_LIM.replace("-4", "-3"), "their demands are -3 and 4"),
        (HEAD + POINTS, "PICKUP_AND_DELIVERY_SECTION: is missing"),
        (f"{HEAD}{POINTS}{PAIRS}DEPOT_SECTION\n3\n", "is a depot"),
        (f"{HEAD}SERVICE_TIME : 3\n{POINTS}{PAIRS}", "SERVICE_TIME: is stated both alone and in the table"),
        (CITY.split("EDGES")[0], "EDGES: is missing"),
        (CITY.replace("6 5 0\n", ""), "has 6 numbers; a FULL_MATRIX of 3 nodes has 9"),
        (CITY.replace("DEPOT:", "RIDE_TIME:"), "RIDE_TIME: is not known"),
        (CITY.replace("SIZE: 3", "SIZE: 30001"), "more than 20,000 stops"),
        pytest.param(LI_LIM + "3 1 1 0 0 9 0 0 0\n" * 20_000, "more than 20,000 stops", id="long"),
    ],
)
def test_a_fault_is_named(files, content, cause):
    with refused(cause):
        files.read(content)
