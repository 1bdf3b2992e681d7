"""The drivers' lists that haiso wrote, after a dispatcher has moved, renumbered, added or deleted rows."""

from contextlib import suppress
from typing import NamedTuple

from haiso.formats.driver_rules import PRESET_RESTS, pause_ids
from haiso.formats.faults import quoted
from haiso.formats.numbers import plain
from haiso.formats.sheets.dates import split_date
from haiso.formats.sheets.plans.names import Copy, Ids, match_vehicles
from haiso.formats.sheets.plans.own import sequence_number
from haiso.formats.sheets.plans.progress import ACTIONS, Progress
from haiso.formats.sheets.table import Row, Table
from haiso.formats.times import DAY, parse_clock
from haiso.v1.problem_pb2 import InitialRoute, Problem, Step

_STEP_FIELDS = {
    "stop": "stop",
    "unassigned": "stop",
    "": "stop",
    "reload": "reload",
    "break": "break_id",
    "rest": "break_id",
    "unload": "reload",
    "collect": "collect",
    "failed": "stop",
}
_START, _END, _PARTIAL = "start", "end", ("unchanged", "no route")


class _Entry(NamedTuple):
    row: Row
    step: Step
    is_in_place: bool  # it stands between its own vehicle's start and end


def is_lists(table: Table) -> bool:
    """Whether a table that was read with the lists' vocabulary is one."""
    has_columns = {"vehicle", "action", "id"} <= table.columns.keys()
    return has_columns and any(_action(table, row) in (_START, "stop", "unassigned", *_PARTIAL) for row in table.rows)


def read_lists(table: Table, problem: Problem) -> list[InitialRoute]:
    """A row belongs to the vehicle that it names or, if it names none, to the one among whose rows it stands."""
    if any(_action(table, row) == "unchanged" for row in table.rows):
        raise table.refusal(
            "has only the lists of the drivers whose day changed; give the whole plan, such as its JSON"
        )
    vehicles = match_vehicles(table, table.rows, problem)
    progress = Progress(table, problem) if problem.HasField("now_s") else None
    table.raise_faults()
    ids = {
        "stop": Ids(stop.id for stop in problem.stops),
        "reload": Ids(location.id for location in problem.locations),
        "break_id": Ids(name for vehicle in problem.vehicles for name in pause_ids(vehicle)),
    }
    ids["collect"] = ids["stop"]
    entries: dict[Copy, list[_Entry]] = {}
    for row, around in _with_surroundings(table):
        named = table.text(row, "vehicle")
        copy = vehicles.get(named or around)
        if copy is None and _action(table, row) != "unassigned":
            table.warn_of_row(row, "vehicle", "no vehicle is named, so this is on no route.")
        if copy is None or (step := _step(table, row, ids, may_be_gone=progress is not None)) is None:
            continue
        if progress:
            progress.add_to_step(step, row)
        elif _action(table, row) == "failed":  # It is no part of the order of the day.
            continue
        if around and copy != vehicles[around]:
            table.warn_of_row(
                row, "vehicle", f"read for {quoted(named)} as it says, though it stands under {quoted(around)}."
            )
        entries.setdefault(copy, []).append(_Entry(row, step, copy == vehicles.get(around)))
    entries = {owner: _in_order(table, own) for owner, own in entries.items()}
    routes = {
        (vehicle, copy): InitialRoute(vehicle=vehicle, copy=copy, steps=[each.step for each in own])
        for (vehicle, copy), own in entries.items()
    }
    if progress:
        for owner, rows in _rows_about_routes(table, vehicles).items():
            progress.add_to_route(routes.setdefault(owner, InitialRoute(vehicle=owner[0], copy=owner[1])), rows)
        for owner, own in entries.items():
            progress.obey_statuses(routes[owner], [each.row for each in own])
    table.raise_faults()
    return list(routes.values())


