"""Changing a plan by hand."""

import csv
import io
import json
import re

import pytest

import haiso
from haiso import json_mapping
from haiso.v1 import Problem, Step

pytestmark = pytest.mark.tools

HOUR = 3600


def street(**vehicle):
    """Stops ten minutes apart on a line: a, b and c to the east of the depot, and d and e to the west.

    The routes are locked, so that the plan is known.
    """
    places = {"depot": 0, "a": 1, "b": 2, "c": 3, "d": -1, "e": -2}
    stops = [{"id": name, "location": name, "delivery": {"kg": 1}, "service_s": HOUR} for name in "abcde"]
    van = {"id": "van", "count": 3, "start": "depot", "end": "depot", "capacity": {"kg": 3}} | vehicle
    return Problem(
        locations=[{"id": name, "x": 600 * x, "y": 100 * x * x} for name, x in places.items()],
        travel=[{"plane": {}}],
        stops=stops,
        vehicles=[van],
        initial_routes=[
            {"vehicle": "van", "copy": copy, "steps": [{"stop": name} for name in names], "locked": len(names)}
            for copy, names in enumerate(["abc", "de"])
        ],
    )


def planned(planner, problem):
    planner.bring("street.json", json_mapping.dumps(problem))
    planner.plan()
    assert planner.routes() == {"van #1": ["a", "b", "c"], "van #2": ["d", "e"]}


def cost_of(problem, routes):
    del problem.initial_routes[:]
    for label, names in routes.items():
        problem.initial_routes.add(vehicle="van", copy=int(label[-1]) - 1, steps=[{"stop": name} for name in names])
    return f"{haiso.evaluate(problem).summary.cost:.2f}".rstrip("0").rstrip(".")


def test_a_dragged_stop_is_scored_kept_handed_out_and_taken_back(planner):
    page, problem = planner.page, street()
    planned(planner, problem)
    before, cost = planner.routes(), planner.figure("cost")

    planner.drag("#map [data-stop=e]", ".route[data-route='0']")
    moved = planner.routes()
    assert (sorted(moved["van #1"]), moved["van #2"]) == (["a", "b", "c", "e"], ["d"])
    assert (planner.figure("cost", "before"), planner.figure("cost")) == (cost, cost_of(problem, moved))
    assert planner.texts("#violations .badge") == planner.texts(".route .badge") == ["capacity"]

    page.reload()
    page.get_by_text("Other formats").click()
    rows = csv.DictReader(io.StringIO(planner.download(page.get_by_role("link", name="CSV")).decode("utf-8-sig")))
    assert [row["id"] for row in rows if row["action"] == "stop"] == moved["van #1"] + moved["van #2"]

    page.keyboard.press("Control+z")
    planner.settle()
    assert (planner.routes(), planner.figure("cost"), planner.texts("#violations li")) == (before, cost, [])
    planner.button("Redo").click()
    planner.settle()
    assert planner.routes() == moved


def test_print_after_a_move_gives_every_drivers_list(planner):
    page = planner.page
    planned(planner, street(breaks=[{"id": "supper", "window": {"start_s": 20 * HOUR}, "duration_s": 1800}]))
    page.locator(".route").last.click()
    assert planner.texts(".steps li")[-1] == "Break · 30 min · after the route"
    planner.button("Move e").click()
    page.locator("dialog select").first.select_option(index=2)
    page.keyboard.press("Enter")
    planner.until(lambda: "van #3" in planner.routes())
    page.evaluate("window.print = () => {}")  # `pdf` prints in its place
    planner.button("Print").click()
    pdf = page.pdf(format="A4")
    assert planner.texts(".leaf h2") == ["van #1", "van #2", "van #3"]
    assert len(re.findall(rb"/Type\s*/Page\b", pdf)) == 1 + 3


def test_a_stop_is_dragged_to_an_unused_vehicle_along_its_route_and_off_it(planner):
    planned(planner, street())
    planner.drag("#lanes [data-stop=d]", "#tray li:has-text('van #3')")
    planner.page.locator(".route").first.click()
    planner.drag(".steps [data-stop=c]", ".steps [data-stop=a]")
    planner.drag(".steps [data-stop=b]", "#tray li:has-text('No vehicle')")
    assert planner.routes() == {"van #1": ["c", "a"], "van #2": ["e"], "van #3": ["d"]}
    assert planner.figure("served") == "4 of 5"


def test_a_stop_is_found_and_moved_by_keyboard_to_where_its_window_is_kept(planner):
    problem = street(shift={"start_s": 8 * HOUR})
    problem.stops[3].windows.add(end_s=8 * HOUR + 900)
    problem.stops[4].windows.add(start_s=11 * HOUR, end_s=12 * HOUR)
    problem.stops[0].windows.add(start_s=8 * HOUR, end_s=10 * HOUR)
    problem.stops[0].attributes["order"] = "ＡＢ-77"
    planned(planner, problem)
    planner.page.get_by_label("Find an order").fill("ab-77")
    for key in ("Enter", "Enter", "Enter"):  # the stop, its dialog, and the other vehicle
        planner.page.keyboard.press(key)
    planner.page.locator("#messages .news").wait_for()
    assert planner.routes() == {"van #1": ["b", "c"], "van #2": ["d", "a", "e"]}
    assert planner.texts("#violations li") == []
    assert planner.page.locator(":focus").get_attribute("aria-label") == "Move a"


