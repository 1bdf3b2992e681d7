"""The queue: one ticket for each job that has not ended. A ticket holds the job's first record."""

import contextlib
from typing import NamedTuple

import nats.errors
from nats.js import JetStreamContext, api

from haiso.jobs import streams
from haiso.jobs.broker import Broker
from haiso.jobs.messages import Fence, Stream
from haiso.jobs.record import Record

# A pull that a cluster's old leader took with it is made again after this long.
_PULL_S = 2.0


class Delivery(NamedTuple):
    """A ticket in a worker's hands, and the subject for answers about it."""

    body: bytes
    reply: str


def ticket_subject(key: str) -> str:
    """Where a job's ticket goes."""
    return f"haiso.queue.{key}"


class Queue:
    """The queue stream and its consumer."""

    def __init__(self, broker: Broker) -> None:
        self.stream = Stream(broker, streams.QUEUE)
        self._broker = broker

    async def add(self, first: Record) -> bool:
        """Add a job's ticket, unless it has one."""
        subject = ticket_subject(first.key)
        return bool(await self.stream.append(subject, first.encode(), Fence(subject, 0)))

    async def find(self, key: str) -> Record | None:
        """The record in a job's ticket."""
        message = await self.stream.last(ticket_subject(key))
        return Record.decode(message.body) if message else None

    async def remove(self, record: Record) -> None:
        """Remove this submission's ticket, and never that of a later one."""
        message = await self.stream.last(ticket_subject(record.key))
        if message and Record.decode(message.body).submission == record.submission:
            # Not a purge, which also moves the consumer, and in some servers past other tickets.
            await self.stream.delete(message.sequence)

    async def depth(self) -> int:
        """How many tickets no worker has had yet."""
        return (await self._consumer()).num_pending or 0

    async def has_waiting(self, owner: str, count: int) -> bool:
        """Whether at least so many of an owner's tickets have not been to a worker."""
        pattern = ticket_subject(f"{owner}.*")
        waiting = len(await self.stream.subjects(pattern))
        if waiting < count:
            return False
        delivered = (await self._consumer()).delivered
        async for ticket in self.stream.walk(pattern):
            if delivered is None or ticket.sequence > delivered.stream_seq:
                return waiting >= count
            waiting -= 1
        return False

    async def pull(self) -> Delivery | None:
        """Wait a little for a ticket."""

        async def fetch(jetstream: JetStreamContext) -> Delivery | None:
            # An inbox for each pull: the broker drops a pull that nobody hears, so no ticket lies in a buffer.
            inbox = await jetstream.pull_subscribe_bind(streams.CONSUMER, streams.QUEUE)
            try:
                (message,) = await inbox.fetch(1, _PULL_S)
            except TimeoutError:
                return None
            finally:
                with contextlib.suppress(nats.errors.Error):
                    await inbox.unsubscribe()
            return Delivery(message.data, message.reply)

        return await self._broker.jetstream(fetch)

    async def hold(self, delivery: Delivery) -> None:
        """Keep a ticket for one more lease."""
        await self._broker.tell(delivery.reply, b"+WPI")

    async def give_back(self, delivery: Delivery) -> None:
        """Offer a ticket to the next worker at once."""
        await self._broker.tell(delivery.reply, b"-NAK")

    async def finish(self, delivery: Delivery) -> None:
        """Remove a ticket. Nothing fences this, so call it only after seeing a terminal record."""
        await self._broker.tell(delivery.reply, b"+ACK")

    async def _consumer(self) -> api.ConsumerInfo:
        return await self._broker.jetstream(streams.consumer)
