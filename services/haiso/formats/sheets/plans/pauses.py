"""Rows such as `Lunch` or `休憩` among a planner's own routes, as the vehicle's breaks and rests."""

from collections.abc import Collection, Sequence

from haiso.formats.faults import quoted
from haiso.formats.sheets.durations import read_short_duration
from haiso.formats.sheets.keys import key_of, words
from haiso.formats.sheets.positions import is_placed
from haiso.formats.sheets.table import Row, Table
from haiso.v1.problem_pb2 import Break, Rest, Step, Vehicle

_NIGHT = words("dailyrest overnight overnightrest sleep 休息 休息期間 宿泊 ruhezeit reposjournalier descansodiario")
_REST = words("rest restbreak drivingbreak 運転中断 430休憩 lenkpause repos")
_EITHER = words("break lunch lunchbreak meal 休憩 昼休憩 昼休み 昼食 pause mittagspause dejeuner pausa descanso comida")
_LABELS = ("id", "name", "type")


def set_aside_pauses(table: Table, pauses: Collection[str], stops: Collection[str] = ()) -> None:
    """Moves them from `table.rows` to `table.pauses`. They have no place, and a word or one of these ids."""
    names = _NIGHT | _REST | _EITHER | set(map(key_of, pauses))

    def is_pause(row: Row) -> bool:
        texts = _labels(table, row)
        is_named = any(key_of(text) in names for text in texts)
        return is_named and not is_placed(table, row) and not any(text in stops for text in texts)

    if "vehicle" in table.columns:
        table.pauses = list(filter(is_pause, table.rows))
        table.rows = [row for row in table.rows if row not in table.pauses]


def pause_step(table: Table, row: Row, vehicle: Vehicle, earlier: Sequence[Step]) -> Step | None:
    """The pause that the row names. Or else the next break, or the longest rest that the row's length makes."""
    keys = set(map(key_of, _labels(table, row)))
    length = read_short_duration(table, row, "service")
    taken = {step.break_id for step in earlier}
    breaks = [each for each in sorted(vehicle.breaks, key=lambda each: each.window.start_s) if each.id not in taken]
    rests = sorted(vehicle.rests, key=lambda each: each.duration_s, reverse=bool(length or keys & _NIGHT))
    pauses: list[Break | Rest] = [*breaks, *rests] if keys.isdisjoint(_REST | _NIGHT) else [*rests, *breaks]
    pauses = [each for each in pauses if length is None or each.duration_s <= length]
    if named := [each for each in pauses if key_of(each.id) in keys]:
        return Step(break_id=named[0].id)
    if not pauses:
        table.warn_of_row(row, None, "this pause was left out, as the vehicle has no break or rest that it makes.")
        return None
    if len(pauses) > 1 and length is None:
        fix = "For another, write its id, or its length as a service time."
        table.warn_of_row(row, None, f"this pause was read as {quoted(pauses[0].id)}. {fix}")
    return Step(break_id=pauses[0].id)


def _labels(table: Table, row: Row) -> list[str]:
    return [text for field in _LABELS if (text := table.text(row, field))]
