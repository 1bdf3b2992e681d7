"""Each family of benchmarks rounds its arcs and publishes its costs in its own way."""

import math
from typing import NamedTuple

from haiso.formats.vrplib.syntax import Instance


class Rounding(NamedTuple):
    """How a length or a time in the file becomes whole metres and seconds."""

    scale: int
    truncate: bool

    def __call__(self, value: float) -> int:
        # Rounding first keeps 4.1 × 10 from being cut down to 40.
        return math.floor(round(value * self.scale, 6) + (0 if self.truncate else 0.5))

    @property
    def words(self) -> str:
        """Such as "down to a tenth"."""
        step = {1: "whole number", 10: "tenth", 1000: "thousandth"}[self.scale]
        return f"down to a {step}" if self.truncate else f"to the nearest {step}"


ROUNDINGS = {
    "round": Rounding(1, truncate=False),
    "trunc": Rounding(1, truncate=True),
    "dimacs": Rounding(10, truncate=True),
    "exact": Rounding(1000, truncate=False),
}
STATED_ROUNDINGS = {"FLOOR_2D": "trunc", "EXACT_2D": "exact"}


class Family(NamedTuple):
    """A family's conventions."""

    rounding: str
    cost_unit: float  # the published cost of what costs 1 in the file


def family_of(instance: Instance) -> Family:
    """Tells the family from what the file holds."""
    arcs = instance.keys.get("EDGE_WEIGHT_TYPE", "").upper()
    kind = instance.keys.get("TYPE", "").upper()
    if "EDGE_WEIGHT" in instance.sections:
        whole = all(value.is_integer() for row in instance.sections["EDGE_WEIGHT"] for value in row.values)
        return Family("round" if whole else "exact", 1)
    if arcs in STATED_ROUNDINGS:
        return Family(STATED_ROUNDINGS[arcs], 1)
    if kind == "HFVRP":  # Pessoa et al., whose files hold prices in hundredths
        return Family("exact", 0.01 if "VEHICLES_UNIT_DISTANCE_COST" in instance.sections else 1)
    if instance.has("VEHICLES_DEPOT") or instance.has("VEHICLES_ALLOWED_CLIENTS"):  # Vidal et al.; Cordeau and Laporte
        return Family("exact", 1000)
    if instance.has("VEHICLES_RELOAD_DEPOT") or instance.has("PRIZE"):  # Yang; PyVRP's prize-collecting set
        return Family("dimacs", 10)
    if instance.has("TIME_WINDOW"):  # Solomon; Gehring and Homberger
        return Family("dimacs", 1)
    return Family("round", 1)
