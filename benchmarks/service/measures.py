"""What the benchmarks share: their problem, and how they report."""

import re
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import NoReturn

from haiso import AsyncClient, json_mapping, v1


def kanto50() -> v1.Problem:
    """The 50-store example."""
    return json_mapping.parse((Path(__file__).parents[2] / "examples/kanto50.json").read_text(), v1.Problem)


async def ended(client: AsyncClient, job_id: str) -> v1.Job:
    """Watch a job to its end, which must be a plan."""
    job = [event async for event in client.watch(job_id)][-1].job
    if job.state != v1.JobState.JOB_STATE_SUCCEEDED:
        raise RuntimeError(f"job {job_id} is {v1.JobState.Name(job.state)}: {job.error}")
    return job


def memory_mb(pid: int, measure: str = "VmRSS") -> float:
    """A process's resident memory now, or with VmHWM at its peak."""
    return int(re.findall(rf"{measure}:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[0]) / 1024


def percentile(values: list[float], percent: int) -> float:
    """By nearest rank."""
    return sorted(values)[max(0, -(-len(values) * percent // 100) - 1)]


def conclude(figures: Mapping[str, object], targets: Mapping[str, bool]) -> NoReturn:
    """Print the figures and the targets, and exit with 1 if a target is missed."""
    for name, value in figures.items():
        print(f"{name}: {value:.2f}" if isinstance(value, float) else f"{name}: {value}")
    for target, is_met in targets.items():
        print(f"{'met' if is_met else 'MISSED'}: {target}")
    sys.exit(0 if all(targets.values()) else 1)
