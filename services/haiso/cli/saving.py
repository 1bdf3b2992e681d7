"""A plan beside the routes that its search started from."""

from haiso.cli.words import counted, number
from haiso.v1.plan_pb2 import Plan


def saving(before: Plan, after: Plan) -> str:
    """One line. Costs are compared only between plans that serve as many stops."""
    old, new = before.summary, after.summary
    changes = [f"vehicles {old.vehicles_used:,} → {new.vehicles_used:,}"]
    if old.distance_m:
        changes += [f"distance {old.distance_m / 1000:,.1f} → {new.distance_m / 1000:,.1f} km"]
    if after.aspirations:
        changes += [f"satisfaction {old.satisfaction:.2f} → {new.satisfaction:.2f}"]
    if before.violations:
        changes += [f"violations {len(before.violations):,} → {len(after.violations):,}"]
    cost = f"cost {number(old.cost, 2)} → {number(new.cost, 2)}"
    if more := len(before.unassigned) - len(after.unassigned):
        cost += f", with {counted(abs(more), 'stop')} {'more' if more > 0 else 'fewer'} served"
    elif round(new.cost, 2) < round(old.cost, 2):
        cost += f", which saves {1 - new.cost / old.cost:.1%}"
    return f"Against your routes: {cost}; {'; '.join(changes)}"
