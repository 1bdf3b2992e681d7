"""Small workbooks that cover a vast area, by a merged range, a run or a stray cell."""

import pytest

from tests.formats.files import book_of, hours, refused
from tests.formats.long_files import ods_cell, ods_row, ods_with

ROWS = [["id", "lat", "lon", "kg"], ["a", 35.9, 139.6, 1], ["b", 35.8, 139.7, 2]]
LOADS = [("a", {"kg": 1}), ("b", {"kg": 2})]


def loads(files, content):
    return [(stop.id, stop.delivery) for stop in files.sheet(content, capacity=("kg=9",)).stops]


def ods(files, *more):
    ods_with(files.folder / "book", [*(ods_row(*map(ods_cell, row)) for row in ROWS), *more])
    return (files.folder / "book").read_bytes()


def repeated(axis, times):
    return f'table:number-{axis}-repeated="{times}"'


@pytest.mark.parametrize("merged", ["F1:F1048576", "A10:XFD1048576"])
def test_a_merged_range_costs_nothing(files, merged):
    book = book_of(stops=ROWS)
    book["stops"].merged_cells.add(merged)
    assert loads(files, files.workbook(book)) == LOADS


def test_a_column_that_is_merged_to_the_last_row_holds_for_each_stop(files):
    book = book_of(stops=[[*ROWS[0], "window", "Remarks"], [*ROWS[1], "9:00-12:00"], ROWS[2], [], ["Sent by Ann"]])
    for merged in ("E2:E4", "F1:F1048576"):
        book["stops"].merged_cells.add(merged)
    stops = files.sheet(files.workbook(book), capacity=("kg=9",)).stops
    assert [(hours(stop), stop.attributes) for stop in stops] == [([(9, 12)], {})] * 2


@pytest.mark.parametrize("stray", ["x", 5])
def test_a_stray_cell_in_the_far_corner_is_left_out_and_named(files, stray):
    book = book_of(stops=ROWS)
    book["stops"]["XFD1048576"] = stray
    gap = ods_row("<table:table-cell/>", attributes=repeated("rows", 1_048_572))
    corner = ods_row(f"<table:table-cell {repeated('columns', 16_383)}/>", ods_cell(stray))
    for content in (files.workbook(book), ods(files, gap, corner)):
        files.warnings.clear()
        assert loads(files, content) == LOADS
        assert files.warned(f'left out as totals or notes: 1048576 ("{stray}")')


def test_a_stray_cell_beside_a_stop_is_an_attribute(files):
    book = book_of(stops=ROWS)
    book["stops"]["XFD3"] = "gate 2"
    assert files.sheet(files.workbook(book), capacity=("kg=9",)).stops[1].attributes == {"column XFD": "gate 2"}


@pytest.mark.parametrize(
    ("columns", "rows", "cause"),
    [(1000, 9000, "more than 4,000,000 cells up to ALL9003"), (10**9, 1, "more than 2,000 columns")],
)
def test_a_run_of_too_many_values_is_refused(files, columns, rows, cause):
    with refused(cause):
        loads(
            files, ods(files, ods_row(ods_cell("x", repeated("columns", columns)), attributes=repeated("rows", rows)))
        )
