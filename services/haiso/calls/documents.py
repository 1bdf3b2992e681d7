"""The work of `ReadProblem`, `EvaluatePlan` and `RenderPlan`, which make no job."""

import re
from typing import Any

from haiso import formats, report, v1
from haiso.calls import places
from haiso.calls.downloads import check_format, roads_for
from haiso.calls.flags import field_for, with_fields
from haiso.engine.local import evaluate
from haiso.engine.validation import validate, warnings_about
from haiso.engine.validation.limits import MAX_VEHICLES
from haiso.errors import Fault, InvalidInputError
from haiso.formats import Lookups, PlaceSources, Reading, Remark, Sheet
from haiso.formats.vrplib.families import ROUNDINGS
from haiso.geocoding import Address

__all__ = ["read", "render", "score"]

_MAX_NAME = 255
_ITEM = re.compile(r"(stops|locations|shipments|vehicles)\[(\d+)\]")


def read(
    request: v1.ReadProblemRequest, lookups: Lookups | None = None
) -> tuple[v1.ReadProblemResponse, list[Address]]:
    """What is wrong with the file or its settings is in the answer, beside all that could be understood.

    With it come the addresses that `lookups` lacks, which is None where there is no geocoder.
    """
    try:
        known = [_file(request.places)] if request.HasField("places") else []
        reading = formats.understand(
            _file(request.file),
            fleet=_file(request.fleet) if request.HasField("fleet") else None,
            like=_file(request.like) if request.HasField("like") else None,
            sheet=_settings(request),
            sources=PlaceSources(known, chosen=places.chosen_in(request), lookups=lookups),
            rounding=request.rounding or None,
            encoding=request.encoding or None,
        )
    except InvalidInputError as error:
        reading = Reading(faults=[Remark(fault.field, fault.description, flag=fault.field) for fault in error.faults])
    if reading.problem is not None:
        _check(reading, reading.problem)
    failure = lookups.failure if lookups else ""
    response = v1.ReadProblemResponse(
        problem=None if reading.faults else reading.problem,
        faults=map(_remark, reading.faults),
        warnings=map(_remark, reading.warnings),
        stops=reading.stops and _sheet(reading.stops),
        fleet=reading.fleet and _sheet(reading.fleet),
        worksheets=reading.titles,
        placements=map(places.to_message, reading.placements),
        places=v1.File(name="places.csv", content=reading.places) if reading.places else None,
        addresses_left=0 if failure else len(reading.wanted),
        geocoder_failure=failure,
    )
    return response, reading.wanted


def score(request: v1.EvaluatePlanRequest, osrm_url: str | None) -> v1.EvaluatePlanResponse:
    plan = evaluate(request.problem, _given(request), place_pauses=request.place_pauses, osrm_url=osrm_url)
    return v1.EvaluatePlanResponse(plan=plan)


def render(request: v1.RenderPlanRequest, osrm_url: str | None, tiles: str | None) -> v1.RenderPlanResponse:
    """The routes are scored here, so that no file shows times that the caller made up."""
    extension = f".{check_format(request.format)}"
    plan = evaluate(request.problem, _given(request), osrm_url=osrm_url)
    content = report.render(
        extension, request.problem, plan, tiles=tiles, roads=roads_for(extension, request.problem, plan, osrm_url)
    )
    return v1.RenderPlanResponse(file=v1.File(name=f"plan{extension}", content=content))


def _given(request: v1.EvaluatePlanRequest | v1.RenderPlanRequest) -> v1.Plan | None:
    return request.plan if request.HasField("plan") else None


def _file(file: v1.File) -> formats.File:
    return formats.File(file.name[-_MAX_NAME:] or "file", file.content)


def _settings(request: v1.ReadProblemRequest) -> formats.SheetSettings:
    """Also refuses what the command line's parser would."""
    settings = request.settings
    if settings.HasField("vehicles") and not 1 <= settings.vehicles <= MAX_VEHICLES:
        raise InvalidInputError([Fault("vehicles", f"{settings.vehicles:,} vehicles is outside 1 to {MAX_VEHICLES:,}")])
    for name, value, choices in (
        ("decimal", settings.decimal, ("point", "comma")),
        ("rounding", request.rounding, ROUNDINGS),
    ):
        if value and value not in choices:
            raise InvalidInputError([Fault(name, f"{name} must be one of {', '.join(choices)}")])
    given: dict[str, Any] = {field.name: value for field, value in settings.ListFields()}
    given |= {name: tuple(getattr(settings, name)) for name in ("capacity", "breaks", "column", "traffic")}
    return formats.SheetSettings(**given)


def _check(reading: Reading, problem: v1.Problem) -> None:
    """Adds what a job would be refused for, or its plan would warn of."""
    try:
        validate(problem)
    except InvalidInputError as error:
        reading.faults += [_at_its_row(fault, reading, problem) for fault in error.faults]
        return
    # Having no source of travel is no doubt about the file: the caller may yet ask for road times.
    commonplace = {*warnings_about(v1.Problem()), *warnings_about(v1.Problem(travel=[v1.Travel()]))}
    reading.warnings += [Remark("", warning) for warning in warnings_about(problem) if warning not in commonplace]


def _at_its_row(fault: Fault, reading: Reading, problem: v1.Problem) -> Remark:
    """A fault of `stops[3]`, say, is one of the row that became that stop, or its shipment."""
    if not (item := _ITEM.match(fault.field)):
        return Remark(fault.field, fault.description)
    table, sheet = ("fleet", reading.fleet) if item[1] == "vehicles" else ("stops", reading.stops)
    item_id = getattr(problem, item[1])[int(item[2])].id
    ids = {item_id, *(each.id for each in problem.shipments if item_id in (each.pickup, each.delivery))}
    rows = tuple(row.number for row in sheet.rows if row.id in ids) if sheet else ()
    return Remark(fault.field, fault.description, table if rows else "", rows)


def _remark(remark: Remark) -> v1.Remark:
    return v1.Remark(
        place=field_for(remark.field),
        description=with_fields(remark.description),
        table=remark.table,
        rows=remark.rows,
        column=remark.column,
        setting=remark.flag.removeprefix("--").replace("-", "_"),
    )


def _sheet(sheet: Sheet) -> v1.Sheet:
    message = v1.Sheet(name=sheet.name, header_row=sheet.header_row, fields=sheet.fields)
    for column in sheet.columns:
        message.columns.add(**column._asdict())
    for row in sheet.rows:
        lat, lon = row.position or (None, None)
        message.rows.add(number=row.number, cells=row.cells, id=row.id, lat=lat, lon=lon)
    return message
