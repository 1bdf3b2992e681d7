import pytest

from haiso import report
from haiso.v1.problem_pb2 import Problem
from tests.report.days import TOKYO_MIDNIGHT

BERLIN_SPRINGS_FORWARD = 1_774_746_000


@pytest.mark.parametrize(
    ("zone", "instant_s", "text"),
    [
        ("", 0, "00:00"),
        ("", 32_759, "09:05"),
        ("", 91_800, "25:30"),
        ("Asia/Tokyo", TOKYO_MIDNIGHT + 91_800, "2026-04-02 01:30"),
        ("Europe/Berlin", BERLIN_SPRINGS_FORWARD - 60, "2026-03-29 01:59"),
        ("Europe/Berlin", BERLIN_SPRINGS_FORWARD, "2026-03-29 03:00"),
    ],
)
def test_clock(zone, instant_s, text):
    assert report.clock(Problem(time_zone=zone), instant_s) == text
