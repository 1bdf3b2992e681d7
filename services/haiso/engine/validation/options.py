"""The options of a search, and what its method can model."""

from collections.abc import Callable, Mapping, Sequence
from operator import methodcaller
from typing import TypeVar

from haiso import v1
from haiso.engine.translate.problem import DEFAULT_PER_HOUR, aspirations_of, pay_of
from haiso.engine.validation.faults import Faults, figure, quote, within
from haiso.engine.validation.limits import MAX_ITERATIONS, MAX_THREADS, MAX_TIME_LIMIT_S
from haiso.errors import Fault
from solver_core.limits import LIMITS

PAPER_METHODS = (v1.Method.METHOD_PAPER, v1.Method.METHOD_PAPER_FIXED_WEIGHTS)

_Entry = TypeVar("_Entry", v1.Stop, v1.Vehicle)

# What the paper's energy has no term for: by field, the feature's name and whether an entry uses it.
_STOP_FEATURES: Mapping[str, tuple[str, Callable[[v1.Stop], object]]] = {
    "pickup": ("pickups", lambda stop: any(stop.pickup.values())),
    "windows": ("several windows a stop", lambda stop: len(stop.windows) > 1),
    "skills": ("skills", lambda stop: stop.skills),
    "release_s": ("release times", lambda stop: stop.release_s),
    "skip_cost": ("optional stops", lambda stop: stop.HasField("skip_cost")),
    "setup_s": ("set-up times", lambda stop: stop.setup_s),
    "priority": ("priorities", lambda stop: stop.priority),
    "allowed_vehicles": ("allowed vehicles", lambda stop: stop.allowed_vehicles),
    "pinned": ("pins", methodcaller("HasField", "pinned")),
    "preferred_vehicles": ("preferred vehicles", lambda stop: stop.preferred_vehicles),
    "together": ("stops that are served together", lambda stop: stop.together),
}
_VEHICLE_FEATURES: Mapping[str, tuple[str, Callable[[v1.Vehicle], object]]] = {
    **{limit.field: (f"a limit on {limit.figure}", methodcaller("HasField", limit.field)) for limit in LIMITS},
    "latest_departure_s": ("a latest departure", lambda vehicle: vehicle.HasField("latest_departure_s")),
    "reload.before_end": ("a last unloading", lambda vehicle: vehicle.reload.before_end),
    "breaks": ("breaks", lambda vehicle: vehicle.breaks),
    "rests": ("rests", lambda vehicle: vehicle.rests),
    "cost": ("a cost other than total minutes", lambda vehicle: not _costs_minutes(vehicle.cost)),
    "cost.overtime_after_s": ("overtime", lambda vehicle: vehicle.cost.HasField("overtime_after_s")),
    "cost.min_paid_s": ("a least paid time", lambda vehicle: vehicle.cost.min_paid_s),
}


def option_faults(problem: v1.Problem, options: v1.Options) -> Faults:
    """Options are in range, and the method can model the problem."""
    if options.HasField("time_limit_s") and not 0 < options.time_limit_s <= MAX_TIME_LIMIT_S:
        description = f"must be above 0 and at most {MAX_TIME_LIMIT_S:,} (one hour)"
        yield Fault("options.time_limit_s", f"{description}, but is {figure(options.time_limit_s)}")
    if options.HasField("iterations"):
        yield from within("options.iterations", options.iterations, 1, MAX_ITERATIONS)
    yield from within("options.threads", options.threads or 1, 1, MAX_THREADS)
    if options.method not in v1.Method.values():
        yield Fault("options.method", f"{options.method} is not one of {', '.join(v1.Method.keys()[1:])}")
    elif options.method in PAPER_METHODS:
        for field, feature in _beyond_the_paper(problem):
            yield Fault(field, f"{v1.Method.Name(options.method)} cannot model {feature}; METHOD_ANNEAL can")


def _beyond_the_paper(problem: v1.Problem) -> list[tuple[str, str]]:
    found = [
        *_first_uses("stops", "stop", problem.stops, _STOP_FEATURES),
        *_first_uses("vehicles", "vehicle", problem.vehicles, _VEHICLE_FEATURES),
    ]
    found += [(f"travel[{index}].traffic", "traffic") for index, each in enumerate(problem.travel) if each.traffic]
    for measure in aspirations_of(problem):
        if not measure.spec.in_paper and problem.aspirations.HasField(measure.value):
            found.append((f"aspirations.{measure}", f"an aspiration on {measure}"))
    if problem.HasField("max_extra_cost_percent"):
        found.append(("max_extra_cost_percent", "a cap on the cost of aspirations"))
    if problem.shipments:
        found.append(("shipments", "shipments"))
    if problem.HasField("now_s"):
        found.append(("now_s", "a day under way"))
    if problem.initial_routes:
        found.append(("initial_routes", "a start from initial routes"))
    return found


def _first_uses(
    path: str, noun: str, entries: Sequence[_Entry], features: Mapping[str, tuple[str, Callable[[_Entry], object]]]
) -> list[tuple[str, str]]:
    found = []
    for field, (feature, uses) in features.items():
        index = next((index for index, entry in enumerate(entries) if uses(entry)), None)
        if index is not None:
            found.append((f"{path}[{index}].{field}", f"{feature} ({noun} {quote(entries[index].id)})"))
    return found


def _costs_minutes(cost: v1.Cost) -> bool:
    return pay_of(cost).per_hour == DEFAULT_PER_HOUR and not cost.fixed and not cost.per_km
