"""Requests to an OSRM server's table service.

An error raised here reaches logs and the job's caller, so it quotes neither the URL, which holds coordinates and
perhaps a key, nor the server's own words, which may repeat it.
"""

import base64
import contextlib
import http.client
import json
import threading
import urllib.error
import urllib.parse
import urllib.request
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from http import HTTPStatus
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from haiso.addresses import is_loopback
from haiso.errors import Fault, HaisoError, InvalidInputError

SIDE_BY_SIDE = 4
TIMEOUT_S = 30.0
RETRY_PAUSES_S = (0.5, 1.0, 2.0, 4.0)
NO_ROAD = -1


class OsrmError(HaisoError):
    """Road times could not be fetched."""


class TooBigError(OsrmError):
    """A smaller table may work."""


class _TransientError(OsrmError):
    """The same request may work if it is sent again."""


class Point(NamedTuple):
    """With a radius, the server may put it only on a road that near."""

    lon: float
    lat: float
    radius_m: int | None = None


class Block(NamedTuple):
    sources: Sequence[Point]
    destinations: Sequence[Point]


class Table(NamedTuple):
    durations_s: NDArray[np.int32]
    distances_m: NDArray[np.int32]
    snaps_m: NDArray[np.float64]  # from each source to the road that the server put it on


class Server:
    def __init__(self, url: str) -> None:
        try:
            parts = urllib.parse.urlsplit(url.strip())
            usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
        except ValueError:
            usable = False
        if not usable or not all("!" <= character <= "~" for character in url.strip()):
            raise InvalidInputError([Fault("--osrm", "is not a URL like http://HOST:PORT or https://HOST/PATH")])
        self._base = f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{parts.path.rstrip('/')}"
        self._query = f"&{parts.query}" if parts.query else ""
        self._login = f"{parts.username}:{parts.password or ''}" if parts.username else ""
        # A proxy can read a plain request, password and all. It only tunnels one under TLS.
        tunnelled = parts.scheme == "https" and not is_loopback(parts.hostname or "")
        proxies = {"https": proxy} if tunnelled and (proxy := urllib.request.getproxies().get("https")) else {}
        self._opener = urllib.request.build_opener(urllib.request.ProxyHandler(proxies), _SameHostRedirects)
        self._strained = False
        self._turn = threading.Lock()

    def tables(self, blocks: Sequence[Block]) -> Iterator[Table]:
        """In order. The first goes alone, so that a wrong address or size costs one request."""
        failures: list[OsrmError] = []
        ended = threading.Event()

        def fetch(block: Block) -> Table:
            try:
                return self._table(block, ended)
            except OsrmError as error:
                failures.append(error)
                ended.set()
                raise failures[0] from None  # The others only gave up because of it.

        threads = ThreadPoolExecutor(SIDE_BY_SIDE, "haiso-osrm")
        try:
            yield from map(fetch, blocks[:1])
            yield from threads.map(fetch, blocks[1:])
        finally:
            ended.set()
            threads.shutdown(wait=False, cancel_futures=True)

    def _table(self, block: Block, ended: threading.Event) -> Table:
        """Asks again after a fault that may pass. From the first such fault, requests take turns."""
        pauses = iter(RETRY_PAUSES_S)
        with contextlib.ExitStack() as turn:
            has_turn, pause_s = False, 0.0
            while True:
                if self._strained and not has_turn:
                    has_turn = turn.enter_context(self._turn)
                if ended.wait(pause_s):
                    raise OsrmError("the request was given up")
                try:
                    return _read_table(self._send(block), (len(block.sources), len(block.destinations)))
                except _TransientError as error:
                    self._strained = True
                    if (pause_s := next(pauses, -1)) < 0:
                        raise OsrmError(f"{error} (tried {len(RETRY_PAUSES_S) + 1} times)") from None

    def _send(self, block: Block) -> bytes:
        try:
            with self._opener.open(self._request(block), timeout=TIMEOUT_S) as response:
                body: bytes = response.read()
                return body
        except urllib.error.HTTPError as error:
            with error:
                raise _refusal(error) from None
        except (OSError, http.client.HTTPException) as error:
            cause = error.reason if isinstance(error, urllib.error.URLError) else error
            if isinstance(cause, TimeoutError):
                raise _TransientError(f"the OSRM server did not answer within {TIMEOUT_S:g} s") from None
            reason = getattr(cause, "strerror", None) or "the answer was cut short or is not HTTP"
            raise _TransientError(f"the connection to the OSRM server failed: {reason}") from None

    def _request(self, block: Block) -> urllib.request.Request:
        points, split = [*block.sources, *block.destinations], len(block.sources)
        indices = [str(index) for index in range(len(points))]
        radii = [str(point.radius_m or "") for point in points]
        request = urllib.request.Request(
            f"{self._base}/table/v1/driving/{';'.join(f'{point.lon:.6f},{point.lat:.6f}' for point in points)}"
            f"?sources={';'.join(indices[:split])}&destinations={';'.join(indices[split:])}"
            + (f"&radiuses={';'.join(radii)}" if any(radii) else "")
            + f"&annotations=duration,distance&generate_hints=false{self._query}",
            headers={"User-Agent": "haiso"},
        )
        if self._login:
            token = base64.b64encode(urllib.parse.unquote_to_bytes(self._login)).decode()
            request.add_unredirected_header("Authorization", f"Basic {token}")
        return request


