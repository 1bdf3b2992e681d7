"""The routes of another plan, continued from the day's own past."""

from collections import Counter
from collections.abc import Collection, Iterable

from haiso import v1
from haiso.engine.days.catalogue import Member
from haiso.engine.days.draft import Draft, Touch
from haiso.engine.days.goods import joins_trip_under_way
from haiso.engine.days.moves import divert
from haiso.engine.days.orders import put_on
from haiso.engine.days.state import copied
from haiso.engine.days.steps import ahead, has_left, less, order_of, past, untimed
from solver_core.explain.reason import Explanation


def servers(routes: Iterable[v1.Route]) -> dict[str, Member]:
    """By stop, the vehicle that has served it or is to."""
    return {
        step.stop: (each.vehicle, each.copy) for each in routes for step in each.steps if step.stop and not step.failed
    }


class Graft:
    """Made while the draft is settled. `homeless` are the stops that cannot stay where the other plan has them."""

    def __init__(self, draft: Draft) -> None:
        self._draft, self._homes = draft, servers(draft.routes.values())
        self._holders = dict(draft.part(None).holders) if draft.now_s is not None else {}
        for member, route in draft.routes.items():
            self._holders |= {stop: member for stop in route.tracking.cancelled_on_board if stop not in self._holders}
        self.homeless: list[str] = []
        self.moves_goods = False

    def take(self, plan: v1.Plan, unsettled: Collection[str] = (), wanted: Iterable[str] = ()) -> None:
        """Its steps that are not done become those to do, but for stops that are `unsettled`. More may be `wanted`."""
        draft, known = self._draft, self._draft.catalogue.stops
        done = [step for route in draft.routes.values() for step in past(route) if step.stop]
        failures = Counter(step.stop for step in done if step.failed)
        failures.subtract(step.stop for route in plan.routes for step in route.steps if step.failed)
        failed = {end for stop in +failures for end in draft.catalogue.ends(stop)}
        served = {step.stop for step in done if not step.failed}
        theirs = {(route.vehicle, route.copy): route for route in plan.routes}
        steps = {
            member: self._to_do(member, theirs.get(member, v1.Route()), {*served, *failed, *unsettled})
            for member in sorted({*draft.routes, *theirs})
            if draft.catalogue.has(member) and not draft.route(member).stopped
        }
        misplaced = {stop for member, own in steps.items() for stop in self._misplaced(member, own)}
        self.moves_goods = bool(misplaced)
        misplaced = {end for stop in misplaced for end in draft.catalogue.served_with(stop)}
        for member, own in steps.items():
            route = draft.routes[member]
            if not has_left(route, draft.now_s):
                route.departure_s = route.return_s = 0
            divert(draft, member, [step for step in own if order_of(step) not in misplaced], Touch.AMENDED)
        placed = served | {step.stop for own in steps.values() for step in own} - misplaced
        lacking = {*servers(plan.routes), *wanted, *unsettled, *failed} - placed
        draft.leave_out(known.keys() - placed)
        self.homeless = [stop for stop in known if stop in lacking and (stop in self._homes or stop in misplaced)]

    def give_reasons(self, reasons: Iterable[v1.Unassigned]) -> None:
        """To those of these stops that are on no route. The scorer explains a failed call."""
        draft = self._draft
        for each in reasons:
            is_failed = each.reason == v1.UnassignedReason.UNASSIGNED_REASON_FAILED
            if not (draft.planned_on(each.stop) or draft.calls_at(each.stop) or is_failed):
                draft.reasons[each.stop] = copied(each)

    def find_homes(self, fixed: Collection[str] = ()) -> list[str]:
        """Put each back on the vehicle that had it, or else anywhere unless it is `fixed`. Return those left out."""
        draft = self._draft
        for stop in self.homeless:
            home = self._homes.get(stop, self._holders.get(stop))
            if draft.planned_on(stop):
                continue
            is_bound = stop in fixed or self._holders.get(stop) == home
            is_working = home is not None and draft.catalogue.has(home) and not draft.route(home).stopped
            if home and is_working and (put_on(draft, stop, home, forced=is_bound) or is_bound):
                continue
            part = draft.part(None)
            if isinstance(found := part.place(stop), Explanation):
                draft.leave_out([stop], found)
            draft.take(part, [] if isinstance(found, Explanation) else [found])
        return [stop for stop in self.homeless if not draft.planned_on(stop)]

    def _to_do(self, member: Member, theirs: v1.Route, others: Collection[str]) -> list[v1.Step]:
        catalogue, own = self._draft.catalogue, self._draft.routes[member]
        steps = less(theirs.steps, (step for step in past(own) if not step.stop))
        wanted = (step for step in steps if not step.failed and order_of(step) not in others)
        timed = {step.stop: step for step in ahead(own) if step.stop}
        kept = (step for step in wanted if not order_of(step) or order_of(step) in catalogue.stops)
        new = catalogue.possible(member, (timed.get(step.stop) or untimed(step) for step in kept))
        is_the_same = [untimed(step) for step in new] == [untimed(step) for step in ahead(own)]
        return ahead(own) if is_the_same else new

    def _misplaced(self, member: Member, steps: list[v1.Step]) -> list[str]:
        """The stops whose goods this vehicle would not have."""
        draft, found = self._draft, []
        for number, step in enumerate(steps):
            if not step.stop or (holder := self._holders.get(step.stop)) == member:
                continue
            if holder is None:
                is_wrong = joins_trip_under_way(
                    draft.routes[member], draft.catalogue.stops[step.stop], steps[:number], draft.now_s
                )
            else:
                is_collected = any(each.collect == step.stop for each in steps[:number])
                is_wrong = not (is_collected and draft.route(holder).stopped)
            found += [step.stop] * is_wrong
        return found
