"""`haiso tradeoff`."""

import os
from pathlib import Path

import click

from haiso.cli.messages import warn
from haiso.cli.options import LEVELS_HELP, Connection, connection_options, problem_options, search_options
from haiso.cli.source import Source
from haiso.cli.sweep import output
from haiso.cli.sweep.axis import Axis
from haiso.cli.sweep.prices import sweep
from haiso.engine.validation import validate
from haiso.v1.plan_pb2 import Options
from solver_core.aspirations import Measure

__all__ = ["tradeoff"]

_SWEEPS = {measure.spec.flag.removeprefix("--"): measure for measure in Measure}
_SUGGESTED_LEVELS = 4


@click.command(epilog=LEVELS_HELP)
@click.option("--sweep", "name", type=click.Choice(list(_SWEEPS)), default="balance", help="Default balance.")
@click.option("--levels", metavar="A,B,C", help="Such as 60min,30min,10min. By default some are chosen.")
@click.option("--at-least", is_flag=True, help="The levels are lower bounds, not upper ones.")
@click.option(
    "--output",
    "paths",
    type=click.Path(path_type=Path),
    multiple=True,
    metavar="FILE",
    help="Also write the plot (.svg) or the table (.csv). Repeatable.",
)
@problem_options
@search_options
@connection_options
def tradeoff(
    name: str,
    levels: str | None,
    at_least: bool,
    paths: tuple[Path, ...],
    source: Source,
    options: Options,
    connection: Connection,
) -> None:
    """Show what each level of one aspiration costs, with the others as stated.

    Each level is solved twice with the whole time limit, and jobs run side by side on as many workers as there are.
    """
    axis = Axis(_SWEEPS[name], at_least)
    chosen = [] if levels is None else [axis.parse(text) for text in levels.split(",")]
    for path in paths:
        output.check_path(path)
    problem = source.read(options)
    for level in chosen:
        validate(axis.asking(problem, level), options)
    problem = source.with_roads(problem)
    jobs = len(chosen) + 2 if chosen else _SUGGESTED_LEVELS
    workers = min(max(_cores() // options.threads, 1), jobs)
    with connection.client_or_private(threads=options.threads, workers=workers) as client, output.counting() as count:
        swept = sweep(client, problem, options, axis, chosen, count)
    for warning in swept.prices[0].candidate.plan.warnings:
        warn(warning)
    output.show(axis, swept)
    for path in paths:
        output.write(path, problem, axis, swept.prices)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
