"""Requests to a Nominatim server's `/search`, within the terms of use of its public one."""

import importlib.metadata
import json
import math
import time
import urllib.parse
from collections.abc import Iterator
from http import HTTPStatus
from typing import Any

from haiso.errors import Fault, HaisoError, InvalidInputError
from haiso.geocoding.address import Address
from haiso.geocoding.matches import MOST_MATCHES, Match
from haiso.remote import Answer, NoAnswerError, Remote

TIMEOUT_S = 10.0
RETRY_PAUSES_S = (1.0, 4.0)
_LONGEST_PAUSE_S = 15.0
_LONGEST_QUERY = 300
_PUBLIC_HOST = "nominatim.openstreetmap.org"
# Nominatim would take houses of one number in different blocks for duplicates, and show only one of them.
_PARAMETERS = {"format": "jsonv2", "addressdetails": 1, "dedupe": 0, "limit": MOST_MATCHES}
_TOWNS = ("neighbourhood", "quarter", "suburb", "hamlet", "village", "town", "city")


class GeocoderError(HaisoError):
    """The geocoder is away or refuses, so other addresses need not be tried now."""


class Geocoder:
    """Sends at most `rate` requests a second. It is for one thread at a time."""

    def __init__(self, url: str, rate: float = 1.0) -> None:
        agent = f"haiso/{importlib.metadata.version('haiso')} (delivery planning)"
        self._remote = Remote(url, "--geocoder", "the geocoder", agent)
        if not rate >= 0.1:
            raise InvalidInputError([Fault("--geocoder-rate", f"is {rate:g}; it must be at least 0.1")])
        if rate > 1 and self._remote.host == _PUBLIC_HOST:
            raise InvalidInputError([Fault("--geocoder-rate", f"is {rate:g}; {_PUBLIC_HOST} allows 1")])
        self._path = "" if self._remote.base.endswith(("/search", "/search.php")) else "/search"
        self._gap_s = 1 / rate
        self._next_turn = 0.0

    def look_up(self, address: Address) -> list[Match]:
        """All that the server has for it, to be judged."""
        queries = (query for query in address.queries() if len(query) <= _LONGEST_QUERY)
        return next(filter(None, map(self._search, queries)), [])

    def _search(self, query: str) -> list[Match]:
        pauses = iter(RETRY_PAUSES_S)
        while True:
            try:
                answer = self._send(query)
            except NoAnswerError as error:
                self._back_off(str(error), pauses)
                continue
            if answer.status == HTTPStatus.OK:
                return _read_matches(answer.body)
            if answer.status == HTTPStatus.BAD_REQUEST:  # It is this text that the server cannot take.
                return []
            refusal = f"the geocoder answered HTTP {answer.status}"
            if not answer.may_pass:
                raise GeocoderError(f"{refusal}: it redirects elsewhere" if answer.is_redirect else refusal)
            asked = answer.headers.get("Retry-After", "")
            self._back_off(refusal, pauses, float(asked) if asked.isdecimal() else 0.0)

    def _send(self, query: str) -> Answer:
        if (wait_s := self._next_turn - time.monotonic()) > max(_LONGEST_PAUSE_S, self._gap_s):
            raise GeocoderError(f"the geocoder has asked not to be called for another {wait_s:,.0f} s")
        time.sleep(max(wait_s, 0))
        self._next_turn = time.monotonic() + self._gap_s
        return self._remote.get(self._path, urllib.parse.urlencode({"q": query, **_PARAMETERS}), TIMEOUT_S)

    def _back_off(self, cause: str, pauses: Iterator[float], asked_s: float = 0.0) -> None:
        pause_s = next(pauses, None)
        self._next_turn = max(self._next_turn, time.monotonic() + max(pause_s or 0, min(asked_s, 3600)))
        if pause_s is None:
            raise GeocoderError(f"{cause} (tried {len(RETRY_PAUSES_S) + 1} times)")


def _read_matches(body: bytes) -> list[Match]:
    try:
        if not isinstance(found := json.loads(body), list):
            raise TypeError
        return [_read_match(each) for each in found[:MOST_MATCHES]]
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError):
        raise GeocoderError("the geocoder's answer is not a list of places, as Nominatim's is") from None


def _read_match(found: dict[str, Any]) -> Match:
    def text(of: dict[str, Any], key: str) -> str:
        return str(of.get(key) or "")[:_LONGEST_QUERY].encode(errors="replace").decode()

    lat, lon, parts = float(found["lat"]), float(found["lon"]), found.get("address") or {}
    if not math.isfinite(lat + lon) or abs(lat) > 90 or abs(lon) > 180:
        raise ValueError
    return Match(
        position=(lat, lon),
        label=text(found, "display_name") or f"{lat}, {lon}",
        rank=int(found["place_rank"]),
        category=text(found, "category"),
        name=text(found, "name"),
        number=text(parts, "house_number"),
        road=text(parts, "road"),
        postcode=text(parts, "postcode"),
        towns=tuple(text(parts, kind) for kind in _TOWNS if parts.get(kind)),
    )
