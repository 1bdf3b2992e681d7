"""Following a job, with a live bar when stderr is a terminal."""

import sys

from rich.console import Console
from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn

from haiso.cli.messages import say
from haiso.cli.private import Jobs
from haiso.errors import HaisoError
from haiso.v1.plan_pb2 import Options
from haiso.v1.problem_pb2 import Problem
from haiso.v1.service_pb2 import Job, JobState


def follow(client: Jobs, job_id: str) -> Job:
    """The job at its end."""
    columns = SpinnerColumn(), BarColumn(bar_width=24), TextColumn("{task.description}", markup=False)
    bar = Progress(*columns, console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty())
    task, job = bar.add_task("waiting for a worker", total=None), Job()
    with bar:
        for event in client.watch(job_id):
            if event.HasField("progress"):
                now = event.progress
                figures = (
                    f"Π {now.satisfaction:.2f} (target {now.satisfaction_target:.2f})  best cost {now.best_cost:,.1f}"
                )
                if now.HasField("baseline") and not now.baseline.is_final:
                    figures = f"first without the aspirations  best cost {now.best_cost:,.1f}"
                bar.update(
                    task, total=1, completed=now.fraction_done, description=f"{now.fraction_done:4.0%}  {figures}"
                )
            else:
                job = event.job
                is_running = job.state == JobState.JOB_STATE_RUNNING
                bar.update(task, description="building a first plan" if is_running else "waiting for a worker")
    return job


def run_job(client: Jobs, problem: Problem, options: Options) -> Job:
    """Submits a job and follows it to its plan. After Ctrl-C, that is the best so far."""
    job = client.submit(problem, options)
    try:
        job = follow(client, job.id)
    except KeyboardInterrupt:
        job = client.cancel(job.id)
        if job.HasField("plan"):
            say("note", "stopped early; this is the best plan so far.")
    require_plan(job)
    return job


def state_name(job: Job) -> str:
    """Such as `running`."""
    return JobState.Name(job.state).removeprefix("JOB_STATE_").lower()


def require_plan(job: Job) -> None:
    """Raises unless the job has a plan, final or not."""
    if job.state == JobState.JOB_STATE_FAILED:
        raise HaisoError(f"job {job.id} failed: {job.error}")
    if job.state == JobState.JOB_STATE_CANCELLED and not job.HasField("plan"):
        raise HaisoError(f"job {job.id} was cancelled before it had a plan")
    if not job.HasField("plan"):
        raise HaisoError(f"job {job.id} is {state_name(job)}, and has no plan yet; haiso watch waits for one")
