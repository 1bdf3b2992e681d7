"""The paper's experiments A, B and C on kanto50, beside its own tables and the default method.

Exits with 1 unless B is fully satisfied in half of its runs, and twice as often as C.
"""

import argparse
import math
import sys
import time
from pathlib import Path
from statistics import fmean, pstdev
from typing import NamedTuple

import haiso
from benchmarks import cases
from benchmarks.journal import BUILD, Journal, Record, source_digest
from benchmarks.tables import hardware, print_table
from benchmarks.whole_string import WholeStringAnnealing
from haiso.engine.translate import to_model
from haiso.v1 import plan_pb2
from haiso.v1.plan_pb2 import Options, Progress
from haiso.v1.problem_pb2 import Aspiration, Problem
from solver_core.paper import PaperAnnealing
from solver_core.paper.case import MEASURES
from solver_core.search import Budget

_TERMS = ("Overload", "Window misses", "Extra vehicles", "Deviation, min", "Total, min")
_FEWEST_VEHICLES = 6
_TIMINGS = 3


class Published(NamedTuple):
    """One of the paper's tables 1 to 3: the mean and standard deviation of each term, and percentages of runs."""

    terms: tuple[tuple[float, float], ...]
    met: tuple[int, ...]
    all_met: int


_PUBLISHED = {
    "A": Published(
        ((20.92, 102.19), (0.18, 0.52), (0.12, 0.48), (61.83, 39.83), (1741.4, 143.63)), (78, 86, 98, 98), 68
    ),
    "B": Published(((0.26, 0.84), (0.48, 1.1), (0.08, 0.34), (23.82, 21.01), (1867.93, 148.32)), (88, 74, 94, 100), 58),
    "C": Published(((56.8, 170.18), (0.94, 1.08), (0.22, 0.67), (92.51, 42.2), (1613.7, 96.54)), (60, 40, 86, 32), 16),
}
_METHODS = {
    "A": plan_pb2.METHOD_PAPER,
    "B": plan_pb2.METHOD_PAPER,
    "C": plan_pb2.METHOD_PAPER_FIXED_WEIGHTS,
    "default": plan_pb2.METHOD_ANNEAL,
}


def problem_of(experiment: str) -> Problem:
    """The example states B's aspirations, which C and the default method share."""
    problem = cases.kanto50()
    problem.no_waiting = True
    if experiment == "A":
        problem.aspirations.vehicles_used.CopyFrom(Aspiration(limit_min=0, ideal_min=6, ideal_max=10, limit_max=10))
        problem.aspirations.duration_stddev_s.CopyFrom(Aspiration(ideal_max=150 * 60, limit_max=300 * 60))
    return problem


def measure(run: Record) -> Record:
    """The final state of one run, by the plain scorer."""
    problem = problem_of(run["experiment"])
    plan = haiso.solve(problem, Options(method=_METHODS[run["experiment"]], seed=run["seed"]))
    orders = {stop.id: stop.delivery["kg"] for stop in problem.stops}
    loads = [sum(orders[step.stop] for step in route.steps) for route in plan.routes]
    satisfactions = {result.measure: result.satisfaction for result in plan.aspirations}
    terms = (
        sum(max(load - problem.vehicles[0].capacity["kg"], 0) for load in loads),
        sum(step.deviation_s != 0 for route in plan.routes for step in route.steps),
        max(len(plan.routes) - _FEWEST_VEHICLES, 0),
        plan.summary.duration_stddev_s / 60,
        plan.summary.duration_s / 60,
    )
    met = [satisfactions[name] == 1 for name in MEASURES]
    return {"terms": terms, "met": met, "all_met": all(met) and not plan.unassigned, "cost": plan.summary.cost}


def _ours(records: list[Record]) -> Published:
    terms = zip(*(record["terms"] for record in records), strict=True)
    met = zip(*(record["met"] for record in records), strict=True)
    return Published(
        tuple((fmean(values), pstdev(values)) for values in terms),
        tuple(round(100 * fmean(values)) for values in met),
        round(100 * fmean(record["all_met"] for record in records)),
    )


