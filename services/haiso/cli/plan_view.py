"""A plan as tables for the terminal."""

import re
import sys
from collections.abc import Iterator

from rich.console import Group, RenderableType
from rich.text import Text

from haiso.cli.left_out import required_left_out
from haiso.cli.tables import show, table, text
from haiso.cli.words import counted, number
from haiso.report.itinerary import Itinerary, Schedule, Visit
from haiso.report.times import clock, counts_days, day_clock
from haiso.v1.plan_pb2 import AspirationResult, Assignment, Change, Miss, Plan, Rule
from haiso.v1.problem_pb2 import Aspiration, Problem, Travel
from solver_core.aspirations import Measure, Unit

# More would scroll the rest out of sight; a pipe gets everything.
_MAX_STOPS_SHOWN = 150
_MAX_ROWS_SHOWN = 40
_MAX_MISSES_SHOWN = 5
_LATENESS = re.compile(r"A limit_max of (\d+) on arrival_deviation_s")


def show_plan(problem: Problem, plan: Plan) -> None:
    """Routes, aspirations, unassigned stops and violations, then the totals."""
    show(*_PlanView(problem, plan).blocks())


def _as_flag(advice: re.Match[str]) -> str:
    return f"--lateness 0:{int(advice[1]) // 60}min"


def _level(measure: str, value: float) -> str:
    unit = Measure(measure).spec.unit
    if unit is Unit.SECOND:
        return f"{value:.0f} s" if 0 < abs(value) < 60 else f"{number(value / 60)} min"
    return number(value) + "%" * (unit is Unit.PERCENT)


def _wish(measure: str, aspiration: Aspiration) -> str:
    """The ideal range. A missing ideal equals its limit."""
    low, high = (
        next((_level(measure, getattr(aspiration, name)) for name in names if aspiration.HasField(name)), None)
        for names in (("ideal_min", "limit_min"), ("ideal_max", "limit_max"))
    )
    if low and high:
        return low if low == high else f"{low} to {high}"
    return f"at least {low}" if low else f"at most {high}" if high else "anything"


def _section(title: str, style: str, columns: list[str], rows: list[list[str]]) -> RenderableType:
    hidden = len(rows) - _MAX_ROWS_SHOWN if sys.stdout.isatty() else 0
    if hidden <= 0:
        return Group(text(title, style), table(columns, rows))
    more = text(f"and {hidden:,} more; --output or a pipe has them all", "dim")
    return Group(text(title, style), table(columns, rows[:-hidden]), more)


def _section_of_columns(title: str, style: str, columns: dict[str, list[str]]) -> RenderableType:
    """Without those that are empty."""
    columns = {name: cells for name, cells in columns.items() if any(cells)}
    return _section(title, style, list(columns), [list(row) for row in zip(*columns.values(), strict=True)])


