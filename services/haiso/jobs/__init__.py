"""The job store and queue: the only code that knows NATS."""

from haiso.jobs.claim import Claim
from haiso.jobs.notices import Notice, Notices
from haiso.jobs.settings import BrokerSettings
from haiso.jobs.store import JobStore

__all__ = ["BrokerSettings", "Claim", "JobStore", "Notice", "Notices"]
