"""A driver's breaks and rests, and the traffic on the roads."""

from collections.abc import Sequence

from haiso import sizes, v1
from haiso.engine.translate.problem import to_window
from haiso.engine.validation.faults import Faults, in_order, quote, unique_ids, within
from haiso.errors import Fault

_REST_LIMITS = ("after_driving_s", "after_working_s")


def pause_faults(vehicle: v1.Vehicle) -> Faults:
    """A step names a break or a rest by its id alone, so no two of them may share one."""
    yield from unique_ids("breaks", "break", (pause.id for pause in vehicle.breaks))
    for index, pause in enumerate(vehicle.breaks):
        yield from in_order(f"breaks[{index}].window", pause.window)
    yield from unique_ids("rests", "rest", (rest.id for rest in vehicle.rests))
    breaks = [pause.id for pause in vehicle.breaks]
    for index, rest in enumerate(vehicle.rests):
        yield from _rest(f"rests[{index}]", rest, breaks)


def traffic_faults(path: str, traffic: Sequence[v1.Traffic]) -> Faults:
    """One window may start at the instant at which another ends."""
    for index, each in enumerate(traffic):
        yield from in_order(f"{path}[{index}].window", each.window)
        yield from within(f"{path}[{index}].factor", each.factor, *sizes.TRAFFIC_FACTORS)
    covered_until, covered_by = 0, 0
    for (start, end), index in sorted((to_window(each.window), index) for index, each in enumerate(traffic)):
        if start < min(end, covered_until):
            other = f"ends at {covered_until}" if traffic[covered_by].window.HasField("end_s") else "has no end"
            yield Fault(
                f"{path}[{index}].window", f"starts at {start} and overlaps {path}[{covered_by}], which {other}"
            )
        if end > covered_until:
            covered_until, covered_by = end, index


def _rest(path: str, rest: v1.Rest, breaks: Sequence[str]) -> Faults:
    name = f"rest {quote(rest.id)}"
    if rest.id and rest.id in breaks:
        yield Fault(f"{path}.id", f"{name} has the id of the break in breaks[{breaks.index(rest.id)}]")
    if not rest.duration_s:
        yield Fault(f"{path}.duration_s", f"{name} needs a duration above 0")
    limits = {field.name: value for field, value in rest.ListFields() if field.name in _REST_LIMITS}
    if not limits:
        yield Fault(path, f"{name} needs a limit: after_driving_s, after_working_s or both")
    for limit, seconds in limits.items():
        if not seconds:
            yield Fault(f"{path}.{limit}", f"is 0, so {name} would always be due; leave it unset for no limit")
