"""Each family of benchmarks rounds its arcs and publishes its costs in its own way."""

import math
from typing import NamedTuple

from haiso.formats.times import MOST_SECONDS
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
        step = {1: "whole number", 10: "tenth", 1000: "thousandth", 10_000: "ten-thousandth"}[self.scale]
        return f"down to a {step}" if self.truncate else f"to the nearest {step}"


ROUNDINGS = {
    "round": Rounding(1, truncate=False),
    "trunc": Rounding(1, truncate=True),
    "dimacs": Rounding(10, truncate=True),
    "exact": Rounding(1000, truncate=False),
    "fine": Rounding(10_000, truncate=False),
}
STATED_ROUNDINGS = {"FLOOR_2D": "trunc", "EXACT_2D": "exact"}
_LEAST_VEHICLE_PRICE = 10_000


class Family(NamedTuple):
    """A family's conventions."""

    rounding: str
    cost_unit: float  # the published cost of what costs 1 in the file
    vehicle_price: float = 0  # in the file's unit, where fewest vehicles come first


def family_of(instance: Instance, *, paired: bool) -> Family:
    """Tells the family from what the file holds."""
    price = _vehicle_price(instance) if paired else 0
    arcs = instance.keys.get("EDGE_WEIGHT_TYPE", "").upper()
    kind = instance.keys.get("TYPE", "").upper()
    if "EDGE_WEIGHT" in instance.sections:
        whole = all(value.is_integer() for row in instance.sections["EDGE_WEIGHT"] for value in row.values)
        return Family("round" if whole else "exact", 1, price)
    if arcs in STATED_ROUNDINGS:
        return Family(STATED_ROUNDINGS[arcs], 1, price)
    if paired:  # Li and Lim, whose arcs are unrounded: in thousandths, some published totals would be 0.01 out
        return Family("fine", 1, price)
    if kind == "HFVRP":  # Pessoa et al., whose files hold prices in hundredths
        return Family("exact", 0.01 if "VEHICLES_UNIT_DISTANCE_COST" in instance.sections else 1)
    if instance.has("VEHICLES_DEPOT") or instance.has("VEHICLES_ALLOWED_CLIENTS"):  # Vidal et al.; Cordeau and Laporte
        return Family("exact", 1000)
    if instance.has("VEHICLES_RELOAD_DEPOT") or instance.has("PRIZE"):  # Yang; PyVRP's prize-collecting set
        return Family("dimacs", 10)
    if instance.has("TIME_WINDOW"):  # Solomon; Gehring and Homberger
        return Family("dimacs", 1)
    return Family("round", 1)


def _vehicle_price(instance: Instance) -> float:
    """More than a vehicle can drive in its day, and a power of ten, so that the distance shows in a cost's digits."""
    horizon = max(row.values[-1] for row in instance.sections["TIME_WINDOW"])
    return float(max(_LEAST_VEHICLE_PRICE, 10 ** len(str(int(min(horizon, MOST_SECONDS))))))
