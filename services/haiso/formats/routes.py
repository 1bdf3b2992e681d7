"""A planner's own routes, from a plan's JSON, a job's JSON, VROOM's solution, a `.sol` file or a sheet."""

import json
import re
import warnings
from collections.abc import Iterator
from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import TypeGuard

from haiso import sizes
from haiso.engine.translate.problem import count_of
from haiso.errors import Fault, InvalidInputError
from haiso.formats.faults import Warn, quoted, refusal
from haiso.formats.files import File, take_in
from haiso.formats.sheets.keys import key_of
from haiso.formats.sheets.plans.book import plan_table, read_sheet_routes
from haiso.formats.sheets.plans.like import Call, calls_in
from haiso.formats.sheets.settings import SheetSettings
from haiso.formats.text import Content, content_of
from haiso.formats.vroom.request import is_request
from haiso.formats.vroom.solution import is_solution, read_solution
from haiso.json_mapping import load, parse
from haiso.v1.plan_pb2 import Plan
from haiso.v1.problem_pb2 import InitialRoute, Problem, Step
from haiso.v1.routes import sent_back
from haiso.v1.service_pb2 import GetJobResponse, Job

_SOLUTION = re.compile(r"^\s*(route[ #\t]*\d+\s*:|cost\b[ :]*[-\d])", re.I | re.M)
_ROUTE = re.compile(r"route\s*#?\s*(\d{1,9})\s*:(.*)", re.I)
_REMARK = re.compile(r"(?!route\b)[a-z_\s]+(:.*|\s\S+)|solution", re.I)


def read_routes(
    path: str | PathLike[str] | File,
    problem: Problem,
    *,
    sheet: SheetSettings | None = None,
    encoding: str | None = None,
    warn: Warn = warnings.warn,
) -> list[InitialRoute]:
    """The routes of a plan for this problem, ready to be its `initial_routes`.

    If the problem has `now_s`, they keep their times and their state, and may name orders that it no longer has.
    """
    name, text = content = _content(path if isinstance(path, File) else Path(path), encoding, warn)
    if not _is_data(text):
        return read_sheet_routes(content, problem, sheet or SheetSettings(), warn)
    if not text.lstrip().startswith("{"):
        return _read_solution(text, name, problem)
    plan = _plan_in(name, text)
    if problem.HasField("now_s"):
        return sent_back(plan)
    if any(route.done or route.stopped for route in plan.routes):
        warn(f"{name} is of a day under way, and only its order of steps was taken; haiso replan keeps its past.")
    served = ([step for step in route.steps if not step.failed] for route in plan.routes)
    return [
        InitialRoute(vehicle=each.vehicle, copy=each.copy, steps=steps)
        for each, steps in zip(plan.routes, served, strict=True)
    ]


def read_calls(source: File | Path, sheet: SheetSettings, encoding: str | None, warn: Warn) -> tuple[str, list[Call]]:
    """The name of an earlier day's plan, and the stops that it served."""
    content = _content(source, encoding, warn)
    if not _is_data(content.body):
        table = plan_table(content, sheet)
        table.check_size()
        table.check_widths()
        return content.name, calls_in(table)
    if not content.body.lstrip().startswith("{") or key_of(sheet.match or "") != "id":
        fix = "give that day's drivers' lists (XLSX or CSV), or if its ids are the customers', its JSON with --match id"
        raise refusal("--like", f"{content.name} does not say where its stops were; {fix}")
    routes = _plan_in(content.name, content.body).routes
    served = ((route, step.stop) for route in routes for step in route.steps if step.stop and not step.failed)
    return content.name, [Call(f"{route.vehicle} #{route.copy + 1}", {"id": stop}) for route, stop in served]


def stated_cost(path: Path) -> float | None:
    """What a plan's JSON says that it costs. Other forms of a plan do not say, and a pipe cannot be read again."""
    with suppress(InvalidInputError, OSError, UnicodeError):
        if path.is_file():
            return _read_plan(path.read_text("utf-8-sig")).summary.cost or None
    return None


def _content(source: File | Path, encoding: str | None, warn: Warn) -> Content:
    """What haiso wrote is UTF-8, whatever the encoding of the problem's file."""
    name, data = take_in(source, sizes.STEPS)
    is_utf8 = data.decode(errors="replace").encode() == data and b"\0" not in data
    return content_of(name, data, warn, None if is_utf8 else encoding)


def _is_data(body: str | bytes) -> TypeGuard[str]:
    """Whether it is JSON or a `.sol` file, and no sheet."""
    return isinstance(body, str) and (body.lstrip().startswith("{") or bool(_SOLUTION.search(body)))


def _plan_in(name: str, text: str) -> Plan:
    """With two files in play, a fault says which it is in."""
    try:
        return _read_plan(text)
    except InvalidInputError as error:
        faults = (Fault(", ".join(filter(None, [name, each.field])), each.description) for each in error.faults)
        raise InvalidInputError(faults) from None


def _read_plan(text: str) -> Plan:
    """A plan alone, a job that holds one, or the service's answer that holds the job."""
    try:
        keys = set(json.loads(text))
    except (ValueError, RecursionError):
        keys = set()  # `parse` says where the fault is
    if "stops" in keys or is_request(keys):
        raise refusal("", "is a problem, and not a plan")
    if is_solution(keys):
        return read_solution(load(text))
    if not keys & {"job", "plan", "state"}:
        return parse(text, Plan)
    job = parse(text, GetJobResponse).job if "job" in keys else parse(text, Job)
    if not job.HasField("plan"):
        raise refusal("", "is a job with no plan")
    return job.plan


def _read_solution(text: str, name: str, problem: Problem) -> list[InitialRoute]:
    """Route k is the kth vehicle's, copies counted. A node that is not a stop is a reload."""
    fleet = [(each.id, copy) for each in problem.vehicles for copy in range(count_of(each))]
    steps = {location.id: Step(reload=location.id) for location in problem.locations}
    steps |= {stop.id: Step(stop=stop.id) for stop in problem.stops}
    lines = list(_route_lines(text, name))
    first = 0 if any(number == 0 for _, number, _ in lines) else 1  # some of SINTEF's files count from 0
    routes = []
    for where, number, nodes in lines:
        if number - first >= len(fleet):
            raise refusal(where, f"route {number} has no vehicle; the problem has {len(fleet)}")
        if unknown := [node for node in nodes if node not in steps]:
            raise refusal(where, f"the problem has no node {quoted(unknown[0])}")
        vehicle, copy = fleet[number - first]
        routes.append(InitialRoute(vehicle=vehicle, copy=copy, steps=[steps[node] for node in nodes]))
    return [route for route in routes if route.steps]


def _route_lines(text: str, name: str) -> Iterator[tuple[str, int, list[str]]]:
    """Each route's place, number and nodes. Other lines may give a figure or the authors."""
    for number, line in enumerate(map(str.strip, text.split("\n")), start=1):
        where = f"{name}, line {number}"
        if route := _ROUTE.fullmatch(line):
            yield where, int(route[1]), route[2].split()
        elif line and not _REMARK.fullmatch(line):
            raise refusal(where, f'{quoted(line)} is not a route such as "Route #1: 3 1 2"')
