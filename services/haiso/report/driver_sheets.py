"""A worksheet for each driver, laid out for paper.

A spreadsheet numbers pages through a whole print job, and not every one fits a row to its text. So the rows' heights
and the pages are worked out here, and each page has its heading in its cells.
"""

import functools
import re
from collections.abc import Sequence

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from haiso.report.cells import NOT_IN_XML, put_text, text_width
from haiso.report.handouts import Handout, Handouts, Line, dotted
from haiso.report.itinerary import Schedule
from haiso.report.sheets import Drivers
from haiso.report.words import Words, words_of
from haiso.v1.plan_pb2 import Plan
from haiso.v1.problem_pb2 import Problem

# In digits. Fitted to the width of A4, these print at about 9, 8.5 and 8 points.
_PAGE_WIDTHS = (98, 107, 116)
_PAGE_SHAPE = 7.85  # the points of height that a page holds, for each digit of its width
_LINE_HEIGHT, _PADDING, _MAX_ROW_HEIGHT = 13, 4, 409
_MIN_TEXT_WIDTH = 8
_TITLE_SCALE = 1.5
_UNBROKEN = re.compile("[^ \u3000-\u9fff]+ ?|.")
_MAX_TITLE = 31
_NOT_IN_TITLES = re.compile(r"[\\/*?:\[\]'\s]+")


def add_driver_sheets(book: Workbook, problem: Problem, plan: Plan, schedule: Schedule, drivers: Drivers) -> None:
    """They come last, since readers take the first sheet that holds a plan."""
    t = words_of(problem)
    handouts = Handouts(problem, plan, schedule, t)
    _add_styles(book)
    for number, itinerary in enumerate(schedule.itineraries, 1):
        route = itinerary.route
        if itinerary.visits and (drivers is None or (route.vehicle, route.copy) in drivers):
            _fill(book.create_sheet(_title(number, itinerary.label)), handouts.of(itinerary), handouts.day, t)


def _title(number: int, label: str) -> str:
    """The number keeps titles apart, and keeps a vehicle called `Trucks` from being read as a fleet's sheet."""
    prefix, name = f"{number}. ", _NOT_IN_TITLES.sub(" ", NOT_IN_XML.sub(" ", label)).strip()
    room = _MAX_TITLE - len(prefix)
    while len(name.encode("utf-16-le")) > 2 * room:  # Its end is kept, which tells the copies apart.
        name = f"{name[:-8]}…{name[-6:]}"
    return f"{prefix}{name}".strip()


def _add_styles(book: Workbook) -> None:
    faint, grey = Side("thin", color="CBD5E1"), PatternFill("solid", fgColor="E2E8F0")
    rule = Border(left=faint, right=faint, bottom=Side("thin", color="64748B"))

    def plain(name: str, *, size: float = 10, bold: bool = False, across: str = "left") -> NamedStyle:
        alignment = Alignment(horizontal=across, vertical="top", wrap_text=True)
        return NamedStyle(name, font=Font(name="Calibri", size=size, bold=bold), alignment=alignment)

    header, line, place = plain("List header", bold=True), plain("List line"), plain("List place", bold=True)
    header.fill, line.border, place.border = grey, rule, rule
    title, folio = plain("List title", size=14, bold=True), plain("List page", size=12, bold=True, across="right")
    for style in header, line, place, title, folio, plain("List facts"):
        book.add_named_style(style)


def _columns(lines: Sequence[Line], page_width: float, t: Words) -> list[tuple[str, float, list[str]]]:
    """Each one's header, width and texts. Those for addresses and notes share what the others leave of the page."""

    def notes(line: Line) -> str:
        return dotted([*line.alerts, *line.remarks, *(f"{name}: {text}" for name, text in line.attributes.items())])

    places = [f"{line.title} ({line.id})" if line.id else line.title for line in lines]
    columns = [
        ("#", 4, [str(line.number or "") for line in lines]),
        (t("Arrive"), 7, [line.arrive for line in lines]),
        (t("Place"), 0, places),
        (t("Address"), 0, [line.address for line in lines]),
        (t("Window"), 12, [line.window for line in lines]),
        (t("Goods"), 14, ["\n".join(line.goods) for line in lines]),
        (t("Notes"), 0, list(map(notes, lines))),
        (t("Leave"), 7, [line.leave for line in lines]),
        (t("Done"), 6, ["✓" if line.is_done else "□" * bool(line.number) for line in lines]),
    ]
    columns = [column for column in columns if any(column[2]) or column[0] in ("#", t("Done"))]
    needs = {header: sum(map(_printed_width, texts)) + 1 for header, width, texts in columns if not width}
    spare = page_width - sum(width or _MIN_TEXT_WIDTH for _, width, _ in columns)
    shares = {header: _MIN_TEXT_WIDTH + spare * need / sum(needs.values()) for header, need in needs.items()}
    return [(header, width or shares[header], texts) for header, width, texts in columns]


