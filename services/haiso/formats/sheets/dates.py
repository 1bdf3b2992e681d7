"""The date and the zone that may stand around a clock time."""

import datetime
import re
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = f"({'|'.join(_MONTHS)})[a-z]*\\.?"
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? |\([月火水木金土日]\)")
# Each pattern's three parts, in every order that some country writes them.
_DATES = (
    (re.compile(r"(\d{4})[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)日?"), ("ymd",)),
    (re.compile(r"(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4})"), ("dmy", "mdy")),
    (re.compile(r"(\d\d?)[-/](\d\d?)[-/](\d\d)(?!\d)"), ("dmy", "mdy", "ymd")),
    (re.compile(r"(\d\d?)\.(\d\d?)\.(\d\d)(?= \d)"), ("dmy",)),
    (re.compile(rf"(\d\d?)[- ]{_MONTH}[- ,]+(\d{{4}}|\d\d)"), ("dmy",)),
    (re.compile(rf"{_MONTH} (\d\d?)(?:st|nd|rd|th)?,? (\d{{4}})"), ("mdy",)),
)
ORDERS = ("ymd", "dmy", "mdy")
_ZONE = re.compile(r" ?(?:(?:z|utc|gmt)|(?:utc|gmt)?([-+])([01]\d):?([0-5]\d)?)$")


class Dated(NamedTuple):
    """A text in parts. `dates` has the date under each order of day, month and year that gives a real one."""

    dates: dict[str, datetime.date]
    clock: str
    offset: datetime.timedelta | None


@lru_cache(maxsize=4096)
def split_date(text: str) -> Dated:
    """Splits plain text such as `2024-03-17t9:00+09:00`; a bare clock time has no dates."""
    text = _WEEKDAY.sub("", text)
    for pattern, orders in _DATES:
        if date := pattern.match(text):
            dates = _readings(date.groups(), orders)
            clock = re.sub(r"^(?:t|,? at |[, ]+)", "", text[date.end() :])
            if zone := _ZONE.search(clock):
                offset = datetime.timedelta(hours=int(zone[2] or 0), minutes=int(zone[3] or 0))
                return Dated(dates, clock[: zone.start()], -offset if zone[1] == "-" else offset)
            return Dated(dates, clock, None)
    return Dated({}, text, None)


def _readings(parts: tuple[str, ...], orders: tuple[str, ...]) -> dict[str, datetime.date]:
    numbers = [_MONTHS.index(part) + 1 if part in _MONTHS else int(part) for part in parts]
    dates = {}
    for order in orders:
        year, month, day = (numbers[order.index(letter)] for letter in "ymd")
        with suppress(ValueError):
            dates[order] = datetime.date(year + 2000 if year < 100 else year, month, day)
    if not dates:
        raise ValueError("has a date that does not exist")
    # A date that can be written in only one order says nothing about the order of the others.
    return dict.fromkeys(ORDERS, dates[orders[0]]) if len(orders) == 1 else dates
