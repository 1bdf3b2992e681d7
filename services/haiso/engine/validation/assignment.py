"""Who serves a stop, how urgently and with which others; and what the driver is paid."""

from collections.abc import Mapping

from haiso import v1
from haiso.engine.translate.problem import count_of, pay_of
from haiso.engine.validation.faults import Faults, figure, known, quote, under, within
from haiso.engine.validation.limits import MAX_PRIORITY
from haiso.errors import Fault


def assignment_faults(problem: v1.Problem) -> Faults:
    """Each stop's priority, the vehicles that it names, and its visit."""
    counts = {vehicle.id: count_of(vehicle) for vehicle in problem.vehicles}
    shipped = {stop: each.id for each in problem.shipments for stop in (each.pickup, each.delivery)}
    firsts: dict[str, v1.Stop] = {}
    for index, stop in enumerate(problem.stops):
        faults = [*_priority(stop), *_references(stop, counts)]
        if stop.together:
            faults += _together(stop, firsts.setdefault(stop.together, stop), shipped.get(stop.id))
        yield from under(f"stops[{index}]", "stop", stop.id, iter(faults))


def pay_faults(cost: v1.Cost) -> Faults:
    """Overtime is stated whole, and is no cheaper than other time."""
    halves = "overtime_after_s", "overtime_per_hour"
    for stated, other in (halves, halves[::-1]):
        if cost.HasField(stated) and not cost.HasField(other):
            yield Fault(f"cost.{other}", f"must be stated beside {stated}; set both or neither")
    if (pay := pay_of(cost)).overtime.per_hour < 0:
        rates = f"is {figure(cost.overtime_per_hour)}, below per_hour at {figure(pay.per_hour)}"
        yield Fault("cost.overtime_per_hour", f"{rates}; it is the whole rate for overtime, and not the extra")


def _priority(stop: v1.Stop) -> Faults:
    yield from within("priority", stop.priority, 0, MAX_PRIORITY)
    if stop.priority and stop.HasField("skip_cost"):
        yield Fault("priority", "ranks required stops, but skip_cost makes this one optional; state only one of them")


def _references(stop: v1.Stop, counts: Mapping[str, int]) -> Faults:
    if stop.HasField("pinned"):
        yield from _reference("pinned", stop.pinned, counts)
    for name, crew in (("allowed_vehicles", stop.allowed_vehicles), ("preferred_vehicles", stop.preferred_vehicles)):
        for index, reference in enumerate(crew):
            yield from _reference(f"{name}[{index}]", reference, counts)


def _reference(path: str, reference: v1.VehicleReference, counts: Mapping[str, int]) -> Faults:
    if reference.vehicle not in counts:
        yield from known(f"{path}.vehicle", reference.vehicle, "vehicle", counts)
    elif reference.HasField("copy") and reference.copy >= (count := counts[reference.vehicle]):
        whose = f"the count of {quote(reference.vehicle)} is {count}"
        yield Fault(f"{path}.copy", f"is {reference.copy}, but {whose} and copies are numbered from 0")


def _together(stop: v1.Stop, first: v1.Stop, shipment: str | None) -> Faults:
    if shipment is not None:
        yield Fault("together", f"the stops of a shipment can have no key, and this is one of {quote(shipment)}")
    if stop.location != first.location:
        places = f"it is at {quote(stop.location)}, and stop {quote(first.id)} at {quote(first.location)}"
        yield Fault("together", f"the stops with the key {quote(stop.together)} must share a location, but {places}")
