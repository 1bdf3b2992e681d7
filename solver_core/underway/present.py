"""The whole fleet and its goods at one instant."""

from collections.abc import Sequence
from typing import NamedTuple

from solver_core.model import Member, Problem, Step, StepKind
from solver_core.underway.cargo import cargo_of, failures_in, stops_in
from solver_core.underway.heading import driven_on, has_a_way_home, served_next
from solver_core.underway.record import Record
from solver_core.underway.standing import Standing


class Failure(NamedTuple):
    """A call that was no service."""

    time: int
    stop: int
    member: Member
    is_retried: bool


class Present:
    """`standings` are of those that have left. `cargo` is as of their settled steps, and `cargo_now` of the done.

    `given_up` has, by stop that no search serves, the call that failed.
    """

    def __init__(self, problem: Problem, records: Sequence[Record], now: int) -> None:
        self.problem, self.now = problem, now
        self.records = {record.member: record for record in records}
        so_far = [Standing(problem, each, each.departure, now) for each in records if each.departure is not None]
        self.cargo_now = cargo_of(problem, so_far)
        stranded = ((stop, each.holder) for stop, each in self.cargo_now.items() if each.holder.record.stopped)
        self.goods_at = {stop: holder.place for stop, holder in stranded if holder.place is not None}
        self._made = {step for each in so_far for step in each.steps if step.kind is StepKind.STOP}
        self.standings = {each.record.member: self._driven_on(each) for each in so_far}
        self.cargo = cargo_of(problem, list(self.standings.values()))
        self.served = {stop for each in self.standings.values() for stop in stops_in(each.steps)}
        self.failed = {stop for each in so_far for stop in failures_in(each.steps)}
        self.given_up = self._given_up() if self.failed else {}

    def name(self, member: Member) -> str:
        """What people call a vehicle. Where several are alike, they count them from 1."""
        vehicle = self.problem.vehicles[member[0]]
        return f"{vehicle.id} #{member[1] + 1}" if vehicle.count > 1 else vehicle.id

    def _driven_on(self, standing: Standing) -> Standing:
        call = standing.next_call
        after = driven_on(standing, self.goods_at, may_call=call is not None and self._can_make(standing, call))
        self._made.update(after.steps[len(standing.steps) :])
        # From a place with no road home, its route is the only way that it is known to have.
        while not has_a_way_home(after) and (call := after.next_call) and self._can_make(standing, call):
            after = served_next(after, self.goods_at)
            self._made.add(call)
        return after

    def _given_up(self) -> dict[int, Failure]:
        """A stop that is among the steps to do is tried again too."""
        failures = (
            Failure(record.times[number].start, step.target, member, number in record.retried)
            for member, record in self.records.items()
            for number, step in enumerate(record.route.steps)
            if step.kind is StepKind.FAILED
        )
        planned = {stop for record in self.records.values() for stop in stops_in(record.route.steps)}
        last = {each.stop: each for each in sorted(failures)}
        return {
            end: failure
            for stop, failure in last.items()
            if not (failure.is_retried or stop in planned)
            for end in self.problem.served_with(stop)
            if end not in self.served
        }

    def _can_make(self, standing: Standing, call: Step) -> bool:
        """A reload is left to the search, as it depends on the trip after it."""
        if call.kind is not StepKind.STOP:
            return call.kind is StepKind.COLLECT and call.target in self.goods_at and call not in self._made
        stop, goods = self.problem.stops[call.target], self.cargo_now.get(call.target)
        shipment = self.problem.shipment_of.get(call.target)
        if call in self._made:
            return False
        if goods:
            return goods.holder is standing and (goods.from_depot or not any(stop.delivery))
        return stop.release <= standing.loaded_at and not (shipment and call.target == shipment.delivery)
