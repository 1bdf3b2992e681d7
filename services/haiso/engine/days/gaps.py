"""What a vehicle did between two done stops: its breaks, rests, reloads and collects, which nobody reports."""

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

from haiso import v1
from haiso.engine.days.catalogue import Catalogue

# A driver may be quicker than planned: by this share of the driving and the service, but by at most half of a step.
_HASTE = 0.25


class Gap(NamedTuple):
    """From a done stop, or the route's start, to the next done stop."""

    before: v1.Step | None
    after: v1.Step
    steps: list[v1.Step]


class Gaps:
    """Of one route."""

    def __init__(self, catalogue: Catalogue, route: v1.Route) -> None:
        self._catalogue, self._route, self._vehicle = catalogue, route, catalogue.vehicles[route.vehicle]

    def has_room(self, gap: Gap, step: v1.Step) -> bool:
        """Whether the times leave room for one more step."""
        steps, (free_s, service_s) = [*gap.steps, step], self._free(gap)
        driving_s, length_s = sum(self._legs(gap, steps)), self._length(step)
        slack_s = gap.after.start_s - free_s - driving_s - sum(map(self._length, steps))
        detour_s = driving_s - sum(self._legs(gap, gap.steps))
        haste_s = min(_HASTE * (driving_s + service_s), (length_s + detour_s) / 2)
        return slack_s >= -haste_s and self._opens_s(step) + length_s <= gap.after.start_s

    def overlaps(self, gap: Gap) -> bool:
        """Whether its first step begins before the vehicle is free."""
        return self._free(gap)[0] > min(step.arrival_s or step.start_s for step in (*gap.steps, gap.after))

    def time(self, gap: Gap) -> None:
        """Each step stays as near to the times that it had as the gap allows. What was not reported gives way."""
        steps, end_s = gap.steps, gap.after.start_s
        legs, lengths = self._legs(gap, steps), [self._length(step) for step in steps]
        if gap.before is None:
            self._route.departure_s = min(self._route.departure_s, max(end_s - sum(legs) - sum(lengths), 0))
        elif not gap.before.reported.has_departure or gap.before.departure_s > end_s:
            gap.before.departure_s = max(min(gap.before.departure_s, end_s - sum(lengths)), gap.before.start_s)
        time_s = self._free(gap)[0]
        if sum(lengths) > end_s - time_s:
            lengths = [each * (end_s - time_s) // sum(lengths) for each in lengths]
        if sum(legs) > (driving_s := end_s - time_s - sum(lengths)):
            legs = [each * driving_s // sum(legs) for each in legs]
        left_s = legs.pop(0)
        for step in steps:
            length_s, earliest_s = lengths.pop(0), time_s + (0 if step.break_id else left_s)
            last_s = end_s - sum(lengths) - sum(legs)
            start_s = min(max(step.start_s, earliest_s, self._opens_s(step)), last_s - length_s)
            spare_s = last_s - start_s - length_s - (max(left_s - start_s + time_s, 0) if step.break_id else 0)
            more_s = min(max(step.departure_s - step.start_s - length_s, 0), max(spare_s, 0))
            wait_s = max(step.start_s - step.arrival_s, 0) if step.arrival_s else 0
            step.arrival_s, step.start_s = max(start_s - wait_s, earliest_s), start_s
            left_s = max(left_s - step.arrival_s + time_s, 0) if step.break_id else legs.pop(0)
            step.departure_s = time_s = start_s + length_s + more_s
        self._arrive(gap.after, time_s, left_s)

    def _arrive(self, step: v1.Step, free_s: int, left_s: int) -> None:
        """A reported stop was waited for only if it starts as a window opens."""
        arrival_s = step.arrival_s or step.start_s
        if step.HasField("reported"):
            windows = self._catalogue.stops[step.stop].windows if step.stop in self._catalogue.stops else ()
            arrival_s = free_s + left_s if any(each.start_s == step.start_s for each in windows) else step.start_s
        step.arrival_s = min(max(arrival_s, free_s), step.start_s)

    def _free(self, gap: Gap) -> tuple[int, int]:
        """When the gap begins, and how much service before it is only assumed."""
        if gap.before is None:
            return self._route.departure_s, 0
        is_known = gap.before.reported.has_departure
        return gap.before.departure_s, 0 if is_known else gap.before.departure_s - gap.before.start_s

    def _legs(self, gap: Gap, steps: Sequence[v1.Step]) -> list[int]:
        places = [self._catalogue.place_of(gap.before) if gap.before else self._vehicle.start]
        places += (self._catalogue.place_of(step) for step in (*steps, gap.after) if not step.break_id)
        legs, time_s = [], self._free(gap)[0]
        for origin, target in itertools.pairwise(places):
            legs.append(self._catalogue.drive_s(self._vehicle, origin, target, time_s))
            time_s += legs[-1]
        return legs

    def _length(self, step: v1.Step) -> int:
        if step.break_id:
            breaks = (each.duration_s for each in self._vehicle.breaks if each.id == step.break_id)
            return sum(breaks) + sum(each.duration_s for each in self._vehicle.rests if each.id == step.break_id)
        stop = self._catalogue.stops.get(step.collect)
        return stop.service_s if stop else self._vehicle.reload.duration_s * bool(step.reload)

    def _opens_s(self, step: v1.Step) -> int:
        return next((each.window.start_s for each in self._vehicle.breaks if each.id == step.break_id), 0)


def distance_s(gap: Gap, time_s: int) -> float:
    """How far an instant lies outside a gap."""
    return max((gap.before.start_s if gap.before else -math.inf) - time_s, time_s - gap.after.start_s, 0)
