"""Markdown output."""

import os
import platform
import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from pathlib import Path

from benchmarks.journal import Record


def print_table(title: str, header: Sequence[object], rows: Iterable[Sequence[object]]) -> None:
    """A heading and a table, with the columns lined up."""
    cells = [[str(cell) for cell in row] for row in (header, *rows)]
    widths = [max(3, *map(len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    print(f"\n### {title}\n")
    for row in cells:
        print("|", " | ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)), "|")


def grouped(records: Iterable[Record], key: Callable[[Record], Hashable]) -> dict[Hashable, list[Record]]:
    """Records by key, in the order in which the keys first appear."""
    groups: dict[Hashable, list[Record]] = {}
    for record in records:
        groups.setdefault(key(record), []).append(record)
    return groups


def physical_memory() -> int:
    """In bytes."""
    return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")


def hardware() -> str:
    """One line on this machine."""
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else None
    return (
        f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, {physical_memory() / 2**30:.0f} GiB, "
        f"{platform.system()}, Python {platform.python_version()}"
    )
