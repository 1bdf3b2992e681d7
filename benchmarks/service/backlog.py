"""A backlog with watchers: how quick submits stay, and whether memory stays flat while it is worked off.

python -m benchmarks.service.backlog [--jobs 2000] [--watchers 200]
"""

import argparse
import asyncio
import time

from benchmarks.service.deployment import Deployment, deployment
from benchmarks.service.measures import conclude, ended, kanto50, memory_mb, percentile
from haiso import AsyncClient, v1


def memory(deployed: Deployment) -> dict[str, int]:
    return {role: round(memory_mb(children[0].pid)) for role, children in deployed.processes.items()}


async def run(deployed: Deployment, jobs: int, watchers: int) -> tuple[list[float], list[dict[str, int]]]:
    """Each submit's milliseconds, and memory after the first tenth of the jobs and after the last."""
    problem, submit_ms, samples, done = kanto50(), [], [], 0
    unwatched: asyncio.Queue[str] = asyncio.Queue()

    async def watch(client: AsyncClient) -> None:
        nonlocal done
        while job_id := await unwatched.get():
            await ended(client, job_id)
            done += 1
            if done in (jobs // 10, jobs):
                samples.append(memory(deployed))

    # No retries, so that any error ends the run.
    async with AsyncClient(deployed.addresses, retry_s=0) as client, asyncio.TaskGroup() as group:
        for _ in range(watchers):
            group.create_task(watch(client))
        for seed in range(jobs):
            began = time.monotonic()
            unwatched.put_nowait((await client.submit(problem, v1.Options(iterations=100, seed=seed))).id)
            submit_ms.append(1000 * (time.monotonic() - began))
        for _ in range(watchers):
            unwatched.put_nowait("")
        # Only now, so that the whole backlog has been waiting at once.
        for index in range(2):
            deployed.start("worker", index)
    return submit_ms, samples


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=2000)
    parser.add_argument("--watchers", type=int, default=200)
    flags, began = parser.parse_args(), time.monotonic()
    with deployment() as deployed:
        deployed.start("gateway", 0).ready()
        submit_ms, (early, late) = asyncio.run(run(deployed, flags.jobs, flags.watchers))
    tenth = flags.jobs // 10
    figures = {
        "median submit ms, first tenth": percentile(submit_ms[:tenth], 50),
        "median submit ms, last tenth": percentile(submit_ms[-tenth:], 50),
        "99th percentile submit ms": percentile(submit_ms, 99),
        "MB after the first tenth": early,
        "MB after the last job": late,
        "seconds": time.monotonic() - began,
    }
    targets = {
        "99% of submits take under 100 ms": percentile(submit_ms, 99) < 100,
        "gateway and worker grow by under 10%": all(late[role] < 1.1 * early[role] for role in ("gateway", "worker")),
    }
    conclude(figures, targets)


if __name__ == "__main__":
    main()
