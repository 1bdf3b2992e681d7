"""The whole service on one machine: the gateway in this process, and the broker and workers as its children."""

import asyncio
from collections.abc import Callable

from haiso.gateway import Addresses, GatewaySettings, serve
from haiso.jobs import JobStore
from haiso.runtime.merged_metrics import MergedMetrics
from haiso.runtime.supervisor import Supervisor

__all__ = ["serve_all"]

_LOOK_S = 0.25


async def serve_all(
    settings: GatewaySettings,
    store: JobStore,
    supervisor: Supervisor,
    stop: asyncio.Event,
    announce: Callable[[str], None],
) -> None:
    """Serve and supervise until `stop` is set, or a worker cannot start."""
    listening = asyncio.Event()

    def on_listening(addresses: Addresses) -> None:
        announce(f"gRPC on {addresses.grpc}")
        announce(f"HTTP on {addresses.http}")
        announce(f"The planner's page is at {addresses.http}/")
        listening.set()

    async def announce_ready() -> None:
        await store.wait_connected()
        while store.storage.is_full:
            await asyncio.sleep(_LOOK_S)
        announce("haiso is ready")

    async def supervise() -> None:
        try:
            await listening.wait()
            await supervisor.wait_ready()
            await asyncio.gather(announce_ready(), supervisor.keep_alive(lambda: store.is_stuck))
        finally:
            stop.set()

    supervising = asyncio.create_task(supervise())
    try:
        await serve(
            settings,
            store,
            stop,
            on_listening=on_listening,
            more_checks=lambda: {"workers": supervisor.can_work},
            collector=MergedMetrics(supervisor.metrics_folder),
        )
        if supervising.done():
            supervising.result()
    finally:
        supervising.cancel()
