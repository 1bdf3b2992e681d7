"""`haiso replan`, on the day of the guide."""

import csv
import json
import re
from pathlib import Path

import pytest

from haiso import json_mapping
from tests.builders import problem, window
from tests.cli.test_docs import page

SHEETS = re.findall(r'^```csv title="(.+?)"\n(.*?)^```', page("replanning.md"), re.S | re.M)
FLAGS = ("--fleet", "vans.csv", "--depot", "35.86,139.65", "--iterations", 300)
NEWS = ("--now", "10:15", "--late", "van #1=25min", "--broken", "van #2")


@pytest.fixture
def replan(haiso, server):
    """The morning is planned, and the shop's order has come in since."""
    for name, text in SHEETS[:2]:
        Path(name).write_text(text)
    haiso("solve", "stops.csv", *FLAGS, *(f"--output=morning.{kind}" for kind in ("json", "xlsx", "csv", "sol")))
    Path("stops.csv").write_text(SHEETS[2][1])
    return lambda plan, *flags, status=0: haiso("replan", "stops.csv", plan, *FLAGS, *flags, status=status)


def routes_in(text):
    return {route["copy"]: route for route in json.loads(text)["routes"]}


def tasks(route):
    return [step.get("stop") or f"collect {step['collect']}" for step in route["steps"]]


def remove(stop):
    Path("stops.csv").write_text(re.sub(rf"^{stop},.*\n", "", Path("stops.csv").read_text(), flags=re.M))


@pytest.mark.parametrize("kind", ["json", "xlsx", "csv"])
def test_the_news_is_planned_for_and_remembered(replan, kind):
    morning = routes_in(Path("morning.json").read_text())
    result = replan(f"morning.{kind}", *NEWS, "--json", "-o", f"next.{kind}").stdout
    late, broken, spare = routes_in(result).values()
    assert not json.loads(result)["unassigned"]
    assert tasks(late) == tasks(morning[0]) and broken["stopped"] and broken["on_board"]
    for route, until_s in ((late, 36_900 - 25 * 60), (broken, 36_900)):
        was = morning[route["copy"]]["steps"]
        assert route["done"] == sum(step["start_s"] <= until_s for step in was) > 0
        assert all(
            0 <= old["start_s"] - new["start_s"] < 60
            for old, new in zip(was, route["steps"][: route["done"]], strict=False)
        )
    assert late["steps"][late["done"]]["arrival_s"] > morning[0]["steps"][late["done"]]["arrival_s"] + 24 * 60
    assert sorted(tasks(spare)) == sorted(
        ["shop", *broken["on_board"], *(f"collect {each}" for each in broken["on_board"])]
    )
    assert spare["departure_s"] >= 36_900

    for now in ("10:30", "11:15", "12:15"):
        later = replan(f"next.{kind}", "--now", now, "--json", "-o", f"next.{kind}").stdout
        assert [tasks(route) for route in routes_in(later).values()] == [tasks(late), tasks(broken), tasks(spare)]
        assert not json.loads(later)["changes"] and routes_in(later)[1]["stopped"]
        assert routes_in(later)[0]["return_s"] == pytest.approx(late["return_s"], abs=120)


def test_the_terminal_shows_what_is_done_the_present_and_the_changes(replan):
    shown = replan("morning.json", *NEWS).stdout
    assert "Routes at 10:15" in shown and "stopped" in shown
    assert re.search(r"van #1 +\w+ > .*\| now 10:15 \| > \w+", shown) and "(collect " in shown
    assert re.search(r"shop +added +van #3 at \d\d:\d\d", shown)
    assert re.search(r"moved +van #2 at \d\d:\d\d +van #3 at", shown)


