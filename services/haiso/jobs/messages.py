"""Reading and writing one stream's messages."""

import asyncio
import contextlib
import json
from collections.abc import AsyncIterator, Mapping
from typing import Any, NamedTuple

import nats.errors
from nats.aio.client import Client
from nats.js import JetStreamContext
from nats.js.errors import APIError

from haiso.jobs import streams
from haiso.jobs.broker import TIMEOUT_S, Broker
from haiso.jobs.errors import BrokerUnavailableError, StorageFullError

# JetStream's error codes.
_NO_MESSAGE = 10037
_WRONG_LAST_SEQUENCE = {10071, 10164}  # A cluster gives the second while a rival write is still in flight.
_FULL = {10002, 10023, 10028, 10047, 10077}

_NOTHING_TO_PULL = {"404", "408"}

_STRETCH_MESSAGES = 64
_RIVAL_WAIT_S = 0.01


class Message(NamedTuple):
    """A stored message. `time` is the broker's, in Unix seconds."""

    subject: str
    sequence: int
    body: bytes
    time: float


class Delivery(NamedTuple):
    """A message in a consumer's hands, the subject for answers about it, and how often it has been handed out.

    `behind` counts the consumer's messages that have never been handed out.
    """

    body: bytes
    reply: str
    attempt: int
    behind: int


class Fence(NamedTuple):
    """A write's condition: the last message on `subject` has this sequence, 0 meaning that there is none."""

    subject: str
    sequence: int


