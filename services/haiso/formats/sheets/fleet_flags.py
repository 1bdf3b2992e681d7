"""What the flags say of the vehicles. A flag wins over the fleet's sheet."""

import re
from collections.abc import Callable
from typing import TypeVar

from haiso.formats.driver_rules import add_driver_rules
from haiso.formats.faults import Warn, listed, quoted, refusal
from haiso.formats.numbers import parse_number
from haiso.formats.sheets.depots import Depots
from haiso.formats.sheets.loads import UNNAMED_UNIT
from haiso.formats.sheets.settings import SheetSettings
from haiso.formats.sheets.skills import parse_skills
from haiso.formats.sheets.spans import parse_spans
from haiso.formats.sheets.units import factor, split_unit
from haiso.formats.times import parse_duration
from haiso.v1.problem_pb2 import Break, Vehicle, Window

T = TypeVar("T")


def parse_capacity(flags: tuple[str, ...]) -> dict[str, float]:
    """`kg=650`, `kg=2t` or `2t`, repeated or joined by commas; a bare number is for the one column of loads."""
    capacity = {}
    for entry in (entry for flag in flags for entry in re.split(r"[,;] ?(?=[^\W\d][^,;=]*=)", flag)):
        unit, _, amount = entry.replace("＝", "=").rpartition("=")
        number, written = split_unit(amount)
        unit = unit.strip() or (amount.strip()[-len(written) :] if written else UNNAMED_UNIT)
        try:
            if (size := factor(written or unit, unit)) is None:
                raise ValueError
            capacity[unit] = round(parse_number(number) * size, 6)
        except ValueError:
            raise refusal("--capacity", f"{quoted(entry)} is not a unit and an amount such as kg=650") from None
    return capacity


def apply_flags(vehicles: list[Vehicle], settings: SheetSettings, depots: Depots, warn: Warn) -> None:
    """Also gives each vehicle that lacks them a depot and that depot's hours."""
    depot = _flag("--depot", settings.depot, depots.named)
    shift = _flag("--shift", settings.shift, lambda text: _parse_shift(text, warn))
    breaks = _parse_breaks(settings.breaks, warn)
    outside = []
    for vehicle in vehicles:
        if depot is not None:
            vehicle.start = vehicle.end = depot
        vehicle.start = vehicle.start or depots.only()
        vehicle.end = vehicle.end or vehicle.start
        if vehicle.HasField("reload") and not vehicle.reload.locations:
            vehicle.reload.locations.append(vehicle.start)
        hours = depots.hours(vehicle.start)
        if shift or (hours and not vehicle.HasField("shift")):
            vehicle.shift.CopyFrom(shift or hours[0])
        if hours and not any(_is_inside(vehicle.shift, window) for window in hours):
            outside.append(vehicle.id)
        if breaks:
            vehicle.ClearField("breaks")
            vehicle.breaks.extend(breaks)
        vehicle.capacity.update(parse_capacity(settings.capacity))
        vehicle.skills.extend(skill for skill in parse_skills(settings.skills or "") if skill not in vehicle.skills)
    if settings.driver_rules:
        add_driver_rules(vehicles, settings.driver_rules, warn)
    if outside:
        warn(f"These vehicles keep their own shifts, which pass the hours in their depot's row: {listed(outside)}.")


def _is_inside(shift: Window, hours: Window) -> bool:
    ends_in_time = not hours.HasField("end_s") or (shift.HasField("end_s") and shift.end_s <= hours.end_s)
    return hours.start_s <= shift.start_s and ends_in_time


def _flag(name: str, text: str | None, parse: Callable[[str], T]) -> T | None:
    try:
        return None if text is None else parse(text)
    except ValueError as error:
        raise refusal(name, f"{quoted(text or '')} {error}") from None


def _parse_shift(text: str, warn: Warn) -> Window | None:
    spans = parse_spans(text, lambda warning: warn(f"--shift: {warning}"))
    if len(spans) != 1:
        raise ValueError("is not one span such as 08:00-18:00")
    return spans[0]


def _parse_breaks(flags: tuple[str, ...], warn: Warn) -> list[Break]:
    """Their ids are `break`, `break-2` and so on, as they were given."""
    breaks = list(filter(None, (_flag("--break", text, lambda each: _parse_break(each, warn)) for text in flags)))
    for number, pause in enumerate(breaks, start=1):
        pause.id = "break" if number == 1 else f"break-{number}"
    return breaks


def _parse_break(text: str, warn: Warn) -> Break:
    hours, _, length = text.replace("＝", "=").partition("=")
    spans = parse_spans(hours, lambda warning: warn(f"--break: {warning}")) if length else []
    if len(spans) != 1 or spans[0] is None:
        raise ValueError("is not a span in which it starts and a length, such as 11:30-13:30=45min")
    if not (duration_s := parse_duration(length)):
        raise ValueError("has no length")
    return Break(window=spans[0], duration_s=duration_s)
