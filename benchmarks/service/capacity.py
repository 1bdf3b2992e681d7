"""How many busy workers one broker carries. The workers are real but for the search, in whose place they sleep.

python -m benchmarks.service.capacity [--workers 25 50 75 100 150 200] [--job-s 10] [--seconds 15]
"""

import argparse
import asyncio
import logging
import os
import resource
import time
from dataclasses import dataclass, field
from pathlib import Path

import haiso
from benchmarks.service.deployment import deployment
from benchmarks.service.measures import conclude, kanto50
from haiso import v1
from haiso.jobs import BrokerSettings, Claim, JobStore, streams
from haiso.jobs.broker import Broker, patiently
from haiso.jobs.errors import ClaimLostError
from haiso.worker import search, server
from haiso.worker.outbox import Outbox
from tests.jobs.support import claimed, connection

CALLERS = 10
SLICE_S = 0.11
# A broker carries its workers while they spend this share of their time searching.
BUSY_ENOUGH = 0.95
# Past this share of its one core, the simulation itself holds the workers up.
SATURATED = 0.8


@dataclass
class Fleet:
    """Each worker submits a job, of the 50-store example, for each one that it runs."""

    url: str
    job_s: float
    problem: v1.Problem
    plan: v1.Plan
    searching: set[int] = field(default_factory=set)
    lost: int = 0

    async def work(self, number: int, delay_s: float) -> None:
        await asyncio.sleep(delay_s)
        store = JobStore(BrokerSettings(url=self.url, probe_s=server._PROBE_S))
        try:
            while True:
                await patiently(lambda: store.submit(str(number % CALLERS), "", self.problem, None))
                async with claimed(store) as claim:
                    try:
                        await self._run(number, claim)
                    except ClaimLostError:
                        self.lost += 1
        finally:
            await store.close()

    async def _run(self, number: int, claim: Claim) -> None:
        await claim.problem()
        outbox = Outbox(claim)
        sending = asyncio.create_task(outbox.send())
        self.searching.add(number)
        try:
            began = saved = time.monotonic()
            while (elapsed_s := time.monotonic() - began) < self.job_s:
                outbox.offer_progress(v1.Progress(elapsed_s=elapsed_s))
                if time.monotonic() - saved >= search.checkpoint_gap_s(elapsed_s):
                    outbox.offer_checkpoint(v1.Job(plan=self.plan))
                    saved = time.monotonic()
                await asyncio.sleep(min(SLICE_S, self.job_s - elapsed_s))
            self.searching.remove(number)
            outbox.close()
            await sending
        finally:
            sending.cancel()
        await claim.succeed(v1.Job(plan=self.plan))


async def counters(broker: Broker, pid: int) -> list[float]:
    """Messages stored, and CPU seconds of the broker and of this process."""
    stored = 0
    for name in (streams.QUEUE, streams.RUNS, streams.TURNS, streams.JOBS, streams.BLOBS):
        stored += (
            await patiently(lambda name=name: broker.jetstream(lambda api: api.stream_info(name)))
        ).state.last_seq
    ticks = Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2].split()[11:13]
    return [stored, sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK"), time.process_time()]


async def measure(fleet: Fleet, pid: int, sizes: list[int], seconds: float) -> tuple[int, dict[str, object]]:
    """Grows the fleet until it is no longer carried. Each newcomer starts at its own point of a job's length."""
    workers: list[asyncio.Task] = []
    carried, figures = 0, dict[str, object]()
    async with connection(fleet.url) as broker:
        for size in sizes:
            new = range(len(workers), size)
            workers += [asyncio.create_task(fleet.work(n, fleet.job_s * new.index(n) / len(new))) for n in new]
            await asyncio.sleep(fleet.job_s)
            before, began, shares = await counters(broker, pid), time.monotonic(), []
            while time.monotonic() < began + seconds:
                shares.append(len(fleet.searching) / size)
                await asyncio.sleep(0.05)
            after, busy = await counters(broker, pid), sum(shares) / len(shares)
            writes, theirs, ours = ((b - a) / (time.monotonic() - began) for a, b in zip(before, after, strict=True))
            figures[f"{size} workers"] = (
                f"{busy:.1%} searching, {fleet.lost} jobs taken over, {writes:,.0f} writes a second; "
                f"cores: broker {theirs:.2f}, simulation {ours:.2f}"
            )
            if busy < BUSY_ENOUGH or fleet.lost:
                if ours > SATURATED:
                    figures["a lower bound"] = "the simulation filled its core"
                break
            carried = size
        else:
            figures["a lower bound"] = "every size was carried"
    for worker in workers:
        worker.cancel()
    await asyncio.wait(workers)
    return carried, figures


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--workers", type=int, nargs="+", default=[25, 50, 75, 100, 150, 200])
    parser.add_argument("--job-s", type=float, default=10)
    parser.add_argument("--seconds", type=float, default=15, help="how long each size is measured")
    flags, problem = parser.parse_args(), kanto50()
    logging.disable(logging.WARNING)
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    with deployment() as deployed:
        fleet = Fleet(deployed.url, flags.job_s, problem, haiso.solve(problem, v1.Options(iterations=1000)))
        pid = deployed.processes["broker"][0].pid
        carried, figures = asyncio.run(measure(fleet, pid, flags.workers, flags.seconds))
    target = "one broker carries the 50 workers that the autoscaler may start"
    conclude(figures | {"workers carried": carried}, {target: carried >= 50})


if __name__ == "__main__":
    main()
