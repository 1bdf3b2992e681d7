"""Results kept as JSON lines as they come, so that an interrupted benchmark goes on where it stopped."""

import hashlib
import json
import multiprocessing
import sys
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor, as_completed
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parent.parent
BUILD = ROOT / "build"

Record = dict[str, Any]


def source_digest(package: str) -> str:
    """Names the code of one method, so that results from before a change to it are not reused."""
    core = ROOT / "solver_core"
    sources = sorted([*core.glob("*.py"), *core.glob("native/*.py"), *core.glob(f"{package}/**/*.py")])
    return hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()[:8]


class Journal:
    """Each line holds a `run`, which says what was done, and its `result`."""

    def __init__(self, path: Path) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        self._path = path
        self._lock = threading.Lock()
        lines = path.read_text().splitlines() if path.exists() else []
        self._results = {_key(entry["run"]): entry["result"] for entry in map(json.loads, lines)}

    def __contains__(self, run: Record) -> bool:
        return _key(run) in self._results

    def add(self, run: Record, result: Record) -> None:
        """Keep one result, and show it on stderr."""
        with self._lock, self._path.open("a") as file:
            self._results[_key(run)] = result
            file.write(json.dumps({"run": run, "result": result}) + "\n")
            figures = (f"{name}={value:.6g}" for name, value in result.items() if isinstance(value, float))
            print(*run.values(), result.get("status", ""), *figures, file=sys.stderr)

    def records(self, runs: Iterable[Record]) -> list[Record]:
        """Those of the runs that are done, each merged with its result."""
        return [run | self._results[_key(run)] for run in runs if run in self]

    def complete(self, runs: list[Record], work: Callable[[Record], Record], jobs: int) -> list[Record]:
        """Do the runs that are missing in `jobs` processes, and return the records of all."""
        pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"))
        try:
            pending = {pool.submit(work, run): run for run in runs if run not in self}
            for future in as_completed(pending):
                self.add(pending[future], future.result())
        finally:
            pool.shutdown(cancel_futures=True)
        return self.records(runs)


def _key(run: Record) -> str:
    return json.dumps(run, sort_keys=True)
