"""Reads a driver's hours off a route's times, with none of the solver's arithmetic."""

from typing import NamedTuple

NEVER = 2**32
# Floating point, and the second by which an arrival is rounded up.
_ERROR, _ROUNDING_S = 1e-4, 1


class Road:
    """One profile's traffic."""

    def __init__(self, traffic):
        self._spans = [(each.window.start_s, each.window.end_s or NEVER, each.factor) for each in traffic]

    def covered(self, start_s, end_s):
        """The seconds of a free road that driving between these instants covers."""
        shares = ((min(end_s, last) - max(start_s, first), factor) for first, last, factor in self._spans)
        return end_s - start_s + sum(seconds * (1 / factor - 1) for seconds, factor in shares if seconds > 0)

    def fits(self, gaps, leg_s):
        return sum(self.covered(*gap) for gap in gaps) >= leg_s - _ERROR

    def readings(self, gaps, leg_s):
        """The parts of a leg's gaps that it was driven in. Any time to spare came first, or else last."""
        gaps = [(start_s, end_s) for start_s, end_s in gaps if start_s < end_s]
        if not gaps or not self.fits([*gaps[:-1], (gaps[-1][0], gaps[-1][1] - _ROUNDING_S)], leg_s):
            return [gaps]
        early = self._filled(gaps, leg_s, lambda gap, seconds: (gap[0], gap[0] + seconds))
        late = self._filled(reversed(gaps), leg_s, lambda gap, seconds: (gap[1] - seconds, gap[1]))
        return [list(early), list(late)]

    def _filled(self, gaps, leg_s, part_of):
        for gap in gaps:
            low, high = 0, gap[1] - gap[0]
            while low < high:
                middle = (low + high) // 2
                low, high = (low, middle) if self.fits([part_of(gap, middle)], leg_s) else (middle + 1, high)
            yield part_of(gap, low)
            leg_s -= self.covered(*part_of(gap, low))


class Stretch(NamedTuple):
    rest: str
    end_s: int
    excess_s: int


def overdue(vehicle, route, drives):
    """Each stretch between two pauses that is over a rest's limit."""
    pauses = [(step.start_s, step.departure_s) for step in route.steps if step.break_id]
    for rest in vehicle.rests:
        since_s = route.departure_s
        for until_s, next_s in [
            *(each for each in pauses if each[1] - each[0] >= rest.duration_s),
            (route.return_s, 0),
        ]:
            driving_s, paused_s = (
                sum(end_s - start_s for start_s, end_s in spans if since_s <= start_s and end_s <= until_s)
                for spans in (drives, pauses)
            )
            excess_s = max(
                driving_s - (rest.after_driving_s or NEVER),
                until_s - since_s - paused_s - (rest.after_working_s or NEVER),
            )
            if excess_s > 0:
                yield Stretch(rest.id, until_s, excess_s)
            since_s = next_s
