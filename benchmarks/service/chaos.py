"""Several callers' jobs and days through random kills, pauses, cut and stalled links, and full disks.

python -m benchmarks.service.chaos [--cluster] [--full-disks] [--jobs 300] [--faults 50] [--seed 1]
"""

import argparse
import asyncio
import base64
import contextlib
import functools
import itertools
import logging
import secrets
import sys
import time
from collections import Counter
from collections.abc import AsyncIterator
from dataclasses import dataclass

from aiohttp import web
from aiohttp.test_utils import RawTestServer

import haiso
from benchmarks.service.day_writers import Told, live_days, with_room
from benchmarks.service.deployment import Deployment, deployment
from benchmarks.service.faults import GATEWAYS, WORKERS, Faults, Storm, despite_elections
from benchmarks.service.links import Network
from benchmarks.service.measures import conclude
from haiso import v1
from haiso.days import sweep_days
from haiso.jobs import BrokerSettings, JobStore
from haiso.jobs.ledger import STATE, Ledger, subject
from haiso.jobs.record import FAILED, MAX_LOST_RUNS, SUCCEEDED, Record
from tests.jobs.support import connection, state, stored
from tests.service import small_problem

KEYS = {caller: secrets.token_hex(16) for caller in ("north", "south", "west")}
WITH_DAYS = ("north", "south")
DISK_MB = 256
# How long after the last fault the jobs may take, and then their webhooks and the last tickets.
AFTERMATH_S, SETTLING_S = 600, 90


@dataclass
class Outcome:
    """What happened, and each promise that was broken."""

    figures: dict[str, object]
    broken: list[str]


