"""A problem's instants, from clock times as haiso shows them."""

import datetime
import re
from zoneinfo import ZoneInfo

from haiso.formats.faults import quoted, refusal
from haiso.formats.numbers import plain
from haiso.formats.sheets.dates import split_date
from haiso.formats.times import MOST_SECONDS, parse_clock
from haiso.v1.problem_pb2 import Problem, Window

# The dash that follows a time, and is not one of a date's.
_SPAN = re.compile(r"(.{0,30}?(?::\d\d|\ds|[ap]m)|\d\d?) ?[-–~] ?((?!\d\d?-).{1,40})")


class Calendar:
    """Days are numbered as `date.toordinal` does. Times that count from midnight are like those of UTC."""

    def __init__(self, zone: datetime.tzinfo | None) -> None:
        self._zone = zone or datetime.UTC

    def day_of(self, instant_s: int) -> int:
        """The day in which an instant lies."""
        return datetime.datetime.fromtimestamp(instant_s, self._zone).toordinal()

    def instant(self, day: int, clock_s: int) -> int:
        """When a day's clocks show this time, which may be past 24:00."""
        midnight = datetime.datetime.fromordinal(day).replace(tzinfo=self._zone)
        return int((midnight + datetime.timedelta(seconds=clock_s)).timestamp())


def zone_named(name: str | None, where: str = "--time-zone") -> ZoneInfo | None:
    """None if there is no name."""
    try:
        return ZoneInfo(name) if name else None
    except (KeyError, ValueError, OSError):
        raise refusal(where, f"{quoted(name or '')} is not a zone such as Asia/Tokyo") from None


def parse_instant(text: str, problem: Problem) -> int:
    """`11:00`, `26:30` or `39600s`. With a time zone, a time with no date is on the day that the first shift starts."""
    if (seconds := plain(text)).endswith("s") and seconds[:-1].isdecimal():
        instant = int(seconds[:-1])
    else:
        instant = _from_clock(plain(text), problem)
    if not 0 <= instant <= MOST_SECONDS:
        raise ValueError("is out of range")
    return instant


def parse_windows(text: str, problem: Problem) -> list[Window]:
    """`14:00-16:00`, `from 14:00`, `until 16:00` or `any time`, or several with commas between."""
    return [_window(plain(each).strip(), problem) for each in text.split(",")]


def _window(text: str, problem: Problem) -> Window:
    if text == "any time":
        return Window()
    if text.startswith(("from ", "until ")):
        word, _, time = text.partition(" ")
        instant = parse_instant(time, problem)
        return Window(start_s=instant) if word == "from" else Window(end_s=instant)
    if not (span := _SPAN.fullmatch(text)):
        raise ValueError("is not a window such as 14:00-16:00")
    start, end = (parse_instant(each.strip(), problem) for each in span.groups())
    if end < start:
        raise ValueError("ends before it starts; past midnight, write 26:00 for 02:00")
    return Window(start_s=start, end_s=end)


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
    calendar = Calendar(ZoneInfo(problem.time_zone) if offset is None else datetime.timezone(offset))
    first_s = min((vehicle.shift.start_s for vehicle in problem.vehicles), default=0)
    try:
        return calendar.instant(min(dates.values()).toordinal() if dates else calendar.day_of(first_s), seconds)
    except OverflowError:
        raise ValueError("is out of range") from None
