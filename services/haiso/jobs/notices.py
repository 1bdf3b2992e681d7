"""Notices that jobs have ended. The broker keeps a caller's only if someone has subscribed to them."""

import asyncio
import contextlib
import json
from collections.abc import AsyncIterator
from typing import NamedTuple

from haiso.jobs import streams
from haiso.jobs.broker import Broker
from haiso.jobs.messages import Delivery, Stream
from haiso.jobs.record import Record, decode, encode

# A notice that is not held, settled or put off within this time goes to another subscriber.
LEASE_S = 15.0
# A pull that a cluster's old leader took with it is made again after this long.
_PULL_S = 2.0
_FROM_RECORD = ("submission", "request_id", "state", "end_time")


class Notice(NamedTuple):
    """It outlasts its job's deletion. `submission` is the same in every repeat of it, and in no other notice."""

    submission: str
    job_id: str
    request_id: str
    state: str
    end_time: float
    delivery: Delivery
    # The broker hands out every retry that is due before any new notice.
    holds_up_new_ones: bool


class Notices:
    """One owner's notices."""

    def __init__(self, broker: Broker, owner: str) -> None:
        self._stream = Stream(broker, streams.NOTICES)
        self._broker = broker
        self._owner = owner
        self._subject = f"haiso.notices.{owner}"

    async def add(self, ended: Record) -> None:
        """Store a job's notice."""
        fields = {name: getattr(ended, name) for name in _FROM_RECORD}
        await self._stream.append(self._subject, encode(fields | {"job_id": ended.id}))

    async def subscribe(self) -> bool:
        """Have the notices kept from now on, until nobody has asked for them for days.

        Says whether a new one can pass any number that were put off. An account's `max_ack_pending` may forbid it.
        """
        config = {"filter_subject": self._subject, "ack_wait": LEASE_S}
        return await self._broker.jetstream(lambda api: streams.ensure_notices_consumer(api, self._owner, **config))

    async def next(self) -> Notice:
        """Wait for a notice."""
        can_be_passed = await self.subscribe()
        while not (delivery := await self._stream.pull(self._owner, _PULL_S)):
            pass
        fields = decode(delivery.body)
        return Notice(
            **{name: fields[name] for name in ("job_id", *_FROM_RECORD)},
            delivery=delivery,
            holds_up_new_ones=can_be_passed and delivery.attempt > 1 and delivery.behind > 0,
        )

    @contextlib.asynccontextmanager
    async def held(self, notice: Notice) -> AsyncIterator[None]:
        """Keep a notice from other subscribers for the length of a block."""

        async def renew() -> None:
            while True:
                await asyncio.sleep(LEASE_S / 3)
                await self._broker.tell(notice.delivery.reply, b"+WPI")

        renewing = asyncio.create_task(renew())
        try:
            yield
        finally:
            renewing.cancel()

    async def settle(self, notice: Notice) -> None:
        """Remove a notice."""
        await self._broker.tell(notice.delivery.reply, b"+ACK")

    async def put_off(self, notice: Notice, delay_s: float) -> None:
        """Have a notice come round again."""
        await self._broker.tell(notice.delivery.reply, b"-NAK " + json.dumps({"delay": round(delay_s * 1e9)}).encode())
