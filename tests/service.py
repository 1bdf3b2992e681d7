"""Real haiso processes on free loopback ports, for tests and benchmarks."""

import contextlib
import os
import random
import re
import signal
import tempfile
import time
import urllib.error
import urllib.request
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Self, TypeVar

from prometheus_client.parser import text_string_to_metric_families

from haiso.runtime.child import Child, haiso_command, plain_environment
from haiso.v1.problem_pb2 import Problem

Found = TypeVar("Found")

# Long enough for a cold compile on a busy machine.
START_S = 500


def wait_for(condition: Callable[[], Found | None], timeout_s: float = 120) -> Found:
    """The condition's first true value."""
    deadline = time.monotonic() + timeout_s
    while not (found := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"no result in {timeout_s} s from {condition}")
        time.sleep(0.02)
    return found


def small_problem(stops: int = 8, seed: int = 0) -> Problem:
    """Stops scattered on a plane, and enough vans for them."""
    dice = random.Random(seed)
    return Problem(
        name=f"small-{seed}",
        locations=[
            {"id": f"L{index}", "x": dice.randrange(3000), "y": dice.randrange(3000)} for index in range(stops + 1)
        ],
        travel=[{"plane": {}}],
        stops=[{"id": f"S{index}", "location": f"L{index}", "delivery": {"kg": 1}} for index in range(1, stops + 1)],
        vehicles=[{"id": "van", "count": stops, "start": "L0", "end": "L0", "capacity": {"kg": 7}}],
    )


def fetch(url: str) -> tuple[int, str]:
    """The status and body of a GET, past any proxy."""
    try:
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url, timeout=60) as response:
            return response.status, response.read().decode()
    except urllib.error.HTTPError as error:
        with error:
            return error.code, error.read().decode()


def is_running(pid: int) -> bool:
    """Whether a process exists, and is more than a zombie."""
    with contextlib.suppress(OSError):
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    return False


def descendants(pid: int) -> set[int]:
    """The processes below one."""
    children: list[str] = []
    for listing in Path(f"/proc/{pid}/task").glob("*/children"):
        with contextlib.suppress(OSError):
            children += listing.read_text().split()
    return {each for child in map(int, children) for each in (child, *descendants(child))}


class Server:
    """`haiso up`, `gateway` or `worker`. Later flags win, so a caller may fix the ports."""

    def __init__(self, role: str, *flags: object, variables: Mapping[str, str] | None = None) -> None:
        ports = ["--http=127.0.0.1:0"] + ([] if role == "worker" else ["--listen=127.0.0.1:0"])
        self.role = role
        self._log = tempfile.TemporaryFile()  # noqa: SIM115
        self.child = Child(
            [*haiso_command(role), *ports, *map(str, flags)],
            environment=plain_environment() | dict(variables or {}),
            stderr=self._log,
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.child.kill()
        self._log.close()

    @property
    def http(self) -> str:
        """The base URL, once it listens."""
        return self._announced(r"HTTP on (\S+)")

    @property
    def address(self) -> str:
        """The gRPC address, once it listens."""
        return self._announced(r"gRPC on (\S+)")

    def ready(self) -> Self:
        """Wait until it can do its work."""
        if self.role == "gateway":
            wait_for(lambda: fetch(f"{self.http}/readyz")[0] == 200)
        else:
            self._announced(r"(haiso is ready|worker ready)")
        return self

    def log(self) -> str:
        """What it has written to stderr."""
        return os.pread(self._log.fileno(), 1 << 24, 0).decode()

    def send(self, number: signal.Signals) -> None:
        """Send it a signal."""
        if self.child.exit_status is None:
            os.kill(self.child.pid, number)

    def exit_status(self) -> int:
        """Wait for it to end."""
        return wait_for(lambda: self.child.exit_status is not None and [self.child.exit_status])[0]

    def metric(self, name: str, **labels: str) -> float:
        """The sum of the samples with this name and these labels. There must be one."""
        values = [
            sample.value
            for family in text_string_to_metric_families(fetch(f"{self.http}/metrics")[1])
            for sample in family.samples
            if sample.name == name and labels.items() <= sample.labels.items()
        ]
        assert values, f"{name} {labels} is not served"
        return sum(values)

    def _announced(self, pattern: str) -> str:
        def look() -> re.Match[str] | None:
            found = re.search(pattern, self.child.printed())
            assert found or self.child.exit_status is None, f"haiso {self.role} ended:\n{self.log()}"
            return found

        return wait_for(look, START_S)[1]


@contextlib.contextmanager
def running_service(folder: Path, *flags: object) -> Iterator[Server]:
    """`haiso up` on a data folder, ready for jobs."""
    with Server("up", "--data-dir", folder, *flags) as service:
        yield service.ready()
