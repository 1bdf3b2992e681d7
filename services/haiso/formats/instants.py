"""An instant of a problem, from a clock time as haiso shows it."""

import datetime
from zoneinfo import ZoneInfo

from haiso.formats.numbers import plain
from haiso.formats.sheets.dates import split_date
from haiso.formats.times import parse_clock
from haiso.v1.problem_pb2 import Problem

_LAST_INSTANT = 2**32 - 1


def parse_instant(text: str, problem: Problem) -> int:
    """`11:00`, `26:30` or `39600s`. With a time zone, a time with no date is on the day that the first shift starts."""
    if (seconds := plain(text)).endswith("s") and seconds[:-1].isdecimal():
        instant = int(seconds[:-1])
    else:
        instant = _from_clock(plain(text), problem)
    if not 0 <= instant <= _LAST_INSTANT:
        raise ValueError("is out of range")
    return instant


def _from_clock(text: str, problem: Problem) -> int:
    dates, clock, offset = split_date(text)
    if len(set(dates.values())) > 1:
        raise ValueError("may have the day or the month first; write dates as 2025-03-17")
    if clock.isdecimal() and int(clock) > 48:
        raise ValueError(f"is not a time such as 11:00; for seconds, write {clock}s")
    seconds = parse_clock(clock)
    if not problem.time_zone:
        if dates:
            raise ValueError("has a date, but the problem's times count from midnight; write 26:30 for the next day")
        return seconds
    zone = ZoneInfo(problem.time_zone) if offset is None else datetime.timezone(offset)
    first_s = min((vehicle.shift.start_s for vehicle in problem.vehicles), default=0)
    day = next(iter(dates.values()), datetime.datetime.fromtimestamp(first_s, zone).date())
    try:
        local = datetime.datetime.combine(day, datetime.time(), zone) + datetime.timedelta(seconds=seconds)
        return int(local.timestamp())
    except OverflowError:
        raise ValueError("is out of range") from None
