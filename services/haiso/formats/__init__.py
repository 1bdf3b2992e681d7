"""Readers: problem JSON, VROOM's requests, benchmark files, sheets of stops, and plans."""

from haiso.formats.files import File
from haiso.formats.problems import read_problem, understand
from haiso.formats.reading import Placement, Reading, Remark, Sheet, SheetColumn, SheetRow
from haiso.formats.routes import read_routes
from haiso.formats.sheets.places.sources import Lookups, PlaceSources
from haiso.formats.sheets.settings import SheetSettings

__all__ = [
    "File",
    "Lookups",
    "PlaceSources",
    "Placement",
    "Reading",
    "Remark",
    "Sheet",
    "SheetColumn",
    "SheetRow",
    "SheetSettings",
    "read_problem",
    "read_routes",
    "understand",
]
