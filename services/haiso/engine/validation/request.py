"""The order in which a request is checked."""

import itertools

from haiso import v1
from haiso.engine.validation import limits
from haiso.engine.validation.aspirations import aspiration_faults
from haiso.engine.validation.assignment import assignment_faults
from haiso.engine.validation.day import day_faults
from haiso.engine.validation.faults import refuse
from haiso.engine.validation.geography import geography_faults
from haiso.engine.validation.options import option_faults
from haiso.engine.validation.routes import route_faults
from haiso.engine.validation.work import fleet_faults, stop_faults, time_zone_faults


def validate(problem: v1.Problem, options: v1.Options | None = None) -> None:
    """Raise InvalidInputError, with up to 20 faults, unless the request can be solved and evaluated."""
    # Each of these bounds the work of the next.
    refuse(limits.list_sizes(problem))
    refuse(limits.entry_sizes(problem))
    refuse(limits.distinct_names(problem))
    refuse(
        itertools.chain(
            option_faults(problem, options or v1.Options()),
            time_zone_faults(problem),
            fleet_faults(problem),
            aspiration_faults(problem),
            geography_faults(problem),
            stop_faults(problem),
            assignment_faults(problem),
            route_faults(problem),
        )
    )
    refuse(day_faults(problem))
