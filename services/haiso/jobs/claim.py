"""A worker's side of the protocol: taking a job, and holding it until it ends."""

import asyncio
import contextlib
import functools
import logging
import time
from collections.abc import AsyncIterator, Awaitable, Callable
from typing import TypeVar

from nats.aio.msg import Msg

from haiso.jobs import blobs, metrics
from haiso.jobs.broker import RETRY_S, Broker
from haiso.jobs.errors import (
    BrokerUnavailableError,
    ClaimLostError,
    DamagedDataError,
    NewerFormatError,
    StorageFullError,
)
from haiso.jobs.ledger import CHECKPOINT, PROGRESS, ROADS, STATE, Ledger, pointer_to, subject, worker_subject
from haiso.jobs.queue import Delivery, Queue
from haiso.jobs.record import RUNNING, Blob, Record, decode
from haiso.v1.plan_pb2 import Progress
from haiso.v1.problem_pb2 import Problem
from haiso.v1.service_pb2 import Job

log = logging.getLogger(__name__)

Result = TypeVar("Result")

_HEARTBEATS_PER_LEASE = 5
_PROGRESS_KEPT = 200
_MAX_ERROR_LENGTH = 4000


async def _patiently(attempt: Callable[[], Awaitable[Result]]) -> Result:
    """Wait out a broker that is away or full."""
    while True:
        try:
            return await attempt()
        except (BrokerUnavailableError, StorageFullError):
            await asyncio.sleep(RETRY_S)


class Claim:
    """A job that this worker runs. Every write is fenced by the RUNNING record, and may raise ClaimLostError."""

    def __init__(self, broker: Broker, delivery: Delivery, running: Record) -> None:
        self.job_id = running.id
        self.options = running.search_options()
        self.lost = asyncio.Event()
        # The worker's answer to a caller who wants the best plan now: it returns once that is stored.
        self.on_plan_wanted: Callable[[], Awaitable[None]] | None = None
        self._broker = broker
        self._ledger = Ledger(broker)
        self._queue = Queue(broker)
        self._delivery = delivery
        self._record = running
        self._checkpoint: Blob | None = None
        self._reports = 0

    async def problem(self) -> Problem:
        """The problem as submitted."""
        return await _patiently(lambda: self._ledger.blobs.get(self._record.problem, Problem))

    async def roads(self) -> tuple[Problem, list[str]] | None:
        """What an earlier run gave to `save_roads`."""
        note = await _patiently(lambda: self._ledger.stream.last(subject(self._record.key, ROADS)))
        if note is None:
            return None
        fields = decode(note.body)
        return await _patiently(lambda: self._ledger.blobs.get(Blob(**fields["blob"]), Problem)), fields["warnings"]

    async def save_roads(self, problem: Problem, warnings: list[str]) -> None:
        """Keep the problem with its road times, so that a later run sees the same ones."""
        blob = await _patiently(lambda: self._put(problem))
        await _patiently(lambda: self._note(ROADS, pointer_to(blob, warnings=warnings)))

    async def checkpoint(self) -> Job | None:
        """The best plan of the earlier runs, with its progress and history."""
        if self._record.runs == 1:
            return None
        self._checkpoint = await _patiently(lambda: self._ledger.checkpoint_blob(self._record.key))
        return await _patiently(lambda: self._ledger.checkpoint(self._record.key))

    async def report(self, progress: Progress) -> None:
        """Publish progress, if the broker takes it now."""
        self._reports += 1
        with contextlib.suppress(BrokerUnavailableError, StorageFullError):
            await self._note(PROGRESS, progress.SerializeToString(), replace=self._reports % _PROGRESS_KEPT == 0)

    async def save_checkpoint(self, checkpoint: Job) -> bool:
        """Store the best plan so far with its progress and history, and say whether the broker took it now."""
        try:
            blob = await self._put(checkpoint)
            await self._note(CHECKPOINT, pointer_to(blob), replace=True)
        except (BrokerUnavailableError, StorageFullError):
            return False
        await self._forget_checkpoint()
        self._checkpoint = blob
        return True

    async def succeed(self, result: Job) -> None:
        """End the job with its plan, progress and history."""
        blob = await _patiently(lambda: self._put(result))
        await self._end(self._record.succeed(blob, result.progress))
        metrics.SOLVE_TIME.observe(result.plan.summary.elapsed_s)
        metrics.FINAL_SATISFACTION.observe(result.plan.summary.satisfaction)

    async def fail(self, error: str) -> None:
        """End the job with an error."""
        await self._end(self._record.fail(error[:_MAX_ERROR_LENGTH]))

    async def release(self) -> None:
        """Give the job to another worker, at no cost in attempts."""
        await self._write(self._record.release())
        await self._queue.give_back(self._delivery)

    async def _end(self, ended: Record) -> None:
        await self._write(ended)
        await self._queue.finish(self._delivery)
        await self._forget_checkpoint()

    async def _write(self, record: Record) -> None:
        if not await _patiently(lambda: self._ledger.write(record)):
            raise ClaimLostError

    async def _note(self, kind: str, body: bytes, *, replace: bool = False) -> None:
        if not await self._ledger.note(self._record, kind, body, replace=replace):
            raise ClaimLostError

    async def _put(self, message: Problem | Job) -> Blob:
        folder = blobs.folder(self._record.key, self._record.submission)
        return await self._ledger.blobs.put(folder, await blobs.serialize(message))

    async def _forget_checkpoint(self) -> None:
        if self._checkpoint:
            with contextlib.suppress(BrokerUnavailableError):  # Left to the sweep.
                await self._ledger.blobs.remove(self._checkpoint)

    async def _answer(self, question: Msg) -> None:
        if self.on_plan_wanted:
            await self.on_plan_wanted()
        await self._broker.tell(question.reply)

    async def _watch_record(self) -> None:
        """Notice a cancel or a takeover even while there is nothing to write."""
        while not self.lost.is_set():
            await asyncio.sleep(self._broker.lease_s / _HEARTBEATS_PER_LEASE)
            present = await _patiently(lambda: self._ledger.stream.last(subject(self._record.key, STATE)))
            if present is None or present.sequence > self._record.sequence:
                self.lost.set()