def served_rows(table: Table) -> list[tuple[Row, str]]:
    """Each stop that is on a route, with what its vehicle is called."""
    rows = ((row, table.text(row, "vehicle") or around) for row, around in _with_surroundings(table))
    return [(row, vehicle) for row, vehicle in rows if vehicle and _STEP_FIELDS.get(_action(table, row)) == "stop"]


def _rows_about_routes(table: Table, vehicles: dict[str, Copy]) -> dict[Copy, list[tuple[str, Row]]]:
    found: dict[Copy, list[tuple[str, Row]]] = {}
    for row in table.rows:
        if (action := _action(table, row)) in ACTIONS and (copy := vehicles.get(table.text(row, "vehicle"))):
            found.setdefault(copy, []).append((action, row))
    return found


def _action(table: Table, row: Row) -> str:
    return plain(table.text(row, "action"))


def _with_surroundings(table: Table) -> list[tuple[Row, str]]:
    """Each step's row, with the vehicle whose day it stands in. A route may have no end, and so runs to the next."""
    last = max((row.number for row in table.rows if _action(table, row) != "unassigned"), default=0)
    steps, around = [], ""
    for row in table.rows:
        if (action := _action(table, row)) in (_START, _END):
            around = table.text(row, "vehicle") if action == _START else ""
        elif action not in (*ACTIONS, *_PARTIAL):
            steps.append((row, around if row.number <= last else ""))
    return steps


def _step(table: Table, row: Row, ids: dict[str, Ids], *, may_be_gone: bool) -> Step | None:
    """On a day under way, an order `may_be_gone` from the problem."""
    field = _STEP_FIELDS.get(_action(table, row))
    if field is None:
        table.cell_fault(
            row, "action", "is not start, stop, reload, unload, break, rest, collect, failed, end or unassigned"
        )
        return None
    noun, text = {"reload": "location", "break_id": "break or rest"}.get(field, "stop"), table.text(row, "id")
    if name := ids[field].find(text) or (text if may_be_gone and noun == "stop" else None):
        return Step(**{field: name})  # type: ignore[arg-type]
    hint = "; if the plan was made with --driver-rules, give it again" if text in PRESET_RESTS else ""
    table.cell_fault(row, "id", f"is not a {noun} of the problem{hint}")
    return None


def _in_order(table: Table, entries: list[_Entry]) -> list[_Entry]:
    """Rows and numbers agree until someone changes one of the two. The times, which move with the rows, show which."""
    stops = [entry for entry in entries if entry.step.HasField("stop") and _action(table, entry.row) != "failed"]
    numbers = [table.read(entry.row, "number", lambda cell, _: sequence_number(cell.text)) for entry in stops]
    known = [number for number in numbers if number is not None]
    if known == sorted(set(known)):
        return entries
    times = [time for entry in stops if (time := _time(table, entry.row)) is not None]
    were_moved = all(entry.is_in_place for entry in stops) and times != sorted(times)
    by_rows = were_moved or len(set(known)) < len(numbers)
    name = next((text for entry in stops if (text := table.text(entry.row, "vehicle"))), "")
    cause = f"the rows of {quoted(name)} are not in the order of their numbers"
    rows = [entry.row.number for entry in stops]
    table.warn(
        f"{cause}; the order of the {'rows' if by_rows else 'numbers'} was taken.", table.columns["number"], rows
    )
    if by_rows:
        return entries
    # A reload, a break or a rest stays behind the stop above it.
    number_of, place, places = dict(zip(rows, known, strict=True)), -1.0, {}
    for entry in entries:
        place = places[entry.row.number] = number_of.get(entry.row.number, place)
    return sorted(entries, key=lambda entry: places[entry.row.number])


def _time(table: Table, row: Row) -> int | None:
    with suppress(ValueError):
        dates, clock, _ = split_date(plain(table.text(row, "start")))
        return parse_clock(clock) + DAY * min((date.toordinal() for date in dates.values()), default=0)
    return None
