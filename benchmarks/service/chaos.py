"""Jobs through random kills and pauses of workers, gateways and brokers.

python -m benchmarks.service.chaos [--cluster] [--jobs 300] [--faults 50] [--seed 1]
"""

import argparse
import asyncio
import contextlib
import logging
import os
import random
import signal
import time
from collections import Counter
from dataclasses import dataclass

import haiso
from benchmarks.service.deployment import Deployment, deployment
from benchmarks.service.measures import conclude
from haiso import v1
from haiso.jobs import BrokerSettings, JobStore, streams
from haiso.jobs.broker import Broker
from haiso.jobs.errors import BrokerUnavailableError
from haiso.jobs.ledger import STATE, Ledger, subject
from haiso.jobs.record import FAILED, MAX_LOST_RUNS, SUCCEEDED, Record
from tests.jobs.support import connection, state, stored
from tests.service import Server, small_problem, wait_for

GATEWAYS = WORKERS = 2
DEADLINE_S = 600


@dataclass(frozen=True)
class Storm:
    """A run. The seed fixes the faults and the jobs, but not how they fall against each other."""

    jobs: int = 300
    faults: int = 50
    seed: int = 1
    cluster: bool = False
    gap_s: float = 1.4
    # Short, so that about half of the pauses outlast it and the paused worker wakes up replaced.
    lease_s: float = 2.0
    longest_pause_s: float = 6.0


@dataclass
class Outcome:
    """What happened, and each promise that was broken."""

    figures: dict[str, object]
    broken: list[str]


async def weather(storm: Storm) -> Outcome:
    """Run a storm, then check every job against the broker's own records."""
    with deployment(brokers=3 if storm.cluster else 1, gateways=GATEWAYS) as deployed:
        settings = BrokerSettings(url=deployed.url, replicas=deployed.replicas, lease_s=storm.lease_s)
        store = await JobStore.connect(settings)
        servers = [deployed.start("gateway", index) for index in range(GATEWAYS)]
        servers += [deployed.start("worker", index) for index in range(WORKERS)]
        for server in servers:
            await asyncio.to_thread(server.ready)
        began = time.monotonic()
        async with (
            asyncio.timeout(DEADLINE_S),
            connection(deployed.url) as broker,
            haiso.AsyncClient(deployed.addresses, retry_s=DEADLINE_S) as client,
        ):
            await client.validate(small_problem())
            customers = (_customer(client, storm, number) for number in range(storm.jobs))
            faults, *watched = await asyncio.gather(_inflict(storm, deployed, broker), *customers)
            outcome = await _despite_elections(lambda: _audit(Ledger(broker), watched))
            outcome.figures |= {"faults": dict(sorted(faults.items())), "seconds": time.monotonic() - began}
            await _despite_elections(lambda: store.sweep(0, grace_s=0))
            if left := await _despite_elections(lambda: stored(deployed.url)):
                outcome.broken.append(f"the sweep left {left}")
        await store.close()
    return outcome


async def _customer(client: haiso.AsyncClient, storm: Storm, number: int) -> list[v1.Event]:
    await asyncio.sleep(number / storm.jobs * storm.faults * storm.gap_s)
    # Every twentieth job lasts long enough to have a checkpoint.
    options = v1.Options(time_limit_s=2 if number % 20 == 0 else 0.2)
    job = await client.submit(small_problem(seed=number), options, request_id=str(number))
    return [event async for event in client.watch(job.id) if event.HasField("job")]


