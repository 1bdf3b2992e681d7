"""FILE and its flags as a problem."""

from dataclasses import dataclass
from pathlib import Path

from haiso.cli.messages import warn
from haiso.cli.places import Places
from haiso.cli.under_caps import read_routes, reader
from haiso.formats import Reading, SheetSettings
from haiso.formats.faults import refusal
from haiso.v1.plan_pb2 import Options
from haiso.v1.problem_pb2 import Aspiration, Problem

_TERMS = (
    *("priority", "allowed_vehicles", "pinned", "preferred_vehicles", "together"),
    *("overtime_after_s", "overtime_per_hour", "min_paid_s"),
)


@dataclass(frozen=True)
class Source:
    """The file that a command was given, and what the flags add to it."""

    file: Path
    sheet: SheetSettings
    rounding: str | None
    encoding: str | None
    osrm: str | None
    aspirations: dict[str, Aspiration]
    spend: float | None
    places: Places

    @property
    def inputs(self) -> list[Path | None]:
        """The files that no output may replace."""
        return [self.file, self.sheet.fleet, self.sheet.places, self.sheet.like, self.places.save_to]

    def read(self, options: Options | None = None) -> Problem:
        """The valid problem. With --osrm its travel is `osrm {}`, and nothing has been fetched yet."""
        return self.accept(self.understand(), options)

    def understand(self) -> Reading:
        """The first half of `read`, for a command that shows what was understood."""
        saved = self.places.saved(self.file, self.sheet.fleet, self.sheet.like)
        return self.places.placed(reader(self.file, self.sheet, saved, rounding=self.rounding, encoding=self.encoding))

    def accept(self, reading: Reading, options: Options | None = None, plan: Path | None = None) -> Problem:
        """The second half. The routes in `plan` replace the problem's own."""
        from haiso.engine.validation import validate
        from haiso.engine.validation.options import PAPER_METHODS

        problem = reading.accepted(warn)
        if reading.stops and options and options.method in PAPER_METHODS:
            _keep_to_the_paper(problem, self.sheet)
        for measure, aspiration in self.aspirations.items():
            getattr(problem.aspirations, measure).CopyFrom(aspiration)
        if self.spend is not None:
            problem.max_extra_cost_percent = self.spend
        if self.osrm is not None:
            _ask_for_roads(problem, self.osrm)
        if plan is not None:
            problem.ClearField("initial_routes")
            validate(problem, options)  # so that a fault of the problem is not blamed on the plan
            problem.initial_routes.extend(
                read_routes(plan, problem, sheet=self.sheet, encoding=self.encoding, warn=warn)
            )
        validate(problem, options)
        return problem

    def with_roads(self, problem: Problem) -> Problem:
        """With the matrix from --osrm, for a service or a file that cannot be told the address."""
        if self.osrm is None:
            return problem
        from haiso.engine.osrm import resolve

        problem, warnings = resolve(problem, self.osrm)
        for warning in warnings:
            warn(warning)
        return problem


def _keep_to_the_paper(problem: Problem, sheet: SheetSettings) -> None:
    """Its methods take neither a sheet's routes nor the terms in it. Those that a flag asked for are refused later."""
    problem.ClearField("initial_routes")
    asked = {flag.partition("=")[0] for flag in sheet.column} | ({"preferred_vehicles"} if sheet.like else set())
    names = [name for name in _TERMS if not any(each.startswith(name.removesuffix("_s")) for each in asked)]
    passed_over = set()
    for message in (*problem.stops, *(vehicle.cost for vehicle in problem.vehicles)):
        for field in (field.name for field, _ in message.ListFields() if field.name in names):
            message.ClearField(field)
            passed_over.add(field)
    if passed_over:
        warn(f"The paper's methods plan without what the sheet says of {', '.join(sorted(passed_over))}.")


def _ask_for_roads(problem: Problem, url: str) -> None:
    """Real roads replace estimates. A matrix that the file gives is kept."""
    if not url.startswith(("http://", "https://")):
        raise refusal("--osrm", "expected a URL that starts with http:// or https://")
    for travel in problem.travel or [problem.travel.add()]:
        if travel.WhichOneof("source") in (None, "estimate"):
            travel.osrm.SetInParent()
    if not any(travel.HasField("osrm") for travel in problem.travel):
        raise refusal("--osrm", "cannot be used, as the file gives its own travel times")
