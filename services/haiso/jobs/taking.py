"""From a run to a claim: what a worker does with each state that it may find the job in."""

import asyncio
import contextlib
import functools
import logging
import time
from collections.abc import AsyncIterator

from nats.aio.msg import Msg

from haiso.jobs import metrics
from haiso.jobs.broker import RETRY_S, Broker, patiently
from haiso.jobs.claim import Claim
from haiso.jobs.errors import DamagedDataError, NewerFormatError
from haiso.jobs.ledger import Ledger, worker_subject
from haiso.jobs.messages import Delivery
from haiso.jobs.queue import Queue
from haiso.jobs.record import RUNNING, Record

log = logging.getLogger(__name__)


@contextlib.asynccontextmanager
async def take(broker: Broker, run: Delivery) -> AsyncIterator[Claim | None]:
    """Claim a run's job and keep it alive, or give None if there is nothing to run."""
    ledger = Ledger(broker)

    async def say_alive(question: Msg) -> None:
        await broker.tell(question.reply)

    async with contextlib.AsyncExitStack() as held:
        held.callback(asyncio.create_task(_beat(broker, run)).cancel)
        claim = None
        while claim is None and (queued := await patiently(lambda: _make_claimable(broker, run))):
            running = queued.claim()
            await held.enter_async_context(broker.listen(worker_subject(running, "alive"), say_alive))
            if stored := await patiently(functools.partial(ledger.write, running)):
                claim = await held.enter_async_context(Claim(broker, run, stored).attended())
        yield claim


async def _beat(broker: Broker, run: Delivery) -> None:
    while True:
        await asyncio.sleep(broker.heartbeat_s)
        await Queue(broker).hold(run)


async def _make_claimable(broker: Broker, run: Delivery) -> Record | None:
    """The run's job as a QUEUED record, or None if it has ended or is in good hands."""
    ledger, queue = Ledger(broker), Queue(broker)
    try:
        first = Record.decode(run.body)
        while True:
            record = await ledger.read(first.key)
            is_own = record is not None and record.submission == first.submission
            if not is_own and await queue.find(first.key) != first:
                # The job was deleted, ticket first.
                await queue.finish(run, first)
                return None
            if record is None:
                # The gateway has not written the record yet, or never will.
                await ledger.write(first.create())
            elif record.ended:
                await queue.finish(run, record if is_own else first)
                return None
            elif record.state != RUNNING:
                return record
            elif await _is_alive(broker, record):
                return None
            elif await ledger.write(record.lose()):
                metrics.LOST_RUNS.inc()
                log.warning("the job's worker went silent", extra=record.log_fields)
    except (NewerFormatError, DamagedDataError) as error:
        # The run comes round again after its lease, perhaps to a newer worker.
        log.error("a job is passed over", extra={"cause": str(error)})
        return None


async def _is_alive(broker: Broker, running: Record) -> bool:
    """A run also comes round when the broker was away, and then its worker needs a moment to reconnect."""
    deadline = time.monotonic() + broker.lease_s / 2
    while (left := deadline - time.monotonic()) > 0:
        if await broker.ask(worker_subject(running, "alive"), left):
            return True
        await asyncio.sleep(RETRY_S)
    return False
