import codecs
from datetime import datetime, timedelta

import pytest

from tests.report.days import AWKWARD_NAMES, TOKYO_MIDNIGHT, long_haul, named, night_shift, ring
from tests.report.written import csv_rows, records, workbook


def test_csv_lists_each_drivers_day_and_then_the_unassigned(tmp_path):
    columns = "vehicle", "number", "action", "id", "arrival", "start", "departure", "load_kg"
    rows = csv_rows(tmp_path, night_shift())
    assert [tuple(row[column] for column in columns) for row in rows] == [
        ("van #1", "", "start", "D", "", "", "22:05", "7"),
        ("van #1", "1", "stop", "007", "22:15", "22:15", "22:20", "0"),
        ("van #1", "", "reload", "D", "22:30", "22:30", "22:45", "6.5"),
        ("van #1", "", "break", "supper", "22:55", "23:00", "23:30", "6.5"),
        ("van #1", "2", "stop", "b", "23:30", "24:30", "24:35", "0"),
        ("van #1", "", "end", "D", "24:45", "", "", ""),
        ("van #3", "", "start", "D", "", "", "22:00", "0"),
        ("van #3", "1", "stop", "c", "22:10", "22:10", "22:20", "2"),
        ("van #3", "", "end", "D", "22:30", "", "", ""),
        ("", "", "unassigned", "heavy", "", "", "", ""),
    ]
    assert (rows[4]["window"], rows[4]["delivery_kg"], rows[7]["pickup_kg"]) == ("24:30–25:30", "6.5", "2")


def test_csv_is_marked_as_utf8_for_excel(tmp_path):
    assert csv_rows(tmp_path, night_shift())[1]["name"] == "㈱髙島屋"
    assert (tmp_path / "plan.csv").read_bytes().startswith(codecs.BOM_UTF8)


def test_csv_leaves_negative_numbers_as_numbers(tmp_path):
    problem = ring(2, 1)
    problem.locations[1].x = -12.5
    assert csv_rows(tmp_path, problem)[1]["x"] == "-12.5"


@pytest.mark.parametrize("name", [*AWKWARD_NAMES, "+81", "\t=1+1", "＝1+1"])
def test_no_csv_cell_is_a_formula(tmp_path, name):
    rows = csv_rows(tmp_path, named(name))
    assert rows[1]["name"] in (name, f"'{name}")
    cells = [cell.lstrip() for row in rows for cell in (*row, *row.values())]
    assert [cell for cell in cells if cell.startswith(tuple("=+-@＝"))] == []


def test_xlsx_has_real_times_and_keeps_an_ids_zeros(tmp_path):
    book = workbook(tmp_path, night_shift())
    stops = records(book["Stops"])
    assert (stops[1]["id"], stops[1]["name"], stops[1]["delivery_kg"]) == ("007", "㈱髙島屋", 7)
    assert stops[4]["start"] == timedelta(hours=24, minutes=30)
    assert [(row["vehicle"], row["duration_min"], row["peak_load_kg"]) for row in records(book["Routes"])] == [
        ("van #1", 160, 7),
        ("van #3", 30, 2),
    ]
    assert [row["id"] for row in records(book["Unassigned"])] == ["heavy"]


def test_xlsx_starts_a_page_for_each_driver(tmp_path):
    sheet = workbook(tmp_path, night_shift())["Stops"]
    [page_break] = sheet.row_breaks.brk
    assert [sheet.cell(row, 1).value for row in (page_break.id, page_break.id + 1)] == ["van #1", "van #3"]


def test_times_are_in_the_problems_zone(tmp_path):
    problem = night_shift(TOKYO_MIDNIGHT, "Asia/Tokyo")
    assert csv_rows(tmp_path, problem)[4]["start"] == "2026-04-02 00:30"
    assert records(workbook(tmp_path, problem)["Stops"])[4]["start"] == datetime(2026, 4, 2, 0, 30)


@pytest.mark.parametrize("name", AWKWARD_NAMES)
def test_an_xlsx_name_is_text_as_typed(tmp_path, name):
    book = workbook(tmp_path, named(name))
    assert [records(book["Stops"])[1][column] for column in ("vehicle", "id", "name")] == [name] * 3
    assert {cell.data_type for sheet in book for row in sheet for cell in row}.isdisjoint({"f", "e"})


def test_a_character_that_xlsx_cannot_hold_is_marked(tmp_path):
    problem = night_shift()
    problem.locations[1].name = "bell\x07"
    assert records(workbook(tmp_path, problem)["Stops"])[1]["name"] == "bell\ufffd"


def test_a_driver_reads_where_and_on_which_day_to_rest(tmp_path):
    expected = [
        ("wheel", "on the way to 1. Aomori", "day 1 12:00–12:45"),
        ("night", "at 1. Aomori", "day 1 17:45–day 2 06:00"),
        ("night", "on the way to Depot", "day 2 19:00–day 3 06:00"),
        ("wheel", "on the way to Depot", "day 3 12:00–12:45"),
    ]
    for rows in csv_rows(tmp_path, long_haul()), records(workbook(tmp_path, long_haul())["Stops"]):
        assert [(row["id"], row["name"], row["when"]) for row in rows if row["action"] == "rest"] == expected


def test_a_break_that_starts_as_service_ends_is_at_that_place(tmp_path):
    problem = night_shift()
    assert csv_rows(tmp_path, problem)[3]["name"] == "at 2. Bakery"
    problem.vehicles[0].breaks[0].window.start_s = 0
    assert csv_rows(tmp_path, problem)[3]["name"] == "at 上尾センター"


@pytest.mark.parametrize("problem", [night_shift(), long_haul(TOKYO_MIDNIGHT, "Asia/Tokyo")], ids=["night", "dates"])
def test_days_are_counted_only_where_the_times_need_it(tmp_path, problem):
    assert "when" not in csv_rows(tmp_path, problem)[0]
