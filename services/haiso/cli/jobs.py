"""The commands that use a running service: submit, watch, get, cancel, delete and jobs."""

from concurrent.futures import ThreadPoolExecutor
from datetime import datetime
from typing import TYPE_CHECKING

import click

from haiso.cli import tables
from haiso.cli.messages import printable, say
from haiso.cli.options import LEVELS_HELP, Connection, connection_options, problem_options, search_options
from haiso.cli.progress import follow, require_plan, state_name
from haiso.cli.results import Results, print_json, result_options
from haiso.cli.source import Source
from haiso.v1.plan_pb2 import Options
from haiso.v1.service_pb2 import Job, JobState, ListJobsResponse

if TYPE_CHECKING:
    from haiso.client import Client

_CANCELS_AT_ONCE = 8
_STATES = {name.removeprefix("JOB_STATE_").lower(): name for name in JobState.keys()[1:]}

_job_id = click.argument("job_id", metavar="ID")
_roads = click.option("--osrm", metavar="URL", help="Draw the routes along this OSRM server's roads.")


@click.command(epilog=LEVELS_HELP)
@problem_options
@search_options
@click.option("--request-id", default="", metavar="TEXT", help="A repeat with the same id is the same job.")
@connection_options
def submit(source: Source, options: Options, request_id: str, connection: Connection) -> None:
    """Queue FILE as a job, and print only its id."""
    problem = source.with_roads(source.read(options))
    with connection.client() as client:
        click.echo(printable(client.submit(problem, options, request_id=request_id).id))


@click.command()
@_job_id
@_roads
@result_options
@connection_options
def watch(job_id: str, osrm: str | None, results: Results, connection: Connection) -> None:
    """Follow a job to its end, and show its plan. Ctrl-C shows the best so far, and leaves the job running."""
    results.check()
    with connection.client() as client:
        try:
            job = follow(client, job_id)
        except KeyboardInterrupt:
            job = client.get(job_id)
        _explain_state(job)
        results.deliver(client.problem(job_id), job.plan, job.history, osrm=osrm)


@click.command()
@_job_id
@_roads
@result_options
@connection_options
def get(job_id: str, osrm: str | None, results: Results, connection: Connection) -> None:
    """Show a job's plan, or its best so far."""
    results.check()
    with connection.client() as client:
        job = client.get(job_id)
        _explain_state(job)
        results.deliver(client.problem(job_id), job.plan, job.history, osrm=osrm)


def _explain_state(job: Job) -> None:
    require_plan(job)
    if job.state != JobState.JOB_STATE_SUCCEEDED:
        say("note", f"job {job.id} is {state_name(job)}; this is its best plan so far.")


@click.command()
@click.argument("job_id", metavar="[ID]", required=False)
@click.option("--all", "everything", is_flag=True, help="Stop every job of yours that is waiting or running.")
@connection_options
def cancel(job_id: str | None, everything: bool, connection: Connection) -> None:
    """Stop a job. Its best plan so far is kept for `haiso get`."""
    if everything == (job_id is not None):
        raise click.UsageError("Give either a job's ID or --all.")
    with connection.client() as client:
        if job_id is not None:
            _tell_outcome(client.cancel(job_id))
        elif not _cancel_all(client):
            say("note", "no job is waiting or running.")


def _cancel_all(client: "Client") -> int:
    from haiso.client import ServiceError

    def cancel_unless_deleted(job: Job) -> Job | None:
        try:
            return client.cancel(job.id)
        except ServiceError as error:
            if error.code != "NOT_FOUND":
                raise
            return None

    count = 0
    with ThreadPoolExecutor(_CANCELS_AT_ONCE) as threads:
        # The waiting go first, or each freed worker would start one. They come again for any that a worker handed back.
        for state in (JobState.JOB_STATE_QUEUED, JobState.JOB_STATE_RUNNING, JobState.JOB_STATE_QUEUED):
            for job in filter(None, threads.map(cancel_unless_deleted, client.jobs(state=state))):
                _tell_outcome(job)
                count += 1
    return count


def _tell_outcome(job: Job) -> None:
    if job.state != JobState.JOB_STATE_CANCELLED:
        outcome = f"had already {state_name(job)}"
    else:
        outcome = "is cancelled, and keeps its best plan" if job.HasField("plan") else "is cancelled, with no plan"
    click.echo(printable(f"job {job.id} {outcome}"))


@click.command()
@_job_id
@connection_options
def delete(job_id: str, connection: Connection) -> None:
    """Remove an ended job with all its data."""
    with connection.client() as client:
        client.delete(job_id)
    click.echo(printable(f"job {job_id} is deleted"))


@click.command()
@click.option("--json", "as_json", is_flag=True, help="Print the list as JSON.")
@click.option("--state", type=click.Choice(list(_STATES)), help="List only the jobs in this state.")
@click.option("--newest-first", is_flag=True, help="Begin with the job that was submitted last.")
@click.option("--request-id", metavar="TEXT", help="List only the job that was submitted with this id.")
@connection_options
def jobs(as_json: bool, state: str | None, newest_first: bool, request_id: str | None, connection: Connection) -> None:
    """List your jobs."""
    with connection.client() as client:
        if request_id is None:
            listed = list(client.jobs(state=_STATES.get(state or ""), newest_first=newest_first))
        else:
            listed = [job for job in [client.find(request_id)] if job and state in (None, state_name(job))]
    if as_json:
        print_json(ListJobsResponse(jobs=listed))
    elif not listed:
        say("note", "there is no such job." if request_id else f"there are no {state + ' ' if state else ''}jobs.")
    else:
        table = tables.table(["ID", "State", "Submitted", "Cost>", "Name"], map(_job_row, listed))
        table.columns[0].no_wrap = True  # to be copied
        tables.show(table)


def _job_row(job: Job) -> list[str]:
    done = f" {job.progress.fraction_done:.0%}" if job.state == JobState.JOB_STATE_RUNNING else ""
    submitted = datetime.fromtimestamp(job.create_time.seconds)
    cost = f"{job.progress.best_cost:,.1f}" if job.HasField("progress") else ""
    return [job.id, state_name(job) + done, f"{submitted:%Y-%m-%d %H:%M}", cost, job.name]
