"""Following a job's events."""

import asyncio
import contextlib
from collections.abc import AsyncGenerator

from nats.aio.msg import Msg

from haiso.jobs.broker import Broker
from haiso.jobs.ledger import PROGRESS, STATE, Ledger, subject
from haiso.jobs.record import Record
from haiso.v1.plan_pb2 import Progress
from haiso.v1.service_pb2 import Event

# Wake-ups can be lost, so a watcher also looks this often.
_POLL_S = 2.0


async def follow(broker: Broker, ledger: Ledger, record: Record, cursor: int) -> AsyncGenerator[Event]:
    """Events past the cursor, to the job's end. Each is read on demand, so nothing piles up behind a slow watcher."""
    woken = asyncio.Event()

    async def wake(_: Msg) -> None:
        woken.set()

    async with broker.listen(f"haiso.wake.{record.key}.*", wake):
        while not (record.ended and record.sequence <= cursor):
            woken.clear()
            async for message in ledger.stream.walk(subject(record.key, "*"), cursor):
                cursor = message.sequence
                if message.subject == subject(record.key, PROGRESS):
                    yield Event(job_id=record.id, cursor=cursor, progress=Progress.FromString(message.body))
                elif message.subject == subject(record.key, STATE):
                    change = Record.decode(message.body)
                    yield Event(job_id=record.id, cursor=cursor, job=await ledger.to_job(change))
                    if change.ended:
                        return
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(_POLL_S):
                    await woken.wait()
            if not woken.is_set():
                record = await ledger.reread(record)
