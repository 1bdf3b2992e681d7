"""The updates that a day has taken, by their request ids.

They are a section of its content, so an update and its receipt are stored by one write or not at all.
"""

import hashlib
import struct

from haiso.days.content import Content
from haiso.jobs.errors import RequestConflictError

_SECTION = "receipts"
_KEPT = 100_000
_ID_BYTES, _BODY_BYTES = 16, 8
_RECEIPT = struct.Struct(f">{_ID_BYTES}s{_BODY_BYTES}sI")


def revision_of(content: Content, request_id: str, digest: str) -> int | None:
    """The revision that this request made, if it has come before."""
    receipts = content.get(_SECTION, b"")
    if not request_id or (place := receipts.rfind(_hash(request_id))) < 0:
        return None
    _, body, revision = _RECEIPT.unpack_from(receipts, place)
    if body != bytes.fromhex(digest)[:_BODY_BYTES]:
        raise RequestConflictError(f"request_id {request_id!r} made revision {revision} with other updates")
    return int(revision)


def added(content: Content, request_id: str, digest: str, revision: int) -> Content:
    """The section, with one more."""
    if not request_id:
        return {}
    receipts = content.get(_SECTION, b"") + _RECEIPT.pack(_hash(request_id), bytes.fromhex(digest), revision)
    return {_SECTION: receipts[-_KEPT * _RECEIPT.size :]}


def _hash(request_id: str) -> bytes:
    return hashlib.sha256(request_id.encode()).digest()[:_ID_BYTES]
