"""Takes in problems, which may be huge, without starving small calls of memory or of the event loop."""

import asyncio
from collections import defaultdict
from collections.abc import AsyncIterator, Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager
from typing import TypeVar

from google.rpc import code_pb2

from haiso.gateway.status import CallError

__all__ = ["Intake"]

RequestT = TypeVar("RequestT")

_SMALL_BYTES = 1 << 14
_LARGE_BYTES = 1 << 20
# Two requests at the limit. Parsed, checked and stored, a request takes several times its size.
_LARGE_BYTES_IN_FLIGHT = 512 << 20
# gRPC tells a message's size only once it has arrived, so arrivals are bounded by count.
# The count is per caller, so that one caller's stalled uploads hold up no other.
_UPLOADS_PER_CALLER = 8
_UPLOAD_TIMEOUT_S = 300


class Intake:
    def __init__(self) -> None:
        self._uploads: defaultdict[str, asyncio.Semaphore] = defaultdict(lambda: asyncio.Semaphore(_UPLOADS_PER_CALLER))
        self._large_bytes = 0
        # One thread: under the GIL a second would add only memory.
        self._large_lane = ThreadPoolExecutor(1, "haiso-large")

    @asynccontextmanager
    async def admit(
        self, caller: str, receive: Callable[[], Awaitable[bytes]], decode: Callable[[bytes], RequestT]
    ) -> AsyncIterator[RequestT]:
        """Receives a body and decodes it in a thread. A large one counts as in flight until the block ends."""
        async with self._uploads[caller]:
            body = await _in_time(receive)
        large_bytes = len(body) if len(body) > _LARGE_BYTES else 0
        if self._large_bytes + large_bytes > _LARGE_BYTES_IN_FLIGHT:
            raise CallError(code_pb2.UNAVAILABLE, "this gateway is busy with other large requests; try again")
        self._large_bytes += large_bytes
        try:
            lane = self._large_lane if large_bytes else None
            request = await asyncio.get_running_loop().run_in_executor(lane, decode, body)
            del body
            yield request
        finally:
            self._large_bytes -= large_bytes

    async def receive_small(self, receive: Callable[[], Awaitable[bytes]]) -> bytes:
        """Receives a request that holds no problem. It waits behind no upload."""
        body = await _in_time(receive)
        if len(body) > _SMALL_BYTES:
            sentence = f"the request has {len(body):,} bytes; the limit for this call is {_SMALL_BYTES:,}"
            raise CallError(code_pb2.INVALID_ARGUMENT, sentence)
        return body

    def close(self) -> None:
        self._large_lane.shutdown(wait=False, cancel_futures=True)


async def _in_time(receive: Callable[[], Awaitable[bytes]]) -> bytes:
    try:
        async with asyncio.timeout(_UPLOAD_TIMEOUT_S):
            return await receive()
    except TimeoutError:
        sentence = f"the request did not arrive within {_UPLOAD_TIMEOUT_S} s"
        raise CallError(code_pb2.DEADLINE_EXCEEDED, sentence) from None
