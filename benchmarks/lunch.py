"""Real orders with a lunch break on every vehicle, planned by `haiso solve` through broker, gateway and worker."""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import fmean

from google.protobuf import json_format

import haiso
from benchmarks import release
from benchmarks.instances import find_instances, verdict
from benchmarks.tables import hardware, print_table
from haiso import v1

# Lunch lasts half an hour, and starts within an hour of the middle of the deliveries' windows.
_LUNCH_S, _LEEWAY_S = 1800, 3600


def with_lunch(problem: v1.Problem) -> v1.Problem:
    """The problem, changed in place."""
    middle = round(fmean((each.start_s + each.end_s) / 2 for stop in problem.stops for each in stop.windows))
    for vehicle in problem.vehicles:
        window = v1.Window(start_s=middle - _LEEWAY_S, end_s=middle + _LEEWAY_S)
        vehicle.breaks.add(id="lunch", window=window, duration_s=_LUNCH_S)
    return problem


def _solve(revision: str | None, problem: v1.Problem, seconds: float, seed: int) -> v1.Plan:
    folder = release.unpacked(revision)
    with tempfile.TemporaryDirectory() as scratch:
        day, plan = Path(scratch, "day.json"), Path(scratch, "plan.json")
        day.write_text(json_format.MessageToJson(problem))
        command = [sys.executable, "-c", "from haiso.cli.main import main; main()", "solve", day, "--output", plan]
        command += ["--time-limit", str(seconds), "--seed", str(seed), "--threads", "1"]
        subprocess.run(command, cwd=folder, env=release.environment(folder), capture_output=True, check=True)
        return json_format.Parse(plan.read_text(), v1.Plan())


def _row(problem: v1.Problem, plans: list[v1.Plan], best_known: float) -> list[str]:
    routes = [route for plan in plans for route in plan.routes]
    return [
        f"{fmean(plan.summary.cost / best_known - 1 for plan in plans):.2%}",
        f"{sum(any(step.break_id for step in route.steps) for route in routes) / len(plans):.1f}"
        f" of {len(routes) / len(plans):.1f}",
        f"{fmean(plan.summary.iterations / plan.summary.elapsed_s for plan in plans):,.0f}",
        ", ".join(sorted({verdict(problem, haiso.evaluate(problem, plan)) for plan in plans})),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path, metavar="FOLDER")
    parser.add_argument("--seconds", type=float, default=10.0)
    parser.add_argument("--seeds", nargs="+", type=int, default=[1])
    parser.add_argument("--release", metavar="COMMIT", help="which plans the same days")
    arguments = parser.parse_args()
    rows = []
    for instance in find_instances(arguments.paths):
        problem = with_lunch(instance.problem())
        for revision in dict.fromkeys([None, arguments.release]):
            plans = [_solve(revision, problem, arguments.seconds, seed) for seed in arguments.seeds]
            rows.append([instance.name, revision or "checkout", *_row(problem, plans, instance.best_known)])
    print(f"{hardware()}.")
    header = (
        "Day",
        "By",
        "Above the best known with no lunch",
        "Routes with lunch",
        "Moves a second",
        "By today's rules",
    )
    print_table(f"With lunch, {arguments.seconds:g} s", header, rows)


if __name__ == "__main__":
    main()
