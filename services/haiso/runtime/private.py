"""A service for one command's own use."""

import contextlib
import re
import secrets
import signal
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field

from haiso.errors import HaisoError
from haiso.runtime.child import Child, haiso_command, plain_environment

__all__ = ["PrivateService", "private_service"]

_STOP_S = 5.0


@dataclass(frozen=True, slots=True)
class PrivateService:
    """Where the gateway listens for gRPC, and the one key that it accepts."""

    address: str
    api_key: str = field(repr=False)


@contextlib.contextmanager
def private_service(*, osrm_url: str | None = None, threads: int = 1, workers: int = 1) -> Iterator[PrivateService]:
    """Run `haiso up` in a temporary folder until the block ends. It goes, with its folder, even if we are killed.

    The block starts as soon as the gateway listens. A job waits in the queue while the worker loads.
    """
    api_key = secrets.token_hex(24)
    environment = plain_environment() | {"HAISO_API_KEYS": f"private={api_key}", "HAISO_OSRM": osrm_url or ""}
    with tempfile.TemporaryDirectory(prefix="haiso-", ignore_cleanup_errors=True) as folder:
        flags = {"listen": "127.0.0.1:0", "http": "127.0.0.1:0", "log-level": "error", "data-dir": folder}
        flags |= {"workers": str(workers), "max-threads": str(max(threads, 1))}
        command = [*haiso_command("up"), "--disposable", *(f"--{name}={value}" for name, value in flags.items())]
        up = Child(command, environment=environment, when_orphaned=signal.SIGTERM)
        try:
            yield PrivateService(_address(up), api_key)
        finally:
            up.stop(_STOP_S)


def _address(up: Child) -> str:
    while not (found := re.search(r"gRPC on (\S+)", up.printed(0.1))):
        if up.exit_status is not None:
            raise HaisoError(f"the private service could not start (exit status {up.exit_status})")
    return found[1]
