"""Where things are: at a row of the matrices if the request has any, and otherwise at their coordinates."""

from haiso.formats.vroom.entries import Entry
from haiso.v1.problem_pb2 import Location


class Places:
    """Gathers the locations that are in use. One is named by its row, or else numbered as it is met."""

    def __init__(self, rows: int | None) -> None:
        self._rows = rows
        self._locations: dict[int | tuple[float, float], Location] = {}

    @property
    def locations(self) -> list[Location]:
        """In the order of the matrices."""
        return sorted(self._locations.values(), key=lambda location: int(location.id))

    def of(self, entry: Entry, key: str) -> str:
        """The id of the location that `key` or `key_index` gives, or "" if neither is there."""
        point, index_key = entry.point(key), f"{key}_index"
        if self._rows is not None:
            return self._at_row(entry, key, point, self._rows) if point or index_key in entry else ""
        if point is None:
            if index_key in entry:
                raise entry.refusal(index_key, f"is a row of a matrix, but there is none; give matrices, or {key}")
            return ""
        if index_key in entry:
            entry.note(index_key, "is ignored, as there is no matrix")
        return self._locations.setdefault(point, Location(id=str(len(self._locations)), lon=point[0], lat=point[1])).id

    def _at_row(self, entry: Entry, key: str, point: tuple[float, float] | None, rows: int) -> str:
        index_key = f"{key}_index"
        if index_key not in entry:
            raise entry.refusal(index_key, "is missing, and is needed beside a matrix")
        if (row := entry.whole(index_key)) >= rows:
            raise entry.refusal(index_key, f"is {row}, but a matrix has only {rows} rows, which count from 0")
        location = self._locations.setdefault(row, Location(id=str(row)))
        if point and not location.HasField("lat"):
            location.lon, location.lat = point
        elif point and point != (location.lon, location.lat):
            entry.note(key, "differs from other coordinates at the same row of the matrix, which are kept")
        return location.id
