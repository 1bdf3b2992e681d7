"""A day's limits on drivers' hours under three laws, as plain fields of a vehicle.

A law may ask for so many minutes of pauses in all on a day of more than so many hours. A rest of that whole length
after that much work is stricter: such a day then has one, with work on either side.
"""

import math
from collections.abc import Iterable
from copy import copy
from itertools import chain, count
from typing import NamedTuple

from haiso.formats.faults import Warn, listed, quoted, refusal
from haiso.formats.instants import Calendar, zone_named
from haiso.formats.times import DAY, HOUR
from haiso.v1.problem_pb2 import Rest, Vehicle
from solver_core.explain.night_work import MOST_NIGHT_WORK, NIGHT_END

_NIGHT = 8 * HOUR  # a pause this long ends a day
_NIGHT_DUTY = MOST_NIGHT_WORK + 45 * 60  # so much work has the rest that is due after 9 h


class Preset(NamedTuple):
    """What one law allows a driver in a day."""

    rests: list[Rest]
    max_driving_s: int
    max_duration_s: int


PRESETS = {
    "eu": Preset(  # Regulation 561/2006, articles 6 to 8; Directive 2002/15, article 5
        [
            Rest(id="eu-30min", duration_s=30 * 60, after_working_s=6 * HOUR),
            Rest(id="eu-45min", duration_s=45 * 60, after_driving_s=270 * 60, after_working_s=9 * HOUR),
        ],
        max_driving_s=9 * HOUR,
        max_duration_s=13 * HOUR,
    ),
    "japan": Preset(  # 改善基準告示, article 4; Labour Standards Act, article 34
        [
            Rest(id="japan-30min", duration_s=30 * 60, after_driving_s=4 * HOUR),
            Rest(id="japan-45min", duration_s=45 * 60, after_working_s=6 * HOUR),
            Rest(id="japan-60min", duration_s=60 * 60, after_working_s=8 * HOUR),
        ],
        max_driving_s=9 * HOUR,
        max_duration_s=13 * HOUR,
    ),
    "us": Preset(  # 49 CFR 395.3
        [Rest(id="us-30min", duration_s=30 * 60, after_driving_s=8 * HOUR)],
        max_driving_s=11 * HOUR,
        max_duration_s=14 * HOUR,
    ),
}
PRESET_RESTS = {rest.id for preset in PRESETS.values() for rest in preset.rests}


def add_driver_rules(vehicles: Iterable[Vehicle], name: str, warn: Warn) -> None:
    """Takes nothing away: a vehicle keeps its breaks, its rests, and any limit that is lower."""
    if name not in PRESETS:
        raise refusal("--driver-rules", f"{quoted(name)} is not one of {', '.join(PRESETS)}")
    preset, has_days = PRESETS[name], False
    for vehicle in vehicles:
        has_days |= _works_several_days(vehicle)
        for rest in preset.rests:
            if not any(_implies(own, rest) for own in vehicle.rests):
                added = copy(rest)
                added.id = _free_id(rest.id, vehicle)
                vehicle.rests.append(added)
        for limit in ("max_driving_s", "max_duration_s"):
            setattr(vehicle, limit, min(_limit(vehicle, limit), getattr(preset, limit)))
    if has_days:
        cause = f'The driver rules "{name}" cover one day, so no route lasts over {preset.max_duration_s // HOUR} h.'
        warn(f"{cause} For routes of several days, give the vehicles rests of their own instead.")


def limit_night_work(vehicles: Iterable[Vehicle], time_zone: str, warn: Warn) -> None:
    """For vehicles under `eu`, once their shifts are known. Of one whose shift has no start, the plan itself warns."""
    calendar, limited = Calendar(zone_named(time_zone, "time_zone")), []
    for vehicle in vehicles:
        if vehicle.shift.HasField("start_s") and vehicle.max_duration_s > _NIGHT_DUTY:
            day = calendar.day_of(start_s := vehicle.shift.start_s)
            end_s = vehicle.shift.end_s or start_s + vehicle.max_duration_s
            if start_s < calendar.instant(day, NIGHT_END) or end_s > calendar.instant(day, DAY):
                vehicle.max_duration_s = _NIGHT_DUTY
                limited.append(vehicle.id)
    if limited:
        cause = "A day with work between 00:00 and 05:00 may have at most 10 h of it in the EU"
        limit = "the routes of vehicles whose shifts reach into those hours last 10 h 45 min at most"
        warn(f"{cause}, so {limit}: {listed(limited)}.")


def _works_several_days(vehicle: Vehicle) -> bool:
    pauses = [*(each.duration_s for each in vehicle.breaks), *(each.duration_s for each in vehicle.rests)]
    return max(pauses, default=0) >= _NIGHT or vehicle.shift.end_s - vehicle.shift.start_s > DAY


def _implies(own: Rest, rest: Rest) -> bool:
    """Driving is work, so a limit on work is one on driving too."""
    driving, working = _limit(own, "after_driving_s"), _limit(own, "after_working_s")
    is_as_soon = min(driving, working) <= _limit(rest, "after_driving_s") and working <= _limit(rest, "after_working_s")
    return is_as_soon and own.duration_s >= rest.duration_s


def _limit(message: Vehicle | Rest, field: str) -> float:
    return getattr(message, field) if message.HasField(field) else math.inf


def _free_id(name: str, vehicle: Vehicle) -> str:
    taken = pause_ids(vehicle)
    return next(each for each in chain([name], (f"{name}-{number}" for number in count(2))) if each not in taken)


def pause_ids(vehicle: Vehicle) -> list[str]:
    """What a step's `break_id` may name."""
    return [*(each.id for each in vehicle.breaks), *(each.id for each in vehicle.rests)]
