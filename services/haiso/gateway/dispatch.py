"""The path of every call: who is calling, what is asked, the handler, the answer."""

import asyncio
import functools
import logging
from collections.abc import AsyncIterator
from contextlib import aclosing, asynccontextmanager
from typing import Any, Protocol

from google.protobuf.message import Message
from google.rpc import code_pb2
from google.rpc.status_pb2 import Status

from haiso.errors import Fault, HaisoError, InvalidInputError
from haiso.gateway.auth import Authenticator
from haiso.gateway.handlers import Handlers, check
from haiso.gateway.intake import Intake
from haiso.gateway.methods import REPORT, RPCS, Method
from haiso.gateway.metrics import measured, start_at_zero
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

    def decode(self, body: bytes) -> Message:
        """Makes the request; may run in a thread."""

    def begin_stream(self) -> None:
        """The request is accepted, and its first event may be long in coming."""

    async def send(self, response: Any) -> None:
        """Sends the answer, or one message of a stream. Waits while the caller is slow to read."""


class Dispatcher:
    def __init__(self, settings: GatewaySettings, store: JobStore) -> None:
        self._settings = settings
        self._authenticator = Authenticator(settings)
        self._handlers = Handlers(settings, store)
        self._intake = Intake()
        self._streams: set[asyncio.Timeout] = set()
        self._draining = False
        start_at_zero(method.name for method in (*RPCS, REPORT))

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

    def drain(self) -> None:
        """Ends every stream, and any that begins later, with the advice to reconnect."""
        self._draining = True
        for stream in self._streams:
            stream.reschedule(0)

    def close(self) -> None:
        self._handlers.close()
        self._intake.close()

    async def _answer(self, method: Method, call: Call, caller: str) -> None:
        result = await self._handle(method, call, caller)
        if method.envelope is None:
            await call.send(result)
            return
        call.begin_stream()
        # Events are pulled from the store one at a time, so nothing piles up behind a slow watcher.
        async with self._until_drained(), aclosing(result):
            async for event in result:
                await call.send(method.envelope(event=event))

    async def _handle(self, method: Method, call: Call, caller: str) -> Any:
        read = functools.partial(_read, call, self._settings)
        if not method.upload:
            return await method.handler(self._handlers, caller, read(await self._intake.receive_small(call.receive)))
        async with self._intake.admit(caller, call.receive, read) as request:
            return await method.handler(self._handlers, caller, request)

    @asynccontextmanager
    async def _until_drained(self) -> AsyncIterator[None]:
        stream = asyncio.timeout(0 if self._draining else None)
        try:
            async with stream:
                self._streams.add(stream)
                yield
        except TimeoutError:
            if not stream.expired():
                raise
            sentence = "this gateway is shutting down; the job goes on, so watch it again from the last cursor"
            raise CallError(code_pb2.UNAVAILABLE, sentence) from None
        finally:
            self._streams.discard(stream)


def _log_failure(method: Method, caller: str, error: Exception, status: Status) -> None:
    """Bad input is the caller's own affair, and its message may quote a customer's address."""
    fields = {"method": method.name} | ({"caller": caller} if caller else {})
    if not isinstance(error, HaisoError):
        log.error("a call failed", exc_info=error, extra=fields)
    elif status.code == code_pb2.RESOURCE_EXHAUSTED:
        log.info("a job is refused", extra=fields | {"cause": status.message})


def _read(call: Call, settings: GatewaySettings, body: bytes) -> Message:
    try:
        request = call.decode(body)
    except InvalidInputError as error:
        # A path starts inside the problem, as it does for the library and for a file.
        faults = (Fault(fault.field.removeprefix("problem."), fault.description) for fault in error.faults)
        raise InvalidInputError(faults) from None
    check(request, settings)
    return request
