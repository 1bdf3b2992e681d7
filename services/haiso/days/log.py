"""The days stream: for each day a chain of entries, and the chunks of their large patches.

A chunk is written after its entry's parent, and before the entry. So one purge up to a sequence drops old entries with
their chunks, and with those that a crash left behind.
"""

import contextlib
import itertools
from dataclasses import replace

from haiso.days.content import Cache, Content, difference, patched
from haiso.days.entry import Entry
from haiso.jobs import streams
from haiso.jobs.blobs import Blobs
from haiso.jobs.broker import Broker
from haiso.jobs.errors import BrokerUnavailableError, DamagedDataError, StorageFullError
from haiso.jobs.messages import Fence, Stream
from haiso.jobs.storage import Storage

# The whole content is stored again after so many entries, which bounds the reads that rebuild it.
_WHOLE_EVERY = 50
_INLINE_BYTES = 32 << 10


def subject(key: str) -> str:
    """Where a day's entries go."""
    return f"haiso.days.{key}.log"


def key_of(subject: str) -> str:
    """The day that an entry's or a chunk's subject belongs to."""
    return ".".join(subject.split(".")[2:4])


class Log:
    """Reads and writes entries, and the contents that they stand for."""

    def __init__(self, broker: Broker) -> None:
        self.stream = Stream(broker, streams.DAYS)
        self._blobs = Blobs(broker, streams.DAYS)
        self._cache = Cache()

    async def last(self, key: str) -> Entry | None:
        """A day's latest entry. A deletion that a crash cut short is finished here."""
        message = await self.stream.last(subject(key))
        entry = Entry.decode(message) if message else None
        if entry and entry.is_deleted:
            await self.purge(key, through=entry.sequence)
            return None
        return entry

    async def at(self, key: str, sequence: int) -> Entry:
        """An entry that another points to."""
        message = await self.stream.after(subject(key), sequence - 1)
        if message is None or message.sequence != sequence:
            raise DamagedDataError("a part of the day's stored data is missing")
        return Entry.decode(message)

    async def back_to(self, entry: Entry, revision: int) -> Entry:
        """The entry of a revision that is this one's or earlier."""
        while entry.revision > revision:
            entry = await self.at(entry.key, entry.parent)
        return entry

    async def content(self, entry: Entry) -> Content:
        """What the day held after an entry."""
        chain = []
        while (content := self._cache.get(entry.key, entry.write_id)) is None:
            chain.append(entry)
            if entry.depth == 0:
                break
            entry = await self.at(entry.key, entry.parent)
        content = content or {}
        for each in reversed(chain):
            content = await patched(content, await self._patches(each))
        if chain:
            self._cache.put(entry.key, chain[0].write_id, content)
        return content

    async def append(self, parent: Entry | None, entry: Entry, changes: Content, room: Storage | None) -> Entry | None:
        """Store an entry that replaces some sections, or return None if another got there first.

        New work gives `room`, and must stay out of its reserve.
        """
        before = await self.content(parent) if parent else {}
        after, depth = {**before, **changes}, (parent.depth + 1) % _WHOLE_EVERY if parent else 0
        patches = await difference(before if depth else {}, after)
        body, sizes = b"".join(patches.values()), {name: len(patch) for name, patch in patches.items()}
        async with room.admitting(len(body)) if room else contextlib.nullcontext():
            if len(body) > _INLINE_BYTES:
                entry = replace(entry, blob=await self._blobs.put(f"haiso.days.{entry.key}.blobs", body))
            entry = replace(entry, depth=depth, sizes=sizes, patches=b"" if entry.blob else body)
            sequence = await self._write(entry)
        if not sequence:
            if entry.blob:
                await self._blobs.remove(entry.blob)
            return None
        self._cache.put(entry.key, entry.write_id, after)
        if parent and depth == 0:
            with contextlib.suppress(BrokerUnavailableError):  # Left to the next time.
                await self._prune(entry)
        return replace(entry, sequence=sequence)

    async def delete(self, last: Entry) -> bool:
        """Remove a day with all its data, unless it has changed since this entry."""
        try:
            sequence = await self._write(last.followed(is_deleted=True))
        except StorageFullError:  # Then nobody else can write either, and this is how room is made.
            sequence = last.sequence
        if sequence:
            self._cache.pop(last.key)
            await self.purge(last.key, through=sequence)
        return bool(sequence)

    async def purge(self, key: str, *, through: int) -> None:
        """Remove a day's entries and chunks up to a sequence."""
        await self.stream.purge(f"haiso.days.{key}.>", through=through)

    async def _write(self, entry: Entry) -> int:
        return await self.stream.swap(subject(entry.key), entry.encode(), Fence(subject(entry.key), entry.parent))

    async def _patches(self, entry: Entry) -> Content:
        body = await self._blobs.read(entry.blob) if entry.blob else entry.patches
        ends = itertools.accumulate(entry.sizes.values())
        return {name: body[end - size : end] for (name, size), end in zip(entry.sizes.items(), ends, strict=True)}

    async def _prune(self, last: Entry) -> None:
        """Drop all before the latest whole content that the kept revisions, and the start of a job, build on."""
        through = 0
        async for message in self.stream.walk(subject(last.key)):
            entry = Entry.decode(message)
            if entry.revision > last.oldest_revision or (last.job and entry.sequence > last.job_start):
                break
            if entry.depth == 0:
                through = entry.parent
        if through:
            await self.purge(last.key, through=through)
