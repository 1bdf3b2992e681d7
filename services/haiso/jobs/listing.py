"""An owner's jobs in the order of their submission."""

from collections.abc import AsyncIterator

from haiso.jobs.ledger import STATE, Ledger, subject
from haiso.jobs.queue import Queue, ticket_subject
from haiso.jobs.record import QUEUED, RUNNING, Record, decode


async def submissions(
    ledger: Ledger, queue: Queue, owner: str, state: str | None, past: int | None, *, newest_first: bool
) -> AsyncIterator[tuple[int, Record]]:
    """Each job's place and its present record. A later call goes on `past` a place."""
    # Unfinished jobs are found by their tickets, since the ended ones may be far more.
    if state in (QUEUED, RUNNING):
        stream, pattern = queue.stream, ticket_subject(f"{owner}.*")
    else:
        stream, pattern = ledger.stream, subject(f"{owner}.*", STATE)
    async for message in stream.walk_back(pattern, past) if newest_first else stream.walk(pattern, past or 0):
        first = decode(message.body)
        if first["revision"] == 0 and (record := await ledger.read(first["key"])) and state in (None, record.state):
            yield message.sequence, record
