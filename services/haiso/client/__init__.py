"""Clients of a running service, blocking and asynchronous."""

from haiso.client.asynchronous import AsyncClient
from haiso.client.blocking import Client
from haiso.client.errors import JobFailedError, JobTimeoutError, ServiceError

__all__ = ["AsyncClient", "Client", "JobFailedError", "JobTimeoutError", "ServiceError"]
