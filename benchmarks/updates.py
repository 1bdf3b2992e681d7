"""How long an update and a quote take with no service, on a small and a large day of each trade."""

import argparse
import random
import statistics
import time
from collections.abc import Callable, Iterator
from functools import partial

import haiso
from benchmarks.days import TRADES, make_day
from haiso import v1
from haiso.engine import days

_HOUR = 3600
_SLOTS = [v1.Window(start_s=hour * _HOUR, end_s=(hour + 2) * _HOUR) for hour in range(7, 19, 2)]
_TIMES = 9


def timings(trade: str, stops: int) -> dict[str, float]:
    """Median milliseconds: before the day begins, and at ten o'clock."""
    problem, chance = make_day(trade, stops, 1), random.Random(1)
    before = days.create(problem, haiso.solve(problem, v1.Options(time_limit_s=stops / 300)))
    at_ten = days.apply(before, [v1.Update(now={"time_s": 10 * _HOUR, "assume_done": True})])
    ahead = [step for route in at_ten.plan.routes for step in route.steps[route.done :] if step.stop]
    reports = [v1.Update(done={"stop": each.stop, "start_s": each.start_s}) for each in ahead]
    reports.sort(key=lambda each: each.done.start_s)
    paired = {end for each in problem.shipments for end in (each.pickup, each.delivery)}

    def quotes(state: days.State) -> Iterator[Callable[[], object]]:
        for like in chance.sample(list(problem.stops), _TIMES):
            stop = v1.Stop(location=like.location, service_s=like.service_s, delivery=like.delivery, skills=like.skills)
            yield partial(days.quote, state, stop, _SLOTS)

    late = [v1.Update(late={"vehicle": r.vehicle, "copy": r.copy, "by_s": 900}) for r in at_ten.plan.routes[:_TIMES]]
    cancels = [v1.Update(cancel={"stop": each.stop}) for each in ahead if each.stop not in paired][:_TIMES]
    calls = {
        "done": (partial(days.apply, at_ten, [each]) for each in reports[:_TIMES]),
        "done, all others overdue": (partial(days.apply, at_ten, [each]) for each in reports[-_TIMES:]),
        "late": (partial(days.apply, at_ten, [each]) for each in late),
        "cancel": (partial(days.apply, at_ten, [each]) for each in cancels),
        "quote": quotes(before),
        "quote under way": quotes(at_ten),
    }
    return {name: statistics.median([*map(_milliseconds, each)] or [0]) for name, each in calls.items()}


def _milliseconds(call: Callable[[], object]) -> float:
    began = time.perf_counter()
    call()
    return 1000 * (time.perf_counter() - began)


def main() -> None:
    """Prints each figure for 100 stops and for 1,000."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("trades", nargs="*", default=list(TRADES))
    for trade in parser.parse_args().trades:
        small, large = timings(trade, 100), timings(trade, 1000)
        print(f"{trade}: " + "; ".join(f"{name} {small[name]:.1f} and {large[name]:.1f} ms" for name in large))


if __name__ == "__main__":
    main()
