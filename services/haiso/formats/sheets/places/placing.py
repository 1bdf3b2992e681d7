"""Gives a position to each row and depot that lacks one, or says why it has none."""

from collections.abc import Sequence
from dataclasses import replace

from haiso.formats.faults import quoted, refusal
from haiso.formats.reading import Placement, Reading, Remark
from haiso.formats.sheets.places import unplaced
from haiso.formats.sheets.places.bases import Bases
from haiso.formats.sheets.places.columns import address_fields
from haiso.formats.sheets.places.known import Known, KnownPlaces
from haiso.formats.sheets.places.labels import Label, Labels
from haiso.formats.sheets.places.needs import Need, needs_of
from haiso.formats.sheets.places.saved import to_sheet
from haiso.formats.sheets.places.sources import PLACES, Finder, Finding, PlaceSources
from haiso.formats.sheets.positions import NOWHERE, Position, has_coordinates
from haiso.formats.sheets.settings import SheetSettings
from haiso.formats.sheets.table import Table
from haiso.formats.text import Content

_WITHIN_KM = 150.0


class Placing:
    """Its `faults` are kept apart from the table's, so that the rest of the sheet is still checked."""

    def __init__(
        self, settings: SheetSettings, sheets: Sequence[Content], sources: PlaceSources, reading: Reading
    ) -> None:
        self.faults: list[Remark] = []
        self.depots: dict[str, Position] = {}  # by the address or the name that they are given by
        self.has_sheets = bool(sheets)
        self._settings = settings if sheets or sources.lookups else replace(settings, match=None)  # for --like alone
        self._sheets, self._sources, self._reading = sheets, sources, reading
        self._has_source = bool(sheets or sources.lookups)
        if settings.within_km is not None and not settings.within_km > 0:
            raise refusal("--within-km", f"is {settings.within_km:g}; it must be above 0")

    def place(self, stops: Table, fleet: Table | None) -> None:
        """Fills the table's `located` and `skipped`, and tells the reading."""
        settings, reading = self._settings, self._reading
        labels, bases = Labels(stops, settings.match), Bases(stops, fleet, settings.depot)
        sheets = [KnownPlaces(content, settings.match, labels, reading.warn) for content in self._sheets]
        needs = list(needs_of(stops, labels, self._has_source, settings.skip_unplaced))
        named = bases.labels() if self._has_source else {}
        if not needs:
            _unassign_addresses(stops)
        if not needs and not named:
            return
        finder = Finder(self._sources, sheets, settings.within_km or _WITHIN_KM)
        # The depots come first, since the stops are judged by them.
        depots = bases.positions()
        of_depots = {text: finder.find(text, label, ()) for text, label in named.items()}
        found = {need.key: finder.find(need.key, need.label, ()) for need in needs if bases.has_row(need.row)}
        can_skip = all(each.position for each in found.values())
        depots += [each.position for each in (*of_depots.values(), *found.values()) if each.position]
        depots = depots or bases.middle()
        found |= {need.key: finder.find(need.key, need.label, depots) for need in needs if need.key not in found}
        reading.wanted = list(finder.wanted)

        for text, finding in of_depots.items():
            self._place_depot(text, finding)
        for need in needs:
            self._place_row(stops, need, found[need.key])
        can_skip = can_skip and not any(each.is_pending for each in found.values())
        self._settle(stops, [(need, found[need.key].note) for need in needs if not found[need.key].position], can_skip)
        findings = [(named[text], each) for text, each in of_depots.items()]
        self._save(findings + [(labels.lasting(need.label), found[need.key]) for need in needs], sheets)

    def _place_depot(self, text: str, finding: Finding) -> None:
        self.depots[text] = finding.position or NOWHERE
        if not finding.position:
            flag = unplaced.FLAG if finding.is_pending else "--depot"
            self.faults.append(Remark("the depot", f"{quoted(text)} has no coordinates: {finding.note}", flag=flag))
        elif finding.note:
            self._reading.warn(f"The depot {quoted(text)}: {finding.note}.")

    def _place_row(self, table: Table, need: Need, finding: Finding) -> None:
        row, end, label = need
        name = unplaced.name_of(table, row, label.name)
        table.located[row.number, end] = finding.position
        self._reading.placements.append(
            Placement(row.number, end.rstrip("_"), need.key, name, str(label.address), *finding[:4])
        )
        if finding.position and finding.note:
            table.warn_of_row(row, None, f"{quoted(name)}: {finding.note}.")

    def _settle(self, table: Table, lacking: unplaced.Unplaced, can_skip: bool) -> None:
        if not lacking:
            return
        is_every_row = len({need.row.number for need, _ in lacking}) == len(table.rows)
        if is_every_row and not self._has_source and not has_coordinates(table):
            self.faults.append(unplaced.only_addresses(table))
        elif self._settings.skip_unplaced and can_skip and not is_every_row:
            unplaced.leave_out(table, lacking, self._reading)
        else:
            self.faults += unplaced.refusals(table, lacking)

    def _save(self, findings: list[tuple[Label, Finding]], sheets: list[KnownPlaces]) -> None:
        """What is new comes first, and so replaces what a sheet had for the same customer."""
        if new := [Known(label, *each[:3]) for label, each in findings if each.found_by != PLACES]:
            known = (place for sheet in sheets for place in sheet.places)
            self._reading.places = to_sheet([*new, *known], self._settings.match)


def _unassign_addresses(table: Table) -> None:
    """Where every row has coordinates, they are only attributes."""
    for field in address_fields(table):
        if not table.columns[field].chosen:
            del table.columns[field]
