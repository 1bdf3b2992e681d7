"""Which columns hold loads and capacities, and in which units."""

import re
from functools import partial
from typing import NamedTuple

from haiso.formats.faults import Warn, quoted
from haiso.formats.numbers import is_blank, plain, readings
from haiso.formats.sheets.grid import Cell
from haiso.formats.sheets.headers import LOAD_UNITS, key_of, split_brackets
from haiso.formats.sheets.table import Column, Row, Table

UNNAMED_UNIT = "load"

_DIMENSION_OF = {**dict.fromkeys(("kg", "t", "g", "lb"), "weight"), **dict.fromkeys(("m3", "l"), "volume")}
_WORDS = {
    "pickup": "pickups pickup collection collect returns return 集荷量 集荷 回収量 回収 引取",
    "capacity": "capacity cap maximum max payload 最大積載量 積載量 積載 最大 容量",
    "weight": "weight wt mass gewicht poids peso 重量 重さ",
    "volume": "volume vol cube 容積 体積",
    "amount": "delivery deliveries demand quantity qty amount load units menge "
    "数量 個数 荷量 物量 需要 配送量 納品量 荷物 量",
    "filler": "deliver order ordered needed total gross vehicle numberof noof count in 配送 配達 納品 総 数",
}
_KIND_OF = {word: kind for kind, words in _WORDS.items() for word in words.split()}
_WORD = "|".join(sorted(_KIND_OF, key=len, reverse=True))


class _Load(NamedTuple):
    """What a header says of a load: the kinds of its words, and the unit that is left."""

    column: Column
    kinds: frozenset[str]
    unit: str

    @property
    def role(self) -> str:
        return "pickup" if "pickup" in self.kinds else "delivery"


def _canonical(unit: str) -> str:
    return LOAD_UNITS.get(key_of(unit), key_of(unit))


def _load(column: Column, units: set[str]) -> _Load:
    """Takes words off both ends of a header until a unit or nothing is left."""
    rest, kinds = key_of(column.name), set()
    while _canonical(rest) not in units and rest not in LOAD_UNITS:
        word = re.match(_WORD, rest) or re.search(f"(?:{_WORD})$", rest)
        if word is None:
            break
        kinds.add(_KIND_OF[word[0]])
        rest = rest[: word.start()] + rest[word.end() :]
    return _Load(column, frozenset(kinds), _canonical(rest))


def assign_capacities(fleet: Table, stops: Table, warn: Warn) -> list[str]:
    """Finds the fleet's columns of capacity, as the fields `capacity UNIT`, and returns their units."""
    shared = {_load(column, set()).unit for column in stops.unread}
    found: dict[str, list[_Load]] = {}
    for load in (_load(column, set()) for column in fleet.unread if column.name and fleet.has_numbers(column)):
        dimensions = load.kinds & {"weight", "volume"}
        if not load.unit and (dimensions or "capacity" in load.kinds):
            found.setdefault(min(dimensions, default=UNNAMED_UNIT), []).append(load)
        elif load.unit in LOAD_UNITS or "capacity" in key_of(load.column.name) or load.column.chosen:
            found.setdefault(load.unit or UNNAMED_UNIT, []).append(load)
        elif load.unit and load.unit in shared and _is_numeric(fleet, load.column):
            found.setdefault(load.unit, []).append(load)
            warn(f"{fleet.grid.name}: column {load.column} is in both sheets, and was read as a unit of load.")
    for unit, loads in found.items():
        stated = [load for load in loads if "capacity" in load.kinds]
        fleet.assign(f"capacity {unit}", [load.column for load in stated or loads])
    return list(found)


def _is_numeric(table: Table, column: Column) -> bool:
    return all(is_blank(text := row.cell(column).text) or readings(text) for row in table.rows)


def assign_loads(stops: Table, units: list[str], warn: Warn) -> None:
    """Finds the stops' columns for the fleet's units, as the fields `delivery UNIT` and `pickup UNIT`."""
    known = {_canonical(unit) for unit in units}
    loads = [load for column in stops.unread if column.name and "capacity" not in (load := _load(column, known)).kinds]
    for role in ("delivery", "pickup"):
        of_role = [load for load in loads if load.role == role]
        for unit in units:
            named = [load.column for load in of_role if load.unit == _canonical(unit)]
            if named:
                stops.assign(f"{role} {unit}", [column for column in named if column.chosen] or named)
        _guess(stops, role, of_role, units, warn)
    _check_unmatched(stops, [load for load in loads if load.column in stops.unread], units, warn)


