"""Webhooks, as the operator writes them."""

import base64
import logging
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from haiso.errors import Fault, InvalidInputError

__all__ = ["Webhook", "parse_webhooks", "warn_of_short_secrets"]

log = logging.getLogger(__name__)

_ENTRY = re.compile(r"(?P<name>.*?)[\s=]*(?P<url>https?://\S+)\s+(?P<secrets>[^\s:]+(\s+[^\s:]+)?)")
# The specification asks for the second. Files with shorter secrets are in use, and so are only warned of.
_LEAST_KEY_BYTES, _GOOD_KEY_BYTES = 16, 24
_NEW_SECRET = "whsec_$(openssl rand -base64 32)"


@dataclass(frozen=True, slots=True)
class Webhook:
    """A URL may hold a token, so neither it nor a key is ever shown. It has two keys while one replaces another."""

    url: str = field(repr=False)
    keys: tuple[bytes, ...] = field(repr=False)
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
        elif min(map(len, keys := tuple(map(_key, match["secrets"].split())))) < _LEAST_KEY_BYTES:
            cause = f"needs a secret of {_GOOD_KEY_BYTES} bytes or more in base64: {_NEW_SECRET}"
        elif match["name"] in webhooks:
            cause = f"repeats the caller of line {webhooks[match['name']].line}"
        else:
            webhooks[match["name"]] = Webhook(match["url"], keys, number)
            continue
        raise InvalidInputError([Fault(source, f"line {number} {cause}")])
    return webhooks


def warn_of_short_secrets(webhooks: Iterable[Webhook]) -> None:
    """Logs each line that has one."""
    for webhook in webhooks:
        if min(map(len, webhook.keys)) < _GOOD_KEY_BYTES:
            advice = f"replace it with {_GOOD_KEY_BYTES} bytes or more: {_NEW_SECRET}"
            log.warning("a webhook's secret is short", extra={"line": webhook.line, "advice": advice})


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
