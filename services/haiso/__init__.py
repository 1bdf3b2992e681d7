"""Delivery planning from aspirations."""

import importlib.util
from typing import TYPE_CHECKING, Any

from haiso.errors import Fault, HaisoError, InvalidInputError

if TYPE_CHECKING:
    from haiso.client import AsyncClient, Client, JobFailedError, JobTimeoutError, ServiceError
    from haiso.engine.local import evaluate, quote, solve, update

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
    "quote",
    "solve",
    "update",
]

# The distribution haiso-client has no solver.
_IS_WHOLE = importlib.util.find_spec("haiso.engine") is not None
_SOLVER = ("evaluate", "quote", "solve", "update")
if not _IS_WHOLE:
    __all__ = [name for name in __all__ if name not in _SOLVER]

# Imported on first use, so that a command pays only for what it runs.
_HOMES = {
    **dict.fromkeys(("AsyncClient", "Client", "JobFailedError", "JobTimeoutError", "ServiceError"), "haiso.client"),
    **dict.fromkeys(_SOLVER, "haiso.engine.local"),
}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return importlib.import_module("importlib.metadata").version("haiso" if _IS_WHOLE else "haiso-client")
    if name in _SOLVER and not _IS_WHOLE:
        raise AttributeError(f"haiso-client has no solver; install haiso for haiso.{name}, or use a Client")
    if name in _HOMES:
        return getattr(importlib.import_module(_HOMES[name]), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
