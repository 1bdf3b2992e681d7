"""`haiso evaluate`."""

from pathlib import Path

import click

from haiso.cli import under_caps
from haiso.cli.messages import say
from haiso.cli.options import LEVELS_HELP, problem_options
from haiso.cli.reading_view import show_reading
from haiso.cli.results import Results, result_options
from haiso.cli.source import Source
from haiso.formats.faults import refusal
from haiso.v1.plan_pb2 import RULE_BREAK, RULE_REST


@click.command(epilog=LEVELS_HELP)
@problem_options
@click.argument("plan", required=False, type=click.Path(path_type=Path, allow_dash=True))
@click.option("--place-pauses", is_flag=True, help="Put breaks and rests where they fit best, and then score.")
@result_options
def evaluate(source: Source, plan: Path | None, place_pauses: bool, results: Results) -> None:
    """Schedule and score the routes in PLAN for the problem in FILE, listing every violation.

    PLAN is JSON, a .sol file, VROOM's solution, the drivers' lists (XLSX or CSV), or any sheet with columns for
    vehicle and sequence. Without it, the routes are FILE's own.
    """
    results.check(*source.inputs)
    reading = source.understand()
    problem = source.accept(reading, plan=plan)
    if plan is None and not problem.initial_routes:
        own = "usable columns for vehicle and sequence" if reading.stops else "initial_routes"
        raise refusal("PLAN", f"is needed, as {source.file} has no {own}")
    show_reading(reading, problem)
    scored = under_caps.evaluate(problem, place_pauses=place_pauses, osrm_url=source.osrm)
    scored.warnings.extend(reading.plan_warnings)
    results.deliver(problem, scored, osrm=source.osrm)
    if not place_pauses and any(each.rule in (RULE_REST, RULE_BREAK) for each in scored.violations):
        say("note", "--place-pauses shows whether these routes still work once their breaks and rests are put in.")