async def _inflict(storm: Storm, deployed: Deployment, broker: Broker) -> Counter[str]:
    dice, done = random.Random(storm.seed), Counter[str]()
    # One fault at a time in each place; the brokers are one place, so that a cluster keeps its majority.
    places = {place: asyncio.Lock() for place in [("broker", 0), *_places("gateway"), *_places("worker")]}

    async def strike(role: str, index: int, kind: str, seconds: float, stream: str) -> None:
        async with places[role, index]:
            if role == "broker" and storm.cluster:
                index = await _despite_elections(lambda: _leader(broker, stream))
            elif role == "worker":
                await asyncio.to_thread(_await_busy, deployed.workers[index], storm.gap_s)
            await (_pause if kind == "pause" else _kill)(deployed, role, index, seconds)
            done[f"{role} {kind}"] += 1
            if role == "worker":
                # Or on a slow machine each strike would find it still taking over the job of the last.
                await asyncio.sleep(storm.lease_s)

    async with asyncio.TaskGroup() as strikes:
        deck: list[tuple[str, int]] = []
        for _ in range(storm.faults):
            await asyncio.sleep(storm.gap_s)
            deck = deck or dice.sample(sorted(places), len(places))
            kind, stream = dice.choice(["kill", "kill", "pause"]), dice.choice([streams.QUEUE, streams.JOBS])
            strikes.create_task(strike(*deck.pop(), kind, dice.uniform(0.1, 1) * storm.longest_pause_s, stream))
    return done


def _places(role: str) -> list[tuple[str, int]]:
    return [(role, index) for index in range(GATEWAYS if role == "gateway" else WORKERS)]


def _await_busy(worker: Server, timeout_s: float) -> None:
    """Striking an idle worker proves little."""
    with contextlib.suppress(TimeoutError):
        wait_for(lambda: worker.metric("haiso_worker_busy"), timeout_s)


async def _pause(deployed: Deployment, role: str, index: int, seconds: float) -> None:
    child = deployed.processes[role][index]
    os.kill(child.pid, signal.SIGSTOP)
    await asyncio.sleep(seconds)
    os.kill(child.pid, signal.SIGCONT)


async def _kill(deployed: Deployment, role: str, index: int, seconds: float) -> None:
    child = deployed.processes[role][index]
    if child.exit_status is not None:
        raise RuntimeError(f"{role} {index} ended by itself, with status {child.exit_status}")
    child.kill()
    if role == "broker":
        await asyncio.sleep(seconds / 3)
        deployed.start_broker(index)
    else:
        await asyncio.to_thread(deployed.start(role, index).ready)


async def _leader(broker: Broker, stream: str) -> int:
    info = await broker.jetstream(lambda api: api.stream_info(stream))
    if not (info.cluster and info.cluster.leader):
        raise BrokerUnavailableError("no leader")
    return int(info.cluster.leader.removeprefix("broker-"))


async def _despite_elections(attempt):
    while True:
        try:
            return await attempt()
        except BrokerUnavailableError:
            await asyncio.sleep(0.2)


async def _audit(ledger: Ledger, watched: list[list[v1.Event]]) -> Outcome:
    histories: dict[str, list[Record]] = {}
    async for message in ledger.stream.walk(subject("*.*", STATE)):
        record = Record.decode(message.body, message.sequence)
        histories.setdefault(record.id, []).append(record)
    broken = [] if len(histories) == len(watched) else [f"{len(watched)} requests made {len(histories)} jobs"]
    for number, events in enumerate(watched):
        if fault := _fault(number, events, histories.get(events[0].job_id, [])):
            broken.append(f"job {number} {fault}")
    last = [history[-1] for history in histories.values()]
    figures: dict[str, object] = {
        "ends": dict(Counter(record.state for record in last)),
        "lost runs": sum(record.lost_runs for record in last),
    }
    return Outcome(figures, broken)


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
    for name in ("jobs", "faults", "seed"):
        parser.add_argument(f"--{name}", type=int, default=getattr(Storm, name))
    logging.disable(logging.WARNING)  # That the broker is away is no news here.
    outcome = asyncio.run(weather(Storm(**vars(parser.parse_args()))))
    target = "none lost, none finished twice, every plan valid, no state missed, no orphan data"
    conclude(outcome.figures | {"broken": outcome.broken}, {target: not outcome.broken})


if __name__ == "__main__":
    main()
