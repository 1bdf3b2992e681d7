import json
import re
from pathlib import Path

import pytest

FLEET = ("--depot", "35,139", "--vehicles", 2, "--capacity", "kg=1000", "--shift", "8:00-18:00")
QUICK = ("--iterations", 300)


@pytest.fixture
def today():
    """Each vehicle drives both north and south."""
    Path("today.csv").write_text(
        "id,lat,lon,Weight (t),Address,vehicle,sequence\n"
        "n1,35.1,139,0.5,1 North St,1,1\ns1,34.9,139,0.5,,1,2\nn2,35.11,139,0.5,,2,1\ns2,34.89,139,0.25,,2,2\n"
    )
    return "today.csv"


def cost(result):
    return json.loads(result.stdout)["summary"]["cost"]


def test_one_command_shows_what_was_understood_and_what_is_saved(haiso, server, today):
    before = cost(haiso("evaluate", today, *FLEET, "--json"))
    result = haiso("solve", today, *FLEET, *QUICK)
    assert result.stderr.splitlines()[:4] == [
        "note: today.csv: 4 stops, 1,750 kg to deliver",
        "note:   columns: id; lat; lon; Weight (t) → delivery_kg (1,750 kg, converted from t); vehicle; sequence",
        "note:   attributes: Address",
        "note: the fleet: 2 vehicles, 2,000 kg in all, working 08:00–18:00",
    ]
    old, new, saved = map(
        float, re.search(r"your routes: cost (\S+) → (\S+), which saves (\S+)%", result.stdout).groups()
    )
    assert old == pytest.approx(before, abs=0.01)
    assert saved == pytest.approx(100 * (1 - new / old), abs=0.1)
    assert saved > 40


def test_edited_lists_are_scored_and_improved_on(haiso, server, today):
    best = cost(haiso("solve", today, *FLEET, *QUICK, "--json", "-o", "drivers.csv"))
    lists = Path("drivers.csv").read_text()
    assert "1 North St" in lists
    Path("drivers.csv").write_text(lists.replace("vehicle #2", "vehicle #1"))
    assert re.search(r"vehicle #1 +capacity", haiso("evaluate", today, "drivers.csv", *FLEET).stdout)
    result = haiso("solve", today, "--from", "drivers.csv", *FLEET, *QUICK, "--json")
    assert cost(result) == pytest.approx(best)
    assert "broken rules 1 → 0" in result.stderr


def test_shipments_and_a_last_unloading_come_back_from_the_lists(haiso, server):
    Path("jobs.csv").write_text(
        "id,from_lat,from_lon,to_lat,to_lon,kg,setup_min\n"
        "A,35.1,139,35.2,139,300,10\nB,35.1,139,35.3,139,200,10\nwaste,35.05,139,,,50,\n"
    )
    Path("vans.csv").write_text("id,kg,depot,shift,leave by,before_end\nvan,800,35 139,7:00-17:00,7:15,yes\n")
    day = ("jobs.csv", "--fleet", "vans.csv")
    result = haiso("solve", *day, *QUICK, "--json", "-o", "drivers.csv", "-o", "drivers.xlsx")
    assert (
        "5 stops, 2 shipments of 500 kg from stop to stop, 50 kg to collect, set-up time at 3 places" in result.stderr
    )
    assert "1 leaving by 07:15, 1 unloading at depot before the end" in result.stderr
    routes = json.loads(result.stdout)["routes"]
    assert (len(routes[0]["steps"]), routes[0]["steps"][-1]["reload"]) == (6, "depot")
    for lists in ("drivers.csv", "drivers.xlsx"):
        assert json.loads(haiso("evaluate", *day, lists, "--json").stdout)["routes"] == routes
    lines = Path("drivers.csv").read_text().splitlines()
    Path("drivers.csv").write_text("\n".join(line for line in lines if ",stop,A delivery," not in line))
    assert re.search(r"van +shipment", haiso("evaluate", *day, "drivers.csv").stdout)
