"""Saying what is good enough, planning, saying it again, and finding the plan later."""

import io
import re
import signal

import openpyxl
import pytest

from haiso import Client, json_mapping
from haiso.v1 import JobState
from tests.page.planner import ENDLESS, STOPS_CSV
from tests.report.days import broken_down, long_haul
from tests.service import Server, fetch, small_problem

pytestmark = pytest.mark.tools


def submitted(planner):
    return [request.post_data_json for request in planner.requests if request.url.endswith("/v1/jobs")]


def test_from_the_sample_to_the_drivers_lists(planner, service):
    planner.open_sample()
    assert planner.texts("#remarks li") == []
    planner.plan()
    with Client(service.address) as client:
        plan = client.get(planner.job_id).plan
    assert planner.figure("cost") == f"{plan.summary.cost:,.0f}"
    assert list(planner.routes().values()) == [[step.stop for step in route.steps] for route in plan.routes]

    rows = openpyxl.load_workbook(io.BytesIO(planner.download(planner.lists)))["Stops"].values
    assert sum("stop" in row for row in rows) == 40
    assert planner.lists.get_attribute("href") == f"v1/jobs/{planner.job_id}/report?format=xlsx"
    assert planner.page.pdf(format="A4").count(b"/Type /Page\n") > len(plan.routes)
    assert planner.page.evaluate("document.documentElement.scrollWidth") == 1366


def test_levels_are_typed_dragged_and_keyed_and_the_two_plans_compared(planner):
    page = planner.page
    planner.open_sample()
    planner.plan()
    first, cost = planner.routes(), planner.figure("cost")

    page.get_by_label("Stops per route", exact=True).check()
    page.get_by_role("spinbutton", name="Stops per route: Ideal up to").fill("6")
    page.get_by_role("slider", name="Stops per route: At most").press("ArrowRight")
    limit = int(page.get_by_role("spinbutton", name="Stops per route: At most").input_value())
    page.get_by_label("Vehicles used", exact=True).uncheck()
    planner.drag("[aria-label='Spread: Ideal up to']", "[aria-label='Spread: At most']")
    assert "Plan again" in planner.texts("#advice")[0]
    planner.plan()

    problem = submitted(planner)[-1]["problem"]
    assert problem["aspirations"] == {
        "stops_per_route": {"ideal_max": 6, "limit_max": limit},
        "duration_spread_s": {"ideal_max": 7200, "limit_max": 7200},
    }
    assert [[step["stop"] for step in route["steps"]] for route in problem["initial_routes"]] == list(first.values())
    assert planner.figure("cost", "before") == cost != planner.figure("cost")
    assert planner.figure("satisfaction", "before") != planner.figure("satisfaction") == "100%"

    planner.button("Undo").click()
    planner.settle()
    assert planner.routes() == first
    assert page.get_by_label("Vehicles used", exact=True).is_checked()


def test_the_price_is_shown_and_a_limit_on_it_is_kept_and_obeyed(planner):
    page, planner.iterations = planner.page, 50_000
    planner.open_sample()
    page.get_by_role("spinbutton", name="Spread: Ideal up to").fill("1")
    planner.plan()
    [price] = planner.texts("#price")
    assert float(re.match(r"The aspirations add ([\d.]+)% to the cost", price)[1]) > 0.5
    assert planner.texts("#spent") == [price]

    page.get_by_label("Limit the extra cost").check()
    page.get_by_label("Extra cost, at most").fill("0")
    page.keyboard.press("Tab")
    assert "Plan again" in planner.texts("#advice")[0]
    planner.plan()
    page.reload()
    planner.lists.wait_for()
    assert planner.texts("#price") == ["The aspirations add nothing to the cost."]
    assert page.get_by_label("Extra cost, at most").input_value() == "0"


def test_nothing_is_green_while_required_stops_are_left_out(planner):
    planner.bring("monday.csv", STOPS_CSV)
    planner.type_fleet(1, 500)
    planner.page.get_by_label("Spread", exact=True).check()
    planner.plan()
    assert (planner.figure("satisfaction"), planner.figure("left-out")) == ("100%", "2")
    assert set(planner.texts("#wishes .badge, #aspirations .badge")) == {"met, with stops left out"}
    assert planner.page.locator("#score .good, .badge.good").count() == 0


def test_stops_are_kept_with_their_drivers_once_there_are_routes(planner):
    switch = planner.page.get_by_label("Stops moved", exact=True)
    planner.open_sample()
    assert switch.is_hidden()
    planner.plan()
    switch.check()
    planner.plan()
    assert submitted(planner)[-1]["problem"]["aspirations"]["stops_moved"] == {"ideal_max": 0, "limit_max": 10}
    assert planner.texts(".wish[data-measure=stops_moved] .badge") == ["met"]
    assert planner.page.locator("#changes").is_hidden()


