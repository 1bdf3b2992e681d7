"""What a user waits for besides the search: `haiso --help`, the overhead of `haiso solve`, and a cold compile."""

import argparse
import os
import subprocess
import sys
import sysconfig
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks.journal import ROOT
from benchmarks.tables import hardware, print_table

_HAISO = Path(sysconfig.get_path("scripts"), "haiso")
_TIME_LIMIT_S = 1


def _seconds(*command: object, **environment: str) -> float:
    began = time.monotonic()
    done = subprocess.run(list(map(str, command)), env=os.environ | environment, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr)
    return time.monotonic() - began


def _cold_compile(package: str) -> float:
    with tempfile.TemporaryDirectory() as cache:
        return _seconds(sys.executable, "-c", f"from solver_core.{package} import *; warm_up()", HAISO_CACHE_DIR=cache)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=5, help="of the warm commands")
    parser.add_argument("--no-cold", action="store_true", help="leave out the cold compiles")
    arguments = parser.parse_args()
    solve = (_HAISO, "solve", ROOT / "examples/kanto50.json", "--time-limit", _TIME_LIMIT_S, "--json")
    _seconds(*solve)
    repeats = range(arguments.repeats)
    samples = {
        "`haiso --help`": [_seconds(_HAISO, "--help") for _ in repeats],
        "`haiso solve`, beyond its time limit": [_seconds(*solve) - _TIME_LIMIT_S for _ in repeats],
    }
    if not arguments.no_cold:
        samples["Cold compile, default method"] = [_cold_compile("anneal")]
        samples["Cold compile, the paper's method"] = [_cold_compile("paper")]
    print(f"{hardware()}.")
    rows = ((name, f"{median(seconds):.2f}", f"{max(seconds):.2f}") for name, seconds in samples.items())
    print_table("Start-up", ("", "Median, s", "Worst, s"), rows)


if __name__ == "__main__":
    main()
