"""The report in Chromium, offline."""

import re

import pytest

from haiso import report, solve
from haiso.report.itinerary import Schedule
from haiso.v1 import Options
from tests.report.days import (
    AWKWARD_NAMES,
    BERLIN_MIDNIGHT,
    TOKYO_MIDNIGHT,
    broken_down,
    cooling,
    couriers,
    long_haul,
    named,
    night_shift,
    planned,
    ring,
    without_coordinates,
)
from tests.tools import tool

pytestmark = pytest.mark.tools


@pytest.fixture(scope="module")
def faults():
    """Errors that the page logged, and anything that it asked for."""
    return []


@pytest.fixture(scope="module")
def page(faults):
    from playwright.sync_api import sync_playwright  # `make test` collects this file without it

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=tool("chromium"))
        page = browser.new_page(offline=True, timezone_id="America/Denver", viewport={"width": 1280, "height": 900})
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("request", lambda request: request.is_navigation_request() or faults.append(request.url))
        yield page
        browser.close()


@pytest.fixture
def show(page, faults, tmp_path):
    """Opens a problem's report, and afterwards checks that nothing went wrong on it."""

    def show(problem, history=(), plan=None):
        report.write(tmp_path / "plan.html", problem, plan or planned(problem)[1], history)
        page.goto((tmp_path / "plan.html").as_uri())
        return page

    faults.clear()
    yield show
    assert not re.search("NaN|undefined|null|Infinity", page.locator("main").inner_html())
    assert faults == []


def attributes(page, selector, name):
    return page.eval_on_selector_all(selector, "(all, name) => all.map((each) => each.getAttribute(name))", name)


def texts(page, selector):
    return page.locator(selector).all_text_contents()


def test_each_route_has_its_own_colour_and_tiles_are_off(show):
    page = show(night_shift())
    assert len(set(attributes(page, ".route-line", "stroke"))) == 2
    assert page.locator(".pin.depot").count() == page.locator(".pin.unassigned").count() == 1
    assert not page.locator(".streets input").is_checked()


def test_the_timeline_shows_windows_waiting_breaks_and_reloads_to_scale(show):
    lane = show(night_shift()).locator(".lane").first
    per_minute = lane.locator(".drive").bounding_box()["width"] / 160
    minutes = {
        kind: [round(bar.bounding_box()["width"] / per_minute) for bar in lane.locator(f".{kind}").all()]
        for kind in ("stop", "reload", "break", "wait", "window")
    }
    assert minutes == {"stop": [5, 5], "reload": [15], "break": [30], "wait": [5, 60], "window": [15, 30, 15]}


def test_load_bars_show_each_routes_peak(show):
    page = show(night_shift())
    assert attributes(page, ".route .meter i", "style") == ["width: 70%;", "width: 20%;"]


def test_an_achieved_value_sits_on_its_trapezoid(show):
    figure = show(night_shift()).locator("[data-measure=load_percent]")
    outline = [
        tuple(map(float, pair.split(","))) for pair in figure.locator("polyline").get_attribute("points").split()
    ]
    (x_limit, y_limit), (x_ideal, y_ideal) = outline[1:3]
    x, y = (float(figure.locator("circle.achieved").get_attribute(name)) for name in ("cx", "cy"))
    assert [(x - x_limit) / (x_ideal - x_limit), (y - y_limit) / (y_ideal - y_limit)] == pytest.approx([0.4] * 2, 0.01)
    assert texts(figure, "text.achieved, .misses li, .badge") == ["70% satisfied", "20%", "van #3: 30% under"]


def test_the_cooling_is_drawn_where_there_is_a_history(show):
    page = show(night_shift(), cooling())
    names = ["Target Π₀", "Observed Π", "Load", "Vehicles used", "Best plan so far"]
    assert texts(page, "#cooling .legend li") == names
    assert [len(points.split()) for points in attributes(page, "#cooling polyline", "points")] == [11, 11, 11, 10, 10]
    assert show(night_shift()).locator("#cooling").is_hidden()


