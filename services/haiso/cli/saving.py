"""A plan beside the routes that its search started from."""

from collections import Counter

from haiso.cli.words import counted, number
from haiso.v1.plan_pb2 import Plan, Rule

_LEAST_SAVING = 0.0005  # that shows as 0.1%


def saving(before: Plan, after: Plan, stated_cost: float | None = None) -> str:
    """`before` is those routes as scored in this problem, and `stated_cost` what their own file says that they cost.

    A saving is claimed only between plans that serve as many stops and keep the rules.
    """
    old, new = before.summary, after.summary
    changes = [f"vehicles {old.vehicles_used:,} → {new.vehicles_used:,}"]
    if old.distance_m:
        changes += [f"distance {old.distance_m / 1000:,.1f} → {new.distance_m / 1000:,.1f} km"]
    if after.aspirations:
        changes += [f"satisfaction {old.satisfaction:.2f} → {new.satisfaction:.2f}"]
    if before.violations or after.violations:
        changes += [f"broken rules {len(before.violations):,} → {len(after.violations):,}"]
    cost = f"cost {number(old.cost, 2)} → {number(new.cost, 2)}"
    doubts = _doubts(before, after, stated_cost)
    if more := len(before.unassigned) - len(after.unassigned):
        cost += f", with {counted(abs(more), 'stop')} {'more' if more > 0 else 'fewer'} served"
    elif new.cost < (1 - _LEAST_SAVING) * old.cost and not doubts:
        cost += f", which saves {1 - new.cost / old.cost:.1%}"
    line = f"Against your routes: {cost}; {'; '.join(changes)}"
    return f"{line}. No saving is claimed: {'; '.join(doubts)}." if doubts else line


def _doubts(before: Plan, after: Plan, stated_cost: float | None) -> list[str]:
    doubts = [
        f"{who} here ({_broken(plan)})"
        for who, plan in (("your routes break rules", before), ("the new plan breaks rules", after))
        if plan.violations
    ]
    if stated_cost is not None and abs(stated_cost - before.summary.cost) > 0.001 * stated_cost:
        doubts.append(
            f"your routes cost {number(stated_cost, 2)} in the problem that they were planned for, "
            "whose depots, orders, travel or prices were not these"
        )
    return doubts


def _broken(plan: Plan) -> str:
    rules = Counter(Rule.Name(each.rule).removeprefix("RULE_").lower().replace("_", " ") for each in plan.violations)
    return ", ".join(f"{rule}: {count:,}" for rule, count in rules.most_common())
