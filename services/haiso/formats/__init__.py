"""Readers: problem JSON, VRPLIB and Solomon files, sheets of stops, and plans."""

from haiso.formats.problems import read_problem
from haiso.formats.routes import read_routes
from haiso.formats.sheets.settings import SheetSettings

__all__ = ["SheetSettings", "read_problem", "read_routes"]
