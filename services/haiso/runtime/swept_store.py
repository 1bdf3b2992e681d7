"""The job store as a gateway runs it, with the sweep in the background."""

import asyncio
import contextlib
import logging
from collections.abc import AsyncIterator

from haiso.days import count_days_forever, sweep_days
from haiso.errors import HaisoError
from haiso.jobs import BrokerSettings, JobStore

__all__ = ["swept_store"]

log = logging.getLogger(__name__)

_FIRST_CONNECT_S = 2.0


@contextlib.asynccontextmanager
async def swept_store(broker: BrokerSettings, *, max_queued: int, retention_s: float) -> AsyncIterator[JobStore]:
    """A store that sweeps its jobs and days, and watches its storage.

    If the broker is away it is yielded unconnected, so that probes are answered.
    """
    store = JobStore(broker, max_queued=max_queued)
    loops = _sweep_forever(store, retention_s), store.watch_storage_forever(), count_days_forever(store)
    chores = list(map(asyncio.create_task, loops))
    try:
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(_FIRST_CONNECT_S):
                await store.wait_connected()
                await store.storage.review()
        yield store
    finally:
        for chore in chores:
            chore.cancel()
        await store.close()


async def _sweep_forever(store: JobStore, retention_s: float) -> None:
    """Often enough that nothing outstays its retention by more than a quarter."""
    while True:
        await store.broker.ready.wait()
        try:
            await store.sweep(retention_s)
            await sweep_days(store, retention_s)
        except HaisoError as error:
            log.warning("the sweep stopped short", extra={"cause": str(error)})
        await asyncio.sleep(min(max(retention_s / 4, 1), 3600))
