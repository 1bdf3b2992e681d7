"""A day while updates are applied to it. A route that they touch is timed again when that is next needed."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from enum import IntEnum, auto

from haiso import v1
from haiso.engine.days import timetable, whereabouts
from haiso.engine.days.catalogue import Catalogue, Member
from haiso.engine.days.goods import name_goods
from haiso.engine.days.part import Part, problem_for
from haiso.engine.days.state import Resolve, State, copied
from haiso.engine.days.steps import ahead, has_left, order_of, orders_in, past, set_steps, stay_if_idle, unload
from solver_core.explain.reason import Explanation

# How the scorer's warnings name a vehicle.
_VEHICLE = re.compile(r'[Vv]ehicle ("(?:.*?)"(?: \(copy \d+\))?)')


class Touch(IntEnum):
    """Why a route must be timed again. A later one covers those before it."""

    OVERDUE = auto()  # The present has caught up with its plan.
    HEARD = auto()  # There is news of it.
    AMENDED = auto()  # Its stops or their figures may have changed, and its pauses stay unless they break a rule.
    EDITED = auto()  # It has other stops.


class Draft:
    """`reasons` are those of the stops on no route. One that has none gets the scorer's when it is next timed."""

    def __init__(self, state: State, resolve: Resolve) -> None:
        self.before, self.problem, plan = state, copied(state.problem), copied(state.plan)
        self._resolve, self.catalogue = resolve, Catalogue(self.problem, resolve)
        self.routes = {(route.vehicle, route.copy): route for route in plan.routes}
        for idle in self.problem.amendments.idle:
            held = v1.Route(vehicle=idle.vehicle, copy=idle.copy, position=idle.position, tracking=idle.tracking)
            self.routes.setdefault((idle.vehicle, idle.copy), held)
        self.reasons = {each.stop: each for each in plan.unassigned}
        self.violations, self.warnings = list(plan.violations), list(plan.warnings)
        self.timed: set[Member] = set()
        self.is_amended = False
        self._touched: dict[Member, Touch] = {}
        self._locked: dict[Member, v1.Step] = {}
        self._unplaced: set[str] = set()
        self._timed_at_s = self.now_s
        self._named_by: defaultdict[str, set[Member]] = defaultdict(set)
        for member in self.routes:
            self._index(member)
        gone = self._named_by.keys() - self.catalogue.stops.keys()
        self._outdated = {member for stop in gone for member in self._named_by[stop]}

    @property
    def now_s(self) -> int | None:
        """None until the day is under way."""
        return self.problem.now_s if self.problem.HasField("now_s") else None

    def look_again(self) -> None:
        """After the problem's stops, vehicles or locations have changed."""
        self.catalogue, self.is_amended = Catalogue(self.problem, self._resolve), True

    def drop(self, member: Member) -> None:
        """A vehicle is no longer in the fleet."""
        del self.routes[member]
        self.timed.add(member)
        self.warnings = [each for each in self.warnings if set(self._names(member)).isdisjoint(_VEHICLE.findall(each))]

    def route(self, member: Member) -> v1.Route:
        """An idle vehicle's is empty."""
        return self.routes.setdefault(member, v1.Route(vehicle=member[0], copy=member[1]))

    def naming(self, stop: str) -> list[Member]:
        """The vehicles whose routes have the stop among their steps or on board."""
        members = sorted(self._named_by[stop] & self.routes.keys())
        return [member for member in members if stop in orders_in(self.routes[member])]

    def planned_on(self, stop: str) -> Member | None:
        """The vehicle that still has the stop to serve."""
        members = self.naming(stop)
        return next((each for each in members if any(step.stop == stop for step in ahead(self.routes[each]))), None)

    def calls_at(self, stop: str) -> list[tuple[Member, v1.Step]]:
        """The done steps at a stop, failed or not, in the order of their starts."""
        found = ((each, step) for each in self.naming(stop) for step in past(self.routes[each]) if step.stop == stop)
        return sorted(found, key=lambda call: call[1].start_s)

    def is_served(self, stop: str) -> bool:
        """By a step that is done."""
        return any(not step.failed for _, step in self.calls_at(stop))

    def touch(self, member: Member, touch: Touch) -> None:
        """Call it once the route has its new steps."""
        self._touched[member] = max(touch, self._touched.get(member, touch))
        self._index(member)

    def is_touched(self, member: Member) -> bool:
        """Whether its times are out of date."""
        return member in self._touched

    def keep_to(self, member: Member, step: v1.Step | None) -> None:
        """The vehicle is on its way to this step, and makes it next."""
        self._locked.pop(member, None)
        if step is not None and order_of(step):
            self._locked[member] = copied(step)

    def leave_out(self, stops: Iterable[str], why: Explanation | None = None) -> None:
        """These may be on no route now, for a new reason."""
        for stop in stops:
            self._unplaced.add(stop)
            self.reasons.pop(stop, None)
            if why:
                reason = f"UNASSIGNED_REASON_{why.reason.name}"
                self.reasons[stop] = v1.Unassigned(stop=stop, reason=reason, detail=why.detail)

    def strike(self, member: Member, stops: Collection[str]) -> None:
        """Take stops out of a route's steps to do, or out of all of it if the problem no longer has them."""
        route, known = self.routes[member], self.catalogue.stops
        gone = {stop for stop in orders_in(route) if stop not in known}

        def is_gone(step: v1.Step) -> bool:
            return order_of(step) in gone or order_of(step) in stops

        if not gone and not any(map(is_gone, ahead(route))):
            return
        now_s = self.now_s or 0
        is_out = has_left(route, self.now_s) and not route.stopped
        if is_out and whereabouts.has_lost_its_way(self.catalogue, route, now_s, is_gone):
            self.keep_to(member, whereabouts.send_on(self.catalogue, route, 0, is_gone))
        name_goods(self.catalogue, route, self.now_s)
        done = (step for step in past(route) if order_of(step) not in gone)
        to_do = [step for step in ahead(route) if not is_gone(step)]
        timetable.heed_next_stop(route, to_do)
        set_steps(route, done, to_do)
        unload(route, gone)
        stay_if_idle(route, now_s)
        self.touch(member, Touch.EDITED)

    def settle(self) -> None:
        """Time every route that is touched, or that the present has caught up with."""
        self._notice_the_clock()
        self._strike_outdated(self.routes)
        if self._touched or self._unplaced:
            self.take(self.part(self._touched))

    def settle_for_good(self) -> None:
        """With rests, a position may be read otherwise once the route has its new times. That reading stands."""
        self.settle()
        resting = (each for each in self.timed & self.routes.keys() if self.catalogue.vehicles[each[0]].rests)
        if placed := [member for member in resting if self.routes[member].HasField("position")]:
            self.take(self.part(placed))

    def part(self, members: Iterable[Member] | None, stops: Iterable[str] = (), now_s: int | None = None) -> Part:
        """These vehicles and stops with all that shares goods with them, or else the whole day."""
        if now_s is None:
            self._notice_the_clock()
        chosen, named = (set(self.routes), None) if members is None else self._closure(members, stops)
        self._strike_outdated(chosen)
        routes = (self._sent_back(member) for member in self.routes if member in chosen)
        problem = problem_for(self.problem, self.catalogue, routes, named)
        if self.now_s is not None:
            problem.now_s = self.now_s if now_s is None else now_s
        part = Part(problem)
        for member in sorted(chosen & self._touched.keys()):
            if (touch := self._touched[member]) is not Touch.OVERDUE or self.catalogue.vehicles[member[0]].breaks:
                part.mend(member, always=touch is Touch.EDITED)
        return part

    def routes_to_send(self) -> list[v1.InitialRoute]:
        """As they are, touched or not."""
        self._strike_outdated(self.routes)
        return list(map(self._sent_back, self.routes))

    def take(self, part: Part, edited: Iterable[Member] = (), only: Member | None = None) -> None:
        """The part's routes become the day's. Those that were `edited` in it have other stops."""
        self._touched |= dict.fromkeys(edited, Touch.EDITED)
        stops = {stop.id for stop in part.problem.stops}
        plan = part.plan(stops - self.reasons.keys() if only is None else ())
        routes = {(route.vehicle, route.copy): route for route in plan.routes}
        members = {only} if only else {*routes, *((each.vehicle, each.copy) for each in part.problem.initial_routes)}
        for member in sorted(members):
            self._replace(member, routes.get(member))
        self.reasons |= {each.stop: each for each in plan.unassigned}
        self._unplaced -= stops if only is None else set()
        self.timed |= members
        kept = (each for each in self.violations if (each.vehicle, each.copy) not in members)
        self.violations = [*kept, *(each for each in plan.violations if (each.vehicle, each.copy) in members)]
        names = {name for member in members for name in self._names(member)}
        lasting = (each for each in self.warnings if names.isdisjoint(_VEHICLE.findall(each)))
        fresh = (each for each in plan.warnings if not names.isdisjoint(_VEHICLE.findall(each)))
        self.warnings = [*fresh, *lasting]

    def _replace(self, member: Member, new: v1.Route | None) -> None:
        old, touch = self.route(member), self._touched.pop(member, None)
        self._locked.pop(member, None)
        if new is None:  # It is idle, and may still be held back.
            set_steps(old, (), ())
            old.departure_s = old.return_s = 0
            del old.tracking.timetable.steps[:]
            if old.position.time_s <= (self.now_s or 0):
                del self.routes[member]
            return
        if touch in (Touch.AMENDED, Touch.EDITED):
            timetable.carry_over(old, new)
        if not has_left(new, self.now_s) and new.stopped:  # Leaving at 0 and going nowhere reads as never leaving.
            new.cost = 0
            new.ClearField("position")
        for step in new.steps:
            if step.stop and not step.failed:
                self.reasons.pop(step.stop, None)
        self.routes[member] = new
        self._index(member)

    def _notice_the_clock(self) -> None:
        now_s, before_s = self.now_s, self._timed_at_s
        if now_s is None or now_s == before_s:
            return
        self._timed_at_s, broken = now_s, {(each.vehicle, each.copy) for each in self.violations}
        for member, route in self.routes.items():
            is_out = route.departure_s <= now_s and bool(route.steps or route.return_s) and not route.stopped
            if is_out and member not in self._touched:
                is_plain = before_s is not None and member not in broken and self.catalogue.is_unclocked(member)
                if timetable.catch_up(route, before_s or 0, now_s, is_plain=is_plain):
                    self._touched[member] = Touch.OVERDUE

    def _strike_outdated(self, members: Iterable[Member]) -> None:
        """A plan that was kept apart from its problem may name orders that are gone. Until now, they have timed it."""
        for member in sorted(self._outdated.intersection(members)):
            self._outdated.remove(member)
            self.strike(member, ())

    def _closure(self, members: Iterable[Member], stops: Iterable[str]) -> tuple[set[Member], set[str]]:
        """Stopped vehicles are always in it, as pins to them have lapsed."""
        chosen, named = set[Member](), set[str]()
        waiting = [*members, *(member for member, route in self.routes.items() if route.stopped)]
        found = {*stops, *self._unplaced}
        while waiting or found:
            new = {each for stop in found if stop in self.catalogue.stops for each in self.catalogue.served_with(stop)}
            waiting += (each for stop in new - named for each in self._named_by[stop] - chosen if self._has(each, stop))
            named |= new
            fresh = {member for member in waiting if member in self.routes} - chosen
            chosen |= fresh
            waiting, found = [], {stop for member in fresh for stop in orders_in(self.routes[member])} - named
            found &= self.catalogue.stops.keys()
        return chosen, named

    def _has(self, member: Member, stop: str) -> bool:
        return member in self.routes and stop in orders_in(self.routes[member])

    def _sent_back(self, member: Member) -> v1.InitialRoute:
        route = self.routes[member]
        route.silent = timetable.is_silent(route, self.now_s or 0)
        (sent,) = v1.sent_back(v1.Plan(routes=[route]))
        first = next((number for number, step in enumerate(ahead(route), route.done) if not step.break_id), None)
        if member in self._locked and first is not None:
            sent.locked = (first + 1) * (order_of(route.steps[first]) == order_of(self._locked[member]))
        return sent

    def _index(self, member: Member) -> None:
        for stop in orders_in(self.routes[member]):
            self._named_by[stop].add(member)

    def _names(self, member: Member) -> Iterator[str]:
        vehicle, copy = member
        yield from (f'"{vehicle} #{copy + 1}"', f'"{vehicle}" (copy {copy})')
        if not copy:
            yield f'"{vehicle}"'
