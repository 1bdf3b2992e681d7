"""The server that street tiles come from, when a reader asks for them."""

import re
from typing import NamedTuple

from haiso.errors import Fault, InvalidInputError

__all__ = ["Tiles", "check_tiles", "tiles_at"]

_OPENSTREETMAP = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
_CREDIT = "© OpenStreetMap contributors"
# The origin goes into a content security policy, so it may hold nothing but a host and a port.
_TEMPLATE = re.compile(r"(?P<origin>https?://(?:\{s\}\.)?[A-Za-z0-9.-]+(?::[0-9]+)?)/\S*")
_PLACEHOLDERS = {"{z}", "{x}", "{y}"}


class Tiles(NamedTuple):
    """A tile server, as the map and its content security policy need it."""

    url: str
    origin: str
    credit: str
    needs_referrer: bool  # which a page that is opened from a file cannot send


def tiles_at(setting: str | None) -> Tiles:
    """The server that `--tiles` names, or OpenStreetMap's. Text after a `#` is the credit on the map."""
    url, _, credit = (setting or _OPENSTREETMAP).partition("#")
    template = _TEMPLATE.fullmatch(url)
    if not template or set(re.findall(r"\{[^}]*\}", url)) - {"{s}", "{r}"} != _PLACEHOLDERS:
        raise InvalidInputError([Fault("--tiles", f"expected a URL with {{z}}, {{x}} and {{y}}, as {_OPENSTREETMAP}")])
    origin = template["origin"].replace("{s}", "*")
    return Tiles(url, origin, credit or _CREDIT, origin.endswith(".openstreetmap.org"))


def check_tiles(setting: str | None) -> None:
    """Refuse a tile server that a report could not use, before any time is spent on a plan for it."""
    tiles_at(setting)
