"""Delivery planning from aspirations."""

import importlib
from typing import TYPE_CHECKING, Any

from haiso.errors import Fault, HaisoError, InvalidInputError

if TYPE_CHECKING:
    from haiso.client import AsyncClient, Client, JobFailedError, JobTimeoutError, ServiceError
    from haiso.engine.local import evaluate, solve

    __version__: str

__all__ = [
    "AsyncClient",
    "Client",
    "Fault",
    "HaisoError",
    "InvalidInputError",
    "JobFailedError",
    "JobTimeoutError",
    "ServiceError",
    "__version__",
    "evaluate",
    "solve",
]

# Imported on first use, so that a command pays only for what it runs.
_HOMES = {
    **dict.fromkeys(("AsyncClient", "Client", "JobFailedError", "JobTimeoutError", "ServiceError"), "haiso.client"),
    **dict.fromkeys(("evaluate", "solve"), "haiso.engine.local"),
}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return importlib.import_module("importlib.metadata").version(__name__)
    if name in _HOMES:
        return getattr(importlib.import_module(_HOMES[name]), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
