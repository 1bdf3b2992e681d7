"""The one table of the limits that a vehicle may set on a figure of its whole route."""

from typing import NamedTuple

from solver_core.aspirations import Unit
from solver_core.model import Vehicle


class Limit(NamedTuple):
    """`figure` is an attribute of `Past` and of the scorer's `Journey`. With `max_`, it is a `Vehicle`'s and a rule."""

    figure: str
    field: str  # of the vehicle's message
    unit: Unit
    verb: str  # The route ... so much.

    @property
    def attribute(self) -> str:
        """Its name in `Vehicle`."""
        return f"max_{self.figure}"

    def left(self, vehicle: Vehicle) -> int | None:
        """What the vehicle's route may come to: the limit, less what a day under way has spent."""
        left: int | None = getattr(vehicle, self.attribute)
        return left

    def spent(self, vehicle: Vehicle) -> int:
        """By a vehicle that has left."""
        return int(getattr(vehicle.so_far, self.figure))


LIMITS = DURATION, DISTANCE, STOPS, DRIVING = (
    Limit("duration", "max_duration_s", Unit.SECOND, "takes"),
    Limit("distance", "max_distance_m", Unit.METRE, "covers"),
    Limit("stops", "max_stops", Unit.STOP, "has"),
    Limit("driving", "max_driving_s", Unit.SECOND, "drives for"),
)
