"""--traffic."""

import datetime
import json
from zoneinfo import ZoneInfo

import pytest

from haiso.formats import SheetSettings
from tests.formats.files import refused

H = 3600


def shift(start_h: float, end_h: float) -> dict:
    return {"id": f"from {start_h}", "shift": {"start_s": int(start_h * H), "end_s": int(end_h * H)}}


def windows(files, *flags: str, zone: str | None = None, **problem) -> list[tuple[float, float, float]]:
    content = json.dumps({"vehicles": [shift(8, 18)], **problem})
    first, *others = files.read(content, sheet=SheetSettings(traffic=flags, time_zone=zone)).travel
    assert all(each.traffic == first.traffic for each in others)
    return [(each.window.start_s / H, each.window.end_s / H, each.factor) for each in first.traffic]


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (["07:00-09:30=1.5"], [(7, 9.5, 1.5)]),
        (["17-19 = x1,2", "7時～9時半＝1.5倍"], [(7, 9.5, 1.5), (17, 19, 1.2)]),
        (["7-9, 5-7pm=2", "9:00-10:00=.5"], [(7, 9, 2), (9, 10, 0.5), (17, 19, 2)]),
        (["before 9:00=2", "after 17:00=3"], [(0, 9, 2), (17, 24, 3)]),
        (["0:00-24:00=2"], [(0, 24, 2)]),
        (["22:00-02:00=0.8"], [(22, 26, 0.8)]),
        (["22:00-09:00=0.8"], [(0, 9, 0.8), (22, 33, 0.8)]),
    ],
)
def test_hours_are_read_as_people_type_them(files, flags, expected):
    assert windows(files, *flags, travel=[{"profile": "van", "estimate": {}}, {"osrm": {}}]) == expected
    assert not files.warnings


@pytest.mark.parametrize(
    ("flags", "fault"),
    [
        (["07:00-09:30"], "is not a span and its factor"),
        (["=1.5"], "is not a span and its factor"),
        (["7-9=150%"], "is not a span and its factor"),
        (["7-9=nan"], "is not a span and its factor"),
        (["rush=2"], "is not a span such as"),
        (["7:00-9:75=2"], "has 60 or more minutes"),
        (["7-9=50"], "has a factor outside 0.1 to 10"),
        (["07:00-07:00=2"], "ends as it starts"),
        (["07:00-33:00=2"], "lasts over a day"),
        (["7-9=2", "8-10=3"], 'overlaps "8-10=3"'),
        (["22:00-08:00=2", "7-9=3"], 'overlaps "7-9=3"'),
        (["7-9,8-10=2"], "overlaps itself"),
    ],
)
def test_a_wrong_flag_is_quoted_with_its_cause(files, flags, fault):
    with refused(f'--traffic: "{flags[0]}" {fault}'):
        windows(files, *flags)


def test_hours_recur_on_each_day_that_a_shift_touches(files):
    found = windows(files, "7-9=2", vehicles=[shift(20, 48), shift(100, 110)])
    assert found == [(7, 9, 2), (31, 33, 2), (103, 105, 2)]


def test_a_shift_with_no_end_reaches_the_last_window(files):
    stops = [{"id": "a", "windows": [{"start_s": 30 * H, "end_s": 50 * H}, {"start_s": 51 * H, "end_s": 2**32 - 1}]}]
    assert [each[0] for each in windows(files, "7-9=2", vehicles=[{"id": "van"}], stops=stops)] == [7, 31, 55]
    assert files.warned("written for 3 days")


@pytest.mark.parametrize("days", [101, 40_000])
def test_too_many_days_are_refused(files, days):
    with refused(f"the shifts cover {days:,} days"):
        windows(files, "7-9=2", "17-19=2", vehicles=[shift(0, 24 * days)])


def test_the_files_own_traffic_stays_outside_the_flags_hours(files):
    travel = [{"estimate": {}, "traffic": [{"window": {"start_s": 6 * H, "end_s": 10 * H}, "factor": 3}]}]
    assert windows(files, "7-9=2", travel=travel) == [(6, 7, 3), (7, 9, 2), (9, 10, 3)]
    assert files.warned("replace the file's own")


def in_paris(day: int, hour: float) -> float:
    return datetime.datetime(2026, 3, day, tzinfo=ZoneInfo("Europe/Paris")).replace(hour=int(hour)).timestamp() / H


@pytest.mark.parametrize(("own", "flag"), [("Europe/Paris", None), ("UTC", "Europe/Paris")])
def test_hours_follow_the_local_clock_into_summer_time(files, own, flag):
    vehicles = [shift(in_paris(28, 5), in_paris(29, 20))]
    found = windows(files, "02:00-03:00=3", "07:00-09:00=2", zone=flag, time_zone=own, vehicles=vehicles)
    assert [each[0] for each in found] == [in_paris(28, 2), in_paris(28, 7), in_paris(28, 7) + 23]
    assert not files.warnings


def test_utc_is_warned_of_and_a_zone_needs_unix_times(files):
    windows(files, "7-9=2", time_zone="UTC")
    assert files.warned("taken as UTC")
    with refused("--time-zone: cannot be used with input, whose times count from midnight"):
        windows(files, "7-9=2", zone="Asia/Tokyo")
    with refused('time_zone: "Mars" is not a zone'):
        windows(files, "7-9=2", time_zone="Mars")
