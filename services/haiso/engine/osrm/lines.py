"""The roads that routes follow, for a map. No plan depends on them, so a failure costs only the drawing."""

import itertools
import json
import math
import time
from collections.abc import Sequence
from http import HTTPStatus

from haiso.engine.osrm.server import OsrmError, Point, coordinates, refusal, remote_at
from haiso.engine.osrm.travel import FAR_FROM_ROAD_M
from haiso.remote import NoAnswerError

__all__ = ["Line", "trace"]

Line = list[tuple[float, float]]  # longitudes and latitudes

TIME_LIMIT_S = 20.0
_TIMEOUT_S = 10.0
_MOST_POINTS = 200  # a proxy may take only 8 kB of URL
# A vehicle may turn round at a stop, as it may between two legs of the table.
_QUERY = "overview=full&geometries=geojson&continue_straight=false&generate_hints=false"
_ABOUT_THE_POINTS = ("NoRoute", "NoSegment", "TooBig")


def trace(paths: Sequence[Line], url: str) -> tuple[list[Line], list[str]]:
    """Each path along the roads, and warnings. A leg that cannot be traced stays straight."""
    tracer = _Tracer(url)
    lines = [tracer.line([point for point, _ in itertools.groupby(path)]) for path in paths]
    if not tracer.straight:
        return lines, []
    legs = f"{tracer.straight:,} legs are drawn as straight lines" if tracer.straight > 1 else "1 leg is drawn straight"
    return lines, [f"on the map, {legs}: {tracer.failure or 'the OSRM server has no road there'}"]


class _Tracer:
    """Somebody waits for the drawing, so it asks nothing twice, and nothing more after a failure."""

    def __init__(self, url: str) -> None:
        self.straight, self.failure = 0, ""
        self._remote = remote_at(url)
        self._deadline = time.monotonic() + TIME_LIMIT_S

    def line(self, path: Line) -> Line:
        """The server refuses a whole path for one impossible leg, or for its length. Halving finds out which."""
        if len(path) < 2:
            return path
        if len(path) <= _MOST_POINTS and not self.failure:
            try:
                if roads := self._roads(path):
                    return roads
            except (OsrmError, NoAnswerError) as error:
                self.failure = str(error)
        if self.failure or len(path) == 2:
            self.straight += len(path) - 1
            return path
        middle = len(path) // 2
        return self.line(path[: middle + 1]) + self.line(path[middle:])

    def _roads(self, path: Line) -> Line | None:
        if time.monotonic() > self._deadline:
            raise OsrmError(f"the OSRM server had not traced them after {TIME_LIMIT_S:g} s")
        points = coordinates([Point(*point) for point in path])
        answer = self._remote.get(f"/route/v1/driving/{points}", _QUERY, _TIMEOUT_S)
        if answer.status != HTTPStatus.OK:
            if any(f'"{code}"'.encode() in answer.body for code in _ABOUT_THE_POINTS):
                return None
            raise refusal(answer)
        try:
            found = json.loads(answer.body)
            roads = [(round(lon, 5), round(lat, 5)) for lon, lat in found["routes"][0]["geometry"]["coordinates"]]
            is_off_the_map = any(each.get("distance", 0) > FAR_FROM_ROAD_M for each in found.get("waypoints", ()))
            if not all(math.isfinite(lon + lat) for lon, lat in roads):
                raise ValueError
        except (ValueError, LookupError, TypeError, AttributeError, OverflowError):
            raise OsrmError("the OSRM server's answer is not a route") from None
        return None if is_off_the_map or len(roads) < 2 else roads
