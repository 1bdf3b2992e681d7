"""What the report's scripts draw, as JSON. Clock times are worked out here, so the reader's time zone plays no part."""

import math
from collections.abc import Sequence
from typing import Any

from haiso.report.itinerary import Itinerary, Leftover, Schedule, Visit, position
from haiso.report.times import clock, local_time, windows_text
from haiso.v1.plan_pb2 import AspirationResult, Plan, Progress, Violation
from haiso.v1.problem_pb2 import Aspiration, Location, Problem

Json = dict[str, Any]

_TICK_STEPS_S = (60, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400)
_MAX_TICKS = 12


class _Day:
    """The span of time that the routes cover, and short labels for instants in it."""

    def __init__(self, problem: Problem, plan: Plan) -> None:
        self._problem = problem
        self.start_s = min((route.departure_s for route in plan.routes), default=0)
        self.end_s = max([self.start_s + 60, *(route.return_s for route in plan.routes)])
        self.date = f"{local_time(problem, self.start_s):%Y-%m-%d}" if problem.time_zone and plan.routes else ""

    def clock(self, instant_s: int) -> str:
        """The date is left out on the plan's first day, and the year after it."""
        text = clock(self._problem, instant_s)
        return text.removeprefix(f"{self.date} ").removeprefix(self.date[:5]) if self.date else text

    def ticks(self) -> list[tuple[int, str]]:
        least_s = (self.end_s - self.start_s) / _MAX_TICKS
        step_s = next((step for step in _TICK_STEPS_S if step >= least_s), 86_400 * math.ceil(least_s / 86_400))
        offset = local_time(self._problem, self.start_s).utcoffset() if self._problem.time_zone else None
        first_s = self.start_s + -(self.start_s + int(offset.total_seconds() if offset else 0)) % step_s
        return [(instant_s, self.clock(instant_s)) for instant_s in range(first_s, self.end_s + 1, step_s)]


class _View:
    def __init__(self, problem: Problem, plan: Plan) -> None:
        self.schedule = Schedule(problem, plan)
        self.day = _Day(problem, plan)
        self._aspirations = problem.aspirations
        self._on_globe = [location for location in problem.locations if location.HasField("lat")]
        on_plane = any(location.HasField("x") for location in problem.locations)
        self.surface = "globe" if self._on_globe else "plane" if on_plane else None

    def route(self, itinerary: Itinerary) -> Json:
        route, capacity = itinerary.route, itinerary.vehicle.capacity
        loads = [
            {"unit": unit, "peak": itinerary.peak_load(unit), "capacity": capacity.get(unit, 0.0)}
            for unit in self.schedule.units
            if capacity.get(unit) or itinerary.peak_load(unit)
        ]
        return {
            "label": itinerary.label,
            "colour": itinerary.colour,
            "stops": itinerary.stop_count,
            "span": (route.departure_s, route.return_s),
            "hours": f"{self.day.clock(route.departure_s)}–{self.day.clock(route.return_s)}",
            "duration": route.duration_s,
            "distance": route.distance_m,
            "cost": route.cost,
            "loads": loads,
            "visits": [self._visit(visit) for visit in itinerary.visits],
        }

    def _visit(self, visit: Visit) -> Json:
        times = visit.arrival_s, visit.start_s, visit.departure_s
        return {
            "action": visit.action,
            "number": visit.number,
            "id": visit.id,
            "name": visit.name,
            "point": self._point(visit.location),
            "times": times,
            "clocks": [self.day.clock(instant_s) for instant_s in times],
            "windows": [(span.start_s, span.end_s if span.HasField("end_s") else None) for span in visit.windows],
            "windowsText": windows_text(visit.windows, self.day.clock),
            "deviation": visit.deviation_s,
            "delivery": sorted(visit.delivery.items()),
            "pickup": sorted(visit.pickup.items()),
            "load": sorted(visit.load.items()),
        }

    def leftover(self, leftover: Leftover) -> Json:
        return {
            "id": leftover.stop.id,
            "name": leftover.location.name,
            "point": self._point(leftover.location),
            "reason": leftover.reason,
            "detail": leftover.detail,
        }

    def _point(self, location: Location | None) -> tuple[float, float] | None:
        """North, then east, as Leaflet takes them."""
        point = position(location)
        if location is None or point is None or (self._on_globe and not location.HasField("lat")):
            return None
        east, north = point
        if self._on_globe:  # a route across the date line must not circle the world
            east += 360 * round((self._on_globe[0].lon - east) / 360)
        return north, east

    def aspiration(self, result: AspirationResult) -> Json:
        misses = [
            {
                "who": miss.stop or (self.schedule.label(miss.vehicle, miss.copy) if miss.vehicle else "The plan"),
                "by": _finite(miss.by),
                "pastLimit": miss.past_limit,
            }
            for miss in result.misses
        ]
        return {
            "measure": result.measure,
            "corners": _corners(getattr(self._aspirations, result.measure)),
            "satisfaction": result.satisfaction,
            "achieved": _finite(result.achieved),
            "misses": misses,
            "proof": result.proof,
        }

    def violation(self, violation: Violation) -> str:
        who = self.schedule.label(violation.vehicle, violation.copy) if violation.vehicle else ""
        return f"{who}: {violation.detail}" if who else violation.detail


def view(problem: Problem, plan: Plan, history: Sequence[Progress]) -> Json:
    """Everything that the report shows."""
    parts, summary = _View(problem, plan), plan.summary
    return {
        "date": f"{parts.day.date} {problem.time_zone}".strip(),
        "surface": parts.surface,
        "stops": len(problem.stops),
        "summary": {field.name: _finite(getattr(summary, field.name)) for field in summary.DESCRIPTOR.fields},
        "span": (parts.day.start_s, parts.day.end_s),
        "ticks": parts.day.ticks(),
        "routes": [parts.route(itinerary) for itinerary in parts.schedule.itineraries],
        "unassigned": [parts.leftover(leftover) for leftover in parts.schedule.leftovers],
        "aspirations": [parts.aspiration(result) for result in plan.aspirations],
        "violations": [parts.violation(violation) for violation in plan.violations],
        "warnings": list(plan.warnings),
        "history": [_moment(progress) for progress in history],
    }


def _corners(aspiration: Aspiration) -> list[float | None]:
    """The trapezoid's (a, b, c, d), with None on an open side."""
    stated = {field.name: _finite(value) for field, value in aspiration.ListFields()}
    pairs = (
        ("limit_min", "ideal_min"),
        ("ideal_min", "limit_min"),
        ("ideal_max", "limit_max"),
        ("limit_max", "ideal_max"),
    )
    return [stated.get(corner, stated.get(partner)) for corner, partner in pairs]


def _moment(progress: Progress) -> Json:
    return {
        "done": _finite(progress.fraction_done),
        "satisfaction": _finite(progress.satisfaction),
        "target": _finite(progress.satisfaction_target),
        "cost": _finite(progress.best_cost),
        "weights": {term.measure: _finite(term.weight) for term in progress.terms},
    }


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
