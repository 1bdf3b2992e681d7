"""`haiso solve`."""

import click

from haiso.cli.messages import say
from haiso.cli.options import LEVELS_HELP, Connection, connection_options, problem_options, search_options
from haiso.cli.progress import follow, require_plan
from haiso.cli.results import Results, result_options
from haiso.cli.source import Source
from haiso.v1.plan_pb2 import Options


@click.command(epilog=LEVELS_HELP)
@problem_options
@search_options
@result_options
@connection_options
def solve(source: Source, options: Options, results: Results, connection: Connection) -> None:
    """Plan routes for FILE: problem JSON, a sheet of stops (CSV, TSV, XLSX), or a VRPLIB or Solomon file.

    Without --server, this starts a private service and leaves nothing behind. Ctrl-C prints the best plan so far.
    """
    results.check(source.file, source.sheet.fleet)
    problem = source.read(options)
    if connection.server:
        problem = source.with_roads(problem)
    with connection.client_or_private(osrm_url=source.osrm, threads=options.threads) as client:
        job = client.submit(problem, options)
        try:
            job = follow(client, job.id)
        except KeyboardInterrupt:
            job = client.cancel(job.id)
            if job.HasField("plan"):
                say("note", "stopped early; this is the best plan so far.")
        require_plan(job)
        results.deliver(problem, job.plan, job.history)
