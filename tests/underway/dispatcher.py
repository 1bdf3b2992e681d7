"""Lives through a day as a dispatcher does, and checks each plan on the messages alone, without the scorer."""

from collections import Counter
from itertools import chain, product, takewhile

import pytest

import haiso
from haiso import v1
from haiso.engine import days
from haiso.engine.translate import to_model
from tests.builders import solve
from tests.underway.tachograph import NEVER, Road, overdue
from tests.underway.updating import assert_same_routes


def replanned(day, plan, now_s, late=None, broken=(), iterations=300):
    """The day at `now_s` as `haiso replan` sends it, and its checked plan. `late` has seconds by vehicle and copy."""
    problem = v1.Problem()
    problem.CopyFrom(day)
    problem.now_s = now_s
    problem.aspirations.stops_moved.CopyFrom(v1.Aspiration(ideal_max=0))
    problem.ClearField("initial_routes")
    updates = [v1.Update(now={"time_s": now_s, "assume_done": True})]
    updates += (v1.Update(late={"vehicle": v, "copy": copy, "by_s": by_s}) for (v, copy), by_s in (late or {}).items())
    updates += (v1.Update(broken={"vehicle": vehicle, "copy": copy}) for vehicle, copy in sorted(broken))
    request = days.resumed(problem, v1.sent_back(plan), updates)
    new = solve(request, iterations)
    check(request, new)
    return request, new


def check(request, plan):
    assert not plan.violations
    served = [step.stop for route in plan.routes for step in route.steps if step.stop]
    assert sorted(served + [each.stop for each in plan.unassigned]) == sorted(stop.id for stop in request.stops)
    day, routes = _Day(request), {_who(route): route for route in plan.routes}
    for old in day.left.values():
        new = routes[_who(old)]
        assert (new.departure_s, new.done, new.stopped) == (old.departure_s, old.done, old.stopped)
        assert list(map(fact, new.steps[: new.done])) == list(map(fact, old.steps[: old.done]))
        assert not old.stopped or len(new.steps) == new.done
    for route in plan.routes:
        if route.stopped:
            continue
        assert _who(route) in day.left or route.departure_s >= request.now_s
        assert all(step.start_s >= request.now_s for step in route.steps[route.done :])
        day.check_driving(route)
        day.check_hours(route, plan)
        day.check_goods(route)
        day.check_limits(route, plan)
    evaluated = haiso.evaluate(request, plan)
    assert not evaluated.violations and evaluated.summary.cost == pytest.approx(plan.summary.cost)
    assert_same_routes(plan, evaluated, request.now_s)


def moved(plan):
    return [change.stop for change in plan.changes if change.HasField("before")]


def _who(route):
    return route.vehicle, route.copy


def fact(step):
    return step.stop, step.reload, step.break_id, step.collect, step.arrival_s, step.start_s, step.departure_s


