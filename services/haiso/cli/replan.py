"""`haiso replan`."""

import dataclasses
from collections.abc import Sequence
from pathlib import Path

import click

from haiso.cli.messages import say, warn
from haiso.cli.options import LEVELS_HELP, Connection, connection_options, problem_options, search_options
from haiso.cli.progress import run_job
from haiso.cli.reading_view import show_reading
from haiso.cli.results import Results, result_options
from haiso.cli.source import Source
from haiso.cli.under_caps import read_routes
from haiso.cli.update_flags import News, by_flags, news_options
from haiso.engine import days
from haiso.engine.days.steps import order_of
from haiso.engine.translate.changes import changes_between
from haiso.engine.validation import validate
from haiso.errors import InvalidInputError
from haiso.formats.faults import listed, quoted, refusal
from haiso.report.changed import changed_drivers
from haiso.v1.plan_pb2 import Options
from haiso.v1.problem_pb2 import InitialRoute, Problem


@click.command(epilog=LEVELS_HELP)
@problem_options
@click.argument("plan", type=click.Path(path_type=Path, allow_dash=True))
@news_options
@click.option("--only-changed", is_flag=True, help="Write XLSX and CSV lists only for the drivers whose day changed.")
@search_options
@result_options
@connection_options
def replan(
    source: Source,
    plan: Path,
    news: News,
    only_changed: bool,
    options: Options,
    results: Results,
    connection: Connection,
) -> None:
    """Plan what remains of a day that is under way.

    FILE is the day as it now stands, with orders added or removed. PLAN is the plan being driven: its JSON, or the
    drivers' lists. What is done stays as it is, goods stay on their vehicle, and unless --moved says otherwise, as
    few stops as possible change vehicle.
    """
    results.check(*source.inputs)
    reading = source.understand()
    if reading.problem:
        reading.problem.ClearField("initial_routes")
    problem = source.accept(reading)
    problem.now_s = news.now_s(problem)
    planned = _planned(source, plan, problem)
    try:
        problem = days.resumed(problem, planned, news.updates(problem), resolve=days.resolver(source.osrm))
    except InvalidInputError as error:
        raise by_flags(error) from None
    validate(problem, options)
    show_reading(reading, problem)
    _tell_of_removed(source.file, problem, planned)
    if connection.server:
        problem = source.with_roads(problem)
    with connection.client_or_private(osrm_url=source.osrm, threads=options.threads) as client:
        job = run_job(client, problem, options)
        del job.plan.changes[:]
        job.plan.changes.extend(changes_between(planned, job.plan.routes, (each.stop for each in job.plan.unassigned)))
        if only_changed:
            results = dataclasses.replace(results, drivers=changed_drivers(planned, job.plan))
        job.plan.warnings.extend(reading.plan_warnings)
        results.deliver(problem, job.plan, job.history, osrm=source.osrm)


def _planned(source: Source, plan: Path, problem: Problem) -> list[InitialRoute]:
    routes = read_routes(plan, problem, sheet=source.sheet, encoding=source.encoding, warn=warn)
    if not routes:
        warn(f"{plan} has no routes, so no vehicle is taken to have left.")
    for route in routes:
        if route.steps and not route.HasField("departure_s"):
            advice = f"haiso evaluate {source.file} {plan} -o plan.json gives routes their times"
            raise refusal(str(plan), f"does not say when vehicle {quoted(route.vehicle)} leaves; {advice}")
    if len({(route.vehicle, route.copy) for route in routes}) < len(routes):
        raise refusal(str(plan), "has two routes for one vehicle")
    return routes


def _tell_of_removed(file: Path, problem: Problem, planned: Sequence[InitialRoute]) -> None:
    known = {"", *(stop.id for stop in problem.stops)}
    steps = [step for route in planned for step in route.steps if order_of(step) not in known]
    done = [step.stop for step in steps if step.stop and 0 < step.start_s <= problem.now_s]
    loaded = [stop for route in planned for stop in route.on_board if stop not in known]
    if cancelled := [stop for stop in dict.fromkeys([*map(order_of, steps), *loaded]) if stop not in done]:
        say("note", f"taken as cancelled, as {file} no longer has them: {listed(list(map(quoted, cancelled)))}.")
    if done:
        cause = f"{file} no longer has these stops, which are done, so the day's figures leave them out"
        warn(f"{cause}: {listed(list(map(quoted, done)))}.")
