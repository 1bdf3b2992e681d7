"""Webhooks, as the operator writes them."""

import base64
import re
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from haiso.errors import Fault, InvalidInputError

__all__ = ["Webhook", "parse_webhooks"]

_ENTRY = re.compile(r"(?P<name>.*?)[\s=]*(?P<url>https?://\S+)\s+(?P<secret>\S+)")
_LEAST_KEY_BYTES = 16


@dataclass(frozen=True, slots=True)
class Webhook:
    """A URL may hold a token, so neither it nor the key is ever shown."""

    url: str = field(repr=False)
    key: bytes = field(repr=False)
    line: int


def parse_webhooks(text: str, source: str) -> dict[str, Webhook]:
    """Maps each caller's name to its webhook. No fault quotes a line."""
    webhooks: dict[str, Webhook] = {}
    for number, line in enumerate(map(str.strip, text.splitlines()), 1):
        if not line or line.startswith("#"):
            continue
        match = _ENTRY.fullmatch(line)
        if match is None or not _is_url(match["url"]):
            cause = "is not NAME=URL SECRET, with a URL that starts with http:// or https://"
        elif len(key := _key(match["secret"])) < _LEAST_KEY_BYTES:
            cause = f"needs a secret of {_LEAST_KEY_BYTES} bytes or more in base64: whsec_$(openssl rand -base64 32)"
        elif match["name"] in webhooks:
            cause = f"repeats the caller of line {webhooks[match['name']].line}"
        else:
            webhooks[match["name"]] = Webhook(match["url"], key, number)
            continue
        raise InvalidInputError([Fault(source, f"line {number} {cause}")])
    return webhooks


def _is_url(text: str) -> bool:
    try:
        parts = urlsplit(text)
        return bool((parts.hostname or "").encode("idna")) and parts.port != 0
    except ValueError:
        return False


def _key(secret: str) -> bytes:
    text = secret.removeprefix("whsec_").rstrip("=")
    try:
        return base64.b64decode(text + "=" * (-len(text) % 4), validate=True)
    except ValueError:
        return b""