class Stream:
    """One stream. Reads go to its leader, since a replica may be behind."""

    def __init__(self, broker: Broker, name: str) -> None:
        self._broker = broker
        self._name = name

    async def append(self, subject: str, body: bytes, fence: Fence | None = None, *, replace: bool = False) -> int:
        """Store a message and return its sequence, or 0 if the fence stops it. `replace` drops the subject's others."""
        headers = {"Nats-Rollup": "sub"} if replace else {}
        if fence:
            headers["Nats-Expected-Last-Subject-Sequence"] = str(fence.sequence)
            headers["Nats-Expected-Last-Subject-Sequence-Subject"] = fence.subject

        async def publish(jetstream: JetStreamContext) -> int:
            try:
                return (await jetstream.publish(subject, body, headers=headers or None)).seq
            except APIError as error:
                if error.err_code in _WRONG_LAST_SEQUENCE:
                    return 0
                if error.err_code in _FULL:
                    raise StorageFullError(f"the broker's storage is full: {error.description}") from error
                raise

        return await self._broker.jetstream(publish)

    async def swap(self, subject: str, body: bytes, fence: Fence, *, replace: bool = False) -> int:
        """Like `append`, but 0 means that the fence's subject has really moved on."""
        # A cluster also refuses a write while a rival's is in flight, though that one may change nothing.
        for _ in range(round(TIMEOUT_S / _RIVAL_WAIT_S)):
            if sequence := await self.append(subject, body, fence, replace=replace):
                return sequence
            last = await self.last(fence.subject)
            if (last.sequence if last else 0) != fence.sequence:
                return 0
            await asyncio.sleep(_RIVAL_WAIT_S)
        raise BrokerUnavailableError("the broker is unavailable: a write stays unsettled")

    async def last(self, subject: str) -> Message | None:
        """The latest message on a subject."""
        return await self._get(subject=subject)

    async def after(self, subject: str, sequence: int) -> Message | None:
        """The first message past a sequence, on a subject that may have wildcards."""
        return await self._get(subject=subject, seq=sequence + 1, next=True)

    async def walk(self, subject: str, sequence: int = 0) -> AsyncIterator[Message]:
        """Every message past a sequence, in order."""
        while message := await self.after(subject, sequence):
            yield message
            sequence = message.sequence

    async def walk_back(self, subject: str, before: int | None = None) -> AsyncIterator[Message]:
        """Every message before a sequence, latest first. The broker reads only forwards, so this goes in stretches."""
        if before is None:
            latest = await self.last(subject)
            before = latest.sequence + 1 if latest else 0
        length = _STRETCH_MESSAGES
        while before > 1:
            start, found = max(before - length, 1), list[Message]()
            async for message in self.walk(subject, start - 1):
                if message.sequence >= before or len(found) > _STRETCH_MESSAGES:
                    break
                found.append(message)
            if len(found) > _STRETCH_MESSAGES:
                length = (before - found[-1].sequence + 1) // 2 + 1
                continue
            for message in reversed(found):
                yield message
            before, length = start, length * 2 if len(found) < _STRETCH_MESSAGES / 2 else length

    async def count(self) -> int:
        """How many messages the stream holds."""
        return (await self._broker.jetstream(lambda api: api.stream_info(self._name))).state.messages

    async def size(self) -> int:
        """How many bytes one copy of it holds."""
        return (await self._broker.jetstream(lambda api: api.stream_info(self._name))).state.bytes

    async def count_subjects(self, pattern: str) -> int:
        """How many `subjects` would list."""
        return int((await self._request("INFO", {"subjects_filter": pattern, "offset": 2**31}))["total"])

    async def subjects(self, pattern: str) -> list[str]:
        """The subjects that match and have a message."""
        found: list[str] = []
        while True:
            page = await self._request("INFO", {"subjects_filter": pattern, "offset": len(found)})
            subjects = page["state"].get("subjects") or {}
            found += subjects
            if not subjects or len(found) >= page["total"]:
                return found

    async def purge(self, subject: str, *, through: int | None = None) -> None:
        """Remove a subject's messages, or only those up to a sequence."""
        await self._request("PURGE", {"filter": subject, "seq": 0 if through is None else through + 1})

    async def delete(self, sequence: int) -> None:
        """Remove one message, if it is still there."""
        await self._request("MSG.DELETE", {"seq": sequence, "no_erase": True})

    async def pull(self, consumer: str, wait_s: float = 0) -> Delivery | None:
        """A consumer's next message, if there is one within so long."""
        request = {"batch": 1, "expires": round(wait_s * 1e9)} if wait_s else {"batch": 1, "no_wait": True}

        async def fetch(client: Client) -> Delivery | None:
            # An inbox for each pull: the broker drops a pull that nobody hears, so no message lies in a buffer.
            inbox = await client.subscribe(client.new_inbox())
            try:
                subject = f"$JS.API.CONSUMER.MSG.NEXT.{self._name}.{consumer}"
                await client.publish(subject, json.dumps(request).encode(), reply=inbox.subject)
                answer = await inbox.next_msg(wait_s + TIMEOUT_S)
            finally:
                with contextlib.suppress(nats.errors.Error):
                    await inbox.unsubscribe()
            if answer.reply:
                return Delivery(answer.data, answer.reply, answer.metadata.num_delivered, answer.metadata.num_pending)
            if (answer.headers or {}).get("Status") not in _NOTHING_TO_PULL:
                raise nats.errors.NoRespondersError
            return None

        return await self._broker.call(fetch)

    async def _get(self, **query: Any) -> Message | None:
        async def get(jetstream: JetStreamContext) -> Message | None:
            try:
                raw = await jetstream.get_msg(self._name, **query)
            except APIError as error:
                if error.err_code == _NO_MESSAGE:
                    return None
                raise
            assert raw.subject and raw.seq and raw.time
            return Message(raw.subject, raw.seq, raw.data or b"", raw.time.timestamp())

        return await self._broker.jetstream(get)

    async def _request(self, verb: str, request: Mapping[str, object]) -> Any:
        subject, body = f"$JS.API.STREAM.{verb}.{self._name}", json.dumps(request).encode()
        answer = json.loads((await self._broker.call(lambda client: client.request(subject, body, TIMEOUT_S))).data)
        if error := answer.get("error"):
            description = error.get("description", "")
            if not (verb == "MSG.DELETE" and streams.is_already_gone(error.get("err_code"), description)):
                # What comes before the cause may be a path on the broker's machine.
                raise BrokerUnavailableError(f"the broker is unavailable: {description.rpartition(': ')[2]}")
        return answer
