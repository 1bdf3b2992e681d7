"""Server-sent events."""

import asyncio
import contextlib

from aiohttp import web

__all__ = ["EventStream"]

_HEADERS = {"Content-Type": "text/event-stream; charset=utf-8", "Cache-Control": "no-store", "X-Accel-Buffering": "no"}
_FIRST_HEARTBEAT_S = 3
_HEARTBEAT_S = 15
_RETRY_MS = 1000


class EventStream:
    """The headers wait for the first event or heartbeat, so that an early error still gets its own status code."""

    def __init__(self, request: web.Request) -> None:
        self.response = web.StreamResponse(headers=_HEADERS)
        self._request = request
        self._lock = asyncio.Lock()
        self._heartbeat: asyncio.Task[None] | None = None

    def keep_alive(self) -> None:
        """Sends comments from now on, so that proxies do not close the silent stream of a waiting job."""
        self._heartbeat = asyncio.create_task(self._beat())

    def close(self) -> None:
        if self._heartbeat:
            self._heartbeat.cancel()

    async def send(self, cursor: int, data: str) -> None:
        await self._write(f"id: {cursor}\ndata: {data}\n\n")

    async def send_error(self, data: str) -> None:
        with contextlib.suppress(ConnectionError):
            await self._write(f"retry: {_RETRY_MS}\nevent: error\ndata: {data}\n\n")

    async def _beat(self) -> None:
        await asyncio.sleep(_FIRST_HEARTBEAT_S)
        with contextlib.suppress(ConnectionError):
            while True:
                await self._write(": waiting\n\n")
                await asyncio.sleep(_HEARTBEAT_S)

    async def _write(self, text: str) -> None:
        async with self._lock:
            await self.response.prepare(self._request)
            await self.response.write(text.encode())
