import csv
import io

import openpyxl
import pytest

from haiso import report, v1
from haiso.formats import File, read_routes
from tests.formats.files import refused
from tests.report.days import AWKWARD_NAMES, TOKYO_MIDNIGHT, named, night_shift, planned

DAY = """id,name,lat,lon,vehicle,sequence
001,a,35.1,139,1,1
002,b,35.2,139,1,2
003,c,35.3,139,1,3
004,d,35.4,139,2,1
005,e,35.5,139,2,2
006,f,35.6,139,,"""


def orders(routes):
    """Each copy's stops, as the letters that name them."""
    return {route.copy: "".join(" abcdef"[int(step.stop)] for step in route.steps) for route in routes}


def read(files, problem, data):
    return read_routes(
        File("plan", data.encode() if isinstance(data, str) else data), problem, warn=files.warnings.append
    )


@pytest.mark.parametrize("extension", [".csv", ".xlsx"])
@pytest.mark.parametrize(
    "problem", [night_shift(), night_shift(TOKYO_MIDNIGHT, "Asia/Tokyo"), *map(named, AWKWARD_NAMES)]
)
def test_the_lists_come_back_as_they_went_out(files, extension, problem):
    assert read(files, problem, report.render(extension, *planned(problem))) == list(problem.initial_routes)
    assert not files.warnings


class Lists:
    """The CSV's rows under their stops' names, to edit."""

    def __init__(self, files):
        self.files, self.problem = files, files.sheet(DAY, vehicles=3)
        self.rows = list(csv.DictReader(io.StringIO(report.render(".csv", *planned(self.problem)).decode("utf-8-sig"))))

    def __getitem__(self, name):
        return next(row for row in self.rows if row["name"] == name)

    def move(self, name, before):
        row = self.rows.pop(self.rows.index(self[name]))
        self.rows.insert(self.rows.index(self[before]), row)

    def orders(self):
        text = io.StringIO()
        writer = csv.DictWriter(text, list(self.rows[0]), delimiter=";")
        writer.writeheader()
        writer.writerows(self.rows)
        return orders(read(self.files, self.problem, text.getvalue()))


@pytest.fixture
def lists(files):
    return Lists(files)


def test_a_changed_vehicle_counts_where_the_row_stands(files, lists):
    lists["d"]["vehicle"], lists["e"]["vehicle"] = "vehicle #1", "Vehicle 3"
    assert lists.orders() == {0: "abcd", 2: "e"}
    assert files.warned('read for "vehicle #1" as it says')


def test_a_row_moved_to_another_vehicle_keeps_its_new_place(lists):
    lists.move("c", before="d")
    lists["c"]["vehicle"] = "vehicle #2"
    assert lists.orders() == {0: "ab", 1: "cde"}


def test_a_moved_row_that_names_its_old_vehicle_is_warned_of(files, lists):
    lists.move("c", before="e")
    assert lists.orders() == {0: "abc", 1: "de"}
    assert files.warned('stands under "vehicle #2"')


def test_moved_rows_win_over_their_old_numbers(files, lists):
    lists.move("c", before="a")
    assert lists.orders()[0] == "cab"
    assert files.warned("the order of the rows was taken")


def test_new_numbers_win_over_unmoved_rows(files, lists):
    lists["c"]["number"] = "1.5"
    assert lists.orders()[0] == "acb"
    assert files.warned("the order of the numbers was taken")


def test_sorted_lists_keep_their_routes(lists):
    lists.rows.sort(key=lambda row: row["name"], reverse=True)
    assert lists.orders() == {0: "abc", 1: "de"}


def test_stops_are_added_and_taken_off(lists):
    lists.rows.remove(lists["a"])
    lists["f"]["vehicle"] = "vehicle #2"
    assert lists.orders() == {0: "bc", 1: "def"}
    lists.rows.insert(lists.rows.index(lists["e"]), {"id": "1", "name": ""})  # as a spreadsheet shows 001
    assert lists.orders() == {0: "bc", 1: "daef"}


@pytest.mark.parametrize(
    ("column", "text", "cause"),
    [("vehicle", "vehicle #4", "not a vehicle"), ("id", "77", "not a stop"), ("action", "lunch", "not start, stop")],
)
def test_a_wrong_edit_is_refused_at_its_cell(lists, column, text, cause):
    lists["b"][column] = text
    with refused(rf"plan, row 4, column . \({column}\): .*{cause}"):
        lists.orders()


def test_an_edited_workbook(files):
    problem = files.sheet(DAY)
    book = openpyxl.load_workbook(io.BytesIO(report.render(".xlsx", *planned(problem))))
    book["Stops"]["A3"] = "vehicle #2"
    assert orders(read(files, problem, files.workbook(book))) == {0: "bc", 1: "ade"}


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("vehicle,sequence", "1", "2"),
        ("号車,配送順", "1号車", "２号車"),
        ("Tour,Reihenfolge", "Nord", "Süd"),
        ("Route,Stop #", "11", "12"),
    ],
)
def test_a_sheets_own_columns_are_a_plan(files, header, first, second):
    sheet = f"lat,lon,{header}\n35.1,139,{first},10\n35.2,139,{first},2\n35.3,139,{second},2\n35.4,139,,"
    problem = files.sheet(sheet)
    assert orders(problem.initial_routes) == orders(read(files, problem, sheet)) == {0: "ba", 1: "c"}


@pytest.mark.parametrize("plan", ["Truck,id\n2,003\n2,1\nTotal,", "Driver,Customer,Seq\nx,b,1\ny,a,2\ny,c,1"])
def test_a_plan_needs_no_coordinates(files, plan):
    assert orders(read(files, files.sheet(DAY), plan))[1] == "ca"


def test_a_vehicle_is_known_by_its_driver(files):
    problem = files.with_fleet("id,Driver\nvan,Sato\ntruck,Ito", "Driver,Seq", "Ito,1")
    assert list(problem.initial_routes) == [v1.InitialRoute(vehicle="truck", steps=[{"stop": "1"}])]


def test_own_routes_that_do_not_fit_the_fleet_leave_the_stops_usable(files):
    problem = files.sheet(DAY, vehicles=1)
    assert (len(problem.stops), len(problem.initial_routes)) == (6, 0)
    assert files.warned("were not used: column E (vehicle) names 2 vehicles, but the fleet has 1")
    with refused("names 2 vehicles"):
        read(files, problem, DAY)
