"""Text in a workbook's cells."""

import re
import unicodedata

from openpyxl.cell import Cell

NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def put_text(cell: Cell, text: str) -> None:
    """Makes it a text cell, whatever the text looks like."""
    cell.value = NOT_IN_XML.sub("\ufffd", text)
    cell.data_type = "s"  # openpyxl would take "=1+1" for a formula
    cell.quotePrefix = True  # and Excel would too, once the cell is edited


def text_width(text: str) -> int:
    """In the widths of a digit, as a column's is."""
    if text.isascii():
        return len(text)
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in text)
