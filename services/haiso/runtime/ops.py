"""The HTTP routes for probes and Prometheus."""

import os
import ssl
from collections.abc import AsyncIterator, Callable, Mapping
from contextlib import asynccontextmanager

from aiohttp import web
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, REGISTRY, generate_latest
from prometheus_client.registry import Collector

from haiso.addresses import join_address, split_address
from haiso.errors import HaisoError

__all__ = ["Checks", "bind", "ops_app", "ops_listener"]

# What a process needs for its work, by name, and whether it has each now.
Checks = Callable[[], Mapping[str, bool]]


def ops_app(checks: Checks, collector: Collector = REGISTRY) -> web.Application:
    """/healthz answers while the process does; /readyz only while it passes every check that is not excluded."""

    async def metrics(_: web.Request) -> web.Response:
        return web.Response(body=generate_latest(collector), headers={"Content-Type": CONTENT_TYPE_PLAIN_0_0_4})

    async def health(_: web.Request) -> web.Response:
        return web.Response(text="ok\n")

    async def readiness(request: web.Request) -> web.Response:
        excluded = request.query.getall("exclude", [])
        if failed := [name for name, passes in checks().items() if not passes and name not in excluded]:
            return web.Response(text=f"not ready\nfailed: {', '.join(failed)}\n", status=503)
        return web.Response(text="ready\n")

    app = web.Application()
    app.add_routes([web.get("/metrics", metrics), web.get("/healthz", health), web.get("/readyz", readiness)])
    return app


@asynccontextmanager
async def ops_listener(address: str, checks: Checks) -> AsyncIterator[str]:
    """Serve those routes alone, and yield their base URL."""
    host, _ = split_address(address, "--http")
    runner = web.AppRunner(ops_app(checks), access_log=None, shutdown_timeout=1)
    await runner.setup()
    try:
        yield f"http://{join_address(host, await bind(runner, address))}"
    finally:
        await runner.cleanup()


async def bind(runner: web.AppRunner, address: str, tls: ssl.SSLContext | None = None) -> int:
    """Listen at the address of --http, and return the port."""
    try:
        await web.TCPSite(runner, *split_address(address, "--http"), ssl_context=tls).start()
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else str(error)
        raise HaisoError(f"cannot listen on {address} (--http): {cause}") from None
    return int(runner.addresses[0][1])
