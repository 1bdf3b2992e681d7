"""Rests and rush hours on a day of long hauls: what they cost the search, and what it costs to plan without traffic."""

import argparse
import itertools

import haiso
from benchmarks.days import make_day
from benchmarks.instances import verdict
from benchmarks.tables import hardware, print_table
from haiso import v1


def _without(day: v1.Problem, *, rests: bool) -> v1.Problem:
    """The day with no traffic, and with no rests either if those are named."""
    plain = v1.Problem()
    plain.CopyFrom(day)
    plain.travel[0].ClearField("traffic")
    for vehicle in plain.vehicles if rests else ():
        vehicle.ClearField("rests")
    return plain


def _row(name: str, problem: v1.Problem, day: v1.Problem, options: v1.Options) -> list[str]:
    plan = haiso.solve(problem, options)
    driven = haiso.evaluate(day, plan)
    late = [step.deviation_s for route in driven.routes for step in route.steps if step.deviation_s > 0]
    broken = {(each.vehicle, each.copy) for each in driven.violations}
    return [
        name,
        verdict(problem, plan),
        f"{plan.summary.iterations / plan.summary.elapsed_s:,.0f}",
        f"{plan.summary.cost:,.0f}",
        f"{len(late)}, by up to {max(late, default=0) / 60:.0f} min",
        f"{len(broken)} of {len(plan.routes)}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stops", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=11, help="makes the day, and seeds its search")
    parser.add_argument("--seconds", type=float, default=10.0)
    arguments = parser.parse_args()
    options, rows = v1.Options(time_limit_s=arguments.seconds, seed=arguments.seed), []
    for aspire, knows in itertools.product((False, True), ("both", "rests", "neither")):
        day = make_day("hauls", arguments.stops, arguments.seed, aspire)
        problem = day if knows == "both" else _without(day, rests=knows == "neither")
        rows.append(_row(knows + ", aspirations" * aspire, problem, day, options))
    header = ("Planned with", "Plan", "Moves a second", "Cost", "Stops late with both", "Routes that break a rule")
    print_table(f"{arguments.stops:,} stops, {arguments.seconds:g} s. {hardware()}", header, rows)


if __name__ == "__main__":
    main()
