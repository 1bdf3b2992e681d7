"""The HTML report: the plan, its style, its scripts and Leaflet, all in one file."""

import base64
import functools
import hashlib
import json
import re
from collections.abc import Sequence
from html import escape
from importlib.resources import files
from string import Template

from haiso.report.tiles import tiles_at
from haiso.report.view import view
from haiso.v1.plan_pb2 import Plan, Progress
from haiso.v1.problem_pb2 import Problem

_SCRIPTS = ("elements.js", "format.js", "map.js", "timeline.js", "drivers.js", "charts.js", "report.js")


def html(problem: Problem, plan: Plan, history: Sequence[Progress] = (), *, tiles: str | None = None) -> str:
    """The report. It fetches nothing unless its reader turns street tiles on."""
    data = json.dumps(view(problem, plan, history), ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    return Template(_asset("report.html")).substitute(
        _fixed_parts(),
        tile_origin=tiles_at(tiles).origin,
        title=escape(problem.name or "Delivery plan"),
        data=data.replace("<", "\\u003c"),  # so that no name can end the element that holds it
    )


@functools.cache
def _fixed_parts() -> dict[str, str]:
    leaflet = files("xstatic.pkg.leaflet") / "data"
    # Leaflet's copyright notice opens its script, and stays there.
    library = re.sub(r"//# sourceMappingURL=\S+", "", (leaflet / "leaflet.js").read_text("utf-8"))
    script = "\n".join(map(_asset, _SCRIPTS))
    return {
        "library": library,
        "library_style": (leaflet / "leaflet.css").read_text("utf-8"),
        "script": script,
        "script_hashes": f"{_hash(library)} {_hash(script)}",
        "style": _asset("report.css") + _asset("print.css"),
    }


def _asset(name: str) -> str:
    return (files("haiso.report") / "assets" / name).read_text("utf-8")


def _hash(script: str) -> str:
    """How a content security policy names the only scripts that may run."""
    return f"'sha256-{base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()}'"
