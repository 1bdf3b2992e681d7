"""A plan as people and other programs read it."""

from haiso.report.files import check_path, render, write
from haiso.report.page import html
from haiso.report.tiles import check_tiles
from haiso.report.times import clock

__all__ = ["check_path", "check_tiles", "clock", "html", "render", "write"]
