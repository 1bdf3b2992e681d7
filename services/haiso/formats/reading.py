"""What was understood of a file, as data that a terminal or a page can show."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from haiso.errors import Fault, InvalidInputError
from haiso.formats.faults import Warn
from haiso.geocoding import Address
from haiso.v1.problem_pb2 import Problem


@dataclass(frozen=True, slots=True)
class Remark(Fault):
    """A fault or a warning, with its place as data where it has one."""

    table: str = ""  # "stops" or "fleet"
    rows: tuple[int, ...] = ()
    column: str = ""  # its letters
    flag: str = ""  # the flag that is missing or wrong, such as "--vehicles"


class SheetColumn(NamedTuple):
    """What a column became."""

    letters: str
    header: str
    field: str  # one of the sheet's `fields`
    unit: str = ""  # of `total`
    written_unit: str = ""  # the sheet's own, where the values were converted from it
    total: float | None = None  # of loads, capacities, counts and service times


class SheetRow(NamedTuple):
    """A row under the header. One that was left out, or not reached, has no id."""

    number: int
    cells: list[str]
    id: str = ""
    position: tuple[float, float] | None = None  # latitude and longitude


class Sheet(NamedTuple):
    """The table of stops or of vehicles. `FIELD=stops!C` or `FIELD=fleet!C` in `SheetSettings.column` changes it."""

    name: str
    header_row: int
    columns: list[SheetColumn]
    rows: list[SheetRow]
    fields: list[str]  # what a column may be read as


class Candidate(NamedTuple):
    """A position that was found for a row, and not believed."""

    label: str
    position: tuple[float, float]


class Placement(NamedTuple):
    """What became of a row that has no coordinates."""

    row: int
    end: str  # "from" or "to", in a row with two places
    key: str  # under which a click gives it a position
    name: str
    address: str
    position: tuple[float, float] | None
    found_by: str  # "chosen", "places", "house" or "street"
    note: str  # a warning, or why it has no position
    candidates: Sequence[Candidate]


@dataclass
class Reading:
    """A file as far as it could be read. It has either a problem or faults."""

    problem: Problem | None = None
    stops: Sheet | None = None
    fleet: Sheet | None = None
    titles: list[str] = field(default_factory=list)  # of a workbook's sheets
    warnings: list[Remark] = field(default_factory=list)
    faults: list[Remark] = field(default_factory=list)
    placements: list[Placement] = field(default_factory=list)
    wanted: list[Address] = field(default_factory=list)  # for the geocoder; with its answers, read the file again
    left_out: dict[int, str] = field(default_factory=dict)  # by --skip-unplaced: each row's name
    places: bytes = b""  # a sheet for --places, if it would have anything new

    @property
    def other_faults(self) -> list[Remark]:
        """Those that no geocoder could mend."""
        return [fault for fault in self.faults if fault.flag != "--places"]

    @property
    def plan_warnings(self) -> list[str]:
        """What its plan must say too, as whoever reads that may never see the sheet."""
        rows = ", ".join(f"{name} (row {row})" for row, name in self.left_out.items())
        return [f"these orders have no position, and are not in this plan: {rows}"] if rows else []

    def warn(self, text: str) -> None:
        """Keeps a warning about no place in particular."""
        self.warnings.append(Remark("", text))

    def accepted(self, warn: Warn) -> Problem:
        """Gives out the warnings, and then returns the problem or raises the faults."""
        for warning in self.warnings:
            warn(str(warning))
        if self.problem is None:
            raise InvalidInputError(Fault(fault.field, fault.description) for fault in self.faults)
        return self.problem
