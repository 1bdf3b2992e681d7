"""Road times from the operator's OSRM server.

An error raised here reaches logs and the job's caller, so it quotes neither the URL, which holds coordinates and
perhaps a key, nor the server's own words, which may repeat it.
"""

import base64
import http.client
import json
import time
import urllib.error
import urllib.parse
import urllib.request
from collections.abc import Sequence
from dataclasses import dataclass
from http import HTTPStatus
from typing import Any

import numpy as np
from numpy.typing import NDArray

from haiso.errors import Fault, HaisoError, InvalidInputError
from haiso.v1.problem_pb2 import Matrix, Problem

__all__ = ["OsrmError", "needs_osrm", "resolve"]

BLOCK_SIZE = 100  # the default of osrm-routed's --max-table-size
TIMEOUT_S = 30.0
RETRY_PAUSES_S = (0.5, 1.0, 2.0, 4.0)
FAR_FROM_ROAD_M = 500.0
MAX_SNAP_WARNINGS = 10
NO_ROAD = -1

_Point = tuple[float, float]  # longitude first, as OSRM takes it


class OsrmError(HaisoError):
    """Road times could not be fetched."""


class _TransientError(OsrmError):
    """The same request may work if it is sent again."""


class _TooBigError(OsrmError):
    """A smaller table may work."""


@dataclass(frozen=True, slots=True)
class _Table:
    durations_s: NDArray[np.int32]
    distances_m: NDArray[np.int32]
    snaps_m: NDArray[np.float64]  # from each source to the nearest road


def needs_osrm(problem: Problem) -> bool:
    """Whether any of the problem's travel is `osrm {}`."""
    return any(travel.HasField("osrm") for travel in problem.travel)


def resolve(problem: Problem, url: str | None) -> tuple[Problem, list[str]]:
    """Return the problem with a matrix in place of each `osrm {}`, and warnings. The argument stays as it is."""
    indices = [index for index, travel in enumerate(problem.travel) if travel.HasField("osrm")]
    if not indices:
        return problem, []
    if not url:
        description = "no OSRM server is set; the operator gives one with --osrm URL"
        raise InvalidInputError([Fault(f"travel[{indices[0]}].osrm", description)])
    points = _points(problem)
    distinct = {point: index for index, point in enumerate(dict.fromkeys(points))}
    table = _fetch_table(_Server(url), list(distinct))

    rows = np.array([distinct[point] for point in points], dtype=np.intp)
    matrix = Matrix()
    for row in rows:
        matrix.durations_s.extend(table.durations_s[row, rows].tolist())
        matrix.distances_m.extend(table.distances_m[row, rows].tolist())
    resolved = Problem()
    resolved.CopyFrom(problem)
    for index in indices:
        resolved.travel[index].matrix.CopyFrom(matrix)

    warnings = _snap_warnings(problem, table.snaps_m[rows])
    if len(indices) > 1:
        profiles = ", ".join(repr(problem.travel[index].profile) for index in indices)
        warnings.append(f"profiles {profiles} have the same road times, because an OSRM server has one profile")
    return resolved, warnings


def _points(problem: Problem) -> list[_Point]:
    faults = [
        Fault(f"locations[{index}]", f"location {location.id!r} needs lat and lon for OSRM")
        for index, location in enumerate(problem.locations)
        if not (location.HasField("lat") and location.HasField("lon"))
    ]
    if faults:
        raise InvalidInputError(faults[:20])
    return [(location.lon, location.lat) for location in problem.locations]


def _snap_warnings(problem: Problem, snaps_m: NDArray[np.float64]) -> list[str]:
    far = [index for index in np.argsort(-snaps_m, kind="stable").tolist() if snaps_m[index] > FAR_FROM_ROAD_M]
    warnings = [
        f"location {problem.locations[index].id!r} is {snaps_m[index]:,.0f} m from the nearest road, "
        "and its road times leave that stretch out"
        for index in far[:MAX_SNAP_WARNINGS]
    ]
    if len(far) > MAX_SNAP_WARNINGS:
        warnings.append(
            f"{len(far):,} locations in all are over {FAR_FROM_ROAD_M:.0f} m from a road: "
            "does the OSRM server's map cover this area?"
        )
    return warnings


