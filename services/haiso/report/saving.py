"""A workbook's bytes, made in memory.

openpyxl's own `save` writes each worksheet to a temporary file. A server may have nowhere to put one, and a process
that is killed at a cap would leave the customers' addresses behind in it.
"""

import io
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter

__all__ = ["saved"]


def saved(book: Workbook) -> bytes:
    """As `book.save`, for a workbook with no charts or pictures."""
    content = io.BytesIO()
    _InMemoryWriter(book, ZipFile(content, "w", ZIP_DEFLATED)).save()
    return content.getvalue()


class _InMemoryWriter(ExcelWriter):
    _archive: ZipFile

    def write_worksheet(self, ws: Any) -> None:
        writer: Any = WorksheetWriter(ws, io.BytesIO())
        writer.write()
        ws._drawing, ws._rels = SpreadsheetDrawing(), writer._rels
        self._archive.writestr(ws.path[1:], writer.read())
        self.manifest.append(ws)
