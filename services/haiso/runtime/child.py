"""A child process that cannot outlive its parent."""

import contextlib
import os
import select
import signal
import subprocess
import sys
from collections.abc import Mapping, Sequence
from typing import IO

from haiso.errors import HaisoError

__all__ = ["HAS_POSIX", "Child", "haiso_command", "plain_environment", "require_posix"]

HAS_POSIX = hasattr(signal, "SIGKILL")  # Windows has none of the signals, sessions and shell that a child needs.

# The shell becomes the command, and leaves a watcher on a pipe that only the parent writes to. However the parent
# ends, the pipe closes, and the watcher signals the process group: just itself and the command.
_TIED = 'exec 3<&0 </dev/null; (read -r _ <&3; kill -s "$0" 0) >/dev/null 2>&1 & exec "$@" 3<&-'
# Where things are and what the machine can bear, and not how to serve.
_OF_THE_MACHINE = ("HAISO_CACHE_DIR", "HAISO_NATS_SERVER", "HAISO_MAX_CALL_TIME", "HAISO_MAX_CALL_MEMORY")


def require_posix(command: str) -> None:
    """Refuses a command that starts children, where there can be none."""
    if not HAS_POSIX:
        raise HaisoError(
            f"{command} needs Linux or macOS; on Windows, run it in WSL or a container. "
            "haiso solve works here without it, and --server calls a service on another machine"
        )


def haiso_command(name: str) -> list[str]:
    """The start of a command line for `haiso NAME`, under this interpreter and whatever the working folder holds."""
    return [sys.executable, "-P", "-c", "from haiso.cli.main import main; main()", name]


def plain_environment() -> dict[str, str]:
    """This process's variables, without those that would configure a server."""
    return {
        name: value for name, value in os.environ.items() if name in _OF_THE_MACHINE or not name.startswith("HAISO_")
    }


class Child:
    """Runs in a session of its own, so that Ctrl-C in the terminal reaches only the parent."""

    def __init__(
        self,
        command: Sequence[str],
        *,
        environment: Mapping[str, str] | None = None,
        stderr: IO[bytes] | int | None = None,
        pass_fds: Sequence[int] = (),
        when_orphaned: signal.Signals | None = None,
    ) -> None:
        """If the parent ends first, the child is sent `when_orphaned`, or else killed."""
        self._process = subprocess.Popen(
            ["/bin/sh", "-c", _TIED, (when_orphaned or signal.SIGKILL).name.removeprefix("SIG"), *command],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=stderr,
            env=environment,
            pass_fds=pass_fds,
            start_new_session=True,
        )
        self.pid = self._process.pid
        self._printed = b""

    @property
    def exit_status(self) -> int | None:
        """None while it runs; the negative of a signal that ended it."""
        return self._process.poll()

    def printed(self, wait_s: float = 0) -> str:
        """The whole lines that it has printed so far, after waiting a while for more. It must print little."""
        output = self._process.stdout
        if output and not output.closed and select.select([output], [], [], wait_s)[0]:
            self._printed += output.read(65536)
        return self._printed[: self._printed.rfind(b"\n") + 1].decode(errors="replace")

    def terminate(self) -> None:
        """Ask it to end."""
        self._process.terminate()

    def wait(self, timeout_s: float) -> None:
        """Give it so long to end, then kill it."""
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(timeout_s)
        self.kill()

    def stop(self, timeout_s: float) -> None:
        """Ask it to end, and kill it if it has not in time."""
        self.terminate()
        self.wait(timeout_s)

    def kill(self) -> None:
        """End it now, and release what it held."""
        self._process.kill()
        self._process.wait()
        self.printed()
        for pipe in (self._process.stdin, self._process.stdout):
            if pipe:
                pipe.close()
