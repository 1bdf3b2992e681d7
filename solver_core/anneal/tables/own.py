"""The problem as one route sees it, once it is settled which stops it serves."""

import math

import numpy as np

from solver_core.anneal.tables.geography import Geography
from solver_core.anneal.tables.layout import Aspiration, Tables
from solver_core.anneal.tables.terms import ARRIVAL, ASPIRATIONS, OWN
from solver_core.native.structs import Table, column, copied

# Where time is free it is given this share of the price of distance, which is enough to break ties.
_TIE_BREAK = 1e-3


def own_tables(tables: Tables, geography: Geography) -> Tables:
    """No stop may be skipped, time always costs something, and only the route's own aspirations are stated."""
    nodes, kinds, aspirations = copied(tables.nodes), copied(tables.kinds), _own_aspirations(tables)
    column(nodes, "optional")[:] = False
    per_second, tie_break = column(kinds, "per_second"), _TIE_BREAK * geography.distance / geography.duration
    per_second[:] = np.where(per_second > 0, per_second, tie_break * column(kinds, "per_metre"))
    per_second[per_second == 0] = 1
    is_aspiring = bool(column(aspirations, "stated").any())
    uses = tables.uses._replace(
        aspiring=is_aspiring,
        mendable=is_aspiring,
        durations=tables.uses.durations or tables.uses.timed,
        simple=tables.uses.simple and not tables.uses.timed,
        optional=False,
        preferences=False,
        rewards_padding=False,
    )
    return tables._replace(uses=uses, nodes=nodes, kinds=kinds, aspirations=aspirations)


def _own_aspirations(tables: Tables) -> Table[Aspiration]:
    aspirations = copied(tables.aspirations)
    for term in range(ASPIRATIONS):
        levels = aspirations[term]
        if term != ARRIVAL:
            levels.limit_min = levels.ideal_min = -math.inf
            if term not in OWN:
                levels.limit_max = levels.ideal_max = math.inf
            levels.stated = levels.ideal_max < math.inf
    return aspirations
