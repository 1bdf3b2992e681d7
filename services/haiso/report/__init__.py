"""A plan as people and other programs read it."""

from haiso.report.files import check_path, render, write
from haiso.report.page import html
from haiso.report.roads import DRAWN, STRAIGHT, along_roads, paths_of
from haiso.report.tiles import check_tiles
from haiso.report.times import clock

__all__ = [
    "DRAWN",
    "STRAIGHT",
    "along_roads",
    "check_path",
    "check_tiles",
    "clock",
    "html",
    "paths_of",
    "render",
    "write",
]
