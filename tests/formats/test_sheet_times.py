import pytest

from tests.formats.files import hours, refused

WINDOW = "window_start,window_end"


@pytest.mark.parametrize(
    "row",
    [
        "0.375,0.729166667",
        "0.375,0.7292",
        "0900,1730",
        "900,1730",
        "9,17:30",
        "45733.375,45733.729166667",
        "2025-03-17T9:00:00,2025-03-17T17:30:00",
        "2025-03-17T09:00:00+09:00,2025-03-17T08:30:00Z",
        "2025/3/17 9:00,17:30",
        "2025年3月17日(月) 9時,2025年3月17日(月) 17時30分",
        "1/2/2025 9:00 AM,1/2/2025 5:30 PM",
        "17.03.2025 09:00,17.03.25 17:30",
        '"Mar 17, 2025 9:00 AM",17-Mar-25 17:30',
    ],
)
def test_a_window_in_any_form(files, row):
    assert hours(files.stops(WINDOW, row)[0]) == [(9, 17.5)]


@pytest.mark.parametrize(
    ("row", "window"),
    [
        ("23:00,01:00", (23, 25)),
        ("18:00,0:00", (18, 24)),
        ("24:30,25:30", (24.5, 25.5)),
        ("2025-03-17 23:00,2025-03-18 01:00", (23, 25)),
        ("1/2/2025 23:00,2/2/2025 01:00", (23, 25)),
        ("9:00,", (9, None)),
        (",12:00", (None, 12)),
    ],
)
def test_midnight_and_open_ends(files, row, window):
    assert hours(files.stops(WINDOW, row)[0]) == [window]


def test_a_long_way_past_midnight_is_warned_of_and_not_swapped(files):
    assert hours(files.stops(WINDOW, "09:00,05:00")[0]) == [(9, 29)]
    assert files.warned("row 2: the end is before the start")


def test_a_night_shift_takes_the_small_hours_as_after_midnight(files):
    stops = files.stops(WINDOW, "1:00,2:00", "22:30,23:00", "12:00,13:00", shift="22:00-06:00")
    assert [hours(stop) for stop in stops] == [[(25, 26)], [(22.5, 23)], [(12, 13)]]


def test_several_windows(files):
    (stop,) = files.stops("window1_start,window1_end,window_start_2,window_end_2", "9:00,12:00,14:00,16:00")
    assert hours(stop) == hours(files.stops("時間指定", "9時〜12時、14時〜16時")[0]) == [(9, 12), (14, 16)]


def test_the_header_may_name_the_unit_of_bare_numbers(files):
    assert hours(files.stops("window_start_min,window_end_s", "540,43200")[0]) == [(9, 12)]


def test_times_with_an_offset_become_local(files):
    rows = "2025-03-16T23:00:00Z,2025-03-17T03:00:00Z", "1742169600,1742180400"
    assert [hours(stop) for stop in files.stops(WINDOW, *rows, time_zone="Asia/Tokyo")] == [[(8, 12)], [(9, 12)]]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("540,720", "minutes or seconds from midnight"),
        ("900,1200", "could be a clock time"),
        ("1742169600000,", "milliseconds"),
        ("2025-02-30 9:00,", "does not exist"),
        ("2025-03-18 9:00,2025-03-17 12:00", "on a day before its start"),
        ("1/2/2025 9:00,2/4/2025 9:00", "day or the month first"),
        ("9:00,lunch", r'column D \(window_end\): "lunch" is not a time'),
    ],
)
def test_an_unclear_time_is_refused(files, row, cause):
    with refused(f"row 2, .*{cause}|row 2, {cause}"):
        files.stops(WINDOW, row)
