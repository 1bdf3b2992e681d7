import pytest

import haiso
from haiso import formats, report
from haiso.errors import InvalidInputError
from tests.report.days import couriers, named, night_shift, planned, ring

INSTANCE = """\
NAME : corner
TYPE : CVRP
DIMENSION : 4
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 2
NODE_COORD_SECTION
1 0 0
2 3 0
3 3 4
4 0 10
DEMAND_SECTION
1 0
2 1
3 1
4 1
DEPOT_SECTION
1
-1
EOF
"""


def test_a_vrplib_solution_comes_back_as_it_went_in(tmp_path):
    solution = "Route #1: 1 2\nRoute #2: 3\nCost 32\n"
    (tmp_path / "corner.vrp").write_text(INSTANCE)
    (tmp_path / "given.sol").write_text(solution)
    problem = formats.read_problem(tmp_path / "corner.vrp")
    problem.initial_routes.extend(formats.read_routes(tmp_path / "given.sol", problem))
    report.write(tmp_path / "plan.sol", problem, haiso.evaluate(problem))
    assert (tmp_path / "plan.sol").read_text() == solution


def test_reloads_and_idle_vehicles_survive_a_round_trip(tmp_path):
    problem = night_shift()
    problem.vehicles.insert(0, type(problem.vehicles[0])(id="bike", count=2))
    report.write(tmp_path / "plan.sol", *planned(problem))
    assert (tmp_path / "plan.sol").read_text().splitlines() == [
        *["Route #1:", "Route #2:", "Route #3: 007 D b", "Route #4:", "Route #5: c"],
        "Cost 190",
    ]
    del problem.initial_routes[0].steps[2]  # the break
    assert formats.read_routes(tmp_path / "plan.sol", problem) == list(problem.initial_routes)


def test_an_id_that_would_be_read_as_two_is_refused(tmp_path):
    with pytest.raises(InvalidInputError, match="'north gate', which has a space"):
        report.write(tmp_path / "plan.sol", *planned(named("north gate")))


def test_a_reload_that_would_be_read_as_a_stop_is_refused(tmp_path):
    problem = ring(2, 1)
    problem.vehicles[0].reload.locations.append("1")
    problem.initial_routes[0].steps.add(reload="1")
    with pytest.raises(InvalidInputError, match="cannot tell a reload at '1' from the stop"):
        report.write(tmp_path / "plan.sol", *planned(problem))


def test_a_last_unloading_survives_a_round_trip(tmp_path):
    problem = couriers()
    report.write(tmp_path / "plan.sol", *planned(problem))
    assert formats.read_routes(tmp_path / "plan.sol", problem) == list(problem.initial_routes)
