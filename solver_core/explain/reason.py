"""Why a stop is on no route."""

from enum import IntEnum, auto
from typing import NamedTuple


class Reason(IntEnum):
    """Named as in the API. Up to REST, they are in the order in which a vehicle is tested."""

    SKILL = auto()
    CAPACITY = auto()
    NO_ROAD = auto()
    WINDOW = auto()
    SHIFT = auto()
    ROUTE_LIMIT = auto()
    BREAK = auto()
    REST = auto()
    NO_PLACE = auto()
    CHEAPER_TO_SKIP = auto()
    SKIPPED_FOR_ASPIRATION = auto()
    NOT_IN_ROUTES = auto()
    FAILED = auto()
    ALLOWED_VEHICLES = auto()
    PINNED = auto()
    PRIORITY = auto()
    TOGETHER = auto()


class Explanation(NamedTuple):
    """A reason, and a sentence with the numbers."""

    reason: Reason
    detail: str
