"""The HTTP routes for probes and Prometheus."""

import os
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager

from aiohttp import web
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, REGISTRY, generate_latest
from prometheus_client.registry import Collector

from haiso.addresses import join_address, split_address
from haiso.errors import HaisoError

__all__ = ["ops_app", "ops_listener"]


def ops_app(is_ready: Callable[[], bool], collector: Collector = REGISTRY) -> web.Application:
    """/healthz answers while the process does; /readyz only while it can do its work."""

    async def metrics(_: web.Request) -> web.Response:
        return web.Response(body=generate_latest(collector), headers={"Content-Type": CONTENT_TYPE_PLAIN_0_0_4})

    async def health(_: web.Request) -> web.Response:
        return web.Response(text="ok\n")

    async def readiness(_: web.Request) -> web.Response:
        return web.Response(text="ready\n") if is_ready() else web.Response(text="not ready\n", status=503)

    app = web.Application()
    app.add_routes([web.get("/metrics", metrics), web.get("/healthz", health), web.get("/readyz", readiness)])
    return app


@asynccontextmanager
async def ops_listener(address: str, is_ready: Callable[[], bool]) -> AsyncIterator[str]:
    """Serve those routes alone, and yield their base URL."""
    host, port = split_address(address, "--http")
    runner = web.AppRunner(ops_app(is_ready), access_log=None, shutdown_timeout=1)
    await runner.setup()
    try:
        try:
            await web.TCPSite(runner, host, port).start()
        except OSError as error:
            cause = os.strerror(error.errno) if error.errno and error.errno > 0 else str(error)
            raise HaisoError(f"cannot listen on {address} (--http): {cause}") from None
        yield f"http://{join_address(host, runner.addresses[0][1])}"
    finally:
        await runner.cleanup()
