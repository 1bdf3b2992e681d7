"""Each driver's day in words. The workbook's sheets for paper and the report's cards both show these."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from haiso.report.contacts import split_address
from haiso.report.itinerary import Itinerary, Schedule, Visit
from haiso.report.times import clock, counts_days, local_time
from haiso.report.words import Words
from haiso.v1.plan_pb2 import Plan
from haiso.v1.problem_pb2 import Location, Problem, Window

_DAY_S = 86_400


@dataclass(frozen=True, slots=True)
class Line:
    """A step of the route, its start or its end, or a break that lies off it."""

    title: str
    number: int | None = None
    id: str = ""  # a stop's, unless that is its title
    arrive: str = ""
    leave: str = ""
    window: str = ""
    address: str = ""
    location: Location | None = None  # to drive to
    goods: Sequence[str] = ()
    alerts: Sequence[str] = ()
    remarks: Sequence[str] = ()
    attributes: Mapping[str, str] = field(default_factory=dict)  # all but the address
    is_done: bool = False


@dataclass(frozen=True, slots=True)
class Handout:
    """What one driver is given."""

    itinerary: Itinerary
    facts: str
    alerts: Sequence[str]
    lines: Sequence[Line]


class Handouts:
    """Words a schedule in one language."""

    def __init__(self, problem: Problem, plan: Plan, schedule: Schedule, words: Words) -> None:
        self._problem, self._t = problem, words
        self._broken: dict[tuple[str, int], list[str]] = {}
        for violation in plan.violations:
            self._broken.setdefault((violation.vehicle, violation.copy), []).append(violation.detail)
        routes = [each.route for each in schedule.itineraries if each.visits]
        self._counts_days = counts_days(problem, routes)
        first_s = min((route.departure_s for route in routes), default=None)
        self._date = f"{local_time(problem, first_s):%Y-%m-%d}" if problem.time_zone and first_s is not None else ""
        places = {location.id: location.name for location in problem.locations}
        self._names = {stop.id: places.get(stop.location) or stop.id for stop in problem.stops}
        self._actions = _actions(words)

    @property
    def day(self) -> str:
        """The problem's name and its date, as far as it has them."""
        t, problem = self._t, self._problem
        as_of = t("as of {time}", time=self._time(problem.now_s)) if problem.HasField("now_s") else ""
        return dotted([problem.name, self._date, as_of])

    def of(self, itinerary: Itinerary) -> Handout:
        t, route = self._t, itinerary.route
        if not itinerary.visits:
            return Handout(itinerary, t("stopped"), [], [])
        stops = t("1 stop") if itinerary.stop_count == 1 else t("{n} stops", n=itinerary.stop_count)
        hours = f"{self._time(route.departure_s)}–{self._time(route.return_s)}"
        facts = dotted([*(text for _, text in sorted(itinerary.vehicle.attributes.items())), hours, stops])
        alerts = list(self._broken.get((route.vehicle, route.copy), ()))
        if route.on_board:
            goods = ", ".join(self._names.get(stop, stop) for stop in route.on_board)
            alerts.append(t("Also on board: the goods for {stops}", stops=goods))
        numbers = {visit.id: visit.number for visit in itinerary.visits if visit.number}
        before, after = self._breaks_off_route(itinerary)
        lines = [*before, *(self._line(visit, numbers) for visit in itinerary.visits), *after]
        return Handout(itinerary, facts, alerts, lines)

    def _breaks_off_route(self, itinerary: Itinerary) -> tuple[list[Line], list[Line]]:
        """Those before the route and those after it, each with the part of its window that the route leaves."""
        t, route = self._t, itinerary.route
        taken = {step.break_id for step in route.steps}
        before: list[Line] = []
        after: list[Line] = []
        for pause in sorted(itinerary.vehicle.breaks, key=lambda pause: pause.window.start_s):
            if pause.id in taken:
                continue
            first_s, last_s = pause.window.start_s, pause.window.end_s if pause.window.HasField("end_s") else None
            if (latest_s := route.departure_s - pause.duration_s) >= first_s:
                lines, where = before, t("before the route")
                last_s = latest_s if last_s is None else min(last_s, latest_s)
            elif not route.stopped and (last_s is None or route.return_s <= last_s):
                lines, where, first_s = after, t("after the route"), max(first_s, route.return_s)
            else:
                continue  # It is missed, which is a broken rule.
            window = self._window(Window(start_s=first_s, end_s=last_s))
            remark = dotted([self._duration(pause.duration_s), where])
            lines.append(Line(f"{t('Break')}: {pause.id}", window=window, remarks=[remark]))
        return before, after

    def _line(self, visit: Visit, numbers: Mapping[str, int]) -> Line:
        t, is_stop, name = self._t, visit.action == "stop", visit.name or visit.id
        address, attributes = split_address(visit) if is_stop else ("", {})
        goods = {t("Deliver"): visit.goods.delivery, t("Pick up"): visit.goods.pickup}
        if visit.action in ("start", "reload"):
            goods = {t("On board"): visit.load}
        return Line(
            title=name if is_stop else ": ".join(filter(None, [self._actions[visit.action], name])),
            number=visit.number,
            id=visit.id if is_stop and visit.id != name else "",
            arrive="" if visit.action == "start" else self._time(visit.arrival_s),
            leave="" if visit.action in ("end", "stopped", "position") else self._time(visit.departure_s),
            window=", ".join(map(self._window, visit.windows)),
            address=address,
            location=None if visit.action == "start" else visit.location,
            goods=[f"{kind} {amounts}" for kind, load in goods.items() if (amounts := _amounts(load))],
            alerts=list(self._alerts(visit)),
            remarks=list(self._remarks(visit, numbers)),
            attributes=attributes,
            is_done=visit.status == "done",
        )

    def _alerts(self, visit: Visit) -> Iterator[str]:
        t = self._t
        if visit.status == "new":
            yield t("new")
        if priority := visit.terms.priority:
            yield t("urgent") if priority == 100 else t("priority {n}", n=priority)
        if visit.deviation_s:
            time = self._duration(abs(visit.deviation_s))
            yield t("{time} late", time=time) if visit.deviation_s > 0 else t("{time} early", time=time)

    def _remarks(self, visit: Visit, numbers: Mapping[str, int]) -> Iterator[str]:
        t = self._t
        if visit.is_pause:
            where = ""
            if halt := visit.halt:
                place = _numbered(halt.place.number, halt.place.name or halt.place.id)
                where = t("at {place}", place=place) if halt.is_there else t("on the way to {place}", place=place)
            yield dotted([self._duration(visit.departure_s - visit.start_s), where])
        if visit.start_s // 60 > visit.arrival_s // 60:
            yield f"{t('Wait until')} {self._time(visit.start_s)}"
        if tie := visit.goods.tie:
            other = _numbered(numbers.get(tie.other_id), tie.other_name or tie.other_id)
            yield t("to {stop}", stop=other) if tie.is_pickup else t("from {stop}", stop=other)
        if visit.action == "collect":
            yield t("goods for {stop}", stop=self._names[visit.id])

    def _time(self, instant_s: int) -> str:
        if self._counts_days:
            day, time_s = divmod(instant_s, _DAY_S)
            return f"{self._t('day {n}', n=day + 1)} {clock(self._problem, time_s)}"
        time = clock(self._problem, instant_s)
        return time.removeprefix(f"{self._date} ").removeprefix(self._date[: len("2026-")])

    def _window(self, window: Window) -> str:
        t, start = self._t, window.start_s and self._time(window.start_s)
        if not window.HasField("end_s"):
            return t("from {time}", time=start) if start else t("any time")
        end = self._time(window.end_s)
        return f"{start}–{end}" if start else t("until {time}", time=end)

    def _duration(self, seconds: float) -> str:
        t, minutes = self._t, max(round(seconds / 60), 1)
        if minutes < 120:
            return t("{min} min", min=minutes)
        hours, minutes = divmod(minutes, 60)
        return t("{h} h {min} min", h=hours, min=minutes) if minutes else t("{h} h", h=hours)


def dotted(parts: Iterable[str]) -> str:
    return " · ".join(filter(None, parts))


def _actions(t: Words) -> dict[str, str]:
    return {
        "start": t("Start"),
        "reload": t("Reload"),
        "unload": t("Unload"),
        "break": t("Break"),
        "rest": t("Rest"),
        "collect": t("Collect"),
        "failed": t("Failed call"),
        "position": t("Free again"),
        "end": t("End"),
        "stopped": t("Stopped"),
    }


def _numbered(number: int | None, name: str) -> str:
    return f"{number}. {name}" if number else name


def _amounts(load: Mapping[str, float]) -> str:
    return ", ".join(f"{round(amount, 6):,.15g} {unit}" for unit, amount in sorted(load.items()) if amount)
