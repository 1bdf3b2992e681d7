"""`haiso cancel --all` on a long queue, against the time that it took to fill it.

python -m benchmarks.service.cancel_all [--jobs 5000]
"""

import argparse
import asyncio
import subprocess
import time

from benchmarks.service.deployment import deployment
from benchmarks.service.measures import conclude
from haiso import AsyncClient, Client
from haiso.runtime.child import haiso_command, plain_environment
from tests.service import small_problem

_SUBMITS_AT_ONCE = 8


async def fill(address: str, jobs: int) -> None:
    problem, left = small_problem(), iter(range(jobs))

    async def submit(client: AsyncClient) -> None:
        for _ in left:
            await client.submit(problem)

    async with AsyncClient(address, retry_s=0) as client:
        await asyncio.gather(*(submit(client) for _ in range(_SUBMITS_AT_ONCE)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=5000)
    jobs = parser.parse_args().jobs
    with deployment() as deployed:
        address = deployed.start("gateway", 0).ready().address
        began = time.monotonic()
        asyncio.run(fill(address, jobs))
        filled = time.monotonic()
        command = [*haiso_command("cancel"), "--all", "--server", address]
        subprocess.run(command, env=plain_environment(), stdout=subprocess.DEVNULL, check=True)
        submit_s, cancel_s = filled - began, time.monotonic() - filled
        with Client(address) as client:
            cancelled = sum(1 for _ in client.jobs(state="JOB_STATE_CANCELLED"))
    figures = {"submit s": submit_s, "cancel s": cancel_s, "cancel / submit": cancel_s / submit_s}
    targets = {"every job is cancelled": cancelled == jobs, "it takes under a minute": cancel_s < 60}
    conclude(figures, targets)


if __name__ == "__main__":
    main()
