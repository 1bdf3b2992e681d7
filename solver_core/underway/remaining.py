"""What remains of the day, as a problem that knows no present."""

import dataclasses
from collections.abc import Collection, Iterable, Sequence

from solver_core.editing.repair import inserted
from solver_core.model import Aboard, Member, Problem, Route, Shipment, Step, StepKind, Stop, Vehicle, Window
from solver_core.scoring.journey import Journey, follow
from solver_core.underway.bonds import Bonds
from solver_core.underway.cargo import stops_in
from solver_core.underway.fleet import Underway, not_left
from solver_core.underway.present import Present


class Remaining:
    """Each copy of a vehicle is a vehicle of its own, and each collect is a stop, the pickup of a shipment.

    `members` and `calls` say what the vehicles and the stops of `problem` are in the whole day. The vehicles that are
    `left_alone` are out of service in it. `set_aside` has the stops that it lacks for their sake, and whose they are.
    """

    def __init__(self, present: Present, left_alone: Collection[Member] = ()) -> None:
        self._present, whole, self._bonds = present, present.problem, Bonds(present)
        self.left_alone = left_alone
        theirs = {stop: each.holder.record.member for stop, each in present.cargo.items()} if left_alone else {}
        theirs |= {stop: member for member in left_alone for stop in stops_in(present.standings[member].ahead)}
        self.set_aside = {
            end: member for stop, member in theirs.items() if member in left_alone for end in whole.served_with(stop)
        }
        closed = {*present.served, *present.given_up, *self.set_aside}
        self.members = [(index, copy) for index, each in enumerate(whole.vehicles) for copy in range(each.count)]
        self._vehicle_of = {member: index for index, member in enumerate(self.members)}
        open_stops = [stop for stop in range(len(whole.stops)) if stop not in closed]
        paired = [each for each in whole.shipments if not {each.pickup, each.delivery} & closed]
        in_pairs = {end for each in paired for end in (each.pickup, each.delivery)}
        stranded = [stop for stop, each in present.cargo.items() if each.holder.record.stopped]
        stranded = [stop for stop in stranded if stop not in in_pairs and stop not in closed]
        self.calls = [Step(StepKind.STOP, stop) for stop in open_stops]
        self.calls += [Step(StepKind.COLLECT, stop) for stop in stranded]
        self._stop_of = {call: index for index, call in enumerate(self.calls)}
        out = (member for member in present.standings if member not in left_alone)
        self.underway = {member: Underway(present, present.standings[member]) for member in out}
        shipments = [self._renumbered(each) for each in paired] + [self._rescue(stop) for stop in stranded]
        problem = dataclasses.replace(
            whole,
            stops=(*map(self._stop, open_stops), *map(self._collect, stranded)),
            vehicles=tuple(map(self._vehicle, self.members)),
            shipments=tuple(shipments),
            preferences_lost=self._bonds.preferences_lost(open_stops),
            former={
                self._stop_of[call]: (self._vehicle_of[member], 0)
                for stop, member in whole.former.items()
                if (call := Step(StepKind.STOP, stop)) in self._stop_of
            },
        )
        members = (member for member in present.records if member not in left_alone)
        routes = (self._rested_at_once(problem, self._initial_route(member)) for member in members)
        self.problem: Problem = dataclasses.replace(problem, initial_routes=tuple(routes))

    def route(self, member: Member, steps: Iterable[Step]) -> Route:
        """Steps of the whole day as a route of this problem, less any that are settled or have become needless."""
        known = (self._step(member, step) for step in steps)
        return Route(self._vehicle_of[member], 0, tuple(step for step in known if step))

    def stop_of(self, stop: int) -> int | None:
        """One of the whole day's, unless it is settled or set aside."""
        return self._stop_of.get(Step(StepKind.STOP, stop))

    def whole_steps(self, member: Member, journey: Journey) -> list[Step]:
        """The reverse of `route`."""
        breaks = self._breaks(member)
        return [
            self.calls[target]
            if kind is StepKind.STOP
            else Step(kind, breaks[target] if kind is StepKind.BREAK else target)
            for kind, target in journey.route.steps
        ]

    def _breaks(self, member: Member) -> Sequence[int]:
        if member in self.underway:
            return self.underway[member].breaks
        return range(len(self._present.problem.vehicles[member[0]].breaks))

    def _step(self, member: Member, step: Step) -> Step | None:
        if step.kind is StepKind.BREAK:
            breaks = self._breaks(member)
            return Step(step.kind, breaks.index(step.target)) if step.target in breaks else None
        if step.kind in (StepKind.RELOAD, StepKind.REST):
            return step
        return Step(StepKind.STOP, self._stop_of[step]) if step in self._stop_of else None

    def _initial_route(self, member: Member) -> Route:
        record, standing = self._present.records[member], self._present.standings.get(member)
        steps, locked = (standing.ahead, standing.locked) if standing else (record.route.steps, record.route.locked)
        if record.stopped:
            return self.route(member, ())
        overdue = standing.overdue if standing else []
        locked = max(locked, self._bonds.rest_of_visit(standing) if standing else 0)
        lock, tail = ([step for step in part if step not in overdue] for part in (steps[:locked], steps[locked:]))
        route = self.route(member, [*overdue, *lock, *tail])
        return dataclasses.replace(route, locked=len(self.route(member, overdue + lock).steps) if lock else 0)

    def _rested_at_once(self, problem: Problem, route: Route) -> Route:
        """With the longest rest that is overdue already, if the route would go on without it."""
        member, vehicle = self.members[route.vehicle], problem.vehicles[route.vehicle]
        free, so_far = vehicle.shift.start, self.underway[member].overdue if member in self.underway else ()
        overdue = {stretch.rest for stretch in so_far if stretch.span.end == free}
        ahead = follow(problem, route).schedule.overdue if overdue else ()
        lacking = [stretch.rest for stretch in ahead if stretch.span.start == free and stretch.rest in overdue]
        if not lacking:
            return route
        rest = Step(StepKind.REST, max(lacking, key=lambda index: vehicle.rests[index].duration))
        after_breaks = inserted(route, len(self._present.standings[member].overdue), rest)
        return dataclasses.replace(after_breaks, locked=route.locked and route.locked + 1)

    def _vehicle(self, member: Member) -> Vehicle:
        if member in self.underway:
            return self.underway[member].vehicle
        vehicle = not_left(self._present, member)
        return dataclasses.replace(vehicle, count=0) if member in self.left_alone else vehicle

    def _stop(self, index: int) -> Stop:
        stop, goods = self._bonds.as_they_stand(index), self._present.cargo.get(index)
        if not goods:
            return stop
        if goods.from_depot:
            stop = dataclasses.replace(stop, delivery=(0,) * len(stop.delivery), release=0)
        if (StepKind.COLLECT, index) in self._stop_of:
            return stop
        member = goods.holder.record.member
        # Were it to come after a reload, the next report of the day could not tell that its goods are on board.
        is_told = goods.was_collected or goods.holder.is_back or index in self._present.failed
        before_reload = goods.from_depot and not is_told
        aboard = Aboard(self._vehicle_of[member], self.underway[member].goods[index], before_reload)
        return dataclasses.replace(stop, aboard=aboard)

    def _collect(self, index: int) -> Stop:
        stop, holder = self._bonds.as_they_stand(index), self._present.cargo[index].holder
        return Stop(
            id=f"{stop.id} (to collect)",
            location=self._present.goods_at[index],
            delivery=(0,) * len(stop.delivery),
            pickup=(0,) * len(stop.delivery),
            service=stop.service,
            windows=(Window(holder.stands_from),) if holder.stands_from > self._present.now else (),
            skills=stop.skills,
            skip_cost=None if stop.skip_cost is None else 0.0,
            together=stop.together and f"{stop.together}\0to collect",
        )

    def _rescue(self, stop: int) -> Shipment:
        pickup, delivery = (self._stop_of[Step(kind, stop)] for kind in (StepKind.COLLECT, StepKind.STOP))
        return Shipment(self._present.problem.stops[stop].id, pickup, delivery, self._present.cargo[stop].load)

    def _renumbered(self, shipment: Shipment) -> Shipment:
        pickup, delivery = (self._stop_of[Step(StepKind.STOP, end)] for end in (shipment.pickup, shipment.delivery))
        return dataclasses.replace(shipment, pickup=pickup, delivery=delivery)
