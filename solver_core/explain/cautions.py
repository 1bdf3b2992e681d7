"""What breaks no rule and misses no aspiration, and yet a planner should know of."""

from collections.abc import Iterator, Sequence

from solver_core.aspirations import Measure
from solver_core.model import Problem, StepKind
from solver_core.scoring import Score
from solver_core.scoring.journey import Journey
from solver_core.scoring.wording import duration, instant, vehicle_name
from solver_core.travel import Plane

_LONG_WAIT = 2 * 3600
_MOST_WARNINGS = 10


def lone_vehicle(problem: Problem, score: Score) -> list[str]:
    """A sentence if the days are alike only because there is one."""
    alike = (Measure.DURATION_SPREAD, Measure.DURATION_STDDEV)
    met = [each.measure.spec.name for each in score.outcomes if each.measure in alike and not each.misses]
    fleet = sum(vehicle.count for vehicle in problem.vehicles)
    if not met or len(score.routes) != 1 or fleet == 1 or score.routes[0].journey.stops == 1:
        return []
    return [
        f"The aspiration on {' and on '.join(met)} is met only because one vehicle does everything."
        " To share the work, ask for a least number of vehicles too."
    ]


def long_waits(problem: Problem, journeys: Sequence[Journey]) -> list[str]:
    """A sentence for each wait of over two hours, the longest first. A plane's times are not seconds of a clock."""
    journeys = [each for each in journeys if not isinstance(problem.travel[each.vehicle.profile], Plane)]
    waits = sorted((wait for each in journeys for wait in _waits(problem, each)), key=lambda wait: -wait[0])
    warnings = [sentence for _, sentence in waits[:_MOST_WARNINGS]]
    if len(waits) > _MOST_WARNINGS:
        warnings.append(f"Waits of over two hours that are not listed: {len(waits) - _MOST_WARNINGS:,}.")
    return warnings


def _waits(problem: Problem, journey: Journey) -> Iterator[tuple[int, str]]:
    """A pause in the middle of a wait does not end it. A rest is a wait beyond the longest rest that it counts as."""
    steps, waited = journey.route.steps, 0
    for position, (step, visit) in enumerate(zip(steps, journey.schedule.visits, strict=True), 1):
        waited += visit.start - visit.arrival
        if step.kind is StepKind.REST:
            length = visit.departure - visit.start
            waited += length - max(
                (rest.duration for rest in journey.vehicle.rests if rest.duration <= length), default=0
            )
        if step.is_pause and position < len(steps):
            continue
        if waited > _LONG_WAIT:
            if step.kind is StepKind.STOP:
                cause = f'stop "{problem.stops[step.target].id}"'
            elif step.kind is StepKind.RELOAD:
                cause = f'its reload at "{problem.location_ids[step.target]}"'
            else:
                cause = f'{step.kind.name.lower()} "{journey.vehicle.pause(step).id}"'
            who, start = vehicle_name(problem, journey.route), instant(visit.start, problem.time_zone)
            yield (
                waited,
                f"The driver of {who} waits {duration(waited // 60 * 60)} for {cause}, which starts at {start}.",
            )
        waited = 0