class _Layout:
    """A driver's list on pages of one width."""

    def __init__(self, handout: Handout, heading: tuple[str, str], page_width: float, t: Words) -> None:
        self.headers, self.widths, texts = zip(*_columns(handout.lines, page_width, t), strict=True)
        self.rows = list(zip(*texts, strict=True))
        self.heights = [_height(row, self.widths) for row in self.rows]
        title, facts = heading
        self.heading_heights = [
            _TITLE_SCALE * _height([title], [sum(self.widths[:-2]) / _TITLE_SCALE]),
            _height([facts], [page_width]),
            _height(self.headers, self.widths),
        ]
        self.pages = _pages(self.heights, _PAGE_SHAPE * page_width - sum(self.heading_heights))


def _fill(sheet: Worksheet, handout: Handout, day: str, t: Words) -> None:
    """In the largest print that takes no more pages than the smallest."""
    title, facts = dotted([handout.itinerary.label, day]), "\n".join([handout.facts, *handout.alerts])
    layouts = (_Layout(handout, (title, facts), width, t) for width in _PAGE_WIDTHS)
    layout = min(layouts, key=lambda each: len(each.pages))
    headers, pages = layout.headers, layout.pages
    styles = ["List place" if header == t("Place") else "List line" for header in headers]
    last, top = len(headers), 1
    for number, page in enumerate(pages, 1):
        if number > 1:
            sheet.row_breaks.append(Break(id=top - 1))
        _put_across(sheet, top, 1, last - 2, title, "List title")
        _put_across(sheet, top, last - 1, last, t("{page} of {pages}", page=number, pages=len(pages)), "List page")
        _put_across(sheet, top + 1, 1, last, facts, "List facts")
        for column, header in enumerate(headers, 1):
            _put(sheet, top + 2, column, header, "List header")
        for row, index in enumerate(page, top + 3):
            for column, (text, style) in enumerate(zip(layout.rows[index], styles, strict=True), 1):
                _put(sheet, row, column, text, style)
        for height in (*layout.heading_heights, *(layout.heights[index] for index in page)):
            sheet.row_dimensions[top].height = min(height, _MAX_ROW_HEIGHT)
            top += 1
    for column, width in enumerate(layout.widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = width
    advice = t("To change the plan, edit the sheet Stops. This sheet is not read back.")
    _put_across(sheet, top + 1, 1, last, advice, "List facts")
    _set_up_page(sheet, f"A1:{get_column_letter(last)}{top - 1}", t)


def _set_up_page(sheet: Worksheet, area: str, t: Words) -> None:
    assert sheet.oddFooter is not None
    sheet.oddFooter.right.text = t("printed {time}", time="&D &T")
    sheet.print_area = area
    sheet.sheet_view.showGridLines = False
    sheet.page_margins = PageMargins(left=0.45, right=0.45, top=0.45, bottom=0.55, header=0.2, footer=0.2)
    sheet.page_setup.orientation, sheet.page_setup.paperSize = "portrait", sheet.PAPERSIZE_A4
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)


def _put(sheet: Worksheet, row: int, column: int, text: str, style: str) -> None:
    cell = sheet.cell(row, column)
    assert isinstance(cell, Cell)
    cell.style = style
    if text:
        put_text(cell, text)


def _put_across(sheet: Worksheet, row: int, first: int, last: int, text: str, style: str) -> None:
    sheet.merge_cells(start_row=row, end_row=row, start_column=first, end_column=last)
    _put(sheet, row, first, text, style)


def _pages(heights: Sequence[float], room: float) -> list[list[int]]:
    """The rows of each page."""
    pages: list[list[int]] = []
    left = 0.0
    for index, height in enumerate(heights):
        if height > left:
            pages.append([])
            left = room
        pages[-1].append(index)
        left -= height
    return pages


def _height(texts: Sequence[str], widths: Sequence[float]) -> float:
    lines = (
        sum(_line_count(paragraph, width) for paragraph in text.split("\n"))
        for text, width in zip(texts, widths, strict=True)
    )
    return min(_LINE_HEIGHT * max(lines) + _PADDING, _MAX_ROW_HEIGHT)


def _line_count(paragraph: str, width: float) -> int:
    """Wrapped at spaces, and anywhere in Japanese."""
    count, used = 1, 0.0
    for piece in _UNBROKEN.findall(paragraph):
        if used and used + _printed_width(piece.rstrip()) > width:
            count, used = count + 1, 0.0
        more, used = divmod(used + _printed_width(piece.rstrip()), width + 0.01)
        count, used = count + int(more), used + piece.endswith(" ") / 2
    return count


@functools.lru_cache(maxsize=4096)
def _printed_width(text: str) -> float:
    """In digits. It errs towards room to spare, as a row that is too low would hide the end of an address."""
    return text_width(text) + sum(0.25 * each.isupper() - 0.08 * each.islower() for each in text)
