"""What was understood of a sheet, in a few lines, so that a misreading is seen before a plan is made of it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

from haiso.cli.messages import say
from haiso.cli.words import counted, number
from haiso.engine.translate.problem import count_of
from haiso.formats import Reading, Sheet, SheetColumn
from haiso.formats.faults import listed
from haiso.formats.times import HOUR
from haiso.report import clock
from haiso.report.times import windows_text
from haiso.v1.problem_pb2 import Problem, Vehicle, Window


def show_reading(reading: Reading, problem: Problem) -> None:
    """Other formats name their own fields, and need no account."""
    if reading.stops is None:
        return
    say("note", f"{reading.stops.name}: {', '.join(_stops(problem))}")
    _show_columns(reading.stops)
    say("note", f"{reading.fleet.name if reading.fleet else 'the fleet'}: {', '.join(_fleet(problem))}")
    if reading.fleet:
        _show_columns(reading.fleet)


def _show_columns(sheet: Sheet) -> None:
    names = {column: " ".join(column.header.split()) or f"column {column.letters}" for column in sheet.columns}
    read = [column for column in sheet.columns if column.field not in ("attribute", "ignore")]
    say("note", "  columns: " + "; ".join(_column(names[column], column) for column in read))
    if kept := [names[column] for column in sheet.columns if column.field == "attribute"]:
        say("note", f"  attributes: {'; '.join(kept)}")


def _column(name: str, column: SheetColumn) -> str:
    text = name if name == column.field else f"{name} → {column.field}"
    if column.total is None:
        return text
    total = f"{number(column.total, 3)} {column.unit}".strip()
    return f"{text} ({total}{f', converted from {column.written_unit}' if column.written_unit else ''})"


def _stops(problem: Problem) -> Iterator[str]:
    stops = problem.stops
    yield counted(len(stops), "stop")
    if shipments := problem.shipments:
        load = _sum((shipment.load, 1) for shipment in shipments)
        yield f"{counted(len(shipments), 'shipment')}{f' of {load}' if load else ''} from stop to stop"
    for verb, loads in (("deliver", [stop.delivery for stop in stops]), ("collect", [stop.pickup for stop in stops])):
        if any(loads):
            yield f"{_sum((load, 1) for load in loads)} to {verb}"
    if timed := [stop for stop in stops if stop.windows]:
        yield f"{len(timed):,} with windows ({_range(problem, [window for stop in timed for window in stop.windows])})"
    if doors := {stop.location for stop in stops if stop.setup_s}:
        yield f"set-up time at {counted(len(doors), 'place')}"
    if skills := Counter(skill for stop in stops for skill in stop.skills):
        yield listed([f"{count:,} needing {skill}" for skill, count in skills.most_common()])
    terms = {
        "with a priority": sum(stop.priority > 0 for stop in stops),
        "for certain vehicles only": sum(bool(stop.allowed_vehicles) for stop in stops),
        "pinned": sum(stop.HasField("pinned") for stop in stops),
        "with a usual vehicle": sum(bool(stop.preferred_vehicles) for stop in stops),
    }
    yield from (f"{count:,} {words}" for words, count in terms.items() if count)
    if joined := [count for count in Counter(stop.together for stop in stops if stop.together).values() if count > 1]:
        yield f"{sum(joined):,} joined in {counted(len(joined), 'visit')}"


def _fleet(problem: Problem) -> Iterator[str]:
    vehicles = problem.vehicles
    yield counted(sum(map(count_of, vehicles)), "vehicle")
    if any(vehicle.capacity for vehicle in vehicles):
        yield f"{_sum((vehicle.capacity, count_of(vehicle)) for vehicle in vehicles)} in all"
    yield f"working {_range(problem, [vehicle.shift for vehicle in vehicles])}"
    if rules := Counter(rule for vehicle in vehicles for rule in list(_rules(problem, vehicle)) * count_of(vehicle)):
        yield listed([f"{count:,} {rule}" for rule, count in rules.items()])
    if skills := Counter(skill for vehicle in vehicles for skill in list(vehicle.skills) * count_of(vehicle)):
        yield listed([f"{count:,} with {skill}" for skill, count in skills.most_common()])


def _rules(problem: Problem, vehicle: Vehicle) -> Iterator[str]:
    if vehicle.HasField("latest_departure_s"):
        yield f"leaving by {clock(problem, vehicle.latest_departure_s)}"
    if vehicle.HasField("max_driving_s"):
        yield f"driving at most {_hours(vehicle.max_driving_s)}"
    for rest in vehicle.rests:
        limits = {"driving": rest.after_driving_s, "work": rest.after_working_s}
        after = " or ".join(f"{_hours(seconds)} of {what}" for what, seconds in limits.items() if seconds)
        yield f"resting {_hours(rest.duration_s)} after {after}"
    if vehicle.reload.before_end:
        yield f"unloading at {' or '.join(vehicle.reload.locations)} before the end"
    if vehicle.cost.HasField("overtime_after_s"):
        rate = number(vehicle.cost.overtime_per_hour, 2)
        yield f"with overtime after {_hours(vehicle.cost.overtime_after_s)} at {rate} an hour"
    if vehicle.cost.min_paid_s:
        yield f"paid for at least {_hours(vehicle.cost.min_paid_s)}"


def _hours(seconds: int) -> str:
    return f"{number(seconds / HOUR, 2)} h" if seconds > HOUR else f"{number(seconds / 60)} min"


def _sum(loads: Iterable[tuple[Mapping[str, float], int]]) -> str:
    totals: dict[str, float] = {}
    for load, times in loads:
        for unit in load:
            totals[unit] = totals.get(unit, 0) + load[unit] * times
    return " and ".join(f"{number(total, 3)} {unit}" for unit, total in sorted(totals.items()))


def _range(problem: Problem, windows: list[Window]) -> str:
    """From the earliest start to the latest end."""
    ends = [window.end_s for window in windows if window.HasField("end_s")]
    start_s = min((window.start_s for window in windows), default=0)
    whole = Window(start_s=start_s, end_s=max(ends) if ends and len(ends) == len(windows) else None)
    return windows_text([whole], lambda instant_s: clock(problem, instant_s))
