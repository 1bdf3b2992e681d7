import importlib.metadata
import json
import os
import subprocess
import sys
from pathlib import Path

import click
import pytest

from haiso.cli.main import main
from haiso.runtime.child import haiso_command


def test_version(haiso):
    assert haiso("--version").stdout == f"haiso {importlib.metadata.version('haiso')}\n"


def test_help_imports_nothing_heavy():
    code = "import sys; from haiso.cli.main import main; main(['--help'], standalone_mode=False); print(*sys.modules)"
    words = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "solve" in words
    assert not {"grpc", "numpy", "numba", "rich", "google.protobuf"} & set(words)


@pytest.mark.parametrize("name", main.list_commands(click.Context(main)))
def test_every_listed_command_exists(haiso, name):
    assert f"Usage: haiso {name}" in haiso(name, "--help").stdout


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("solve absent.json", "absent.json: cannot be read"),
        ("solve stops.csv", "has no fleet"),
        ("solve stops.xlsx --output plan.pdf", "its extension must be"),
        ("solve stops.xlsx --output stops.xlsx", "is also an input"),
        ("solve stops.xlsx --time-limit 1 --iterations 5", "not both"),
        ("solve stops.xlsx --time-limit soon", "is not a duration"),
        ("solve stops.xlsx --time-limit 2h", "time_limit_s"),
        ("solve stops.xlsx --balance 75", "needs a unit, as in 75min"),
        ("solve stops.xlsx --stops-per-route 12..8", "stops_per_route"),
        ("solve stops.xlsx --osrm localhost", "--osrm"),
        ("evaluate stops.xlsx", "PLAN: is needed"),
        ("init", "nothing was written"),
    ],
)
def test_a_mistake_is_status_2_with_its_cause(haiso, starter, arguments, cause):
    result = haiso(*arguments.split(), status=2)
    assert cause in result.stderr
    assert not result.stdout


def test_a_closed_pipe_is_no_traceback(starter):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as closed:
        result = subprocess.run([*haiso_command("convert"), starter], stdout=closed, stderr=subprocess.PIPE, text=True)
    assert result.returncode == 1
    assert "Error" not in result.stderr


def test_the_starter_sheets_are_one_problem(haiso, starter):
    assert haiso("convert", starter).stdout == haiso("convert", "stops.csv", "--fleet", "vehicles.csv").stdout


def test_converted_json_converts_to_itself_through_a_pipe(haiso, starter):
    converted = haiso("convert", starter, "--balance", "1h").stdout
    assert haiso("convert", "-", stdin=converted).stdout == converted


@pytest.mark.parametrize(
    ("flag", "measure", "corners"),
    [
        ("--balance=75min", "duration_stddev_s", {"ideal_max": 4500}),
        ("--balance=75min:2.5h", "duration_stddev_s", {"ideal_max": 4500, "limit_max": 9000}),
        ("--lateness=:15min", "arrival_deviation_s", {"limit_max": 900}),
        ("--lateness=-5min:0..", "arrival_deviation_s", {"limit_min": -300, "ideal_min": 0}),
        ("--load=70%..", "load_percent", {"ideal_min": 70}),
        ("--vehicles-used=2", "vehicles_used", {"ideal_max": 2}),
        ("--route-duration=6h..7h30", "route_duration_s", {"ideal_min": 21600, "ideal_max": 27000}),
        (
            "--stops-per-route=1:2..3:4",
            "stops_per_route",
            {"limit_min": 1, "ideal_min": 2, "ideal_max": 3, "limit_max": 4},
        ),
    ],
)
def test_an_aspiration_flag_replaces_that_of_any_file(haiso, starter, flag, measure, corners):
    problem = json.loads(haiso("convert", starter).stdout) | {"aspirations": {measure: {"limit_max": 99_999}}}
    Path("problem.json").write_text(json.dumps(problem))
    assert json.loads(haiso("convert", "problem.json", flag).stdout)["aspirations"] == {measure: corners}


def test_a_clock_time_is_not_taken_for_two_levels(haiso, starter):
    assert "needs a unit" in haiso("convert", starter, "--route-duration", "8:00", status=2).stderr
