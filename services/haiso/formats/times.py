"""Clock times, spans and durations, as people type them. Each parser raises ValueError with the cause."""

import re
from functools import lru_cache

from haiso.formats.numbers import parse_number, plain

HOUR = 3600
DAY = 24 * HOUR
NOON = DAY // 2
MOST_SECONDS = 2**32 - 1  # that a field can hold
SECONDS_IN = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds", "sek", "sekunden", "secondes", "秒"), 1),
    **dict.fromkeys(("seg", "segundos"), 1),
    **dict.fromkeys(("m", "min", "mins", "minute", "minutes", "minuten", "minutos", "mn", "分", "分間"), 60),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours", "std", "stunden", "heures", "horas", "時間"), 3600),
}
_CLOCKS = (
    re.compile(r"(\d{1,3}) ?: ?(\d\d?)(?::(\d\d?(?:[.,]\d+)?))?(?: ?(?:h|hrs|uhr))?"),
    re.compile(r"(\d\d?) ?時(?: ?(\d\d?)分?(?:(\d\d?)秒)?)?"),
    re.compile(r"(\d\d?) ?h ?(\d\d)?()"),
    re.compile(r"(\d\d?)(?:\.(\d\d))?() ?uhr"),
    re.compile(r"(\d\d?)\.(\d\d)\.(\d\d)"),
    re.compile(r"([2-9]|0[2-9]|[12]\d)\.(00|15|30|45)()"),  # other decimals may as well be parts of an hour
    re.compile(r"([0-3]?\d|4[0-8])()()"),
)
_MERIDIEM = re.compile(r"(?:(午前|午後|am|pm) ?)?(.+?)(?: ?([ap])\.? ?(?:m\.?)?| ?(午前|午後))?")
_NEXT_DAY = re.compile(r"^翌[日朝]? ?| ?\(?\+1 ?d?\)?$")
_PARTS_OF_DAY = (
    (re.compile(r"^朝 ?| (?:du matin|morgens|vormittags|de la mañana)$"), "午前"),
    (re.compile(r"^夕方? ?|^[夜晩] ?(?=[5-9]|1[01])| (?:du soir|abends|nachmittags|de la tarde)$"), "午後"),
)
_HOURS_WORD = re.compile(r"(?<=\d) ?(?:heures?|horas?|o'clock)")
_NAMED_CLOCKS = {
    **dict.fromkeys(("noon", "midday", "正午", "mittag", "midi", "mediodía"), NOON),
    **dict.fromkeys(("midnight", "mitternacht", "minuit", "medianoche"), 0),
}
_NAMED_SPANS = {
    **dict.fromkeys(("午前", "午前中", "am", "morning", "vormittag", "vormittags", "matin", "le matin"), "-12:00"),
    **dict.fromkeys(("午後", "pm", "afternoon", "nachmittag", "nachmittags", "après-midi", "l'après-midi"), "12:00-"),
    "por la mañana": "-12:00",
    "por la tarde": "12:00-",
}
_ANY_TIME = {
    *("any", "anytime", "any time", "all day", "24/7", "24h", "24 h", "24 hours", "ganztags", "ganztägig", "jederzeit"),
    *("終日", "指定なし", "指定無し", "いつでも", "フリー", "24時間", "toute la journée", "todo el día"),
}
_BETWEEN = re.compile(r"(?:between|zwischen|entre) (.+?) (?:and|und|et|y) ")
_SHORT_SPAN = r"\d\d?(?::\d\d|h\d*|時)? ?[-~] ?\d\d?(?::\d\d|h\d*|時)?"
_NEXT_SPAN = re.compile(r"[;,、・&|\n]|(?<=:\d\d) ?/| / | (?:and|or|und|oder|et|ou|y|o) |または|又は")
_UNTIL = re.compile(
    r"^(?:(?:before|by|until|till|no later than|not after|bis spätestens|bis|spätestens|vor|avant|jusqu'[àa]"
    r"|au plus tard à|antes de|hasta) |(?:<=?|≤) ?)|(?:(?:まで|迄)に?(?:必着)?|必着|以前|(?<=[時分])前| at the latest)$"
)
_FROM = re.compile(
    r"^(?:(?:after|from|not before|ab|nach|von|frühestens|après|[àa] partir de|dès|después de|desde|de) |(?:>=?|≥) ?)"
    r"|(?:以降|以後|より| onwards?)$"
)
_BETWEEN_ENDS = ("~|から|以降(?=.)| (?:to|till|until|bis|à|jusqu'[àa]|hasta|-) ", "[-ー]", " a ")
_AT = re.compile(r"^(?:at|um|à|a las?) | ?\(?(?:着|指定|希望|厳守|ちょうど|の間|sharp)\)?$")
_AMOUNT = re.compile(r"(\d[\d.,]*|[.,]\d+) ?([^\d\s.,]*)\.? ?")


@lru_cache(maxsize=4096)
def parse_clock(text: str) -> int:
    """Seconds from midnight: 9:00, 09:00:00, 11:00 PM, 12時, 25:30."""
    text, days = _NEXT_DAY.subn("", plain(text).replace("時半", "時30分"))
    text = _with_plain_words(text)
    if text in _NAMED_CLOCKS:
        return _NAMED_CLOCKS[text] + days * DAY
    parts = _MERIDIEM.fullmatch(text)
    clock = parts and next(filter(None, (pattern.fullmatch(parts[2]) for pattern in _CLOCKS)), None)
    if not parts or not clock:
        raise ValueError("is not a time such as 9:00, 5:30 PM or 25:30")
    hours, minutes, seconds = (float((part or "0").replace(",", ".")) for part in clock.groups())
    if minutes >= 60 or seconds >= 60:
        raise ValueError("has 60 or more minutes or seconds")
    hours = _on_24_hour_clock(hours, parts[1] or parts[3] or parts[4])
    return round(hours * 3600 + minutes * 60 + seconds) + days * DAY


