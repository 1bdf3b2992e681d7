"""Small input files, written for one test and read back."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import openpyxl
import pytest

from haiso import InvalidInputError, v1
from haiso.formats import SheetSettings, read_problem

FLEET = {"depot": "35.98,139.59", "vehicles": 2}


class Files:
    """Reads content as a file, and keeps the warnings."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.warnings: list[str] = []

    def write(self, content: str | bytes, name: str = "input") -> Path:
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def read(self, content: str | bytes, **options: Any) -> v1.Problem:
        return read_problem(self.write(content), warn=self.warnings.append, **options)

    def sheet(self, content: str | bytes, encoding: str | None = None, **flags: Any) -> v1.Problem:
        return self.read(content, sheet=SheetSettings(**FLEET | flags), encoding=encoding)

    def stops(self, header: str, *rows: str, **flags: Any) -> Sequence[v1.Stop]:
        """The stops of a sheet with these columns after its coordinates."""
        lines = [f"lat,lon,{header}", *(f"35.9,139.5,{row}" for row in rows)]
        return self.sheet("\n".join(lines), **flags).stops

    def with_fleet(self, fleet: str, header: str = "kg", *rows: str, **flags: Any) -> v1.Problem:
        """As `stops`, with a sheet of vehicles."""
        lines = [f"lat,lon,{header}", *(f"35.9,139.5,{row}" for row in rows or ["5"])]
        return self.sheet("\n".join(lines), vehicles=None, fleet=self.write(fleet, "fleet"), **flags)

    def workbook(self, book: openpyxl.Workbook) -> bytes:
        book.save(self.folder / "book.xlsx")
        return (self.folder / "book.xlsx").read_bytes()

    def warned(self, words: str) -> bool:
        return any(words in warning for warning in self.warnings)


def refused(pattern: str) -> Any:
    return pytest.raises(InvalidInputError, match=pattern)


def book_of(**sheets: list[list[Any]]) -> openpyxl.Workbook:
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


def hours(stop: v1.Stop) -> list[tuple[float | None, float | None]]:
    """A stop's windows in hours, with None for an open end."""
    return [
        tuple(getattr(window, end) / 3600 if window.HasField(end) else None for end in ("start_s", "end_s"))
        for window in stop.windows
    ]
