"""XLSX, XLS and ODS workbooks as grids. Each format's library is imported only for a file that needs it."""

from haiso.formats.sheets.workbooks.opening import read_workbook

__all__ = ["read_workbook"]
