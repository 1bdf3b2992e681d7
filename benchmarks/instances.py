"""Public instances with their best-known plans. As a command: does every `.sol` get its published cost?"""

import argparse
import re
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import haiso
from benchmarks.tables import print_table
from haiso.formats import read_problem, read_routes
from haiso.v1.plan_pb2 import Plan
from haiso.v1.problem_pb2 import Problem

# Some published costs are rounded to two decimals.
_COST_TOLERANCE = 0.0100001


@dataclass(frozen=True)
class Instance:
    """A benchmark file with a `.sol` beside it."""

    path: Path

    @property
    def name(self) -> str:
        return self.path.stem

    @property
    def folder(self) -> str:
        return self.path.parent.name

    @property
    def family(self) -> str:
        """Solomon's classes C1 to RC2, or else the letters that the name starts with."""
        return re.match(r"(RC|R|C)[12]|[A-Za-z]*", self.name)[0]

    @property
    def solution(self) -> Path:
        return self.path.with_suffix(".sol")

    @property
    def published_cost(self) -> float | None:
        """The solutions of paired instances state none."""
        stated = re.search(rb"^Cost:? *(\S+)", self.solution.read_bytes(), re.M)
        return float(stated[1]) if stated else None

    @cached_property
    def best_plan(self) -> Plan:
        return evaluate(self.problem(), self.solution)

    @property
    def best_known(self) -> float:
        return self.published_cost or self.best_plan.summary.cost

    def problem(self) -> Problem:
        return read_problem(self.path)


def find_instances(paths: Iterable[Path]) -> list[Instance]:
    """The instances in some folders, or named one by one."""
    instances = []
    for path in paths:
        files = sorted(path.iterdir()) if path.is_dir() else [path]
        found = [Instance(file.absolute()) for file in files if file.suffix in {".vrp", ".txt"}]
        found = [instance for instance in found if instance.path.exists() and instance.solution.exists()]
        if not found:
            sys.exit(f"{path}: no .vrp or .txt file with a .sol beside it")
        instances += found
    return instances


def evaluate(problem: Problem, solution: Path) -> Plan:
    """The plain scorer's word on a `.sol` file."""
    routed = Problem(initial_routes=read_routes(solution, problem))
    routed.MergeFrom(problem)
    return haiso.evaluate(routed)


def verdict(problem: Problem, plan: Plan) -> str:
    """`ok`, or what is wrong with a plan."""
    required = {stop.id for stop in problem.stops if not stop.HasField("skip_cost")}
    if plan.violations:
        return "invalid"
    return "incomplete" if any(each.stop in required for each in plan.unassigned) else "ok"


def _distance(problem: Problem, plan: Plan) -> float:
    """In the file's unit, for a fleet of like vehicles."""
    return plan.summary.distance_m * problem.vehicles[0].cost.per_km / 1000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path, metavar="FOLDER")
    rows = []
    for instance in find_instances(parser.parse_args().paths):
        problem, plan = instance.problem(), instance.best_plan
        agrees = abs(plan.summary.cost - instance.best_known) <= _COST_TOLERANCE
        result = verdict(problem, plan) if agrees else "differs"
        evaluated = round(plan.summary.cost, 4)
        if instance.published_cost is None:
            evaluated = f"{plan.summary.vehicles_used} vehicles, {_distance(problem, plan):.2f}"
        rows.append((instance.folder, instance.name, instance.published_cost or "not stated", evaluated, result))
    print_table("Published costs", ("Folder", "Instance", "Published", "Evaluated", "Result"), rows)
    sys.exit(any(row[-1] != "ok" for row in rows))


if __name__ == "__main__":
    main()
