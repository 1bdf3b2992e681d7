"""The levels of each trapezoid."""

import itertools

from haiso import v1
from haiso.engine.validation.faults import Faults, figure, within
from haiso.engine.validation.limits import MAX_LEVEL, MAX_LOAD_PERCENT
from haiso.errors import Fault
from solver_core.aspirations import Measure


def aspiration_faults(problem: v1.Problem) -> Faults:
    """Levels are finite and in order, and an upper one can be reached."""
    yield from within("max_extra_cost_percent", problem.max_extra_cost_percent, 0, MAX_LEVEL)
    for field, aspiration in problem.aspirations.ListFields():
        path = f"aspirations.{field.name}"
        most = MAX_LOAD_PERCENT if field.name == Measure.LOAD_PERCENT else MAX_LEVEL
        # Fields are listed by number, which is the order of the trapezoid's corners.
        levels = [(level.name, value) for level, value in aspiration.ListFields()]
        for name, value in levels:
            signed = field.name == Measure.ARRIVAL_DEVIATION or name.endswith("_min")
            yield from within(f"{path}.{name}", value, -most if signed else 0, most)
        for (lower_name, lower), (name, value) in itertools.pairwise(levels):
            if value < lower:
                yield Fault(f"{path}.{name}", f"is {figure(value)}, below {lower_name} at {figure(lower)}")
