"""Tells a workbook's format from its bytes."""

import dataclasses
import io
import zipfile

from haiso.errors import InvalidInputError
from haiso.formats.faults import refusal
from haiso.formats.sheets.grid import Grid
from haiso.formats.sheets.workbooks.parts import TooLongError
from haiso.formats.text import OLD_OFFICE
from haiso.sizes import Limit


def read_workbook(data: bytes, name: str, limit: Limit) -> list[Grid]:
    """The visible worksheets, with the values that a spreadsheet shows."""
    try:
        grids = _grids(data, limit.most_read)
    except TooLongError:
        raise refusal(name, limit.passed) from None
    except Exception as error:  # each library lets its parsers' own errors through
        raise _unreadable(data, name, error) from None
    names = [name] if len(grids) == 1 else [f'{name}, sheet "{grid.title}"' for grid in grids]
    return [dataclasses.replace(grid, name=each) for grid, each in zip(grids, names, strict=True)]


def _grids(data: bytes, most_rows: int) -> list[Grid]:
    if data.startswith(OLD_OFFICE):
        from haiso.formats.sheets.workbooks.xls import read_xls

        return read_xls(data, most_rows)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "content.xml" in archive.namelist():
            from haiso.formats.sheets.workbooks.ods import read_ods

            return read_ods(archive, most_rows)
        if "xl/workbook.bin" in archive.namelist():
            raise ValueError("it is in the binary XLSB format")
    from haiso.formats.sheets.workbooks.xlsx import read_xlsx

    return read_xlsx(data, most_rows)


def _unreadable(data: bytes, name: str, error: Exception) -> InvalidInputError:
    if data.startswith(OLD_OFFICE):  # which is also how an XLSX with a password begins
        cause = f"has a password, or cannot be read as an old .xls workbook ({error})"
        return refusal(name, f"{cause}; save it as XLSX or CSV, with no password")
    return refusal(name, f"cannot be read as a workbook ({error}); save it as XLSX or CSV")