class _Server:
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

    def table(self, sources: Sequence[_Point], destinations: Sequence[_Point]) -> _Table:
        """One block of the matrix, asked for again after a fault that may pass."""
        request = self._request(sources, destinations)
        pauses = iter(RETRY_PAUSES_S)
        while True:
            try:
                return _read_table(_send(request), (len(sources), len(destinations)))
            except _TransientError as error:
                pause_s = next(pauses, None)
                if pause_s is None:
                    raise OsrmError(f"{error} (tried {len(RETRY_PAUSES_S) + 1} times)") from None
                time.sleep(pause_s)

    def _request(self, sources: Sequence[_Point], destinations: Sequence[_Point]) -> urllib.request.Request:
        points = [*sources, *destinations]
        indices = [str(index) for index in range(len(points))]
        request = urllib.request.Request(
            f"{self._base}/table/v1/driving/{';'.join(f'{lon:.6f},{lat:.6f}' for lon, lat in points)}"
            f"?sources={';'.join(indices[: len(sources)])}&destinations={';'.join(indices[len(sources) :])}"
            f"&annotations=duration,distance&generate_hints=false{self._query}",
            headers={"User-Agent": "haiso"},
        )
        if self._login:
            token = base64.b64encode(urllib.parse.unquote_to_bytes(self._login)).decode()
            request.add_unredirected_header("Authorization", f"Basic {token}")
        return request


def _fetch_table(server: _Server, points: Sequence[_Point]) -> _Table:
    """The whole matrix. The server does not tell its table limit, so blocks are halved until they fit."""
    size = min(BLOCK_SIZE, max(len(points), 1))
    while True:
        try:
            return _fetch_blocks(server, points, size)
        except _TooBigError:
            if size == 1:
                raise
            size //= 2


def _fetch_blocks(server: _Server, points: Sequence[_Point], size: int) -> _Table:
    count = len(points)
    table = _Table(np.empty((count, count), np.int32), np.empty((count, count), np.int32), np.empty(count))
    spans = [slice(start, start + size) for start in range(0, count, size)]
    for rows in spans:
        for columns in spans:
            block = server.table(points[rows], points[columns])
            table.durations_s[rows, columns] = block.durations_s
            table.distances_m[rows, columns] = block.distances_m
            table.snaps_m[rows] = block.snaps_m
    # Locations that share a point read the diagonal.
    np.fill_diagonal(table.durations_s, 0)
    np.fill_diagonal(table.distances_m, 0)
    return table


def _send(request: urllib.request.Request) -> bytes:
    try:
        with urllib.request.urlopen(request, timeout=TIMEOUT_S) as response:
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


def _refusal(error: urllib.error.HTTPError) -> OsrmError:
    try:
        code = str(json.loads(error.read())["code"])
    except (OSError, http.client.HTTPException, ValueError, LookupError, TypeError):
        code = ""
    message = f"the OSRM server answered HTTP {error.code}" + (f", {code[:40]}" if code.isalpha() else "")
    if code == "TooBig" or error.code == HTTPStatus.REQUEST_URI_TOO_LONG:
        return _TooBigError(message)
    if code == "NoSegment":
        return OsrmError(f"{message}: a location is too far from every road on its map")
    if error.code in (HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_MANY_REQUESTS) or error.code >= 500:
        return _TransientError(message)
    return OsrmError(message)


def _read_table(body: bytes, shape: tuple[int, int]) -> _Table:
    try:
        answer = json.loads(body)
        durations, distances = _numbers(answer["durations"], shape), _numbers(answer["distances"], shape)
        sources = answer.get("sources") or [{}] * shape[0]
        snaps = _numbers([source.get("distance") or 0 for source in sources], shape[:1])
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError):
        raise OsrmError("the OSRM server's answer is not a table of durations and distances") from None
    no_road = np.isnan(durations) | np.isnan(distances)
    return _Table(_whole(durations, no_road), _whole(distances, no_road), snaps)


def _numbers(rows: Any, shape: tuple[int, ...]) -> NDArray[np.float64]:
    """JSON numbers as an array, with NaN for null."""
    values = np.array(rows, dtype=np.float64)
    if values.shape != shape or (np.abs(values) > np.iinfo(np.int32).max).any():
        raise ValueError
    return values


def _whole(values: NDArray[np.float64], no_road: NDArray[np.bool_]) -> NDArray[np.int32]:
    # Between two points on one segment OSRM can give a value just below 0, which must not turn into "no road".
    return np.where(no_road, NO_ROAD, np.rint(np.maximum(values, 0))).astype(np.int32)
