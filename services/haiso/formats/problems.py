"""Any input file as a problem. The content tells the format, so a file may have any name, or be a pipe."""

import warnings
from os import PathLike
from pathlib import Path, PurePath

from haiso import sizes
from haiso.errors import Fault, InvalidInputError
from haiso.formats.driver_rules import add_driver_rules, limit_night_work
from haiso.formats.faults import Warn, refusal
from haiso.formats.files import File, take_in
from haiso.formats.instants import zone_named
from haiso.formats.reading import Reading, Remark
from haiso.formats.routes import read_calls
from haiso.formats.sheets.places.placing import Placing
from haiso.formats.sheets.places.saved import replaceable
from haiso.formats.sheets.places.sources import PlaceSources
from haiso.formats.sheets.plans.like import prefer
from haiso.formats.sheets.problem import read_sheets
from haiso.formats.sheets.settings import SheetSettings
from haiso.formats.text import Content, content_of
from haiso.formats.traffic import add_traffic
from haiso.formats.vroom.request import is_request, read_request
from haiso.formats.vroom.solution import is_solution
from haiso.formats.vrplib.layouts import is_benchmark
from haiso.formats.vrplib.problem import read_benchmark
from haiso.json_mapping import Pairs, load, parse
from haiso.v1.problem_pb2 import Problem

_JSON_FLAGS = ("--like", "--match", "--time-zone", "--driver-rules", "--traffic")


def read_problem(
    path: str | PathLike[str],
    *,
    sheet: SheetSettings | None = None,
    rounding: str | None = None,
    encoding: str | None = None,
    warn: Warn = warnings.warn,
) -> Problem:
    """Reads problem JSON, a VROOM request, a benchmark file, or a sheet of stops. It does not validate the problem."""
    return understand(Path(path), sheet=sheet, rounding=rounding, encoding=encoding).accepted(warn)


def understand(
    file: File | Path,
    *,
    fleet: File | Path | None = None,
    like: File | Path | None = None,
    sheet: SheetSettings | None = None,
    sources: PlaceSources | None = None,
    rounding: str | None = None,
    encoding: str | None = None,
) -> Reading:
    """As `read_problem`, but it says what each column became, and returns faults and warnings with their places."""
    reading, sheet, sources = Reading(), sheet or SheetSettings(), sources or PlaceSources()

    def content(source: File | Path, limit: sizes.Limit) -> Content:
        return content_of(*take_in(source, limit), reading.warn, encoding)

    try:
        name, body = stops = content(file, sizes.STOPS)
        text, suffix = (body, PurePath(name).suffix.lower()) if isinstance(body, str) else ("", "")
        sheet_flags, round_flag = sheet.given() + ["--fleet"] * bool(fleet), ["--round"] * bool(rounding)
        sheet_flags += ["--places"] * bool(sources.sheets) + ["--like"] * bool(like)
        like = like or sheet.like
        if sheet.match and not (like or sheet.places or sources.sheets or sources.saved):
            raise refusal("--match", "pairs the stops with another sheet, so it needs --places FILE or --like PLAN")
        if text.lstrip().startswith("{") or suffix == ".json":
            _refuse_flags([flag for flag in sheet_flags if flag not in _JSON_FLAGS] + round_flag, name, "JSON")
            problem = _read_json(text, name, reading.warn)
            _set_zone(problem, sheet, name, reading.warn)
            if sheet.driver_rules:
                add_driver_rules(problem.vehicles, sheet.driver_rules, reading.warn)
            if sheet.driver_rules == "eu":
                limit_night_work(problem.vehicles, problem.time_zone, reading.warn)
        elif is_benchmark(text) or suffix == ".vrp":
            _refuse_flags(sheet_flags, name, "a benchmark file")
            problem = read_benchmark(text, name, rounding, reading.warn)
        else:
            _refuse_flags(round_flag, name, "a sheet")
            vehicles = content(source, sizes.VEHICLES) if (source := fleet or sheet.fleet) else None
            known = [content(each, sizes.PLACES) for each in (sheet.places, *sources.sheets) if each]
            if sources.saved:
                known.append(replaceable(content(sources.saved, sizes.PLACES), sheet.match))
            problem = read_sheets(stops, vehicles, sheet, Placing(sheet, known, sources, reading), reading)
        if sheet.traffic:
            add_traffic(problem, sheet.traffic, reading.warn)
        if like:
            prefer(problem, reading.stops, *read_calls(like, sheet, encoding, reading.warn), sheet.match, reading.warn)
        reading.problem = problem
    except InvalidInputError as error:
        reading.faults = [fault if isinstance(fault, Remark) else _remark(fault) for fault in error.faults]
    return reading


def _read_json(text: str, name: str, warn: Warn) -> Problem:
    if not isinstance(document := load(text), Pairs):
        return parse(text, Problem)  # which says what it is instead
    fields = dict(document)
    if _is_googles(fields):
        raise refusal(name, "is in Google's Route Optimization format; haiso reads its own JSON, and VROOM's requests")
    if is_solution(fields):
        raise refusal(name, "is a solution from VROOM, and not its request")
    return read_request(document, name, warn) if is_request(fields) else parse(document, Problem)


def _set_zone(problem: Problem, sheet: SheetSettings, name: str, warn: Warn) -> None:
    """Unix times stay as they are, and are shown on another clock."""
    if sheet.time_zone and not problem.time_zone:
        raise refusal("--time-zone", f"cannot be used with {name}, whose times count from midnight")
    if zone := zone_named(sheet.time_zone):
        problem.time_zone = zone.key
    elif sheet.traffic and problem.time_zone == "UTC":
        warn("The hours of --traffic were taken as UTC. For local ones, add --time-zone.")


def _is_googles(fields: dict[str, object]) -> bool:
    """A request, or its model alone, whose shipments each have lists of visits."""
    match fields.get("shipments"):
        case [Pairs() as shipment, *_] if any(key in ("pickups", "deliveries") for key, _ in shipment):
            return True
    return isinstance(fields.get("model"), Pairs)


def _remark(fault: Fault) -> Remark:
    return Remark(fault.field, fault.description, flag=fault.field if fault.field.startswith("--") else "")


def _refuse_flags(flags: list[str], name: str, kind: str) -> None:
    if flags:
        raise refusal(", ".join(flags), f"cannot be used with {name}, which is {kind}")
