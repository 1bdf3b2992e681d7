"""The HTTP listener: every RPC as JSON, beside the probes and metrics."""

import functools
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib import resources

from aiohttp import web

from haiso.gateway.dispatch import Dispatcher
from haiso.gateway.http_call import HttpCall
from haiso.gateway.http_errors import routing_errors
from haiso.gateway.methods import REPORTS, RPCS, Method
from haiso.gateway.settings import GatewaySettings
from haiso.page import add_page
from haiso.runtime.ops import bind

__all__ = ["http_listener"]


@asynccontextmanager
async def http_listener(
    settings: GatewaySettings, dispatcher: Dispatcher, app: web.Application, grace_s: float
) -> AsyncIterator[int]:
    """Adds the API to `app`, whose own routes stay open to all, and yields the bound port."""
    app.middlewares.append(routing_errors)
    app.on_response_prepare.append(_forbid_sniffing)
    app.router.add_get("/openapi.json", _openapi)
    add_page(app, tiles=settings.tiles, has_roads=settings.osrm is not None)
    for method in (*RPCS, *REPORTS):
        app.router.add_route(method.verb, method.path, functools.partial(_answer, settings, dispatcher, method))
    # Without cancellation, a watcher that has hung up would be noticed only at the next write.
    runner = web.AppRunner(app, access_log=None, handler_cancellation=True, shutdown_timeout=grace_s)
    await runner.setup()
    try:
        yield await bind(runner, settings.http, settings.ssl_context())
    finally:
        await runner.cleanup()


async def _answer(
    settings: GatewaySettings, dispatcher: Dispatcher, method: Method, request: web.Request
) -> web.StreamResponse:
    return await HttpCall(settings, method, request).respond(dispatcher)


async def _openapi(_request: web.Request) -> web.Response:
    return web.json_response(body=resources.files("haiso.gateway").joinpath("openapi.json").read_bytes())


async def _forbid_sniffing(_request: web.Request, response: web.StreamResponse) -> None:
    response.headers["X-Content-Type-Options"] = "nosniff"
