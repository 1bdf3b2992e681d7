"""How faults are worded and raised."""

import difflib
import itertools
import math
from collections.abc import Collection, Iterable, Iterator

from haiso import v1
from haiso.errors import Fault, InvalidInputError

MAX_FAULTS = 20
_LONGEST_QUOTE = 80
# Searching more names than this for a near one would slow the refusal down.
_MOST_NAMES_SEARCHED = 500

Faults = Iterator[Fault]


def refuse(faults: Iterable[Fault]) -> None:
    """Raise the first faults, if there is any. The rest are never looked for."""
    if found := list(itertools.islice(faults, MAX_FAULTS)):
        raise InvalidInputError(found)


def quote(text: str) -> str:
    """The caller's text, short and printable, as a fault must fit in a gRPC status."""
    shown = "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in text[:_LONGEST_QUOTE])
    return f'"{shown}…"' if len(text) > _LONGEST_QUOTE else f'"{shown}"'


def figure(value: float) -> str:
    """A value as the caller would have typed it."""
    return "NaN" if math.isnan(value) else f"{value:.15g}"


def within(name: str, value: float, least: float, most: float) -> Faults:
    """NaN is within no range."""
    if not least <= value <= most:
        yield Fault(name, f"must be from {least:,.15g} to {most:,.15g}, but is {figure(value)}")


def in_order(name: str, window: v1.Window) -> Faults:
    """A window may not end before it starts."""
    if window.HasField("end_s") and window.end_s < window.start_s:
        overnight = window.start_s < 86_400
        hint = f"; if it passes midnight, end it at {window.end_s + 86_400}" if overnight else ""
        yield Fault(f"{name}.end_s", f"ends at {window.end_s}, before it starts at {window.start_s}{hint}")


def known(name: str, value: str, noun: str, names: Collection[str]) -> Faults:
    """A reference must be one of `names`."""
    if value not in names:
        searched = names if len(names) <= _MOST_NAMES_SEARCHED else ()
        near = difflib.get_close_matches(value[:_LONGEST_QUOTE], searched, n=1)
        hint = f"; did you mean {quote(near[0])}?" if near else ""
        yield Fault(name, f"there is no {noun} {quote(value)}{hint}" if value else f"a {noun} must be named")


def unique_ids(path: str, noun: str, ids: Iterable[str]) -> Faults:
    """Each entry of a list needs an id of its own."""
    first: dict[str, int] = {}
    for index, name in enumerate(ids):
        if not name:
            yield Fault(f"{path}[{index}].id", f"a {noun} needs an id")
        elif first.setdefault(name, index) != index:
            yield Fault(f"{path}[{index}].id", f"{noun} {quote(name)} is repeated: {path}[{first[name]}] has that id")


def under(path: str, noun: str, name: str, faults: Faults) -> Faults:
    """The faults of one entry, with its path and its id put in front."""
    for fault in faults:
        yield Fault(f"{path}.{fault.field}", f"{noun} {quote(name)}: {fault.description}")
