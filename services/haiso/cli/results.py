"""Where a plan goes: stdout, and the files of --output."""

import sys
from collections.abc import Sequence, Set
from dataclasses import dataclass
from pathlib import Path

import click
from google.protobuf.message import Message

from haiso import json_mapping, report
from haiso.cli.messages import say, warn
from haiso.cli.options import bundle, option
from haiso.errors import Fault, HaisoError, InvalidInputError
from haiso.v1.plan_pb2 import Plan, Progress
from haiso.v1.problem_pb2 import Problem


def print_json(message: Message) -> None:
    """JSON is UTF-8, whatever the locale."""
    sys.stdout.buffer.write(f"{json_mapping.dumps(message).rstrip()}\n".encode())


@dataclass(frozen=True)
class Results:
    """The flags --output, --tiles and --json."""

    output: tuple[Path, ...]
    tiles: str | None
    as_json: bool
    drivers: Set[tuple[str, int]] | None = None  # the only ones whose lists are wanted

    def check(self, *inputs: Path | None) -> None:
        """Refuses a file that cannot be written, or that would replace an input, before any time is spent."""
        report.check_tiles(self.tiles)
        for path in self.output:
            report.check_path(path)
            if path.exists() and any(each and each.exists() and path.samefile(each) for each in inputs):
                raise InvalidInputError([Fault("--output", f"{path} is also an input; choose another name")])

    def deliver(
        self,
        problem: Problem,
        plan: Plan,
        history: Sequence[Progress] = (),
        last_line: str = "",
        *,
        osrm: str | None = None,
    ) -> None:
        """Files come first, so that a closed pipe loses none; one that fails loses neither the others nor stdout."""
        failures, roads = {}, report.STRAIGHT
        if osrm and any(path.suffix.lower() in report.DRAWN for path in self.output):
            roads = report.along_roads(report.paths_of(problem, plan), osrm)
        for path in self.output:
            try:
                report.write(path, problem, plan, history, tiles=self.tiles, drivers=self.drivers, roads=roads)
            except HaisoError as error:
                failures[path] = error
        if self.as_json:
            print_json(plan)
        else:
            from haiso.cli.plan_view import show_plan

            show_plan(problem, plan)
        sys.stdout.flush()
        if last_line:
            click.echo(last_line, err=self.as_json)
        for warning in [*plan.warnings, *roads.warnings]:
            warn(warning)
        for path in self.output:
            say(*(("error", str(failures[path])) if path in failures else ("note", f"wrote {path}")))
        if failures:
            click.get_current_context().exit(1)


result_options = bundle(
    "results",
    Results,
    option(
        "--output",
        "-o",
        multiple=True,
        type=click.Path(path_type=Path),
        metavar="FILE",
        help="Write the plan as .html, .xlsx, .csv, .geojson, .json or .sol. Repeatable.",
    ),
    option(
        "--tiles",
        metavar="URL",
        envvar="HAISO_TILES",
        show_envvar=True,
        help="A tile server for the report's streets, as https://host/{z}/{x}/{y}.png.",
    ),
    option("--json", "as_json", is_flag=True, help="Print only the plan, as JSON."),
)
