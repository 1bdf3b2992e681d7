"""What a sheet holds besides its fields: columns that become attributes, and rows that someone has marked."""

import re
from collections.abc import Iterable
from functools import partial

from haiso import sizes
from haiso.formats.faults import listed, quoted
from haiso.formats.numbers import plain, readings
from haiso.formats.sheets.clues import SKILL, is_for_people, suggests
from haiso.formats.sheets.contents import (
    holds_clock_times,
    holds_codes,
    holds_durations,
    holds_positions,
    mostly,
    time_unit,
)
from haiso.formats.sheets.ends import split_end, without_end
from haiso.formats.sheets.flags import holds_flags, says_yes
from haiso.formats.sheets.headers import LAT, STOPS
from haiso.formats.sheets.keys import key_of, words
from haiso.formats.sheets.kinds import names_pickups
from haiso.formats.sheets.loads import mentions_unit, names_a_load
from haiso.formats.sheets.plans.names import Fleet
from haiso.formats.sheets.shipments.columns import end_shown, has_ends
from haiso.formats.sheets.skills import skills_in
from haiso.formats.sheets.table import ATTRIBUTE, IGNORE, Column, Row, Table
from haiso.formats.sheets.terms.priority import is_urgent
from haiso.formats.sheets.terms.vehicles import references_in
from haiso.formats.sheets.units import factor, split_unit
from haiso.formats.times import HOUR, SECONDS_IN
from haiso.v1.problem_pb2 import Problem, Stop, Vehicle

_CALLED_OFF = words(
    "cancelled canceled void deleted onhold outofservice inrepair unavailable "
    "キャンセル 取消 取り消し 中止 保留 休車 修理中 "
    "storniert storno defekt annule annulee enpanne cancelado cancelada anulado averiado"
)


class Attributes:
    """The columns that no field reads, kept as text for the drivers."""

    def __init__(self, table: Table) -> None:
        self._table = table
        asked = [column for column in table.all_columns if column.chosen and column.name == ATTRIBUTE]
        columns = [*asked, *filter(table.has_values, table.unread)]
        if dropped := columns[sizes.ATTRIBUTES :]:
            table.warn(f"only {sizes.ATTRIBUTES} columns are kept as attributes; left out: {listed(dropped)}.")
        self._columns: dict[str, Column] = {}
        for column in columns[: sizes.ATTRIBUTES]:
            name = " ".join(column.header.split())[: sizes.ID_LENGTH - 10] or f"column {column.letters}"
            self._columns[f"{name} ({column.letters})" if name in self._columns else name] = column
        self._ends = {name: end_shown(table, column) for name, column in self._columns.items()}

    def of(self, row: Row, end: str = "") -> dict[str, str]:
        """A row's cells that are not empty; for an end of a shipment, without those about the other."""
        names = (name for name, shown in self._ends.items() if not end or shown in ("", end))
        texts = {name: text for name in names if (text := row.cell(self._columns[name]).text)}
        if any(len(text) > sizes.ATTRIBUTE_LENGTH for text in texts.values()):
            self._table.warn_of_row(row, None, f"a cell was cut to {sizes.ATTRIBUTE_LENGTH:,} characters.")
        return {name: text[: sizes.ATTRIBUTE_LENGTH] for name, text in texts.items()}


def warn_of_leftovers(table: Table, problem: Problem) -> None:
    """Names what the plan takes no account of, though someone may expect it to."""
    read = {column.position for column in table.columns.values()}
    unused = [column for column in table.unread if table.has_values(column) and column.position not in read]
    if named := [str(column) for column in unused if not is_for_people(table, column)]:
        fix = "They are kept as attributes; to plan with one, add --column FIELD=HEADER."
        table.warn(f"columns not used: {', '.join(named)}. {fix}")
    for column in unused:
        if column.chosen:
            table.warn(f"column {column} {_why_not_read(table, column)}, and is kept as an attribute.", column)
        elif rule := _possible_rule(table, column, problem):
            content, fields = rule
            flags = " or ".join(quoted(f"{field}={table.header_for_flag(column)}") for field in fields)
            table.warn(
                f"column {column} holds {content}, which the plan ignores. To obey it: --column {flags}.", column
            )
        if rows := [row for row in table.rows if key_of(row.cell(column).text) in _CALLED_OFF]:
            numbers = [row.number for row in rows]
            cause = f"rows that say {quoted(rows[0].cell(column).text)} in column {column} were read too"
            table.warn(f"{cause}: {listed(numbers)}. Delete them to leave them out.", column, numbers)
        if table.vocabulary is STOPS and (urgent := [row for row in table.rows if is_urgent(row.cell(column).text)]):
            numbers = [row.number for row in urgent]
            cause = f"rows that say {quoted(urgent[0].cell(column).text)} in column {column} get no priority from it"
            table.warn(f"{cause}: {listed(numbers)}. Say so in a column headed Priority.", column, numbers)
    warn_of_marks(table)


