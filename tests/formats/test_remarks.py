import pytest

from tests.formats.files import refused

FLEET = "id,count,capacity_kg\nvan,2,650\ntruck,1,2000\n"
STOPS = "id,lat,lon,kg\n#1001,35,139,100\n#1003,35,139,50\n"
KG = {"capacity": ("kg=900",)}


@pytest.mark.parametrize(
    "row",
    [
        "Total,3,2650",
        "TOTALS:,,9999",
        "Total (3 vehicles),3,2650",
        "Fleet total,3,3300",
        ",3,2650",
        ",3,3300",
        "合計,3,2650",
        "車両合計,3,",
        "Summe,3,2650",
        "Total général,3,2650",
        "Note: the truck is in repair, back on Monday",
        "※軽油のみ,,",
        "Updated 2025-03-01,,",
    ],
)
def test_a_fleets_total_or_note_is_no_vehicle(files, row):
    assert [vehicle.id for vehicle in files.with_fleet(FLEET + row).vehicles] == ["van", "truck"]
    assert files.warned("fleet: rows left out as totals or notes: 4")


@pytest.mark.parametrize(
    ("row", "is_doubted"), [("#3,1,500", False), ("Total Gas,1,500", True), ("lorry,3,2650", True)]
)
def test_a_vehicle_that_resembles_one_is_kept(files, row, is_doubted):
    assert len(files.with_fleet(FLEET + row).vehicles) == 3
    assert files.warned("row 4: this looks like a row of totals") == is_doubted


def test_a_vehicle_may_leave_its_count_and_its_flags_empty(files):
    problem = files.with_fleet("id,count,Fridge\nchilled,2,1\nbig red van,,", "name", "shop")
    assert [vehicle.id for vehicle in problem.vehicles] == ["chilled", "big red van"]


@pytest.mark.parametrize(
    "row", ["Total,,,150", ",,,150", "# checked by Sato,,,", "Source: ERP,,,2025", "Printed today,,,"]
)
def test_a_total_or_note_is_no_stop(files, row):
    assert len(files.sheet(STOPS + row, **KG).stops) == 2
    assert files.warned("left out as totals or notes: 4")


def test_subtotals_are_known_by_their_sums(files):
    sheet = STOPS + "North total,,,150\n#1004,35,139,7\n#1005,35,139,8\nTotal South,,,15"
    assert len(files.sheet(sheet, **KG).stops) == 4


@pytest.mark.parametrize(
    "row", ["#1002,,,50", "#1002,,,", "*1002,,,5", "Notes Ltd,,,50", "注文5,,,50", "Total Gas,,,7"]
)
def test_an_order_without_coordinates_is_no_note(files, row):
    with refused("row 4, .* has no coordinates"):
        files.sheet(STOPS + row, **KG)


def test_a_cancelled_order_is_named(files):
    assert len(files.stops("Status", "open", "Cancelled")) == 2
    assert files.warned('rows that say "Cancelled" in column C (Status) were read too: 3')


@pytest.mark.parametrize("label", ["All trucks", "3 trucks", "Insg.", "Ensemble", "Flota", "全車"])
def test_a_word_for_the_whole_fleet_is_a_total_only_where_it_adds_up(files, label):
    fleet = f"id,count,kg\nbig,1,1350\nvan,2,650\n{label},3,"
    assert len(files.with_fleet(f"{fleet}2650").vehicles) == 2
    assert len(files.with_fleet(f"{fleet}900").vehicles) == 3


@pytest.mark.parametrize("number", ["# 1002", "#A-17", "No.1002"])
def test_an_order_number_alone_in_the_last_row_is_no_note(files, number):
    with refused("has no coordinates"):
        files.sheet(f"id,lat,lon\nBakery,35,139\n{number},,")


def test_a_total_may_add_up_coordinates_that_look_like_thousands(files):
    assert len(files.sheet("id,lat,lon\na,35.9064,139.5\nb,35.907,139.5\nTotal,71.8134,279").stops) == 2
    assert len(files.sheet("id,from_lat,from_lon,to_lat,to_lon\na,1,2,3,4\nb,1,2,3,4\nTotal,2,4,6,8").stops) == 4
