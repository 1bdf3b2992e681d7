"""The limits that readers share with validation, chiefly so as to give up early on an input that is far too long."""

from typing import NamedTuple

__all__ = [
    "ATTRIBUTES",
    "ATTRIBUTE_LENGTH",
    "ID_LENGTH",
    "LOCATIONS",
    "PLACES",
    "PROFILES",
    "STEPS",
    "STOPS",
    "TRAFFIC_FACTORS",
    "TRAFFIC_WINDOWS",
    "VEHICLES",
    "Limit",
]


class Limit(NamedTuple):
    """The most entries that one list of a problem may have."""

    noun: str
    most: int

    @property
    def most_read(self) -> int:
        """Where a reader gives up. Not every row is an entry, and a near miss is better told its exact count."""
        return 2 * self.most

    @property
    def passed(self) -> str:
        """Why a reader gave up. Locations come before their stops, so too many of them hide too many stops."""
        sentence = f"more than {self.most_read:,} {self.noun} are past the limit of {self.most:,}"
        return f"{sentence}; the limit on stops is {STOPS.most:,}" if self == LOCATIONS else sentence


STOPS = Limit("stops", 10_000)
VEHICLES = Limit("vehicles", 5_000)
LOCATIONS = Limit("locations", 25_000)
PROFILES = Limit("profiles", 16)
PLACES = Limit("places", 50_000)
STEPS = Limit("steps", 50_000)

ID_LENGTH = 256
ATTRIBUTES = 64
ATTRIBUTE_LENGTH = 4_096
TRAFFIC_WINDOWS = 200  # A factor for each hour of a week fits.
TRAFFIC_FACTORS = (0.1, 10)
