"""From files to two tables: the stops, and the fleet if it has a sheet."""

from collections.abc import Iterable

from haiso.formats.faults import Warn, quoted, refusal
from haiso.formats.sheets.delimited import read_delimited
from haiso.formats.sheets.grid import Grid
from haiso.formats.sheets.headers import FLEET, STOPS, Vocabulary, key_of
from haiso.formats.sheets.settings import SheetSettings
from haiso.formats.sheets.stops import has_coordinates
from haiso.formats.sheets.table import Table, listed, renamed
from haiso.formats.text import Content, read_content

_STOP_TITLES = {"stops", "orders", "deliveries", "customers", "配送先", "店舗"}
_FLEET_TITLES = {"vehicles", "vehicle", "fleet", "trucks", "vans", "drivers", "車両", "車輌", "車両一覧", "トラック"}
_IGNORE = "ignore"
_HEAD_ROWS = 50


def open_tables(
    content: Content, settings: SheetSettings, encoding: str | None, warn: Warn
) -> tuple[Table, Table | None]:
    """Finds the sheets, and their headers."""
    pairs = [_column_pair(flag) for flag in settings.column]
    grids = _grids(content, STOPS, pairs)
    fleet_grids = _grids(read_content(settings.fleet, warn, encoding), FLEET, pairs) if settings.fleet else []
    decimal = {"point": ".", "comma": ",", None: None}[settings.decimal]
    renames = _renames(pairs, [*grids, *fleet_grids])

    stops = _stops([Table(grid, STOPS, renames, decimal) for grid in _named(grids, settings.sheet)], content.name)
    others = [grid for grid in grids if grid is not stops.grid and grid.rows]
    fleets = [Table(grid, FLEET, renames, decimal) for grid in fleet_grids or others]
    fleet = next(filter(_is_fleet, fleets), fleets[0] if fleet_grids else None)
    if fleet and settings.vehicles is not None:
        warn(f"{fleet.grid.name} was not used, as --vehicles gives the fleet.")
        others, fleet = [grid for grid in others if grid is not fleet.grid], None
    if unused := [quoted(grid.title) for grid in others if not fleet or grid is not fleet.grid]:
        warn(f"{stops.grid.name} holds the stops; not used: {listed(unused)}. To read another, add --sheet NAME.")
    return stops, fleet


def _grids(content: Content, vocabulary: Vocabulary, pairs: list[tuple[str, str]]) -> list[Grid]:
    if isinstance(content.body, bytes):
        from haiso.formats.sheets.workbook import read_workbook  # openpyxl is slow to import

        return read_workbook(content.body, content.name)
    renames = {key_of(header): field for field, header in pairs}
    return [read_delimited(content.body, content.name, lambda row: vocabulary.count(renamed(row, renames)))]


def _column_pair(flag: str) -> tuple[str, str]:
    field, _, header = flag.partition("=")
    if not key_of(field) or not key_of(header):
        raise refusal("--column", f"{quoted(flag)} is not FIELD=HEADER, as in kg=Demand")
    return field.strip(), header.strip()


def _renames(pairs: list[tuple[str, str]], grids: Iterable[Grid]) -> dict[str, str]:
    """Each header's new name. A pair typed the other way round is understood."""
    present = {key_of(cell.text) for grid in grids for row in grid.rows[:_HEAD_ROWS] for cell in row} if pairs else ()
    renames = {}
    for field, header in pairs:
        if key_of(header) not in present:
            if key_of(field) not in present or STOPS.meaning(field):
                raise refusal("--column", f"no column is headed {quoted(header)}")
            field, header = header, field
        renames[key_of(header)] = "" if field == _IGNORE else field
    return renames


def _named(grids: list[Grid], title: str | None) -> list[Grid]:
    chosen = [grid for grid in grids if title is None or grid.title.casefold() == title.casefold()]
    if not chosen and title is not None:
        titles = listed([quoted(grid.title) for grid in grids if grid.title]) or "none"
        raise refusal("--sheet", f"there is no sheet {quoted(title)}; the file has {titles}")
    return chosen


def _stops(tables: list[Table], name: str) -> Table:
    """The sheet that is titled as the stops, or else the first with coordinates."""
    tables.sort(
        key=lambda table: (key_of(table.grid.title) not in _STOP_TITLES, key_of(table.grid.title) in _FLEET_TITLES)
    )
    if located := [table for table in tables if has_coordinates(table)]:
        return next((table for table in located if table.rows), located[0])
    table = max(tables, key=lambda table: len(table.columns), default=None)
    if table is None or not table.header.cells:
        raise refusal(name, "has no sheet with anything in it")
    missing = [axis for axis in ("lat", "lon") if axis not in table.columns]
    headers = listed([quoted(cell.text, 30) for cell in table.header.cells if cell.text])
    fix = " ".join(f"--column {axis}=HEADER" for axis in missing)
    raise table.refusal(
        f"has no column for {' or '.join(missing)}; row {table.header.number} has {headers}. "
        f"Each stop needs coordinates, as haiso does not look up addresses. If they have other headers, add {fix}"
    )


def _is_fleet(table: Table) -> bool:
    if key_of(table.grid.title) in _FLEET_TITLES or "count" in table.columns:
        return True
    headers = [key_of(cell.text) for cell in table.header.cells]
    return any(word in header for header in headers for word in ("capacity", "積載", "shift", "台数", "depotlat"))
