import pytest

from tests.formats.files import hours, refused

SPANS = {
    (9, 12): ["9h à 12h", "de 9h à 12h", "entre 9h et 12h", "von 9 bis 12 Uhr", "de las 9 a las 12", "9時～12時の間"],
    (None, 10): [
        "10時必着",
        "10時までに",
        "bis 10 Uhr",
        "avant 10h",
        "antes de las 10",
        "no later than 10am",
        "<10:00",
    ],
    (14, None): ["ab 14 Uhr", "à partir de 14h", "午後2時以降", "desde las 14"],
    (14, 16): ["午後2時～4時", "午後2時から4時まで", "2時～午後4時", "2pm-4", "PM2:00~4:00", "14時以降16時まで"],
    (10, 14): ["午前10時～2時", "10am-2"],
    (22, 26): ["午後10時～2時", "10pm-2", "22-2"],
    (19, 21): ["夜7時～9時"],
    (None, 12): ["午前中必着", "vormittags", "jusqu'à midi"],
}


@pytest.mark.parametrize(("cell", "span"), [(cell, span) for span, cells in SPANS.items() for cell in cells])
def test_a_plain_span_is_read_with_no_warning(files, cell, span):
    assert hours(files.stops("window", cell)[0]) == [span]
    assert not files.warnings


@pytest.mark.parametrize(
    ("cell", "spans", "warning"),
    [
        ("9-5", [(9, 17)], "in the afternoon"),
        ("9時半～5時", [(9.5, 17)], "in the afternoon"),
        ("9-12; 2-5", [(9, 12), (14, 17)], "in the afternoon"),
        ("10:00-02:00", [(10, 26)], "past midnight"),
        ("2-4", [(2, 4)], "in the night"),
        ("8-8", [(8, 8)], "0 h long"),
        ("9時", [(9, 9)], "an appointment"),
    ],
)
def test_a_guess_is_warned_of(files, cell, spans, warning):
    assert hours(files.stops("window", cell)[0]) == spans
    assert files.warned(warning)


@pytest.mark.parametrize("cell", ["24h", "24時間", "ganztags"])
def test_open_all_day(files, cell):
    assert hours(files.stops("window", cell)[0]) == []


@pytest.mark.parametrize("cell", ["9", "10時頃", "2025-09-12 00:00"])
def test_what_is_not_plain_is_refused(files, cell):
    with refused("row 2, column C"):
        files.stops("window", cell)


def test_two_cells_are_read_as_one_span_is(files):
    stops = files.stops("earliest,latest", "9:00,5:00", "午後2時,4時", "ab 9 Uhr,bis 12 Uhr")
    assert list(map(hours, stops)) == [[(9, 17)], [(14, 16)], [(9, 12)]]


def test_a_shift_from_nine_to_five(files):
    for problem in (files.with_fleet("id,kg,Arbeitszeit\nvan,9,9-5"), files.sheet("lat,lon\n35,139", shift="9-5")):
        assert (problem.vehicles[0].shift.start_s, problem.vehicles[0].shift.end_s) == (9 * 3600, 17 * 3600)
    assert sum("in the afternoon" in warning for warning in files.warnings) == 2


@pytest.mark.parametrize("header", ["Delivery time", "納品時間", "Zeitfenster", "Créneau", "Horario", "Öffnungszeiten"])
def test_headers_of_a_span(files, header):
    assert hours(files.stops(header, "9:00-12:00")[0]) == [(9, 12)]


@pytest.mark.parametrize("header", ["early,late", "horaire début 1,horaire fin 1", "Zeitfenster von,Zeitfenster bis"])
def test_headers_of_its_ends(files, header):
    assert list(map(hours, files.stops(header, "9:00,12:00", "9,12"))) == [[(9, 12)]] * 2


@pytest.mark.parametrize(("header", "cell"), [("Delivery time", "10"), ("Delivery time", "2 days"), ("late", "1")])
def test_such_a_header_over_other_things_is_no_window(files, header, cell):
    (stop,) = files.stops(header, cell)
    assert (hours(stop), stop.attributes) == ([], {header: cell})


def test_unused_clock_times_have_a_warning_of_their_own(files):
    files.stops("Gate,Price,Weighed", "9:00-12:00,12.5,2025-03-17")
    (warning,) = (warning for warning in files.warnings if "clock times" in warning)
    assert "C (Gate)" in warning


@pytest.mark.parametrize(
    ("header", "row", "spans"),
    [
        ("Opening hours,window_start,window_end", "8:00-20:00,15:00,16:00", [(15, 16)]),
        ("Opening hours,window_start,window_end", "8:00-20:00,,", [(8, 20)]),
        ("Time window,earliest,latest", "8-20,15:00,21:00", [(15, 20)]),
        ("open,close,window", "8:00,20:00,after 15:00", [(15, 20)]),
        ("open,close,window", "22:00,6:00,01:00-07:00", [(1, 6)]),
        ("営業時間,時間指定", "9:00-12:00、13:00-18:00,11:00-14:00", [(11, 12), (13, 14)]),
        ("hours,earliest,latest", "8-18,2025-03-17 17:00,2025-03-18 9:00", [(17, 18), (32, 33)]),
    ],
)
def test_a_booking_must_fall_in_the_opening_hours(files, header, row, spans):
    assert hours(files.stops(header, row)[0]) == spans


def test_hours_that_do_not_meet_are_refused(files):
    with refused(r"row 2, .*no time is inside all of D \(window\), C \(Opening hours\)"):
        files.stops("Opening hours,window", "8:00-12:00,15:00-16:00")
    with refused("fleet, row 2, .*no time is inside"):
        files.with_fleet("kg,shift,shift_start\n9,8:00-12:00,13:00")


@pytest.mark.parametrize(
    ("header", "cell", "seconds"),
    [
        ("Service time (mm:ss)", "02:30", 150),
        ("作業時間(分:秒)", "10:00", 600),
        ("service_mm_ss", "0:02:30", 150),
        ("Service (hh:mm)", "4:00", 14400),
    ],
)
def test_a_duration_is_read_as_its_header_says(files, header, cell, seconds):
    assert files.stops(header, cell)[0].service_s == seconds
    assert not files.warnings


def test_a_duration_that_may_be_minutes_and_seconds_is_warned_of_or_refused(files):
    assert files.stops("service_min", "2:30")[0].service_s == 9000
    assert files.warned("was read as hours and minutes")
    with refused("fleet, row 2, column B .*minutes and seconds"):
        files.with_fleet("kg,reload\n9,20:00")
