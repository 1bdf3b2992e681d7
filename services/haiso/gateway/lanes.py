"""Places for calls that run side by side, which callers take in turns."""

import asyncio
from collections import Counter, deque
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

__all__ = ["Lane", "Turn"]

PLACES = 3
PLACES_PER_CALLER = 2  # so that one caller alone never makes another wait


class Lane:
    """A free place goes to the caller with the fewest calls running, and of those to the one whose turn it is."""

    def __init__(self) -> None:
        self._running = Counter[str]()
        self._waiting: dict[str, deque[asyncio.Future[None]]] = {}

    @asynccontextmanager
    async def turn(self, caller: str) -> AsyncIterator["Turn"]:
        """Waits for a place, and holds it for the length of a block."""
        if not self.try_to_enter(caller):
            await self._wait(caller)
        turn = Turn(self, caller)
        try:
            yield turn
        finally:
            turn.lane.leave(caller)

    def try_to_enter(self, caller: str) -> bool:
        """Takes a place if one is free. That jumps no queue: a place is free only if no waiting call may have it."""
        if has_room := self._has_room_for(caller):
            self._running[caller] += 1
        return has_room

    def leave(self, caller: str) -> None:
        self._running -= Counter([caller])
        while due := [each for each in self._waiting if self._has_room_for(each)]:
            self._call_in(min(due, key=self._running.__getitem__))

    def _has_room_for(self, caller: str) -> bool:
        return self._running.total() < PLACES and self._running[caller] < PLACES_PER_CALLER

    async def _wait(self, caller: str) -> None:
        called_in = asyncio.get_running_loop().create_future()
        self._waiting.setdefault(caller, deque()).append(called_in)
        try:
            await called_in
        except asyncio.CancelledError:
            if not called_in.cancelled():  # The place came just as the caller left.
                self.leave(caller)
            raise

    def _call_in(self, caller: str) -> None:
        """Starts the caller's oldest call, unless that has left, and puts its others behind every other caller's."""
        calls = self._waiting[caller]
        if not (called_in := calls.popleft()).cancelled():
            self._running[caller] += 1
            called_in.set_result(None)
            self._waiting[caller] = self._waiting.pop(caller)
        if not calls:
            del self._waiting[caller]


class Turn:
    """One call's place."""

    def __init__(self, lane: Lane, caller: str) -> None:
        self.lane = lane
        self._caller = caller

    def move_to(self, lane: Lane) -> bool:
        """Exchanges it for a place in another lane, if one is free."""
        if has_moved := lane.try_to_enter(self._caller):
            self.lane.leave(self._caller)
            self.lane = lane
        return has_moved
