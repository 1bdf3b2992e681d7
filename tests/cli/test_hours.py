"""--driver-rules, --traffic and --place-pauses, as a fleet uses them."""

import json
from pathlib import Path

import pytest

# From Tokyo, with about ten hours of driving to Okayama and as many again to Fukuoka.
DEPOT = ["--depot", "35.68,139.77"]
HAUL = "id,lat,lon,service_min,vehicle,sequence\nOkayama,34.66,133.92,30,1,1\nFukuoka,33.59,130.40,30,1,2\n"
FLEET = (
    "id,shift,rest_min,rest_after_driving_h,daily_rest_h,daily_rest_after_working_h\ntruck,6:00-150:00,45,4.5,11,13\n"
)


def plan_of(result) -> dict:
    return json.loads(result.stdout)


def test_todays_routes_lack_a_rest_until_it_is_placed(haiso):
    Path("today.csv").write_text("id,lat,lon,vehicle,sequence\nMito,36.37,140.47,1,1\n")
    command = ["evaluate", "today.csv", *DEPOT, "--vehicles", 1, "--driver-rules", "EU", "--json"]
    given = haiso(*command)
    assert {each["rule"] for each in plan_of(given)["violations"]} == {"RULE_REST"}
    assert "resting 45 min after 4.5 h of driving or 9 h of work" in given.stderr
    assert "--place-pauses" in given.stderr
    placed = plan_of(haiso(*command, "--place-pauses", "-o", "lists.csv"))
    assert not placed.get("violations")
    assert [step["break_id"] for step in placed["routes"][0]["steps"] if "break_id" in step] == ["eu-45min"]
    forgetful = haiso("evaluate", "today.csv", "lists.csv", *DEPOT, "--vehicles", 1, status=2)
    assert "give it again" in forgetful.stderr


@pytest.mark.parametrize("lists", ["lists.csv", "lists.xlsx"])
def test_lists_of_several_days_are_read_back(haiso, lists):
    Path("haul.csv").write_text(HAUL)
    Path("fleet.csv").write_text(FLEET)
    flags = [*DEPOT, "--fleet", "fleet.csv", "--traffic", "07:00-09:30=1.5", "--json"]
    written = plan_of(haiso("evaluate", "haul.csv", *flags, "--place-pauses", "-o", lists))
    (route,) = written["routes"]
    assert route["return_s"] > 100 * 3600
    assert [step.get("break_id") for step in route["steps"]].count("daily-rest") > 2
    assert not written.get("violations")
    assert plan_of(haiso("evaluate", "haul.csv", lists, *flags))["routes"] == [route]


def test_the_flags_change_nothing_a_second_time(haiso, starter):
    flags = ["--driver-rules", "japan", "--traffic", "07:00-09:30=1.5"]
    Path("once.json").write_text(once := haiso("convert", starter, *flags).stdout)
    (travel,) = json.loads(once)["travel"]
    assert travel["traffic"] == [{"window": {"start_s": 25200, "end_s": 34200}, "factor": 1.5}]
    assert haiso("convert", "once.json", *flags).stdout == once


def test_a_later_day_is_replanned_from_the_lists(haiso, server):
    Path("haul.csv").write_text(HAUL)
    Path("fleet.csv").write_text(FLEET)
    flags = [*DEPOT, "--fleet", "fleet.csv", "--json"]
    (before,) = plan_of(haiso("evaluate", "haul.csv", *flags, "--place-pauses", "-o", "lists.xlsx"))["routes"]
    replanned = plan_of(haiso("replan", "haul.csv", "lists.xlsx", *flags, "--now", "60:00", "--iterations", 50))
    (after,) = replanned["routes"]
    past = [step.get("break_id") or step["stop"] for step in before["steps"] if step["start_s"] <= 60 * 3600]
    assert "daily-rest" in past
    assert [step.get("break_id") or step["stop"] for step in after["steps"][: after["done"]]] == past
    assert not replanned.get("violations")