def _guess(stops: Table, role: str, loads: list[_Load], units: list[str], warn: Warn) -> None:
    """Pairs a unit that has no column with a header such as `Weight`, where only one pairing is possible."""
    for fits in (_has_unit_in_brackets, _has_dimension, _is_any_amount):
        spare = [load for load in loads if load.column in stops.unread and stops.has_numbers(load.column)]
        open_units = [unit for unit in units if f"{role} {unit}" not in stops.columns]
        pairs = [(load.column, unit) for load in spare for unit in open_units if fits(load, _canonical(unit))]
        for column, unit in pairs:
            if sum(column == other or unit == other_unit for other, other_unit in pairs) == 1:
                stops.assign(f"{role} {unit}", [column])
                warn(f"{stops.grid.name}: column {column} was read as the {role} in {quoted(unit)}.")


def _has_unit_in_brackets(load: _Load, unit: str) -> bool:
    return _canonical(split_brackets(load.column.name)[1]) == unit


def _has_dimension(load: _Load, unit: str) -> bool:
    if load.unit:
        return _DIMENSION_OF.get(load.unit) == unit
    return _DIMENSION_OF.get(unit, unit) in load.kinds & {"weight", "volume"}


def _is_any_amount(load: _Load, unit: str) -> bool:
    if unit == UNNAMED_UNIT:
        return _is_load(load)
    return _is_load(load) and not load.unit and not load.kinds & {"weight", "volume"}


def _is_load(load: _Load) -> bool:
    if load.unit:
        return load.unit in LOAD_UNITS and len(key_of(load.column.name)) > 1
    return bool(load.kinds - {"filler"})


def _check_unmatched(stops: Table, spare: list[_Load], units: list[str], warn: Warn) -> None:
    """A load that is passed over would overload the vehicles, so it is refused unless another one is read."""
    for load in spare:
        if load.column.chosen:
            cause = f"{quoted(load.column.name)} is neither a field nor a unit that a vehicle carries"
            raise stops.refusal(f"--column: {cause}; the fields are {', '.join(stops.vocabulary.fields)}")
    columns = [load for load in spare if _is_load(load) and stops.has_numbers(load.column)]
    unloaded = [unit for unit in units if not {f"delivery {unit}", f"pickup {unit}"} & stops.columns.keys()]
    if columns and unloaded and len(unloaded) == len(units):
        names, header = ", ".join(str(load.column) for load in columns), columns[0].column.header
        fix = f"choose one with --column {quoted(f'{units[0]}={header}')}, or name its unit in --capacity"
        raise stops.refusal(f"no column is in {quoted(units[0])}, but there are loads in {names}; {fix}")
    if named := [load for load in columns if load.unit and not units]:
        unit, column = named[0].unit, named[0].column
        fix = f"add --capacity {unit}=N, or pass it over with --column {quoted(f'ignore={column.header}')}"
        raise stops.refusal(f"column {column} holds loads, but no vehicle has a capacity; {fix}")
    for unit in unloaded:
        warn(f"{stops.grid.name}: no column holds {quoted(unit)}, so that capacity limits nothing.")


def read_loads(table: Table, row: Row, role: str) -> dict[str, float]:
    """A row's `delivery`, `pickup` or `capacity`, by unit."""
    units = [field.removeprefix(f"{role} ") for field in table.columns if field.startswith(f"{role} ")]
    amounts = {unit: table.read(row, f"{role} {unit}", partial(_amount, table, role, unit)) for unit in units}
    return {unit: round(amount, 6) for unit, amount in amounts.items() if amount is not None}


def _amount(table: Table, role: str, unit: str, cell: Cell, column: Column) -> float:
    """Reads a cell such as `12` or `12 kg`."""
    if cell.merged and role != "capacity":
        raise ValueError("is merged over several rows, so each stop's share is not known")
    if role == "delivery" and re.match(r"-\d", plain(cell.text)):
        raise ValueError(f"is negative; what is collected goes in a column pickup_{unit}")
    if suffixed := re.fullmatch(r"(.*?\d) ?([^\W\d]+3?)\.?", plain(cell.text)):
        if _canonical(suffixed[2]) == _canonical(unit):
            cell = Cell(suffixed[1])
        elif suffixed[2] in LOAD_UNITS:
            raise ValueError(f"is not in {quoted(unit)}, the unit of its column")
    return table.amount(cell, column)
