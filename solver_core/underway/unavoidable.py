"""What can no longer be avoided breaks no rule, and a planner should know of it."""

import math
from collections.abc import Iterable, Iterator

from solver_core.aspirations import Unit
from solver_core.limits import DISTANCE, DRIVING, DURATION
from solver_core.model import StepKind
from solver_core.scoring import Score
from solver_core.scoring.driver import Stretch
from solver_core.scoring.journey import Journey
from solver_core.scoring.wording import amount, instant, names, quantity
from solver_core.underway.cargo import stops_in
from solver_core.underway.present import Present
from solver_core.underway.remaining import Remaining
from solver_core.underway.standing import Standing

_MOST_WARNINGS = 50


def whole_minutes(seconds: float) -> int:
    """Rounded up, so that they cover the seconds."""
    return math.ceil(seconds / 60)


def unavoidable(present: Present, remaining: Remaining, whole: Score) -> list[str]:
    """Sentences for the plan."""
    warnings = list(_planned_again(present))
    for journey in (each.journey for each in whole.routes):
        member = journey.route.vehicle, journey.route.copy
        if (standing := present.standings.get(member)) and standing.record.silent:
            warnings.append(_silence(present, standing))
        elif standing:
            underway = remaining.underway[member]
            found = [*_steps(present, standing, journey), *_rests(standing, underway.overdue, journey)]
            found += _way_home(present, standing, journey)
            overload = zip(underway.overload, present.problem.units, strict=True)
            found += [f"has {amount(load, unit)} more on board than it may carry" for load, unit in overload if load]
            warnings += [f'Vehicle "{present.name(member)}" {each}, which can no longer be avoided.' for each in found]
    if len(warnings) > _MOST_WARNINGS:
        warnings[_MOST_WARNINGS:] = [f"{len(warnings) - _MOST_WARNINGS:,} more things can no longer be avoided."]
    return warnings


def _silence(present: Present, standing: Standing) -> str:
    """It may be on time, so nothing is said to be unavoidable."""
    return (
        f'Vehicle "{present.name(standing.record.member)}" is silent: its next stop was due over half an hour ago, with'
        " no news since. It may just have no signal, so searches and quotes leave its route alone."
    )


def _planned_again(present: Present) -> Iterator[str]:
    open_steps = [
        present.standings[member].ahead if member in present.standings else record.route.steps
        for member, record in present.records.items()
    ]
    if again := sorted({stop for steps in open_steps for stop in stops_in(steps)} & present.served):
        stops = names([present.problem.stops[stop].id for stop in again])
        yield f"Stops that are served already were also among the open steps, and were taken out of them: {stops}."


def _steps(present: Present, standing: Standing, journey: Journey) -> Iterator[str]:
    problem, settled = present.problem, len(standing.steps)
    for number in range(standing.record.done, len(journey.route.steps)):
        (kind, target), visit = journey.route.steps[number], journey.schedule.visits[number]
        when = f"at {instant(visit.start, problem.time_zone)}, {whole_minutes(abs(visit.deviation)):,} min"
        if kind is StepKind.BREAK and visit.deviation and (number < settled or visit.start <= _breaks_end(standing)):
            yield f'takes break "{standing.vehicle.breaks[target].id}" {when} late'
        elif kind is StepKind.STOP and number < settled:
            stop = problem.stops[target]
            if not -problem.max_earliness <= visit.deviation <= problem.max_lateness:
                yield f'serves stop "{stop.id}" {when} {"late" if visit.deviation > 0 else "early"}'
            if lacking := sorted(stop.skills - standing.vehicle.skills):
                yield f'serves stop "{stop.id}" without {names(lacking)}'


def _rests(standing: Standing, overdue: Iterable[Stretch], journey: Journey) -> Iterator[str]:
    """A stretch is past once a done pause or the end of the day has closed it."""
    done = standing.record.done
    if standing.record.stopped or (standing.is_back and len(journey.route.steps) == done):
        return
    last_done = standing.visits[done - 1].start if done else -1
    for rest, span, _, excess in overdue:
        if span.end > last_done:
            name, when = standing.vehicle.rests[rest].id, instant(span.end, standing.problem.time_zone)
            yield f'is {whole_minutes(excess):,} min overdue for rest "{name}" at {when}'


def _breaks_end(standing: Standing) -> int:
    """When the vehicle could have all its breaks behind it."""
    return standing.free + sum(standing.vehicle.breaks[index].duration for index in standing.owed)


def _way_home(present: Present, standing: Standing, journey: Journey) -> Iterator[str]:
    """A route with more stops is held to the rules, and one that has ended is past."""
    vehicle, finish = standing.vehicle, journey.schedule.finish
    has_more = any(step.kind is StepKind.STOP for step in journey.route.steps[len(standing.steps) :])
    if has_more or standing.is_back or standing.record.stopped:
        return
    if finish > vehicle.shift.end:
        when = instant(finish, present.problem.time_zone)
        yield f"ends at {when}, {whole_minutes(finish - vehicle.shift.end):,} min after its shift"
    for limit, verb in ((DURATION, "works"), (DRIVING, "drives"), (DISTANCE, "drives")):
        if (most := limit.left(vehicle)) is not None and (excess := getattr(journey, limit.figure) - most) > 0:
            size = f"{whole_minutes(excess):,} min" if limit.unit is Unit.SECOND else quantity(excess, limit.unit)
            yield f"{verb} {size} past its limit on {limit.figure}"
    for origin, destination in journey.path.missing_roads:
        places = present.problem.location_ids
        yield f'has no road from "{places[origin]}" to "{places[destination]}"'
