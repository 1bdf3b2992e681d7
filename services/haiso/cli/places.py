"""Positions for a sheet's addresses: asks the geocoder, with a live bar in a terminal, and keeps what was found."""

import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import click

from haiso.cli.messages import say, warn
from haiso.cli.words import counted
from haiso.formats import Lookups, Reading
from haiso.formats.faults import refusal
from haiso.geocoding import Address, Geocoder, GeocoderError, Match
from haiso.report.files import check_writable, write_whole

__all__ = ["Places"]

TIME_LIMIT_S = 1200.0
_NOTE_EVERY = 50
_FOUND_BY = {
    "places": "from known places",
    "house": "at their house",
    "street": "only on their street",
    "": "not found",
}


@dataclass(frozen=True)
class Places:
    """The flags --geocoder, --geocoder-rate and --save-places."""

    geocoder: str | None = None
    rate: float = 1.0
    save_to: Path | None = None

    def saved(self, *inputs: Path | None) -> Path | None:
        """The file of --save-places, if it has places already. Refuses one that must not be written."""
        if (path := self.save_to) is None:
            return None
        if path.suffix.lower() != ".csv":
            raise refusal("--save-places", f"{path} must end in .csv")
        check_writable(path, "--save-places")
        if path.exists() and any(each and each.exists() and path.samefile(each) for each in inputs):
            raise refusal("--save-places", f"{path} is also an input; choose another name")
        return path if path.exists() and path.stat().st_size else None

    def placed(self, read: Callable[[Lookups | None], Reading]) -> Reading:
        """Reads a file, and again with the geocoder's answers if it wants any."""
        geocoder = Geocoder(self.geocoder, self.rate) if self.geocoder else None
        lookups, is_interrupted = Lookups(), False
        reading = read(lookups if geocoder else None)
        if geocoder and reading.wanted:
            if faults := reading.other_faults:  # No address is sent for a day that would be refused anyway.
                return replace(reading, faults=faults)
            lookups, is_interrupted = _look_up(geocoder, reading.wanted)
            reading = read(lookups)
        _count(reading)
        self._keep(reading, lookups)
        if is_interrupted:
            raise click.Abort
        return reading

    def _keep(self, reading: Reading, lookups: Lookups) -> None:
        """The answers of a geocoder that broke off are kept even unasked."""
        if has_found := any(lookups.answers.values()):
            say("note", "the geocoder's positions are © OpenStreetMap contributors, under the ODbL.")
        if self.save_to and reading.places:
            write_whole(self.save_to, reading.places)
            say("note", f"wrote {self.save_to}")
        elif has_found and lookups.failure:
            with tempfile.NamedTemporaryFile(prefix="haiso-places-", suffix=".csv", delete=False) as file:
                file.write(reading.places)
            say("note", f"what was found is kept. To go on from there, add --save-places {file.name}")
        elif has_found:
            say("note", "add --save-places places.csv to keep them, so that each address is looked up once.")


def _look_up(geocoder: Geocoder, addresses: Sequence[Address]) -> tuple[Lookups, bool]:
    """The answers as far as they came, and whether Ctrl-C ended them."""
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    answers: dict[Address, list[Match]] = {}
    failure, is_interrupted, deadline = "", False, time.monotonic() + TIME_LIMIT_S
    say("note", f"addresses to send to the geocoder: {len(addresses):,}")
    columns = *Progress.get_default_columns(), MofNCompleteColumn()
    try:
        with Progress(*columns, console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty()) as bar:
            for address in bar.track(addresses, description="looking up"):
                if time.monotonic() > deadline:
                    raise GeocoderError(f"one run looks up addresses for at most {TIME_LIMIT_S / 60:g} minutes")
                answers[address] = geocoder.look_up(address)
                if bar.disable and len(answers) % _NOTE_EVERY == 0:
                    say("note", f"looked up {len(answers):,} of {len(addresses):,}")
    except GeocoderError as error:
        failure = str(error)
    except KeyboardInterrupt:
        failure, is_interrupted = "the command was stopped", True
    if failure:
        warn(f"only {len(answers):,} of {len(addresses):,} addresses were looked up, as {failure}.")
    return Lookups(answers, failure), is_interrupted


def _count(reading: Reading) -> None:
    counts = Counter(each.found_by for each in reading.placements)
    if counts.keys() - {""}:
        sources = ", ".join(f"{counts[name]:,} {words}" for name, words in _FOUND_BY.items() if counts[name])
        say("note", f"{counted(len(reading.placements), 'place')} with no coordinates: {sources}")
    if any(fault.rows for fault in reading.faults if fault not in reading.other_faults):
        say("note", "a row with no coordinates needs --places or --geocoder; --skip-unplaced plans the other rows.")
