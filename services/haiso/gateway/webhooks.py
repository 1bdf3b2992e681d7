"""Posts the end of each job to its caller's webhook, and decides when to try again.

What is still to be posted is on the broker, so any gateway with the same webhook goes on where another died.
"""

import asyncio
import contextlib
import logging
import random
import time
from collections.abc import AsyncIterator, Mapping

import aiohttp

from haiso.errors import HaisoError
from haiso.gateway.metrics import GONE_WEBHOOKS, WEBHOOKS
from haiso.gateway.webhook_file import Webhook, warn_of_short_secrets
from haiso.gateway.webhook_post import Failure, post
from haiso.jobs import JobStore, Notice, Notices

__all__ = ["posting_webhooks"]

log = logging.getLogger(__name__)

_POSTS_PER_CALLER = 8
_FIRST_PAUSE_S, _LONGEST_PAUSE_S = 1, 300
_LONGEST_RETRY_AFTER_S = 86400
_GIVE_UP_S = 3 * 86400
_BROKER_RETRY_S = 0.5


@contextlib.asynccontextmanager
async def posting_webhooks(webhooks: Mapping[str, Webhook], store: JobStore) -> AsyncIterator[None]:
    """Each caller has its own notices and connections, so a slow receiver holds up no other."""
    warn_of_short_secrets(webhooks.values())
    senders = [
        asyncio.create_task(_Sender(caller, webhook, store.notices(caller)).run())
        for caller, webhook in webhooks.items()
    ]
    try:
        yield
    finally:
        for sender in senders:
            sender.cancel()
        await asyncio.gather(*senders, return_exceptions=True)


class _GoneError(Exception):
    """The receiver wants no more posts."""


class _Sender:
    def __init__(self, caller: str, webhook: Webhook, notices: Notices) -> None:
        self._caller = caller
        self._webhook = webhook
        self._notices = notices
        self._quiet_until = 0.0

    async def run(self) -> None:
        """Ends if the receiver is gone. The notices that remain are kept, for a gateway with a mended file."""
        try:
            await self._post_forever()
        except* _GoneError:
            GONE_WEBHOOKS.inc()
            log.error("a webhook is gone, and gets no post until this gateway restarts", extra={"caller": self._caller})

    async def _post_forever(self) -> None:
        free = asyncio.Semaphore(_POSTS_PER_CALLER)
        async with aiohttp.ClientSession(cookie_jar=aiohttp.DummyCookieJar()) as session, asyncio.TaskGroup() as posts:
            while await free.acquire():
                notice = await self._next()
                posts.create_task(self._deliver(session, notice)).add_done_callback(lambda _: free.release())

    async def _next(self) -> Notice:
        while True:
            try:
                notice = await self._notices.next()
            except HaisoError:
                await asyncio.sleep(_BROKER_RETRY_S)
                continue
            if not notice.holds_up_new_ones:
                return notice
            await self._notices.put_off(notice, _pause_s(notice))

    async def _deliver(self, session: aiohttp.ClientSession, notice: Notice) -> None:
        async with self._notices.held(notice):
            while (quiet_s := self._quiet_until - time.monotonic()) > 0:
                await asyncio.sleep(quiet_s)
            failure = await post(session, self._webhook, notice)
        if failure:
            await self._deal_with(failure, notice)
        else:
            WEBHOOKS.labels("delivered").inc()
            await self._notices.settle(notice)

    async def _deal_with(self, failure: Failure, notice: Notice) -> None:
        if failure.is_overload:
            quiet_s = min(max(failure.retry_after_s, _FIRST_PAUSE_S), _LONGEST_PAUSE_S)
            self._quiet_until = max(self._quiet_until, time.monotonic() + quiet_s)
        attempt = notice.delivery.attempt
        fields = {"job_id": notice.job_id, "caller": self._caller, "attempt": attempt, "cause": failure.cause}
        if failure.is_gone or time.time() - notice.end_time >= _GIVE_UP_S:
            WEBHOOKS.labels("dropped").inc()
            log.error("a webhook is given up", extra=fields)
            await self._notices.settle(notice)
        else:
            WEBHOOKS.labels("failed").inc()
            log.warning("a webhook failed, and will be tried again", extra=fields)
            await self._notices.put_off(notice, min(failure.retry_after_s, _LONGEST_RETRY_AFTER_S) + _pause_s(notice))
        if failure.is_gone:
            raise _GoneError


def _pause_s(notice: Notice) -> float:
    """Partly random, so that posts which failed together do not all come back together."""
    return min(_FIRST_PAUSE_S << (notice.delivery.attempt - 1), _LONGEST_PAUSE_S) * random.uniform(0.5, 1)
