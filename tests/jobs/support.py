"""Ways for a test to act as a worker, and to see what the broker holds."""

import asyncio
import contextlib
from collections.abc import AsyncIterator, Awaitable, Callable
from typing import TypeVar

from haiso.jobs import BrokerSettings, Claim, JobStore, streams
from haiso.jobs.broker import Broker
from haiso.jobs.messages import Stream
from haiso.v1.problem_pb2 import Problem
from haiso.v1.service_pb2 import Job, JobState

Found = TypeVar("Found")


async def until(condition: Callable[[], Found | Awaitable[Found]]) -> Found:
    """The condition's first true value."""
    async with asyncio.timeout(120):
        while True:
            found = condition()
            if found := await found if isinstance(found, Awaitable) else found:
                return found
            await asyncio.sleep(0.02)


def bulky(values: int) -> Problem:
    return Problem(travel=[{"matrix": {"durations_s": range(1000, 1000 + values)}}])


def result(cost: float) -> Job:
    """A checkpoint or a result that can be told by its cost."""
    return Job(plan={"summary": {"cost": cost}}, progress={"best_cost": cost}, history=[{"best_cost": cost}])


@contextlib.asynccontextmanager
async def claimed(store: JobStore) -> AsyncIterator[Claim]:
    """Hold the next job that can be run. Leaving the block without ending it is what a crash looks like."""
    while True:
        async with store.take(await store.next_run()) as claim:
            if claim:
                yield claim
                return


async def finish_next(store: JobStore, cost: float = 1) -> str:
    """Make the next job succeed, and give its id."""
    async with claimed(store) as claim:
        await claim.succeed(result(cost))
        return claim.job_id


def state(job: Job) -> str:
    return JobState.Name(job.state).removeprefix("JOB_STATE_")


async def states(store: JobStore, job_id: str, caller: str = "") -> list[str]:
    """Every state of a job, waiting for the last."""
    return [state(event.job) async for event in store.watch(caller, job_id) if event.HasField("job")]


@contextlib.asynccontextmanager
async def connection(url: str) -> AsyncIterator[Broker]:
    """A connection below the store, to do half of what a process does before it crashes."""
    broker = Broker(BrokerSettings(url=url))
    try:
        await broker.ready.wait()
        yield broker
    finally:
        await broker.close()


async def stored(url: str) -> dict[str, int]:
    """How many messages each stream holds, leaving out the empty ones."""
    async with connection(url) as broker:
        names = (streams.QUEUE, streams.RUNS, streams.JOBS, streams.BLOBS, streams.NOTICES, streams.DAYS)
        counts = {name: await Stream(broker, name).count() for name in names}
    return {name: count for name, count in counts.items() if count}
