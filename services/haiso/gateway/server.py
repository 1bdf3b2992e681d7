"""Runs both listeners until told to stop."""

import asyncio
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass

from prometheus_client import REGISTRY
from prometheus_client.registry import Collector

from haiso.addresses import join_address, split_address
from haiso.gateway.dispatch import Dispatcher
from haiso.gateway.grpc_server import grpc_listener
from haiso.gateway.http_server import http_listener
from haiso.gateway.settings import GatewaySettings
from haiso.gateway.webhooks import posting_webhooks
from haiso.jobs import JobStore
from haiso.runtime.ops import Checks, ops_app

__all__ = ["Addresses", "serve"]

# Once the gateway is told to stop: the time for calls in flight, and for the last of them to be told to try again.
_CALLS_GRACE_S, _GRACE_S = 4.0, 5.0


@dataclass(frozen=True, slots=True)
class Addresses:
    """Where a gateway listens, as HOST:PORT for gRPC and a base URL for HTTP."""

    grpc: str
    http: str


async def serve(
    settings: GatewaySettings,
    store: JobStore,
    stop: asyncio.Event,
    *,
    on_listening: Callable[[Addresses], None],
    more_checks: Checks = dict,
    collector: Collector = REGISTRY,
) -> None:
    """Serves until `stop` is set. Readiness takes in `more_checks`, and /metrics shows the `collector`."""

    def checks() -> dict[str, bool]:
        own = {"broker": store.connected, "storage": not store.storage.is_full, "running": not stop.is_set()}
        return {**own, **more_checks()}

    with closing(Dispatcher(settings, store)) as dispatcher:
        async with (
            posting_webhooks(settings.webhooks, store),
            http_listener(settings, dispatcher, ops_app(checks, collector), _GRACE_S) as http_port,
            grpc_listener(settings, dispatcher, lambda: all(checks().values()), _GRACE_S) as grpc_port,
        ):
            scheme = "https" if settings.tls_cert else "http"
            grpc_host, _ = split_address(settings.listen, "--listen")
            http_host, _ = split_address(settings.http, "--http")
            on_listening(
                Addresses(join_address(grpc_host, grpc_port), f"{scheme}://{join_address(http_host, http_port)}")
            )
            try:
                await _until_stopped(store, stop)
            finally:
                dispatcher.drain(_CALLS_GRACE_S)


async def _until_stopped(store: JobStore, stop: asyncio.Event) -> None:
    """A broker that was away at the start may yet turn out to be unfit, which ends the gateway too."""
    connecting, stopping = asyncio.create_task(store.wait_connected()), asyncio.create_task(stop.wait())
    try:
        await asyncio.wait([connecting, stopping], return_when=asyncio.FIRST_COMPLETED)
        if connecting.done():
            connecting.result()
            await stopping
    finally:
        connecting.cancel()
        stopping.cancel()