def test_a_break_comes_with_a_longer_day_and_goes_with_a_shorter(planner):
    lunch = {"id": "lunch", "window": {"start_s": 11 * HOUR, "end_s": 11 * HOUR + 1800}, "duration_s": 1800}
    problem = street(shift={"start_s": 8 * HOUR}, latest_departure_s=8 * HOUR, breaks=[lunch])
    problem.initial_routes[0].steps.insert(2, Step(break_id="lunch"))
    problem.initial_routes[0].locked = 4
    planned(planner, problem)
    assert planner.page.locator("#lanes .break").count() == 1
    planner.drag("#lanes [data-stop=c]", ".lane[data-route='1'] .label")
    assert [lane.locator(".break").count() for lane in planner.page.locator(".lane").all()] == [0, 1]
    assert planner.texts("#violations li") == []


def test_rests_come_with_longer_work_and_go_with_shorter(planner):
    problem = street(capacity={"kg": 9}, rests=[{"id": "tea", "after_working_s": 7 * HOUR // 2, "duration_s": 900}])
    problem.travel[0].traffic.add(window={"end_s": HOUR}, factor=1.2)
    problem.initial_routes[0].steps.insert(2, Step(break_id="tea"))
    problem.initial_routes[0].locked = 4
    planned(planner, problem)

    def rests():
        assert planner.texts("#violations li") == []
        return [lane.locator(".rest").count() for lane in planner.page.locator(".lane").all()]

    assert rests() == [1, 0]
    planner.drag("#lanes [data-stop=c]", ".lane[data-route='1'] .label")
    assert rests() == [0, 1]
    planner.drag("#lanes [data-stop=b]", ".lane[data-route='1'] .label")
    planner.drag("#lanes [data-stop=a]", ".lane[data-route='1'] .label")
    assert rests()[0] >= 1


def test_a_move_counts_among_the_stops_moved_on_the_page_and_in_its_files(planner):
    page, problem = planner.page, street(capacity={"kg": 9})
    problem.aspirations.stops_moved.ideal_max = 0
    planned(planner, problem)
    planner.drag("#lanes [data-stop=c]", ".lane[data-route='1'] .label")
    assert planner.texts("#aspirations text.achieved") == ["1"]
    assert planner.texts("#changes .badge") == ["moved"]
    page.get_by_text("Other formats").click()
    written = json.loads(planner.download(page.get_by_role("link", name="For programs")))
    assert [change["stop"] for change in written["changes"]] == ["c"]


def test_a_shipment_moves_whole_and_stays_in_order(planner):
    problem = street(capacity={"kg": 9})
    problem.shipments.add(id="crate", pickup="a", delivery="c", load={"kg": 2})
    planned(planner, problem)
    planner.drag("#lanes [data-stop=c]", "#tray li:has-text('van #3')")
    assert planner.routes() == {"van #1": ["b"], "van #2": ["d", "e"], "van #3": ["a", "c"]}
    assert "Shipment crate moved to van #3" in planner.texts("#messages .news")[0]

    planner.button("Undo").click()
    planner.settle()
    planner.page.locator(".route").first.click()
    planner.drag(".steps [data-stop=c]", ".steps [data-stop=b]")
    assert planner.routes()["van #1"] == ["a", "c", "b"]
    planner.drag(".steps [data-stop=a]", ".steps [data-stop=b]")
    order = planner.routes()["van #1"]
    assert (order[0], sorted(order), planner.texts("#violations li")) == ("a", ["a", "b", "c"], [])

    planner.drag(".steps [data-stop=a]", "#tray li:has-text('No vehicle')")
    assert planner.routes()["van #1"] == ["b"]
    planner.page.get_by_label("Move c").click()
    planner.page.get_by_role("dialog").get_by_role("button", name="Move").click()
    planner.page.locator(".steps [data-stop=c]").wait_for()
    assert [stop for stop in planner.routes()["van #1"] if stop != "b"] == ["a", "c"]


def test_a_last_unloading_follows_the_pickups_and_stays_last(planner):
    problem = street(capacity={"kg": 9}, reload={"locations": ["far", "near"], "duration_s": 600, "before_end": True})
    problem.locations.add(id="far", x=0, y=9000)
    problem.locations.add(id="near", x=0, y=300)
    problem.stops[2].pickup["kg"] = 1
    planned(planner, problem)
    for stop in "ca":
        planner.drag(f"#lanes [data-stop={stop}]", ".lane[data-route='1'] .label")
        assert [lane.locator(".unload").count() for lane in planner.page.locator(".lane").all()] == [0, 1]
        assert planner.texts("#violations li") == []
    assert planner.page.locator("#lanes .unload").get_attribute("title").startswith("Unload near")


def test_a_full_vehicle_that_can_reload_makes_another_trip(planner):
    planned(planner, street(reload={"locations": ["depot"], "duration_s": 600}))
    planner.drag("#lanes [data-stop=d]", ".lane[data-route='0'] .label")
    assert planner.routes()["van #1"] == ["a", "b", "c", "d"]
    assert (planner.page.locator("#lanes .reload").count(), planner.texts("#violations li")) == (1, [])
