"""Problems and plans, as immutable chunks under names that are never used again."""

import asyncio
import hashlib
from collections.abc import Callable
from typing import TypeVar

from google.protobuf.message import Message

from haiso.jobs import streams
from haiso.jobs.broker import Broker
from haiso.jobs.errors import DamagedDataError, StorageFullError
from haiso.jobs.messages import Stream
from haiso.jobs.record import Blob, new_name

Stored = TypeVar("Stored", bound=Message)
Result = TypeVar("Result")

_CHUNK = 512 * 1024


def folder(key: str, submission: str) -> str:
    """The start of the subjects of one job's blobs."""
    return f"haiso.blobs.{key}.{submission}"


class Blobs:
    """The blobs of one stream. Chunks go one at a time, so that small requests pass between them."""

    def __init__(self, broker: Broker, stream: str = streams.BLOBS) -> None:
        self.stream = Stream(broker, stream)
        self._broker = broker

    async def put(self, folder: str, body: bytes) -> Blob:
        """Store bytes."""
        # Reads come back in base64, and must still fit in one message.
        size = min(_CHUNK, self._broker.max_payload // 2)
        blob = Blob(f"{folder}.{new_name()}", -(-len(body) // size), await digest(body))
        try:
            for index in range(blob.chunks):
                await self.stream.append(f"{blob.subject}.{index}", body[index * size : (index + 1) * size])
        except StorageFullError:
            await self.remove(blob)  # Or the halves of retries would take whatever room is made.
            raise
        return blob

    async def get(self, blob: Blob, kind: type[Stored]) -> Stored:
        """Read a message back."""
        body = await self.read(blob)
        return await _aside(len(body), lambda: kind.FromString(body))

    async def read(self, blob: Blob) -> bytes:
        """Read bytes back."""
        body = bytearray()
        for index in range(blob.chunks):
            chunk = await self.stream.last(f"{blob.subject}.{index}")
            if chunk is None:
                raise DamagedDataError("a part of the stored data is missing")
            body += chunk.body
        if await digest(body) != blob.sha256:
            raise DamagedDataError("the stored data does not match its digest")
        return await _aside(len(body), lambda: bytes(body))

    async def remove(self, blob: Blob) -> None:
        """Remove one blob."""
        await self.stream.purge(f"{blob.subject}.*")

    async def remove_all(self, folder: str) -> None:
        """Remove all of one job's blobs."""
        await self.stream.purge(f"{folder}.>")


async def serialize(message: Message) -> bytes:
    """A message's bytes, with map entries in order."""
    return await asyncio.to_thread(message.SerializeToString, deterministic=True)


async def digest(body: bytes | bytearray) -> str:
    """The SHA-256 of some bytes."""
    return await _aside(len(body), lambda: hashlib.sha256(body).hexdigest())


async def _aside(size: int, work: Callable[[], Result]) -> Result:
    return work() if size <= _CHUNK else await asyncio.to_thread(work)
