import pytest

from haiso import v1
from haiso.engine.validation import validate
from haiso.formats import SheetSettings
from tests.formats.files import book_of, refused

STOPS = "id,lat,lon,kg,window\ndepot,35.9,139.5,,8:00-17:00\nyard,35.7,139.3,,\na,35.8,139.4,5,"


def read(files, vehicles, **flags):
    return files.read(STOPS, sheet=SheetSettings(fleet=files.write(vehicles, "vehicles.csv"), **flags))


def test_every_column_of_a_fleet_sheet(files):
    columns = {
        "id": "van",
        "count": "2",
        "start_lat": "35.1",
        "start_lon": "139.1",
        "end_lat": "35.2",
        "end_lon": "139.2",
        "capacity_kg": "650",
        "shift_start": "8:00",
        "shift_end": "18:00",
        "skills": "Fridge;lift",
        "max_stops": "12",
        "max_duration_h": "8",
        "max_distance_km": "200",
        "reload_min": "20",
        "max_trips": "3",
        "break_start": "12:00",
        "break_end": "13:00",
        "break_min": "45",
        "cost_fixed": "100",
        "cost_per_hour": "30",
        "cost_per_km": "0.5",
    }
    problem = read(files, f"{','.join(columns)}\n{','.join(columns.values())}")
    validate(problem)
    assert problem.vehicles[0] == v1.Vehicle(
        id="van",
        count=2,
        start="depot-2",
        end="depot-3",
        capacity={"kg": 650},
        shift=v1.Window(start_s=28800, end_s=64800),
        skills=["fridge", "lift"],
        max_stops=12,
        max_duration_s=28800,
        max_distance_m=200_000,
        reload=v1.Reload(locations=["depot-2"], duration_s=1200, max_trips=3),
        breaks=[v1.Break(id="break", window=v1.Window(start_s=43200, end_s=46800), duration_s=2700)],
        cost=v1.Cost(fixed=100, per_hour=30, per_km=0.5),
    )
    assert files.warned("neither stops nor used by any vehicle: depot")


def test_a_row_marked_as_the_depot_gives_the_start_and_the_hours(files):
    problem = read(files, "id,kg\nvan,650")
    assert [stop.id for stop in problem.stops] == ["yard", "a"]
    assert (problem.vehicles[0].start, problem.vehicles[0].shift.end_s) == ("depot", 17 * 3600)


def test_flags_win_over_the_sheet(files):
    flags = {"depot": "yard", "capacity": ("kg=1,000",), "shift": "9-15", "skills": "lift"}
    problem = read(files, "id,lat,lon,kg,shift\nvan,35,139,650,8:00-18:00", **flags)
    (van,) = problem.vehicles
    assert (van.start, van.end, van.capacity, van.shift.end_s, van.skills) == (
        "yard",
        "yard",
        {"kg": 1000},
        54000,
        ["lift"],
    )
    assert [stop.id for stop in problem.stops] == ["a"]


def test_a_second_worksheet_is_the_fleet_wherever_it_stands(files):
    vehicles = [
        ["車両名", "台数", "緯度", "経度", "最大積載量(kg)"],
        ["2t車", 3, 35.9, 139.5, 2000],
        ["修理中", 0, 35, 139, 1],
    ]
    problem = files.read(files.workbook(book_of(車両=vehicles, Sheet2=[["緯度", "経度", "重量"], [35.8, 139.4, 5]])))
    assert [(each.id, each.count, each.capacity) for each in problem.vehicles] == [("2t車", 3, {"kg": 2000})]
    assert problem.stops[0].delivery == {"kg": 5}


def test_only_capacities_are_read_as_capacities(files):
    problem = read(files, "id,Max speed,Vehicle weight (kg),Payload (kg),capacity_bins\nvan,80,1900,650,4")
    assert problem.vehicles[0].capacity == {"kg": 650, "bins": 4}


def test_a_capacity_with_no_unit_is_for_the_only_load(files):
    assert files.stops("kg", "5", capacity=("650",))[0].delivery == {"load": 5}


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ({"vehicles": None}, "has no fleet; add --depot"),
        ({"depot": None}, "add --depot LAT,LON"),
        ({"depot": "139.59,35.98"}, "--depot: .* swapped"),
        ({"depot": "Ageo"}, "--depot: .* not a latitude and a longitude"),
        ({"capacity": ("kg=lots",)}, "--capacity: .* such as kg=650"),
        ({"shift": "8:00"}, "--shift: .* not a span"),
        ({"time_zone": "Tokyo"}, "--time-zone"),
    ],
)
def test_a_missing_or_wrong_flag_is_named(files, flags, cause):
    with refused(cause):
        files.stops("name", "shop", **flags)


@pytest.mark.parametrize(
    ("column", "value", "cause"),
    [
        ("count", "1.5", "not a whole number"),
        ("max_distance", "200", "needs a unit"),
        ("break_min", "30", "break_start"),
    ],
)
def test_a_wrong_vehicle_is_refused_with_its_place(files, column, value, cause):
    with refused(f"vehicles.csv, row 2, column C .*{cause}"):
        read(files, f"id,kg,{column}\nvan,650,{value}")