def _why_not_read(table: Table, column: Column) -> str:
    """Of a column that --column gave a field."""
    field = getattr(table.vocabulary.meaning(column.name), "field", column.name)
    if field in table.columns:
        return f"was not read, as column {table.columns[field]} is the {field}"
    if without_end(field) == "sequence":
        return "gives today's routes only where there are both a vehicle and a sequence"
    return f"was not read as {field}, which its cells or the other columns leave no use for"


def _possible_rule(table: Table, column: Column, problem: Problem) -> tuple[str, list[str]] | None:
    """What the column holds, and the fields that it may be meant as."""
    is_stops, end = table.vocabulary is STOPS, split_end(column.header).end if has_ends(table) else ""
    if holds_clock_times(table, column) and not holds_codes(table, column):
        span = end + "window" if is_stops else "shift"
        return "clock times", [span, f"{span}_start", f"{span}_end"]
    if holds_durations(table, column):
        unit = {1: "s", HOUR: "h"}.get(SECONDS_IN.get(time_unit(column), 60), "min")
        fields = [f"{end}service", f"{end}setup"] if is_stops else ["break", "reload"]
        return "lengths of time", [f"{field}_{unit}" for field in fields]
    if _may_list_skills(table, column, problem.vehicles if is_stops else problem.stops):
        return "skills", ["skills"]
    if load_unit := _unit_of_amounts(table, column, problem):
        return "amounts", [load_unit if is_stops else f"capacity_{load_unit}"]
    if is_stops and _may_name_vehicles(table, column, problem):
        return "vehicles of the fleet", ["preferred_vehicles", "pinned", "allowed_vehicles"]
    return _possible_rule_of_stops(table, column) if is_stops else None


def _may_name_vehicles(table: Table, column: Column, problem: Problem) -> bool:
    """Numbers may be anything, and a sheet's own routes say who drives them in several ways."""
    if "vehicle" in table.columns or mostly(table, column, readings):
        return False
    fleet = Fleet(problem)
    return mostly(table, column, lambda text: references_in(text, fleet.references)[0])


def _may_list_skills(table: Table, column: Column, others: Iterable[Stop | Vehicle]) -> bool:
    if holds_flags(table, column) or mostly(table, column, readings):
        return False
    named = {skill for each in others for skill in each.skills}
    return suggests(column, SKILL) or not named.isdisjoint(skills_in(table, column))


def _unit_of_amounts(table: Table, column: Column, problem: Problem) -> str | None:
    """A unit of the fleet's in which the column may be, by its header or its cells."""
    if names_a_load(column) and table.vocabulary is STOPS:  # which has had its own warning
        return None
    for unit in sorted({unit for vehicle in problem.vehicles for unit in vehicle.capacity}):
        if mostly(table, column, partial(_is_written_in, unit)) or (
            mentions_unit(column, unit) and mostly(table, column, readings)
        ):
            return unit
    return None


def _is_written_in(unit: str, text: str) -> bool:
    number, written = split_unit(text)
    return bool(readings(number) and factor(written, unit))


def _possible_rule_of_stops(table: Table, column: Column) -> tuple[str, list[str]] | None:
    may_be_a_pickup = not has_ends(table) and "depot" not in key_of(column.header)
    if may_be_a_pickup and holds_positions(table, column):
        return "places, as of a shipment's pickup", ["from_coordinates"]
    if may_be_a_pickup and words(LAT) & set(re.split(r"[\W\d_]+|(?=緯度)", plain(column.header))):
        return "latitudes, as of a shipment's pickup", ["from_lat"]
    if holds_flags(table, column) and "depot" not in key_of(column.header) and not _is_all_ones(table, column):
        return ("yes or no, as for a skill", ["skills"]) if any(says_yes(row, column) for row in table.rows) else None
    return ("types of stop", ["type"]) if names_pickups(table, column) else None


def _is_all_ones(table: Table, column: Column) -> bool:
    """As the number of the only truck is."""
    return all(row.cell(column).text == "1" for row in table.rows) and STOPS.meaning(column.name) is not None


def warn_of_marks(table: Table) -> None:
    """Names the columns and rows that were read though they are out of sight or crossed out."""
    for column in filter(table.has_values, table.all_columns):
        is_ignored = column.chosen and column.name == IGNORE
        if not is_ignored and any(column.position in hidden for hidden in table.grid.hidden_columns):
            fix = f"To leave it out, add --column {quoted(f'{IGNORE}={table.header_for_flag(column)}')}."
            table.warn(f"column {column} is hidden, and was read too. {fix}", column)
    if hidden := [row.number for row in table.rows if row.number in table.grid.hidden_rows]:
        table.warn(f"hidden or filtered rows were read too: {listed(hidden)}.", rows=hidden)
    if struck := [row.number for row in table.rows if row.number in table.grid.struck_rows]:
        named = [f"{row} (id {quoted(table.ids[row], 30)})" if row in table.ids else row for row in struck]
        table.warn(f"struck-through rows were read too: {listed(named)}. Delete them to leave them out.", rows=struck)
