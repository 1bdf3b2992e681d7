"""Working days: what a short search costs against a long one, which may be a release's.

Runs that the results file already holds are not repeated, so the same command resumes, or prints its tables again.
"""

import argparse
import contextlib
import itertools
import tempfile
from concurrent.futures import ThreadPoolExecutor
from operator import itemgetter
from pathlib import Path
from statistics import fmean

from google.protobuf import json_format

from benchmarks.days import TRADES, make_day
from benchmarks.instances import verdict
from benchmarks.journal import BUILD, Journal, Record
from benchmarks.padding import minutes_saved
from benchmarks.solvers.child import Child, Solver
from benchmarks.solvers.protocol import Request
from benchmarks.tables import grouped, hardware, print_table
from haiso import v1

_DAY = itemgetter("trade", "stops", "seed", "aspire")
_ASPIRING = {"no": "", "yes": ", aspirations", "spread": ", spread"}


def main() -> None:
    arguments = _parse_arguments()
    journal = Journal(arguments.results)
    checkout = Solver("haiso", "haiso", seeded=True)
    yardstick = Solver("release", "haiso", seeded=True, revision=arguments.release) if arguments.release else checkout
    aspire = ["no", "yes"] if arguments.aspire == "both" else [arguments.aspire]
    days = list(itertools.product(arguments.trades, arguments.stops, arguments.seeds, aspire))
    short = _runs(checkout, days, arguments.seconds)
    long = _runs(yardstick, days, [seconds * arguments.factor for seconds in arguments.seconds if arguments.factor])
    work = [(checkout, run) for run in short] + [(yardstick, run) for run in long]
    with ThreadPoolExecutor(arguments.jobs) as pool:
        list(pool.map(lambda each: each[1] in journal or journal.add(each[1], _measure(*each)), work))
    print(f"{checkout.version()} against {yardstick.version()} in {arguments.factor:g} times as long. {hardware()}.")
    yardsticks = {(*_DAY(each), each["seconds"] / arguments.factor): each for each in journal.records(long)}
    records = [each | {"long": yardsticks.get((*_DAY(each), each["seconds"]))} for each in journal.records(short)]
    for seconds, group in grouped(records, itemgetter("seconds")).items():
        rows = grouped(group, lambda each: f"{each['trade']} {each['stops']}{_ASPIRING[each['aspire']]}")
        header = ("Day", "Cost", "Above the long search", "Moves a second", "The long one's", "Peak MB")
        header += ("Most saved alone, min", "Faults")
        print_table(f"{seconds:g} s", header, ([name, *_row(row)] for name, row in (rows | {"All": group}).items()))


def _parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trades", nargs="+", choices=TRADES, default=["parcels", "stores", "visits"])
    parser.add_argument("--stops", nargs="+", type=int, default=[600, 1000])
    parser.add_argument("--seeds", nargs="+", type=int, default=[11], help="each makes a day, and seeds its search")
    parser.add_argument("--aspire", choices=[*_ASPIRING, "both"], default="both", help="spread: of an hour")
    parser.add_argument("--seconds", nargs="+", type=float, default=[5.0, 10.0])
    parser.add_argument("--factor", type=float, default=15.0, help="how much longer the long search is; 0 for none")
    parser.add_argument("--release", metavar="COMMIT", help="which makes the long search, in place of the checkout")
    parser.add_argument("--jobs", type=int, default=1, help="runs side by side")
    parser.add_argument("--results", type=Path, default=BUILD / "working_days.jsonl")
    return parser.parse_args()


def _runs(solver: Solver, days: list[tuple[str, int, int, str]], limits: list[float]) -> list[Record]:
    version = solver.version()
    return [
        {"version": version, "trade": trade, "stops": stops, "seed": seed, "aspire": aspire, "seconds": seconds}
        for trade, stops, seed, aspire in days
        for seconds in limits
    ]


def _measure(solver: Solver, run: Record) -> Record:
    day = make_day(run["trade"], run["stops"], run["seed"], aspire=run["aspire"] == "yes")
    if run["aspire"] == "spread":
        day.aspirations.duration_spread_s.ideal_max = 3600
    with tempfile.TemporaryDirectory() as scratch:
        day_file, plan_file = Path(scratch, "day.json"), Path(scratch, "plan.json")
        day_file.write_text(json_format.MessageToJson(day))  # with no defaults, which a release may not know
        with contextlib.closing(Child(solver, [str(day_file)])) as child:
            figures = child.run(Request(run["seconds"], run["seed"], 1, str(plan_file)))
        plan = json_format.Parse(plan_file.read_text(), v1.Plan())
    status = verdict(day, plan)
    if status == "ok" and any(aspiration.satisfaction < 1 for aspiration in plan.aspirations):
        status = "an aspiration missed"
    routes = list(minutes_saved(day, plan)) if plan.aspirations else []
    if any(saved > max(5, minutes / 100) for minutes, saved in routes):
        status = "a padded route"
    most_saved = max((saved for _, saved in routes), default=None)
    return {"status": status, "cost": plan.summary.cost, "most_saved": most_saved, **figures}


def _row(records: list[Record]) -> list[str]:
    pairs = [(each, each["long"]) for each in records if each["long"]]
    faults = [each["status"] for each in records] + [f"the long one: {long['status']}" for _, long in pairs]
    saved = [each["most_saved"] for each in records if each["most_saved"] is not None]
    return [
        f"{fmean(map(itemgetter('cost'), records)):,.0f}",
        f"{fmean(short['cost'] / long['cost'] - 1 for short, long in pairs):+.1%}" if pairs else "–",
        f"{fmean(map(itemgetter('moves_per_s'), records)):,.0f}",
        f"{fmean(long['moves_per_s'] for _, long in pairs):,.0f}" if pairs else "–",
        f"{max(map(itemgetter('peak_mb'), records)):,.0f}",
        f"{max(saved):.1f}" if saved else "–",
        "; ".join(fault for fault in faults if not fault.endswith("ok")) or "none",
    ]


if __name__ == "__main__":
    main()
