"""A plan as people and other programs read it."""

from haiso.report.files import check_path, write
from haiso.report.page import html
from haiso.report.times import clock

__all__ = ["check_path", "clock", "html", "write"]
