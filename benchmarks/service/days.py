"""What a quote and a report cost on a stored day, through the gateway, and the room that 1,000 reports take.

python -m benchmarks.service.days [--trade parcels] [--matrix] [--reports 1000]
"""

import argparse
import asyncio
import statistics
import time
from collections.abc import Callable
from functools import partial

import numpy as np

from benchmarks.days import TRADES, make_day
from benchmarks.service.deployment import deployment
from benchmarks.service.measures import conclude
from haiso import Client, v1
from haiso.jobs import streams
from haiso.jobs.messages import Stream
from tests.jobs.support import connection

_LARGE, _SMALL, _QUOTES, _ANSWERED = 1000, 100, 21, 21
_SLOTS = [v1.Window(start_s=start_s, end_s=start_s + 5400) for start_s in range(9 * 3600, 18 * 3600, 5400)]
_METRES_PER_DEGREE, _SPEED_M_S = 111_200, 7


def with_matrix(problem: v1.Problem) -> v1.Problem:
    """Straight lines in place of the estimate, as many cells as road times have."""
    points = np.array([(each.lat, each.lon * np.cos(np.radians(each.lat))) for each in problem.locations])
    metres = np.linalg.norm(points[:, None] - points, axis=2).ravel() * _METRES_PER_DEGREE
    cells = {"distances_m": metres.astype(int).tolist(), "durations_s": (metres / _SPEED_M_S).astype(int).tolist()}
    problem.travel[0].matrix.CopyFrom(v1.Matrix(**cells))
    return problem


def planned(client: Client, problem: v1.Problem) -> v1.Day:
    day = client.create_day(problem)
    *_, _end = client.watch(client.plan_day(day.id, v1.Options(time_limit_s=3)).id)
    return client.get_day(day.id)


def reports(day: v1.Day) -> list[list[v1.Update]]:
    """Every stop in the order of its time, each a minute later than planned."""
    steps = sorted((step.start_s, step.stop) for route in day.plan.routes for step in route.steps if step.stop)
    return [[v1.Update(done={"stop": stop, "start_s": start_s + 60})] for start_s, stop in steps]


def milliseconds(call: Callable[[], object]) -> float:
    began = time.perf_counter()
    call()
    return 1000 * (time.perf_counter() - began)


async def stored_bytes(url: str) -> int:
    async with connection(url) as broker:
        return await Stream(broker, streams.DAYS).size()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trade", choices=TRADES, default="parcels")
    parser.add_argument("--matrix", action="store_true", help="bring travel times as a matrix")
    parser.add_argument("--reports", type=int, default=_LARGE)
    arguments = parser.parse_args()
    problems = [make_day(arguments.trade, stops, 1) for stops in (_LARGE, _SMALL)]
    with deployment() as deployed, Client(deployed.start("gateway", 0).ready().address) as client:
        deployed.start("worker", 0).ready()
        large, small = (planned(client, with_matrix(each) if arguments.matrix else each) for each in problems)
        quotes = []
        for stop in large.problem.stops[:_QUOTES]:
            new = v1.Stop(id="new", location=stop.location, service_s=stop.service_s, delivery=stop.delivery)
            quotes.append(milliseconds(partial(client.quote_stop, large.id, new, _SLOTS)))
        # The two days' reports are interleaved, so that a slow spell of the machine falls on both.
        quiet: dict[str, list[float]] = {large.id: [], small.id: []}
        answered, of_small = [], reports(small)
        for number, updates in enumerate(reports(large)[: arguments.reports]):
            if number % (_LARGE // _ANSWERED) == 0:
                answered.append(milliseconds(partial(client.update_day, large.id, updates)))
            else:
                quiet[large.id].append(milliseconds(partial(client.update_day, large.id, updates, omit_day=True)))
            if number % (_LARGE // _SMALL) == 0 and of_small:
                call = partial(client.update_day, small.id, of_small.pop(0), omit_day=True)
                quiet[small.id].append(milliseconds(call))
        client.delete_day(small.id)
        last, stored = client.get_day(large.id), asyncio.run(stored_bytes(deployed.url))
    quote_ms, update_ms, large_ms, small_ms = map(statistics.median, (quotes, answered, *quiet.values()))
    figures = {
        "a quote for six slots, ms": quote_ms,
        "a report, ms": update_ms,
        "with omit_day, ms": large_ms,
        "the same on 100 stops, ms": small_ms,
        "reports": last.revision - large.revision,
        "bytes of the day before them": large.ByteSize(),
        "stored bytes / those": stored / large.ByteSize(),
    }
    targets = {
        "a quote takes at most 300 ms": quote_ms <= 300,
        "a report takes at most 200 ms": update_ms <= 200,
        "and at most three times as long as on 100 stops": large_ms <= 3 * small_ms,
        "at most 20 times the day's bytes are stored": stored <= 20 * large.ByteSize(),
    }
    conclude(figures, targets)


if __name__ == "__main__":
    main()
