"""A real osrm-routed, on a map with a town large enough for it to move points there."""

import itertools
import math
import socket
import subprocess

import pytest

import haiso
from haiso.engine import osrm
from haiso.engine.osrm.server import Block, Point, Server
from haiso.v1.plan_pb2 import UNASSIGNED_REASON_NO_ROAD, Options
from tests.osrm.places import problem_at, rows
from tests.tools import TOOLS, tool

pytestmark = pytest.mark.tools

# A square of about a kilometre a side that is driven one way round.
SQUARE = [(35.0, 139.0), (35.0, 139.011), (35.009, 139.011), (35.009, 139.0)]
SOUTH, EAST = (35.0, 139.0055), (35.0045, 139.011)
# A town of 20 by 20 crossings, 111 m apart. No road joins it to the square, or to what lies south of it.
AVENUES = [[(35.1 + row / 1000, 139.1 + column / 1000) for column in range(20)] for row in range(20)]
YARD = [(35.099, 139.101), (35.099, 139.103)]
ISLAND = [(35.0985, 139.11), (35.09, 139.11)]
IN_TOWN, IN_THE_YARD, IN_A_FIELD = (35.11, 139.1055), (35.099, 139.102), (35.129, 139.11)
NEAR_SHORE, MID_ISLAND, FAR_SHORE = (35.0984, 139.11), (35.096, 139.11), (35.091, 139.11)


def street_map():
    one_way = [SQUARE[:3], [*SQUARE[2:], SQUARE[0]]]
    streets = [*one_way, *AVENUES, *zip(*AVENUES, strict=True), YARD, ISLAND]
    ids = {point: n for n, point in enumerate(dict.fromkeys(point for street in streets for point in street), 1)}
    nodes = [f'<node id="{n}" lat="{lat}" lon="{lon}"/>' for (lat, lon), n in ids.items()]
    ways = [
        f'<way id="{n}">'
        + "".join(f'<nd ref="{ids[point]}"/>' for point in street)
        + f'<tag k="highway" v="primary"/><tag k="oneway" v="{"yes" if street in one_way else "no"}"/></way>'
        for n, street in enumerate(streets, 1)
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


def distances_and_warnings(points, url):
    resolved, warnings = osrm.resolve(problem_at(points), url)
    return rows(resolved.travel[0].matrix.distances_m), warnings


def test_the_server_itself_answers_as_if_the_island_had_a_bridge(url):
    town, island = (Point(lon, lat) for lat, lon in (IN_TOWN, FAR_SHORE))
    [table] = Server(url).tables([Block([island], [town])])
    assert table.durations_s[0, 0] > 0 and table.snaps_m[0] == pytest.approx(1000, abs=5)


def test_an_island_is_cut_off_whole_and_keeps_its_own_roads(url):
    distances, warnings = distances_and_warnings([IN_TOWN, NEAR_SHORE, FAR_SHORE, SOUTH], url)
    across = pytest.approx(821, abs=5)
    assert distances == [[0, -1, -1, -1], [-1, 0, across, -1], [-1, across, 0, -1], [-1, -1, -1, 0]]
    assert [warning.split("'")[1] for warning in warnings if "no route crosses" in warning] == ["p3", "p2", "p1"]


@pytest.mark.parametrize("place", [0, 50, 100])
def test_an_island_is_found_in_any_block(url, place):
    points = [(35.11, 139.101 + index / 10_000) for index in range(100)]
    points.insert(place, MID_ISLAND)
    distances, [warning] = distances_and_warnings(points, url)
    assert [row.count(-1) for row in distances] == [100 if index == place else 1 for index in range(101)]
    assert warning.startswith(f"location 'p{place}' is 444 m from the nearest road that joins")


def test_a_yard_is_served_from_the_street_with_a_warning_beside_an_island(url):
    distances, [_, warning] = distances_and_warnings([IN_TOWN, IN_THE_YARD, FAR_SHORE], url)
    assert distances[0][1] > 0 and distances[1][2] == -1
    assert warning.startswith("location 'p1' is 111 m") and "its road times end there" in warning


def length_m(line):
    return sum(
        111_195 * math.hypot((a[0] - b[0]) * math.cos(math.radians(a[1])), a[1] - b[1])
        for a, b in itertools.pairwise(line)
    )


@pytest.mark.parametrize(
    "points",
    [
        [EAST, SOUTH],
        [IN_TOWN, (35.11, 139.1085), (35.11, 139.1065)],  # which turns round at a stop
        [NEAR_SHORE, FAR_SHORE, MID_ISLAND],
        [(35.11, 139.101 + index / 40_000) for index in range(600)],
    ],
)
def test_a_line_is_as_long_as_the_legs_that_were_planned(url, points):
    distances, _ = distances_and_warnings(points if len(points) < 9 else [points[0], points[-1]], url)
    [line], warnings = osrm.trace([[(lon, lat) for lat, lon in points]], url)
    assert length_m(line) == pytest.approx(sum(row[at + 1] for at, row in enumerate(distances[:-1])), rel=0.02)
    assert warnings == []


def test_a_leg_off_the_map_is_straight_and_the_others_follow_roads(url):
    path = [(lon, lat) for lat, lon in (EAST, SOUTH, (34.0, 139.0))]
    [line], warnings = osrm.trace([path], url)
    assert line[-2:] == path[-2:] and length_m(line[:-1]) == pytest.approx(3000, rel=0.02)
    assert warnings == ["on the map, 1 leg is drawn straight: the OSRM server has no road there"]


def test_a_plan_leaves_out_the_island_and_warns_of_a_stop_in_a_field(url):
    plan = haiso.solve(problem_at([IN_TOWN, IN_A_FIELD, MID_ISLAND]), Options(iterations=50), osrm_url=url)
    assert [step.stop for route in plan.routes for step in route.steps] == ["s1"]
    assert [(each.stop, each.reason) for each in plan.unassigned] == [("s2", UNASSIGNED_REASON_NO_ROAD)]
    assert any(warning.startswith("location 'p1' is 1,1") for warning in plan.warnings)
