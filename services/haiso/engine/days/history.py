"""One vehicle's done steps, when a report adds a call to them or takes one away."""

import itertools
from collections.abc import Iterable, Sequence

from haiso import v1
from haiso.engine.days.catalogue import Catalogue
from haiso.engine.days.gaps import Gap, Gaps, distance_s
from haiso.engine.days.state import copied
from haiso.engine.days.steps import ahead, past, set_steps, task_of, untimed
from haiso.engine.validation.faults import quote, refuse
from haiso.errors import Fault
from solver_core.model import ENDLESS


def record(catalogue: Catalogue, route: v1.Route, call: v1.Step, now_s: int, field: str) -> None:
    """Put a reported call among the done steps, in place of the step that planned it. `field` names its start."""
    old, to_do = list(map(copied, past(route))), list(map(copied, ahead(route)))
    planned = next((number for number, step in enumerate(to_do) if step.stop == call.stop), None)
    if planned is None:
        sooner = [step for step in to_do if not step.stop and 0 < step.start_s <= call.start_s]
    else:
        sooner = [step for step in to_do[:planned] if not step.stop]
        del to_do[planned]
    stops = [step for step in old if step.stop]
    place = sum(step.start_s <= call.start_s for step in stops)
    stops.insert(place, call)
    _check(catalogue, stops, place, field)
    _restore_departures(catalogue, stops, place)
    withdrawn = _make_way(stops, now_s)
    gaps, unplaced = _gaps(old, stops)
    is_after = [not withdrawn and stops[-1].departure_s <= (step.arrival_s or step.start_s) for step in unplaced]
    trailing = list(itertools.compress(unplaced, is_after))
    among = [step for step, is_trailing in zip(unplaced, is_after, strict=True) if not is_trailing]
    _fill(Gaps(catalogue, route), gaps, call, among, sooner)
    done = [*(step for gap in gaps for step in (*gap.steps, gap.after)), *trailing]
    reopened = [untimed(step) for step in (*_but(among, done), *withdrawn)]
    _clear_loads(old if stops[-1] is call else (), done)  # An earlier call may have been taken for a later trip's.
    set_steps(route, done, [*reopened, *_but(to_do, done)])


def withdraw(route: v1.Route, call: v1.Step) -> None:
    """A done call is still to do, as the next step."""
    old = past(route)
    done = [copied(step) for step in old if (step.stop, step.start_s) != (call.stop, call.start_s)]
    _clear_loads(old, done)
    set_steps(route, done, [untimed(call), *(step for step in ahead(route) if step.stop != call.stop)])


def _check(catalogue: Catalogue, stops: Sequence[v1.Step], place: int, field: str) -> None:
    """No call starts while another is known to go on somewhere else."""
    call = stops[place]
    for number, other in enumerate(stops):
        first, second = (other, call) if number < place else (call, other)
        is_known = other is not call and first.reported.has_departure and other.HasField("reported")
        if is_known and first.departure_s > second.start_s and catalogue.place_of(other) != catalogue.place_of(call):
            if first is call:
                clash = f"is {call.departure_s}, after the vehicle starts stop {quote(other.stop)} at {other.start_s}"
                refuse([Fault("departure_s", clash)])
            during = f"stop {quote(other.stop)} from {other.start_s} to {other.departure_s}"
            refuse([Fault(field, f"is {call.start_s}, but the vehicle was at {during}")])


def _restore_departures(catalogue: Catalogue, stops: Sequence[v1.Step], place: int) -> None:
    """Each that was not reported is as planned, until its gap brings it forward."""
    for number in range(max(place - 2, 0), min(place + 2, len(stops))):
        step, stop = stops[number], catalogue.stops.get(stops[number].stop)
        if stop and step.HasField("reported") and not step.reported.has_departure:
            is_parked = (
                number > 0 and not stops[number - 1].failed and catalogue.place_of(stops[number - 1]) == stop.location
            )
            length_s = 0 if step.failed else stop.service_s + (0 if is_parked else stop.setup_s)
            step.departure_s = min(step.start_s + length_s, ENDLESS)


def _make_way(stops: list[v1.Step], now_s: int) -> list[v1.Step]:
    """Put off the assumed stops that start before a reported departure, and return those that are no longer done."""
    free_s, withdrawn = 0, []
    for step in stops:
        if step.HasField("reported"):
            free_s = step.departure_s if step.reported.has_departure else 0
        elif (delay_s := free_s - step.start_s) > 0:
            step.start_s, step.departure_s = free_s, step.departure_s + delay_s
            withdrawn += [step] * (free_s > now_s)
    stops[:] = sorted(_but(stops, withdrawn), key=lambda step: step.start_s)
    return withdrawn


def _gaps(old: Sequence[v1.Step], stops: Sequence[v1.Step]) -> tuple[list[Gap], list[v1.Step]]:
    """The gaps between the stops, with the other steps that lie as they did. And the others, which must be placed."""
    between: dict[tuple[int, int], list[v1.Step]] = {}
    before, steps = None, list[v1.Step]()
    for step in old:
        if step.stop:
            between[id(before), id(step)], before, steps = steps, step, []
        else:
            steps.append(step)
    gaps = [
        Gap(one, other, between.pop((id(one), id(other)), []))
        for one, other in zip([None, *stops], stops, strict=False)
    ]
    return gaps, [*itertools.chain(*between.values()), *steps]


def _fill(clock: Gaps, gaps: Sequence[Gap], call: v1.Step, done: Sequence[v1.Step], planned: Sequence[v1.Step]) -> None:
    """Put the steps that were done, or planned before the call, where there is room. Then time what has changed."""
    place = next(number for number, gap in enumerate(gaps) if gap.after is call)
    changed = {place - 1, place, place + 1}
    for steps in (done, planned):
        for step in steps:
            if (number := _gap_for(clock, gaps, step, place, was_done=steps is done)) is not None:
                gaps[number].steps.append(step)
                changed.add(number)
    for number, gap in enumerate(gaps):
        if number in changed or clock.overlaps(gap):
            clock.time(gap)


def _but(steps: Iterable[v1.Step], others: Iterable[v1.Step]) -> list[v1.Step]:
    """Two rests may be equal and yet not the same, so this goes by identity."""
    taken = set(map(id, others))
    return [step for step in steps if id(step) not in taken]


def _gap_for(clock: Gaps, gaps: Sequence[Gap], step: v1.Step, place: int, *, was_done: bool) -> int | None:
    """The nearest that has room: beside the new call, where the step's own time lies or, for a break, anywhere."""
    numbers = sorted(range(min(place + 1 + was_done, len(gaps))), key=lambda n: (distance_s(gaps[n], step.start_s), -n))
    likely = [number for number in numbers if step.break_id or number >= place or number == numbers[0]]
    found = next((number for number in likely if clock.has_room(gaps[number], step)), None)
    # Goods that were delivered must have been collected.
    served = (number for number, gap in enumerate(gaps) if step.collect and gap.after.stop == step.collect)
    last = next(served, None)
    return found if last is None else min(last, last if found is None else found)


def _clear_loads(old: Sequence[v1.Step], done: Sequence[v1.Step]) -> None:
    """From the first step that is not as it was, so that they are worked out again."""
    pairs = zip(old, done, strict=False)
    same = itertools.takewhile(
        lambda pair: (task_of(pair[0]), pair[0].failed) == (task_of(pair[1]), pair[1].failed), pairs
    )
    for step in done[len(list(same)) :]:
        step.ClearField("load")
