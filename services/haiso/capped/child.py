"""The inside of a capped process, and of the template that such processes are forked from."""

import contextlib
import importlib
import os
import pkgutil
import queue
import signal
import socket
import sys
import threading
from collections.abc import Iterable
from pathlib import Path
from typing import IO, NoReturn

from haiso.capped.orders import outcome_of, receive, send

__all__ = ["fork", "serve_as_template", "serve_on_stdin"]

_MAX_NAMES_BYTES = 4096


def serve_on_stdin() -> NoReturn:
    """The start of a new interpreter, whose arguments are the packages to load."""
    orders, outcomes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    _load(sys.argv[1:])
    _serve(orders, outcomes)


def serve_as_template() -> NoReturn:
    """Forks a process for each channel that comes down standard input, after loading the packages named with it."""
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # which leaves no zombies
    parent = socket.socket(fileno=0)
    try:
        while (request := socket.recv_fds(parent, _MAX_NAMES_BYTES, 1))[1]:
            names, [descriptor], *_ = request
            _load(names.decode().split())
            with socket.socket(fileno=descriptor) as channel, contextlib.suppress(OSError):
                fork(channel, closing=parent)
    except Exception:
        sys.excepthook(*sys.exc_info())
    # The parent is gone. This ends even a process that is too deep in native code to notice.
    os.killpg(0, signal.SIGKILL)
    os._exit(0)


def fork(channel: socket.socket, *, closing: socket.socket) -> int:
    """Starts a copy of this process that takes orders on `channel`, and returns its id."""
    if (pid := os.fork()) == 0:
        try:
            closing.close()
            _serve(channel.makefile("rb"), channel.makefile("wb"))
        finally:
            os._exit(1)
    return pid


def _load(packages: Iterable[str]) -> None:
    """With every module in them, so that no order is charged for an import."""
    for name in packages:
        for module in pkgutil.walk_packages(importlib.import_module(name).__path__, f"{name}."):
            importlib.import_module(module.name)


def _serve(orders: IO[bytes], outcomes: IO[bytes]) -> NoReturn:
    # The parent decides when this process ends, and does the talking.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    nowhere = os.open(os.devnull, os.O_WRONLY)
    for descriptor in (1, 2):
        os.dup2(nowhere, descriptor)
    with contextlib.suppress(OSError):  # If Linux runs out of memory, it takes this process before any other.
        Path("/proc/self/oom_score_adj").write_text("1000")
    inbox = queue.SimpleQueue[bytes]()
    threading.Thread(target=_listen, args=(orders, inbox), daemon=True).start()
    send(outcomes, b"%d" % os.getpid())
    while True:
        send(outcomes, outcome_of(inbox.get()))


def _listen(orders: IO[bytes], inbox: queue.SimpleQueue[bytes]) -> NoReturn:
    """On a thread of its own, so that the work ends as soon as the parent does."""
    try:
        while True:
            inbox.put(receive(orders))
    finally:
        os._exit(0)
