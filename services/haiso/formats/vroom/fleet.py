"""Vehicles, their breaks, and the routes that they are given."""

from collections import Counter

from haiso.formats.faults import quoted
from haiso.formats.times import MOST_SECONDS
from haiso.formats.vroom.entries import Entry
from haiso.formats.vroom.loads import Loads
from haiso.formats.vroom.places import Places
from haiso.formats.vroom.tasks import KINDS, stop_id
from haiso.v1.problem_pb2 import Break, Step, Vehicle, Window

_ALWAYS = (0, MOST_SECONDS)


def vehicle_ids(entries: list[Entry], key: str = "id") -> list[str]:
    """VROOM lets vehicles share an id. The second with the id 7 is `7-2`."""
    ids, counts = [], Counter[str]()
    for entry in entries:
        counts[number := entry.id(key)] += 1
        ids.append(number if counts[number] == 1 else f"{number}-{counts[number]}")
        if counts[number] > 1:
            entry.note(key, 'is that of an earlier vehicle too, so a count is added to it, as in "7-2"')
    return ids


def vehicle_of(entry: Entry, name: str, places: Places, loads: Loads) -> Vehicle:
    """All but its travel and its costs."""
    vehicle = Vehicle(
        id=name,
        start=places.of(entry, "start"),
        end=places.of(entry, "end"),
        capacity=loads.of(entry, "capacity"),
        skills=map(str, entry.wholes("skills")),
        max_stops=entry.whole("max_tasks") if "max_tasks" in entry else None,
        max_driving_s=entry.whole("max_travel_time") if "max_travel_time" in entry else None,
        attributes={key: text for key in ("description", "type") if (text := entry.text(key))},
    )
    if not vehicle.start and not vehicle.end:
        raise entry.refusal("start", "is missing, and so is the end; a vehicle needs at least one of them")
    if shift := entry.span("time_window"):
        vehicle.shift.start_s, vehicle.shift.end_s = shift
    for pause in entry.entries("breaks"):
        vehicle.breaks.append(_break(pause, shift or _ALWAYS))
        if any(most < vehicle.capacity.get(unit, 0) for unit, most in loads.of(pause, "max_load").items()):
            raise pause.refusal("max_load", "is a rule that haiso cannot keep: it takes a break with any load on board")
        if description := pause.text("description"):
            vehicle.attributes[f"break {pause.id()}"] = description
    return vehicle


def _break(entry: Entry, shift: tuple[int, int]) -> Break:
    """VROOM's breaks lie inside the shift. Ours may lie off the route, so their windows are cut to the shift."""
    duration = entry.whole("service")
    stated = entry.spans("time_windows") or [_ALWAYS]
    cut = [(max(start, shift[0]), min(end, shift[1] - duration)) for start, end in stated]
    if not (windows := [(start, end) for start, end in cut if start <= end]):
        raise entry.refusal("time_windows", "leave no time for the break inside the vehicle's time_window")
    if len(windows) > 1:
        entry.note("time_windows", "a break has one window in haiso, so only the widest is kept")
    start, end = max(windows, key=lambda window: window[1] - window[0])
    is_endless = end == MOST_SECONDS - duration
    return Break(id=entry.id(), duration_s=duration, window=Window(start_s=start, end_s=None if is_endless else end))


def steps_of(entry: Entry) -> list[Step]:
    """The `steps` of a request's vehicle, or of a solution's route."""
    steps = []
    for step in entry.entries("steps"):
        kind = step.text("type")
        if kind in KINDS:
            steps.append(Step(stop=stop_id(kind, step.id())))
        elif kind == "break":
            steps.append(Step(break_id=step.id()))
        elif kind not in ("start", "end"):
            raise step.refusal("type", f"{quoted(kind)} is not one of start, {', '.join(KINDS)}, break and end")
        for key in ("service_at", "service_after", "service_before"):
            if key in step:
                step.note(key, "is ignored, as in VROOM's solving mode; to bind a task's time, use its time_windows")
    return steps
