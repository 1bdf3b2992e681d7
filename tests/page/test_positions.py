"""Rows that have no coordinates."""

import pytest

from tests.osrm.stand_in import stand_in
from tests.places.test_failures import HOUSE

pytestmark = pytest.mark.tools

ORDERS = "id,name,address,kg\nA,Mill,12 Mill Lane,5\nB,Kettle,7 High Street,5\nC,Weir,3 Weir Road,5\n"
KNOWN = "address,lat,lon\n12 Mill Lane,52.3,-1.5\n"


def found_by(planner):
    planner.settle()
    return dict(zip(planner.texts("#positions li b"), planner.texts("#positions li .badge"), strict=True))


def add_places(planner, content):
    with planner.page.expect_file_chooser() as chooser:
        planner.button("Add a sheet of places").click()
    chooser.value.set_files({"name": "known.csv", "mimeType": "text/csv", "buffer": content})
    planner.button("known.csv").wait_for()


def test_rows_are_placed_by_a_sheet_a_click_and_typing_and_saved_for_tomorrow(planner):
    page = planner.page
    planner.bring("monday.csv", ORDERS)
    planner.type_fleet(1, 100, "52.35, -1.45")
    assert "--" not in planner.texts("#remarks")[0] and planner.button("Plan").is_disabled()
    add_places(planner, KNOWN.encode())
    planner.button("Locate Kettle").click()
    page.locator("#day .map").click(position={"x": 120, "y": 140})
    planner.settle()
    planner.button("Locate Weir").click()
    page.get_by_label("Click the map, or type").fill("52.31, -1.52")
    page.keyboard.press("Enter")
    assert found_by(planner) == {"Kettle": "placed by hand", "Weir": "placed by hand", "Mill": "known place"}
    saved = planner.download(planner.button("Save the positions"))
    planner.plan()
    assert planner.figure("served") == "3 of 3"

    planner.bring("tuesday.csv", ORDERS)
    add_places(planner, saved)
    assert set(found_by(planner).values()) == {"known place"}


def test_the_geocoders_doubts_are_offered_and_a_row_that_is_left_out_is_named_beside_the_plan(visit, start, broker):
    town = {"lat": "52.4", "lon": "-1.3", "place_rank": 16, "display_name": "Birchford"}
    with stand_in() as geocoder:
        geocoder.answers += [(200, [HOUSE]), (200, [town]), (200, [])]
        start("worker")
        planner = visit(start("gateway", "--geocoder", geocoder.url, "--geocoder-rate", 0.5).ready().http)
        planner.bring("monday.csv", ORDERS)
        planner.type_fleet(1, 100, "52.35, -1.45")
        assert found_by(planner) == {"Kettle": "no position", "Weir": "no position", "Mill": "house"}
        planner.button("Take Birchford").click()
        planner.settle()
        planner.page.get_by_label("Plan without the rows").check()
        planner.settle()
        planner.plan()
    assert planner.figure("served") == "2 of 2"
    assert planner.texts("#warnings li")[0] == "These orders have no position, and are not in this plan: Weir"
