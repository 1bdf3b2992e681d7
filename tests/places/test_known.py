"""Pairing rows with a sheet of known places."""

import pytest

from haiso.formats import File, PlaceSources, SheetSettings, understand

KNOWN = """Customer no,Name,Address,Postcode,Latitude,Longitude
007,Copper Kettle,7 High Street,CV47 2BB,52.1,-1.1
008,Corner Shop,12 Mill Lane,CV47 1AA,52.2,-1.2
009,青葉商店,青葉市若草町1丁目2番3号,,36.1,139.5
010,Corner Shop,5 High Street,CV23 9ZZ,52.3,-1.3
"""


def read(orders, known=KNOWN, chosen=None, **flags):
    sources = PlaceSources([File("known.csv", known.encode())] if known else [], chosen=chosen or {})
    settings = SheetSettings(**{"depot": "52,-1", "vehicles": 1} | flags)
    return understand(File("orders.csv", orders.encode()), sheet=settings, sources=sources)


def latitudes(reading):
    return [each.position and each.position[0] for each in reading.placements]


@pytest.mark.parametrize(
    ("orders", "latitude"),
    [
        ("order,address\nA,7 HIGH ST.", 52.1),
        ("order,street,house number\nA,Mill Ln,12", 52.2),
        ("注文番号,住所\nA,青葉市若草町１－２－３", 36.1),
        ("order,customer no\nA,7", 52.1),
        ("order,name\nA,copper kettle", 52.1),
        ("order,customer no,address\nA,007,12 Mill Lane", 52.2),
    ],
)
def test_a_row_takes_the_place_with_its_address_or_else_its_customer(orders, latitude):
    reading = read(orders)
    assert (reading.faults, latitudes(reading)) == ([], [latitude])
    assert latitude in [each.lat for each in reading.problem.locations]


@pytest.mark.parametrize(
    "orders",
    [
        "order,customer no,address\nA,007,9 Station Road",
        "order,address\nA,17 High Street",
        "order,address,postcode\nA,7 High Street,PH22 1XX",
        "order,name\nA,Corner Shop",
        "id,name\n7,Somebody Else",
    ],
    ids=["a branch", "another house", "another town", "two of a name", "an id that counts the orders"],
)
def test_a_row_in_doubt_is_refused_and_not_placed(orders):
    reading = read(orders)
    assert (reading.problem, latitudes(reading), reading.faults[0].rows) == (None, [None], (2,))


@pytest.mark.parametrize(
    ("orders", "reason"),
    [
        ("order,customer no,address\nA,007,9 Station Road", 'has its number, but for "7 High Street, CV47 2BB"'),
        ("order,ZIP\nA,CV47 1AA", "add --match postcode"),
    ],
)
def test_the_refusal_says_what_came_near(orders, reason):
    assert reason in read(orders).faults[0].description


@pytest.mark.parametrize("cells", ["#N/A,#N/A", "#DIV/0!,#DIV/0!", "52.9,", "not found,", "0,0"])
def test_what_a_failed_search_left_in_a_row_is_no_position(cells):
    orders = f"id,address,lat,lon\nA,7 High Street,{cells}\nB,,52,-1"
    assert latitudes(read(orders)) == [52.1]
    assert [stop.id for stop in read(orders, None, skip_unplaced=True).problem.stops] == ["B"]


def test_match_pairs_by_one_column_alone():
    assert latitudes(read("order,address,ZIP\nA,9 Station Road,cv471aa", match="ZIP")) == [52.2]


def test_a_rows_own_coordinates_stand_unless_they_are_zero():
    reading = read("id,address,lat,lon\nA,7 High Street,52.9,-1.9\nB,7 High Street,0,0\nC,12 Mill Lane,,")
    assert [each.lat for each in reading.problem.locations if each.id in "ABC"] == [52.9, 52.1, 52.2]


def test_each_end_of_a_shipment_and_the_depot_can_be_an_address():
    reading = read("id,Pickup address,Delivery address\nA,7 High Street,12 Mill Lane", depot="5 High Street")
    assert len(reading.problem.shipments) == 1
    assert {each.lat for each in reading.problem.locations} == {52.1, 52.2, 52.3}


def test_unplaced_rows_are_left_out_only_on_request_and_then_listed():
    orders = "id,name,lat,lon\nA,Near,52.1,-1.1\nB,Nowhere,,"
    assert read(orders, None).problem is None
    reading = read(orders, None, skip_unplaced=True)
    assert [stop.id for stop in reading.problem.stops] == ["A"]
    assert reading.plan_warnings == ["these orders have no position, and are not in this plan: Nowhere (row 3)"]


def test_a_chosen_position_follows_its_customer_and_is_saved_for_another_day():
    [placement] = read("order,name,address\nA,Mill,3 Weir Road", None).placements
    moved = "order,name,address\nB,Kettle,7 High Street\nC,Mill,3 Weir Road"
    reading = read(moved, chosen={placement.key: (52.7, -1.7)})
    assert latitudes(reading) == [52.1, 52.7]
    assert latitudes(read(moved, reading.places.decode("utf-8-sig"))) == [52.1, 52.7]