def _with_plain_words(text: str) -> str:
    """`5 heures du soir` as `午後5h`, a form that the patterns know."""
    for words, meridiem in _PARTS_OF_DAY:
        if words.search(text):
            text = meridiem + words.sub("", text)
    return _HOURS_WORD.sub("h", text)


def _on_24_hour_clock(hours: float, meridiem: str | None) -> float:
    if meridiem is None:
        return hours
    afternoon = meridiem in ("p", "pm", "午後")
    if hours == 12 and meridiem == "午前":
        raise ValueError("could be noon or midnight; write 12:00 or 0:00")
    if hours > 12 and not afternoon:
        raise ValueError("is past 12 o'clock, but marked as morning")
    return hours if hours > 12 else hours % 12 + 12 * afternoon


def is_any_time(text: str) -> bool:
    """Whether a cell says in words that there is no window."""
    return plain(text) in _ANY_TIME


def is_marked(text: str) -> bool:
    """Whether a time says in words which half of the day it is in."""
    parts = _MERIDIEM.fullmatch(_with_plain_words(plain(text)))
    return bool(parts and (parts[1] or parts[3] or parts[4]))


def is_on_either_clock(text: str) -> bool:
    """Whether a time could be in either half of the day, as 5, 5:30 and 5時 could, and 05:30 and 5 am could not."""
    return bool(re.fullmatch(r"(?:[1-9]|1[0-2])(?:[:.]\d\d){0,2}(?: ?(?:h\d*|uhr|時(?:半|\d+分?)?))?", plain(text)))


def without_at(text: str) -> str:
    """`at 9:00` or `9時指定` as the time alone."""
    return _AT.sub("", plain(text))


def split_spans(text: str) -> list[tuple[str, str]]:
    """`9:00-12:00; from 14:00` as the texts of each start and end, of which one may be empty."""
    text = _BETWEEN.sub(r"\1 - ", re.sub(r"\blas? (?=\d)", "", "\n".join(map(plain, text.split("\n")))))
    if re.fullmatch(f"{_SHORT_SPAN}(?:[ /+]+{_SHORT_SPAN})+", text):
        return [_ends(span) for span in re.findall(_SHORT_SPAN, text)]
    return [_ends(span) for span in filter(None, map(str.strip, _NEXT_SPAN.split(text)))]


def _ends(span: str) -> tuple[str, str]:
    span = _NAMED_SPANS.get(_AT.sub("", span.removesuffix("必着")), span)
    span, until = _UNTIL.subn("", span)
    span, since = _FROM.subn("", span)
    ends = next((ends for mark in _BETWEEN_ENDS if len(ends := re.split(mark, span)) == 2), None)
    if ends is None and until != since:
        ends = ["", span] if until else [span, ""]
    if ends is None or not any(ends):
        raise ValueError("is not a span such as 9:00-12:00")
    start, end = ends[0].strip(), _AT.sub("", ends[1].strip())
    return _with_meridiem_of(start, end), end


def _with_meridiem_of(start: str, end: str) -> str:
    """In `1-5pm` the start is in the afternoon too; in `9-5pm` it is not."""
    is_open = is_on_either_clock(start.removeprefix("0")) and is_marked(end) and not re.search(r"\d[-/]\d", end)
    return f"{start} pm" if is_open and parse_clock(f"{start} pm") <= parse_clock(end) < DAY else start


def parse_duration(text: str, unit_s: int | None = None, mark: str | None = ".") -> int:
    """Seconds: 75min, 1.5h, 1h30, 10分, 0:10, PT10M; or a bare number of `unit_s`."""
    text = plain(text).removeprefix("pt").replace("時間半", "時間30分")
    if text.startswith("-"):
        raise ValueError("is negative")
    if clock := re.fullmatch(r"(\d+):([0-5]\d)(?::([0-5]\d))?", text):
        seconds = int(clock[1]) * 3600.0 + int(clock[2]) * 60 + int(clock[3] or 0)
    else:
        seconds = _sum_of_amounts(text, unit_s, mark)
    if seconds > MOST_SECONDS:
        raise ValueError("is too long")
    return round(seconds)


def _sum_of_amounts(text: str, unit_s: int | None, mark: str | None) -> float:
    amounts = _AMOUNT.findall(text)
    if _AMOUNT.sub("", text) or not amounts or any(unit and unit not in SECONDS_IN for _, unit in amounts):
        raise ValueError("is not a duration such as 75min, 1.5h or 90s")
    total = 0.0
    for position, (number, unit) in enumerate(amounts):
        value = parse_number(number, mark)
        # What follows hours is minutes, as in 1h30.
        unit_s = SECONDS_IN[unit] if unit else (unit_s or 0) // 60 if position else unit_s
        if not unit_s and value:
            raise ValueError(f"needs a unit, as in {number}min, {number}h or {number}s")
        total += value * (unit_s or 0)
    return total
