"""`haiso evaluate`."""

from pathlib import Path

import click

from haiso import local
from haiso.cli.messages import warn
from haiso.cli.options import LEVELS_HELP, problem_options
from haiso.cli.results import Results, result_options
from haiso.cli.source import Source
from haiso.formats import read_routes
from haiso.formats.faults import refusal


@click.command(epilog=LEVELS_HELP)
@problem_options
@click.argument("plan", required=False, type=click.Path(path_type=Path, allow_dash=True))
@result_options
def evaluate(source: Source, plan: Path | None, results: Results) -> None:
    """Schedule and score the routes in PLAN (JSON or .sol) for the problem in FILE, listing every violation.

    Without PLAN, the routes are the problem's initial_routes.
    """
    results.check(source.file, source.sheet.fleet)
    problem = source.read()
    if plan is not None:
        routes = read_routes(plan, problem, warn=warn)
        problem.ClearField("initial_routes")
        problem.initial_routes.extend(routes)
    elif not problem.initial_routes:
        raise refusal("PLAN", f"is needed, as {source.file} has no initial_routes")
    results.deliver(problem, local.evaluate(problem, osrm_url=source.osrm))
