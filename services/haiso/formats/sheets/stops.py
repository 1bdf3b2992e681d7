"""The rows of a sheet as stops, their locations, and the shipments between them."""

from typing import NamedTuple

from haiso.formats.sheets.amounts import is_negative, read_amounts
from haiso.formats.sheets.durations import read_short_duration, settle_service_units
from haiso.formats.sheets.ends import ENDS, FROM
from haiso.formats.sheets.ids import claim_id, read_id
from haiso.formats.sheets.kinds import DELIVERY, DEPOT, PICKUP, Kinds
from haiso.formats.sheets.positions import Position, has_place, stop_position
from haiso.formats.sheets.shipments.columns import field_for, has_ends, settle_shared_columns
from haiso.formats.sheets.shipments.pairs import read_pairs
from haiso.formats.sheets.skills import read_skills
from haiso.formats.sheets.table import Row, Table
from haiso.formats.sheets.timeline import Timeline
from haiso.formats.sheets.windows import not_before, read_windows
from haiso.v1.problem_pb2 import Location, Shipment, Stop

Load = dict[str, float]


class Place(NamedTuple):
    """A stop, unless it turns out to be a depot."""

    row: Row
    location: Location
    stop: Stop
    is_depot: bool = False
    is_shipped: bool = False  # it is an end of a shipment
    end: str = ""  # in a row with two places

    @property
    def point(self) -> Position:
        """Its latitude and longitude."""
        return self.location.lat, self.location.lon


def read_places(table: Table, timeline: Timeline) -> tuple[list[Place], list[Shipment]]:
    """Every row, in order. One with two places is two stops."""
    settle_shared_columns(table)
    settle_service_units(table)
    reader, pairs = _Reader(table, timeline), read_pairs(table)
    paired = {row.number: name for name, rows in pairs.items() for row in rows}
    for ordinal, row in enumerate(table.rows, start=1):
        if row.number not in table.skipped:
            reader.add(row, f"row-{row.number}" if "id" in table.columns else str(ordinal), paired.get(row.number))
    for name, (pickup, delivery) in pairs.items():
        if pickup.number not in table.skipped:
            reader.join(name, pickup, delivery)
    return list(reader.places.values()), reader.shipments