def test_unassigned_stops_have_their_reasons(show):
    [left] = planned(night_shift())[1].unassigned
    stop, _, why = texts(show(night_shift()), "#unassigned td")
    assert (stop, why) == ("BrickyardheavyMap", left.detail)


@pytest.mark.parametrize("part", [".route", ".lane", ".route-line", ".trapezoid [data-route]"])
def test_choosing_a_route_anywhere_highlights_it_everywhere(show, part):
    page = show(night_shift())
    page.locator(part).nth(1).click(force=True)
    assert attributes(page, "[data-route].chosen", "data-route") == ["1"] * 3
    assert attributes(page, ".route-line", "stroke-opacity") == ["0.15", "1"]
    assert texts(page, ".driver:visible h2") == ["van #3"]
    page.keyboard.press("Escape")
    assert page.locator(".chosen, .driver:visible").count() == 0


@pytest.mark.parametrize(
    ("problem", "hours", "tick"),
    [
        (night_shift(), "22:05–24:45", "24:30"),
        (night_shift(TOKYO_MIDNIGHT, "Asia/Tokyo"), "22:05–04-02 00:45", "04-02 00:30"),
    ],
    ids=["past midnight", "time zone"],
)
def test_times_do_not_depend_on_the_readers_zone(show, problem, hours, tick):
    page = show(problem)
    page.locator(".route").first.click()
    assert hours in texts(page, ".driver .hint")[0]
    assert tick in texts(page, ".ticks span")


def test_without_coordinates_all_but_the_map_is_there(show):
    page = show(without_coordinates(night_shift()))
    page.locator(".route").first.click()
    assert page.locator("#map").is_hidden()
    assert page.locator(".driver:visible tbody tr").count() == 6


def test_a_route_across_the_date_line_takes_the_short_way(show):
    problem = night_shift()
    before = attributes(show(problem), ".route-line", "d")
    for location in problem.locations:
        location.lon = (location.lon + 40.4 + 180) % 360 - 180
    after = attributes(show(problem), ".route-line", "d")
    pixels = [[int(pixel) for pixel in re.findall(r"\d+", "".join(lines))] for lines in (before, after)]
    assert pixels[1] == pytest.approx(pixels[0], abs=2)


def test_an_empty_plan_says_so(show):
    problem = night_shift()
    del problem.stops[:], problem.initial_routes[:]
    assert texts(show(problem), "#fleet .hint") == ["No vehicle is used."]


@pytest.mark.parametrize("name", AWKWARD_NAMES[:5])
def test_a_name_stays_text(show, name):
    page = show(named(name))
    page.locator(".route").click()
    page.locator(".pin.unassigned").dispatch_event("mouseover")
    assert texts(page, "h1, .route b, .label, .driver h2") == [name] * 4
    assert name in texts(page, ".leaflet-tooltip")[0]
    assert page.locator("img").count() == 0
    assert page.title() == f"{name} · haiso"


def test_a_thousand_stops_on_a_plane(show):
    page = show(ring(1000, 40))
    assert len(set(attributes(page, ".route-line", "stroke"))) == 40
    assert page.evaluate("document.documentElement.scrollHeight") < 2000
    page.locator(".lane").last.click()
    assert texts(page, ".pin.number") == [str(number) for number in range(1, 26)]
    chosen, routes = (page.locator(selector).bounding_box() for selector in (".route.chosen", "#routes"))
    assert routes["y"] <= chosen["y"] < routes["y"] + routes["height"]


def test_attributes_are_shown_as_text_and_each_stop_links_to_a_map(show):
    problem = night_shift()
    problem.stops[0].attributes.update({"address": "1-2 Nishiki", AWKWARD_NAMES[1]: AWKWARD_NAMES[2]})
    problem.stops[3].attributes["phone"] = "048-000"
    problem.vehicles[0].attributes["driver"] = "Sato"
    page = show(problem)
    page.locator(".route").first.click()
    stop = page.locator(".driver tr[data-stop='007']")
    assert texts(stop, ".attributes li") == ["address 1-2 Nishiki", f"{AWKWARD_NAMES[1]} {AWKWARD_NAMES[2]}"]
    assert texts(page, ".driver > .attributes, #unassigned .attributes") == ["driver Sato", "phone 048-000"]
    assert stop.get_by_role("link").get_attribute("href").endswith("query=35.9,139.62")


