"""The XML parts of a zipped workbook, looked over in a stream before a library is given them whole."""

from collections.abc import Iterable, Iterator
from typing import IO
from zipfile import ZipInfo

_CHUNK_BYTES = 1 << 20
_MAX_UNPACKED_BYTES = 256 << 20


class TooLongError(Exception):
    """The workbook has far more rows than its limit allows."""


def check_unpacked_size(entries: Iterable[ZipInfo]) -> None:
    """Refuses parts that would fill the memory."""
    if sum(entry.file_size for entry in entries) > _MAX_UNPACKED_BYTES:
        raise ValueError(f"it unpacks to over {_MAX_UNPACKED_BYTES >> 20} MiB")


def pieces(part: IO[bytes], end: bytes) -> Iterator[bytes]:
    """What stands before each `end`, such as a closing tag."""
    rest, size = b"", 0
    while chunk := part.read(max(_CHUNK_BYTES, len(rest))):
        if (size := size + len(chunk)) > _MAX_UNPACKED_BYTES:
            raise ValueError(f"it unpacks to over {_MAX_UNPACKED_BYTES >> 20} MiB")
        *whole, rest = (rest + chunk).split(end)
        yield from whole
