"""A span from its two ends, where people leave out which half of the day they mean."""

import re
from typing import NamedTuple

from haiso.formats.faults import Warn
from haiso.formats.times import DAY, HOUR, NOON, is_marked, is_on_either_clock, parse_clock, split_spans
from haiso.v1.problem_pb2 import Window

_DAWN = 6 * HOUR


class End(NamedTuple):
    """One end of a span, as written and as read."""

    text: str
    seconds: int | None


def parse_spans(text: str, warn: Warn) -> list[Window | None]:
    """The spans in a flag, such as `7:00-9:30, 17-19`. None stands for any time."""
    ends = ([End(part, parse_clock(part) if part else None) for part in span] for span in split_spans(text))
    return [span_between(start, end, warn) for start, end in ends]


def span_between(start: End, end: End, warn: Warn, earlier: Window | None = None) -> Window | None:
    """`earlier` is the span before this one in the same cell."""
    first, last = start.seconds, end.seconds
    if first is None and last is None:
        return None
    if first == last == 0:
        warn("0:00 to 0:00 was read as any time.")
        return None
    is_open = all(is_on_either_clock(each.text) for each in (start, end) if each.seconds is not None)
    if is_open and earlier and first is not None and last is not None and first < last < earlier.start_s < NOON:
        warn("a span that comes after a later one was read as in the afternoon.")
        first, last = first + NOON, last + NOON
    elif first is not None and last is not None and last < first:
        last = _end_after(first, last, start.text, end.text, warn)
    elif is_open and max(first or 0, last or 0) <= _DAWN:
        warn("a time such as 2:00 was read as in the night. If it is in the afternoon, write 14:00 or 2pm.")
    elif first is not None and last is not None and _may_be_half_a_day_out(start, end, last - first):
        warn(f"this was read as {(last - first) / HOUR:.3g} h long. If it is not, write its times from 0:00 to 24:00.")
    return Window(start_s=first, end_s=last)


def _may_be_half_a_day_out(start: End, end: End, length_s: int) -> bool:
    """As `8-8` may, and `2` to `4pm` in two cells."""
    is_doubtful = start.text.isdecimal() if length_s == 0 else is_marked(end.text) and length_s > NOON
    return is_doubtful and is_on_either_clock(start.text) and not re.search(r":\d\d", start.text)


def _end_after(first: int, last: int, start_text: str, end_text: str, warn: Warn) -> int:
    """An end before its start is twelve hours later if the clock may be one of twelve, and else past midnight."""
    if is_on_either_clock(end_text) and first < last + NOON:
        if is_marked(start_text):
            return last + NOON
        if first < NOON + HOUR:
            fix = "If it is the next morning, write it as 29:00."
            warn(f"the end is before the start, so it was read as in the afternoon, as 9-5 is 9:00 to 17:00. {fix}")
            return last + NOON
    last = first + (last - first) % DAY
    if last - first > NOON and last % DAY:
        warn(f"the end is before the start, so the span runs {(last - first) / HOUR:.3g} h, past midnight.")
    return last
