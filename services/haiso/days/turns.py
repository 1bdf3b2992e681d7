"""Whose change to a day is worked out next. This is only for fairness: the compare-and-swap keeps a day right.

In one gateway, calls wait in line. Between gateways they race, and one with a long line would win every time, since it
starts afresh first. So a call that has lost asks the younger ones everywhere to wait for it.
"""

import asyncio
import contextlib
import json
import time
from collections.abc import AsyncIterator, Collection
from typing import Any
from weakref import WeakValueDictionary

from haiso.days import metrics
from haiso.jobs.broker import Broker

_SUBJECT = "haiso.ask.days"
_LEAST_WAIT_S, _MOST_WAIT_S = 0.25, 5.0
_LOOK_S = 0.005


class Turns:
    """One gateway's lines, and what it has heard from the others."""

    def __init__(self, broker: Broker) -> None:
        self._broker = broker
        self._lines = WeakValueDictionary[str, asyncio.Lock]()
        # The calls that have asked to go first, by their day and the time at which they began.
        self._asking: dict[tuple[str, float], asyncio.TimerHandle] = {}

    async def listen_forever(self) -> None:
        """Hear the other gateways until cancelled."""
        async with self._broker.listen(_SUBJECT, self._hear):
            await asyncio.Event().wait()

    @contextlib.asynccontextmanager
    async def turn(self, key: str) -> AsyncIterator["Turn"]:
        """Holds a day's turn in this gateway for the length of a block."""
        turn = Turn(self._broker, self._asking, key)
        async with self._lines.setdefault(key, asyncio.Lock()):
            try:
                yield turn
            finally:
                await turn.end()

    async def _hear(self, message: Any) -> None:
        key, began, wait_s = json.loads(message.data)
        if earlier := self._asking.get((key, began)):
            earlier.cancel()
        self._asking[key, began] = asyncio.get_running_loop().call_later(wait_s, self._asking.pop, (key, began))


class Turn:
    """One call's attempts."""

    def __init__(self, broker: Broker, asking: Collection[tuple[str, float]], key: str) -> None:
        self._broker = broker
        self._asking = asking
        self._key = key
        self._began = self._attempt_began = time.time()
        self._has_asked = False

    async def wait(self) -> None:
        """Before each attempt: let the older calls go first that have asked to."""
        while any(key == self._key and began < self._began for key, began in self._asking):
            await asyncio.sleep(_LOOK_S)
        self._attempt_began = time.time()

    async def lose(self) -> None:
        """After one that came second: ask for time to make another."""
        metrics.RACES.inc()
        self._has_asked = True
        await self._ask(min(_LEAST_WAIT_S + 2 * (time.time() - self._attempt_began), _MOST_WAIT_S))

    async def end(self) -> None:
        """Let the others go on."""
        if self._has_asked:
            await self._ask(0)

    async def _ask(self, wait_s: float) -> None:
        await self._broker.tell(_SUBJECT, json.dumps([self._key, self._began, wait_s]).encode())
