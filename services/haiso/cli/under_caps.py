"""Reading and scoring for the commands, under the same caps as in a gateway."""

import contextlib
import dataclasses
import math
import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from haiso import capped, formats, sizes, v1
from haiso.errors import InvalidInputError
from haiso.formats import File, Lookups, PlaceSources, Reading, SheetSettings
from haiso.formats.faults import Warn, quoted, refusal
from haiso.formats.files import take_in

__all__ = ["evaluate", "read_routes", "reader"]

ResultT = TypeVar("ResultT")


def reader(
    file: Path, sheet: SheetSettings, saved: Path | None, **settings: Any
) -> Callable[[Lookups | None], Reading]:
    """As `formats.understand`, but it raises the refusal at a cap. Call it again with a geocoder's answers."""
    doing = f"reading {file}" + (f" with {sheet.fleet}" if sheet.fleet else "")
    stops, fleet = _passable(file, sizes.STOPS), sheet.fleet and _passable(sheet.fleet, sizes.VEHICLES)
    places = [_passable(sheet.places, sizes.PLACES)] if sheet.places and sheet.places != saved else []
    settings |= {"fleet": fleet, "like": sheet.like and _passable(sheet.like, sizes.STEPS)}
    sheet = dataclasses.replace(sheet, fleet=None, places=None, like=None)

    def read(lookups: Lookups | None) -> Reading:
        sources = PlaceSources(places, saved, lookups=lookups)
        return _run(doing, partial(formats.understand, stops, sheet=sheet, sources=sources, **settings))

    return read


def read_routes(plan: Path, problem: v1.Problem, *, warn: Warn, **settings: Any) -> list[v1.InitialRoute]:
    """As `formats.read_routes`."""
    work = partial(formats.read_routes, _passable(plan, sizes.STEPS), problem, **settings)
    routes, warnings = _run(f"reading {plan}", partial(_with_warnings, work))
    for warning in warnings:
        warn(warning)
    if isinstance(routes, InvalidInputError):
        raise routes
    return routes


def evaluate(problem: v1.Problem, **settings: Any) -> v1.Plan:
    """As `haiso.evaluate`."""
    from haiso.engine import local

    return _run("scoring the routes", partial(local.evaluate, problem, **settings))


def _passable(path: Path, limit: sizes.Limit) -> Path | File:
    """Another process may not have this one's standard input, and a pipe can be read only once."""
    return take_in(path, limit) if str(path) == "-" or not path.is_file() else path


def _run(doing: str, work: Callable[[], ResultT]) -> ResultT:
    return capped.run(capped.Order(doing, partial(_in_folder, Path.cwd(), work)), _caps(), ["haiso.formats"])


def _in_folder(folder: Path, work: Callable[[], ResultT]) -> ResultT:
    with contextlib.suppress(OSError):  # A user may be in a folder that they cannot enter.
        os.chdir(folder)
    return work()


def _with_warnings(work: Callable[..., ResultT]) -> tuple[ResultT | InvalidInputError, list[str]]:
    """A warning, such as of a guessed encoding, may explain the refusal that follows it."""
    warnings: list[str] = []
    try:
        return work(warn=warnings.append), warnings
    except InvalidInputError as error:
        return error, warnings


def _caps() -> capped.Caps:
    """From the variables of a gateway's flags."""
    usual = capped.Caps()
    time_s = _number("HAISO_MAX_CALL_TIME", "seconds") or usual.time_s
    return capped.Caps(time_s, round(_number("HAISO_MAX_CALL_MEMORY", "MiB") or usual.memory_mib))


def _number(variable: str, unit: str) -> float | None:
    if not (text := os.environ.get(variable)):
        return None
    with contextlib.suppress(ValueError):
        if 0 < float(text) < math.inf:
            return float(text)
    raise refusal(variable, f"{quoted(text)} is not a number of {unit} above 0")
