"""Flags that are kept in a file, and a break for a fleet that is given by flags."""

import json
from pathlib import Path

import pytest

SETTINGS = """
depot = "35,139"
vehicles = 3
capacity = {kg = 650}
break = ["11:30-13:30=45min", "15:00-16:00=10min"]
spread = "1h"
time-limit = "5s"
places = "known.csv"
"""


@pytest.fixture(autouse=True)
def files(folder):
    Path("office").mkdir()
    Path("office/depot.toml").write_text(SETTINGS)
    Path("office/known.csv").write_text("address,lat,lon\n12 Mill Lane,35.1,139.1\n")
    Path("stops.csv").write_text("id,address,kg\nA,12 Mill Lane,5\n")


def test_a_command_takes_the_flags_that_it_has_and_a_flag_overrides_the_file(haiso):
    problem = json.loads(haiso("convert", "stops.csv", "--settings", "office/depot.toml", "--vehicles", 2).stdout)
    [vehicle] = problem["vehicles"]
    assert (vehicle["count"], vehicle["capacity"]) == (2, {"kg": 650})
    assert vehicle["breaks"] == [
        {"id": "break", "window": {"start_s": 41_400, "end_s": 48_600}, "duration_s": 2700},
        {"id": "break-2", "window": {"start_s": 54_000, "end_s": 57_600}, "duration_s": 600},
    ]
    assert problem["aspirations"] == {"duration_spread_s": {"ideal_max": 3600}}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("vehicels = 3", "did you mean vehicles?"),
        ("vehicles = 0", "bad.toml, vehicles"),
        ("shift = 08:00-18:00", "Text needs quotes"),
        ("[fleet]\nvehicles = 3", "bad.toml, fleet"),
    ],
)
def test_a_mistake_in_the_file_is_refused_at_its_key(haiso, text, words):
    Path("bad.toml").write_text(text)
    assert words in haiso("convert", "stops.csv", "--settings", "bad.toml", status=2).stderr


@pytest.mark.parametrize("text", ["11:30-13:30", "45min", "11:30-13:30=45", "11:30-13:30=0min"])
def test_a_break_needs_a_span_and_a_length(haiso, text):
    flags = "--settings", "office/depot.toml", "--break", text
    assert "--break" in haiso("convert", "stops.csv", *flags, status=2).stderr
