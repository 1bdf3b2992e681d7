"""The HTML report: the plan, its style, its scripts and Leaflet, all in one file."""

import base64
import functools
import hashlib
import json
import re
from collections.abc import Sequence
from graphlib import TopologicalSorter
from html import escape
from importlib.resources import files
from string import Template

from haiso.json_mapping import to_dict
from haiso.report.cards import cards
from haiso.report.itinerary import Schedule
from haiso.report.roads import STRAIGHT, Roads
from haiso.report.tiles import tiles_at
from haiso.report.words import words_of
from haiso.v1.plan_pb2 import Plan, Progress
from haiso.v1.problem_pb2 import Problem

_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w.]+)";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export ", re.MULTILINE)
_NOT_DRAWN = ("travel", "initial_routes")


def html(
    problem: Problem, plan: Plan, history: Sequence[Progress] = (), *, tiles: str | None = None, roads: Roads = STRAIGHT
) -> str:
    """The report. It fetches nothing unless its reader turns streets on, which come from the server `tiles`."""
    schedule = Schedule(problem, plan)
    server = tiles_at(tiles)
    drawn = Problem(**{field.name: value for field, value in problem.ListFields() if field.name not in _NOT_DRAWN})
    for travel in problem.travel:
        drawn.travel.add(profile=travel.profile, traffic=travel.traffic)
    messages = {"problem": to_dict(drawn), "plan": to_dict(plan), "history": list(map(to_dict, history))}
    lines = [{"vehicle": vehicle, "copy": copy, "line": line} for (vehicle, copy), line in roads.lines.items()]
    drawing = {"tiles": server._asdict(), "roads": {"lines": lines, "warnings": roads.warnings}}
    data = json.dumps(messages | drawing, ensure_ascii=False, separators=(",", ":"))
    return Template(_asset("report.html")).substitute(
        _fixed_parts(),
        cards=cards(problem, plan, schedule),
        language=words_of(problem).language,
        tile_origin=server.origin,
        title=escape(problem.name or "Delivery plan"),
        data=data.replace("<", "\\u003c"),  # so that no name can end the element that holds it
    )


@functools.cache
def _fixed_parts() -> dict[str, str]:
    leaflet = files("xstatic.pkg.leaflet") / "data"
    # Leaflet's copyright notice opens its script, and stays there.
    library = re.sub(r"//# sourceMappingURL=\S+", "", (leaflet / "leaflet.js").read_text("utf-8"))
    script = _as_one_module("report.js")
    return {
        "library": library,
        "library_style": (leaflet / "leaflet.css").read_text("utf-8"),
        "script": script,
        "script_hashes": f"{_hash(library)} {_hash(script)}",
        "style": _asset("report.css") + _asset("cards.css") + _asset("print.css"),
    }


def _as_one_module(entry: str) -> str:
    """A module after all that it imports. They then share one scope, so no two may declare the same name."""
    imports: dict[str, list[str]] = {}
    pending = [entry]
    while pending:
        if (name := pending.pop()) not in imports:
            imports[name] = _IMPORT.findall(_asset(name))
            pending += imports[name]
    return _EXPORT.sub("", _IMPORT.sub("", "\n".join(map(_asset, TopologicalSorter(imports).static_order()))))


def _asset(name: str) -> str:
    return (files("haiso.report") / "assets" / name).read_text("utf-8")


def _hash(script: str) -> str:
    """How a content security policy names the only scripts that may run."""
    return f"'sha256-{base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()}'"
