"""The parent's side of a run: a solver in a process of its own, which is ended if it overruns."""

import json
import math
import select
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarks import release
from benchmarks.instances import Instance
from benchmarks.journal import Record, source_digest
from benchmarks.solvers.protocol import Arrays, Request
from haiso.engine.translate import to_model
from haiso.formats.vrplib.families import ROUNDINGS
from haiso.v1.problem_pb2 import Problem

# Enough for a cold compile, or for a peer to tabulate 10,000 stops.
_LOAD_TIMEOUT_S = 300
_LARGEST_TABLE = 2_000


class ChildError(Exception):
    """The solver gave no answer. The message is the run's status."""


@dataclass(frozen=True)
class Solver:
    """`seeded` is false where every seed would give the same search. With a `revision`, it is that commit of haiso."""

    name: str
    distribution: str
    seeded: bool
    python: str = sys.executable
    revision: str | None = None

    def version(self) -> str:
        if self.revision:
            release.unpacked(self.revision)
            return self.revision
        script = f"import importlib.metadata as m; print(m.version({self.distribution!r}))"
        try:
            found = subprocess.run([self.python, "-c", script], capture_output=True, text=True, check=True)
        except (OSError, subprocess.CalledProcessError):
            sys.exit(f"{self.distribution} is not installed for {self.python}")
        return found.stdout.strip() + (f"+{source_digest('anneal')}" if self.name == "haiso" else "")

    def takes(self, problem: Problem) -> bool:
        """A peer that does not read the file itself is set up here for what `Arrays` can hold."""
        if self.name in {"ortools", "release"} and problem.shipments:
            return False
        return self._reads_the_file(problem) or _fits_arrays(problem)

    def _reads_the_file(self, problem: Problem) -> bool:
        """PyVRP's reader knows only one layout of pairs, and would not price their vehicles."""
        return self.distribution == "haiso" or (self.name == "pyvrp" and not problem.shipments)

    def arguments(self, instance: Instance, problem: Problem, scratch: Path) -> list[str]:
        """What the child needs to load the instance."""
        if not self._reads_the_file(problem):
            np.savez(scratch / "arrays.npz", **_arrays(problem)._asdict())
            return [str(scratch / "arrays.npz")]
        if self.distribution == "haiso":
            return [str(instance.path)]
        plane = problem.travel[0].plane
        names = {tuple(rounding): name for name, rounding in ROUNDINGS.items()}
        return [str(instance.path), names[plane.scale or 1, plane.truncate]]


def _fits_arrays(problem: Problem) -> bool:
    stop_fields = {field.name for stop in problem.stops for field, _ in stop.ListFields()}
    vehicle_fields = {field.name for field, _ in problem.vehicles[0].ListFields()}
    return (
        len(problem.vehicles) == 1
        and len(problem.locations) == len(problem.stops) + 1 <= _LARGEST_TABLE
        and 2 * len(problem.shipments) in {0, len(problem.stops)}
        and stop_fields <= {"id", "location", "delivery", "service_s", "windows"}
        and vehicle_fields <= {"id", "count", "start", "end", "capacity", "shift", "cost"}
    )


def _arrays(problem: Problem) -> Arrays:
    model = to_model(problem)
    nodes = range(len(problem.locations))
    arcs = np.array([[model.travel[0].leg(origin, destination).duration for destination in nodes] for origin in nodes])
    (vehicle,) = problem.vehicles
    ((unit, capacity),) = vehicle.capacity.items()
    demands = np.array([0, *(stop.delivery.get(unit, 0) for stop in problem.stops)], np.int64)
    pairs = np.array([(int(each.pickup), int(each.delivery)) for each in problem.shipments], np.int64).reshape(-1, 2)
    demands[pairs[:, 0]] = [each.load.get(unit, 0) for each in problem.shipments]
    services = np.array([0, *(stop.service_s for stop in problem.stops)])
    windows = [window for stop in model.stops for window in stop.windows]
    # Idle vehicles only slow these solvers down, so an unlimited fleet is cut to a generous one.
    enough = (len(pairs) or len(nodes)) if windows else math.ceil(1.25 * demands.sum() / capacity) + 3
    return Arrays(
        arcs,
        demands,
        services,
        np.array([model.vehicles[0].shift, *windows]) if windows else np.zeros((0, 2)),
        int(capacity),
        min(vehicle.count, enough),
        pairs,
        round(1000 * vehicle.cost.fixed / vehicle.cost.per_km),
    )


class Child:
    """Serves every run on one instance, so that loading is paid for once. It starts again after a failure."""

    def __init__(self, solver: Solver, arguments: Sequence[str]) -> None:
        module = "haiso" if solver.revision else solver.name
        self._command = [solver.python, "-m", f"benchmarks.solvers.{module}", *arguments]
        self._folder = release.unpacked(solver.revision)
        self._process: subprocess.Popen[str] | None = None

    def run(self, request: Request) -> Record:
        if self._process is None:
            environment = release.environment(self._folder)
            self._process = subprocess.Popen(
                self._command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                text=True,
                cwd=self._folder,
                env=environment,
            )
            self._answer(_LOAD_TIMEOUT_S)
        print(json.dumps(request._asdict()), file=self._process.stdin, flush=True)
        return self._answer(3 * request.seconds + 60)

    def close(self) -> None:
        if self._process is not None:
            self._process.kill()
            self._process.communicate()
            self._process = None

    def _answer(self, timeout_s: float) -> Record:
        ready, _, _ = select.select([self._process.stdout], [], [], timeout_s)
        if ready and (line := self._process.stdout.readline()):
            return json.loads(line)
        self.close()
        raise ChildError("failed" if ready else "timeout")
