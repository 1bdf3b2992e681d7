"""Three ways to start a capped process. The quickest that is safe is taken.

| This process | Starts one by | In about |
| --- | --- | --- |
| A command, with one thread and no gRPC | Forking itself | 5 ms |
| Any other, such as a gateway | Having a template forked, which has loaded the packages once | 5 ms |
| Any on Windows, or on macOS, whose libraries do not survive a fork | Starting an interpreter | 1 s |
"""

import os
import socket
import subprocess
import sys
import threading
from collections.abc import Callable, Sequence
from typing import IO, NamedTuple

from haiso.capped import child

__all__ = ["Channel", "start"]


class Channel(NamedTuple):
    """The parent's ends. `reap` waits for the process once it has been killed, if it is this one's child."""

    orders: IO[bytes]
    outcomes: IO[bytes]
    reap: Callable[[], object] = lambda: None


def start(packages: Sequence[str]) -> Channel:
    """A process that takes orders. Unless it is a copy of this one, it first loads `packages`."""
    if not hasattr(os, "fork") or sys.platform == "darwin":
        started = subprocess.Popen(_python("serve_on_stdin", *packages), stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert started.stdin and started.stdout
        return Channel(started.stdin, started.stdout, started.wait)
    ours, theirs = socket.socketpair()
    with ours, theirs:
        if threading.active_count() == 1 and "grpc" not in sys.modules:
            pid = child.fork(theirs, closing=ours)
            return Channel(ours.makefile("wb"), ours.makefile("rb"), lambda: os.waitpid(pid, 0))
        _TEMPLATE.fork(theirs, packages)
        return Channel(ours.makefile("wb"), ours.makefile("rb"))


class _Template:
    """It starts at its first use, and again if it has died. It ends with this process, and takes its forks along."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._running: tuple[subprocess.Popen[bytes], socket.socket] | None = None

    def fork(self, channel: socket.socket, packages: Sequence[str]) -> None:
        with self._lock:
            if self._running is None or self._running[0].poll() is not None:
                self._restart()
            assert self._running
            socket.send_fds(self._running[1], [" ".join(packages).encode() + b" "], [channel.fileno()])

    def _restart(self) -> None:
        if self._running:
            self._running[1].close()
        ours, theirs = socket.socketpair()
        with theirs:
            template = subprocess.Popen(
                _python("serve_as_template"), stdin=theirs.fileno(), stdout=subprocess.DEVNULL, process_group=0
            )
        self._running = template, ours


def _python(function: str, *arguments: str) -> list[str]:
    return [sys.executable, "-P", "-c", f"from {child.__name__} import {function}; {function}()", *arguments]


_TEMPLATE = _Template()
