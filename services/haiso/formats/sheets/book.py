"""From files to two tables: the stops, and the fleet if it has a sheet."""

import re
from collections.abc import Mapping
from itertools import islice

from haiso import sizes
from haiso.formats.faults import listed, quoted, refusal
from haiso.formats.reading import Reading
from haiso.formats.sheets.columns import recognised
from haiso.formats.sheets.delimited import read_delimited
from haiso.formats.sheets.grid import Grid, column_letters
from haiso.formats.sheets.headers import FLEET, STOPS
from haiso.formats.sheets.heading import HEAD_ROWS
from haiso.formats.sheets.keys import key_of, words
from haiso.formats.sheets.places.headers import address_part
from haiso.formats.sheets.positions import has_coordinates
from haiso.formats.sheets.settings import SheetSettings
from haiso.formats.sheets.table import Table, renamed
from haiso.formats.sheets.vocabulary import Vocabulary
from haiso.formats.sheets.workbooks import read_workbook
from haiso.formats.text import Content

_STOP_TITLES = words("stops orders deliveries customers 配送先 店舗")
_FLEET_TITLES = words(
    "vehicles vehicle fleet trucks vans drivers 車両 車輌 車両一覧 トラック "
    "fahrzeuge fuhrpark vehicules flotte vehiculos flota"
)
_FLEET_WORDS = ("capacity", "積載", "shift", "台数", "depotlat", "nutzlast", "kapazitat", "capacite", "capacidad")
_PLACE = re.compile(rf"({STOPS.table}|{FLEET.table})![A-Z]{{1,3}}")


def open_tables(
    content: Content, fleet_content: Content | None, settings: SheetSettings, reading: Reading
) -> tuple[Table, Table | None]:
    """Finds the sheets, and their headers."""
    pairs = column_pairs(settings)
    grids = read_grids(content, STOPS, pairs, sizes.STOPS)
    fleet_grids = read_grids(fleet_content, FLEET, pairs, sizes.VEHICLES) if fleet_content else []
    reading.titles = [grid.title for grid in grids if grid.title]
    by_place = {header: field for field, header in pairs if _PLACE.fullmatch(header)}
    by_header = _renames([pair for pair in pairs if pair[1] not in by_place], [*grids, *fleet_grids])

    def table(grid: Grid, vocabulary: Vocabulary, renames: Mapping[str, str] = by_header) -> Table:
        other = FLEET if vocabulary is STOPS else STOPS  # Both may have a column `Driver`.
        own = {key: field for key, field in renames.items() if vocabulary.meaning(field) or not other.term(field)}
        return recognised(Table(grid, vocabulary, own, settings.decimal_mark))

    def settled(found: Table) -> Table:
        """A place is one in the sheet that was found, so it has no say in finding it."""
        found.check_size()
        places = {f"{found.vocabulary.table}!{column_letters(position)}" for position in range(found.width)}
        if absent := [place for place in by_place if place.startswith(found.vocabulary.table) and place not in places]:
            raise refusal("--column", f"there is no column {absent[0]}")
        return table(found.grid, found.vocabulary, by_header | by_place) if by_place else found

    stops = settled(_stops([table(grid, STOPS) for grid in _named(grids, settings.sheet)], content.name))
    others = [grid for grid in grids if grid is not stops.grid and grid.rows]
    fleets = [table(grid, FLEET) for grid in fleet_grids or others]
    fleet = next(filter(_is_fleet, fleets), fleets[0] if fleet_grids else None)
    if fleet and settings.vehicles is not None:
        reading.warn(f"{fleet.grid.name} was not used, as --vehicles gives the fleet.")
        others, fleet = [grid for grid in others if grid is not fleet.grid], None
    if unused := [quoted(grid.title) for grid in others if not fleet or grid is not fleet.grid]:
        fix = "To read another, add --sheet NAME."
        reading.warn(f"{stops.grid.name} holds the stops; not used: {listed(unused)}. {fix}")
    return stops, fleet and settled(fleet)


def read_grids(
    content: Content, vocabulary: Vocabulary, pairs: list[tuple[str, str]], limit: sizes.Limit
) -> list[Grid]:
    """A workbook's sheets, or the one of a text."""
    if isinstance(content.body, bytes):
        return read_workbook(content.body, content.name, limit)
    renames = {key_of(header): field for field, header in pairs}
    return [read_delimited(content.body, content.name, lambda row: vocabulary.count(renamed(row, renames)))]


def column_pairs(settings: SheetSettings) -> list[tuple[str, str]]:
    """The field and the header of each --column."""
    pairs = []
    for flag in settings.column:
        field, _, header = flag.partition("=")
        if not key_of(field) or not key_of(header):
            raise refusal("--column", f"{quoted(flag)} is not FIELD=HEADER, as in kg=Demand")
        pairs.append((field.strip(), header.strip()))
    return pairs


def _renames(pairs: list[tuple[str, str]], grids: list[Grid]) -> dict[str, str]:
    """Each header's new name. A pair typed the other way round is understood."""
    heads = (row for grid in grids for row in islice(grid.rows.values(), HEAD_ROWS))
    present = {key_of(cell.text) for row in heads for cell in row} if pairs else ()
    renames = {}
    for field, header in pairs:
        if key_of(header) not in present:
            if key_of(field) not in present or STOPS.meaning(field):
                raise refusal("--column", f"no column is headed {quoted(header)}")
            field, header = header, field
        renames[key_of(header)] = field
    return renames


def _named(grids: list[Grid], title: str | None) -> list[Grid]:
    chosen = [grid for grid in grids if title is None or grid.title.casefold() == title.casefold()]
    if not chosen and title is not None:
        titles = listed([quoted(grid.title) for grid in grids if grid.title]) or "none"
        raise refusal("--sheet", f"there is no sheet {quoted(title)}; the file has {titles}")
    return chosen


def _stops(tables: list[Table], name: str) -> Table:
    """The sheet that is titled as the stops, or else the first with coordinates, or else the likeliest."""

    def doubts(table: Table) -> tuple[bool, ...]:
        title = key_of(table.grid.title)
        return title not in _STOP_TITLES, title in _FLEET_TITLES, bool(table.guessed)

    tables.sort(key=doubts)
    if located := [table for table in tables if has_coordinates(table) and not _is_beside_addresses(table, tables)]:
        return next((table for table in located if table.rows), located[0])
    table = max(tables, key=lambda table: (len(table.columns), bool(table.rows)), default=None)
    if table is None or not table.header.cells:
        raise refusal(name, "has no sheet with anything in it")
    return table


def _is_beside_addresses(table: Table, tables: list[Table]) -> bool:
    """The fleet's sheet may have the only coordinates in a workbook whose stops have addresses."""
    headers = (text for each in tables if not _is_fleet(each) for text in each.header.texts)
    return key_of(table.grid.title) in _FLEET_TITLES and any(map(address_part, headers))


def _is_fleet(table: Table) -> bool:
    if key_of(table.grid.title) in _FLEET_TITLES or "count" in table.columns:
        return True
    return any(word in key_of(header) for header in table.header.texts for word in _FLEET_WORDS)
