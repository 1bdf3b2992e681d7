"""The chores that a gateway does for all days. Any number of processes may do them at once."""

import asyncio
import contextlib
import logging
import time

from haiso.days import metrics
from haiso.days.log import Log, key_of, subject
from haiso.jobs import JobStore
from haiso.jobs.errors import BrokerUnavailableError, DamagedDataError, NewerFormatError
from haiso.jobs.sweep import ORPHAN_GRACE_S

log = logging.getLogger(__name__)

_COUNT_S = 5.0


async def sweep_days(jobs: JobStore, retention_s: float, grace_s: float = ORPHAN_GRACE_S) -> None:
    """Remove the days that have not changed within the retention, and the chunks of days that were never created."""
    days, swept = Log(jobs.broker), 0
    for key in set(map(key_of, await days.stream.subjects("haiso.days.>"))):
        with contextlib.suppress(NewerFormatError, DamagedDataError):
            # Read before the entry, so that a day which is created meanwhile is seen.
            latest = await days.stream.last(f"haiso.days.{key}.>")
            if (entry := await days.last(key)) is None:
                if latest and latest.time < time.time() - grace_s:
                    await days.purge(key, through=latest.sequence)
            # A job's end is a change too, and the job is kept for as long after it.
            elif entry.stored_time < time.time() - retention_s and not (entry.job and await jobs.tied.find(entry.job)):
                swept += await days.delete(entry)
    if swept:
        log.info("old days were swept", extra={"count": swept})


async def count_days_forever(jobs: JobStore) -> None:
    """Keep the gauges up to date until cancelled."""
    stream = Log(jobs.broker).stream
    while True:
        await jobs.broker.ready.wait()
        with contextlib.suppress(BrokerUnavailableError):
            metrics.DAYS.set(await stream.count_subjects(subject("*.*")))
            metrics.DAYS_BYTES.set(await stream.size())
        await asyncio.sleep(_COUNT_S)
