"""Tells a workbook's format from its bytes."""

import io
import zipfile

from haiso.errors import InvalidInputError
from haiso.formats.faults import refusal
from haiso.formats.sheets.grid import Grid
from haiso.formats.text import OLD_OFFICE
from haiso.sizes import Limit

_MOST_UNPACKED_BYTES = 512 << 20


def read_workbook(data: bytes, name: str, limit: Limit) -> list[Grid]:
    """The visible worksheets, with the values that a spreadsheet shows."""
    try:
        grids = _grids(data, limit)
    except MemoryError:  # which is no fault of the file's format
        raise
    except Exception as error:  # each library lets its parsers' own errors through
        raise _unreadable(data, name, error) from None
    for grid in grids:
        grid.name = name if len(grids) == 1 else f'{name}, sheet "{grid.title}"'
    return grids


def _grids(data: bytes, limit: Limit) -> list[Grid]:
    if data.startswith(OLD_OFFICE):
        from haiso.formats.sheets.workbooks.xls import read_xls

        return read_xls(data, limit)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > _MOST_UNPACKED_BYTES:
            raise ValueError(f"it unpacks to over {_MOST_UNPACKED_BYTES >> 20} MiB")
        if "xl/workbook.bin" in archive.namelist():
            raise ValueError("it is in the binary XLSB format")
        if {"content.xml", "encrypted-package"} & set(archive.namelist()):
            from haiso.formats.sheets.workbooks.ods import read_ods

            return read_ods(archive, limit)
    from haiso.formats.sheets.workbooks.xlsx import read_xlsx

    return read_xlsx(data, limit)


def _unreadable(data: bytes, name: str, error: Exception) -> InvalidInputError:
    if data.startswith(OLD_OFFICE):  # which is also how an XLSX with a password begins
        cause = f"has a password, or cannot be read as an old .xls workbook ({error})"
        return refusal(name, f"{cause}; save it as XLSX or CSV, with no password")
    return refusal(name, f"cannot be read as a workbook ({error}); save it as XLSX or CSV")
