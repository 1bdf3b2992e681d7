"""OSRM's faults and odd answers, from a stand-in server."""

import base64
import socket
import traceback

import pytest

from haiso.engine import osrm
from haiso.errors import InvalidInputError
from haiso.v1.problem_pb2 import Estimate, Osrm, Travel
from tests.osrm.places import problem_at
from tests.osrm.stand_in import HANG, HANG_UP, durations, expected, in_a_row, stand_in


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setattr(osrm.server, "RETRY_PAUSES_S", (0, 0))
    with stand_in() as server:
        yield server


@pytest.mark.parametrize(("count", "requests"), [(1, 1), (100, 1), (101, 4), (230, 9)])
def test_the_matrix_is_put_together_from_blocks(server, count, requests):
    assert durations(in_a_row(count), server.url) == expected(count)
    assert len(server.requests) == requests


def test_blocks_shrink_to_a_lower_table_limit(server):
    server.table_limit = 7
    assert durations(in_a_row(30), server.url) == expected(30)


def test_locations_at_one_point_are_fetched_once_and_are_no_time_apart(server):
    problem = problem_at([(35, 139), (35, 139.002), (35, 139)])
    assert durations(problem, server.url) == [[0, 20, 0], [26, 0, 26], [0, 20, 0]]
    assert "sources=0;1&" in server.requests[0][0]


def test_null_is_no_road_and_a_value_just_below_zero_is_not(server):
    server.answers = [(200, {"code": "Ok", "durations": [[0, None], [-0.9, 0]], "distances": [[0, None], [-1.2, 0]]})]
    matrix = osrm.resolve(in_a_row(2), server.url)[0].travel[0].matrix
    assert matrix.durations_s == matrix.distances_m == [0, -1, 0, 0]


def test_only_osrm_travel_is_replaced_and_the_argument_is_kept(server):
    problem = in_a_row(2)
    problem.travel.extend([Travel(profile="bike", estimate=Estimate()), Travel(profile="truck", osrm=Osrm())])
    resolved, warnings = osrm.resolve(problem, server.url)
    assert [(travel.profile, travel.WhichOneof("source")) for travel in resolved.travel] == [
        ("", "matrix"),
        ("bike", "estimate"),
        ("truck", "matrix"),
    ]
    assert osrm.needs_osrm(problem) and not osrm.needs_osrm(resolved)
    assert warnings == ["profiles '', 'truck' have the same road times, because an OSRM server has one profile"]
    assert osrm.resolve(resolved, None) == (resolved, [])


def test_traffic_stays_with_the_matrix(server):
    problem = in_a_row(2)
    problem.travel[0].traffic.add(factor=1.5)
    assert osrm.resolve(problem, server.url)[0].travel[0].traffic == problem.travel[0].traffic


def test_a_point_far_from_a_road_is_named_in_a_warning(server):
    server.snaps = {1: 499, 2: 1234.4}
    _, [warning] = osrm.resolve(in_a_row(3), server.url)
    assert warning.startswith("location 'p2' is 1,234 m from the nearest road")


def test_a_failed_check_for_islands_keeps_the_times_and_says_so(server):
    table = {"durations": [[0, 7], [8, 0]], "distances": [[0, 7], [8, 0]], "sources": [{}, {"distance": 90}]}
    server.answers = [(200, table), (403, {})]
    resolved, [warning] = osrm.resolve(in_a_row(2), server.url)
    assert resolved.travel[0].matrix.durations_s == [0, 7, 8, 0]
    assert "could not be checked for islands" in warning and "HTTP 403" in warning


def test_many_far_points_give_the_worst_ten_and_a_count(server):
    server.snaps = {index: 1000 + index for index in range(40)}
    _, warnings = osrm.resolve(in_a_row(40), server.url)
    assert len(warnings) == 11
    assert "'p39'" in warnings[0] and warnings[-1].startswith("40 locations in all")


@pytest.mark.parametrize("fault", [(503, b"busy"), (429, {}), HANG_UP])
def test_a_passing_fault_is_retried(server, fault):
    server.answers = [fault, fault]
    assert durations(in_a_row(3), server.url) == expected(3)


def test_a_silent_server_times_out(server, monkeypatch):
    monkeypatch.setattr(osrm.server, "TIMEOUT_S", 0.05)
    server.answers = [HANG] * 3
    with pytest.raises(osrm.OsrmError, match=r"did not answer within 0\.05 s \(tried 3 times\)"):
        osrm.resolve(in_a_row(3), server.url)


def test_a_closed_port_is_reported(monkeypatch):
    monkeypatch.setattr(osrm.server, "RETRY_PAUSES_S", ())
    with socket.socket() as closed, pytest.raises(osrm.OsrmError, match="Connection refused"):
        closed.bind(("127.0.0.1", 0))
        osrm.resolve(in_a_row(2), f"http://127.0.0.1:{closed.getsockname()[1]}")


@pytest.mark.parametrize(
    ("answer", "message", "requests"),
    [
        ((400, {"code": "InvalidQuery", "message": "near 139.001000,35.123456"}), "HTTP 400, InvalidQuery", 1),
        ((400, {"code": "NoSegment"}), "too far from every road", 1),
        ((400, {"code": "139.001000,35.123456"}), "HTTP 400", 1),
        ((400, {"code": "TooBig"}), "TooBig", 2),
        ((401, b"<p>hunter2 is wrong</p>"), "HTTP 401", 1),
        ((500, b"35.123456"), r"HTTP 500 \(tried 3 times\)", 3),
        (HANG_UP, "connection to the OSRM server failed", 3),
        ((200, b"<html>35.123456</html>"), "not a table", 1),
        ((200, []), "not a table", 1),
        ((200, {"durations": [[0]], "distances": [[0]]}), "not a table", 1),
        ((200, {"durations": [[0, 1e12], [1, 0]], "distances": [[0, 1], [1, 0]]}), "not a table", 1),
    ],
)
def test_an_error_gives_the_cause_and_no_coordinates_or_credentials(server, answer, message, requests):
    server.answers = [answer] * 3
    url = f"http://ops:hunter2@{server.address}/?key=opensesame"
    with pytest.raises(osrm.OsrmError, match=message) as caught:
        osrm.resolve(in_a_row(2), url)
    logged = "".join(traceback.format_exception(caught.value))
    assert [secret for secret in ("hunter2", "opensesame", "35.12", "139.00") if secret in logged] == []
    assert len(server.requests) == requests


def test_the_urls_path_query_and_login_are_sent(server):
    osrm.resolve(in_a_row(1), f"http://ops:p%40ss@{server.address}/roads/?key=abc")
    [(path, headers)] = server.requests
    assert path.startswith("/roads/table/v1/driving/139.000000,35.123456;") and path.endswith("&key=abc")
    assert headers["Authorization"] == f"Basic {base64.b64encode(b'ops:p@ss').decode()}"


@pytest.mark.parametrize("url", [None, "", "{}", "ftp://ops:hunter2@{}", "http://", "http://{}x", "http://{}/a b"])
def test_a_missing_or_malformed_url_is_refused(server, url):
    with pytest.raises(InvalidInputError, match="--osrm") as caught:
        osrm.resolve(in_a_row(2), url and url.format(server.address))
    assert "hunter2" not in str(caught.value)
    assert server.requests == []


def test_a_location_without_coordinates_is_refused(server):
    problem = in_a_row(2)
    problem.locations.add(id="nowhere")
    with pytest.raises(InvalidInputError, match=r"locations\[2\]: location 'nowhere' needs lat and lon"):
        osrm.resolve(problem, server.url)