class _SameHostRedirects(urllib.request.HTTPRedirectHandler):
    def redirect_request(self, request: urllib.request.Request, *answer: Any) -> urllib.request.Request | None:
        here, there = (urllib.parse.urlsplit(url) for url in (request.full_url, answer[-1]))
        is_safe = there.hostname == here.hostname and there.scheme in (here.scheme, "https")
        return super().redirect_request(request, *answer) if is_safe else None


def _refusal(error: urllib.error.HTTPError) -> OsrmError:
    try:
        code = str(json.loads(error.read())["code"])
    except (OSError, http.client.HTTPException, ValueError, LookupError, TypeError):
        code = ""
    message = f"the OSRM server answered HTTP {error.code}" + (f", {code[:40]}" if code.isalpha() else "")
    if code == "TooBig" or error.code == HTTPStatus.REQUEST_URI_TOO_LONG:
        return TooBigError(message)
    if code == "NoSegment":
        return OsrmError(f"{message}: a location is too far from every road on its map")
    if HTTPStatus.MULTIPLE_CHOICES <= error.code < HTTPStatus.BAD_REQUEST:
        return OsrmError(f"{message}: it redirects elsewhere, so give that address to --osrm")
    if error.code in (HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_MANY_REQUESTS) or error.code >= 500:
        return _TransientError(message)
    return OsrmError(message)


def _read_table(body: bytes, shape: tuple[int, int]) -> Table:
    try:
        answer = json.loads(body)
        durations, distances = _numbers(answer["durations"], shape), _numbers(answer["distances"], shape)
        sources = answer.get("sources") or [{}] * shape[0]
        snaps = _numbers([source.get("distance") or 0 for source in sources], shape[:1])
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError):
        raise OsrmError("the OSRM server's answer is not a table of durations and distances") from None
    no_road = np.isnan(durations) | np.isnan(distances)
    return Table(_whole(durations, no_road), _whole(distances, no_road), snaps)


def _numbers(rows: Any, shape: tuple[int, ...]) -> NDArray[np.float64]:
    """JSON numbers as an array, with NaN for null."""
    values = np.array(rows, dtype=np.float64)
    if values.shape != shape or (np.abs(values) > np.iinfo(np.int32).max).any():
        raise ValueError
    return values


def _whole(values: NDArray[np.float64], no_road: NDArray[np.bool_]) -> NDArray[np.int32]:
    # Between two points on one segment OSRM can give a value just below 0, which must not turn into "no road".
    return np.where(no_road, NO_ROAD, np.rint(np.maximum(values, 0))).astype(np.int32)
