"""Following a day's revisions."""

import asyncio
import contextlib
from collections.abc import AsyncGenerator, Awaitable, Callable

from haiso.days.entry import Entry
from haiso.days.errors import DayNotFoundError
from haiso.days.log import Log, subject
from haiso.jobs.broker import Broker

# Wake-ups can be lost, so a watcher also looks this often.
_POLL_S = 2.0


async def follow(
    broker: Broker, log: Log, look: Callable[[], Awaitable[Entry]], revision: int
) -> AsyncGenerator[Entry]:
    """The entry of each kept revision past this one. `look` gives the day's last entry, once its job is dealt with."""
    woken = asyncio.Event()

    async def wake(_: object) -> None:
        woken.set()

    last = first = await look()
    revision = max(revision, last.oldest_revision - 1)
    sequence = last.sequence if revision >= last.revision else 0
    async with broker.listen(f"haiso.wake.{first.key}.log", wake):
        while True:
            # Its job's end is no write to the day until somebody looks.
            job_changes = last.job and broker.listen(f"haiso.wake.{last.job.key}.state", wake)
            async with job_changes or contextlib.nullcontext():
                woken.clear()
                earlier, last = last, await look()
                async for message in log.stream.walk(subject(first.key), sequence):
                    entry, sequence = Entry.decode(message), message.sequence
                    if entry.is_deleted or entry.create_time != first.create_time:
                        raise DayNotFoundError(f"day {first.id} has been deleted")
                    if entry.revision > revision:
                        revision = entry.revision
                        yield entry
                if last.job == earlier.job:
                    with contextlib.suppress(TimeoutError):
                        async with asyncio.timeout(_POLL_S):
                            await woken.wait()
