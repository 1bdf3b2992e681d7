"""The drivers' lists as an Excel workbook."""

from collections.abc import Sequence
from datetime import timedelta
from itertools import accumulate

from openpyxl import Workbook
from openpyxl.cell import Cell as SheetCell
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from haiso.report.cells import put_text, text_width
from haiso.report.driver_sheets import add_driver_sheets
from haiso.report.itinerary import Itinerary, Schedule
from haiso.report.saving import saved
from haiso.report.sheets import Cell, Drivers, DriversLists, Instant, Row, terms_cells
from haiso.report.times import clock, local_time
from haiso.v1.plan_pb2 import Change, Plan
from haiso.v1.problem_pb2 import Problem

_MAX_COLUMN_WIDTH = 60
_HEADER_FONT = Font(bold=True, color="FFFFFF")
_HEADER_FILL = PatternFill("solid", fgColor="1E293B")


def to_xlsx(problem: Problem, plan: Plan, drivers: Drivers = None) -> bytes:
    """A sheet of every driver's stops, one of routes, some for a planner's attention, and one for each driver."""
    schedule = Schedule(problem, plan)
    routes = [_route_row(each, schedule.units) | _pay_cells(each) for each in schedule.itineraries]
    leftovers: list[Row] = [
        {"id": leftover.stop.id, "name": leftover.location.name, "reason": leftover.reason, "detail": leftover.detail}
        | terms_cells(leftover.terms)
        for leftover in schedule.leftovers
    ]
    lists = DriversLists(problem, schedule, _columns([*routes, *leftovers]))
    book = Workbook()
    book.remove(book.worksheets[0])

    stops = book.create_sheet("Stops")
    pages = lists.lists(drivers)
    rows = [row for page in pages for row in page]
    _fill(stops, problem, [column for column in lists.columns if column != "note"], rows)
    for last_row in accumulate(map(len, pages[:-1])):
        stops.row_breaks.append(Break(id=last_row + 1))

    for row, itinerary in zip(routes, schedule.itineraries, strict=True):
        row |= lists.attribute_cells(itinerary.vehicle.attributes)
    for row, leftover in zip(leftovers, schedule.leftovers, strict=True):
        row |= lists.attribute_cells(leftover.stop.attributes)
    notes: list[Row] = [{"kind": "violation", "note": violation.detail} for violation in plan.violations]
    notes += [{"kind": "warning", "note": warning} for warning in plan.warnings]
    changes = [_change_row(schedule, change) for change in plan.changes] if problem.HasField("now_s") else []
    for title, table in (("Routes", routes), ("Changes", changes), ("Unassigned", leftovers), ("Notes", notes)):
        if table:
            _fill(book.create_sheet(title), problem, _columns(table), table)

    add_driver_sheets(book, problem, plan, schedule, drivers)
    return saved(book)


def _columns(rows: Sequence[Row]) -> list[str]:
    return list(dict.fromkeys(column for row in rows for column in row))


def _change_row(schedule: Schedule, change: Change) -> Row:
    row: Row = {"stop": change.stop}
    for name, side in (("before", change.before), ("after", change.after)):
        row[name] = schedule.label(side.vehicle, side.copy) if side.vehicle else None
        row[f"start_{name}"] = Instant(side.start_s) if side.HasField("start_s") else None
    return row


def _route_row(itinerary: Itinerary, units: Sequence[str]) -> Row:
    route = itinerary.route
    return {
        "vehicle": itinerary.label,
        "stops": itinerary.stop_count,
        "departure": Instant(route.departure_s) if itinerary.visits else None,
        "return": Instant(route.return_s) if itinerary.visits else None,
        "duration_min": round(route.duration_s / 60, 1),
        "distance_km": round(route.distance_m / 1000, 3),
        "cost": round(route.cost, 2),
        **{f"peak_load_{unit}": itinerary.peak_load(unit) for unit in units},
    }


def _pay_cells(itinerary: Itinerary) -> Row:
    cost, row = itinerary.vehicle.cost, Row()
    if cost.HasField("overtime_after_s"):
        row["overtime_min"] = round(itinerary.overtime_s / 60, 1)
    if cost.min_paid_s:
        row["paid_idle_min"] = round(itinerary.paid_idle_s / 60, 1)
    return row


def _fill(sheet: Worksheet, problem: Problem, columns: Sequence[str], rows: Sequence[Row]) -> None:
    header = [_cell(sheet, problem, column) for column in columns]
    for cell in header:
        cell.font, cell.fill = _HEADER_FONT, _HEADER_FILL
    sheet.append(header)
    for row in rows:
        sheet.append([_cell(sheet, problem, row.get(column)) for column in columns])
    for index, column in enumerate(columns, 1):
        width = max(_width(problem, value) for value in (column, *(row.get(column) for row in rows)))
        sheet.column_dimensions[get_column_letter(index)].width = min(width + 4, _MAX_COLUMN_WIDTH)
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = sheet.dimensions
    sheet.print_title_rows = "1:1"
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)


def _cell(sheet: Worksheet, problem: Problem, value: Cell) -> SheetCell:
    cell = SheetCell(sheet, row=1, column=1)  # `append` gives it its place
    if isinstance(value, Instant) and problem.time_zone:
        cell.value = local_time(problem, value.seconds).replace(tzinfo=None)
        cell.number_format = "yyyy-mm-dd hh:mm"
    elif isinstance(value, Instant):
        cell.value = timedelta(seconds=value.seconds)
        cell.number_format = "[hh]:mm"
    elif isinstance(value, str) and value:
        put_text(cell, value)
    elif value != "":
        cell.value = value
    return cell


def _width(problem: Problem, value: Cell) -> int:
    text = clock(problem, value.seconds) if isinstance(value, Instant) else str(value or "")
    return text_width(text)
