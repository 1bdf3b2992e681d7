"""Prices in words. The first of a sweep's prices is the base that the others are compared with."""

from collections.abc import Sequence

from haiso.cli.sweep.axis import Axis
from haiso.cli.sweep.prices import Price


def change(price: Price, base: Price) -> str:
    """+19.0%, or the difference itself where the base costs nothing."""
    difference = price.cost - base.cost
    return f"{difference / base.cost:+.1%}" if base.cost else f"{difference:+,.1f}"


def sentences(axis: Axis, prices: Sequence[Price]) -> list[str]:
    """One for each level, after a caution where the base itself is not a whole, valid plan."""
    base = prices[0]
    lines = []
    if base.candidate.unserved:
        lines.append(f"Even the first plan leaves {base.candidate.unserved} of the required stops unassigned.")
    if base.candidate.plan.violations:
        lines.append("Even the first plan breaks a hard rule.")
    for price in prices:
        if price.level is not None:
            verdict = _cost(price, base) if price.met else _miss(axis, price.level, price)
            lines.append(f"{axis.phrase(price.level)} {verdict}")
    return lines


def chance(one: float, other: float) -> str:
    """How far apart the costs of two runs of the base are."""
    apart = f"{abs(one - other) / (min(one, other) or max(one, other) or 1):.1%}"
    if apart == "0.0%":
        return "Two runs of the first row cost the same."
    return f"Two runs of the first row differed by {apart}, so a smaller change may be chance."


def _cost(price: Price, base: Price) -> str:
    if price.cost == base.cost:
        return "costs nothing extra."
    size = change(price, base)[1:]
    return f"costs {size} {'more' if price.cost > base.cost else 'less'}."


def _miss(axis: Axis, level: float, price: Price) -> str:
    if axis.allows(level, price.candidate.value):
        return f"was missed: it was reached only at the expense of {' and '.join(price.sacrifices)}."
    return f"was missed: the nearest plan has {axis.figure(price.candidate.value)}. {price.proof}".rstrip()
