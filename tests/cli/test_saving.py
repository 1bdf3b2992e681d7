"""`--from` claims a saving only over routes that could be driven, in the problem that they were made for."""

from pathlib import Path

import pytest

STOPS = """id,lat,lon,kg,vehicle,sequence
a,35.0,139.1,300,1,1
b,35.0,139.4,300,1,2
c,35.0,139.2,300,1,3
d,35.0,139.3,300,1,4
"""
FLAGS = ("--vehicles", 2, "--iterations", 100)


@pytest.fixture(autouse=True)
def stops(folder, server):
    Path("stops.csv").write_text(STOPS)


def test_no_saving_is_claimed_over_routes_that_break_a_rule(haiso):
    sound = haiso("solve", "stops.csv", "--depot", "35,139", "--capacity", "kg=2000", *FLAGS).stdout
    assert "which saves" in sound and "No saving" not in sound
    broken = haiso("solve", "stops.csv", "--depot", "35,139", "--capacity", "kg=1000", *FLAGS).stdout
    assert "which saves" not in broken
    assert broken.endswith("No saving is claimed: your routes break rules here (capacity: 1).\n")


def test_no_saving_is_claimed_over_a_plan_that_was_made_for_another_depot(haiso):
    haiso("evaluate", "stops.csv", "--depot", "35,139", "--capacity", "kg=2000", "--vehicles", 2, "-o", "old.json")
    flags = ("--from", "old.json", "--capacity", "kg=2000", *FLAGS)
    assert "which saves" in haiso("solve", "stops.csv", "--depot", "35,139", *flags).stdout
    moved = haiso("solve", "stops.csv", "--depot", "35,139.9", *flags).stdout
    assert "which saves" not in moved and "in the problem that they were planned for" in moved
