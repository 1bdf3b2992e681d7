"""PICKUP_AND_DELIVERY_SECTION, whose rows hold a demand, a window, a service time, and the node's other end."""

from typing import NamedTuple

from haiso.formats.vrplib import tables
from haiso.formats.vrplib.syntax import Instance, Row

_SECTION = "PICKUP_AND_DELIVERY"


class Pair(NamedTuple):
    """Goods from one node to another, both by the file's numbers."""

    pickup: float
    delivery: float
    load: float


def unpack_pairs(instance: Instance) -> list[Pair]:
    """Turns the section into the ordinary ones, and returns the pairs, which none of those can hold."""
    kind = instance.keys.get("TYPE", "").upper()
    if _SECTION not in instance.sections:
        if kind == "PDPTW":
            raise instance.refusal(f"{_SECTION}_SECTION", "is missing, though the type is PDPTW")
        return []
    rows = instance.sections[_SECTION]
    tables.table(instance, _SECTION, tables.node_count(instance), width=6)
    del instance.sections[_SECTION]
    if kind == "VRPSPD":  # where the demand is unused, and the last two numbers are amounts
        instance.divide(_without_demand(rows), TIME_WINDOW=2, SERVICE_TIME=1, BACKHAUL=1, LINEHAUL=1)
        return []
    instance.divide(_without_demand(rows), TIME_WINDOW=2, SERVICE_TIME=1)
    by_number = {row.values[0]: row for row in rows}
    return [pair for row in rows if (pair := _pair_from(instance, row, by_number))]


def _without_demand(rows: list[Row]) -> list[Row]:
    return [Row(row.line, [row.values[0], *row.values[2:]]) for row in rows]


def _pair_from(instance: Instance, row: Row, by_number: dict[float, Row]) -> Pair | None:
    """The pair that begins at this row. Its two ends must agree."""
    node, demand, *_, pickup, delivery = row.values
    if not pickup and not delivery:
        if demand:
            raise instance.refusal(row.line, f"node {node:g} has a demand, but neither a pickup nor a delivery")
        return None
    if pickup and delivery:
        raise instance.refusal(row.line, f"node {node:g} names both a pickup and a delivery; one of them must be 0")
    named = f"node {node:g} names {pickup or delivery:g} as its {'pickup' if pickup else 'delivery'}"
    if (other := by_number.get(pickup or delivery)) is None:
        raise instance.refusal(row.line, f"{named}, but there is no such node")
    if other.values[-2:] != ([0, node] if pickup else [node, 0]):
        raise instance.refusal(row.line, f"{named}, but that node does not name it in return")
    if other.values[1] != -demand or (demand if delivery else -demand) < 0:
        demands = f"their demands are {demand:g} and {other.values[1]:g}"
        raise instance.refusal(
            row.line, f"{named}, but {demands}; a pickup's is positive, and its delivery's the negative"
        )
    return Pair(node, delivery, demand) if delivery else None