@pytest.mark.parametrize(
    ("query", "found"),
    [("cafe", ["c"]), ("ｎｉｓｈｉｋｉ 1-2", ["007"]), ("b", ["b", "heavy"]), ("髙島", ["007"]), ("nobody", [])],
)
def test_an_order_is_found_by_its_id_name_or_attributes(show, query, found):
    problem = night_shift()
    problem.stops[0].attributes["address"] = "1-2 Nishiki"
    page = show(problem)
    page.get_by_label("Find an order").fill(query)
    assert texts(page, ".result small") == found
    page.keyboard.press("Enter")
    assert attributes(page, "tr.picked", "data-stop") == found[:1]


def test_a_saved_report_says_why_openstreetmap_gives_it_no_streets(show):
    page = show(night_shift())
    page.get_by_label("Streets").check()
    assert "saved file" in page.locator(".streets p").inner_text()


def test_streets_come_from_the_server_that_is_set_and_its_silence_is_explained(page, tmp_path):
    tab = page.context.browser.new_page(offline=True)
    report.write(tmp_path / "plan.html", *planned(night_shift()), tiles="http://127.0.0.1:1/{z}/{x}/{y}.png#<b>Ours")
    tab.goto((tmp_path / "plan.html").as_uri())
    tab.route("http://127.0.0.1:1/**", lambda route: route.fulfill(status=403))
    with tab.expect_request(re.compile(r"http://127.0.0.1:1/\d+/\d+/\d+.png")):
        tab.get_by_label("Streets").check()
    tab.get_by_text("127.0.0.1:1 sent no tiles").wait_for()
    assert "<b>Ours" in tab.locator(".leaflet-control-attribution").inner_text()
    tab.close()


def test_a_shipments_ends_point_to_each_other(show):
    page = show(couriers())
    page.locator(".route").click()
    assert texts(page, ".driver .tie")[1:3] == ["to 3. Abbeyshipment oats", "from 2. Millshipment oats"]
    assert texts(page, "[data-stop=oats-up] td.figure") == ["2", "", "", "3 kg"]
    assert texts(page, "[data-stop=oats-down] td.figure") == ["3", "4 min", "3 kg", ""]
    assert texts(page, ".driver em") == ["Start", "Unload", "End"]
    assert texts(page, ".pin.number") == ["1,2", "3", "4,5"]
    assert page.locator("#lanes .setup").count() == 3
    for stop, other in [("oats-down", "oats-up"), ("crate-up", "crate-down")]:
        page.locator(f"tr[data-stop={stop}] td").first.click(position={"x": 2, "y": 2})
        assert attributes(page, "tr.tied", "data-stop") == [other]
        assert (page.locator(".pin.ring").count(), page.locator(".tie-line").count()) == (2, 1)


def test_a_day_under_way_shows_its_past_its_present_and_what_changed(show):
    problem = broken_down()
    plan = solve(problem, Options(iterations=500))
    page = show(problem, plan=plan)
    assert texts(page, ".route .badge") == ["changed", "stopped"]
    assert attributes(page, "#lanes .past", "data-stop") == ["a", "c"]
    assert (texts(page, ".ticks .now"), page.locator(".pin.stopped").count()) == (["now 09:00"], 1)
    drive, now = (page.locator(part).first.bounding_box() for part in ("#lanes .drive", ".rules .now"))
    assert (now["x"] - drive["x"]) / drive["width"] == pytest.approx(3600 / plan.routes[0].duration_s, abs=0.01)
    assert texts(page, "#changes [data-stop=new] .badge") == ["added"]
    kind, _, before, after = texts(page, "#changes [data-stop=e] td")
    assert (kind, before, after[:6]) == ("moved", "van #2", "van #1")

    page.locator(".route").first.click()
    assert texts(page, ".driver em") == ["Start", "Free again", "Collect", "End"]
    assert sorted(attributes(page, ".driver tr:has(.badge)", "data-stop")) == ["e", "new"]
    assert texts(page, ".driver .tie") == ["goods for Brickyard"]
    assert texts(page, ".driver .past .on-board") == ["4 kg", "2 kg"]
    page.locator(".route").last.click()
    assert texts(page, ".driver .past .on-board") == ["4 kg", "2 kg"]
    assert texts(page, ".driver tr:last-child td.name") == ["StoppedBakeryMap"]


