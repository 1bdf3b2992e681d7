"""How often the default method meets what is asked of it, and at what price.

Runs that the results file already holds are not repeated, so the same command resumes, or prints its tables again.
"""

import argparse
from collections.abc import Callable
from operator import itemgetter
from pathlib import Path
from statistics import fmean

import haiso
from benchmarks import cases
from benchmarks.days import TRADES, make_day
from benchmarks.instances import Instance, evaluate, find_instances, verdict
from benchmarks.journal import BUILD, Journal, Record, source_digest
from benchmarks.padding import minutes_saved
from benchmarks.tables import grouped, hardware, print_table
from haiso.engine import default_time_limit_s
from haiso.v1.plan_pb2 import Options, Plan
from haiso.v1.problem_pb2 import Aspiration, Problem

# The least total minutes known on kanto50 by deviation, so that a weak run cannot be its own yardstick.
_BEST_KNOWN = {("kanto50", 75): 1176.4, ("kanto50", 30): 1391.0, ("kanto50", 10): 1611.0}
_FACTOR = 1000
_FIRST_SEED = 21  # lower ones are for tuning

Complete = Callable[[list[Record]], list[Record]]


def example(arguments: argparse.Namespace, complete: Complete) -> None:
    records = complete([{"case": "kanto50", "seconds": 2, "seed": seed} for seed in _seeds(arguments, 10)])
    row = (_met(records), f"{_mean(records, 'cost'):.1f}", f"{max(map(itemgetter('cost'), records)):.1f}")
    print_table("kanto50 as it stands, 2 s", ("Every aspiration met", "Mean total, min", "Worst"), [row])


def balance(arguments: argparse.Namespace, complete: Complete) -> None:
    made = range(1, arguments.cases + 1) if arguments.towns else ()
    named = [{"case": "kanto50"}, *({"case": f"towns{n}", "towns": str(arguments.towns), "layout": n} for n in made)]
    runs = [
        {**case, "minutes": minutes, "seconds": 2, "seed": seed}
        for case in named
        for minutes in arguments.minutes
        for seed in _seeds(arguments, 10)
    ]
    rows = []
    for key, group in grouped(complete(runs), itemgetter("case", "minutes")).items():
        costs = [record["cost"] for record in group if record["met"]]
        best = min([*costs, _BEST_KNOWN.get(key, float("inf"))])
        figures = (f"{fmean(costs):.1f}", f"{best:.1f}", f"{fmean(costs) / best - 1:.2%}") if costs else "–––"
        rows.append((*key, _met(group), *figures, f"{max(map(itemgetter('padding_min'), group)):.1f}"))
    header = ("Case", "Deviation, min", "Met", "Mean total of those, min", "Best seen", "Above it", "Padding, min")
    print_table("At most 6 vehicles and a deviation, 2 s", header, rows)


def size(arguments: argparse.Namespace, complete: Complete) -> None:
    instances = [each for each in find_instances(arguments.instances) if 199 <= len(each.problem().stops) <= 1000]
    free_runs = [
        {"case": instance.name, "path": str(instance.path), "seconds": arguments.seconds, "seed": seed}
        for instance in instances
        for seed in _seeds(arguments, 1)
    ]
    fleets = {each.name: evaluate(each.problem(), each.solution).summary.vehicles_used for each in instances}
    free = complete(free_runs)
    asked = complete(
        [
            run | {"minutes": record["deviation_s"] / 2 / 60, "fleet": fleets[run["case"]]}
            for run, record in zip(free_runs, free, strict=True)
        ]
    )
    for before, after in zip(free, asked, strict=True):
        after["price"] = after["cost"] / before["cost"] - 1
        after["deviation_share"] = after["deviation_s"] / before["deviation_s"]
    rows = [
        (
            case,
            _met(group),
            f"{_mean(group, 'vehicles'):.1f} of {_mean(group, 'fleet'):.1f}",
            f"{_mean(group, 'deviation_share'):.0%}",
            f"{_mean(group, 'price'):+.1%}",
        )
        for case, group in (grouped(asked, itemgetter("case")) | {"all": asked}).items()
    ]
    header = ("Instance", "Met", "Vehicles, of those asked", "Deviation, of the free plan's", "Price")
    print_table(f"Half the deviation and the best-known fleet, {arguments.seconds:g} s", header, rows)


