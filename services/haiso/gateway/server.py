"""Runs both listeners until told to stop."""

import asyncio
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass

from aiohttp import web

from haiso.addresses import join_address, split_address
from haiso.gateway.dispatch import Dispatcher
from haiso.gateway.grpc_server import grpc_listener
from haiso.gateway.http_server import http_listener
from haiso.gateway.settings import GatewaySettings
from haiso.jobs import JobStore
from haiso.runtime.ops import ops_app

__all__ = ["Addresses", "serve"]

# Time for calls in flight to be answered once the gateway is told to stop.
_GRACE_S = 5.0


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
    ops: web.Application | None = None,
) -> None:
    """Serves until `stop` is set. `ops` replaces the usual /metrics, /healthz and /readyz."""
    with closing(Dispatcher(settings, store)) as dispatcher:

        def is_ready() -> bool:
            return store.connected and not stop.is_set()

        async with (
            http_listener(settings, dispatcher, ops_app(is_ready) if ops is None else ops, _GRACE_S) as http_port,
            grpc_listener(settings, dispatcher, is_ready, _GRACE_S) as grpc_port,
        ):
            scheme = "https" if settings.tls_cert else "http"
            grpc_host, _ = split_address(settings.listen, "--listen")
            http_host, _ = split_address(settings.http, "--http")
            on_listening(
                Addresses(join_address(grpc_host, grpc_port), f"{scheme}://{join_address(http_host, http_port)}")
            )
            try:
                await stop.wait()
            finally:
                dispatcher.drain()
