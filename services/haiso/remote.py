"""Requests to an HTTP server that the operator names, such as OSRM or Nominatim.

An error raised here reaches logs and callers, so it quotes neither the URL, which holds places and perhaps a key, nor
the server's own words, which may repeat it.
"""

import base64
import http.client
import time
import urllib.error
import urllib.parse
import urllib.request
from email.message import Message
from http import HTTPStatus
from typing import Any, NamedTuple

from haiso.addresses import is_loopback
from haiso.errors import Fault, HaisoError, InvalidInputError

__all__ = ["Answer", "NoAnswerError", "Remote"]

_MAX_ANSWER_BYTES = 64 << 20


class NoAnswerError(HaisoError):
    """The connection failed or timed out. The same request may work if it is sent again."""


class Answer(NamedTuple):
    status: int
    headers: Message
    body: bytes

    @property
    def is_redirect(self) -> bool:
        """It is one that was not followed."""
        return HTTPStatus.MULTIPLE_CHOICES <= self.status < HTTPStatus.BAD_REQUEST

    @property
    def may_pass(self) -> bool:
        """Whether it is a refusal that may not be repeated."""
        return self.status in (HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_MANY_REQUESTS) or self.status >= 500


class Remote:
    """The server at a URL, which may have a path, a query and `USER:PASSWORD@`. Messages call it `name`."""

    def __init__(self, url: str, flag: str, name: str, agent: str = "haiso") -> None:
        try:
            parts = urllib.parse.urlsplit(url.strip())
            usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
        except ValueError:
            usable = False
        if not usable or not all("!" <= character <= "~" for character in url.strip()):
            raise InvalidInputError([Fault(flag, "is not a URL like http://HOST:PORT or https://HOST/PATH")])
        self.host = parts.hostname or ""
        self.base = f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{parts.path.rstrip('/')}"
        self._name, self._agent = name, agent
        self._query = f"&{parts.query}" if parts.query else ""
        self._login = f"{parts.username}:{parts.password or ''}" if parts.username else ""
        # A proxy can read a plain request, password and all. It only tunnels one under TLS.
        tunnelled = parts.scheme == "https" and not is_loopback(self.host)
        proxies = {"https": proxy} if tunnelled and (proxy := urllib.request.getproxies().get("https")) else {}
        self._opener = urllib.request.build_opener(urllib.request.ProxyHandler(proxies), _SameHostRedirects)

    def get(self, path: str, query: str, timeout_s: float) -> Answer:
        """The answer, whatever its status."""
        request = urllib.request.Request(f"{self.base}{path}?{query}{self._query}", headers={"User-Agent": self._agent})
        if self._login:
            token = base64.b64encode(urllib.parse.unquote_to_bytes(self._login)).decode()
            request.add_unredirected_header("Authorization", f"Basic {token}")
        deadline = time.monotonic() + timeout_s
        try:
            try:
                response = self._opener.open(request, timeout=timeout_s)
            except urllib.error.HTTPError as refusal:
                response = refusal
            with response:
                return Answer(response.status, response.headers, _body(response, deadline))
        except (OSError, http.client.HTTPException) as error:
            cause = error.reason if isinstance(error, urllib.error.URLError) else error
            if isinstance(cause, TimeoutError):
                raise NoAnswerError(f"{self._name} did not answer within {timeout_s:g} s") from None
            reason = getattr(cause, "strerror", None) or "the answer was cut short or is not HTTP"
            raise NoAnswerError(f"the connection to {self._name} failed: {reason}") from None


def _body(response: http.client.HTTPResponse, deadline: float) -> bytes:
    """A socket's timeout is for each read, so alone it would not end an answer that drips or never stops."""
    body = bytearray()
    while part := response.read1(1 << 16):
        body += part
        if time.monotonic() > deadline:
            raise TimeoutError
        if len(body) > _MAX_ANSWER_BYTES:
            raise OSError(0, "the answer is far too long")
    if response.length:
        raise http.client.IncompleteRead(b"")
    return bytes(body)


class _SameHostRedirects(urllib.request.HTTPRedirectHandler):
    def redirect_request(self, request: urllib.request.Request, *answer: Any) -> urllib.request.Request | None:
        here, there = (urllib.parse.urlsplit(url) for url in (request.full_url, answer[-1]))
        is_safe = there.hostname == here.hostname and there.scheme in (here.scheme, "https")
        return super().redirect_request(request, *answer) if is_safe else None
