"""A worker's life: compile, report ready, work, drain."""

import asyncio
import logging
from collections.abc import Callable
from dataclasses import dataclass, replace

from haiso import engine
from haiso.jobs import BrokerSettings, JobStore
from haiso.runtime.ops import ops_listener
from haiso.worker.slot import Slot, first_of

log = logging.getLogger(__name__)

# Past this the broker must be away, and the job is left to be found as a lost run.
_DRAIN_S = 15.0
# Less often than a gateway, since workers may be many.
_PROBE_S = 5.0


@dataclass(frozen=True, slots=True, kw_only=True)
class WorkerSettings:
    """Each field is the flag of the same name."""

    http: str
    max_threads: int
    max_time_limit: float
    osrm: str | None
    slot: int


async def serve(
    settings: WorkerSettings, broker: BrokerSettings, stop: asyncio.Event, *, announce: Callable[[str], None]
) -> None:
    """Work until `stop` is set, then hand back the job that is running. The solver's thread may still be busy."""
    slot = Slot(settings.slot, settings.max_threads, settings.max_time_limit, settings.osrm, stop)
    store = JobStore(replace(broker, probe_s=_PROBE_S))

    async def start() -> None:
        await asyncio.gather(slot.warm_up(), store.wait_connected())

    async def work() -> None:
        if not engine.is_compiled():
            log.info("compiling the solver; this happens once")
        starting = asyncio.create_task(start())
        await first_of(starting, stop.wait())
        if not stop.is_set():
            starting.result()
            announce("worker ready")
            await slot.work(store)

    async def overdue() -> None:
        await stop.wait()
        await asyncio.sleep(_DRAIN_S)
        log.warning("stopping without having handed the job back")

    def checks() -> dict[str, bool]:
        return {"broker": store.connected, "solver": slot.is_ready, "running": not stop.is_set()}

    try:
        async with ops_listener(settings.http, checks) as url:
            announce(f"HTTP on {url}")
            working = asyncio.create_task(work())
            await first_of(working, overdue())
            if not working.cancelled():
                working.result()
    finally:
        await store.close()
