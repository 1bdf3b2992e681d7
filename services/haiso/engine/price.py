"""What a plan's aspirations cost, against its baseline."""

from collections.abc import Iterator

from haiso import v1
from solver_core.model import CostCap
from solver_core.scoring import Score
from solver_core.scoring.wording import counted, duration, number

# A plan warns of a cost this far above the baseline's.
_DEAR = 0.1
# It warns too of this much more waiting, if that is also this share of its time.
_MUCH_WAITING_S, _MUCH_WAITING = 1800, 0.05


def to_baseline(score: Score, *, is_final: bool) -> v1.Baseline:
    """The figures that a plan is held against."""
    journeys = [route.journey for route in score.routes]
    return v1.Baseline(
        is_final=is_final,
        cost=score.cost,
        required_unassigned=int(score.rank.unserved),
        priority_unassigned=int(score.rank.priority),
        longest_route_s=max((journey.duration for journey in journeys), default=0),
        waiting_s=sum(journey.schedule.waiting for journey in journeys),
    )


def cap_above(baseline: v1.Baseline, percent: float) -> CostCap:
    """The most that `max_extra_cost_percent` allows, and a margin for sums that differ only in their order."""
    return CostCap(
        baseline.cost * (1 + percent / 100 + 1e-12), baseline.required_unassigned, baseline.priority_unassigned
    )


def cost_without_aspirations(baseline: v1.Baseline, score: Score) -> float | None:
    """None if the plan serves more. A plan that is cheaper than the baseline is itself the best that is known."""
    return min(baseline.cost, score.cost) if score.rank.left_out >= _left_out(baseline) else None


def price_warnings(baseline: v1.Baseline, spend: float | None, score: Score) -> Iterator[str]:
    """Where the aspirations are dear, and where a plan passes its cap in order to serve more."""
    own, extra = to_baseline(score, is_final=True), score.cost - baseline.cost
    size = f"{100 * extra / baseline.cost:,.1f}%" if baseline.cost else number(extra)
    costs = f"{size} more than a plan without them ({number(own.cost)} against {number(baseline.cost)})"
    if _left_out(own) < _left_out(baseline):
        gained = baseline.required_unassigned - own.required_unassigned
        gain = counted(gained, "more required stop") if gained > 0 else "more urgent stops"
        if spend is not None and own.cost > cap_above(baseline, spend).cost:
            yield (
                f"With its aspirations the plan costs {costs}, where {number(spend)}% was allowed."
                f" That is because it serves {gain}."
            )
        return
    prices = [f"cost {costs}"] * (extra > _DEAR * baseline.cost + 1e-6)
    waiting, whole = own.waiting_s - baseline.waiting_s, sum(route.journey.duration for route in score.routes)
    if waiting >= max(_MUCH_WAITING_S, _MUCH_WAITING * whole):
        prices.append(f"add {_in_minutes(waiting)} of waiting")
    if prices:
        yield f"The aspirations {' and '.join(prices)}. {_longest_day(baseline, own)}"


def _left_out(baseline: v1.Baseline) -> tuple[int, int]:
    return baseline.priority_unassigned, baseline.required_unassigned


def _longest_day(baseline: v1.Baseline, own: v1.Baseline) -> str:
    gain, longest = baseline.longest_route_s - own.longest_route_s, _in_minutes(own.longest_route_s)
    if gain >= 60:
        return f"The longest day becomes {_in_minutes(gain)} shorter for it, and takes {longest}."
    return f"The longest day is no shorter for it: it takes {longest}, against {_in_minutes(baseline.longest_route_s)}."


def _in_minutes(seconds: float) -> str:
    return duration(round(seconds / 60) * 60 or round(seconds))