class _Day:
    def __init__(self, request):
        self._request, self._model = request, to_model(request)
        self._stops = {stop.id: stop for stop in request.stops}
        self._vehicles = {vehicle.id: vehicle for vehicle in request.vehicles}
        self._traffic = {each.profile: each.traffic for each in request.travel}
        self._shipment_to = {each.delivery: each for each in request.shipments}
        self._shipment_from = {each.pickup: each for each in request.shipments}
        self.left = {
            _who(route): route
            for route in request.initial_routes
            if route.HasField("departure_s")
            and route.departure_s <= request.now_s
            and (route.return_s or route.steps or route.on_board)
        }
        self._deliveries, self._shipped = {}, {}  # by stop, the route that has its goods
        for route in self.left.values():
            trip = list(takewhile(lambda step: not step.reload, route.steps[route.done :]))
            loaded = {step.stop for step in trip} - {"", *(step.collect for step in trip)} | set(route.on_board)
            self._deliveries |= {stop: route for stop in loaded if any(self._stops[stop].delivery.values())}
        done = sorted(
            ((step, route) for route in self.left.values() for step in route.steps[: route.done]),
            key=lambda pair: pair[0].start_s,
        )
        for step, route in done:
            if step.stop in self._shipment_from:
                self._shipped[self._shipment_from[step.stop].delivery] = route
            elif step.collect:
                (self._shipped if step.collect in self._shipped else self._deliveries)[step.collect] = route
        for step, _ in done:
            self._deliveries.pop(step.stop, None)
            self._shipped.pop(step.stop, None)

    def is_clocked(self, vehicle):
        return bool(self._vehicles[vehicle].rests or self._traffic.get(self._vehicles[vehicle].profile))

    def check_driving(self, route):
        """There is time for each leg that is not done, and for the pauses on it."""
        road, old = self._road(route), self.left.get(_who(route))
        placed = [each.position for each in (old, route) if old and each.HasField("position")]
        for gaps, leg_s, is_open in self._legs(route, next(iter(placed), None)):
            assert not is_open or road.fits(gaps, leg_s)

    def check_hours(self, route, plan):
        """Over the whole day, a limit is passed only before a pause that is done, or with a warning."""
        vehicle, road = self._vehicles[route.vehicle], self._road(route)
        if route.return_s <= self._request.now_s or not (vehicle.rests or vehicle.max_driving_s):
            return
        legs = self._legs(route, route.position if route.HasField("position") and _who(route) in self.left else None)
        name = f"{vehicle.id} #{route.copy + 1}" if vehicle.count > 1 else vehicle.id
        warned = " ".join(warning for warning in plan.warnings if warning.startswith(f'Vehicle "{name}"'))
        last_done_s = route.steps[route.done - 1].start_s if route.done else -1

        def is_lawful(drives):
            unwarned = (each for each in overdue(vehicle, route, drives) if f'for rest "{each.rest}"' not in warned)
            is_over = sum(end - start for start, end in drives) > (vehicle.max_driving_s or NEVER)
            return all(each.end_s <= last_done_s for each in unwarned) and (not is_over or "limit on driving" in warned)

        readings = product(*(road.readings(gaps, leg_s) for gaps, leg_s, _ in legs))
        assert any(is_lawful(list(chain(*reading))) for reading in readings)

    def _legs(self, route, position):
        """Each leg's gaps between steps, its length on a free road, and whether it is the plan's to time."""
        vehicle = self._vehicles[route.vehicle]
        place, time_s, gaps = vehicle.start, route.departure_s, []
        for number, step in enumerate([*route.steps, None]):
            if position and (
                step is None or step.start_s >= position.time_s or (number >= route.done and not step.break_id)
            ):
                is_open = position.time_s > self._request.now_s and not self.left[_who(route)].HasField("position")
                yield [*gaps, (time_s, position.time_s)], self._leg(vehicle, place, position.location), is_open
                place, time_s, gaps, position = position.location, max(position.time_s, time_s), [], None
            gaps.append((time_s, max(step.arrival_s if step else route.return_s, time_s)))
            if not (step and step.break_id):
                target = self._place_of(step) if step else vehicle.end
                is_open = number >= route.done and (step or route.return_s > self._request.now_s)
                yield gaps, self._leg(vehicle, place, target), is_open
                place, gaps = target, []
            time_s = step.departure_s if step else time_s

    def _road(self, route):
        return Road(self._traffic.get(self._vehicles[route.vehicle].profile, ()))

    def check_goods(self, route):
        """Each stop's goods are on board when it is served, and all that is on board fits."""
        old, capacity = self.left.get(_who(route)), self._vehicles[route.vehicle].capacity
        hold = {("delivery", stop): self._stops[stop].delivery for stop, at in self._deliveries.items() if at is old}
        hold |= {("shipped", stop): self._shipment_to[stop].load for stop, at in self._shipped.items() if at is old}
        for step in takewhile(lambda step: not step.reload, reversed(route.steps[: route.done])):
            hold["pickup", step.stop] = self._stops[step.stop].pickup if step.stop else {}
        ahead = route.steps[route.done :]
        if old is None:
            self._load(hold, ahead)
        for number, step in enumerate(ahead):
            if step.reload:
                hold = {key: load for key, load in hold.items() if key[0] != "pickup"}
                self._load(hold, ahead[number + 1 :])
            elif step.collect:
                self._collect(hold, step.collect)
            elif step.stop:
                self._serve(hold, step.stop)
            load = sum(map(Counter, map(dict, hold.values())), Counter())
            assert all(load[unit] <= capacity.get(unit, 0) * self._model.max_load_percent / 100 + 1e-6 for unit in load)
            assert all(abs(held - load[unit]) < 1e-6 for unit, held in step.load.items())

    def check_limits(self, route, plan):
        """Only the call that it was heading for, and the way home from it, may be late, and then with a warning."""
        vehicle = self._vehicles[route.vehicle]
        calls = [step for step in route.steps[route.done :] if not step.break_id]
        is_warned = any("can no longer be avoided" in warning for warning in plan.warnings)
        for step in (step for step in calls if step.stop and self._stops[step.stop].windows):
            ends = [each.end_s or 2**32 for each in self._stops[step.stop].windows]
            assert step.start_s <= max(ends) + self._model.max_lateness or (step is calls[0] and is_warned)
        too_long = vehicle.HasField("max_duration_s") and route.duration_s > vehicle.max_duration_s
        if route.return_s > self._request.now_s and (too_long or route.return_s > (vehicle.shift.end_s or 2**32)):
            assert is_warned and not any(step.stop for step in calls[1:])
        for pause in (pause for pause in vehicle.breaks if pause.duration_s):
            taken = [step for step in route.steps if step.break_id == pause.id]
            is_off = (
                route.departure_s >= pause.window.start_s + pause.duration_s or route.return_s <= pause.window.end_s
            )
            assert len(taken) == 1 or (not taken and (is_off or not any(step.stop for step in calls[1:])))

    def _load(self, hold, steps):
        trip = [step.stop for step in takewhile(lambda step: not step.reload, steps) if step.stop]
        hold |= {("delivery", stop): self._stops[stop].delivery for stop in trip if stop not in self._deliveries}

    def _collect(self, hold, stop):
        assert (self._deliveries.get(stop) or self._shipped[stop]).stopped
        if stop in self._deliveries:
            hold["delivery", stop] = self._stops[stop].delivery
        if stop in self._shipped:
            hold["shipped", stop] = self._shipment_to[stop].load

    def _serve(self, hold, stop):
        assert hold.pop(("delivery", stop), None) is not None or not any(self._stops[stop].delivery.values())
        assert hold.pop(("shipped", stop), None) is not None or stop not in self._shipment_to
        hold["pickup", stop] = self._stops[stop].pickup
        if shipment := self._shipment_from.get(stop):
            hold["shipped", shipment.delivery] = shipment.load

    def _place_of(self, step):
        return self._stops[step.stop].location if step.stop else step.reload or step.location

    def _leg(self, vehicle, origin, destination):
        if not origin or not destination:
            return 0
        profile = next(each.profile for each in self._model.vehicles if each.id == vehicle.id)
        leg = self._model.travel[profile].leg(*map(self._model.location_ids.index, (origin, destination)))
        return leg.duration if leg else 0
