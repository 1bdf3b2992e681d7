"""What the service adds to a 50-store job's solve time when it is idle.

python -m benchmarks.service.overhead [--jobs 50]
"""

import argparse
import tempfile
import time
from pathlib import Path

from benchmarks.service.measures import conclude, kanto50, percentile
from haiso import Client, v1
from tests.service import running_service

TIME_LIMIT_S = 0.2


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=50)
    jobs, problem, added_ms = parser.parse_args().jobs, kanto50(), []
    with tempfile.TemporaryDirectory() as folder, running_service(Path(folder)) as up, Client(up.address) as client:
        for seed in range(jobs):
            time.sleep(0.05)
            began = time.monotonic()
            plan = client.solve(problem, v1.Options(time_limit_s=TIME_LIMIT_S, seed=seed))
            added_ms.append(1000 * (time.monotonic() - began - plan.summary.elapsed_s))
    median = percentile(added_ms, 50)
    figures = {"jobs": jobs, "median added ms": median, "95th percentile ms": percentile(added_ms, 95)}
    conclude(figures, {"submit to result adds at most 50 ms": median <= 50})


if __name__ == "__main__":
    main()
