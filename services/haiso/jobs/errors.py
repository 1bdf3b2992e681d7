"""The errors of the job store."""

from haiso.errors import HaisoError

__all__ = [
    "BrokerStuckError",
    "BrokerUnavailableError",
    "ClaimLostError",
    "DamagedDataError",
    "JobNotEndedError",
    "JobNotFoundError",
    "NewerFormatError",
    "QueueFullError",
    "RequestConflictError",
    "StorageFullError",
    "UnfitBrokerError",
]


class JobNotFoundError(HaisoError):
    """The caller has no job with this id."""


class RequestConflictError(HaisoError):
    """A request id was used again with another problem or other options."""


class QueueFullError(HaisoError):
    """There is no room for new work now."""


class StorageFullError(QueueFullError):
    """The broker has no room on its disk."""


class JobNotEndedError(HaisoError):
    """The job is still waiting or running."""


class BrokerUnavailableError(HaisoError):
    """The broker did not answer. A write may or may not have been stored."""


class BrokerStuckError(BrokerUnavailableError):
    """The broker runs, but stores nothing until it is restarted."""


class UnfitBrokerError(BrokerUnavailableError):
    """The broker's version or settings rule haiso out."""


class NewerFormatError(HaisoError):
    """A later release wrote this record."""


class DamagedDataError(HaisoError):
    """Stored data is missing, or is not what was written."""


class ClaimLostError(HaisoError):
    """The job was cancelled or given to another worker, so this one may write nothing more."""
