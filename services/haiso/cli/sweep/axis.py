"""One side of one aspiration, and the levels along it."""

from collections.abc import Iterable
from dataclasses import dataclass

from haiso import v1
from haiso.cli.aspirations import parse_level
from haiso.formats.faults import refusal
from solver_core.aspirations import Measure, Unit

_BEST_AT_ZERO = (Measure.DURATION_STDDEV, Measure.DURATION_SPREAD, Measure.OVERLAP_PERCENT, Measure.PREFERENCES_MISSED)


@dataclass(frozen=True, slots=True)
class Axis:
    """A level bounds the measure from above, or from below if `at_least`. The level None asks nothing of that side."""

    measure: Measure
    at_least: bool = False

    def __post_init__(self) -> None:
        if self.at_least and not self.measure.spec.at_least:
            raise refusal("--at-least", f"does not apply to {self.name.lower()}")

    @property
    def name(self) -> str:
        return self.measure.spec.title

    @property
    def _is_counted(self) -> bool:
        return self.measure.spec.unit.is_counted

    @property
    def _hard_bound(self) -> float | None:
        """The rule that holds on this side if no level is stated."""
        return None if self.at_least else self.measure.spec.hard_bound

    def parse(self, text: str) -> float:
        """A level as typed: 30min, 6, 110%."""
        try:
            level = parse_level(self.measure.spec.unit, text.strip())
        except ValueError as error:
            raise refusal("--levels", f"{text!r} {error}") from None
        if level < 0 or (self._is_counted and level % 1):
            cause = "is negative" if level < 0 else "is not a whole number"
            raise refusal("--levels", f"{text!r} {cause}")
        return level

    def loosest_first(self, levels: Iterable[float]) -> list[float]:
        return sorted(set(levels), reverse=not self.at_least)

    def levels_around(self, free: float) -> list[float]:
        """Levels worth pricing, given the measure's value in a plan of which nothing was asked."""
        sign = 1 if self.at_least else -1
        levels: list[float]
        if self.measure is Measure.VEHICLES_USED or (self.at_least and self._is_counted):
            levels = [free + sign * step for step in (1, 2, 3)]
        elif self.measure in _BEST_AT_ZERO:
            levels = [free * share for share in (0.75, 0.5, 0.25, 0.1)]
        elif self._hard_bound is not None:
            levels = [120, 110, 105, 90] if self.measure is Measure.LOAD_PERCENT else [3600, 1800, 900, 300]
        else:
            levels = [free * (1 + sign * share) for share in (0.1, 0.2, 0.3, 0.4)]
        grain = 60 if self.measure.spec.unit is Unit.SECOND and min(levels) >= 60 else 1
        return self.loosest_first(max(round(level / grain), 1) * grain for level in levels)

    def allows(self, level: float | None, value: float) -> bool:
        """Whether a plan whose worst item has this value meets the level."""
        if self.at_least:
            return level is None or value >= level
        bound = self._hard_bound if level is None else level
        return bound is None or value <= bound

    def asking(self, problem: v1.Problem, level: float | None) -> v1.Problem:
        """The problem with this side at that level. The other side stays, unless the level would cross it."""
        asked = v1.Problem()
        asked.CopyFrom(problem)
        aspiration: v1.Aspiration = getattr(asked.aspirations, self.measure)
        side = "min" if self.at_least else "max"
        for corner, value in aspiration.ListFields():
            if corner.name.endswith(side) or (level is not None and not self.allows(level, value)):
                aspiration.ClearField(corner.name)
        if level is not None:
            setattr(aspiration, f"ideal_{side}", level)
        elif self.measure is Measure.PREFERENCES_MISSED:  # which, left unstated, would ask for none to be missed
            aspiration.ideal_max = len(problem.stops)
        elif not aspiration.ListFields():
            asked.aspirations.ClearField(self.measure.value)
        return asked

    def probing(self, problem: v1.Problem) -> v1.Problem:
        """The problem with only this side stated, under which a plan's worst item is its extreme on this side."""
        probe = self.asking(problem, None)
        side = v1.Aspiration(ideal_min=0) if self.at_least else v1.Aspiration(ideal_max=0)
        getattr(probe.aspirations, self.measure).CopyFrom(side)
        return probe

    def figure(self, value: float) -> str:
        """A level or a value with its unit."""
        if self._is_counted:
            return f"{value:,.0f} {self.measure.spec.unit}{'' if value == 1 else 's'}"
        if self.measure.spec.unit is Unit.PERCENT:
            return f"{round(value, 1):g}%"
        return f"{round(value / 60, 1):g} min" if abs(value) >= 60 else f"{value:.0f} s"

    def label(self, level: float | None) -> str:
        """A level in a table."""
        if level is not None:
            return self.figure(level)
        return "hard rule" if self._hard_bound is not None else "not asked"

    def phrase(self, level: float) -> str:
        """A level as the subject of a sentence."""
        spec = self.measure.spec
        return (spec.at_least if self.at_least else spec.at_most).format(self.figure(level)).capitalize()