class _Reader:
    def __init__(self, table: Table, timeline: Timeline) -> None:
        self.places: dict[tuple[int, str], Place] = {}  # by row and end
        self.shipments: list[Shipment] = []
        self._table, self._timeline = table, timeline
        self._kinds = Kinds(table)
        self._ends = ENDS if has_ends(table) else ("",)
        names = ("name", "service", "setup", "window", "hours")
        self._fields = {end: {name: field_for(table, end, name) for name in names} for end in self._ends}
        self._rows_by_id: dict[str, int] = {}
        # One negative delivery among positive ones is more likely a return.
        deliveries = (row for row in table.rows if not self._kinds.is_pickup(row))
        self._signs_deliveries = all(is_negative(table, row) is not False for row in deliveries)

    def add(self, row: Row, default_id: str, pair: str | None) -> None:
        table, kind = self._table, self._kinds.of(row)
        if pair and table.columns["shipment"] == table.columns.get("id"):
            name = table.ids[row.number] = claim_id(table, row, self._rows_by_id, f"{pair} {kind}")
        else:
            name = read_id(table, row, self._rows_by_id, default_id)
        ends = [end for end in self._ends if has_place(table, row, end)] or self._ends[-1:]
        if len(ends) == 2:
            self._add_shipment(row, name)
        else:
            self._add_stop(row, name, ends[0], kind, is_shipped=pair is not None)

    def _add_stop(self, row: Row, name: str, end: str, kind: str, *, is_shipped: bool) -> None:
        table = self._table
        is_signed = is_shipped or (self._signs_deliveries and self._kinds.is_directed(row))
        delivery, pickup = _loads(table, row, is_pickup=kind == PICKUP or end == FROM, is_signed=is_signed)
        is_depot = kind == DEPOT and not delivery and not pickup and not is_shipped
        if end and not is_depot:
            way = "collected for" if kind == PICKUP or end == FROM else "brought from"
            table.warn_of_row(row, None, f"only one place is given, so the load is {way} the depot.")
        elif kind == DEPOT and not is_depot:
            table.warn_of_row(row, None, "a depot has no load, so this was read as a stop.")
        location, stop = self._visit(row, name, end)
        stop.MergeFrom(self._terms(row))
        stop.MergeFrom(Stop(delivery=delivery, pickup=pickup))
        self.places[row.number, ""] = Place(row, location, stop, is_depot, is_shipped)

    def _add_shipment(self, row: Row, name: str) -> None:
        for end, role in zip(ENDS, (PICKUP, DELIVERY), strict=True):
            location, stop = self._visit(row, claim_id(self._table, row, self._rows_by_id, f"{name} {role}"), end)
            self.places[row.number, end] = Place(row, location, stop, is_shipped=True, end=end)
        pickup, delivery = (self.places[row.number, end].stop for end in ENDS)
        delivery.MergeFrom(self._terms(row))
        pickup.skills.extend(delivery.skills)
        self._ship(name, row, pickup, delivery, _loads(self._table, row, is_pickup=True)[1])

    def join(self, name: str, pickup_row: Row, delivery_row: Row) -> None:
        """Makes a shipment of two rows that were read. Its load may stand in either, or in both."""
        pickup, delivery = (self.places[row.number, ""].stop for row in (pickup_row, delivery_row))
        if any(delivery.delivery.get(unit, amount) != amount for unit, amount in pickup.pickup.items()):
            self._table.cell_fault(delivery_row, "shipment", f"has another load in row {pickup_row.number}")
        load = {**pickup.pickup, **delivery.delivery}
        pickup.ClearField("pickup")
        delivery.ClearField("delivery")
        self._ship(name, pickup_row, pickup, delivery, load)

    def _ship(self, name: str, row: Row, pickup: Stop, delivery: Stop, load: Load) -> None:
        """Its release is when it can be fetched, and one price makes both ends optional."""
        if release_s := max(pickup.release_s, delivery.release_s):
            if not (windows := not_before(list(pickup.windows), release_s)):
                self._table.cell_fault(row, "release", "is after the pickup's window")
            pickup.ClearField("windows")
            pickup.windows.extend(windows)
            pickup.release_s = delivery.release_s = 0
        if pickup.HasField("skip_cost") or delivery.HasField("skip_cost"):
            pickup.skip_cost, delivery.skip_cost = pickup.skip_cost, delivery.skip_cost
        self.shipments.append(Shipment(id=name, pickup=pickup.id, delivery=delivery.id, load=load))

    def _visit(self, row: Row, name: str, end: str) -> tuple[Location, Stop]:
        """Where a stop is, when, and for how long."""
        table, fields = self._table, self._fields[end]
        stop = Stop(
            id=name,
            location=name,
            service_s=read_short_duration(table, row, fields["service"]),
            setup_s=read_short_duration(table, row, fields["setup"]),
            windows=read_windows(table, row, self._timeline, fields["window"], fields["hours"]),
        )
        table.totals[fields["service"]] += stop.service_s / 60
        table.totals[fields["setup"]] += stop.setup_s / 60
        if position := stop_position(table, row, end):
            table.positions[row.number] = position
        lat, lon = position or (0, 0)
        return Location(id=name, name=table.text(row, fields["name"]), lat=lat, lon=lon), stop

    def _terms(self, row: Row) -> Stop:
        """What a row says of its order as a whole."""
        table = self._table
        return Stop(
            skills=read_skills(table, row),
            release_s=self._timeline.instant(table, row, "release"),
            skip_cost=table.read(row, "skip_cost", table.amount),
        )


def _loads(table: Table, row: Row, *, is_pickup: bool, is_signed: bool = False) -> tuple[Load, Load]:
    """What is delivered and what is collected. In a pickup's row, the usual column of loads holds what is collected."""
    delivery, pickup = (
        {unit: load for unit, load in read_amounts(table, row, role, signed=is_pickup or is_signed).items() if load}
        for role in ("delivery", "pickup")
    )
    if not is_pickup:
        return delivery, pickup
    for unit in delivery.keys() & pickup.keys():
        if delivery[unit] != pickup[unit]:
            other = f"another load in column {table.columns[f'pickup {unit}']}"
            fix = "give that a row of its own" if has_ends(table) else "for both at one stop, leave the type empty"
            table.cell_fault(row, f"delivery {unit}", f"is in a pickup's row, which has {other}; {fix}")
    return {}, delivery | pickup
