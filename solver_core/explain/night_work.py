"""The EU's limit on a day with night work: Directive 2002/15, article 7.

It is no rule of the model, as it depends on when a route leaves. The preset `eu` keeps to it where a shift shows that
it applies, and a plan warns of any other route that passes it.
"""

from collections.abc import Sequence
from datetime import datetime
from zoneinfo import ZoneInfo

from solver_core.model import ENDLESS, Problem
from solver_core.scoring.journey import Journey
from solver_core.scoring.wording import duration, instant, vehicle_name

MOST_NIGHT_WORK = 10 * 3600
NIGHT_END = 5 * 3600  # Each country names at least four hours between 00:00 and 07:00.

_DAY = 24 * 3600
_PRESET = "eu-"  # how the ids of its rests begin


def night_work(problem: Problem, journeys: Sequence[Journey]) -> list[str]:
    """One sentence, about the longest such day."""
    days = [(_work(each), each) for each in journeys if any(rest.id.startswith(_PRESET) for rest in each.vehicle.rests)]
    days = [(work, each) for work, each in days if work > MOST_NIGHT_WORK and _is_at_night(problem, each)]
    if not days:
        return []
    work, longest = max(days, key=lambda day: day[0])
    who, start = vehicle_name(problem, longest.route), instant(longest.schedule.departure, problem.time_zone)
    others = f" In all, {len(days):,} routes pass that limit." if len(days) > 1 else ""
    return [
        f"The driver of {who} works {duration(work)} from {start}, but in the EU a day with night work, between 00:00"
        f" and 05:00, may have at most 10 h.{others} Give the vehicles a shift, or a max_duration_s of 10 h 45 min."
    ]


def _work(journey: Journey) -> int:
    steps = zip(journey.route.steps, journey.schedule.visits, strict=True)
    return journey.schedule.duration - sum(visit.departure - visit.start for step, visit in steps if step.is_pause)


def _is_at_night(problem: Problem, journey: Journey) -> bool:
    left = datetime.fromtimestamp(min(journey.schedule.departure, ENDLESS), ZoneInfo(problem.time_zone or "UTC"))
    clock = left.hour * 3600 + left.minute * 60 + left.second
    return clock < NIGHT_END or clock + journey.schedule.duration > _DAY
