"""One post of a webhook, signed and judged as the Standard Webhooks specification says."""

import asyncio
import base64
import contextlib
import hmac
import json
import os
import time
from collections.abc import Iterable
from datetime import UTC, datetime
from email.utils import mktime_tz, parsedate_tz
from http import HTTPStatus
from typing import NamedTuple

import aiohttp

from haiso.gateway.webhook_file import Webhook
from haiso.jobs import Notice

__all__ = ["Failure", "post"]

_TIMEOUT_S = 20
_OVERLOADED = (HTTPStatus.TOO_MANY_REQUESTS, HTTPStatus.BAD_GATEWAY, HTTPStatus.GATEWAY_TIMEOUT)


class Failure(NamedTuple):
    """Why the receiver did not take a post. If it answered: the status, and how long it asks to be left alone."""

    cause: str
    status: int = 0
    retry_after_s: float = 0

    @property
    def is_gone(self) -> bool:
        """Whether the receiver wants no more posts at all."""
        return self.status == HTTPStatus.GONE

    @property
    def is_overload(self) -> bool:
        """Whether other posts should wait too."""
        return self.status in _OVERLOADED or (self.status == HTTPStatus.SERVICE_UNAVAILABLE and self.retry_after_s > 0)


async def post(session: aiohttp.ClientSession, webhook: Webhook, notice: Notice) -> Failure | None:
    """None if the receiver took it. The answer's body is never read."""
    body = _body(notice)
    headers = _headers(f"msg_{notice.submission}", body, webhook.keys)
    try:
        async with (
            asyncio.timeout(_TIMEOUT_S),
            session.post(webhook.url, data=body, headers=headers, allow_redirects=False) as answer,
        ):
            if answer.status // 100 == 2:
                return None
            retry_after_s = _seconds_until(answer.headers.get("Retry-After", ""))
            return Failure(f"the receiver answered {answer.status}", answer.status, retry_after_s)
    except TimeoutError:
        return Failure(f"no answer within {_TIMEOUT_S} s")
    except aiohttp.ClientSSLError:
        return Failure("TLS failed; check the receiver's certificate")
    except OSError as error:
        return Failure(
            os.strerror(error.errno) if error.errno and error.errno > 0 else "the receiver cannot be reached"
        )
    except (aiohttp.ClientError, ValueError):  # Their text may quote the URL.
        return Failure("the receiver gave no HTTP answer")


def _seconds_until(retry_after: str) -> float:
    """The header holds seconds or a date. Anything else is 0."""
    if retry_after.isdecimal():
        return float(retry_after)
    with contextlib.suppress(ValueError, OverflowError):
        if date := parsedate_tz(retry_after):
            return max(mktime_tz(date) - time.time(), 0)
    return 0


def _body(notice: Notice) -> bytes:
    event = {
        "type": f"job.{notice.state.lower()}",
        "timestamp": datetime.fromtimestamp(notice.end_time, UTC).strftime("%Y-%m-%dT%H:%M:%S.%fZ"),
        "data": {"id": notice.job_id, "request_id": notice.request_id, "state": f"JOB_STATE_{notice.state}"},
    }
    return json.dumps(event).encode()


def _headers(message_id: str, body: bytes, keys: Iterable[bytes]) -> dict[str, str]:
    now = str(int(time.time()))
    signatures = (hmac.digest(key, f"{message_id}.{now}.".encode() + body, "sha256") for key in keys)
    return {
        "Content-Type": "application/json",
        "webhook-id": message_id,
        "webhook-timestamp": now,
        "webhook-signature": " ".join(f"v1,{base64.b64encode(each).decode()}" for each in signatures),
    }