class _PlanView:
    def __init__(self, problem: Problem, plan: Plan) -> None:
        self._problem, self._plan = problem, plan
        self._schedule = Schedule(problem, plan)
        self._is_under_way = problem.HasField("now_s")
        self._served = sum(day.stop_count for day in self._schedule.itineraries)
        self._is_abstract = any(map(_is_abstract, problem.travel))
        self._counts_days = counts_days(problem, plan.routes)
        left_out = required_left_out(problem, plan)
        self._left_out = f"{counted(left_out, 'required stop')} left out" * bool(left_out)

    def blocks(self) -> Iterator[RenderableType]:
        if self._plan.routes:
            yield self._routes()
            if self._served <= _MAX_STOPS_SHOWN or not sys.stdout.isatty():
                yield self._orders()
        if self._plan.changes and (self._is_under_way or self._problem.aspirations.HasField("stops_moved")):
            yield self._changes()
        if self._plan.aspirations:
            yield self._aspirations()
        if self._plan.unassigned:
            yield self._unassigned()
        if self._plan.violations:
            yield self._violations()
        yield self._summary()

    def _clock(self, instant_s: int) -> str:
        if self._is_abstract and not self._problem.time_zone:
            return f"{instant_s:,}"
        return day_clock(instant_s) if self._counts_days else clock(self._problem, instant_s)

    def _duration(self, seconds: float) -> str:
        return f"{seconds:,.0f}" if self._is_abstract else f"{seconds / 60:,.0f} min"

    def _distance(self, metres: float) -> str:
        return f"{metres:,.0f}" if self._is_abstract else f"{metres / 1000:,.1f} km"

    def _routes(self) -> RenderableType:
        days = self._schedule.itineraries
        columns = {
            "Vehicle": [day.label for day in days],
            "Stops>": [str(day.stop_count) for day in days],
            "Done>": [str(_done(day)) * self._is_under_way for day in days],
            "Failed>": [str(sum(visit.action == "failed" for visit in day.visits) or "") for day in days],
            "Leaves>": [self._clock(day.route.departure_s) * bool(day.visits) for day in days],
            "Ends>": [self._clock(day.route.return_s) * bool(day.visits) for day in days],
            "Duration>": [self._duration(day.route.duration_s) for day in days],
            "Overtime>": [self._duration(day.overtime_s) * bool(day.overtime_s) for day in days],
            "Paid idle>": [self._duration(day.paid_idle_s) * bool(day.paid_idle_s) for day in days],
            "Distance>": [self._distance(day.route.distance_m) if day.route.distance_m else "" for day in days],
            "Load>": [_load(day) for day in days],
            "Cost>": [f"{day.route.cost:,.1f}" for day in days],
            "State": [self._state(day) for day in days],
        }
        title = f"Routes at {self._clock(self._problem.now_s)}" if self._is_under_way else "Routes"
        return _section_of_columns(title, "bold", columns)

    def _unassigned(self) -> RenderableType:
        leftovers = self._schedule.leftovers
        columns = {
            "Stop": [_named(each.stop.id, each.location.name) for each in leftovers],
            "Priority>": [str(each.stop.priority or "") for each in leftovers],
            "Reason": [each.reason for each in leftovers],
            "Detail": [_LATENESS.sub(_as_flag, each.detail) for each in leftovers],
        }
        return _section_of_columns("Unassigned stops", "bold yellow", columns)

    def _orders(self) -> RenderableType:
        rows = ([text(day.label), self._order(day)] for day in self._schedule.itineraries if day.visits)
        return table(["Vehicle", "Order"], rows, headed=False)

    def _state(self, day: Itinerary) -> str:
        route, now_s = day.route, self._problem.now_s
        if not self._is_under_way:
            return ""
        if route.stopped:
            return "stopped"
        if route.silent:
            return "silent"
        is_back = route.done == len(route.steps) and route.return_s <= now_s
        return "not left" if route.departure_s >= now_s and not route.done else "back" if is_back else "under way"

    def _order(self, day: Itinerary) -> Text:
        steps = [self._step(visit) for visit in day.visits if visit.action not in ("start", "position", "end")]
        if self._is_under_way:
            steps.insert(day.route.done, text(f"| now {self._clock(self._problem.now_s)} |", "bold magenta"))
        return text(" > ", "dim").join(steps)

    def _step(self, visit: Visit) -> Text:
        style = {"done": "dim", "failed": "red", "new": "bold green"}.get(visit.status)
        if visit.action == "stop":
            return text(_named(visit.id, visit.name), style or "")
        details = {
            "collect": f" {visit.id}",
            "failed": f" at {_named(visit.id, visit.name)}",
            "rest": f" {self._duration(visit.departure_s - visit.start_s)}",
        }
        return text(f"({visit.action}{details.get(visit.action, '')})", style or "cyan")

    def _changes(self) -> RenderableType:
        def side(assignment: Assignment) -> str:
            label = self._schedule.label(assignment.vehicle, assignment.copy) if assignment.vehicle else ""
            return f"{label} at {self._clock(assignment.start_s)}" if assignment.HasField("start_s") else label

        rows = [[each.stop, _kind_of(each), side(each.before), side(each.after)] for each in self._plan.changes]
        return _section("Changes", "bold", ["Stop", "Change", "Before", "After"], rows)

    def _aspirations(self) -> RenderableType:
        rows: list[list[str | Text]] = []
        for result in self._plan.aspirations:
            is_missed = result.satisfaction == 0 or any(miss.past_limit for miss in result.misses)
            met = (f"met, with {self._left_out}", "yellow") if self._left_out else ("met", "green")
            verdict = ("missed", "red") if is_missed else ("partly met", "yellow") if result.misses else met
            is_stated = self._problem.aspirations.HasField(result.measure)
            levels = getattr(self._problem.aspirations, result.measure) if is_stated else Aspiration(ideal_max=0)
            wish = _wish(result.measure, levels)
            achieved = _level(result.measure, result.achieved)
            rows.append(
                [Measure(result.measure).spec.title, wish, achieved, f"{result.satisfaction:.2f}", text(*verdict)]
            )
        notes = [text(note) for result in self._plan.aspirations for note in self._notes(result)]
        notes += map(text, self._price())
        columns = ["Aspiration", "Wanted", "Achieved>", "Satisfaction>", ""]
        return Group(text("Aspirations", "bold"), table(columns, rows), *([Text(), *notes] if notes else ()))

    def _notes(self, result: AspirationResult) -> Iterator[str]:
        label = Measure(result.measure).spec.title
        if result.measure == "preferences_missed":
            yield from self._strangers(label)
        elif result.misses:
            misses = [self._miss(result.measure, miss) for miss in result.misses[:_MAX_MISSES_SHOWN]]
            more = len(result.misses) - len(misses)
            yield f"{label}: {'; '.join(misses)}{f'; and {more:,} more' if more else ''}."
        if result.proof:
            yield f"{label} cannot be met: {result.proof}"

    def _strangers(self, label: str) -> Iterator[str]:
        """The stops that none of their usual vehicles serves."""
        missed = [
            f"{_named(visit.id, visit.name)} ({visit.terms.usual} → {day.label})"
            for day in self._schedule.itineraries
            for visit in day.visits
            if visit.terms.usual
        ]
        missed += (
            f"{_named(each.stop.id, each.location.name)} is unassigned"
            for each in self._schedule.leftovers
            if each.terms.usual
        )
        wishing = sum(bool(stop.preferred_vehicles) for stop in self._problem.stops)
        kept = f"{label}: {wishing - len(missed):,} of {counted(wishing, 'stop')} with a usual vehicle keep it"
        more = [f"and {len(missed) - _MAX_MISSES_SHOWN:,} more"] * (len(missed) > _MAX_MISSES_SHOWN)
        yield f"{'; '.join([kept, *missed[:_MAX_MISSES_SHOWN], *more])}."

    def _price(self) -> Iterator[str]:
        summary, problem = self._plan.summary, self._problem
        if not summary.HasField("cost_without_aspirations"):
            return
        cost, without = (number(each, 2) for each in (summary.cost, summary.cost_without_aspirations))
        price = "no extra cost" if cost == without else f"cost {cost} against {without} without the aspirations"
        if cost != without and summary.cost_without_aspirations:
            price += f", which is {summary.cost / summary.cost_without_aspirations - 1:.1%} more"
        allowed = f"; up to {number(problem.max_extra_cost_percent, 2)}% was allowed"
        yield f"Price: {price}{allowed * problem.HasField('max_extra_cost_percent')}."

    def _miss(self, measure: str, miss: Miss) -> str:
        who = miss.stop or (self._schedule.label(miss.vehicle, miss.copy) if miss.vehicle else "the plan")
        below, above = ("early", "late") if miss.stop else ("under", "over")
        return f"{who} is {_level(measure, abs(miss.by))} {above if miss.by > 0 else below}"

    def _violations(self) -> RenderableType:
        rows = [
            [
                self._schedule.label(each.vehicle, each.copy) if each.vehicle else "",
                Rule.Name(each.rule).removeprefix("RULE_").replace("_", " ").lower(),
                each.detail,
            ]
            for each in self._plan.violations
        ]
        return _section("Broken rules", "bold red", ["Vehicle", "Rule", "Detail"], rows)

    def _summary(self) -> Text:
        summary, total = self._plan.summary, len(self._problem.stops)
        served = total - len(self._plan.unassigned)
        parts = [f"{served:,} of {counted(total, 'stop')}", counted(summary.vehicles_used, "vehicle")]
        if not self._is_abstract:
            overtime_s = sum(day.overtime_s for day in self._schedule.itineraries)
            overtime = f" ({self._duration(overtime_s)} of overtime)" * bool(overtime_s)
            parts += [self._duration(summary.duration_s) + overtime]
            parts += [self._distance(summary.distance_m)] * bool(summary.distance_m)
        parts += [f"cost {round(summary.cost, 2):.15g}{self._shares_of_cost()}"]
        parts += [f"satisfaction {summary.satisfaction:.2f}", self._left_out] * bool(self._plan.aspirations)
        urgent = sum(each.stop.priority > 0 for each in self._schedule.leftovers)
        parts += [f"{counted(urgent, 'urgent stop')} left out"] * bool(urgent)
        parts += [counted(len(self._plan.violations), "broken rule")] * bool(self._plan.violations)
        return text(", ".join(filter(None, parts)), "bold")

    def _shares_of_cost(self) -> str:
        """Where a benchmark prices its vehicles, the rest of the cost is the distance that it publishes."""
        days = self._schedule.itineraries
        fixed = sum(day.vehicle.cost.fixed for day in days)
        if not self._is_abstract or not fixed:
            return ""
        driven = sum(day.vehicle.cost.per_km * day.route.distance_m for day in days) / 1000
        return f" ({round(fixed, 2):.15g} for vehicles, {round(driven, 2):.15g} for distance)" if driven else ""


def _is_abstract(travel: Travel) -> bool:
    """A benchmark's arcs are times and lengths alike, with no clock and no kilometres."""
    matrix = travel.matrix
    return travel.HasField("plane") or (bool(matrix.distances_m) and matrix.distances_m == matrix.durations_s)


def _named(stop_id: str, name: str) -> str:
    return f"{stop_id}:{name}" if name and name != stop_id else stop_id


def _kind_of(change: Change) -> str:
    return "dropped" if not change.HasField("after") else "moved" if change.HasField("before") else "added"


def _done(day: Itinerary) -> int:
    return sum(visit.action == "stop" and visit.status == "done" for visit in day.visits)


def _load(day: Itinerary) -> str:
    capacity = sorted(day.vehicle.capacity.items())
    return ", ".join(f"{number(day.peak_load(unit), 2)}/{number(most, 2)} {unit}" for unit, most in capacity)
