"""Any input file as a problem. The content tells the format, so a file may have any name, or be a pipe."""

import warnings
from os import PathLike
from pathlib import Path

from haiso.formats.faults import Warn, refusal
from haiso.formats.sheets.problem import read_sheets
from haiso.formats.sheets.settings import SheetSettings
from haiso.formats.text import read_content
from haiso.formats.vrplib.problem import read_benchmark
from haiso.formats.vrplib.syntax import is_benchmark
from haiso.json_mapping import parse
from haiso.v1.problem_pb2 import Problem


def read_problem(
    path: str | PathLike[str],
    *,
    sheet: SheetSettings | None = None,
    rounding: str | None = None,
    encoding: str | None = None,
    warn: Warn = warnings.warn,
) -> Problem:
    """Reads problem JSON, a VRPLIB or Solomon file, or a sheet of stops. It does not validate the problem."""
    path, sheet = Path(path), sheet or SheetSettings()
    content = read_content(path, warn, encoding)
    name, text = content.name, content.body if isinstance(content.body, str) else ""
    round_flag = ["--round"] if rounding else []
    if text.lstrip().startswith("{") or (text and path.suffix.lower() == ".json"):
        _refuse_flags([*sheet.given(), *round_flag], name, "problem JSON")
        return parse(text, Problem)
    if is_benchmark(text) or (text and path.suffix.lower() == ".vrp"):
        _refuse_flags(sheet.given(), name, "a benchmark file")
        return read_benchmark(text, name, rounding, warn)
    _refuse_flags(round_flag, name, "a sheet")
    return read_sheets(content, sheet, encoding, warn)


def _refuse_flags(flags: list[str], name: str, kind: str) -> None:
    if flags:
        raise refusal(", ".join(flags), f"cannot be used with {name}, which is {kind}")
