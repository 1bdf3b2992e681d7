"""The faults of a storm, and where they strike."""

import asyncio
import contextlib
import os
import random
import signal
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

from benchmarks.service.deployment import Deployment
from benchmarks.service.links import Network, Place
from haiso.jobs import streams
from haiso.jobs.broker import Broker
from haiso.jobs.errors import BrokerUnavailableError
from tests.disks import fill
from tests.service import Server, wait_for

GATEWAYS = WORKERS = 2


@dataclass(frozen=True)
class Storm:
    """A run. The seed fixes the faults and the jobs, but not how they fall against each other."""

    jobs: int = 300
    faults: int = 50
    seed: int = 1
    cluster: bool = False
    full_disks: bool = False
    gap_s: float = 1.4
    # Short, so that about half of the faults outlast it and the worker that is struck comes back replaced.
    lease_s: float = 2.0
    longest_fault_s: float = 6.0


class Faults:
    """Strikes each process in turn, with each kind of fault in turn, both in shuffled order."""

    def __init__(self, storm: Storm, deployed: Deployment, network: Network, broker: Broker) -> None:
        self._storm = storm
        self._deployed = deployed
        self._network = network
        self._broker = broker
        self._done = Counter[str]()
        # One fault at a time in each place; the brokers are one place, so that a cluster keeps its majority.
        places = [
            ("broker", 0),
            *(("gateway", at) for at in range(GATEWAYS)),
            *(("worker", at) for at in range(WORKERS)),
        ]
        self._places = {place: asyncio.Lock() for place in places}

    async def inflict(self, on_fault: Callable[[int], None]) -> Counter[str]:
        """Run them all, and count them by role and kind. `on_fault` is given the number of each as it is dealt."""
        storm, dice = self._storm, random.Random(self._storm.seed)
        deck: list[Place] = []
        kinds: dict[str, list[str]] = {}
        # On a slow machine the storm slows down as a whole, or the last faults would find no job and no other fault.
        ahead = asyncio.Semaphore(2 * len(self._places))
        async with asyncio.TaskGroup() as strikes:
            for number in range(1, storm.faults + 1):
                await ahead.acquire()
                on_fault(number)
                await asyncio.sleep(storm.gap_s)
                deck = deck or dice.sample(sorted(self._places), len(self._places))
                role, index = deck.pop()
                kinds[role] = kinds.get(role) or dice.sample(self._kinds(role), len(self._kinds(role)))
                seconds = dice.uniform(0.1, 1) * storm.longest_fault_s
                stream = dice.choice([streams.QUEUE, streams.RUNS, streams.JOBS, streams.BLOBS, streams.DAYS])
                strike = strikes.create_task(self._strike(role, index, kinds[role].pop(), seconds, stream))
                strike.add_done_callback(lambda _: ahead.release())
        return self._done

    def _kinds(self, role: str) -> list[str]:
        has_links = role != "broker" or self._storm.cluster
        return (
            ["kill", "pause"] + ["cut", "stall"] * has_links + ["fill"] * (role == "broker" and self._storm.full_disks)
        )

    async def _strike(self, role: str, index: int, kind: str, seconds: float, stream: str) -> None:
        async with self._places[role, index]:
            if role == "broker" and self._storm.cluster:
                index = await despite_elections(lambda: self._leader(stream))
            elif role == "worker":
                await asyncio.to_thread(_await_busy, self._deployed.workers[index], self._storm.gap_s)
            if (status := self._deployed.processes[role][index].exit_status) is not None:
                raise RuntimeError(f"{role} {index} ended by itself, with status {status}")
            await getattr(self, f"_{kind}")(role, index, seconds)
            self._done[f"{role} {kind}"] += 1
            if role == "worker":
                # Or on a slow machine each strike would find it still taking over the job of the last.
                await asyncio.sleep(self._storm.lease_s)

    async def _pause(self, role: str, index: int, seconds: float) -> None:
        child = self._deployed.processes[role][index]
        os.kill(child.pid, signal.SIGSTOP)
        await asyncio.sleep(seconds)
        os.kill(child.pid, signal.SIGCONT)

    async def _kill(self, role: str, index: int, seconds: float) -> None:
        self._deployed.processes[role][index].kill()
        if role == "broker":
            await asyncio.sleep(seconds / 3)
            self._deployed.start_broker(index)
        else:
            await asyncio.to_thread(self._deployed.start(role, index).ready)

    async def _cut(self, role: str, index: int, seconds: float) -> None:
        for link in self._network.links_of((role, index)):
            link.cut()
        await self._mend(role, index, seconds)

    async def _stall(self, role: str, index: int, seconds: float) -> None:
        for link in self._network.links_of((role, index)):
            link.stall()
        await self._mend(role, index, seconds)

    async def _mend(self, role: str, index: int, after_s: float) -> None:
        await asyncio.sleep(after_s)
        for link in self._network.links_of((role, index)):
            link.mend()

    async def _fill(self, role: str, index: int, seconds: float) -> None:
        """Then does what an operator must: makes room, and restarts the broker."""
        ballast = await asyncio.to_thread(fill, self._deployed.disks[index])
        await asyncio.sleep(seconds)
        ballast.unlink()
        await self._kill(role, index, 0)

    async def _leader(self, stream: str) -> int:
        info = await self._broker.jetstream(lambda api: api.stream_info(stream))
        if not (info.cluster and info.cluster.leader):
            raise BrokerUnavailableError("no leader")
        return int(info.cluster.leader.removeprefix("broker-"))


def _await_busy(worker: Server, timeout_s: float) -> None:
    """Striking an idle worker proves little."""
    with contextlib.suppress(TimeoutError):
        wait_for(lambda: worker.metric("haiso_worker_busy"), timeout_s)


async def despite_elections(attempt):
    """The result of the first attempt that the broker answers."""
    while True:
        try:
            return await attempt()
        except BrokerUnavailableError:
            await asyncio.sleep(0.2)
