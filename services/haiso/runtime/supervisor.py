"""The children of `haiso up`: it starts them, and starts again any that dies."""

import asyncio
import logging
import shutil
from collections.abc import Callable, Mapping
from pathlib import Path

from prometheus_client.multiprocess import mark_process_dead

from haiso.errors import HaisoError
from haiso.runtime.child import Child, haiso_command, plain_environment
from haiso.runtime.embedded_broker import EmbeddedBroker

__all__ = ["Supervisor"]

log = logging.getLogger(__name__)

_READY = "worker ready"
_STARTING_LOOK_S, _LOOK_S, _BROKER_RETRY_S = 0.01, 0.25, 2.0
_DRAIN_S = 20.0


class Supervisor:
    """Keeps the broker and some workers running. The workers write their metrics to `metrics_folder`."""

    def __init__(self, broker: EmbeddedBroker, count: int, worker_variables: Mapping[str, str]) -> None:
        self.metrics_folder: Path = broker.folder / "metrics"
        shutil.rmtree(self.metrics_folder, ignore_errors=True)
        self.metrics_folder.mkdir()
        self.broker = broker
        self._count = count
        self._workers: list[Child] = []
        self._environment = {
            **plain_environment(),
            **worker_variables,
            "HAISO_NATS": broker.url,
            "HAISO_HTTP": "127.0.0.1:0",
            "PROMETHEUS_MULTIPROC_DIR": str(self.metrics_folder),
        }

    @property
    def can_work(self) -> bool:
        """Whether a worker is ready, or none was asked for."""
        return not self._count or any(map(_is_ready, self._workers))

    def start_workers(self, count: int) -> None:
        """Start workers until there are so many."""
        self._workers += map(self._spawn, range(len(self._workers), min(count, self._count)))

    async def wait_ready(self) -> None:
        """Wait for the workers that were started, then start the others and wait for those."""
        while not all(map(_is_ready, self._workers)) or len(self._workers) < self._count:
            if all(map(_is_ready, self._workers)):
                self.start_workers(self._count)
            for slot, worker in enumerate(self._workers):
                # One that dies before it is ready would most likely do so again.
                if (status := worker.exit_status) is not None and _READY not in worker.printed():
                    raise HaisoError(f"worker {slot} could not start (exit status {status})")
            await self._revive()
            await asyncio.sleep(_STARTING_LOOK_S)

    async def keep_alive(self, is_broker_stuck: Callable[[], bool]) -> None:
        """Replace dead children, and a broker that has stopped storing, until cancelled."""
        while True:
            # A stuck broker still answers reads, so it stays until a new one could do more.
            if is_broker_stuck() and self.broker.has_room:
                log.warning("the broker has stopped storing, and is started again")
                await self._start_broker()
                await asyncio.sleep(_BROKER_RETRY_S)
            await self._revive()
            await asyncio.sleep(_LOOK_S)

    def stop_workers(self, *, drain: bool) -> None:
        """End the workers, after they have handed their jobs back or at once."""
        for worker in self._workers:
            worker.terminate()
        for worker in self._workers:
            worker.wait(_DRAIN_S if drain else 0)

    async def _revive(self) -> None:
        if not self.broker.has_room:
            return  # Neither a broker nor a worker can start on a full disk.
        if self.broker.child and (status := self.broker.child.exit_status) is not None:
            log.warning("the broker died, and is started again", extra={"exit_status": status})
            await self._start_broker()
        for slot, worker in enumerate(self._workers):
            if (status := worker.exit_status) is not None:
                log.warning("a worker died, and is started again", extra={"slot": slot, "exit_status": status})
                worker.kill()
                mark_process_dead(worker.pid, str(self.metrics_folder))  # type: ignore[no-untyped-call]
                self._workers[slot] = self._spawn(slot)

    async def _start_broker(self) -> None:
        try:
            await asyncio.to_thread(self.broker.start)
        except (HaisoError, OSError) as error:
            log.error("the broker cannot start", extra={"cause": str(error)})
            await asyncio.sleep(_BROKER_RETRY_S)

    def _spawn(self, slot: int) -> Child:
        return Child([*haiso_command("worker"), "--slot", str(slot)], environment=self._environment)


def _is_ready(worker: Child) -> bool:
    return worker.exit_status is None and _READY in worker.printed()
