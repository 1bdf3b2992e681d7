"""One sheet, with all that a format can hide, as XLSX, Strict Open XML, XLS and ODS."""

import datetime
import io
import re
import zipfile

import pytest
import xlwt
from openpyxl.styles import Font

from tests.formats.files import book_of, hours, refused
from tests.formats.long_files import ods_cell, ods_row, ods_with

HEADER = ["id", "lat", "lon", "Weight", "window_end", "service"]
KG = {"capacity": ("kg=5000",)}
SERVICE = datetime.time(0, 10)


def xlsx(files, weight=2, service=SERVICE):
    rows = [[7, 35.5, 139, 1.125, datetime.timedelta(hours=25.5), service], [8, 35, 139, weight], [9, 35, 139]]
    book = book_of(Monday=[HEADER, *rows])
    sheet = book["Monday"]
    sheet["A2"].number_format, sheet["D2"].number_format = "000", '0.0" t"'
    sheet["A3"].font = Font(strike=True)
    sheet.row_dimensions[4].hidden = sheet.column_dimensions["D"].hidden = True
    sheet.merge_cells("E2:E3")
    book.iso_dates = True
    return files.workbook(book)


def strict(files, **changes):
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(xlsx(files, **changes))) as usual, zipfile.ZipFile(copy, "w") as archive:
        for name in usual.namelist():
            namespaces = rb"http://schemas.openxmlformats.org/(spreadsheetml|officeDocument|drawingml)/2006/"
            part = re.sub(namespaces, rb"http://purl.oclc.org/ooxml/\1/", usual.read(name))
            archive.writestr(name, part.replace(b"<workbook ", b'<workbook conformance="strict" '))
    return copy.getvalue()


def xls(files, weight=2, service=SERVICE):
    book, content = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Monday")
    for column, header in enumerate(HEADER):
        sheet.write(0, column, header)
    for row, lat in enumerate((35.5, 35, 35), start=1):
        sheet.write(row, 1, lat)
        sheet.write(row, 2, 139)
    sheet.write(1, 0, 7, xlwt.easyxf(num_format_str="000"))
    sheet.write(1, 3, 1.125, xlwt.easyxf(num_format_str='0.0" t"'))
    sheet.write_merge(1, 2, 4, 4, 25.5 / 24, xlwt.easyxf(num_format_str="[h]:mm"))
    sheet.write(1, 5, service, xlwt.easyxf(num_format_str="h:mm:ss"))
    sheet.write(2, 0, 8, xlwt.easyxf("font: struck_out on"))
    if weight == "#N/A":
        sheet.row(2).set_cell_error(3, 0x2A)
    else:
        sheet.write(2, 3, weight)
    sheet.write(3, 0, 9)
    sheet.row(3).hidden = sheet.col(3).hidden = True
    book.save(content)
    return content.getvalue()


def ods(files, weight=2, service=SERVICE):
    def time(value, attributes=""):
        typed = f'office:value-type="time" office:time-value="{value}"'
        return f"<table:table-cell {typed} {attributes}><text:p/></table:table-cell>"

    error = 'office:string-value="" calcext:value-type="error"' * (weight == "#N/A")
    untyped = [f"<table:table-cell><text:p>{header}</text:p></table:table-cell>" for header in HEADER]
    first = [ods_cell(7, shown="007"), ods_cell(35.5), ods_cell(139), ods_cell(1.125, shown="1.1 t")]
    first += [time("PT25H30M0S", 'table:number-rows-spanned="2"'), time(f"PT{service:%HH%MM%SS}")]
    comment = "<office:annotation><text:p>Ask Ann</text:p></office:annotation><text:p>"
    second = [ods_cell(8, 'table:style-name="out"'), ods_cell(35), ods_cell(139), ods_cell(weight, error)]
    rows = [
        '<table:table-column table:number-columns-repeated="3"/><table:table-column table:visibility="collapse"/>',
        ods_row(*untyped),
        ods_row(*first),
        ods_row(*second).replace("<text:p>", comment),
        ods_row(*map(ods_cell, (9, 35, 139)), attributes='table:visibility="filter"'),
        ods_row(
            '<table:table-cell table:number-columns-repeated="1024"/>',
            attributes='table:number-rows-repeated="1048572"',
        ),
    ]
    style = '<style:style style:name="out"><style:text-properties style:text-line-through-style="solid"/></style:style>'
    ods_with(files.folder / "book.ods", rows, style)
    return (files.folder / "book.ods").read_bytes()


@pytest.fixture(params=[xlsx, strict, xls, ods])
def workbook(request, files):
    return lambda **changes: request.param(files, **changes)


def test_values_are_as_shown_and_marked_rows_are_named(files, workbook):
    problem = files.sheet(workbook(), **KG)
    assert [(stop.id, stop.delivery, hours(stop), stop.service_s) for stop in problem.stops] == [
        ("007", {"kg": 1125}, [(None, 25.5)], 600),
        ("8", {"kg": 2}, [(None, 25.5)], 0),
        ("9", {}, [], 0),
    ]
    assert problem.locations[1].lat == 35.5
    assert files.warned('struck-through rows were read too: 3 (id "8").')
    assert files.warned("hidden or filtered rows were read too: 4.")
    assert files.warned('column D (Weight) is hidden, and was read too. To leave it out, add --column "ignore=Weight"')


@pytest.mark.parametrize(("number", "shown"), [(32, "1:30"), (33, "1:30:00")])
def test_a_time_in_a_format_that_japanese_excel_only_numbers(files, number, shown):
    book = book_of(stops=[["lat", "lon", "service_min", "Since"], [35, 139, 1.5 / 24, 1.5 / 24]])
    for place in ("C2", "D2"):
        book["stops"][place].number_format = "0"
        book["stops"][place]._style.numFmtId = number
    (stop,) = files.sheet(files.workbook(book)).stops
    assert (stop.service_s, stop.attributes) == (5400, {"Since": shown})


def test_the_text_of_an_ods_cell_has_its_spaces_and_lines(files):
    text = '<text:span>Gate</text:span><text:s text:c="2"/>4</text:p><text:p><text:a>ring</text:a> twice'
    rows = [ods_row(*map(ods_cell, row)) for row in (["lat", "lon", "Note"], [35, 139, text])]
    ods_with(files.folder / "book.ods", rows)
    assert files.sheet((files.folder / "book.ods").read_bytes()).stops[0].attributes == {"Note": "Gate  4\nring twice"}


def test_an_error_is_no_empty_cell(files, workbook):
    with refused('row 3, column D .*"#N/A" is not a number'):
        files.sheet(workbook(weight="#N/A"), **KG)


def test_ten_minutes_typed_as_a_time_are_not_ten_hours(files, workbook):
    with refused("row 2, column F .*minutes and seconds"):
        files.sheet(workbook(service=datetime.time(10)), **KG)


def test_a_cut_file_is_refused(files, workbook):
    with refused("cannot be read as a"):
        files.sheet(workbook()[:600], **KG)


def test_a_web_page_named_as_a_workbook_is_told_so(files):
    with refused("is HTML or XML"):
        files.sheet("<html><table><tr><td>lat</td></tr></table></html>")