def scaling(arguments: argparse.Namespace, complete: Complete) -> None:
    runs = [
        {"case": "kanto50", "minutes": 10, "scaled": scaled, "seconds": 1, "seed": seed}
        for scaled in ("nothing", "cost", "time", "load")
        for seed in _seeds(arguments, 10)
    ]
    rows = [
        (scaled, _met(group), f"{_mean(group, 'cost') / (_FACTOR if scaled in {'cost', 'time'} else 1):.1f}")
        for scaled, group in grouped(complete(runs), itemgetter("scaled")).items()
    ]
    print_table("kanto50 with a deviation of 10 min, 1 s", ("Times 1,000", "Met", "Mean total, scaled back"), rows)


def reach(arguments: argparse.Namespace, complete: Complete) -> None:
    asks = {"three trucks": {"minutes": 75, "fleet": 3, "hard": True}, "deviation of 0": {"minutes": 0, "hard": True}}
    runs = [
        {"case": "kanto50", "ask": ask, **changes, "seconds": 2, "seed": seed}
        for ask, changes in asks.items()
        for seed in _seeds(arguments, 5)
    ]
    rows = [
        (
            ask,
            ", ".join(sorted({measure for record in group for measure in record["missed"]})),
            ", ".join(sorted({record["status"] for record in group})),
            *(f"{_mean(group, name):.1f}" for name in ("vehicles", "deviation_s", "cost")),
            " ".join(dict.fromkeys(proof for record in group for proof in record["proofs"])),
        )
        for ask, group in grouped(complete(runs), itemgetter("ask")).items()
    ]
    header = ("Asked", "Missed in any run", "Plans", "Vehicles", "Deviation, s", "Total, min", "Proof")
    print_table("Out of reach on kanto50, capacity hard, 2 s", header, rows)


def price(arguments: argparse.Namespace, complete: Complete) -> None:
    days = [_day(trade, stops, seed) for stops in (100, 300) for trade in TRADES for seed in _seeds(arguments, 2)]
    free, asked = complete(days), complete([day | {"spread": 3600} for day in days])
    for before, after in zip(free, asked, strict=True):
        after["error"], after["price"] = after["baseline"] / before["cost"] - 1, after["cost"] / before["cost"] - 1
    rows = [
        (case, _met(group), f"{_mean(group, 'price'):+.1%}", f"{max((each['error'] for each in group), key=abs):+.1%}")
        for case, group in grouped(asked, itemgetter("case")).items()
    ]
    header = ("Day", "Met", "Cost, against a search with no aspiration", "The baseline against that, at worst")
    print_table("A spread of an hour, default time", header, rows)


def overlap(arguments: argparse.Namespace, complete: Complete) -> None:
    days = [_day(trade, 200, seed) for trade in TRADES for seed in _seeds(arguments, 1)]
    free, asked = (complete([day | {"overlap": level} for day in days]) for level in (100, 0))
    capped = complete([day | {"overlap": 0, "spend": 3} for day in days])
    rows = [
        (
            one["case"],
            *(f"{each['achieved_overlap']:.0f}%" for each in (one, two, three)),
            f"{three['cost'] / one['cost'] - 1:+.0%}",
        )
        for one, two, three in zip(free, capped, asked, strict=True)
    ]
    print_table("Overlap, default time", ("Day", "Not asked", "For 3% more", "The least found", "Its price"), rows)


def _day(trade: str, stops: int, seed: int) -> Record:
    day = {"case": f"{trade} {stops}", "trade": trade, "stops": stops}
    return day | {"seconds": default_time_limit_s(stops), "seed": seed}


def measure(run: Record) -> Record:
    """Solve the problem that a run describes."""
    problem = _problem(run)
    plan = haiso.solve(problem, Options(time_limit_s=run["seconds"], seed=run["seed"]))
    is_small = len(problem.stops) <= 50
    padding = max(saved for _, saved in minutes_saved(problem, plan)) if is_small and "scaled" not in run else None
    return _figures(problem, plan) | {"padding_min": padding}


