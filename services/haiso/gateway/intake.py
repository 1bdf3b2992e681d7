"""Takes in problems, which may be huge, without letting one caller starve the others of memory."""

import asyncio
from collections import Counter, defaultdict
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import ExitStack, asynccontextmanager
from typing import TypeVar

from google.rpc import code_pb2

from haiso.gateway.status import CallError
from haiso.transport import MAX_REQUEST_BYTES

__all__ = ["Intake", "receive_small"]

RequestT = TypeVar("RequestT")

_SMALL_BYTES = 1 << 14
_LARGE_BYTES = 1 << 20
# Of the calls that wait or run. Parsed, checked and stored, a request takes several times its size.
_BYTES_PER_CALLER = MAX_REQUEST_BYTES
_BYTES_IN_ALL = 2 * MAX_REQUEST_BYTES  # past which only large requests are refused
# gRPC tells a message's size only once it has arrived, so arrivals are bounded by count.
# The count is per caller, so that one caller's stalled uploads hold up no other.
_UPLOADS_PER_CALLER = 8
_UPLOAD_TIMEOUT_S = 300


class Intake:
    def __init__(self) -> None:
        self._uploads: defaultdict[str, asyncio.Semaphore] = defaultdict(lambda: asyncio.Semaphore(_UPLOADS_PER_CALLER))
        self._bytes = Counter[str]()

    @asynccontextmanager
    async def admit(
        self, caller: str, receive: Callable[[], Awaitable[bytes]], decode: Callable[[bytes], Awaitable[RequestT]]
    ) -> AsyncIterator[RequestT]:
        """Receives a body and decodes it. Its bytes count as in flight until the block ends."""
        with ExitStack() as held:
            async with self._uploads[caller]:
                body = await _in_time(receive)
                self._take(caller, len(body))
                held.callback(self._bytes.subtract, {caller: len(body)})
                request = await decode(body)
            del body
            yield request

    def _take(self, caller: str, size: int) -> None:
        if size > _LARGE_BYTES:
            is_busy = self._bytes[caller] + size > _BYTES_PER_CALLER or self._bytes.total() + size > _BYTES_IN_ALL
        else:
            is_busy = self._bytes[caller] > _BYTES_PER_CALLER
        if is_busy:
            raise CallError(code_pb2.UNAVAILABLE, "this gateway is busy with other large requests; try again")
        self._bytes[caller] += size


async def receive_small(receive: Callable[[], Awaitable[bytes]]) -> bytes:
    """Receives a request that holds no problem. It waits behind no upload."""
    body = await _in_time(receive)
    if len(body) > _SMALL_BYTES:
        sentence = f"the request has {len(body):,} bytes; the limit for this call is {_SMALL_BYTES:,}"
        raise CallError(code_pb2.INVALID_ARGUMENT, sentence)
    return body


async def _in_time(receive: Callable[[], Awaitable[bytes]]) -> bytes:
    try:
        async with asyncio.timeout(_UPLOAD_TIMEOUT_S):
            return await receive()
    except TimeoutError:
        sentence = f"the request did not arrive within {_UPLOAD_TIMEOUT_S} s"
        raise CallError(code_pb2.DEADLINE_EXCEEDED, sentence) from None
