"""One worker against two, on a batch of fixed work.

python -m benchmarks.service.scaling [--jobs 16] [--iterations 100000]
"""

import argparse
import asyncio
import tempfile
import time
from pathlib import Path

from benchmarks.service.measures import conclude, ended, kanto50
from haiso import AsyncClient, v1
from tests.service import running_service


async def batch_seconds(address: str, jobs: int, iterations: int) -> float:
    problem = kanto50()
    async with AsyncClient(address) as client:
        began = time.monotonic()
        submitted = [await client.submit(problem, v1.Options(iterations=iterations, seed=seed)) for seed in range(jobs)]
        for job in submitted:
            await ended(client, job.id)
        return time.monotonic() - began


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=16)
    # Work is counted in moves. With a time limit, two workers on one core would look twice as fast.
    parser.add_argument("--iterations", type=int, default=100_000)
    flags, seconds = parser.parse_args(), []
    for workers in (1, 2):
        with tempfile.TemporaryDirectory() as folder, running_service(Path(folder), "--workers", workers) as up:
            seconds.append(asyncio.run(batch_seconds(up.address, flags.jobs, flags.iterations)))
    speedup = seconds[0] / seconds[1]
    figures = {"one worker s": seconds[0], "two workers s": seconds[1], "speed-up": speedup}
    conclude(figures, {"two workers are at least 1.8 times as fast": speedup >= 1.8})


if __name__ == "__main__":
    main()
