"""`haiso solve`."""

from pathlib import Path

import click

from haiso.cli.options import LEVELS_HELP, Connection, connection_options, problem_options, search_options
from haiso.cli.progress import run_job
from haiso.cli.reading_view import show_reading
from haiso.cli.results import Results, result_options
from haiso.cli.saving import saving
from haiso.cli.source import Source
from haiso.errors import Fault, InvalidInputError
from haiso.formats.routes import stated_cost
from haiso.v1.plan_pb2 import Options


@click.command(epilog=LEVELS_HELP)
@problem_options
@click.option(
    "--from",
    "start",
    type=click.Path(path_type=Path, allow_dash=True),
    metavar="PLAN",
    help="Improve on these routes, in any form that evaluate reads, and show what is saved.",
)
@search_options
@result_options
@connection_options
def solve(source: Source, start: Path | None, options: Options, results: Results, connection: Connection) -> None:
    """Plan routes for FILE: a sheet of stops (CSV, XLSX, XLS, ODS), problem JSON, a VROOM request or a benchmark.

    A benchmark is a VRPLIB, Solomon or Li and Lim file.
    Without --server, this starts a private service and leaves nothing behind. Ctrl-C prints the best plan so far.
    """
    results.check(*source.inputs)
    reading = source.understand()
    problem = source.accept(reading, options, start)
    show_reading(reading, problem)
    if connection.server:
        problem = source.with_roads(problem)
    elif source.osrm is None and any(travel.HasField("osrm") for travel in problem.travel):
        raise InvalidInputError([Fault("--osrm", "the file asks for road times, so give an OSRM server's URL")])
    with connection.client_or_private(osrm_url=source.osrm, threads=options.threads) as client:
        before = client.evaluate(problem, None) if problem.initial_routes and (start or reading.stops) else None
        job = run_job(client, problem, options)
        job.plan.warnings.extend(reading.plan_warnings)
        last_line = saving(before, job.plan, stated_cost(start) if start else None) if before else ""
        results.deliver(problem, job.plan, job.history, last_line, osrm=source.osrm)
