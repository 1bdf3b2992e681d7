"""Where a position may come from, and which source is believed first."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from haiso.formats.faults import listed
from haiso.formats.files import File
from haiso.formats.reading import Candidate
from haiso.formats.sheets.places.known import Known, KnownPlaces
from haiso.formats.sheets.places.labels import Label
from haiso.formats.sheets.positions import Position
from haiso.geocoding import Address, Match, judge

CHOSEN, PLACES, STREET = "chosen", "places", "street"


@dataclass(frozen=True)
class Lookups:
    """What a geocoder has answered so far. A reader never waits for one: it says which addresses it wants."""

    answers: Mapping[Address, Sequence[Match]] = field(default_factory=dict)
    failure: str = ""  # why there will be no more


@dataclass(frozen=True)
class PlaceSources:
    """What places the rows that have no coordinates, besides --places."""

    sheets: Sequence[File | Path] = ()
    saved: Path | None = None  # one more, which is to be replaced by the reading's `places`
    chosen: Mapping[str, Position] = field(default_factory=dict)  # by a placement's key
    lookups: Lookups | None = None  # None where there is no geocoder


class Finding(NamedTuple):
    """With a position, a `note` is a warning. Without, it is the reason."""

    position: Position | None = None
    found_by: str = ""
    note: str = ""
    candidates: Sequence[Candidate] = ()
    is_pending: bool = False  # the geocoder has yet to be asked


@dataclass
class Finder:
    """Tries the position that a person chose, then each sheet of places, and then the geocoder's answers."""

    sources: PlaceSources
    sheets: Sequence[KnownPlaces]
    within_km: float
    wanted: dict[Address, None] = field(default_factory=dict)

    def find(self, key: str, label: Label, depots: Sequence[Position]) -> Finding:
        if key in self.sources.chosen:
            return Finding(self.sources.chosen[key], CHOSEN)
        for sheet in self.sheets:
            if places := sheet.find(label):
                return _from_sheet(sheet.name, places)
        if self.sources.lookups and label.address.line:
            return self._from_geocoder(self.sources.lookups, label.address, depots)
        if self.sheets:
            return Finding(note=", and ".join(sheet.lack(label) for sheet in self.sheets))
        return Finding(note="it has no address to look up" if self.sources.lookups else "")

    def _from_geocoder(self, lookups: Lookups, address: Address, depots: Sequence[Position]) -> Finding:
        if address not in lookups.answers:
            self.wanted[address] = None
            if lookups.failure:
                return Finding(note=f"it was not looked up, as {lookups.failure}")
            return Finding(note="it has not been looked up yet", is_pending=True)
        level, note, matches = judge(address, lookups.answers[address], depots, self.within_km)
        if level:
            return Finding(matches[0].position, level, note)
        return Finding(note=note, candidates=[Candidate(match.label, match.position) for match in matches])


def _from_sheet(name: str, places: Sequence[Known]) -> Finding:
    if len(places) == 1:
        note = f"{name} has only the position of its street" if places[0].found_by == STREET else ""
        return Finding(places[0].position, PLACES, note)
    candidates = [
        Candidate(str(each.label.address) or str(each.label), each.position) for each in places if each.position
    ]
    shown = listed([each.label for each in candidates[:3]])
    return Finding(note=f"{name} has {len(places):,} places that it may be, such as {shown}", candidates=candidates[:5])
