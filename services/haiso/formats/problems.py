"""Any input file as a problem. The content tells the format, so a file's name and a pipe do not matter."""

import warnings
from os import PathLike
from pathlib import Path

from haiso.formats.faults import Warn, refusal
from haiso.formats.text import decode, read_bytes
from haiso.formats.vrplib.problem import read_benchmark
from haiso.formats.vrplib.syntax import is_benchmark
from haiso.v1.problem_pb2 import Problem


def read_problem(
    path: str | PathLike[str],
    *,
    rounding: str | None = None,
    encoding: str | None = None,
    warn: Warn = warnings.warn,
) -> Problem:
    """Reads problem JSON, a VRPLIB or Solomon file, or a sheet of stops. It does not validate the problem."""
    path = Path(path)
    text = decode(read_bytes(path), path.name, warn, encoding)
    if text.lstrip().startswith("{"):
        from haiso.json_mapping import parse

        return parse(text, Problem)
    if is_benchmark(text):
        return read_benchmark(text, path.name, rounding, warn)
    raise refusal(path.name, "is not problem JSON, or a VRPLIB or Solomon file")
