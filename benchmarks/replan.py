"""A short replan against a long one: a day at 11:00, with new pickups and late vans."""

import argparse
import random

import haiso
from benchmarks.days import make_day
from benchmarks.tables import hardware, print_table
from haiso import v1
from haiso.engine import days

_NOW_S = 11 * 3600
_NEW_PICKUPS = 20
_LATE_VANS = 5
_DELAYS_S = range(15 * 60, 45 * 60 + 1, 60)


def at_eleven(day: v1.Problem, plan: v1.Plan, seed: int) -> v1.Problem:
    """The day as `haiso replan` would send it. Each new pickup is at the door of a stop, and as large as its goods."""
    chance, problem = random.Random(seed), v1.Problem()
    problem.CopyFrom(day)
    problem.now_s = _NOW_S
    for number, like in enumerate(chance.sample(list(day.stops), _NEW_PICKUPS)):
        goods = like.delivery or like.pickup
        problem.stops.add(id=f"new-{number}", location=like.location, pickup=goods, service_s=like.service_s)
    out = [(route.vehicle, route.copy) for route in plan.routes if route.departure_s <= _NOW_S < route.return_s]
    late = {van: chance.choice(_DELAYS_S) for van in chance.sample(out, min(_LATE_VANS, len(out)))}
    updates = [v1.Update(now={"time_s": _NOW_S, "assume_done": True})]
    updates += (v1.Update(late={"vehicle": van, "copy": copy, "by_s": by_s}) for (van, copy), by_s in late.items())
    return days.resumed(problem, v1.sent_back(plan), updates)


def _row(trade: str, seed: int, arguments: argparse.Namespace) -> list[object]:
    day = make_day(trade, arguments.stops, seed, False)
    problem = at_eleven(day, haiso.solve(day, v1.Options(time_limit_s=arguments.morning, seed=seed)), seed)
    short, long = (haiso.solve(problem, v1.Options(time_limit_s=limit, seed=seed)) for limit in arguments.seconds)
    optional = {stop.id for stop in problem.stops if stop.HasField("skip_cost")}
    return [
        trade,
        seed,
        f"{short.summary.elapsed_s:.2f}",
        *(sum(each.stop not in optional for each in plan.unassigned) for plan in (short, long)),
        *(f"{plan.aspirations[-1].achieved:.0f}" for plan in (short, long)),
        f"{short.summary.cost / long.summary.cost - 1:+.2%}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trades", nargs="+", default=["parcels", "stores", "visits", "couriers"])
    parser.add_argument("--stops", type=int, default=1000)
    parser.add_argument("--seeds", type=int, nargs="+", default=[1])
    parser.add_argument("--morning", type=float, default=10, help="seconds for the morning's plan")
    parser.add_argument("--seconds", type=float, nargs=2, default=[1, 30], help="for the short and the long replan")
    arguments = parser.parse_args()
    short, long = (f"{limit:g} s" for limit in arguments.seconds)
    rows = [_row(trade, seed, arguments) for trade in arguments.trades for seed in arguments.seeds]
    header = ["Day", "Seed", "Took, s", f"Unserved, {short}", f"Unserved, {long}", f"Moved, {short}", f"Moved, {long}"]
    print(f"{hardware()}.")
    print_table(f"Replanning {arguments.stops:,} stops at 11:00", [*header, f"{short} is dearer by"], rows)


if __name__ == "__main__":
    main()
