"""Whether to believe a geocoder. A wrong position is worse than none.

Nominatim does not say how sure it is. It passes over a postcode or a house number that does not fit, and matches part
of a street's name, so each match is held against the address here.
"""

import math
import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from haiso.geocoding.address import Address, postcode_key, same_postcode
from haiso.geocoding.spelling import is_japanese, letters, may_abbreviate, numbers, words

Position = tuple[float, float]  # latitude and longitude

MOST_MATCHES = 20  # that are asked for
_HOUSE_RANK, _STREET_RANK = 28, 26
_ONE_HOUSE_M, _ONE_STREET_M = 150.0, 2000.0
_MOST_SHOWN = 5
_EARTH_RADIUS_M = 6_371_000
# Stops and signs, which are named after their street or their town.
_NO_DOORS = ("highway", "railway", "public_transport", "natural", "waterway", "information")
_OFTEN_LEFT_OUT = frozenset(("the", "of", "de", "du", "des", "del", "la", "le", "les", "el", "los", "calle", "rue"))


class Match(NamedTuple):
    """One of a geocoder's answers."""

    position: Position
    label: str
    rank: int  # Nominatim's `place_rank`
    category: str = ""
    name: str = ""
    number: str = ""
    road: str = ""
    postcode: str = ""
    towns: tuple[str, ...] = ()  # the settlements that it lies in, from the smallest


class Verdict(NamedTuple):
    """With a `level`, the first match is taken and a `note` is a warning. Without, the note says why none is."""

    level: Literal["house", "street", ""]
    note: str = ""
    matches: Sequence[Match] = ()


def distance_m(one: Position, other: Position) -> float:
    """By the great circle."""
    (lat, lon), (other_lat, other_lon) = (map(math.radians, point) for point in (one, other))
    north, east = math.sin((other_lat - lat) / 2), math.sin((other_lon - lon) / 2)
    return 2 * _EARTH_RADIUS_M * math.asin(min(1, math.sqrt(north**2 + math.cos(lat) * math.cos(other_lat) * east**2)))


def judge(address: Address, matches: Sequence[Match], depots: Sequence[Position], within_km: float) -> Verdict:
    """With no depots, no match is too far."""
    if not matches:
        return Verdict("", "the geocoder knows no such address")
    is_area = any(match.rank < _STREET_RANK for match in matches)
    flaws = {match: _flaw(address, match, is_area) or _too_far(match, depots, within_km) for match in matches}
    sound = [match for match in matches if not flaws[match]]
    if not sound:
        return Verdict("", f"the geocoder found only {matches[0].label}, {flaws[matches[0]]}", _apart(matches))
    sound = [match for match in sound if _has_postcode(address, match)] or sound
    houses = [match for match in sound if match.rank >= _HOUSE_RANK]
    best = (houses or sound)[0]
    if rivals := [match for match in sound if _is_rival(best, match)]:
        shown = _apart([best, *rivals])
        return Verdict("", f"the geocoder found several places, such as {best.label} and {rivals[0].label}", shown)
    if len(matches) >= MOST_MATCHES and len(sound) < len(matches) / 2:
        return Verdict("", f"the geocoder found too many places to tell, such as {best.label}", _apart(sound))
    if not houses:
        return Verdict("street", f"only the street was found, so it is placed somewhere on {best.label}", [best])
    if address.code and best.postcode and not _has_postcode(address, best):
        return Verdict("house", f"it was found with another postcode, at {best.label}", [best])
    return Verdict("house", "", [best])


def _flaw(address: Address, match: Match, is_area: bool) -> str:
    """`is_area` says that the address also matched a whole town or the like."""
    if match.rank < _STREET_RANK:
        return "which is an area and no house"
    if address.code and match.postcode and not _has_postcode(address, match) and not _is_next_door(address, match):
        return "which has another postcode"
    if match.rank >= _HOUSE_RANK and not is_area and _is_known_by_name(address, match):
        return ""
    if is_japanese(address.line):
        return "" if _has_block(address, match) else "which cannot be told to be in the right block"
    if match.road and not _is_named(address, match.road):
        return "which is in another street"
    if match.rank < _HOUSE_RANK or not (match.number or match.name):
        return ""
    return "" if _has_number(address, match) else "which is another house"


def _too_far(match: Match, depots: Sequence[Position], within_km: float) -> str:
    km = min((distance_m(match.position, depot) for depot in depots), default=0) / 1000
    return f"which is {km:,.0f} km from the depot, where at most {within_km:g} are believed" if km > within_km else ""


def _has_postcode(address: Address, match: Match) -> bool:
    codes = [code for text in re.split("[;,]", match.postcode) if (code := postcode_key(text))]
    return bool(address.code) and any(same_postcode(address.code, code) for code in codes)


def _is_next_door(address: Address, match: Match) -> bool:
    """Nominatim guesses many postcodes from the neighbours, so in the right town the last two places may differ."""
    is_near = address.code[:-2] == postcode_key(match.postcode)[:-2]
    return is_near and any(letters(town) in letters(str(address)) for town in match.towns)


def _is_named(address: Address, name: str) -> bool:
    """Whether the address has every word of the name, whole or shortened."""
    said, wanted = words(address.door), [word for word in words(name) if word not in _OFTEN_LEFT_OUT]
    has_words = all(any(may_abbreviate(each, word) for each in said) for word in wanted)
    return (has_words or letters(name) in "".join(said)) and set(numbers(name)) <= set(numbers(address.door))


def _is_known_by_name(address: Address, match: Match) -> bool:
    """A shop or a school. It may be another branch, so its name is enough only where the address has no number."""
    is_own_name = letters(match.name) not in ("", *map(letters, (match.road, *match.towns)))
    has_no_number = set(numbers(address.door)) <= set(numbers(match.name))
    return is_own_name and has_no_number and match.category not in _NO_DOORS and _is_named(address, match.name)


def _has_number(address: Address, match: Match) -> bool:
    """The 5 of `5th Avenue` is no house's."""
    said = list(numbers(address.door))
    for number in numbers(match.road):
        if number in said:
            said.remove(number)
    return not set(said).isdisjoint(numbers(match.number))


def _has_block(address: Address, match: Match) -> bool:
    """Each block counts its houses from 1, and Nominatim often gives a house's number without the block's."""
    said, found = numbers(address.door), numbers(match.number)
    chome = next((numbers(town) for town in match.towns if "丁目" in town), ())
    return match.rank >= _HOUSE_RANK and bool(found) and said in (found, chome + found)


def _is_rival(best: Match, other: Match) -> bool:
    """A street of that name in another town may have the house too, though the map lacks it."""
    apart_m = distance_m(best.position, other.position)
    if other.rank >= _HOUSE_RANK:
        return apart_m > _ONE_HOUSE_M
    is_other_town = best.towns[-1:] != other.towns[-1:]
    return apart_m > _ONE_STREET_M and (is_other_town or best.rank < _HOUSE_RANK)


def _apart(matches: Sequence[Match]) -> list[Match]:
    """The first few that a person could tell from each other on a map."""
    shown: list[Match] = []
    for match in matches:
        if all(distance_m(match.position, other.position) > _ONE_HOUSE_M for other in shown):
            shown.append(match)
    return shown[:_MOST_SHOWN]
