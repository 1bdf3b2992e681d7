"""The workbook's sheet for each driver, and the words that it shares with the report's cards."""

import io

import openpyxl
import pytest

import haiso
from haiso import report
from haiso.report.contacts import phone_numbers
from haiso.v1 import Options
from tests.report.days import HOUR, broken_down, couriers, long_haul, named, night_shift, planned, rounds
from tests.report.written import records, workbook


def lines(sheet):
    """The rows of a sheet of one page, by its headers."""
    _, _, header, *rows, _, _ = sheet.values
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_the_drivers_sheets_follow_the_others_and_have_the_address_early_and_wrapped(tmp_path):
    book = workbook(tmp_path, rounds(2, 1))
    assert book.sheetnames == ["Stops", "Routes", "1. van #1", "2. van #2"]
    sheet = book["2. van #2"]
    assert [cell.value for cell in sheet[3][:4]] == ["#", "Arrive", "Place", "Address"]
    assert sheet["D5"].value.startswith("Unit 3, Riverside") and sheet["D5"].alignment.wrap_text
    assert sheet.row_dimensions[5].height > 2 * sheet.row_dimensions[4].height > 0
    assert (sheet.page_setup.orientation, str(sheet.page_setup.paperSize)) == ("portrait", sheet.PAPERSIZE_A4)


@pytest.mark.parametrize(("japanese", "of"), [(False, "of"), (True, "/")])
def test_fifteen_stops_fit_a_page_and_every_page_says_whose_it_is(tmp_path, japanese, of):
    *_, short, long = workbook(tmp_path, rounds(15, 44, japanese=japanese))
    assert not short.row_breaks.brk
    tops = [1, *(each.id + 1 for each in long.row_breaks.brk)]
    headings = [[cell.value for cell in long[top] if cell.value] for top in tops]
    assert headings == [["van #2 · Wednesday · 2026-04-01", f"{number} {of} 3"] for number in (1, 2, 3)]
    assert [int(row[0]) for row in long.values if str(row[0]).isdigit()] == list(range(1, 45))


def test_a_break_off_the_route_is_shown_to_the_driver_and_is_no_step(tmp_path):
    book = workbook(tmp_path, night_shift())
    assert [line["Place"] for line in lines(book["1. van #1"])].count("Break: supper") == 1
    last = lines(book["2. van #3"])[-1]
    assert (last["Place"], last["Window"], last["Notes"]) == (
        "Break: supper",
        "23:00–23:30",
        "30 min · after the route",
    )
    assert [row["vehicle"] for row in records(book["Stops"]) if row["action"] == "break"] == ["van #1"]


def test_a_break_that_is_missed_is_a_broken_rule_and_not_off_the_route(tmp_path):
    problem = night_shift()
    problem.stops[2].service_s = 2 * HOUR
    problem.vehicles[0].latest_departure_s = 22 * HOUR
    sheet = workbook(tmp_path, problem)["2. van #3"]
    assert "is not taken" in sheet["A2"].value
    assert [line["Place"] for line in lines(sheet)] == ["Start: 上尾センター", "Café (c)", "End: 上尾センター"]


def test_a_route_of_several_days_names_them(tmp_path):
    night = lines(workbook(tmp_path, long_haul())["1. truck"])[2]
    assert (night["Arrive"], night["Leave"]) == ("day 1 17:45", "day 2 06:00")
    assert night["Notes"] == "12 h 15 min · at 1. Aomori"


def test_a_day_under_way_shows_what_is_done_and_what_is_new():
    plan = haiso.solve(problem := broken_down(), Options(iterations=500))
    sheet = openpyxl.load_workbook(io.BytesIO(report.render(".xlsx", problem, plan)))["1. van #1"]
    assert sheet["A1"].value == "van #1 · night · as of 09:00"
    assert [line["Place"] for line in lines(sheet) if line["Done"] == "✓"] == ["㈱髙島屋 (a)"]
    assert {"new", "goods for Brickyard"} <= {line["Notes"] for line in lines(sheet)}


def test_lists_for_some_drivers_have_only_their_sheets():
    content = report.render(".xlsx", *planned(rounds(1, 1, 1)), drivers={("van", 1)})
    assert openpyxl.load_workbook(io.BytesIO(content)).sheetnames == ["Stops", "Routes", "2. van #2"]


@pytest.mark.parametrize("name", ["Stops", "'a/b:[c]*?\\'", "🚚" * 40, "bell\x07"])
def test_any_vehicle_gives_a_title_that_excel_takes(tmp_path, name):
    title = workbook(tmp_path, named(name)).sheetnames[-1]
    assert title.startswith("1. ") and len(title.encode("utf-16-le")) <= 62 and not set(title) & set("'/\\:[]*?\x07")


@pytest.mark.parametrize(
    ("attributes", "address"),
    [
        ({"Ort": "Köln", "Straße": "Ring", "Hausnummer": "5", "Email address": "a@b.example"}, "Ring 5, Köln"),
        ({"住所": "桜木町1-7", "都道府県": "埼玉県", "市区町村": "さいたま市"}, "埼玉県 さいたま市 桜木町1-7"),
        ({"address_2": "Unit 4", "address_1": "9 Quay", "Postcode": "N1", "Billing address": "x"}, "9 Quay Unit 4, N1"),
        ({"Pickup address": "1 Mill Lane", "Delivery address": "2 High St"}, "1 Mill Lane"),
    ],
)
def test_an_address_is_put_together_from_its_parts(tmp_path, attributes, address):
    problem = couriers()
    problem.stops[0].attributes.update(attributes)
    assert lines(workbook(tmp_path, problem)["1. van #1"])[1]["Address"] == address


@pytest.mark.parametrize(
    ("name", "text", "dialled"),
    [
        ("Phone", "(212) 555-0101", ["2125550101"]),
        ("Tel.", "+44 (0)20 7946 0101", ["+442079460101"]),
        ("電話番号", "０４８－５５５－０１０１、090-5555-0102", ["0485550101", "09055550102"]),
        ("Phone", "0485550101 / 0485550102", ["0485550101", "0485550102"]),
        ("Phone", "0485550101 0485550102", ["0485550101", "0485550102"]),
        ("Telefon", "030 / 555 0101", ["0305550101"]),
        ("Phone", "048-555-0101 ext. 12", ["0485550101"]),
        ("備考", "不在時は090-5555-0102へ", ["09055550102"]),
        ("Note", "order 0012345678 of 01-04-2026, postcode 330-0854", []),
        ("Hotel", "12345678", []),
        ("Fax", "048-555-0101", []),
    ],
)
def test_only_telephone_numbers_are_dialled(name, text, dialled):
    assert [number for _, number in phone_numbers({name: text})] == dialled
