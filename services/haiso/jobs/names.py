"""Ids and keys, of jobs and of days. They become parts of subjects, so they never hold a dot or a wildcard."""

import hashlib
import json
import re
import secrets


def hashed(*parts: str) -> str:
    """An id that only these parts give."""
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:24]


def new_id(caller: str, request_id: str, *kind: str) -> str:
    """The same for every repeat of a request, or random if it has no request id."""
    return hashed(caller, request_id, *kind) if request_id else secrets.token_hex(12)


def is_id(text: str) -> bool:
    """Whether a caller's text could be one."""
    return re.fullmatch(r"[0-9a-f]{24}", text) is not None


def key_for(caller: str, id: str) -> str:
    """The part that all of a job's or a day's subjects share."""
    return f"{hashed(caller)}.{id}"