async def weather(storm: Storm) -> Outcome:
    """Run a storm, then check every job against the broker's own records."""
    async with contextlib.AsyncExitStack() as stack:
        network = stack.enter_context(contextlib.closing(Network()))
        size = {"brokers": 3 if storm.cluster else 1, "disk_mb": DISK_MB if storm.full_disks else None}
        deployed = stack.enter_context(deployment(gateways=GATEWAYS, network=network, **size))
        store = await JobStore.connect(
            BrokerSettings(url=deployed.url, replicas=deployed.replicas, lease_s=storm.lease_s)
        )
        stack.push_async_callback(store.close)
        posted = await stack.enter_async_context(_receiver(deployed))
        broker = await stack.enter_async_context(connection(deployed.url))
        clients = await _start(deployed, stack)
        is_over = asyncio.Event()
        living = {caller: asyncio.create_task(live_days(clients[caller], is_over, storm.seed)) for caller in WITH_DAYS}

        began, customers = time.monotonic(), list[asyncio.Task]()

        def keep_pace(fault: int) -> None:
            for number in range(len(customers), storm.jobs * fault // storm.faults):
                customers.append(asyncio.create_task(_customer(clients[[*KEYS][number % len(KEYS)]][0], number)))
            if fault % 100 == 0:
                print(f"fault {fault}: {sum(each.done() for each in customers)} jobs have ended", file=sys.stderr)

        faults = await Faults(storm, deployed, network, broker).inflict(keep_pace)
        is_over.set()
        await asyncio.wait([*customers, *living.values()], timeout=AFTERMATH_S)
        watched = [customer.result() if customer.done() else "never ended" for customer in customers]
        outcome = await despite_elections(lambda: _audit(Ledger(broker), watched))
        day_jobs = await _audit_days(store, living, outcome)
        outcome.figures |= {"faults": dict(sorted(faults.items())), "seconds": time.monotonic() - began}
        if left := await _sweep_up(store, deployed.url):
            outcome.broken.append(f"the sweep left {left}")
        if unposted := storm.jobs + day_jobs - len(posted):
            outcome.broken.append(f"{unposted} jobs had no webhook")
        outcome.figures["repeated webhooks"] = posted.total() - len(posted)
    return outcome


@contextlib.asynccontextmanager
async def _receiver(deployed: Deployment) -> AsyncIterator[Counter[str]]:
    """Gives every caller a webhook, and counts the posts for each job."""
    posted = Counter[str]()

    async def receive(request: web.BaseRequest) -> web.Response:
        posted[(await request.json())["data"]["id"]] += 1
        return web.Response()

    async with RawTestServer(receive) as server:
        secret, path = base64.b64encode(secrets.token_bytes(24)).decode(), deployed.folder / "webhooks"
        path.write_text("".join(f"{caller}={server.make_url('/')} whsec_{secret}\n" for caller in KEYS))
        deployed.variables["HAISO_WEBHOOKS_FILE"] = str(path)
        yield posted


async def _start(deployed: Deployment, stack: contextlib.AsyncExitStack) -> dict[str, list[haiso.AsyncClient]]:
    """For each caller, a client that begins at each gateway."""
    deployed.variables["HAISO_API_KEYS"] = ",".join(map("=".join, KEYS.items()))
    servers = [deployed.start("gateway", index) for index in range(GATEWAYS)]
    servers += [deployed.start("worker", index) for index in range(WORKERS)]
    for server in servers:
        await asyncio.to_thread(server.ready)
    orders = [deployed.addresses[first:] + deployed.addresses[:first] for first in range(GATEWAYS)]
    clients = {
        caller: [haiso.AsyncClient(order, api_key=key, retry_s=AFTERMATH_S) for order in orders]
        for caller, key in KEYS.items()
    }
    for client in itertools.chain(*clients.values()):
        await (await stack.enter_async_context(client)).validate(small_problem())
    return clients


async def _customer(client: haiso.AsyncClient, number: int) -> list[v1.Event] | str:
    """The job's changes of state, or what went wrong."""
    # Every twentieth job lasts long enough to have a checkpoint.
    options = v1.Options(time_limit_s=2 if number % 20 == 0 else 0.2)
    try:
        job = await with_room(lambda: client.submit(small_problem(seed=number), options, request_id=str(number)))
        return [event async for event in client.watch(job.id) if event.HasField("job")]
    except haiso.ServiceError as error:
        return f"was answered {error.code}: {error}"


async def _sweep_up(store: JobStore, url: str) -> dict[str, int]:
    """What the broker still holds once all is swept and every lease has run out."""
    deadline = time.monotonic() + SETTLING_S
    while True:
        await despite_elections(lambda: store.sweep(0, grace_s=0))
        await despite_elections(lambda: sweep_days(store, 0, grace_s=0))
        if not (left := await despite_elections(lambda: stored(url))) or time.monotonic() > deadline:
            return left
        await asyncio.sleep(0.5)


async def _audit(ledger: Ledger, watched: list[list[v1.Event] | str]) -> Outcome:
    histories: dict[str, list[Record]] = {}
    async for message in ledger.stream.walk(subject("*.*", STATE)):
        record = Record.decode(message.body, message.sequence)
        if not record.day:
            histories.setdefault(record.id, []).append(record)
    broken = [] if len(histories) == len(watched) else [f"{len(watched)} requests made {len(histories)} jobs"]
    for number, events in enumerate(watched):
        if fault := events if isinstance(events, str) else _fault(number, events, histories.get(events[0].job_id, [])):
            broken.append(f"job {number} {fault}")
    last = [history[-1] for history in histories.values()]
    figures: dict[str, object] = {
        "ends": dict(Counter(record.state for record in last)),
        "lost runs": sum(record.lost_runs for record in last),
    }
    return Outcome(figures, broken)


async def _audit_days(store: JobStore, living: dict[str, asyncio.Task[list[Told]]], outcome: Outcome) -> int:
    """Adds to the outcome, and counts the days' jobs."""
    figures = Counter[str]()
    for caller, days in living.items():
        if not days.done():
            outcome.broken.append(f"a day of {caller} never ended")
            continue
        for day in days.result():
            ends = Counter[str]()
            for job in day.jobs:
                warning = await despite_elections(functools.partial(store.tied.warning, caller, job.id))
                if job.error and "workers were lost" not in job.error:
                    day.faults.append(f"had a job that failed: {job.error}")
                if warning and warning not in job.plan.warnings:
                    day.faults.append(f"dropped the plan of job {job.id} in silence")
                ends["failed jobs" if job.error else "dropped plans" if warning else "taken plans"] += 1
            outcome.broken += [f"day {day.id} {fault}" for fault in day.broken(ends["taken plans"])]
            figures += ends + Counter(days=1, updates=len(day.revisions), jobs=len(day.jobs))
    outcome.figures["days"] = dict(figures)
    return figures["jobs"]


def _fault(number: int, events: list[v1.Event], history: list[Record]) -> str:
    if [record.ended for record in history] != [False] * (len(history) - 1) + [True]:
        return f"did not end exactly once: {[record.state for record in history]}"
    if [(event.cursor, state(event.job)) for event in events] != [(each.sequence, each.state) for each in history]:
        return "had a watcher who missed or repeated a state"
    if (history[-1].state, history[-1].lost_runs) == (FAILED, MAX_LOST_RUNS):
        return ""
    if history[-1].state != SUCCEEDED:
        return f"ended {history[-1].state}: {history[-1].error}"
    plan = events[-1].job.plan
    scored = haiso.evaluate(small_problem(seed=number), plan)
    return "has an invalid plan" if scored.violations or scored.unassigned or scored.routes != plan.routes else ""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cluster", action="store_true", help="three brokers and replicas; faults hit a leader")
    parser.add_argument("--full-disks", action="store_true", help="also fill the brokers' disks; needs root on Linux")
    for name in ("jobs", "faults", "seed"):
        parser.add_argument(f"--{name}", type=int, default=getattr(Storm, name))
    logging.disable(logging.WARNING)  # That the broker is away is no news here.
    outcome = asyncio.run(weather(Storm(**vars(parser.parse_args()))))
    target = "none lost, none finished twice, every plan valid, no state, update or webhook missed, no orphan data"
    conclude(outcome.figures | {"broken": outcome.broken}, {target: not outcome.broken})


if __name__ == "__main__":
    main()
