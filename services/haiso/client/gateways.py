"""Calls that outlast a gateway: each goes on through the next address when one is unavailable."""

import logging
import random
import time
from collections.abc import AsyncGenerator
from contextlib import aclosing
from dataclasses import dataclass, field

import grpc
from google.protobuf.message import Message

from haiso.client.errors import ServiceError, UnreachableError, from_rpc_error
from haiso.client.link import Link
from haiso.client.settings import ClientSettings
from haiso.errors import Fault, HaisoError, InvalidInputError
from haiso.transport import MAX_REQUEST_BYTES

__all__ = ["Attempts", "Gateways"]

log = logging.getLogger(__name__)

_FIRST_PAUSE_S = 0.05
_LONGEST_PAUSE_S = 1.0
# About a second: a restart passes in silence, and a longer wait is explained.
_ROUNDS_BEFORE_WARNING = 5
# Longer than a failure to connect or to reach the broker takes: a watch that lasted this long was working.
_WORKING_S = 15.0


@dataclass(slots=True)
class Attempts:
    """The failures of one call since it last worked, and the `time.monotonic()` at which it is given up."""

    deadline: float | None = None
    failures: int = 0
    first_failure: float = 0.0
    errors: dict[str, str] = field(default_factory=dict)

    def time_left_s(self) -> float | None:
        return None if self.deadline is None else max(self.deadline - time.monotonic(), 0)


class Gateways:
    def __init__(self, settings: ClientSettings, link: Link) -> None:
        self._settings = settings
        self._link = link
        self._current = 0
        self._reached = False
        self._closed = False

    async def close(self) -> None:
        self._closed = True
        await self._link.close()

    async def call(self, method: str, request: Message, attempts: Attempts | None = None) -> bytes:
        responses = [response async for response in self.stream(method, request, attempts)]
        return responses[-1]

    async def stream(
        self, method: str, request: Message, attempts: Attempts | None = None
    ) -> AsyncGenerator[bytes, None]:
        """Each attempt sends `request` as it then is, so a watch resumes by moving its cursor."""
        attempts = attempts or Attempts()
        while True:
            if self._closed:
                raise HaisoError("the client is closed")
            index, began = self._current, time.monotonic()
            address = self._settings.addresses[index]
            try:
                responses = self._link.call(address, method, _serialize(request), attempts.time_left_s())
                async with aclosing(responses):
                    async for response in responses:
                        self._reached, attempts.failures = True, 0
                        yield response
                return
            except grpc.RpcError as rpc_error:
                error = from_rpc_error(rpc_error, address)
            if method.startswith("Watch") and time.monotonic() - began > _WORKING_S:
                self._reached, attempts.failures = True, 0
            await self._recover(error, index, attempts)

    async def _recover(self, error: HaisoError, index: int, attempts: Attempts) -> None:
        """Raises the error, or turns to the next gateway and pauses once all have been tried."""
        if attempts.time_left_s() == 0 and isinstance(error, ServiceError):
            raise ServiceError("DEADLINE_EXCEEDED", str(error))
        self._reached |= not isinstance(error, UnreachableError)
        if not (isinstance(error, ServiceError) and error.code == "UNAVAILABLE"):
            raise error
        addresses = self._settings.addresses
        self._current = (index + 1) % len(addresses)
        if attempts.failures == 0:
            attempts.first_failure = time.monotonic()
        attempts.failures += 1
        attempts.errors[addresses[index]] = str(error)
        rounds, tried = divmod(attempts.failures, len(addresses))
        if tried:
            return
        # A service that has never answered is more likely mistyped than restarting.
        if not self._reached or time.monotonic() - attempts.first_failure >= self._settings.retry_s:
            raise ServiceError(error.code, "\n".join(dict.fromkeys(attempts.errors.values())), error.retry_after_s)
        if rounds == _ROUNDS_BEFORE_WARNING:
            log.warning("%s; trying again for up to %g s", error, self._settings.retry_s)
        pause = min(_FIRST_PAUSE_S * 2 ** min(rounds, 10), _LONGEST_PAUSE_S)
        left_s = attempts.time_left_s()
        await self._link.sleep(min(pause * random.uniform(0.5, 1), pause if left_s is None else left_s))


def _serialize(request: Message) -> bytes:
    body = request.SerializeToString()
    if len(body) > MAX_REQUEST_BYTES:
        sentence = f"the request has {len(body):,} bytes; the limit is {MAX_REQUEST_BYTES >> 20} MiB"
        raise InvalidInputError([Fault("problem", sentence)])
    return body
