"""A rest that is missing, in words: what was done without it, and where on the route it fell due."""

from solver_core.model import Problem
from solver_core.scoring.driver import Stretch
from solver_core.scoring.journey import Journey
from solver_core.scoring.wording import duration, instant, minutes


def missing_rest(problem: Problem, journey: Journey, stretch: Stretch) -> tuple[int | None, str]:
    """The first stop that is not over when the rest falls due, if there is one, and a sentence."""
    rest, clock, zone = journey.vehicle.rests[stretch.rest], stretch.clock, problem.time_zone
    is_driving = clock.driving - rest.after_driving == stretch.excess
    doing, done = ("driving", clock.driving) if is_driving else ("work", clock.working)
    due = _due(journey, stretch, is_driving)
    stop, where = None, "after the last stop"
    for index, visit in journey.served:
        if visit.departure > due:
            stop, where = index, f'{"at" if visit.arrival <= due else "before"} stop "{problem.stops[index].id}"'
            break
    began_earlier = stretch.span.start == journey.schedule.departure and any(journey.vehicle.clocks[stretch.rest])
    since = "the last one" if began_earlier else instant(stretch.span.start, zone)
    return stop, (
        f'Rest "{rest.id}" of {duration(rest.duration)} is missing: it falls due at {instant(due, zone)}, {where}.'
        f" From {since} to {instant(stretch.span.end, zone)} there is {duration(done)} of {doing} against a limit of"
        f" {duration(done - stretch.excess)}, which is {minutes(stretch.excess)} too much."
    )


def _due(journey: Journey, stretch: Stretch, is_driving: bool) -> int:
    """Count the excess back from the stretch's end, through the time in which its clock ran."""
    running, free = [], journey.schedule.departure
    for step, visit in zip(journey.route.steps, journey.schedule.visits, strict=True):
        worked_until = visit.start if step.is_pause else visit.departure
        running.append((free, visit.arrival if is_driving else worked_until))
        free = visit.departure
    left = stretch.excess
    for start, end in reversed([*running, (free, journey.schedule.finish)]):
        seconds = max(min(end, stretch.span.end) - start, 0)
        if left <= seconds:
            return start + seconds - left
        left -= seconds
    return stretch.span.start
