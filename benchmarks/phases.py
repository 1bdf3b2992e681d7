"""What each phase of the search is worth: the days that it is meant for, with it and without."""

import argparse
import contextlib
import itertools
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import fmean, geometric_mean
from unittest import mock

import haiso
from benchmarks.days import TRADES, make_day
from benchmarks.instances import Instance
from benchmarks.replan import at_eleven
from benchmarks.tables import hardware, print_table
from haiso import v1
from solver_core.anneal import annealing
from solver_core.anneal.steering.phases import restart

Day = Callable[[str, int], tuple[v1.Problem, int]]


def _small_and_long(trade: str, seed: int) -> tuple[v1.Problem, int]:
    return make_day(trade, 80, seed), 450_000


def _under_way_with_no_spares(trade: str, seed: int) -> tuple[v1.Problem, int]:
    day = make_day(trade, 200, seed)
    plan = haiso.solve(day, v1.Options(iterations=30_000, seed=seed))
    for vehicle in day.vehicles:
        vehicle.count = sum(route.vehicle == vehicle.id for route in plan.routes)
    return at_eleven(day, plan, seed), 30_000


def _with_dear_vehicles(trade: str, seed: int) -> tuple[v1.Problem, int]:
    day = make_day(trade, 200, seed)
    for vehicle in day.vehicles:
        vehicle.cost.fixed *= 30
    return day, 150_000


def _out_of_reach(trade: str, seed: int) -> tuple[v1.Problem, int]:
    day = make_day(trade, 200, seed)
    day.aspirations.vehicles_used.ideal_max = 1
    return day, 150_000


def _with_a_spread(trade: str, seed: int) -> tuple[v1.Problem, int]:
    day = make_day(trade, 400, seed)
    day.aspirations.duration_spread_s.ideal_max = 1800
    return day, 100_000


DAYS: dict[str, Day] = {
    "breed": _small_and_long,
    "find_room": _under_way_with_no_spares,
    "reduce_fleet": _with_dear_vehicles,
    "retreat": _out_of_reach,
    "settle": _with_a_spread,
}


@contextlib.contextmanager
def _without(phase: str) -> Iterator[None]:
    """Where a last phase is gone, the temperature goes on falling."""
    kept = [each for each in annealing.COOLING if getattr(each, "__name__", None) != phase]
    with (
        mock.patch.object(annealing, "COOLING", (*kept, lambda cooling: iter(cooling.mode, None))),
        mock.patch.object(restart, "ENOUGH_TO_BREED", float("inf") if phase == "breed" else restart.ENOUGH_TO_BREED),
    ):
        yield


def _compare(phase: str, source: str | Path, seed: int, moves_per_stop: int) -> list[v1.Plan]:
    """On a trade's day, or on an instance."""
    if isinstance(source, Path):
        day = Instance(source).problem()
        iterations = moves_per_stop * len(day.stops)
    else:
        day, iterations = DAYS[phase](source, seed)
    plans = []
    for off in ("", phase):
        with _without(off):
            plans.append(haiso.solve(day, v1.Options(iterations=iterations, seed=seed)))
    return plans


def _row(pairs: list[list[v1.Plan]]) -> list[str]:
    sides = list(zip(*pairs, strict=True))
    return [
        " → ".join(str(sum(len(plan.unassigned) for plan in side)) for side in sides),
        " → ".join(f"{fmean(plan.summary.satisfaction for plan in side):.2f}" for side in sides),
        f"{geometric_mean(off.summary.cost / on.summary.cost for on, off in pairs) - 1:+.2%}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--phases", nargs="+", choices=DAYS, default=list(DAYS))
    parser.add_argument("--seeds", nargs="+", type=int, default=[11, 12], help="each makes a day of every trade")
    parser.add_argument("--instances", nargs="+", type=Path, metavar="FILE", help="in place of the trades' days")
    parser.add_argument("--moves-per-stop", type=int, default=6000, help="for those")
    parser.add_argument("--jobs", type=int, default=1, help="runs side by side")
    arguments = parser.parse_args()
    cases = list(itertools.product(arguments.instances or TRADES, arguments.seeds))
    with ProcessPoolExecutor(arguments.jobs) as pool:
        runs = {
            phase: [pool.submit(_compare, phase, *case, arguments.moves_per_stop) for case in cases]
            for phase in arguments.phases
        }
        rows = [[phase, *_row([run.result() for run in each])] for phase, each in runs.items()]
    print(f"{hardware()}.")
    print_table("With a phase, and without", ("Phase", "Stops left out", "Satisfaction", "Cost"), rows)


if __name__ == "__main__":
    main()
