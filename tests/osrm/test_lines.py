"""Routes are drawn along the roads, and a failure there costs only the drawing."""

import json

import pytest
from click.testing import CliRunner

from haiso import json_mapping
from haiso.cli.main import main
from haiso.engine import osrm
from tests.osrm.places import problem_at
from tests.osrm.stand_in import HANG, stand_in

A, B, C, D = ((139 + index / 500, 35.0) for index in range(4))
AB, BC, CD = ((round(139.001 + index / 500, 3), 35.001) for index in range(3))


@pytest.fixture
def server():
    with stand_in() as server:
        yield server


def test_a_path_is_one_request_that_lets_the_vehicle_turn_at_its_stops(server):
    assert osrm.trace([[A, B, B, C], [D]], server.url) == ([[A, AB, B, BC, C], [D]], [])
    [(path, _)] = server.requests
    assert "continue_straight=false" in path


def test_only_the_impossible_leg_is_straight(server):
    server.closed_leg = [B[0], C[0]]
    [line], [warning] = osrm.trace([[A, B, C, D]], server.url)
    assert list(dict.fromkeys(line)) == [A, AB, B, C, CD, D]
    assert "1 leg is drawn straight" in warning


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ((503, {}), "HTTP 503"),
        ((200, b"<html>"), "is not a route"),
        ((200, {"routes": []}), "is not a route"),
        (HANG, "did not answer"),
    ],
)
def test_after_a_failure_nothing_more_is_asked(server, monkeypatch, answer, cause):
    monkeypatch.setattr(osrm.lines, "_TIMEOUT_S", 0.05 if answer == HANG else 60)
    server.answers = [answer]
    lines, [warning] = osrm.trace([[A, B, C], [C, D]], server.url)
    assert lines == [[A, B, C], [C, D]] and len(server.requests) <= 1
    assert "3 legs are drawn as straight lines" in warning and cause in warning


@pytest.mark.parametrize("is_failing", [False, True])
def test_the_command_draws_the_roads_in_geojson_and_the_report(server, tmp_path, monkeypatch, is_failing):
    monkeypatch.chdir(tmp_path)
    problem = problem_at([point[::-1] for point in (A, B)])
    problem.initial_routes.add(vehicle="van").steps.add(stop="s1")
    (tmp_path / "day.json").write_text(json_mapping.dumps(problem))
    server.route_answer = is_failing and (500, {})
    result = CliRunner().invoke(main, ["evaluate", "day.json", "--osrm", server.url, "-o", "a.geojson", "-o", "a.html"])
    assert result.exit_code == 0, result.output
    line = json.loads((tmp_path / "a.geojson").read_text())["features"][0]["geometry"]["coordinates"]
    assert list(map(tuple, line)) == ([A, B, A] if is_failing else [A, AB, B, AB, A])
    assert json.dumps(line, separators=(",", ":")) in (tmp_path / "a.html").read_text()
    assert ("drawn as straight lines" in result.stderr) == is_failing
