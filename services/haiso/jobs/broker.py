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
from haiso.jobs.errors import BrokerStuckError, BrokerUnavailableError, StorageFullError, UnfitBrokerError
from haiso.jobs.settings import BrokerSettings

log = logging.getLogger(__name__)

Result = TypeVar("Result")
Listener = Callable[[Msg], Awaitable[None]]

TIMEOUT_S = 3.0
RETRY_S = 0.2
_OLDEST_SERVER = (2, 12)
_LEAST_PAYLOAD = 128 * 1024  # A record is one message.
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
        self.replicas = settings.replicas
        self.trouble = ""
        # Whether the trouble is of a kind that only a restart of the broker ends.
        self.is_stuck = False
        # Done at the first contact that shows whether the broker can serve haiso, with the reason if it cannot.
        self.verdict: asyncio.Future[str] = asyncio.get_running_loop().create_future()
        # Set when this process has had to make the stream of tickets anew, beside records that were there.
        self.queue_made = asyncio.Event()
        self._settings = settings
        self._client = Client()
        self._last_error: Exception | None = None
        self._lost = asyncio.Event()
        self._doubted = asyncio.Event()
        self._listeners: dict[tuple[str, str, Listener], Subscription | None] = {}
        self._keeper = asyncio.create_task(self._stay_connected())

    @property
    def heartbeat_s(self) -> float:
        """How often a worker shows that it is alive."""
        return self.lease_s / _HEARTBEATS_PER_LEASE

    @property
    def max_payload(self) -> int:
        """The bytes that one message may have."""
        return self._client.max_payload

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
            self._doubted.set()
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

    async def confirm(self, subject: str, body: bytes) -> None:
        """Like `tell`, but wait a while for the broker to have acted on it."""
        with contextlib.suppress(BrokerUnavailableError):
            await self.call(lambda client: client.request(subject, body, TIMEOUT_S))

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
    async def listen(self, subject: str, listener: Listener, *, group: str = "") -> AsyncIterator[None]:
        """Hear a subject, on this connection and the later ones. Each message goes to only one member of a group."""
        key = (subject, group, listener)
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

    async def _subscribe(self, key: tuple[str, str, Listener]) -> None:
        subscription = await self._client.subscribe(key[0], queue=key[1], cb=key[2])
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
                self._report(_describe(self._last_error or error), error)
            await self._disconnect()
            await asyncio.sleep(RETRY_S)

    async def _connect(self, url: str) -> None:
        lost = asyncio.Event()

        async def on_closed() -> None:
            lost.set()
            self._doubted.set()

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
                raise UnfitBrokerError(f"nats-server {version.major}.{version.minor} is too old; haiso needs 2.12")
            if client.max_payload < _LEAST_PAYLOAD:
                raise UnfitBrokerError(f"its max_payload is {client.max_payload:,}; haiso needs {_LEAST_PAYLOAD:,}")
        except BaseException:
            await _close(client)
            raise
        self._client, self._lost = client, lost
        for key in list(self._listeners):
            await self._subscribe(key)

    async def _probe(self) -> None:
        """A socket alone proves little: JetStream may be off, a stream gone or stuck, or a cluster without a leader."""
        settings = self._settings
        self._doubted.clear()
        try:
            state = await self.jetstream(lambda api: streams.ensure(api, settings.replicas, settings.lease_s))
        except (BrokerStuckError, UnfitBrokerError) as error:
            self._report(str(error), error)
        except BrokerUnavailableError as error:
            self._report(_describe(error.__cause__) if error.__cause__ else "the connection was lost", error.__cause__)
        else:
            if state.made and self.verdict.done():
                log.error("streams were missing, and are made anew", extra={"streams": ",".join(state.made)})
            if streams.QUEUE in state.made and streams.JOBS not in state.made:
                self.queue_made.set()
            self.lease_s, self.replicas = state.lease_s, state.replicas
            metrics.QUEUE_DEPTH.set(state.depth)
            self._report("")
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(settings.probe_s):
                    await self._doubted.wait()
        if self._client.is_connected:
            await asyncio.sleep(RETRY_S)

    def _report(self, trouble: str, cause: BaseException | None = None) -> None:
        if not self.verdict.done() and (not trouble or isinstance(cause, UnfitBrokerError)):
            self.verdict.set_result(trouble)
        elif trouble and trouble != self.trouble:
            log.warning("the broker is unavailable", extra={"cause": trouble})
        if self.trouble and not trouble:
            log.info("the broker is available")
        # An older server meets a full disk by switching JetStream off.
        self.is_stuck = isinstance(cause, BrokerStuckError | nats.js.errors.ServiceUnavailableError)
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
