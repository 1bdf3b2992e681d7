"""API keys, as the operator writes them."""

import re
from collections.abc import Iterator

from haiso.errors import Fault, InvalidInputError

__all__ = ["parse_api_keys"]

_ENTRY = re.compile(r"(?P<name>[^=\s]+)\s*=\s*(?P<key>[!-~]{16,})")


def parse_api_keys(text: str, source: str) -> dict[str, str]:
    """Maps each key to its caller's name. No fault quotes an entry, since any part of it may be a key."""
    callers: dict[str, str] = {}
    for place, entry in _entries(text):
        match = _ENTRY.fullmatch(entry)
        if match is None:
            sentence = f"{place} is not NAME=KEY with a key of at least 16 ASCII characters, without spaces or commas"
            raise InvalidInputError([Fault(source, sentence)])
        if callers.setdefault(match["key"], match["name"]) != match["name"]:
            raise InvalidInputError([Fault(source, f"{place} repeats the key of another caller")])
    if not callers:
        # An empty secret must not turn authentication off.
        raise InvalidInputError([Fault(source, "holds no key; write one NAME=KEY a line")])
    return callers


def _entries(text: str) -> Iterator[tuple[str, str]]:
    for number, line in enumerate(text.splitlines(), 1):
        if not line.lstrip().startswith("#"):
            yield from ((f"line {number}", entry.strip()) for entry in line.split(",") if entry.strip())
