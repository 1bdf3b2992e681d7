"""A driver who takes one step after another: the time, and how long it is since each kind of rest."""

from collections.abc import Sequence
from typing import NamedTuple

from solver_core.model import ENDLESS, Break, Clock, Problem, Vehicle, Window


class Visit(NamedTuple):
    """The times of one step. `deviation` is from its window to `start`: negative when early, positive when late."""

    arrival: int
    start: int
    departure: int
    deviation: int


class Stretch(NamedTuple):
    """The time between two pauses that are long enough for a rest, and what its clock shows at the end."""

    rest: int
    span: Window
    clock: Clock
    excess: int  # over the limit that is passed by more


class Driver:
    """Add a leg to `left`, then take any pauses in it and the call at its end.

    `overrun` sums the seconds past windows and past the shift, and `breach` those that a hard rule forbids. `slack` is
    the most that the departure can be put off with no more overrun and with every stop in the same window, rests and
    traffic aside. `resting` is the length so far of a rest at a place, which goes on until the next step starts.
    """

    def __init__(self, problem: Problem, vehicle: Vehicle, departure: int) -> None:
        self._vehicle, self._no_waiting = vehicle, problem.no_waiting
        self._least, self._most = problem.deviations
        self.now, self.left = departure, 0.0
        self.driving = self.waiting = self.overrun = self.breach = self.resting = 0
        self.slack = ENDLESS
        self.overdue: tuple[Stretch, ...] = ()
        self._cushion = 0  # How much later the vehicle could have left, and still be free now.
        self._paused = 0
        # For each rest, when its clock was restarted, and the two readings from which it counts.
        self._restarts = [(departure, -clock.driving, departure - clock.working) for clock in vehicle.clocks]

    def twin(self) -> "Driver":
        """A driver who can go on another way from here."""
        twin = object.__new__(Driver)
        twin.__dict__.update(self.__dict__)
        return twin

    def clock(self, rest: int) -> Clock:
        """The driving and the work since a pause that was long enough for this rest."""
        _, driving, working = self._restarts[rest]
        return Clock(self.driving - driving, self.now - self._paused - working)

    def time_left(self, rest: int) -> int:
        """How long the driver can drive on before this rest is due. Negative when it is overdue."""
        limits, clock = self._vehicle.rests[rest], self.clock(rest)
        return min(limits.after_driving - clock.driving, limits.after_working - clock.working)

    def serve(self, windows: Sequence[Window], length: int) -> Visit:
        """Drive to a stop, and serve it."""
        self._drive()
        start, deviation = self.now, 0
        if windows:
            if self._no_waiting:
                deviation = from_nearest(windows, start)
            else:
                opens, closes = next_window(windows, start)
                self.slack = min(self.slack, self.waiting + max(closes - start, 0))
                start, deviation = max(start, opens), max(start - closes, 0)
            if deviation:
                self.overrun += max(deviation, 0)
                self.breach += max(deviation - self._most, self._least - deviation, 0)
        return self._work(start, length, deviation)

    def reload(self, release: int, length: int) -> Visit:
        """Drive to a depot, and load goods that may leave from `release` on."""
        self._drive()
        return self._work(max(self.now, release - length), length, 0)

    def take_break(self, pause: Break) -> Visit:
        """Drive on until the break's window opens, and take it."""
        opens, closes = pause.window
        start = max(self.now, opens)
        self.slack = min(self.slack, self._cushion + max(closes - self.now, 0))
        self._cushion += start - self.now
        self._drive(start)
        arrival, late = self._wait(start), max(start - closes, 0)
        self.overrun += late
        self.breach += late
        self._pause(pause.duration, pause.duration)
        return Visit(arrival, start, self.now, late)

    def take_rest(self, rest: int) -> Visit:
        """Drive on until the rest's clock runs out or the place is reached, and take it."""
        self._drive(self.now + max(self.time_left(rest), 0))
        start, length = self.now, self._vehicle.rests[rest].duration
        self._pause(length, length)
        self.resting = 0 if self.left else length
        return Visit(start, start, self.now, 0)

    def come_home(self) -> None:
        """Drive to the route's end."""
        self._drive()
        end = self._vehicle.shift.end
        self.overrun += max(self.now - end, 0)
        self.breach += max(self.now - end, 0)
        self.slack = min(self.slack, self.waiting + max(end - self.now, 0))
        self._pause(0, ENDLESS)

    def _drive(self, until: int | None = None) -> None:
        began, traffic = self.now, self._vehicle.traffic
        if until is not None:
            self.now, self.left = traffic.drive(began, self.left, until)
        else:
            self.now, self.left = traffic.arrival(began, self.left) if traffic.edges else began + int(self.left), 0.0
        self.driving += self.now - began

    def _work(self, start: int, length: int, deviation: int) -> Visit:
        arrival = self._wait(start)
        self._cushion, self.now = self.waiting, start + length
        return Visit(arrival, start, self.now, deviation)

    def _wait(self, until: int) -> int:
        """Return the next step's arrival, which is `until` if a rest takes up the wait."""
        arrival, wait = self.now, until - self.now
        self.waiting += wait
        if self.resting:
            self._pause(wait, self.resting + wait)
            arrival, self.resting = until, 0
        self.now = until
        return arrival

    def _pause(self, seconds: int, whole: int) -> None:
        """Do nothing for so many seconds, which end a pause of `whole` in all."""
        if self._restarts:
            self._restarts = restarts = self._restarts.copy()
            for index, rest in enumerate(self._vehicle.rests):
                if rest.duration <= whole:
                    if (excess := -self.time_left(index)) > 0:
                        span = Window(restarts[index][0], self.now)
                        self.overdue += (Stretch(index, span, self.clock(index), excess),)
                    restarts[index] = self.now + seconds, self.driving, self.now - self._paused
        self.now += seconds
        self._paused += seconds


def next_window(windows: Sequence[Window], arrival: int) -> Window:
    """The first window that has not closed, or else the last."""
    for window in windows:
        if arrival <= window.end:
            return window
    return windows[-1]


def from_nearest(windows: Sequence[Window], arrival: int) -> int:
    """Midway between two windows counts as late, which is the deviation that comes first."""
    return min((arrival - min(max(arrival, start), end) for start, end in windows), key=abs)
