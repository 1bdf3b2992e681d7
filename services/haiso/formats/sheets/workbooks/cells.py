"""A workbook's values as the text that a spreadsheet shows, as far as the meaning depends on it."""

import datetime
import re
from functools import lru_cache

from haiso.formats.sheets.grid import Cell
from haiso.formats.sheets.vocabulary import is_unit
from haiso.formats.times import DAY

EPOCH = datetime.datetime(1899, 12, 30)
# Excel's Japanese, Chinese and Korean editions save these formats by number alone. These are Japan's.
REGIONAL_FORMATS = {
    **dict.fromkeys((*range(27, 37), *range(50, 59)), "yyyy/m/d"),
    32: "h:mm",
    33: "h:mm:ss",
}

# A time past midnight is stored as a date in the first days of the workbook's calendar.
_LONGEST_TIME_DAYS = 31
_LAST_DAY = 2_950_000  # in the year 9976


def number_cell(value: float, number_format: str = "") -> Cell:
    """A format may add the zeros of 007 or 001-0023, or a unit."""
    text = str(int(value)) if float(value).is_integer() else f"{value:.15g}"
    if text.isdecimal() and re.fullmatch(r"0[-0]*", pattern := re.sub(r'[\\"]', "", number_format)):
        digits = list(text.zfill(pattern.count("0")))
        tail = [digits.pop() if mark == "0" else mark for mark in reversed(pattern)]
        text = "".join([*digits, *reversed(tail)])
    return Cell(f"{text} {_unit_in(number_format)}".strip(), float(value))


@lru_cache(maxsize=256)
def _unit_in(number_format: str) -> str:
    suffix = re.search(r'[0#]((?:"[^"]*"|\\.| )+)(?:_.)?$', number_format.partition(";")[0])
    unit = re.sub(r'[\\"]', "", suffix[1]).strip() if suffix else ""
    return unit if is_unit(unit) else ""


def time_cell(days: float, epoch: datetime.datetime, number_format: str) -> Cell:
    """A time, a duration or a date, from its days since the epoch. What the format hides is left out if it is 0."""
    shown = re.sub(r'"[^"]*"|\[[^hms][^\]]*\]', "", number_format.lower())
    if not abs(days) < _LAST_DAY:
        return Cell("#VALUE!")
    if days > _LONGEST_TIME_DAYS and "[" not in shown:
        text = (epoch + datetime.timedelta(seconds=round(days * DAY))).isoformat(" ")
        text = text if "h" in shown else text.removesuffix(" 00:00:00")
    else:
        minutes, seconds = divmod(round(abs(days) * DAY), 60)
        text = f"{'-' if days < 0 else ''}{minutes // 60}:{minutes % 60:02d}:{seconds:02d}"
    return Cell(text if "s" in shown else text.removesuffix(":00"), is_time=True)
