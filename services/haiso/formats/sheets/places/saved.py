"""Positions as a sheet for --places."""

import csv
import io
import re
from collections.abc import Iterable

from haiso.formats.faults import listed, refusal
from haiso.formats.sheets.keys import key_of
from haiso.formats.sheets.places.known import FOUND_BY, Known, places_table
from haiso.formats.text import Content

_OF_THE_LABEL = ("customer_no", "name", "address", "town", "state", "postcode", "country")
_OF_THE_POSITION = ("lat", "lon", FOUND_BY, "note")


def to_sheet(places: Iterable[Known], match: str | None) -> bytes:
    """CSV. Of those with one label, the first that has a position is kept."""
    kept: dict[object, Known] = {}
    for place in places:
        if (former := kept.get(place.label)) is None or (former.position is None and place.position):
            kept[place.label] = place
    rows = [_cells(place, match) for place in kept.values() if str(place.label)]
    headers = [each for each in _headers(match) if each in (match, *_OF_THE_POSITION) or any(row[each] for row in rows)]
    text = io.StringIO()
    writer = csv.DictWriter(text, headers, extrasaction="ignore")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode("utf-8-sig")


def replaceable(content: Content, match: str | None) -> Content:
    """Refuses a sheet that would lose something if it were saved again."""
    own = set(map(key_of, _headers(match)))
    if others := [column for column in places_table(content).all_columns if key_of(column.header) not in own]:
        cause = f"{content.name} has columns that would be lost: {listed(others)}"
        raise refusal("--save-places", f"{cause}. Give it to --places, and save under another name")
    return content


def _headers(match: str | None) -> list[str]:
    own = [each for each in _OF_THE_LABEL if key_of(each) != key_of(match or "")]
    return [*([match] if match else []), *own, *_OF_THE_POSITION]


def _cells(place: Known, match: str | None) -> dict[str, object]:
    label, address = place.label, place.label.address
    texts = (label.customer, label.name, address.line, address.town, address.region, address.postcode, address.country)
    cells = dict(zip(_OF_THE_LABEL, texts, strict=True)) | {FOUND_BY: place.found_by, "note": place.note}
    if match:
        cells[match] = label.match
    lat, lon = (round(axis, 7) for axis in place.position) if place.position else ("", "")
    # A spreadsheet would run a cell that starts as a formula does.
    guarded = {header: re.sub(r"^(?=[=+\-@＝＋－＠])", "'", text) for header, text in cells.items()}
    return guarded | {"lat": lat, "lon": lon}
