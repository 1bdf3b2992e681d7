"""The planner's page: static files, whose scripts call the public API."""

from haiso.page.routes import add_page

__all__ = ["add_page"]
