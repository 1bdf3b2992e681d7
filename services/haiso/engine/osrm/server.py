"""Requests to an OSRM server's table service."""

import contextlib
import json
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from http import HTTPStatus
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from haiso.errors import HaisoError
from haiso.remote import Answer, NoAnswerError, Remote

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


def remote_at(url: str) -> Remote:
    return Remote(url, "--osrm", "the OSRM server")


def coordinates(points: Sequence[Point]) -> str:
    """As they stand in a URL."""
    return ";".join(f"{point.lon:.6f},{point.lat:.6f}" for point in points)


class Server:
    def __init__(self, url: str) -> None:
        self._remote = remote_at(url)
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
                except (_TransientError, NoAnswerError) as error:
                    self._strained = True
                    if (pause_s := next(pauses, -1)) < 0:
                        raise OsrmError(f"{error} (tried {len(RETRY_PAUSES_S) + 1} times)") from None

    def _send(self, block: Block) -> bytes:
        points, split = [*block.sources, *block.destinations], len(block.sources)
        indices = [str(index) for index in range(len(points))]
        radii = [str(point.radius_m or "") for point in points]
        query = (
            f"sources={';'.join(indices[:split])}&destinations={';'.join(indices[split:])}"
            + (f"&radiuses={';'.join(radii)}" if any(radii) else "")
            + "&annotations=duration,distance&generate_hints=false"
        )
        answer = self._remote.get(f"/table/v1/driving/{coordinates(points)}", query, TIMEOUT_S)
        if answer.status != HTTPStatus.OK:
            raise refusal(answer)
        return answer.body


def refusal(answer: Answer) -> OsrmError:
    """It quotes only the status and the code, as the server's other words may repeat the URL."""
    try:
        code = str(json.loads(answer.body)["code"])
    except (ValueError, LookupError, TypeError):
        code = ""
    message = f"the OSRM server answered HTTP {answer.status}" + (f", {code[:40]}" if code.isalpha() else "")
    if code == "TooBig" or answer.status == HTTPStatus.REQUEST_URI_TOO_LONG:
        return TooBigError(message)
    if code == "NoSegment":
        return OsrmError(f"{message}: a location is too far from every road on its map")
    if answer.is_redirect:
        return OsrmError(f"{message}: it redirects elsewhere, so give that address to --osrm")
    return _TransientError(message) if answer.may_pass else OsrmError(message)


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
