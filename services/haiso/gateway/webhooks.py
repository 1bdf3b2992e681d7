"""Posts the end of each job to its caller's webhook, signed as the Standard Webhooks specification says.

What is still to be posted is on the broker, so any gateway with the same webhook goes on where another died.
"""

import asyncio
import base64
import contextlib
import hmac
import json
import logging
import os
import time
from collections.abc import AsyncIterator, Mapping
from datetime import UTC, datetime

import aiohttp

from haiso.errors import HaisoError
from haiso.gateway.metrics import WEBHOOKS
from haiso.gateway.webhook_file import Webhook
from haiso.jobs import JobStore, Notice, Notices

__all__ = ["posting_webhooks"]

log = logging.getLogger(__name__)

_POSTS_PER_CALLER = 8
_TIMEOUT_S = 10  # Well inside a notice's lease.
_LONGEST_PAUSE_S = 300
_GIVE_UP_S = 3 * 86400
_BROKER_RETRY_S = 0.5


@contextlib.asynccontextmanager
async def posting_webhooks(webhooks: Mapping[str, Webhook], store: JobStore) -> AsyncIterator[None]:
    """Each caller has its own notices and connections, so a slow receiver holds up no other."""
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


class _Sender:
    def __init__(self, caller: str, webhook: Webhook, notices: Notices) -> None:
        self._caller = caller
        self._webhook = webhook
        self._notices = notices

    async def run(self) -> None:
        free = asyncio.Semaphore(_POSTS_PER_CALLER)
        async with aiohttp.ClientSession(cookie_jar=aiohttp.DummyCookieJar()) as session, asyncio.TaskGroup() as posts:
            while await free.acquire():
                notice = await self._next()
                posts.create_task(self._deliver(session, notice)).add_done_callback(lambda _: free.release())

    async def _next(self) -> Notice:
        while True:
            try:
                return await self._notices.next()
            except HaisoError:
                await asyncio.sleep(_BROKER_RETRY_S)

    async def _deliver(self, session: aiohttp.ClientSession, notice: Notice) -> None:
        cause = await self._post(session, notice)
        fields = {"job_id": notice.job_id, "caller": self._caller, "attempt": notice.delivery.attempt, "cause": cause}
        if cause is None:
            WEBHOOKS.labels("delivered").inc()
            await self._notices.settle(notice)
        elif time.time() - notice.end_time < _GIVE_UP_S:
            WEBHOOKS.labels("failed").inc()
            log.warning("a webhook failed, and will be tried again", extra=fields)
            await self._notices.put_off(notice, min(2 ** (notice.delivery.attempt - 1), _LONGEST_PAUSE_S))
        else:
            WEBHOOKS.labels("dropped").inc()
            log.error("a webhook is given up", extra=fields)
            await self._notices.settle(notice)

    async def _post(self, session: aiohttp.ClientSession, notice: Notice) -> str | None:
        """Why the receiver did not take it, or None if it did. The answer's body is never read."""
        body = _body(notice)
        headers = _headers(f"msg_{notice.submission}", body, self._webhook.key)
        try:
            async with (
                asyncio.timeout(_TIMEOUT_S),
                session.post(self._webhook.url, data=body, headers=headers, allow_redirects=False) as answer,
            ):
                return None if answer.status // 100 == 2 else f"the receiver answered {answer.status}"
        except TimeoutError:
            return f"no answer within {_TIMEOUT_S} s"
        except aiohttp.ClientSSLError:
            return "TLS failed; check the receiver's certificate"
        except OSError as error:
            return os.strerror(error.errno) if error.errno and error.errno > 0 else "the receiver cannot be reached"
        except (aiohttp.ClientError, ValueError):  # Their text may quote the URL.
            return "the receiver gave no HTTP answer"


def _body(notice: Notice) -> bytes:
    event = {
        "type": f"job.{notice.state.lower()}",
        "timestamp": datetime.fromtimestamp(notice.end_time, UTC).strftime("%Y-%m-%dT%H:%M:%S.%fZ"),
        "data": {"id": notice.job_id, "request_id": notice.request_id, "state": f"JOB_STATE_{notice.state}"},
    }
    return json.dumps(event).encode()


def _headers(message_id: str, body: bytes, key: bytes) -> dict[str, str]:
    now = str(int(time.time()))
    signature = hmac.digest(key, f"{message_id}.{now}.".encode() + body, "sha256")
    return {
        "Content-Type": "application/json",
        "webhook-id": message_id,
        "webhook-timestamp": now,
        "webhook-signature": f"v1,{base64.b64encode(signature).decode()}",
    }
