"""Numbers and coordinates, as people type them. Each parser raises ValueError with the cause."""

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache

_LOOKALIKES = str.maketrans(
    {"−": "-", "–": "-", "—": "-", "‐": "-", "’": "'", "′": "'", "″": '"', "”": '"', "º": "°", "〜": "~", "٫": "."}
    | dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060", "")
)
_BLANKS = {"", "-", "--", "ー", "n/a", "na", "nan", "null", "none", "\\n", "なし", "無し"}
_GROUPS = r"(?:[1-9]\d{0,2}(?:G\d{3})+|[1-9]\d?(?:G\d\d)+G\d{3})"  # by thousands, or the Indian way
_NUMBER = {
    mark: re.compile(rf"[-+]?(?:{_GROUPS.replace('G', group)}|\d*)(?:{re.escape(mark)}\d*)?(?:e[-+]?\d+)?", re.I)
    for mark, group in ((".", "[, '_]"), (",", "[. '_]"))
}
_PART = r"\d+(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"([-+]?)({_PART}(?:e[-+]?\d+)?) ?(?:[°度] ?(?:({_PART}) ?['分] ?(?:({_PART}) ?(?:\"|''|秒)?)?)?)?"
)
_COMPASS = {"lat": (("n", "北緯"), ("s", "南緯")), "lon": (("e", "東経"), ("w", "西経"))}


@lru_cache(maxsize=4096)  # a sheet repeats its values, and each is looked at several times
def plain(text: str) -> str:
    """Full-width characters, typographic signs and odd spaces as their ASCII forms, in lower case."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.translate(_LOOKALIKES))
    return " ".join(unguarded(text).lower().split())


def unguarded(text: str) -> str:
    """Without the `="007"` or `'007` by which exporters keep a spreadsheet from changing a value."""
    guarded = re.fullmatch(r"=\"([^\"]*)\"|'([-+]?\d[^']*)", text)
    return text if guarded is None else guarded[1] or guarded[2] or ""


def is_blank(text: str) -> bool:
    """Whether a cell says that it has no value."""
    return plain(text) in _BLANKS


@lru_cache(maxsize=4096)
def readings(text: str) -> Mapping[str, float]:
    """What the text is worth under each decimal mark that fits it."""
    text, found = plain(text), {}
    for mark, pattern in _NUMBER.items():
        if pattern.fullmatch(text) and re.match(r"[-+]?[.,]?\d", text):
            found[mark] = float(re.sub(rf"[^-+e\d{mark}]", "", text).replace(",", "."))
    return {mark: value for mark, value in found.items() if math.isfinite(value)}


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The decimal marks that these numbers prove to be in use."""
    return {next(iter(found)) for found in map(readings, texts) if len(found) == 1}


def parse_number(text: str, mark: str | None = ".") -> float:
    """A number. `mark` settles those such as 1,234 that can be read in two ways."""
    found = readings(text)
    if not found:
        raise ValueError("is not a number")
    if len(set(found.values())) == 1:
        return next(iter(found.values()))
    if mark is None:
        low, high = sorted(found.values())
        raise ValueError(f"could be {low:g} or {high:.0f}; say which with --decimal point or --decimal comma")
    return found[mark]


def parse_degrees(text: str, axis: str) -> float:
    """A `lat` or a `lon`: decimal degrees, or degrees, minutes and seconds, with a sign or a compass point."""
    text, sign = plain(text), 0
    for direction, names in zip((1, -1), _COMPASS[axis], strict=True):
        for name in names:
            if text.startswith(name) or text.endswith(name):
                text, sign = text.removeprefix(name).removesuffix(name).strip(), direction
    angle = _ANGLE.fullmatch(re.sub(r"^([-+]?)([.,]\d)", r"\g<1>0\2", text))
    if angle is None or (sign and angle[1]):
        raise ValueError(f"is not a {'latitude' if axis == 'lat' else 'longitude'} such as 35.6812")
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in angle.groups()[1:])
    if minutes >= 60 or seconds >= 60:
        raise ValueError("has 60 or more minutes or seconds")
    return (degrees + minutes / 60 + seconds / 3600) * (-1 if angle[1] == "-" else sign or 1)


def parse_position(text: str, *, lon_first: bool = False) -> tuple[float, float]:
    """A latitude and a longitude in one text. Compass points say their order, and else `lon_first` does."""
    text = plain(text)
    if point := re.fullmatch(r"point ?\((\S+) (\S+)\)", text):  # well-known text has the longitude first
        return parse_degrees(point[2], "lat"), parse_degrees(point[1], "lon")
    for separator in (";", ", ", ",", "、", "/", " "):
        halves = text.strip("()[] ").split(separator)
        if len(halves) == 2:
            if _has_compass(halves[0], "lon") or (lon_first and not _has_compass(halves[0], "lat")):
                halves.reverse()
            return parse_degrees(halves[0], "lat"), parse_degrees(halves[1], "lon")
    raise ValueError("is not a latitude and a longitude such as 35.98,139.59")


def _has_compass(text: str, axis: str) -> bool:
    names = tuple(name for side in _COMPASS[axis] for name in side)
    return text.strip().startswith(names) or text.strip().endswith(names)


def check_position(lat: float, lon: float) -> None:
    """Refuses a point that is not on the globe."""
    if abs(lat) > 90:
        hint = "; latitude and longitude look swapped" if abs(lat) <= 180 and abs(lon) <= 90 else ""
        raise ValueError(f"gives a latitude outside -90 to 90{hint}")
    if abs(lon) > 180:
        raise ValueError("gives a longitude outside -180 to 180")
