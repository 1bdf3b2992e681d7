"""Whether the checkout makes the very same plans as an earlier commit, from the same seeds on this machine.

Moving and renaming code must change no plan. The command exits with 1 if any differs.
"""

import argparse
import hashlib
import pickle
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import haiso
from benchmarks import release
from benchmarks.cases import kanto50
from benchmarks.days import TRADES, make_day
from benchmarks.replan import at_eleven
from benchmarks.tables import print_table
from haiso import v1

Case = tuple[str, v1.Problem, v1.Options]

# This runs on the other commit's source too, so it uses only the public API.
_SOLVER = """
import pickle, sys
import haiso
plans = []
for _, problem, options in pickle.load(sys.stdin.buffer):
    problem.DiscardUnknownFields()  # Routes that are sent back may have newer figures.
    plans.append(haiso.solve(problem, options))
pickle.dump(plans, sys.stdout.buffer)
"""


def cases() -> Iterator[Case]:
    """Days that between them take the search through every phase."""
    short, two_threads = v1.Options(iterations=8000, seed=1), v1.Options(iterations=8000, seed=1, threads=2)
    for trade in TRADES:
        yield trade, make_day(trade, 150, 1), short
        yield f"{trade}, aspirations", make_day(trade, 150, 1, aspire=True), short
    yield "two threads, a plan in parts", make_day("visits", 300, 1), two_threads
    yield "two threads, whole plans", make_day("parcels", 100, 1), two_threads
    dear, scarce = make_day("couriers", 100, 1), make_day("stores", 100, 1)
    dear.vehicles[0].cost.fixed = 1e6
    yield "fleet minimisation", dear, short
    for truck in scarce.vehicles:
        truck.count = 2
    yield "a fleet that is too small", scarce, short
    yield "breeding", make_day("visits", 70, 1), v1.Options(iterations=360_000, seed=1)
    yield "breeding, two threads", make_day("stores", 70, 1), v1.Options(iterations=180_000, seed=1, threads=2)
    for trade in ("parcels", "couriers"):
        day = make_day(trade, 200, 1)
        yield f"replanning {trade}", at_eleven(day, haiso.solve(day, short), 1), short
    impossible = make_day("stores", 60, 1)
    impossible.aspirations.vehicles_used.ideal_max = 1
    yield "an aspiration out of reach", impossible, short
    yield "the paper's method", kanto50(), v1.Options(iterations=200_000, seed=1, method=v1.Method.METHOD_PAPER)


def fingerprints(source: Path, problems: bytes) -> list[str]:
    """Of the plans that the source in this folder makes: who serves what, and when."""
    command, environment = [sys.executable, "-c", _SOLVER], release.environment(source)
    done = subprocess.run(command, input=problems, stdout=subprocess.PIPE, env=environment, cwd=source, check=True)
    return [hashlib.sha256(repr(_schedule(plan)).encode()).hexdigest()[:12] for plan in pickle.loads(done.stdout)]


def _schedule(plan: v1.Plan) -> list[object]:
    return [
        (route.vehicle, route.copy, [(step.stop, step.reload, step.break_id, step.start_s) for step in route.steps])
        for route in plan.routes
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit")
    commit, chosen = parser.parse_args().commit, list(cases())
    then, now = (fingerprints(release.unpacked(each), pickle.dumps(chosen)) for each in (commit, None))
    rows = zip((name for name, _, _ in chosen), then, now, strict=True)
    header = ("Case", commit, "Checkout", "")
    print_table("Seeded plans", header, ((name, old, new, "differs" * (old != new)) for name, old, new in rows))
    sys.exit(then != now)


if __name__ == "__main__":
    main()
