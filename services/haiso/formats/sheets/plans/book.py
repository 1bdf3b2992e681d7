"""Finds the plan in a file of sheets."""

from functools import partial

from haiso import sizes
from haiso.formats.driver_rules import pause_ids
from haiso.formats.faults import Warn, refusal
from haiso.formats.sheets.book import column_pairs, read_grids
from haiso.formats.sheets.columns import recognised
from haiso.formats.sheets.headers import LISTS, STOPS
from haiso.formats.sheets.keys import key_of
from haiso.formats.sheets.leftovers import warn_of_marks
from haiso.formats.sheets.plans.lists import is_lists, read_lists
from haiso.formats.sheets.plans.own import read_own_routes
from haiso.formats.sheets.plans.pauses import set_aside_pauses
from haiso.formats.sheets.positions import has_coordinates, is_placed
from haiso.formats.sheets.remarks import drop_remarks_among_stops
from haiso.formats.sheets.settings import SheetSettings
from haiso.formats.sheets.table import Row, Table
from haiso.formats.text import Content
from haiso.v1.problem_pb2 import InitialRoute, Problem

_NO_PLAN = "is not a plan's JSON or a .sol file, nor a sheet with a column for the vehicle and one for the stop's id"


def read_sheet_routes(content: Content, problem: Problem, settings: SheetSettings, warn: Warn) -> list[InitialRoute]:
    """`settings` are those of the problem's sheet, and count here as far as they fit."""
    table = plan_table(content, settings)
    try:
        table.check_size()
        if table.vocabulary is not LISTS:
            pauses = {name for vehicle in problem.vehicles for name in pause_ids(vehicle)}
            set_aside_pauses(table, pauses, {stop.id for stop in problem.stops})
        drop_remarks_among_stops(table, partial(_is_step, table))
        table.check_widths()
        warn_of_marks(table)
        return (read_lists if table.vocabulary is LISTS else read_own_routes)(table, problem)
    finally:
        for warning in table.warnings():
            warn(str(warning))


def plan_table(content: Content, settings: SheetSettings) -> Table:
    """The drivers' lists, or else the first sheet that says which vehicle has each stop."""
    pairs = column_pairs(settings)
    renames = {key_of(header): field for field, header in pairs}
    grids = read_grids(content, STOPS, pairs, sizes.STEPS)
    for grid in sorted(grids, key=lambda grid: grid.title.casefold() != (settings.sheet or "").casefold()):
        if is_lists(table := recognised(Table(grid, LISTS, {}, None))):
            return table
        table = recognised(Table(grid, STOPS, renames, settings.decimal_mark))
        if "vehicle" in table.columns and (has_coordinates(table) or table.columns.keys() & {"id", "name"}):
            table.faults.clear()  # they are about columns that a plan does not need
            return table
    raise refusal(content.name, _NO_PLAN)


def _is_step(table: Table, row: Row) -> bool:
    filled = [field for field in ("vehicle", "action", "id", "name") if table.text(row, field)]
    return is_placed(table, row) or len(filled) > 1
