"""The whole service on one machine: the gateway in this process, and the broker and workers as its children."""

import asyncio
from collections.abc import Callable

from haiso.gateway import Addresses, GatewaySettings, serve
from haiso.jobs import JobStore
from haiso.runtime.merged_metrics import MergedMetrics
from haiso.runtime.ops import ops_app
from haiso.runtime.supervisor import Supervisor

__all__ = ["serve_all"]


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

    async def supervise() -> None:
        try:
            await listening.wait()
            await supervisor.wait_ready()
            await store.wait_connected()
            announce("haiso is ready")
            await supervisor.keep_alive()
        finally:
            stop.set()

    def is_ready() -> bool:
        return store.connected and supervisor.can_work and not stop.is_set()

    supervising = asyncio.create_task(supervise())
    try:
        ops = ops_app(is_ready, MergedMetrics(supervisor.metrics_folder))
        await serve(settings, store, stop, on_listening=on_listening, ops=ops)
        if supervising.done():
            supervising.result()
    finally:
        supervising.cancel()
