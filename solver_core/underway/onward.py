"""A vehicle drives on to the end of its leg: with the pauses planned on it, and any rest that it needs besides."""

import dataclasses
from collections.abc import Sequence

from solver_core.model import MOST_PAUSES, Clock, Past, Problem, Step, StepKind, Vehicle
from solver_core.scoring.driver import Driver, Visit


class Onward:
    """From `now`, with `left` to drive on a free road. `taken` are the steps so far, with their times."""

    def __init__(self, problem: Problem, vehicle: Vehicle, clocks: tuple[Clock, ...], now: int, left: float) -> None:
        self._problem, self._vehicle = problem, vehicle
        self._driver = Driver(problem, dataclasses.replace(vehicle, past=Past(clocks=clocks)), now)
        self._driver.left = left
        self._service = 0
        self.taken: list[tuple[Step, Visit]] = []

    def arrive(self, planned: Sequence[Step]) -> tuple[int, list[Step]]:
        """Return when it is there, and the pauses from a rest at the place on, as those depend on what follows."""
        ahead = self._pause(planned, None)
        return self._take(self._driver, None).arrival, ahead

    def serve(self, planned: Sequence[Step], call: Step, service: int) -> Visit:
        """Return the times of a stop or a collect at the leg's end. It is not among `taken`."""
        self._service = service
        self._pause(planned, call)
        return self._advance(call)

    def _pause(self, planned: Sequence[Step], call: Step | None) -> list[Step]:
        ahead = list(planned)
        while len(self.taken) < MOST_PAUSES:
            # One rest more moves every later one, so those are found anew.
            if due := self._rest_before(ahead[0] if ahead else call):
                ahead = [due, *(step for step in ahead if step.kind is StepKind.BREAK)]
            if not ahead or (call is None and self._after(ahead[0]).resting):
                break
            step = ahead.pop(0)
            visit = self._advance(step)
            self.taken.append((step, visit))
        return ahead

    def _rest_before(self, step: Step | None) -> Step | None:
        """If the step would make a rest overdue: the shortest that mends that, or else the longest that is due."""
        overdue = self._overdue(self._after(step))
        if not overdue:
            return None
        rests = self._vehicle.rests
        longer = (index for index, rest in enumerate(rests) if rest.duration > self._driver.resting)
        by_length = (Step(StepKind.REST, index) for index in sorted(longer, key=lambda index: rests[index].duration))
        in_time = [rest for rest in by_length if not self._overdue(self._after(rest))]
        enough = [rest for rest in in_time if not self._overdue(self._after(rest, step))]
        return next(iter(enough + [rest for rest in reversed(in_time) if rest.target in overdue]), None)

    def _overdue(self, driver: Driver) -> set[int]:
        """The rests that a twin of the driver has gone past."""
        closed = {stretch.rest for stretch in driver.overdue[len(self._driver.overdue) :]}
        return closed | {index for index in range(len(self._vehicle.rests)) if driver.time_left(index) < 0}

    def _after(self, *steps: Step | None) -> Driver:
        twin = self._driver.twin()
        for step in steps:
            self._take(twin, step)
        return twin

    def _advance(self, step: Step) -> Visit:
        """A rest at the place lasts until this step."""
        was_resting, visit = self._driver.resting, self._take(self._driver, step)
        if was_resting:
            rest, times = self.taken[-1]
            self.taken[-1] = rest, times._replace(departure=visit.arrival)
        return visit

    def _take(self, driver: Driver, step: Step | None) -> Visit:
        """No step is just to arrive."""
        if step is None:
            return driver.serve((), 0)
        if step.kind is StepKind.BREAK:
            return driver.take_break(self._vehicle.breaks[step.target])
        if step.kind is StepKind.REST:
            return driver.take_rest(step.target)
        windows = self._problem.stops[step.target].windows if step.kind is StepKind.STOP else ()
        return driver.serve(windows, self._service)
