import csv
import json
from pathlib import Path
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner, Result

from haiso import json_mapping, v1
from haiso.cli.main import main
from tests.service import Server


@pytest.fixture
def file(tmp_path: Path) -> Path:
    """Four stops of 4 kg, ten minutes from each other and from the depot, and trucks of 10 kg."""
    problem = v1.Problem(
        name="</svg>\x1b",
        locations=[v1.Location(id=name) for name in "DABCE"],
        travel=[v1.Travel(matrix=v1.Matrix(durations_s=[600] * 25))],
        stops=[v1.Stop(id=name, location=name, delivery={"kg": 4}) for name in "ABCE"],
        vehicles=[v1.Vehicle(id="truck", count=4, start="D", end="D", capacity={"kg": 10})],
    )
    path = tmp_path / "problem.json"
    path.write_text(json_mapping.dumps(problem))
    return path


def tradeoff(file: Path, flags: str, *more: object) -> Result:
    return CliRunner().invoke(main, ["tradeoff", str(file), "--iterations", "2000", *flags.split(), *map(str, more)])


def test_levels_are_priced_in_words_a_table_and_a_plot(service: Server, file: Path) -> None:
    table, plot = file.with_suffix(".csv"), file.with_suffix(".svg")

    flags = f"--server {service.address} --sweep route-duration --levels 10min,20min,30min"
    result = tradeoff(file, flags, "--output", table, "--output", plot)

    *_, loose, tight, missed = result.stdout.splitlines()
    assert loose == "Keeping each route within 30 min costs nothing extra."
    assert tight == "Keeping each route within 20 min costs 33.3% more."
    assert missed.startswith("Keeping each route within 10 min was missed: the nearest plan has 20 min.")
    assert result.stderr == ""
    rows = list(csv.DictReader(table.read_text().splitlines()))
    assert [row["cost"] for row in rows] == ["60.0", "60.0", "80.0", ""]
    assert {"80.0 (+33.3%)", "missed"} <= set(ElementTree.parse(plot).getroot().itertext())


def test_with_no_levels_or_server_it_chooses_some_and_starts_a_service(file: Path) -> None:
    result = tradeoff(file, "--sweep vehicles-used")

    assert result.exit_code == 0
    assert "1 vehicle was missed: the nearest plan has 2 vehicles. 16 kg needs at least 2 vehicles" in result.stdout


def test_a_lower_side_can_be_swept(service: Server, file: Path) -> None:
    result = tradeoff(file, f"--server {service.address} --sweep vehicles-used --at-least --levels 3")

    assert result.stdout.splitlines()[-1] == "Using at least 3 vehicles costs 16.7% more."


def test_an_overload_shows_as_a_saving(service: Server, file: Path) -> None:
    result = tradeoff(file, f"--server {service.address} --sweep load --levels 160%")

    assert result.stdout.splitlines()[-1] == "A load of up to 160% costs 16.7% less."


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--levels 30", "needs a unit"),
        ("--output plot.png", "must be .svg or .csv"),
        ("--output no-such-folder/plot.svg", "folder"),
        ("--sweep route-duration --levels 1h --method paper", "cannot model"),
    ],
)
def test_a_mistake_is_refused_with_its_cause(file: Path, flags: str, cause: str) -> None:
    result = tradeoff(file, flags)

    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr


def test_stops_moved_are_priced_against_the_files_routes(service: Server, file: Path) -> None:
    problem = json_mapping.parse(json.loads(file.read_text()), v1.Problem)
    for copy, stop in enumerate(problem.stops):
        problem.initial_routes.add(vehicle="truck", copy=copy, steps=[v1.Step(stop=stop.id)])
    file.write_text(json_mapping.dumps(problem))

    result = tradeoff(file, f"--server {service.address} --sweep moved --levels 0")

    assert result.stdout.splitlines()[-1] == "Moving at most 0 stops costs 33.3% more."