def _print_tables(ours: dict[str, Published], seeds: int) -> None:
    rows = {}
    for experiment, figures in ours.items():
        if experiment in _PUBLISHED:
            rows[f"{experiment}, paper"] = _PUBLISHED[experiment]
        rows[f"{experiment}, haiso" if experiment in _PUBLISHED else "B, default method"] = figures
    print_table(
        f"Runs that end satisfied, % of {seeds}",
        ("Experiment", "All four", "Load", "Arrival", "Vehicles", "Deviation"),
        ((name, row.all_met, *row.met) for name, row in rows.items()),
    )
    print_table(
        "Terms of the final state, mean ± standard deviation",
        ("Experiment", *_TERMS),
        ((name, *(f"{mean:.1f} ± {spread:.1f}" for mean, spread in row.terms)) for name, row in rows.items()),
    )


def _plot(path: Path) -> None:
    from matplotlib.figure import Figure

    history: list[Progress] = []
    haiso.solve(problem_of("B"), Options(method=plan_pb2.METHOD_PAPER, seed=1), on_progress=history.append)
    # As in the paper's fig. 4, each temperature shows its last observation.
    reports = list({report.temperature: report for report in history}.values())
    temperatures = [report.temperature for report in reports]
    figure = Figure(figsize=(9, 5.5), layout="constrained")
    panels = figure.subplot_mosaic([["Π"] * len(MEASURES), list(MEASURES)], height_ratios=(3, 2))
    panels["Π"].plot(temperatures, [report.satisfaction for report in reports], ".-", label="Π, observed")
    panels["Π"].plot(temperatures, [report.satisfaction_target for report in reports], "--", label="Π₀, the target")
    panels["Π"].set(title="Experiment B, seed 1", ylabel="Satisfaction")
    panels["Π"].legend()
    for name in MEASURES:
        weights = [term.weight for report in reports for term in report.terms if term.measure == name]
        panels[name].plot(temperatures, weights, ".-")
        panels[name].set_title(name, fontsize="medium")
    panels[MEASURES[0]].set_ylabel("Weight")
    for axes in panels.values():
        axes.set_xlabel("Temperature, min")
        axes.invert_xaxis()
        axes.grid(alpha=0.3)
    figure.savefig(path, dpi=100)
    print(f"\nPlot: {path}")


def _print_timing() -> None:
    problem = to_model(problem_of("B"))
    seconds, routes = {}, []
    for method in (PaperAnnealing, WholeStringAnnealing) * _TIMINGS:
        list(method(problem, Budget(iterations=1), tuned=True))
        began = time.process_time()
        search = method(problem, Budget(seed=1), tuned=True)
        list(search)
        seconds[method] = min(time.process_time() - began, seconds.get(method, math.inf))
        routes.append(search.routes())
    touched, whole = seconds.values()
    row = (f"{touched:.2f}", f"{whole:.2f}", f"{touched / whole:.2f}", "yes" if routes[0] == routes[1] else "no")
    print_table(
        f"One full schedule, CPU seconds, best of {_TIMINGS}",
        ("Touched routes", "Whole string", "Ratio", "Same plan"),
        [row],
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=50, help="how many")
    parser.add_argument("--experiments", nargs="+", choices=_METHODS, default=list(_METHODS))
    parser.add_argument("--jobs", type=int, default=1, help="runs side by side")
    parser.add_argument("--results", type=Path, default=BUILD / "paper.jsonl")
    arguments = parser.parse_args()
    journal, ours = Journal(arguments.results), {}
    for experiment in arguments.experiments:
        code = source_digest("anneal" if experiment == "default" else "paper")
        runs = [{"experiment": experiment, "seed": seed + 1, "code": code} for seed in range(arguments.seeds)]
        ours[experiment] = _ours(journal.complete(runs, measure, arguments.jobs))
    print(f"{hardware()}.")
    _print_tables(ours, arguments.seeds)
    _print_timing()
    _plot(arguments.results.with_suffix(".png"))
    if {"B", "C"} <= ours.keys() and ours["B"].all_met < max(50, 2 * ours["C"].all_met):
        sys.exit("B is under 50%, or under twice C")


if __name__ == "__main__":
    main()
