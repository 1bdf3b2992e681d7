"""Removing jobs, and the data that crashes leave behind. Any number of processes may sweep at once."""

import contextlib
import time
from collections import defaultdict

from haiso.jobs import blobs
from haiso.jobs.errors import NewerFormatError
from haiso.jobs.ledger import STATE, Ledger, subject
from haiso.jobs.queue import Queue
from haiso.jobs.record import RUNNING, Record
from haiso.jobs.tied import warning_blob

# What belongs to nothing is left for this long, since its write may be under way.
ORPHAN_GRACE_S = 600.0


async def erase(ledger: Ledger, queue: Queue, ended: Record) -> None:
    """Remove an ended job. The ticket goes first, or a worker would bring the job back from it."""
    await queue.remove(ended)
    await ledger.stream.purge(subject(ended.key, "*"), through=ended.sequence)
    await ledger.blobs.remove_all(blobs.folder(ended.key, ended.submission))


async def sweep_jobs(ledger: Ledger, queue: Queue, retention_s: float, grace_s: float) -> int:
    """Erase the jobs that ended longer ago than the retention, and say how many."""
    erased, now = 0, time.time()
    async for message in ledger.stream.walk(subject("*.*", STATE)):
        if message.time > now - retention_s:
            break
        with contextlib.suppress(NewerFormatError):
            record = Record.decode(message.body, message.sequence)
            if record.ended:
                await erase(ledger, queue, record)
                erased += 1
            elif record.revision == 0 and message.time < now - grace_s:
                await _fail_if_stranded(ledger, queue, record.key)
    return erased


async def fail_stranded(ledger: Ledger, queue: Queue) -> None:
    """End the waiting jobs that have lost their tickets, and would never start."""
    async for message in ledger.stream.walk(subject("*.*", STATE)):
        with contextlib.suppress(NewerFormatError):
            if (record := Record.decode(message.body)).revision == 0:
                await _fail_if_stranded(ledger, queue, record.key, spare_running=True)


async def _fail_if_stranded(ledger: Ledger, queue: Queue, key: str, *, spare_running: bool = False) -> None:
    # The protocol never leaves a live job without its ticket, but a purge or a partial restore can.
    record = await ledger.read(key)
    if record is None or record.ended or (spare_running and record.state == RUNNING) or await queue.find(key):
        return
    if failed := await ledger.write(record.fail("the job's ticket is missing from the queue; submit it again")):
        await queue.announce(failed)


async def sweep_blobs(ledger: Ledger, queue: Queue, grace_s: float) -> None:
    """Remove the blobs that no job needs. Those of no job at all get a grace: their submit may be under way."""
    folders: dict[tuple[str, str], dict[str, str]] = defaultdict(dict)
    for chunk in await ledger.blobs.stream.subjects("haiso.blobs.>"):
        _, _, owner, job_id, submission, *_ = chunk.split(".")
        folders[f"{owner}.{job_id}", submission][chunk.rpartition(".")[0]] = chunk
    for (key, submission), chunks in folders.items():
        with contextlib.suppress(NewerFormatError):
            for name in await _unneeded(ledger, queue, key, submission, chunks, grace_s):
                await ledger.blobs.stream.purge(f"{name}.*")


async def _unneeded(
    ledger: Ledger, queue: Queue, key: str, submission: str, chunks: dict[str, str], grace_s: float
) -> set[str]:
    # The ticket is read first: it is written before the record, and the record outlasts it.
    for record in (await queue.find(key), await ledger.read(key)):
        if record and record.submission == submission:
            needed = {blob.subject for blob in (record.problem, record.result) if blob} | {warning_blob(record)}
            return set(chunks) - needed if record.ended else set()
    for chunk in chunks.values():
        message = await ledger.blobs.stream.last(chunk)
        if message and message.time > time.time() - grace_s:
            return set()
    return set(chunks)
