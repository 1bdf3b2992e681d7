"""A real osrm-routed, on a map of a few streets."""

import socket
import subprocess

import pytest

import haiso
from haiso import osrm
from haiso.v1.plan_pb2 import UNASSIGNED_REASON_NO_ROAD, Options
from tests.osrm.places import problem_at, rows
from tests.tools import TOOLS, tool

pytestmark = pytest.mark.tools

# A square of about a kilometre a side that is driven one way round, and an island with no bridge.
CORNERS = [(35.0, 139.0), (35.0, 139.011), (35.009, 139.011), (35.009, 139.0)]
ISLAND = [(35.1, 139.1), (35.1, 139.11)]
STREETS = [([1, 2, 3], "yes"), ([3, 4, 1], "yes"), ([5, 6], "no")]
SOUTH, EAST, ON_THE_ISLAND = (35.0, 139.0055), (35.0045, 139.011), (35.1, 139.105)


def street_map():
    nodes = [f'<node id="{n}" lat="{lat}" lon="{lon}"/>' for n, (lat, lon) in enumerate(CORNERS + ISLAND, 1)]
    ways = [
        f'<way id="{n}">'
        + "".join(f'<nd ref="{node}"/>' for node in path)
        + f'<tag k="highway" v="primary"/><tag k="oneway" v="{one_way}"/></way>'
        for n, (path, one_way) in enumerate(STREETS, 1)
    ]
    return f'<?xml version="1.0"?><osm version="0.6">{"".join(nodes + ways)}</osm>'


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    folder = tmp_path_factory.mktemp("osrm")
    (folder / "map.osm").write_text(street_map())
    extract = tool("osrm-extract")
    profile = next((TOOLS / "osrm").rglob("car.lua"))
    for command in ([extract, "--profile", profile, "map.osm"], [tool("osrm-contract"), "map.osrm"]):
        subprocess.run(command, cwd=folder, check=True)
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [tool("osrm-routed"), "--ip", "127.0.0.1", "--port", str(port), "--threads", "1", "map.osrm"]
    with (
        (folder / "log").open("w") as log,
        subprocess.Popen(command, cwd=folder, stdout=log, stderr=log) as server,
    ):
        try:
            yield f"http://127.0.0.1:{port}"  # the client's own retries wait for it to listen
        finally:
            server.kill()


def test_a_one_way_street_is_short_one_way_and_long_the_other(url):
    resolved, warnings = osrm.resolve(problem_at([SOUTH, EAST]), url)
    matrix = resolved.travel[0].matrix
    assert matrix.distances_m == pytest.approx([0, 1000, 3000, 0], abs=15)
    assert 0 < 2 * matrix.durations_s[1] < matrix.durations_s[2]
    assert warnings == []


def test_more_locations_than_the_servers_table_limit(url):
    along_the_south = [(35.0, 139.0002 + index * 0.00008) for index in range(130)]
    resolved, _ = osrm.resolve(problem_at(along_the_south), url)
    metres_apart = 7.3
    expected = [metres_apart * (end - start) + 4005 * (end < start) for start in range(130) for end in range(130)]
    assert resolved.travel[0].matrix.distances_m == pytest.approx(expected, abs=10)


def test_no_road_leads_to_the_island(url):
    resolved, _ = osrm.resolve(problem_at([SOUTH, ON_THE_ISLAND]), url)
    assert rows(resolved.travel[0].matrix.durations_s) == [[0, -1], [-1, 0]]


def test_a_plan_leaves_out_the_island_and_warns_of_a_stop_in_a_field(url):
    plan = haiso.solve(problem_at([SOUTH, (34.99, 139.008), ON_THE_ISLAND]), Options(iterations=50), osrm_url=url)
    assert [step.stop for route in plan.routes for step in route.steps] == ["s1"]
    assert [(each.stop, each.reason) for each in plan.unassigned] == [("s2", UNASSIGNED_REASON_NO_ROAD)]
    assert any(warning.startswith("location 'p1' is 1,1") for warning in plan.warnings)
