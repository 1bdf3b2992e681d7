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
    assert "violations 1 → 0" in result.stderr