def test_lists_for_only_the_changed_drivers_are_no_plan(replan):
    replan("morning.json", "--now", "10:15", "--only-changed", "-o", "few.csv", "-o", "few.xlsx")
    rows = list(csv.DictReader(Path("few.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [(row["vehicle"], row["action"], row["status"]) for row in rows] == [
        ("van #3", "start", ""),
        ("van #3", "stop", "new"),
        ("van #3", "end", ""),
        ("", "unchanged", ""),
    ]
    for name in ("few.csv", "few.xlsx"):
        assert "only the lists of the drivers whose day changed" in replan(name, "--now", "11:00", status=2).stderr


@pytest.mark.parametrize("kind", ["json", "xlsx"])
def test_a_deleted_row_is_a_cancelled_order(replan, kind):
    remove("clinic")
    remove("hotel")
    result = replan(f"morning.{kind}", "--now", "10:15", "--json")
    assert re.search('cancelled.*"clinic"', result.stderr) and re.search('are done.*"hotel"', result.stderr)
    served = {task for route in routes_in(result.stdout).values() for task in tasks(route)}
    assert served == {"bakery", "school", "garage", "library", "shop"}


@pytest.mark.parametrize(
    ("plan", "flags", "message"),
    [
        ("morning.json", ["--now", "teatime"], '--now: "teatime" is not a time'),
        ("morning.json", ["--now", "9:00", "--late", "van #1"], "is not a vehicle and a delay"),
        ("morning.json", ["--now", "9:00", "--late", "van #1=25"], "needs a unit"),
        ("morning.json", ["--now", "9:00", "--broken", "van #9"], '"van #9" is not a vehicle of the problem'),
        ("morning.json", ["--now", "9:00", "--method", "paper"], "cannot model a day under way"),
        ("morning.json", ["--now", "9:00", "--done", "bakery"], '--done: "bakery" is not a stop and a time'),
        ("morning.json", ["--now", "9:00", "--done", "baker@8:30"], '--done: there is no stop "baker"'),
        ("morning.json", ["--now", "9:00", "--done", "bakery@9:30"], "is after --now, which is 09:00"),
        ("morning.json", ["--now", "9:00", "--failed", "bakery@8:30=later"], "is not a window such as"),
        ("morning.sol", ["--now", "9:00"], "does not say when"),
    ],
)
def test_bad_news_is_refused(replan, plan, flags, message):
    assert message in replan(plan, *flags, status=2).stderr


@pytest.mark.parametrize("kind", ["xlsx", "csv"])
def test_times_are_local_where_the_problem_has_a_time_zone(haiso, server, kind):
    eight_s = 1_775_084_400  # 08:00 on 2 April 2026 in Tokyo
    stops = {name: {"service_s": 1200} for name in "ABC"}
    day = problem(stops, {"shift": {"start_s": eight_s}}, time_zone="Asia/Tokyo")
    Path("day.json").write_text(json_mapping.dumps(day))
    haiso("solve", "day.json", "--iterations", 100, "-o", f"plan.{kind}")
    for now in ("08:45", "2026-04-02 08:45"):
        result = haiso("replan", "day.json", f"plan.{kind}", "--now", now, "--iterations", 100, "--json")
        (route,) = routes_in(result.stdout).values()
        assert (route["departure_s"], route["done"], route["return_s"]) == (eight_s, 2, eight_s + 6000)


@pytest.mark.parametrize("kind", ["json", "xlsx", "csv"])
def test_a_long_haul_keeps_its_rests_from_one_replan_to_the_next(haiso, server, kind):
    """The drive out takes 5 h on a free road, and its first two hours are at half speed."""
    truck = {"shift": window(360, 1440), "latest_departure_s": 360 * 60}
    Path("day.json").write_text(json_mapping.dumps(problem("A", truck, minutes={"DA": 300, "AD": 150})))
    flags = (
        "--driver-rules",
        "japan",
        "--traffic",
        "06:00-08:00=2",
        "--iterations",
        100,
        "--json",
        "-o",
        f"plan.{kind}",
    )

    def times(*command):
        plan = json.loads(haiso(*command, *flags).stdout)
        (route,) = plan["routes"]
        assert not plan["violations"] and not any("avoided" in warning for warning in plan["warnings"])
        return [(step.get("stop", "rest"), step["start_s"] // 60) for step in route["steps"]], route["return_s"] // 60

    first = times("solve", "day.json")
    assert first[0][0] == ("rest", 600)
    assert times("replan", "day.json", f"plan.{kind}", "--now", "07:00") == first
    late = times("replan", "day.json", f"plan.{kind}", "--now", "09:00", "--late", "van=20min")
    assert late[0][0] == ("rest", 600) and dict(late[0])["A"] > dict(first[0])["A"]
    for now in ("09:30", "10:10", "12:00", "14:30"):
        assert times("replan", "day.json", f"plan.{kind}", "--now", now) == late


def first_route(result):
    route = routes_in(result.stdout)[0]
    return [step["stop"] + "!" * step["failed"] for step in route["steps"]], route


@pytest.fixture
def short_day(haiso, server):
    """A at 08:10, B at 08:30 and C at 08:50."""
    stops = {name: {"service_s": 600, "delivery": {"kg": 1}} for name in "ABC"}
    day = problem(stops, {"shift": window(480, 1080), "capacity": {"kg": 5}}, {"AB": 10, "BA": 30, "CB": 30, "DC": 30})
    Path("day.json").write_text(json_mapping.dumps(day))
    haiso("solve", "day.json", "--iterations", 100, "-o", "plan.json", "-o", "plan.csv")
    return lambda plan, *flags: haiso("replan", "day.json", plan, "--iterations", 100, *flags)


def test_a_late_van_has_not_done_what_it_cannot_have_reached(short_day):
    _, route = first_route(short_day("plan.json", "--now", "08:55", "--late", "van=40min", "--json"))
    assert route["done"] == 1 and route["position"]["location"] == "A"


@pytest.mark.parametrize("kind", ["json", "csv", "xlsx"])
def test_reports_are_shown_and_remembered(short_day, kind):
    news = ("--now", "09:00", "--done", "A@08:20", "--failed", "B@08:45=14:00-16:00")
    assert "A > (failed at B) > C > | now 09:00 | > B" in short_day("plan.json", *news, "-o", f"next.{kind}").stdout
    steps, route = first_route(short_day(f"next.{kind}", "--now", "09:02", "--json"))
    assert steps == ["A", "B!", "C", "B"]
    assert [step["start_s"] // 60 for step in route["steps"]] == [500, 525, 535, 840]


def test_the_status_column_is_obeyed(short_day):
    def with_statuses(**statuses):
        rows = list(csv.DictReader(Path("plan.csv").read_text(encoding="utf-8-sig").splitlines()))
        with Path("marked.csv").open("w", encoding="utf-8") as file:
            writer = csv.DictWriter(file, [*rows[0], "status"])
            writer.writeheader()
            writer.writerows({**row, "status": statuses.get(row["id"], "")} for row in rows)
        return "marked.csv"

    result = short_day(with_statuses(A="failed", B="Pending"), "--now", "09:00", "--json")
    steps, route = first_route(result)
    assert (steps, route["done"]) == (["A!", "B", "C"], 1)
    assert json.loads(result.stdout)["unassigned"][0]["reason"] == "UNASSIGNED_REASON_FAILED"
    result = short_day(with_statuses(C="done"), "--now", "08:45", "--json")
    assert first_route(result)[1]["done"] == 3 and "done before its time" in result.stderr
    _, route = first_route(short_day(with_statuses(B="pending"), "--now", "09:00", "--late", "van=45min", "--json"))
    assert route["done"] == 1 and route["steps"][1]["start_s"] == 555 * 60


def test_only_the_terminal_gives_advice_as_a_flag(haiso, server):
    stops = {"A": {"service_s": 600}, "B": {"windows": [window(510, 515)]}}
    Path("day.json").write_text(json_mapping.dumps(problem(stops, {"shift": window(480, 1080)}, {"DB": 90})))
    haiso("solve", "day.json", "--iterations", 100, "-o", "plan.json")
    news = ("replan", "day.json", "plan.json", "--iterations", 100, "--now", "08:15", "--late", "van=20min")
    assert "--lateness 0:15min" in " ".join(haiso(*news).stdout.split())
    assert "--" not in json.loads(haiso(*news, "--json").stdout)["unassigned"][0]["detail"]
