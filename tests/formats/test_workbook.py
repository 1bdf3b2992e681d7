import datetime

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900

from tests.formats.files import book_of, hours, refused

KG = {"capacity": ("kg=5000",)}


@pytest.mark.parametrize("epoch", [CALENDAR_WINDOWS_1900, CALENDAR_MAC_1904])
def test_spreadsheet_times(files, epoch):
    book = book_of(
        stops=[
            ["lat", "lon", "window_start", "window_end", "service"],
            [35, 139, datetime.time(9), datetime.timedelta(hours=25.5), datetime.time(0, 10)],
            [35, 139, 0.375, 1.0625],
            [35, 139, datetime.datetime(2025, 3, 17, 9), datetime.datetime(2025, 3, 18, 1, 30)],
        ]
    )
    book.epoch = epoch
    book["stops"]["D3"].number_format = "h:mm"
    stops = files.sheet(files.workbook(book)).stops
    assert [hours(stop) for stop in stops] == [[(9, 25.5)]] * 3
    assert stops[0].service_s == 600


def test_ids_are_as_shown_and_numbers_are_never_ambiguous(files):
    book = book_of(stops=[["id", "lat", "lon", "kg"], [7, 35, 139, 1.234], [8.0, "35,5", 139, "1 200"]])
    book["stops"]["A2"].number_format = "000"
    stops = files.sheet(files.workbook(book), **KG).stops
    assert [(stop.id, stop.delivery["kg"]) for stop in stops] == [("007", 1.234), ("8", 1200)]


def test_a_formula_with_no_result_is_refused_as_a_load_and_kept_as_a_name(files):
    book = book_of(stops=[["name", "lat", "lon", "kg"], ["=1+1", 35, 139, 5]])
    assert files.sheet(files.workbook(book), **KG).locations[1].name == "=1+1"
    book["stops"]["D2"] = "=2+3"
    with refused("row 2, column D .* formula with no saved result"):
        files.sheet(files.workbook(book), **KG)


def test_a_merged_window_is_shared_but_a_merged_load_is_refused(files):
    book = book_of(stops=[["lat", "lon", "window", "kg"], [35, 139, "9:00-12:00", 5], [36, 139]])
    book["stops"].merge_cells("C2:C3")
    assert [hours(stop) for stop in files.sheet(files.workbook(book), **KG).stops] == [[(9, 12)]] * 2
    book["stops"].merge_cells("D2:D3")
    with refused("merged over several rows"):
        files.sheet(files.workbook(book), **KG)


def test_hidden_rows_are_read_and_warned_of(files):
    book = book_of(stops=[["lat", "lon"], [35, 139], [36, 139]])
    book["stops"].row_dimensions[3].hidden = True
    assert len(files.sheet(files.workbook(book)).stops) == 2
    assert files.warned("hidden or filtered rows were read too: 3")


def test_the_first_sheet_with_coordinates_is_read_unless_another_is_named(files):
    days = {day: [["id", "lat", "lon"], [day, 35, 139]] for day in ("Monday", "Tuesday")}
    content = files.workbook(book_of(Cover=[["Orders"]], **days))
    assert files.sheet(content).stops[0].id == "Monday"
    assert files.warned('not used: "Cover", "Tuesday"')
    assert files.sheet(content, sheet="tuesday").stops[0].id == "Tuesday"
    with refused('no sheet "Friday"'):
        files.sheet(content, sheet="Friday")
