"""A route driven one second at a time, in exact fractions, by the rules of the manual. It shares nothing with haiso."""

import itertools
import random
from collections import Counter
from fractions import Fraction

from haiso import v1
from tests.clockwork import drive_between, tiny_day

FACTORS = (0.1, 0.3, 0.5, 0.7, 1, 1.1, 1.25, 1.5, 2, 3)


def tiny_haul(seed):
    """A tiny day with rests, traffic and a limit on driving in any mix, and every road open."""
    problem, dice = tiny_day(seed), random.Random(f"haul {seed}")
    van, travel = problem.vehicles[0], problem.travel[0]
    travel.matrix.durations_s[:] = [dice.randint(1, 14) for _ in travel.matrix.durations_s]
    van.capacity["kg"], van.reload.before_end = 99, False
    van.reload.locations[:] = ["yard"]
    van.shift.end_s += dice.choice((0, 60, 200))
    van.start, van.end = dice.choices(("depot", ""), (5, 1), k=2)
    for name, longest in (("nap", 6), ("night", 20))[: dice.choice((0, 1, 1, 2, 2))]:
        limits = {"after_driving_s": dice.randint(4, 4 + 2 * longest), "after_working_s": dice.randint(8, 4 * longest)}
        stated = dice.sample(sorted(limits), dice.randint(1, 2))
        van.rests.add(id=name, duration_s=dice.randint(1, longest), **{limit: limits[limit] for limit in stated})
    for start, end in itertools.pairwise(sorted(dice.sample(range(90), dice.choice((0, 2, 5))))):
        if dice.random() < 0.8:
            travel.traffic.add(window=v1.Window(start_s=start, end_s=end), factor=dice.choice(FACTORS))
    if dice.random() < 0.3:
        van.max_driving_s = dice.randint(15, 50)
    for window in (window for stop in problem.stops for window in stop.windows):
        window.end_s += dice.choice((0, 30, 90))
    return problem


class Stopwatch:
    """`times` has each step's arrival, start and departure, and `broken` counts the breaches of each rule of time."""

    def __init__(self, problem, steps, departure):
        self._problem, self._van = problem, problem.vehicles[0]
        self._stops = {stop.id: stop for stop in problem.stops}
        self.departure = departure
        self.times, self.broken, self.lateness = [], Counter(), 0
        self._seconds = []  # What the driver did in each: "drive", "work", or the number of the step that is a pause.
        self._ahead = Fraction(0)
        self._resting = False
        self._follow(list(steps))
        self._judge(steps)

    @property
    def now(self):
        return self.departure + len(self._seconds)

    def stretches(self, rest):
        """The driving and the work between each two pauses that are long enough."""
        stretches = [[0, 0]]
        for doing, seconds in itertools.groupby(self._seconds):
            length = len(list(seconds))
            if doing in ("drive", "work"):
                stretches[-1][0] += length * (doing == "drive")
                stretches[-1][1] += length
            elif length >= rest.duration_s:
                stretches.append([0, 0])
        return stretches

    def _follow(self, steps):
        van, parked = self._van, None
        places = [self._stops[step.stop].location if step.stop else step.reload for step in steps if not step.break_id]
        legs = (drive_between(self._problem, *ends) for ends in itertools.pairwise([van.start, *places, van.end]))
        self._ahead += next(legs)
        for number, step in enumerate(steps):
            if step.break_id:
                self._pause(step.break_id)
                continue
            self._drive_until(lambda: False)
            if step.stop:
                stop = self._stops[step.stop]
                self._serve(stop, stop.service_s + stop.setup_s * (stop.location != parked))
                parked = stop.location
            else:
                ready = release_of(self._problem, steps[number + 1 :])
                self._spend(ready - van.reload.duration_s, van.reload.duration_s, "work")
                parked = None
            self._ahead += next(legs)
        self._drive_until(lambda: False)

    def _drive_until(self, halts):
        while self._ahead > 0 and not halts():
            traffic = self._problem.travel[0].traffic
            factors = [each.factor for each in traffic if each.window.start_s <= self.now < each.window.end_s]
            self._ahead = max(self._ahead - 1 / Fraction(str(factors[0] if factors else 1)), 0)
            self._seconds.append("drive")

    def _serve(self, stop, length):
        opens = [window.start_s for window in stop.windows if self.now <= window.end_s]
        if stop.windows and not opens:
            self.lateness += self.now - max(window.end_s for window in stop.windows)
            self.broken["WINDOW"] += 1
        self._spend(min(opens, default=0), length, "work")

    def _pause(self, name):
        for pause in self._van.breaks:
            if pause.id == name:
                self._drive_until(lambda pause=pause: self.now >= pause.window.start_s)
                self.lateness += (late := max(self.now - pause.window.end_s, 0))
                self.broken["BREAK"] += late > 0
                self._spend(pause.window.start_s, pause.duration_s, len(self.times))
        for rest in self._van.rests:
            if rest.id == name:
                self._drive_until(lambda rest=rest: excess(rest, *self.stretches(rest)[-1]) >= 0)
                self._spend(0, rest.duration_s, len(self.times))
                self._resting = not self._ahead

    def _spend(self, opens, length, doing):
        """Wait until a step can start, and take it. A rest at this place lasts through the wait."""
        arrival = self.now
        while self.now < opens:
            self._seconds.append(len(self.times) - 1 if self._resting else "work")
        if self._resting:
            arrival, self.times[-1], self._resting = self.now, (*self.times[-1][:2], self.now), False
        self.times.append((arrival, self.now, self.now + length))
        self._seconds += [doing] * length

    def _judge(self, steps):
        van, broken = self._van, self.broken
        taken = {step.break_id for step in steps}
        for pause in van.breaks:
            off_route = self.departure >= pause.window.start_s + pause.duration_s or self.now <= pause.window.end_s
            broken["BREAK"] += pause.id not in taken and not off_route
        broken["REST"] = sum(excess(rest, *stretch) > 0 for rest in van.rests for stretch in self.stretches(rest))
        self.lateness += max(self.now - van.shift.end_s, 0)
        broken["SHIFT"] += self.now > van.shift.end_s
        broken["SHIFT"] += van.HasField("latest_departure_s") and self.departure > van.latest_departure_s
        broken["MAX_DURATION"] += van.HasField("max_duration_s") and len(self._seconds) > van.max_duration_s
        broken["MAX_DRIVING"] += van.HasField("max_driving_s") and self._seconds.count("drive") > van.max_driving_s
        self.broken = +broken


def release_of(problem, steps):
    """When the goods are there for the trip that these steps begin with."""
    trip = {step.stop for step in itertools.takewhile(lambda step: not step.reload, steps)}
    return max((stop.release_s for stop in problem.stops if stop.id in trip), default=0)


def excess(rest, driving, work):
    """The seconds past the limit that is passed by more, which are negative until the rest is due."""
    readings = {"after_driving_s": driving, "after_working_s": work}
    return max(reading - getattr(rest, limit) for limit, reading in readings.items() if rest.HasField(limit))
