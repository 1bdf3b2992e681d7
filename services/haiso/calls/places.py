"""The rows that have no coordinates, as `ReadProblem` is told of them and tells of them."""

import math

from haiso import v1
from haiso.errors import Fault, InvalidInputError
from haiso.formats import Placement
from haiso.formats.numbers import check_position

__all__ = ["chosen_in", "to_message"]


def chosen_in(request: v1.ReadProblemRequest) -> dict[str, tuple[float, float]]:
    """The positions that the caller chose, by their keys."""
    chosen = {}
    for key, point in request.chosen.items():
        try:
            check_position(point.lat, point.lon)
            if math.isnan(point.lat + point.lon):
                raise ValueError("is not a number")
        except ValueError as error:
            raise InvalidInputError([Fault("chosen", f"the position of {key[:40]!r} {error}")]) from None
        chosen[key] = point.lat, point.lon
    return chosen


def to_message(placement: Placement) -> v1.Placement:
    row, end, key, name, address, position, found_by, note, candidates = placement
    return v1.Placement(
        row=row,
        end=end,
        key=key,
        name=name,
        address=address,
        position=v1.Point(lat=position[0], lon=position[1]) if position else None,
        found_by=found_by,
        note=note,
        candidates=[v1.Point(lat=lat, lon=lon, label=label) for label, (lat, lon) in candidates],
    )
