"""The job store as a gateway runs it, with the sweep in the background."""

import asyncio
import contextlib
from collections.abc import AsyncIterator

from haiso.jobs import BrokerSettings, JobStore

__all__ = ["swept_store"]

_FIRST_CONNECT_S = 2.0


@contextlib.asynccontextmanager
async def swept_store(broker: BrokerSettings, *, max_queued: int, retention_s: float) -> AsyncIterator[JobStore]:
    """A store that sweeps itself and watches its storage.

    If the broker is away it is yielded unconnected, so that probes are answered.
    """
    store = JobStore(broker, max_queued=max_queued)
    chores = [asyncio.create_task(chore) for chore in (store.sweep_forever(retention_s), store.watch_storage_forever())]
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
