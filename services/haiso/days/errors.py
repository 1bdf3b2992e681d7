"""The errors of the day store, besides those that it shares with the job store."""

from haiso.errors import HaisoError
from haiso.jobs.errors import QueueFullError

__all__ = ["DayHasJobError", "DayNotFoundError", "StaleRevisionError", "TooManyDaysError"]


class DayNotFoundError(HaisoError):
    """The caller has no day with this id, or the day does not keep this revision."""


class StaleRevisionError(HaisoError):
    """The day has changed since the revision that a request names."""


class DayHasJobError(HaisoError):
    """The day's job is still waiting or running."""


class TooManyDaysError(QueueFullError):
    """The caller has as many days as it may."""
