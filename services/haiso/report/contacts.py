"""Finds a stop's address and its telephone numbers among its attributes."""

import functools
import re
import unicodedata
from collections.abc import Iterator, Mapping

from haiso.report.itinerary import Visit

# A header is the first of these that it holds. One that is missed is still shown, among the notes.
_PARTS = {
    "": r"mail|\b(?:web|ip|id|bill\w*|invoice)\b|メール|請求",
    "postcode": r"post(?:al)? ?code|\bzip|\bplz\b|postleitzahl|postal$|郵便番号",
    "town": r"\b(?:city|town|ort|stadt|ville|ciudad)\b|市区?町村",
    "region": r"\b(?:state|province|prefecture)\b|都道府県",
    "house_number": r"(?:house|haus) ?(?:no|nr|num)|^(?:丁目)?番地",
    "street": r"\b(?:street|strasse|rue|calle)\b|町名|町域",
    "address": r"addr|adress|anschrift|direcci[oó]n|domicilio|住所|所在地",
}
_SMALL_TO_LARGE = ("address", "street", "house_number", "town", "region", "postcode")
_LARGE_TO_SMALL = ("postcode", "region", "town", "street", "house_number", "address")
_OF_A_PICKUP = re.compile(r"pick ?up|collect|\bfrom\b|origin|sender|abhol|集荷|積[み込地]|発地")
_EAST_ASIAN = re.compile("[ぁ-ヺ一-鿿]")
_PHONE_HEADER = re.compile(r"phone|(?<![a-z])t[eé]l(?![a-z])|tel[eé]fon|mobil|m[oó]vil|handy|contact|電話|携帯|連絡先")
_FAX_HEADER = re.compile("fax|ファッ?クス")
_DASHES = re.compile(r"(?<=\d)[‐‑‒–−ー](?=\d)")
_ANY_NUMBER = re.compile(r"(?<![\w@])(?:\d{10,15}|\+?\(?\d(?:[ ./()-]{0,3}\d){6,14})(?![\d@])", re.ASCII)
# In a note, only what could not be a date, a postcode or an order's number.
_PLAINLY_A_PHONE = re.compile(
    r"(?<![\w-])(?:\+\d(?:[ ()-]{0,2}\d){8,14}|(?=[\d-]{12})0\d{1,4}-\d{1,4}-\d{3,4})(?![\w-])", re.ASCII
)


def split_address(visit: Visit) -> tuple[str, dict[str, str]]:
    """The address as one line, and the other attributes. Of two addresses, a stop takes that of its own end."""
    attributes = {name: text for name, text in sorted(visit.attributes.items()) if text}
    names = [name for name in attributes if _part(name)]
    is_pickup = visit.goods.tie.is_pickup if visit.goods.tie else not visit.goods.delivery and bool(visit.goods.pickup)
    own = [name for name in names if bool(_OF_A_PICKUP.search(_plain(name))) == is_pickup] or names
    parts = {part: " ".join(attributes[name] for name in own if _part(name) == part) for part in map(_part, own)}
    if not parts.keys() & {"address", "street"}:
        return "", attributes
    others = {name: text for name, text in attributes.items() if name not in own}
    if any(map(_EAST_ASIAN.search, parts.values())):
        return " ".join(parts[part] for part in _LARGE_TO_SMALL if part in parts), others
    if "street" in parts and "house_number" in parts:
        parts["street"] += f" {parts.pop('house_number')}"
    return ", ".join(parts[part] for part in _SMALL_TO_LARGE if part in parts), others


def phone_numbers(attributes: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    """Each number as it is written, and as it is dialled."""
    for name, text in attributes.items():
        header, plain = _plain(name), _plain(text)
        if _FAX_HEADER.search(header) and not _PHONE_HEADER.search(header):
            continue
        pattern = _ANY_NUMBER if _PHONE_HEADER.search(header) else _PLAINLY_A_PHONE
        for number in pattern.findall(_DASHES.sub("-", plain)):
            yield number, re.sub(r"(?<=\d) ?\(0\)|[^\d+]", "", number)  # +44 (0)20 is dialled without the 0


@functools.lru_cache(maxsize=1024)
def _part(header: str) -> str:
    return next((part for part, pattern in _PARTS.items() if re.search(pattern, _plain(header))), "")


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold().replace("_", " ")