def test_a_day_under_way_keeps_its_past_and_is_not_edited(planner):
    planner.bring("day.json", json_mapping.dumps(broken_down()))
    planner.plan()
    planner.plan()
    first, second = (request["problem"]["initial_routes"] for request in submitted(planner))
    assert first == second and first[0]["done"] == 1
    routes = planner.routes()
    planner.drag("#lanes [data-stop=b]", ".route[data-route='1']")
    planner.page.locator(".route").first.click()
    assert (planner.routes(), planner.page.locator(".move").count(), planner.texts("#messages p")) == (routes, 0, [])


def test_a_search_outlasts_a_reload_and_a_restart_and_stop_keeps_its_best(visit, start, broker):
    start("worker")
    gateway = start("gateway").ready()
    planner = visit(gateway.http)
    planner.iterations = ENDLESS
    planner.open_sample()
    planner.start()
    planner.page.locator(".route-line").first.wait_for(state="attached")
    planner.page.reload()
    planner.page.locator(".route-line").first.wait_for(state="attached")

    gateway.send(signal.SIGKILL)
    planner.page.locator("#messages .offline").wait_for()
    planner.button("Stop").click()
    gateway = start("gateway", f"--http={gateway.http.removeprefix('http://')}")
    planner.lists.wait_for()
    with Client(gateway.address) as client:
        [job] = client.jobs()
        plan = client.get(job.id).plan
    assert job.state == JobState.JOB_STATE_CANCELLED
    assert planner.figure("cost") == f"{plan.summary.cost:,.0f}"
    assert planner.page.locator("#messages .offline").count() == 0


def test_an_earlier_job_is_reopened_in_another_browser(visit, service):
    first = visit(service.http)
    first.bring("day.json", json_mapping.dumps(small_problem(seed=17)))
    first.plan()
    second = visit(service.http)
    second.page.get_by_role("link", name="small-17").click()
    second.lists.wait_for()
    assert second.routes() == first.routes()

    second.page.goto(f"{service.http}/#job=gone")
    assert "gone" in second.page.locator("#messages .error").text_content()


def test_a_key_is_asked_for_and_stays_out_of_urls(visit, start, broker):
    start("worker")
    with Server("gateway", variables={"HAISO_NATS": broker.url, "HAISO_API_KEYS": f"office={'k' * 32}"}) as gateway:
        planner = visit(gateway.ready().http)
        planner.page.get_by_label("API key").fill("wrong")
        planner.button("Continue").click()
        planner.page.get_by_text("That key is not known.").wait_for()
        planner.page.get_by_label("API key").fill("k" * 32)
        planner.button("Continue").click()
        planner.open_sample()
        planner.plan()
        planner.page.reload()
        assert planner.download(planner.lists).startswith(b"PK")
        assert fetch(f"{gateway.http}/v1/jobs")[0] == 401
    assert not any("k" * 32 in url for url in (planner.page.url, *(request.url for request in planner.requests)))


def test_drivers_rules_and_rush_hours_are_typed_kept_and_planned_with(planner):
    page = planner.page
    planner.bring("monday.csv", STOPS_CSV.replace(",10,", ",200,"))
    planner.type_fleet(1, 2000)
    page.get_by_text("Drivers' hours and traffic").click()
    page.get_by_label("Drivers' rules").select_option(label="Japan")
    page.get_by_label("Rush hour from").fill("7:00")
    page.get_by_label("Until", exact=True).first.fill("9:30")
    page.get_by_label("Drivers' rules").focus()
    planner.settle()
    assert "factor" in planner.texts("#remarks .violation")[0]
    assert planner.button("Plan").is_disabled()

    page.get_by_label("Drives take").first.fill("1.5")
    page.keyboard.press("Tab")
    planner.settle()
    assert not re.search("--|no source", planner.texts("#remarks")[0])
    page.reload()
    planner.plan()
    problem = submitted(planner)[0]["problem"]
    assert problem["travel"][0]["traffic"] == [{"window": {"start_s": 25_200, "end_s": 34_200}, "factor": 1.5}]
    assert problem["vehicles"][0]["max_driving_s"] == 32_400
    assert page.locator("#lanes .rest").count() > 0
    assert planner.texts("#violations li") == []


def test_road_times_keep_the_rush_hours(visit, start):
    planner = visit(start("gateway", "--osrm", "http://127.0.0.1:1").http)
    problem = long_haul()
    problem.travel[0].estimate.speed_kmh = 60
    problem.ClearField("initial_routes")
    planner.bring("haul.json", json_mapping.dumps(problem))
    planner.start()
    travel = submitted(planner)[0]["problem"]["travel"][0]
    assert ("osrm" in travel, "estimate" in travel, len(travel["traffic"])) == (True, False, 3)
