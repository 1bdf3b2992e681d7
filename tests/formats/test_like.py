"""--like: an earlier day's plan gives each stop its usual vehicle."""

import pytest

import haiso
from haiso import json_mapping, report, v1
from haiso.formats import SheetSettings
from tests.formats.files import refused

MONDAY = """Order no,Customer no,name,lat,lon,vehicle,sequence
m1,007,Deli,35.1,139.1,1,1
m2,008,Bakery,35.2,139.1,2,1
m3,009,Florist,35.2,139.1,3,1"""


def plan_of(files, problem, extension):
    return files.write(report.render(extension, problem, haiso.evaluate(problem)), f"monday{extension}")


def monday(files, extension=".csv"):
    return plan_of(files, files.sheet(MONDAY, vehicles=3), extension)


def usual(problem):
    return [[each.copy + 1 for each in stop.preferred_vehicles] for stop in problem.stops]


@pytest.mark.parametrize("extension", [".csv", ".xlsx"])
def test_a_place_has_the_vehicles_that_served_it_and_a_name_tells_neighbours_apart(files, extension):
    rows = "m3,Deli,35.10004,139.1", "m1,Florist,35.2,139.1", "m2,Toys,35.2,139.1", "m4,Deli,35.1005,139.1"
    problem = files.sheet("\n".join(["id,name,lat,lon", *rows]), vehicles=3, like=monday(files, extension))
    assert usual(problem) == [[1], [3], [2, 3], []]
    assert problem.max_extra_cost_percent == 5


@pytest.mark.parametrize("header", ["Customer no", "Kundennummer"])
def test_a_column_pairs_rows_under_any_of_its_names(files, header):
    sheet = f"Order no,{header},lat,lon\nt1,9,36,139\nt2,9,36,139\nt3,010,35.1,139.1"
    assert usual(files.sheet(sheet, vehicles=3, like=monday(files), match=header)) == [[3], [3], []]


def test_a_customers_number_that_was_the_id_of_the_earlier_day(files):
    lists = plan_of(files, files.sheet("Customer no,lat,lon,vehicle,sequence\n007,35,139,2,1"), ".xlsx")
    sheet = "Order no,Customer no,lat,lon\nt1,007,36,139"
    assert usual(files.sheet(sheet, like=lists, match="Customer no")) == [[2]]


def test_a_column_that_one_side_lacks_is_refused(files):
    with refused('monday.csv has no column "Zone"'):
        files.stops("Zone", "north", like=monday(files), match="Zone")
    with refused('the stops have no id, name or attribute "Order no"'):
        files.stops("Zone", "north", like=monday(files), match="Order no")


@pytest.mark.parametrize(("count", "expected"), [(2, [[1], [2]]), (1, [[1], []])])
def test_vehicles_that_are_gone_are_ignored(files, count, expected):
    assert usual(files.sheet("lat,lon\n35.1,139.1\n35.2,139.1", vehicles=count, like=monday(files))) == expected
    assert files.warned("no longer has")


def test_a_planners_own_sheet_will_do(files):
    assert usual(files.sheet("lat,lon\n35.1,139.1", vehicles=3, like=files.write(MONDAY, "own.csv"))) == [[1]]


def test_a_stops_own_preference_stands(files):
    problem = files.sheet("lat,lon,Usual vehicle\n35.1,139.1,vehicle #2", vehicles=3, like=monday(files))
    assert usual(problem) == [[2]]


def test_a_day_with_nothing_in_common_is_warned_of(files):
    files.stops("Zone", "north", like=monday(files))
    assert files.warned("served none of these stops")


def test_a_plans_json_has_only_ids(files):
    sheet, plan = "id,lat,lon\nm2,36,139", monday(files, ".json")
    with refused("does not say where its stops were"):
        files.sheet(sheet, like=plan)
    assert usual(files.sheet(sheet, like=plan, match="id")) == [[2]]


def test_a_problem_with_a_matrix_is_paired_by_its_locations_and_keeps_its_own_cap(files):
    problem = v1.Problem(
        locations=[{"id": "a"}, {"id": "b"}],
        travel=[{"matrix": {"durations_s": [0, 60, 60, 0]}}],
        vehicles=[{"id": "van", "start": "a", "count": 2}],
        stops=[{"id": "first", "location": "b"}],
        initial_routes=[{"vehicle": "van", "copy": 1, "steps": [{"stop": "first"}]}],
        max_extra_cost_percent=2,
    )
    lists = plan_of(files, problem, ".csv")
    problem.stops[0].id = "second"
    tuesday = files.read(json_mapping.dumps(problem), sheet=SheetSettings(like=lists))
    assert (usual(tuesday), tuesday.max_extra_cost_percent) == ([[2]], 2)
