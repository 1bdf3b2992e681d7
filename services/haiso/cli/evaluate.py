"""`haiso evaluate`."""

from pathlib import Path

import click

from haiso.cli.options import LEVELS_HELP, problem_options
from haiso.cli.reading_view import show_reading
from haiso.cli.results import Results, result_options
from haiso.cli.source import Source
from haiso.engine import local
from haiso.formats.faults import refusal


@click.command(epilog=LEVELS_HELP)
@problem_options
@click.argument("plan", required=False, type=click.Path(path_type=Path, allow_dash=True))
@result_options
def evaluate(source: Source, plan: Path | None, results: Results) -> None:
    """Schedule and score the routes in PLAN for the problem in FILE, listing every violation.

    PLAN is JSON, a .sol file, VROOM's solution, the drivers' lists (XLSX or CSV), or any sheet with columns for
    vehicle and sequence. Without it, the routes are FILE's own.
    """
    results.check(source.file, source.sheet.fleet)
    reading = source.understand()
    problem = source.accept(reading, plan=plan)
    if plan is None and not problem.initial_routes:
        own = "usable columns for vehicle and sequence" if reading.stops else "initial_routes"
        raise refusal("PLAN", f"is needed, as {source.file} has no {own}")
    show_reading(reading, problem)
    results.deliver(problem, local.evaluate(problem, osrm_url=source.osrm))
