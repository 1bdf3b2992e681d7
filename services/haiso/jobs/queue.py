"""The queue: a ticket for each job that has not ended, and a run for each ticket whose turn has come.

Both hold the job's first record. A run is what a worker leases, and it comes round again if the worker goes silent.
It is removed only after its ticket, so a ticket with no run is a job that waits for its turn.
"""

from collections import defaultdict

from haiso.jobs import streams
from haiso.jobs.broker import Broker
from haiso.jobs.messages import Delivery, Fence, Message, Stream
from haiso.jobs.notices import Notices
from haiso.jobs.record import Record

# Idle workers listen here as one group.
WAKE = "haiso.wake.workers"


def ticket_subject(key: str) -> str:
    """Where a job's ticket goes."""
    return f"haiso.queue.{key}"


def owner_of(subject: str) -> str:
    """Every stored subject has its owner in the same place."""
    return subject.split(".")[2]


def _run_subject(ticket: Message) -> str:
    return f"haiso.runs.{owner_of(ticket.subject)}.{ticket.sequence}"


class Queue:
    """The streams of tickets and of runs."""

    def __init__(self, broker: Broker) -> None:
        self.stream = Stream(broker, streams.QUEUE)
        self.runs = Stream(broker, streams.RUNS)
        self._broker = broker

    async def add(self, first: Record) -> bool:
        """Add a job's ticket, unless it has one."""
        subject = ticket_subject(first.key)
        return bool(await self.stream.append(subject, first.encode(), Fence(subject, 0)))

    async def find(self, key: str) -> Record | None:
        """The record in a job's ticket."""
        message = await self.stream.last(ticket_subject(key))
        return Record.decode(message.body) if message else None

    async def ticket_after(self, owner: str, sequence: int) -> Message | None:
        """An owner's oldest ticket past a sequence."""
        return await self.stream.after(ticket_subject(f"{owner}.*"), sequence)

    async def remove(self, record: Record, *, has_just_ended: bool = False) -> None:
        """Remove this submission's ticket and run, and never those of a later one."""
        ticket = await self._remove_ticket(record, always_announce=has_just_ended)
        if ticket and (run := await self.runs.last(_run_subject(ticket))):
            await self.runs.delete(run.sequence)

    async def depth(self) -> int:
        """How many tickets wait for their turn."""
        return max(await self.stream.count() - await self.runs.count(), 0)

    async def has_waiting(self, owner: str, count: int) -> bool:
        """Whether at least so many of an owner's tickets wait for their turn."""
        tickets = len(await self.stream.subjects(ticket_subject(f"{owner}.*")))
        return tickets >= count and tickets - len((await self.started())[owner]) >= count

    async def started(self) -> defaultdict[str, set[int]]:
        """For each owner, the sequences of its tickets that have a run."""
        sequences = defaultdict[str, set[int]](set)
        for run in await self.runs.subjects("haiso.runs.>"):
            _, _, owner, sequence = run.split(".")
            sequences[owner].add(int(sequence))
        return sequences

    async def start(self, ticket: Message) -> bool:
        """Give a ticket its run, unless it has one."""
        subject = _run_subject(ticket)
        return bool(await self.runs.append(subject, ticket.body, Fence(subject, 0)))

    async def runs_wanted(self) -> int:
        """How many more runs it takes for the caller, and each worker that waits on a pull, to get one."""
        consumer = await self._broker.jetstream(lambda api: api.consumer_info(streams.RUNS, streams.CONSUMER))
        untaken = [run async for run in self.runs.walk("haiso.runs.>", consumer.delivered.stream_seq)]
        return max(1 + int(consumer.num_waiting) - len(untaken), 0)

    async def wake_a_worker(self) -> None:
        """Have one idle worker look for work now. They all look now and then."""
        await self._broker.tell(WAKE)

    async def hold(self, run: Delivery) -> None:
        """Keep a run for one more lease."""
        await self._broker.tell(run.reply, b"+WPI")

    async def give_back(self, run: Delivery) -> None:
        """Offer a run to the next worker at once."""
        await self._broker.confirm(run.reply, b"-NAK")
        await self.wake_a_worker()

    async def finish(self, run: Delivery, record: Record) -> None:
        """Remove a ticket and its run. Nothing fences this, so call it only once the job cannot need them."""
        await self._remove_ticket(record, always_announce=True)
        await self._broker.confirm(run.reply, b"+ACK")

    async def announce(self, ended: Record) -> None:
        """Store the notice of a job's end."""
        await Notices(self._broker, ended.owner).add(ended)

    async def _remove_ticket(self, record: Record, *, always_announce: bool) -> Message | None:
        """A missing ticket shows that the end was announced, unless an operator has deleted the queue."""
        ticket = await self.stream.last(ticket_subject(record.key))
        if ticket and Record.decode(ticket.body).submission != record.submission:
            ticket = None
        if record.ended and (ticket or always_announce):
            # While the ticket or the run is still there, so that after a crash the next to find it does this again.
            await self.announce(record)
        if ticket:
            # Not a purge, which also moves the consumer, and in some servers past other tickets.
            await self.stream.delete(ticket.sequence)
        return ticket
