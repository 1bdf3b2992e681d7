"""Pay whose rate rises with the length of the day: after the least that is paid, and in overtime."""

from solver_core.anneal.tables.layout import RISES, Kind
from solver_core.native import lanes
from solver_core.native.jit import inline
from solver_core.native.lanes import Lanes


@inline
def premium(kind: Kind, day: float) -> float:
    """What the rises add to the pay for a day of this length."""
    total = 0.0
    for rise in range(RISES):
        total += kind.rise[rise] * max(day - kind.rise_after[rise], 0)
    return total


@inline
def rate_at(kind: Kind, day: float) -> float:
    """The price of a second more. No later second is cheaper, so a bound may price them all at this."""
    rate = kind.per_second
    for rise in range(RISES):
        rate += kind.rise[rise] * (day >= kind.rise_after[rise])
    return rate


@inline
def premiums_ahead(kind: Kind, day: float, longer: Lanes) -> Lanes:
    """What it costs to make a day longer, beyond that rate."""
    added = lanes.spread(0)
    for rise in range(RISES):
        if day < kind.rise_after[rise]:
            added += lanes.larger(longer + float(day - kind.rise_after[rise]), 0) * float(kind.rise[rise])
    return added