def _problem(run: Record) -> Problem:
    if "trade" in run:
        problem = make_day(run["trade"], run["stops"], run["seed"])
    elif "path" in run:
        problem = Instance(Path(run["path"])).problem()
    else:
        problem = cases.from_towns(Path(run["towns"]), run["layout"]) if "towns" in run else cases.kanto50()
    aspirations = problem.aspirations
    if "minutes" in run:
        seconds, fleet = 60 * run["minutes"], run.get("fleet", 6)
        aspirations.duration_stddev_s.CopyFrom(Aspiration(ideal_max=seconds, limit_max=2 * seconds))
        aspirations.vehicles_used.CopyFrom(Aspiration(ideal_max=fleet, limit_max=fleet + (0 if "hard" in run else 4)))
    if "spread" in run:
        aspirations.duration_spread_s.ideal_max = run["spread"]
    if "overlap" in run:
        aspirations.overlap_percent.ideal_max = run["overlap"]
    if "spend" in run:
        problem.max_extra_cost_percent = run["spend"]
    if "hard" in run:
        aspirations.ClearField("load_percent")
    _scale(problem, run.get("scaled"))
    return problem


def _scale(problem: Problem, quantity: str | None) -> None:
    truck = problem.vehicles[0]
    if quantity == "cost":
        truck.cost.per_hour = 60 * _FACTOR
    elif quantity == "load":
        for loads in (truck.capacity, *(stop.delivery for stop in problem.stops)):
            loads["kg"] *= _FACTOR
    elif quantity == "time":
        durations = problem.travel[0].matrix.durations_s
        durations[:] = [duration * _FACTOR for duration in durations]
        windows = [window for stop in problem.stops for window in stop.windows]
        for message in (
            truck.shift,
            *windows,
            problem.aspirations.arrival_deviation_s,
            problem.aspirations.duration_stddev_s,
        ):
            for field, value in message.ListFields():
                setattr(message, field.name, value * _FACTOR)
        for stop in problem.stops:
            stop.service_s *= _FACTOR


def _figures(problem: Problem, plan: Plan) -> Record:
    status = verdict(problem, plan)
    missed = [result.measure for result in plan.aspirations if result.satisfaction < 1]
    return {
        "status": status,
        "met": status == "ok" and not missed,
        "missed": missed,
        "proofs": [result.proof for result in plan.aspirations if result.proof],
        "satisfaction": plan.summary.satisfaction,
        "cost": plan.summary.cost,
        "baseline": plan.summary.cost_without_aspirations,
        "achieved_overlap": next(
            (each.achieved for each in plan.aspirations if each.measure == "overlap_percent"), None
        ),
        "vehicles": plan.summary.vehicles_used,
        "deviation_s": plan.summary.duration_stddev_s,
    }


def _seeds(arguments: argparse.Namespace, default: int) -> range:
    return range(_FIRST_SEED, _FIRST_SEED + (arguments.seeds or default))


def _met(records: list[Record]) -> str:
    return f"{sum(record['met'] for record in records)} of {len(records)}"


def _mean(records: list[Record], name: str) -> float:
    return fmean(record[name] for record in records)


def main() -> None:
    parts = {part.__name__: part for part in (example, balance, size, scaling, reach, price, overlap)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=parts, help="default: all, with size only given --instances")
    parser.add_argument("--towns", type=Path, help="a CSV with lat and lon, from which balance makes more cases")
    parser.add_argument("--cases", type=int, default=2, help="how many it makes")
    parser.add_argument("--minutes", nargs="+", type=int, default=[75, 30, 10, 3], help="balance's deviations")
    parser.add_argument("--instances", nargs="+", type=Path, metavar="FOLDER", help="for size")
    parser.add_argument("--seconds", type=float, default=10.0, help="size's time limit")
    parser.add_argument("--seeds", type=int, help="how many, in place of each part's own number")
    parser.add_argument("--jobs", type=int, default=1, help="runs side by side")
    parser.add_argument("--results", type=Path, default=BUILD / "aspirations.jsonl")
    arguments = parser.parse_args()
    chosen = arguments.parts or [name for name in parts if name != "size" or arguments.instances]
    if "size" in chosen and not arguments.instances:
        parser.error("size needs --instances")
    journal, code = Journal(arguments.results), source_digest("anneal")
    print(f"{hardware()}.")
    for name in chosen:
        parts[name](
            arguments, lambda runs: journal.complete([run | {"code": code} for run in runs], measure, arguments.jobs)
        )


if __name__ == "__main__":
    main()
