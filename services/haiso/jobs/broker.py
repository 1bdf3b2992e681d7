"""A connection to the broker that mends itself."""

import asyncio
import contextlib
import itertools
import logging
import os
import random
import ssl
from collections.abc import AsyncIterator, Awaitable, Callable
from typing import TypeVar

import nats.errors
import nats.js.errors
from nats.aio.client import Client
from nats.aio.msg import Msg
from nats.aio.subscription import Subscription
from nats.js import JetStreamContext

from haiso.jobs import metrics, streams
from haiso.jobs.errors import BrokerUnavailableError, StorageFullError
from haiso.jobs.settings import BrokerSettings

log = logging.getLogger(__name__)

Result = TypeVar("Result")
Listener = Callable[[Msg], Awaitable[None]]

TIMEOUT_S = 3.0
RETRY_S = 0.2
_OLDEST_SERVER = (2, 12)
_PROBE_S = 1.0
_HEARTBEATS_PER_LEASE = 5


async def patiently(attempt: Callable[[], Awaitable[Result]]) -> Result:
    """Wait out a broker that is away or full."""
    while True:
        try:
            return await attempt()
        except (BrokerUnavailableError, StorageFullError):
            await asyncio.sleep(RETRY_S)


class Broker:
    """Connects in the background, and again after any loss.

    Each connection gets a new client. The library's own reconnection would send writes that it buffered long ago,
    and gives up for good on some errors.
    """

    def __init__(self, settings: BrokerSettings) -> None:
        self.lease_s = settings.lease_s
        self.ready = asyncio.Event()
        self.trouble = ""
        self._settings = settings
        self._client = Client()
        self._last_error: Exception | None = None
        self._lost = asyncio.Event()
        self._listeners: dict[tuple[str, Listener], Subscription | None] = {}
        self._keeper = asyncio.create_task(self._stay_connected())

    @property
    def heartbeat_s(self) -> float:
        """How often a worker shows that it is alive."""
        return self.lease_s / _HEARTBEATS_PER_LEASE

    async def close(self) -> None:
        """Send what is pending, and disconnect."""
        self._keeper.cancel()
        await asyncio.wait([self._keeper])
        self.ready.clear()
        await self._disconnect()

    async def call(self, request: Callable[[Client], Awaitable[Result]]) -> Result:
        """Make one request. It fails at once if the connection is lost, and whatever it fails with is translated."""
        if not self._client.is_connected:
            raise BrokerUnavailableError(f"the broker is unavailable: {self.trouble or 'not connected'}")
        # In a task of its own, because the library can swallow a cancellation that arrives with the answer.
        answer = asyncio.ensure_future(request(self._client))
        answer.add_done_callback(lambda done: done.cancelled() or done.exception())
        lost = asyncio.ensure_future(self._lost.wait())
        try:
            await asyncio.wait([answer, lost], return_when=asyncio.FIRST_COMPLETED)
            if not answer.done() or answer.cancelled():
                raise BrokerUnavailableError("the broker is unavailable: the connection was lost")
            return answer.result()
        except (nats.errors.Error, OSError) as error:
            raise BrokerUnavailableError(f"the broker is unavailable: {_describe(error)}") from error
        finally:
            answer.cancel()
            lost.cancel()

    async def jetstream(self, request: Callable[[JetStreamContext], Awaitable[Result]]) -> Result:
        """Like `call`, for JetStream's API."""
        return await self.call(lambda client: request(client.jetstream(timeout=TIMEOUT_S)))

    async def tell(self, subject: str, body: bytes = b"") -> None:
        """Send a message that may be lost."""
        with contextlib.suppress(BrokerUnavailableError):
            await self.call(lambda client: client.publish(subject, body))

    async def ask(self, subject: str, timeout_s: float) -> bool:
        """Whether someone who listens on the subject answers in time."""

        async def request(client: Client) -> bool:
            try:
                await client.request(subject, timeout=timeout_s)
            except (nats.errors.NoRespondersError, TimeoutError):
                return False
            return True

        return await self.call(request)

    @contextlib.asynccontextmanager
    async def listen(self, subject: str, listener: Listener) -> AsyncIterator[None]:
        """Hear a subject, on this connection and the later ones."""
        key = (subject, listener)
        self._listeners[key] = None
        try:
            with contextlib.suppress(nats.errors.Error):
                if self._client.is_connected:
                    await self._subscribe(key)
            yield
        finally:
            if subscription := self._listeners.pop(key):
                with contextlib.suppress(nats.errors.Error):
                    await subscription.unsubscribe()

    async def _subscribe(self, key: tuple[str, Listener]) -> None:
        subscription = await self._client.subscribe(key[0], cb=key[1])
        if key in self._listeners:
            self._listeners[key] = subscription
        else:
            await subscription.unsubscribe()

    async def _stay_connected(self) -> None:
        urls = self._settings.urls()
        random.shuffle(urls)
        for url in itertools.cycle(urls):
            try:
                await self._connect(url)
                while self._client.is_connected:
                    await self._probe()
                self._report("the connection was lost")
            except Exception as error:
                self._report(_describe(self._last_error or error))
            await self._disconnect()
            await asyncio.sleep(RETRY_S)

    async def _connect(self, url: str) -> None:
        lost = asyncio.Event()

        async def on_closed() -> None:
            lost.set()

        async def on_error(error: Exception) -> None:
            self._last_error = error

        client, self._last_error = Client(), None
        credentials = self._settings.credentials
        try:
            await client.connect(
                url,
                name="haiso",
                tls=self._settings.tls(),
                user_credentials=str(credentials) if credentials else None,
                allow_reconnect=False,
                max_reconnect_attempts=1,
                reconnect_time_wait=0,
                ping_interval=1,
                max_outstanding_pings=4,
                closed_cb=on_closed,
                error_cb=on_error,
            )
            version = client.connected_server_version
            if (version.major, version.minor) < _OLDEST_SERVER:
                # An older server would pass over the header that fences a worker's writes.
                raise nats.errors.Error(f"nats-server {version.major}.{version.minor} is too old; haiso needs 2.12")
        except BaseException:
            await _close(client)
            raise
        self._client, self._lost = client, lost
        for key in list(self._listeners):
            await self._subscribe(key)

    async def _probe(self) -> None:
        """A socket alone proves little: JetStream may be off, or a cluster may have no leader."""
        settings = self._settings
        try:
            if not self.ready.is_set():
                await self.jetstream(lambda api: streams.ensure(api, settings.replicas, settings.lease_s))
            consumer = await self.jetstream(streams.consumer)
        except BrokerUnavailableError as error:
            self._report(_describe(error.__cause__) if error.__cause__ else "the connection was lost")
            await asyncio.sleep(RETRY_S)
            return
        self.lease_s = consumer.config.ack_wait or settings.lease_s
        metrics.QUEUE_DEPTH.set(consumer.num_pending or 0)
        self._report("")
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(_PROBE_S):
                await self._lost.wait()

    def _report(self, trouble: str) -> None:
        if trouble and trouble != self.trouble:
            log.warning("the broker is unavailable", extra={"cause": trouble})
        elif self.trouble and not trouble:
            log.info("the broker is available")
        self.trouble = trouble
        metrics.BROKER_CONNECTED.set(not trouble)
        if trouble:
            self.ready.clear()
        else:
            self.ready.set()

    async def _disconnect(self) -> None:
        self._lost.set()
        await _close(self._client)


async def _close(client: Client) -> None:
    # A client that never connected, or whose peer is frozen, fails to close in many ways, and none of them matters.
    with contextlib.suppress(Exception):
        async with asyncio.timeout(1):
            await client.close()


def _describe(error: BaseException) -> str:
    if isinstance(error, nats.js.errors.APIError):
        return error.description or "JetStream does not answer"
    if isinstance(error, TimeoutError):
        return "it did not answer in time"
    if isinstance(error, nats.errors.NoRespondersError | nats.js.errors.NoStreamResponseError):
        return "JetStream does not answer"
    if isinstance(error, OSError) and not isinstance(error, ssl.SSLError) and error.errno and error.errno > 0:
        return os.strerror(error.errno)
    return str(error).removeprefix("nats: ") or "the connection failed"
