"""A request with a large matrix, while small ones go on being answered.

python -m benchmarks.service.large_request [--locations 3000]
"""

import argparse
import multiprocessing
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

from benchmarks.service.measures import conclude, memory_mb, percentile
from haiso import Client, v1
from tests.service import running_service, small_problem


def solve_large(address: str, locations: int) -> dict[str, float]:
    problem = small_problem(stops=locations - 1)
    problem.vehicles[0].count, problem.vehicles[0].capacity["kg"] = -(-locations // 20), 25
    points = np.array([complex(location.x, location.y) for location in problem.locations])
    matrix = problem.travel[0].matrix
    for point in points:
        seconds = np.abs(points - point).astype(np.int32)
        matrix.durations_s.extend(seconds.tolist())
        matrix.distances_m.extend((10 * seconds).tolist())
    with Client(address, retry_s=0) as client:
        began = time.monotonic()
        job = client.submit(problem, v1.Options(time_limit_s=3))
        submitted = time.monotonic()
        plan = list(client.watch(job.id))[-1].job.plan
    return {
        "request MB": problem.ByteSize() / 1e6,
        "submit s": submitted - began,
        "submit to plan s": time.monotonic() - began,
        "stops served": sum(len(route.steps) for route in plan.routes),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--locations", type=int, default=3000)
    locations, small_ms = parser.parse_args().locations, []
    with (
        tempfile.TemporaryDirectory() as folder,
        running_service(Path(folder), "--workers", 2) as up,
        Client(up.address, retry_s=0) as client,
        # Another process, so that packing the large request does not slow the small ones' client.
        ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool,
    ):
        large = pool.submit(solve_large, up.address, locations)
        while not large.done():
            began = time.monotonic()
            client.solve(small_problem(), v1.Options(iterations=100))
            small_ms.append(1000 * (time.monotonic() - began))
            time.sleep(0.05)
        figures = large.result() | {"gateway peak MB": memory_mb(up.child.pid, "VmHWM")}
    figures |= {"small jobs": len(small_ms), "median ms": percentile(small_ms, 50), "slowest ms": max(small_ms)}
    targets = {
        "every stop of the large request is served": figures["stops served"] == locations - 1,
        "no small job takes a second": max(small_ms) < 1000,
    }
    conclude(figures, targets)


if __name__ == "__main__":
    main()
