"""Each solver's gap to the best-known cost in the same time, with every plan confirmed by the plain scorer.

Runs that the results file already holds are not repeated, so the same command resumes, or prints its tables again.
"""

import argparse
import contextlib
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from benchmarks import gap_report
from benchmarks.instances import Instance, evaluate, find_instances, verdict
from benchmarks.journal import BUILD, ROOT, Journal, Record
from benchmarks.solvers.child import Child, ChildError, Solver
from benchmarks.solvers.protocol import Request
from haiso.errors import InvalidInputError
from haiso.v1.problem_pb2 import Problem


class Series(NamedTuple):
    """One solver's runs on one instance."""

    solver: Solver
    instance: Instance
    problem: Problem
    runs: list[Record]


def main() -> None:
    arguments = _parse_arguments()
    journal = Journal(arguments.results)
    all_series = _plan_series(arguments)
    interrupted = threading.Event()
    if not arguments.tabulate:
        with ThreadPoolExecutor(arguments.jobs) as pool:
            try:
                list(pool.map(lambda series: _run_series(series, journal, interrupted), all_series))
            finally:
                interrupted.set()
    records = journal.records(run for series in all_series for run in series.runs)
    gap_report.print_tables(records)
    if len(arguments.seconds) > 1:
        gap_report.plot(records, arguments.results.with_suffix(".png"))


def _parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path, metavar="FOLDER", help="or single instance files")
    parser.add_argument("--seconds", nargs="+", type=float, default=[10.0])
    parser.add_argument("--seeds", nargs="+", type=int, default=[1])
    names = ["haiso", "pyvrp", "ortools", "vroom"]
    parser.add_argument("--solvers", nargs="+", choices=names, default=names[:2])
    parser.add_argument("--release", metavar="COMMIT", help="an earlier haiso to run as well")
    parser.add_argument("--threads", nargs="+", type=int, default=[1], help="haiso's; peers always have one")
    parser.add_argument("--jobs", type=int, default=1, help="runs side by side")
    parser.add_argument("--ortools-python", type=Path, default=ROOT / ".venv-ortools/bin/python")
    parser.add_argument("--results", type=Path, default=BUILD / "gaps.jsonl")
    parser.add_argument("--tabulate", action="store_true", help="run nothing, and report the results so far")
    return parser.parse_args()


def _plan_series(arguments: argparse.Namespace) -> list[Series]:
    known = (
        Solver("haiso", "haiso", seeded=True),
        Solver("pyvrp", "pyvrp", seeded=True),
        Solver("ortools", "ortools", seeded=False, python=str(arguments.ortools_python.absolute())),
        Solver("vroom", "pyvroom", seeded=False),
    )
    versions = {solver: solver.version() for solver in known if solver.name in arguments.solvers}
    if arguments.release:
        earlier = Solver("release", "haiso", seeded=True, revision=arguments.release)
        versions[earlier] = earlier.version()
    all_series = []
    for instance in find_instances(arguments.paths):
        problem = instance.problem()
        where = {"folder": instance.folder, "family": instance.family, "instance": instance.name}
        for solver, version in versions.items():
            runs = [
                {
                    "solver": solver.name,
                    "version": version,
                    **where,
                    "seconds": seconds,
                    "seed": seed,
                    "threads": threads,
                }
                for threads in (arguments.threads if solver.name == "haiso" else [1])
                for seconds in arguments.seconds
                for seed in (arguments.seeds if solver.seeded else [0])
            ]
            if solver.takes(problem):
                all_series.append(Series(solver, instance, problem, runs))
    return all_series


def _run_series(series: Series, journal: Journal, interrupted: threading.Event) -> None:
    missing = [run for run in series.runs if run not in journal]
    if not missing or interrupted.is_set():
        return
    with tempfile.TemporaryDirectory() as scratch:
        arguments = series.solver.arguments(series.instance, series.problem, Path(scratch))
        with contextlib.closing(Child(series.solver, arguments)) as child:
            for run in missing:
                result = _measure(series, child, run, Path(scratch, "plan.sol"))
                # Ctrl-C reaches the child too, and that is not a failure of the solver.
                if interrupted.wait(0.2 if result["status"] == "failed" else 0):
                    return
                journal.add(run, result)


def _measure(series: Series, child: Child, run: Record, solution: Path) -> Record:
    solution.unlink(missing_ok=True)
    try:
        figures = child.run(Request(run["seconds"], run["seed"], run["threads"], str(solution)))
    except ChildError as error:
        return {"status": str(error)}
    if not solution.exists():
        return {"status": "no plan", **figures}
    try:
        plan = evaluate(series.problem, solution)
    except InvalidInputError as error:
        return {"status": "invalid", "error": str(error), **figures}
    gap = 100 * (plan.summary.cost / series.instance.best_known - 1)
    if series.problem.shipments:  # whose sets rank by vehicles first
        best = series.instance.best_plan
        figures |= {
            "vehicles": plan.summary.vehicles_used,
            "best_vehicles": best.summary.vehicles_used,
            "distance_gap": 100 * (plan.summary.distance_m / best.summary.distance_m - 1),
        }
    return {"status": verdict(series.problem, plan), "gap": gap, "cost": plan.summary.cost, **figures}


if __name__ == "__main__":
    main()