@contextlib.asynccontextmanager
async def take(broker: Broker, delivery: Delivery) -> AsyncIterator[Claim | None]:
    """Claim a ticket's job and keep it alive, or give None if there is nothing to run."""
    ledger = Ledger(broker)

    async def say_alive(question: Msg) -> None:
        await broker.tell(question.reply)

    async with contextlib.AsyncExitStack() as held:
        held.callback(asyncio.create_task(_beat(broker, delivery)).cancel)
        claim = None
        while claim is None and (queued := await _patiently(lambda: _make_claimable(broker, delivery))):
            running = queued.claim()
            await held.enter_async_context(broker.listen(worker_subject(running, "alive"), say_alive))
            if stored := await _patiently(functools.partial(ledger.write, running)):
                claim = Claim(broker, delivery, stored)
                await held.enter_async_context(broker.listen(worker_subject(running, "plan"), claim._answer))
                held.callback(asyncio.create_task(claim._watch_record()).cancel)
        yield claim


async def _beat(broker: Broker, delivery: Delivery) -> None:
    while True:
        await asyncio.sleep(broker.lease_s / _HEARTBEATS_PER_LEASE)
        await Queue(broker).hold(delivery)


async def _make_claimable(broker: Broker, delivery: Delivery) -> Record | None:
    """The ticket's job as a QUEUED record, or None if it has ended or is in good hands."""
    ledger, queue = Ledger(broker), Queue(broker)
    try:
        first = Record.decode(delivery.body)
        while True:
            record = await ledger.read(first.key)
            if record is None:
                # The gateway has not written the record yet, or never will; or the job was deleted, ticket first.
                if await queue.find(first.key) != first:
                    return None
                await ledger.write(first)
            elif record.ended:
                await queue.finish(delivery)
                return None
            elif record.state != RUNNING:
                return record
            elif await _is_alive(broker, record):
                return None
            elif await ledger.write(record.lose()):
                metrics.LOST_RUNS.inc()
                log.warning("the job's worker went silent", extra={"job_id": record.id})
    except (NewerFormatError, DamagedDataError) as error:
        # The ticket comes round again after its lease, perhaps to a newer worker.
        log.error("a job is passed over", extra={"cause": str(error)})
        return None


async def _is_alive(broker: Broker, running: Record) -> bool:
    """A ticket also comes round when the broker was away, and then its worker needs a moment to reconnect."""
    deadline = time.monotonic() + broker.lease_s / 2
    while (left := deadline - time.monotonic()) > 0:
        if await broker.ask(worker_subject(running, "alive"), left):
            return True
        await asyncio.sleep(RETRY_S)
    return False
