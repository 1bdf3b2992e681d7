"""The path of every call: who is calling, what is asked, the handler, the answer."""

import asyncio
import logging
from collections.abc import AsyncIterator, Callable
from contextlib import aclosing, asynccontextmanager
from functools import partial
from typing import Any, Protocol

from google.protobuf.message import Message
from google.rpc import code_pb2
from google.rpc.status_pb2 import Status

from haiso.calls import requests
from haiso.capped import BugError, Caps
from haiso.errors import HaisoError
from haiso.gateway.auth import Authenticator
from haiso.gateway.handlers import Handlers
from haiso.gateway.intake import Intake, receive_small
from haiso.gateway.methods import REPORTS, RPCS, Method
from haiso.gateway.metrics import measured, start_at_zero
from haiso.gateway.pool import Pool
from haiso.gateway.settings import GatewaySettings
from haiso.gateway.status import CallError, to_status
from haiso.jobs import JobStore

__all__ = ["Call", "Dispatcher"]

log = logging.getLogger(__name__)


class Call(Protocol):
    """What a transport provides for one call."""

    def credentials(self) -> tuple[str, str | None]:
        """The authorization header, and the name on the client's certificate if it showed one."""

    async def receive(self) -> bytes:
        """Reads the body."""

    def decoder(self) -> Callable[[bytes], Message]:
        """What makes the request of the body. An upload's runs in the pool."""

    def begin_stream(self) -> None:
        """The request is accepted, and its first event may be long in coming."""

    async def send(self, response: Any, pool: Pool, caller: str) -> None:
        """Sends the answer, or one message of a stream. Waits while the caller is slow to read."""


class Dispatcher:
    def __init__(self, settings: GatewaySettings, store: JobStore) -> None:
        self._settings = settings
        self._authenticator = Authenticator(settings)
        self._pool = Pool(Caps(settings.max_call_time, settings.max_call_memory))
        self._handlers = Handlers(settings, store, self._pool)
        self._intake = Intake()
        self._calls = _Curfew("this gateway is shutting down; try again")
        self._streams = _Curfew("this gateway is shutting down; watch it again from the last cursor")
        start_at_zero(method.name for method in (*RPCS, *REPORTS))

    async def answer(self, method: Method, call: Call) -> Status | None:
        """Runs a call to its end. Returns its error, if any, for the transport to send."""
        with measured(method.name) as outcome:
            caller = ""
            try:
                caller = self._authenticator.caller(*call.credentials())
                await self._answer(method, call, caller)
            except ConnectionError:
                return Status(code=code_pb2.CANCELLED, message="the caller hung up")
            except Exception as error:
                status = to_status(error)
                outcome.code = status.code
                _log_failure(method, caller, error, status)
                return status
            outcome.code = code_pb2.OK
            return None

    def drain(self, grace_s: float) -> None:
        """Ends every stream now, and every other call that outlasts the grace, with the advice to try again."""
        self._streams.begin_in(0)
        self._calls.begin_in(grace_s)

    def close(self) -> None:
        self._handlers.days.close()
        self._pool.close()

    async def _answer(self, method: Method, call: Call, caller: str) -> None:
        async with self._calls.obeyed():
            result = await self._handle(method, call, caller)
            if method.envelope is None:
                await call.send(result, self._pool, caller)
                return
        call.begin_stream()
        # Events are pulled from the store one at a time, so nothing piles up behind a slow watcher.
        async with self._streams.obeyed(), aclosing(result):
            async for event in result:
                await call.send(method.envelope(event=event), self._pool, caller)

    async def _handle(self, method: Method, call: Call, caller: str) -> Any:
        def reading(body: bytes) -> Callable[[], Message]:
            return partial(requests.read, call.decoder(), body, self._settings.max_time_limit)

        async def read_in_pool(body: bytes) -> Message:
            return await self._pool.run(caller, "checking the request", reading(body))

        if not method.upload:
            return await method.handler(self._handlers, caller, reading(await receive_small(call.receive))())
        async with self._intake.admit(caller, call.receive, read_in_pool) as request:
            return await method.handler(self._handlers, caller, request)


class _Curfew:
    """Once it has begun, it ends the blocks that obey it, and any that start later, as UNAVAILABLE."""

    def __init__(self, sentence: str) -> None:
        self._sentence = sentence
        self._beginning: float | None = None
        self._blocks: set[asyncio.Timeout] = set()

    def begin_in(self, delay_s: float) -> None:
        self._beginning = asyncio.get_running_loop().time() + delay_s
        for block in self._blocks:
            block.reschedule(self._beginning)

    @asynccontextmanager
    async def obeyed(self) -> AsyncIterator[None]:
        block = asyncio.timeout_at(self._beginning)
        try:
            async with block:
                self._blocks.add(block)
                yield
        except TimeoutError:
            if not block.expired():
                raise
            raise CallError(code_pb2.UNAVAILABLE, self._sentence) from None
        finally:
            self._blocks.discard(block)


def _log_failure(method: Method, caller: str, error: Exception, status: Status) -> None:
    """Bad input is the caller's own affair, and its message may quote a customer's address."""
    fields = {"method": method.name} | ({"caller": caller} if caller else {})
    if isinstance(error, BugError):
        log.error("a call failed", extra=fields | {"error": error.origin})
    elif not isinstance(error, HaisoError):
        log.error("a call failed", exc_info=error, extra=fields)
    elif status.code == code_pb2.RESOURCE_EXHAUSTED:
        log.info("new work is refused", extra=fields | {"cause": status.message})
