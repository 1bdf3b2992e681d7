"""`--traffic 07:00-09:30=1.5`: hours of the day, as windows on each day that the vehicles work."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from haiso import sizes
from haiso.errors import InvalidInputError
from haiso.formats.faults import Warn, quoted, refusal
from haiso.formats.instants import Calendar, zone_named
from haiso.formats.numbers import plain
from haiso.formats.sheets.spans import parse_spans
from haiso.formats.times import DAY, MOST_SECONDS
from haiso.v1.problem_pb2 import Problem, Traffic, Travel, Window

_FLAG = "--traffic"
_FACTOR = re.compile(r"[x×*]? ?(\d*[.,]?\d+) ?[x×倍]?")
_LONGEST_WINDOW = 31 * DAY  # the end of a longer one stands for "never"


class _Rush(NamedTuple):
    """It starts on the day's own clock, and may end on the next day's."""

    start: int
    end: int
    factor: float
    text: str


def add_traffic(problem: Problem, flags: Sequence[str], warn: Warn) -> None:
    """Writes the same windows on every travel entry. Outside them, the problem's own traffic stays."""
    traffic = _on_each_day(problem, _parse(flags, warn), warn)
    if not problem.travel:
        problem.travel.add()
    if sum(_overlay(travel, traffic) for travel in problem.travel):
        warn(f"In the hours of {_FLAG}, its factors replace the file's own.")


def _parse(flags: Sequence[str], warn: Warn) -> list[_Rush]:
    """In the order of the day."""
    rushes: list[_Rush] = []
    for text in flags:
        try:
            rushes += _rushes(text, lambda warning: warn(f"{_FLAG}: {warning}"))
        except ValueError as error:
            raise refusal(_FLAG, f"{quoted(text)} {error}") from None
    rushes.sort()
    for one, following in pairwise([*rushes, rushes[0]._replace(start=rushes[0].start + DAY)]):
        if one.end > following.start:
            other = "itself" if following.text == one.text and flags.count(one.text) == 1 else quoted(following.text)
            raise refusal(_FLAG, f"{quoted(one.text)} overlaps {other}; a time of day has one factor")
    return rushes


def _rushes(text: str, warn: Warn) -> Iterator[_Rush]:
    hours, _, written = plain(text).rpartition("=")
    if hours.count("=") or not (found := _FACTOR.fullmatch(written.strip())) or not (spans := parse_spans(hours, warn)):
        raise ValueError("is not a span and its factor, such as 07:00-09:30=1.5")
    factor, (least, most) = float(found[1].replace(",", ".")), sizes.TRAFFIC_FACTORS
    if not least <= factor <= most:
        raise ValueError(f"has a factor outside {least:g} to {most:g}; with 1.5, a drive takes half as long again")
    for span in (each or Window() for each in spans):
        start = span.start_s % DAY
        end = start + span.end_s - span.start_s if span.HasField("end_s") else DAY
        if not 0 < end - start <= DAY:
            raise ValueError("ends as it starts" if end == start else "lasts over a day, and is repeated every day")
        yield _Rush(start, end, factor, text)


def _on_each_day(problem: Problem, rushes: list[_Rush], warn: Warn) -> list[Traffic]:
    calendar, traffic, reached = Calendar(zone_named(problem.time_zone, "time_zone")), [], 0
    days, first_s = _working_days(problem, calendar), min((each.shift.start_s for each in problem.vehicles), default=0)
    for day in sorted({*days, *(day - 1 for day in days)}):
        for rush in rushes:
            # Where the clocks go forward, an hour that does not exist falls on the next.
            start = max(calendar.instant(day, rush.start), reached)
            end = min(calendar.instant(day, rush.end), MOST_SECONDS)
            if start < end and (day in days or (rush.end > DAY and end > first_s)):
                traffic.append(Traffic(window=Window(start_s=start, end_s=end), factor=rush.factor))
                reached = end
    if len(traffic) > sizes.TRAFFIC_WINDOWS:
        raise _too_many(len(days))
    if any(not (each.shift.HasField("end_s") or each.HasField("max_duration_s")) for each in problem.vehicles):
        extent = "one day" if len(days) == 1 else f"{len(days)} days"
        warn(f"A shift has no end, and {_FLAG} was written for {extent}. If routes may last longer, give it an end.")
    return traffic


def _working_days(problem: Problem, calendar: Calendar) -> set[int]:
    """A shift with no end lasts as long as a route may, or else a day, and at least until all that the stops name."""
    named_s, days = max(_named_times(problem), default=0), set[int]()
    for vehicle in problem.vehicles:
        start_s = vehicle.shift.start_s
        end_s = vehicle.shift.end_s or max(start_s + (vehicle.max_duration_s or DAY), named_s)
        own = range(calendar.day_of(start_s), calendar.day_of(max(end_s - 1, start_s)) + 1)
        if len(own) > sizes.TRAFFIC_WINDOWS:
            raise _too_many(len(own))
        days.update(own)
    return days


def _named_times(problem: Problem) -> Iterator[int]:
    yield problem.now_s
    for stop in problem.stops:
        yield stop.release_s
        for window in stop.windows:
            yield window.end_s if 0 < window.end_s - window.start_s < _LONGEST_WINDOW else window.start_s


def _too_many(days: int) -> InvalidInputError:
    cause = f"the shifts cover {days:,} days, whose hours pass the limit of {sizes.TRAFFIC_WINDOWS} windows"
    return refusal(_FLAG, f"{cause}; give each shift a nearer start and end")


def _overlay(travel: Travel, traffic: list[Traffic]) -> bool:
    """Returns whether one of its own factors gave way to another."""
    own, differs = list(travel.traffic), False
    for new in traffic:
        differs |= any(_overlap(each.window, new.window) and each.factor != new.factor for each in own)
        own = [part for each in own for part in _outside(each, new.window)]
    travel.ClearField("traffic")
    travel.traffic.extend(sorted([*own, *traffic], key=lambda each: each.window.start_s))
    return differs


def _overlap(own: Window, new: Window) -> bool:
    return max(own.start_s, new.start_s) < min(_end(own), new.end_s)


def _outside(own: Traffic, new: Window) -> list[Traffic]:
    if not _overlap(own.window, new):
        return [own]
    parts = ((own.window.start_s, new.start_s), (new.end_s, _end(own.window)))
    return [Traffic(window=Window(start_s=start, end_s=end), factor=own.factor) for start, end in parts if start < end]


def _end(window: Window) -> int:
    return window.end_s if window.HasField("end_s") else MOST_SECONDS
