"""Who serves an order, and at what pay."""

import pytest

pytestmark = pytest.mark.tools

ORDERS = """id,name,lat,lon,kg,Priority,together,Allowed vehicles
h1,Hospital,35.99,139.66,100,Urgent,ward,
h2,Hospital,35.99,139.66,100,,ward,
c1,Cafe,35.91,139.66,100,,,vehicle #1
big,Mill,35.92,139.60,900,High,,
"""
MONDAY = "name,lat,lon,vehicle\nHospital,35.99,139.66,vehicle #2\n"


def test_an_earlier_day_gives_usual_drivers_and_a_visit_moves_whole(planner):
    page = planner.page
    planner.bring("tuesday.csv", ORDERS)
    planner.type_fleet(2, 250)
    page.get_by_text("Usual drivers").click()
    with page.expect_file_chooser() as chooser:
        planner.button("Add an earlier day's lists").click()
    chooser.value.set_files({"name": "monday.csv", "mimeType": "text/csv", "buffer": MONDAY.encode()})
    planner.button("monday.csv").wait_for()
    facts = dict(zip(planner.texts(".facts dt"), planner.texts(".facts dd"), strict=True))
    assert (facts["With a priority"], facts["With a usual vehicle"]) == ("2 stops", "2 stops")
    assert page.get_by_label("Extra cost, at most").input_value() == "5"

    planner.plan()
    assert {name: set(stops) for name, stops in planner.routes().items()} == {
        "vehicle #1": {"c1"},
        "vehicle #2": {"h1", "h2"},
    }
    assert planner.figure("urgent") == "1"
    assert planner.texts("#unassigned td.name .badge") == ["priority 25"]
    assert planner.texts("#aspirations figcaption b") == ["Preferences"]

    planner.drag('.lane [data-stop="h1"]', ".route[data-route='0']")
    assert set(planner.routes()["vehicle #1"]) == {"c1", "h1", "h2"}
    assert [each.split()[0] for each in planner.texts("#violations li")] == ["capacity"]
