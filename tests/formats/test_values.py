import pytest

from haiso.formats.numbers import parse_degrees, parse_number, parse_position
from haiso.formats.times import parse_clock, parse_duration, split_spans


@pytest.mark.parametrize(
    "text",
    ["1250.5", "1250,5", "1,250.5", "1.250,5", "1 250,5", "1\u202f250,5", "1'250.5", "１２５０．５", "1.2505E+03"],
)
def test_a_number_is_read_in_any_locale(text):
    assert parse_number(text, None) == 1250.5


@pytest.mark.parametrize("text", ["", ".", "1,2,3", "12,34.5", "1..2", "inf", "nan", "1e999", "12 13", "#N/A"])
def test_what_is_no_number_is_refused(text):
    with pytest.raises(ValueError, match="not a number"):
        parse_number(text)


def test_three_digits_after_one_mark_need_the_mark_to_be_known():
    assert (parse_number("1,234", "."), parse_number("1,234", ","), parse_number("0,234", None)) == (1234, 1.234, 0.234)
    with pytest.raises(ValueError, match=r"could be 1\.234 or 1234"):
        parse_number("1.234", None)


@pytest.mark.parametrize(
    ("text", "degrees"),
    [("35,505", 35.505), ("−35.5", -35.5), ("35.5° S", -35.5), ("N35°30′18″", 35.505), ("北緯35度30分18秒", 35.505)],
)
def test_a_latitude_is_read_in_any_notation(text, degrees):
    assert parse_degrees(text, "lat") == pytest.approx(degrees)


@pytest.mark.parametrize("text", ["35.5 E", "35.981.234", "-35.5 S", "35°61'"])
def test_a_wrong_latitude_is_refused(text):
    with pytest.raises(ValueError, match=r"latitude|minutes"):
        parse_degrees(text, "lat")


@pytest.mark.parametrize("text", ["35.5,139.5", "(35.5, 139.5)", "35,5; 139,5", "35.5N 139.5E", "POINT (139.5 35.5)"])
def test_a_position_is_read_from_one_text(text):
    assert parse_position(text) == (35.5, 139.5)


@pytest.mark.parametrize(
    ("hours", "texts"),
    [
        (9, ["9:00", "09:00:00", "9", "9am", "9:00 a.m.", "9時", "９：００", "9h", "9 Uhr", "午前9時", "9.00"]),
        (9.5, ["9時半", "9時30分", "9h30", "9.30", "09.30.00", "9:30:00.000"]),
        (12, ["12時", "12:00 PM", "noon", "午後0時", "正午"]),
        (0.5, ["12:30 AM", "0:30"]),
        (23, ["11:00 PM", "11\u202fpm", "午後11時", "23:00"]),
        (25.5, ["25:30", "翌1:30", "01:30+1"]),
    ],
)
def test_clock_times(hours, texts):
    assert {text: parse_clock(text) / 3600 for text in texts} == dict.fromkeys(texts, hours)


@pytest.mark.parametrize("text", ["9:75", "13:00 AM", "9.5", "午前12時", "soon", "-9:00"])
def test_a_wrong_or_unclear_time_is_refused(text):
    with pytest.raises(ValueError, match=r"time|minutes|morning|midnight"):
        parse_clock(text)


@pytest.mark.parametrize(
    "text", ["90min", "1.5h", "1,5 h", "1h30", "1 h 30 min", "5400s", "1:30", "PT1H30M", "1時間半"]
)
def test_durations(text):
    assert parse_duration(text) == 5400


def test_a_duration_other_than_zero_needs_a_unit():
    assert parse_duration("0") == 0
    with pytest.raises(ValueError, match="needs a unit, as in 75min"):
        parse_duration("75")


@pytest.mark.parametrize(
    ("text", "spans"),
    [
        ("9:00–12:00; 14:00 to 16:00", [("9:00", "12:00"), ("14:00", "16:00")]),
        ("9時から12時まで", [("9時", "12時")]),
        ("14～16時", [("14", "16時")]),
        ("before 12:00", [("", "12:00")]),
        ("14時以降", [("14時", "")]),
        ("午前中", [("", "12:00")]),
        ("1-5pm", [("1 pm", "5pm")]),
        ("9-5pm", [("9", "5pm")]),
    ],
)
def test_spans(text, spans):
    assert split_spans(text) == spans