def test_the_report_agrees_with_the_lists_that_python_writes(show):
    problem = night_shift(TOKYO_MIDNIGHT, "Asia/Kathmandu")
    page = show(problem)
    for index, itinerary in enumerate(Schedule(*planned(problem)).itineraries):
        page.locator(".route").nth(index).click()
        assert texts(page, ".driver h2") == [itinerary.label]
        assert attributes(page, ".route-line[stroke-opacity='1']", "stroke") == [itinerary.colour]
        assert texts(page, ".driver .on-board") == [
            f"{visit.load.get('kg', 0):g} kg" for visit in itinerary.visits[:-1]
        ]
        rows = page.locator(".driver tbody tr").filter(has_not_text="after the route").all()
        arrivals = [row.locator(".time").first.inner_text() for row in rows[1:]]
        assert arrivals == [report.clock(problem, visit.arrival_s)[-5:] for visit in itinerary.visits[1:]]


def test_rests_and_each_profiles_traffic_are_drawn_to_scale(show):
    page = show(long_haul())
    truck, van = page.locator(".lane").all()
    drive = truck.locator(".drive").bounding_box()
    per_hour = drive["width"] * 3600 / planned(long_haul())[1].routes[0].duration_s

    def hours(lane, kind):
        boxes = [bar.bounding_box() for bar in lane.locator(kind).all()]
        edges = [(box["x"], box["x"] + box["width"]) for box in boxes]
        return [tuple(round(4 * (x - drive["x"]) / per_hour) / 4 + 6 for x in pair) for pair in edges]

    assert hours(truck, ".rest") == [(12, 12.75), (17.75, 30), (43, 54), (60, 60.75)]
    assert (hours(truck, ".rush"), hours(truck, ".quiet, .break")) == ([(7, 9), (31, 33), (55, 57)], [])
    assert (hours(van, ".quiet"), hours(van, ".rush")) == ([(6, 7)], [])
    legend = {"Rest", "Rush hours · drives take ×2", "Quiet hours · drives take ×0.5"}
    assert legend <= set(texts(page, "#timeline .legend li"))
    assert legend.isdisjoint(texts(show(night_shift()), "#timeline .legend li"))


@pytest.mark.parametrize(
    ("problem", "days", "night"),
    [
        (long_haul(), ["day 1", "day 2", "day 3"], ["day 1 17:45", "day 2 06:00"]),
        (long_haul(BERLIN_MIDNIGHT, "Europe/Berlin"), ["03-28", "03-29", "03-30"], ["03-28 17:45", "03-29 07:00"]),
    ],
    ids=["counted", "dates"],
)
def test_a_route_of_several_days_names_them_and_says_where_to_rest(show, problem, days, night):
    page = show(problem)
    assert texts(page, ".days span") == days
    assert texts(page, ".ticks span")[:8] == ["06:00", "12:00", "18:00", "00:00"] * 2
    page.locator(".route").first.click()
    assert texts(page.locator(".driver .pause").nth(1), ".time") == night
    halts = [str(visit.halt) for visit in Schedule(*planned(problem)).itineraries[0].visits if visit.halt]
    assert [text.split(" · ")[1] for text in texts(page, ".driver .halt")] == halts
