"""The child's side of a run. It needs only numpy, since OR-Tools has an environment of its own."""

import json
import os
import re
import resource
import sys
import time
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np


class Request(NamedTuple):
    """One run. The plan goes to `solution`, as a `.sol` file."""

    seconds: float
    seed: int
    threads: int
    solution: str


class Arrays(NamedTuple):
    """An instance with one depot, at node 0, and a fleet of like vehicles. `windows` is empty where there are none.

    Either no node is in `pairs` or every stop is, and then a pickup's demand is the load of its pair.
    """

    arcs: np.ndarray
    demands: np.ndarray
    services: np.ndarray
    windows: np.ndarray
    capacity: int
    vehicles: int
    pairs: np.ndarray  # a pickup and its delivery in each row
    vehicle_price: int  # in the unit of the arcs

    @classmethod
    def load(cls, path: str) -> "Arrays":
        saved = np.load(path)
        return cls(**{name: saved[name] if saved[name].ndim else int(saved[name]) for name in cls._fields})


def serve(load: Callable[..., Any], solve: Callable[[Any, Request], dict[str, Any]]) -> None:
    """Load the instance named on the command line, then answer each line of stdin with a line of figures."""
    # A solver that wants more memory than this fails alone, and does not take the run beside it down.
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") * 3 // 4
    resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    instance = load(*sys.argv[1:])
    print("{}", flush=True)
    for line in sys.stdin:
        began = time.monotonic()
        figures = solve(instance, Request(**json.loads(line)))
        print(json.dumps({"elapsed_s": time.monotonic() - began, "peak_mb": _peak_mb()} | figures), flush=True)


def write_solution(request: Request, routes: Mapping[int, Iterable[int]]) -> None:
    """Write the nodes of each vehicle, both counted from 0."""
    lines = (f"Route #{vehicle + 1}: {' '.join(map(str, nodes))}\n" for vehicle, nodes in routes.items())
    Path(request.solution).write_text("".join(lines))


def _peak_mb() -> float:
    # On Linux, getrusage would also count the peak of the parent that started this process.
    status = Path("/proc/self/status")
    if status.exists():
        return int(re.search(r"VmHWM:\s*(\d+)", status.read_text())[1]) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
