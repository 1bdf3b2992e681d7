"""Takes in a file a part at a time, so that one with far too many rows is refused by its start."""

import csv
import io
import re
import sys
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import BinaryIO, NamedTuple

from haiso.formats.faults import refusal
from haiso.formats.text import is_workbook, rough_text
from haiso.formats.vrplib.layouts import has_more_nodes, is_benchmark
from haiso.json_mapping import refuse_long_lists
from haiso.sizes import Limit

_HEAD_SIZES = (1 << 20, 1 << 22, 1 << 24, 1 << 26)
_SAMPLE = 1 << 16


class File(NamedTuple):
    """A file in memory. Its name is only for messages, and for its extension."""

    name: str
    data: bytes


def take_in(source: Path | File, limit: Limit) -> File:
    """Reads a file of what `limit` counts; the path `-` is standard input."""
    if isinstance(source, File):
        return _read(io.BytesIO(source.data), source.name, limit)
    try:
        if str(source) == "-":
            return _read(sys.stdin.buffer, "stdin", limit)
        with source.open("rb") as stream:
            return _read(stream, source.name.encode(errors="replace").decode(), limit)
    except OSError as error:
        raise refusal(str(source), f"cannot be read: {error.strerror}") from None


def _read(stream: BinaryIO, name: str, limit: Limit) -> File:
    data = b""
    for size in _HEAD_SIZES:
        data += stream.read(size - len(data))
        if not is_workbook(data):  # whose own reader counts the rows
            _refuse_if_too_long(rough_text(data), name, limit)
        if len(data) < size:
            break
    return File(name, data + stream.read())


def _refuse_if_too_long(head: str, name: str, limit: Limit) -> None:
    if head[:_SAMPLE].lstrip().startswith("{"):
        refuse_long_lists(head.encode())
    elif (has_more_nodes if is_benchmark(head[:_SAMPLE]) else _has_more_rows)(head, limit.most_read):
        raise refusal(name, limit.passed)


def _has_more_rows(text: str, most: int) -> bool:
    """A line may be empty, or be only a part of a cell."""
    lines = (line[0] for line in re.finditer(r"^.*\n", text, re.M))
    rows = csv.reader(lines, delimiter=max(",;\t|", key=text[:_SAMPLE].count), skipinitialspace=True)
    with suppress(csv.Error):  # which the sheet's reader names
        return any(islice((row for row in rows if "".join(row).strip()), most, None))
    return False
