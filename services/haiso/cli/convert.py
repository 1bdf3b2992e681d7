"""`haiso convert`."""

import click

from haiso.cli.messages import warn
from haiso.cli.options import LEVELS_HELP, problem_options
from haiso.cli.results import print_json
from haiso.cli.source import Source
from haiso.engine.validation import warnings_about


@click.command(epilog=LEVELS_HELP)
@problem_options
def convert(source: Source) -> None:
    """Check FILE and print it as problem JSON, with what the flags add."""
    problem = source.with_roads(source.read())
    for warning in warnings_about(problem):
        warn(warning)
    print_json(problem)
