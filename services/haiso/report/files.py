"""Chooses a format by a file's extension, and writes the file whole or not at all."""

import contextlib
import os
import secrets
import shutil
from collections.abc import Callable, Sequence
from pathlib import Path

from haiso import json_mapping
from haiso.errors import Fault, HaisoError, InvalidInputError
from haiso.report.geojson import to_geojson
from haiso.report.page import html
from haiso.report.roads import STRAIGHT, Roads
from haiso.report.sheets import Drivers, to_csv
from haiso.report.solution import to_sol
from haiso.v1.plan_pb2 import Plan, Progress
from haiso.v1.problem_pb2 import Problem


def _to_json(problem: Problem, plan: Plan) -> bytes:
    return f"{json_mapping.dumps(plan).rstrip()}\n".encode()


def _to_xlsx(problem: Problem, plan: Plan, drivers: Drivers) -> bytes:
    from haiso.report.workbook import to_xlsx  # openpyxl is slow to import

    return to_xlsx(problem, plan, drivers)


_LISTS: dict[str, Callable[[Problem, Plan, Drivers], bytes]] = {".csv": to_csv, ".xlsx": _to_xlsx}
_DATA_FORMATS = {".sol": to_sol, ".json": _to_json}
_EXTENSIONS = (".html", *_LISTS, ".geojson", *_DATA_FORMATS)


def check_path(path: str | os.PathLike[str]) -> None:
    """Refuse a path that `write` would fail on, before any time is spent on a plan for it."""
    _extension(path)
    check_writable(path, "--output")


def check_writable(path: str | os.PathLike[str], flag: str) -> None:
    """Refuse a path at which no file can be put."""
    target = Path(os.path.realpath(path))
    try:
        if target.is_dir():
            raise _refusal(path, "it is a folder", flag)
        if not target.parent.is_dir():
            raise _refusal(path, "its folder does not exist", flag)
        draft = _draft_beside(target)
        draft.touch(exist_ok=False)
        draft.unlink()
    except OSError as error:
        raise _refusal(path, error.strerror or str(error), flag) from None


def render(
    extension: str,
    problem: Problem,
    plan: Plan,
    history: Sequence[Progress] = (),
    *,
    tiles: str | None = None,
    drivers: Drivers = None,
    roads: Roads = STRAIGHT,
) -> bytes:
    """The plan in the format of an extension such as `.csv`.

    Only the HTML report has `history` and `tiles`, only it and GeoJSON have `roads`, and only the lists
    can be for some `drivers`.
    """
    if extension in _LISTS:
        return _LISTS[extension](problem, plan, drivers)
    if extension == ".html":
        return html(problem, plan, history, tiles=tiles, roads=roads).encode()
    if extension == ".geojson":
        return to_geojson(problem, plan, roads)
    return _DATA_FORMATS[extension](problem, plan)


def write(
    path: str | os.PathLike[str],
    problem: Problem,
    plan: Plan,
    history: Sequence[Progress] = (),
    *,
    tiles: str | None = None,
    drivers: Drivers = None,
    roads: Roads = STRAIGHT,
) -> None:
    """Write the plan in the format that the extension names."""
    write_whole(path, render(_extension(path), problem, plan, history, tiles=tiles, drivers=drivers, roads=roads))


def write_whole(path: str | os.PathLike[str], content: bytes) -> None:
    """A failure leaves the old file as it was."""
    try:
        _replace(Path(os.path.realpath(path)), content)
    except OSError as error:
        raise HaisoError(f"cannot write {os.fspath(path)}: {error.strerror or error}") from None


def _extension(path: str | os.PathLike[str]) -> str:
    extension = Path(path).suffix.lower()
    if extension not in _EXTENSIONS:
        raise _refusal(path, f"its extension must be one of {', '.join(_EXTENSIONS)}")
    return extension


def _refusal(path: str | os.PathLike[str], cause: str, flag: str = "--output") -> InvalidInputError:
    return InvalidInputError([Fault(flag, f"cannot write {os.fspath(path)}: {cause}")])


def _draft_beside(target: Path) -> Path:
    return target.with_name(f".haiso-{secrets.token_hex(8)}.tmp")


def _replace(target: Path, content: bytes) -> None:
    draft = _draft_beside(target)
    try:
        with draft.open("xb") as file:
            with contextlib.suppress(OSError):  # there may be no old file, or no modes on this file system
                shutil.copymode(target, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
