"""From a file to a day that can be planned."""

import csv
import json

import openpyxl
import pytest

from haiso import json_mapping
from tests.page.planner import STOPS_CSV
from tests.report.days import AWKWARD_NAMES, named

pytestmark = pytest.mark.tools


def test_a_sheet_is_put_right_on_the_page_and_planned(planner):
    page = planner.page
    planner.bring("monday.csv", STOPS_CSV.replace("lat,", "north_of,"))
    assert "lat" in planner.texts("#remarks .violation")[0] and "--" not in planner.texts("#remarks")[0]
    assert planner.button("Plan").is_disabled()

    page.get_by_label("Column C, north_of").select_option(label="Latitude")
    planner.settle()
    assert "no vehicles" in planner.texts("#remarks .violation")[0]
    assert page.locator("#day path[data-stop]").count() == 4

    planner.type_fleet(3, 650)
    assert planner.texts("#remarks .violation") == []
    assert {"4 stops", "1,160 kg", "3 vehicles", "1,950 kg"} <= set(planner.texts(".facts dd"))
    page.reload()
    planner.plan()
    assert planner.figure("served") == "4 of 4"


def test_a_fault_is_shown_at_its_row_and_the_mended_file_keeps_its_fleet(planner):
    rows = [f"{n},Shop {n},35.{n},139.{n},{'heavy' if n == 350 else 1},5,," for n in range(100, 400)]
    planner.bring("long.csv", "\n".join([STOPS_CSV.splitlines()[0], *rows]))
    planner.type_fleet(3, 650)
    assert planner.texts("tr[data-row='252'] td.violation") == ["heavy"]
    assert '"heavy"' in planner.texts("tr[data-row='252'] + .remark")[0]
    planner.page.get_by_role("button", name="Row 252").click()
    assert planner.texts(".sheet .picked th") == ["252"]

    planner.bring("long.csv", "\n".join([STOPS_CSV.splitlines()[0], *rows]).replace("heavy", "1"))
    assert {"300 kg", "3 vehicles"} <= set(planner.texts(".facts dd"))


def test_a_bad_file_is_refused_with_its_cause(planner):
    unknown_place = {"stops": [{"id": "a", "location": "nowhere"}], "vehicles": [{"id": "van"}]}
    for name, content, cause in [
        ("empty.csv", "", "empty"),
        ("photo.xlsx", b"\x89PNG\r\n\x1a\n" + bytes(range(256)), "not a text file"),
        ("cut.xlsx", b"PK\x03\x04 and no more", "workbook"),
        ("cut.json", '{"stops": [', "JSON"),
        ("day.json", json.dumps(unknown_place), '"nowhere"'),
    ]:
        planner.bring(name, content)
        assert cause in planner.texts("#remarks .violation")[0]
        assert planner.button("Plan").is_disabled()


def test_a_file_past_the_limit_is_refused_before_it_is_sent(planner):
    script = """() => {
        const data = new DataTransfer();
        data.items.add(new File(Array(193).fill(new Blob([new Uint8Array(2 ** 20)])), "year.csv"));
        return data; }"""
    planner.page.dispatch_event("main", "drop", {"dataTransfer": planner.page.evaluate_handle(script)})
    assert "year.csv is over the limit of 192 MiB" in planner.page.locator("#messages .error").text_content()
    assert not any(request.url.endswith("/v1/read") for request in planner.requests)


def test_a_workbook_and_a_benchmark_file_are_planned_as_they_are(planner, tmp_path):
    book = openpyxl.Workbook()
    for row in csv.reader(STOPS_CSV.splitlines()):
        book.active.append(row)
    fleet = book.create_sheet("Vehicles")
    for row in (["id", "count", "capacity_kg", "start_lat", "start_lon"], ["van", 2, 650, 35.98, 139.59]):
        fleet.append(row)
    book.save(tmp_path / "day.xlsx")
    vrp = "TYPE: CVRP|DIMENSION: 3|EDGE_WEIGHT_TYPE: EUC_2D|CAPACITY: 1|NODE_COORD_SECTION|1 0 0|2 30 40|3 0 -10"
    vrp += "|DEMAND_SECTION|1 0|2 1|3 1|DEPOT_SECTION|1|-1|EOF"
    for name, content in [("day.xlsx", (tmp_path / "day.xlsx").read_bytes()), ("day.vrp", vrp.replace("|", "\n"))]:
        planner.bring(name, content)
        planner.plan()
        assert planner.figure("vehicles") == "2"
    assert planner.figure("cost") == "120"


def test_a_row_that_is_a_shipment_is_shown_at_both_its_ends(planner):
    planner.bring("jobs.csv", "id,from_lat,from_lon,to_lat,to_lon,kg\nA,35.9,139.6,36.1,139.7,300\n")
    planner.type_fleet(1, 800)
    assert planner.texts(".sheet option:checked")[1:4] == ["From: Latitude", "From: Longitude", "To: Latitude"]
    assert [name for name in planner.texts(".sheet option") if "_" in name] == []
    planner.page.locator("#day [data-stop='A pickup']").click()
    assert (planner.texts(".sheet .picked th"), planner.page.locator(".pin.ring").count()) == (["2"], 2)


def test_a_file_can_be_dropped_anywhere(planner):
    script = "(text) => { const data = new DataTransfer(); data.items.add(new File([text], 'day.csv')); return data; }"
    planner.page.dispatch_event("aside", "drop", {"dataTransfer": planner.page.evaluate_handle(script, STOPS_CSV)})
    planner.page.locator("tr[data-row='5']").wait_for()
    assert planner.texts("#about b") == ["day.csv"]


def test_a_name_stays_text(planner):
    name = AWKWARD_NAMES[2]
    problem = named(name)
    problem.stops[0].delivery[name] = 1
    problem.stops[0].attributes[name] = name
    planner.bring(f"{name}.json", json_mapping.dumps(problem))
    planner.plan()
    planner.page.locator(".route").click()
    planner.page.locator(".steps .move").click()
    assert planner.texts("h1, .route b, .driver h2") == [name] * 3
    assert planner.texts("dialog h2") == [f"Move {name}"]
    assert planner.page.locator("img").count() == 1  # the logo


def test_the_page_and_its_sample_are_japanese_for_a_japanese_browser(visit, service):
    planner = visit(service.http, locale="ja-JP")
    planner.button("サンプルを開く").click()
    planner.button("計画する").click()
    planner.page.get_by_role("link", name="配送表").wait_for()
    assert planner.figure("served") == "40 / 40"
    assert planner.texts("#remarks li") == []
    assert planner.page.locator("html").get_attribute("lang") == "ja"
