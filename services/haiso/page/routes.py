"""Serves the page and its files. They hold no caller's data, so they are open to all."""

import functools
import hashlib
import json
from collections.abc import Iterator
from html import escape
from http import HTTPStatus
from importlib.resources import files
from pathlib import PurePosixPath
from string import Template

from aiohttp import web

from haiso.report.tiles import tiles_at
from haiso.transport import MAX_REQUEST_BYTES

__all__ = ["add_page"]

_TYPES = {".css": "text/css", ".csv": "text/csv", ".js": "text/javascript", ".svg": "image/svg+xml"}
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self' data: {tiles}; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)


def add_page(app: web.Application, *, tiles: str | None, has_roads: bool) -> None:
    """Adds `GET /` and `/static/`. `has_roads` says whether problems may ask for road times."""
    server = tiles_at(tiles)
    settings = json.dumps({"tiles": server._asdict(), "has_roads": has_roads, "max_request_bytes": MAX_REQUEST_BYTES})
    page = Template((files("haiso.page") / "assets/page.html").read_text("utf-8")).substitute(settings=escape(settings))
    policy = _POLICY.format(tiles=server.origin)
    for path, content_type, body in [("/", "text/html", page.encode()), *_static_files()]:
        headers = {
            "Content-Type": f"{content_type}; charset=utf-8",
            "Content-Security-Policy": policy,
            # Browsers ask each time, so that an upgrade never leaves old scripts beside new ones.
            "Cache-Control": "no-cache",
            "ETag": f'"{hashlib.sha256(body).hexdigest()[:32]}"',
        }
        app.router.add_get(path, functools.partial(_send, body, headers))


def _static_files() -> Iterator[tuple[str, str, bytes]]:
    """The paths mirror the source's, so that one script imports another by the same name in both."""
    leaflet = files("xstatic.pkg.leaflet") / "data"
    folders = {
        "page/assets": (files("haiso.page") / "assets").iterdir(),
        "report/assets": (files("haiso.report") / "assets").iterdir(),
        "leaflet": (leaflet / "leaflet.js", leaflet / "leaflet.css"),
    }
    for folder, members in folders.items():
        for member in members:
            if content_type := _TYPES.get(PurePosixPath(member.name).suffix):
                yield f"/static/{folder}/{member.name}", content_type, member.read_bytes()


async def _send(body: bytes, headers: dict[str, str], request: web.Request) -> web.Response:
    if request.headers.get("If-None-Match") == headers["ETag"]:
        return web.Response(status=HTTPStatus.NOT_MODIFIED, headers=headers)
    return web.Response(body=body, headers=headers)
