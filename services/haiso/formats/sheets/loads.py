"""Which columns hold loads and capacities, and in which units."""

import re
from typing import NamedTuple

from haiso.formats.faults import quoted
from haiso.formats.numbers import is_blank, plain, readings
from haiso.formats.sheets import clues
from haiso.formats.sheets.clues import may_be_a_rule, suggests
from haiso.formats.sheets.keys import header_words, key_of, split_brackets, words
from haiso.formats.sheets.table import Column, Table
from haiso.formats.sheets.units import DIMENSION_OF, LOAD_UNITS, OF_WEIGHT, canonical, factor, split_unit

UNNAMED_UNIT = "load"

_WORDS = {
    "pickup": "pickups pickup collection collect returns return 集荷量 集荷 回収量 回収 引取 "
    "abholung abhol retouren retoure retours retour enlevement collecte recogida",
    "capacity": "capacity cap maximum max payload 最大積載量 積載量 積載 最大 容量 "
    "kapazitat nutzlast zuladung capacite chargeutile capacidad cargautil maxima maximale",
    "weight": "weight wt mass gewicht poids peso 重量 重さ",
    "volume": "volume volumen vol cube 容積 体積",
    "amount": "delivery deliveries demand quantity qty amount load units menge quantite cantidad carga "
    "数量 個数 荷量 物量 需要 配送量 納品量 荷物 量",
    "filler": "deliver order ordered needed total gross net shipment cargo vehicle numberof noof count in "
    "配送 配達 納品 総 数 liefer gesamt brutto netto lade brut bruto neto en",
}
_KIND_OF = {word: kind for kind, names in _WORDS.items() for word in names.split()}
_WORD = "|".join(sorted(_KIND_OF, key=len, reverse=True))
_DIMENSIONS = frozenset(DIMENSION_OF.values())
_UNIT_HEADERS = words("unit units uom unitofmeasure 単位 einheit me unite unidad")


class _Load(NamedTuple):
    """What a header says of a load: the kinds of its words, and the unit that is left."""

    column: Column
    kinds: frozenset[str]
    unit: str

    @property
    def role(self) -> str:
        return "pickup" if "pickup" in self.kinds else "delivery"


def _load(column: Column, units: frozenset[str] = frozenset()) -> _Load:
    """Takes words off both ends of a header until a unit or nothing is left."""
    rest, kinds = key_of(column.name), set()
    while canonical(rest) not in units and rest not in LOAD_UNITS:
        word = re.match(_WORD, rest) or re.search(f"(?:{_WORD})$", rest)
        if word is None:
            break
        kinds.add(_KIND_OF[word[0]])
        rest = rest[: word.start()] + rest[word.end() :]
    if kinds & {"weight", "capacity"} and rest not in units:
        rest = OF_WEIGHT.get(rest, rest)
    return _Load(column, frozenset(kinds), canonical(rest))


def names_a_load(column: Column) -> bool:
    """Whether a header is that of a load or a capacity, whatever its cells hold."""
    return _is_load(load := _load(column)) or "capacity" in load.kinds


def names_a_measure(column: Column) -> bool:
    """Whether a header is that of a weight or a volume, with its unit."""
    return bool((load := _load(column)).kinds) and load.unit in DIMENSION_OF


def names_a_weight(column: Column) -> bool:
    """Whether a header is that of a weight that is not said to be collected."""
    load = _load(column)
    return load.role == "delivery" and _is_load(load) and "weight" in (*load.kinds, DIMENSION_OF.get(load.unit))


def _written_unit(column: Column) -> str:
    """The weight or volume that the sheet itself gives a column, in a row of units or in the header."""
    last_word = re.split(r"[\W_]+", plain(column.header if column.chosen else column.name).strip(" .)]】"))[-1]
    units = (column.unit, _load(column._replace(name=column.header)).unit, last_word)
    is_rate = re.search(r"/|\b(per|pro|par|por)\b", plain(column.header).replace("_", " "))
    return "" if is_rate else next((canonical(unit) for unit in units if canonical(unit) in DIMENSION_OF), "")


def _assign(table: Table, role: str, unit: str, columns: list[Column]) -> None:
    """Reads the columns as the field `ROLE UNIT`, and a column of units beside one as `unit of ROLE UNIT`."""
    field = f"{role} {unit}"
    table.assign(field, columns)
    column = table.columns[field]
    written = _written_unit(column)
    table.columns[field] = column._replace(unit=written if factor(written, unit) else "")
    if (not written or column.chosen) and (beside := _column_of_units(table, column)):
        table.assign(f"unit of {field}", [beside])
    if factor("t", unit) not in (None, 1) and re.search(
        r"(?<![a-z])(?<!metric )(?<!short )(?<!long )(?<!us )tons?\b", plain(column.header)
    ):
        table.warn(f"the tons in column {column} were read as 1,000 kg each.", column)


def _column_of_units(table: Table, amounts: Column) -> Column | None:
    for column in table.unread:
        is_headed = key_of(column.name).removeprefix(key_of(amounts.name)) in _UNIT_HEADERS
        if is_headed or column.position == amounts.position + 1:
            measures = [canonical(text) in DIMENSION_OF for text in table.values(column)]
            if any(measures) and (is_headed or all(measures)):
                return column
    return None


def _unit_in_cells(table: Table, column: Column) -> str:
    """The weight or volume of a column whose header names none, where each of its rows names one."""
    beside = _column_of_units(table, column)
    units = table.values(beside) if beside else [split_unit(text)[1] for text in table.values(column)]
    return canonical(units[0]) if units and all(canonical(unit) in DIMENSION_OF for unit in units) else ""


def assign_capacities(fleet: Table, stops: Table, flag_units: list[str]) -> list[str]:
    """Finds the fleet's columns of capacity, as the fields `capacity UNIT`, and returns their units."""
    shared = {_load(column).unit for column in stops.unread}
    found: dict[str, list[_Load]] = {}
    for load in (_load(column) for column in fleet.unread if column.name and fleet.has_numbers(column)):
        dimensions = load.kinds & _DIMENSIONS
        if not load.unit and (dimensions or "capacity" in load.kinds):
            unit = _unit_in_cells(fleet, load.column) or min(dimensions, default=UNNAMED_UNIT)
        elif load.unit in LOAD_UNITS or "capacity" in key_of(load.column.name) or load.column.chosen:
            unit = load.unit or UNNAMED_UNIT
        elif load.unit and load.unit in shared and all(map(readings, fleet.values(load.column))):
            unit = load.unit
            fleet.warn(f"column {load.column} is in both sheets, and was read as a unit of load.", load.column)
        else:
            continue
        # A flag overrides its column, in whatever unit that is.
        found.setdefault(next((each for each in flag_units if factor(unit, each)), unit), []).append(load)
    for unit, loads in found.items():
        stated = [load for load in loads if load.column.chosen] or [load for load in loads if "capacity" in load.kinds]
        _assign(fleet, "capacity", unit, list(map(_with_unit, stated or loads)))
    return list(found)


def own_units(stops: Table) -> list[str]:
    """The units that the stops' headers name, for a sheet that has no fleet to name them."""
    loads = [load for load in map(_load, stops.unread) if _is_load(load) and stops.has_numbers(load.column)]
    return list(dict.fromkeys(load.unit for load in loads if load.unit))


def assign_loads(stops: Table, units: list[str]) -> None:
    """Finds the stops' columns for the fleet's units, as the fields `delivery UNIT` and `pickup UNIT`."""
    known = frozenset(map(canonical, units))
    loads = [load for column in stops.unread if column.name and "capacity" not in (load := _load(column, known)).kinds]
    for role in ("delivery", "pickup"):
        of_role = [load for load in loads if load.role == role]
        for is_exact in (True, False):
            for unit in (unit for unit in units if f"{role} {unit}" not in stops.columns):
                spare = _unread(stops, of_role)
                asked = [load for load in spare if load.column.chosen]
                named = [load for load in spare if _is_in(load, unit, is_exact=is_exact, asked=asked)]
                if named:
                    chosen = [load for load in named if load.column.chosen]
                    _assign(stops, role, unit, [_with_unit(load) for load in chosen or named])
        _guess(stops, role, of_role, units)
    _check_unmatched(stops, _unread(stops, loads), units)


def _unread(stops: Table, loads: list[_Load]) -> list[_Load]:
    unread = set(stops.unread)
    return [load for load in loads if load.column in unread]


def _is_in(load: _Load, unit: str, *, is_exact: bool, asked: list[_Load]) -> bool:
    """A column in the unit itself is preferred to one that must be converted, unless --column chose that."""
    if not is_exact:
        return _is_load(load) and factor(load.unit, unit) is not None
    is_overruled = any(each.unit != load.unit and factor(each.unit, unit) for each in asked)
    return load.unit == canonical(unit) and (load.column.chosen or not is_overruled)


def _with_unit(load: _Load) -> Column:
    """`--column t=Weight` says that the column is in tonnes, unless the sheet itself says otherwise."""
    written = _written_unit(load.column)
    return load.column._replace(unit=written if factor(written, load.unit) else load.unit)


def _guess(stops: Table, role: str, loads: list[_Load], units: list[str]) -> None:
    """Pairs a unit that has no column with a header such as `Weight`, where only one pairing is possible."""
    for fits in (_ends_in_unit, _has_dimension, _is_any_amount, _is_a_letter):
        if fits is _is_any_amount and role == "delivery":
            _guess_from_clues(stops, loads, units)
        spare = [load for load in _unread(stops, loads) if stops.has_numbers(load.column)]
        open_units = [unit for unit in units if f"{role} {unit}" not in stops.columns]
        pairs = [(load.column, unit) for load in spare for unit in open_units if fits(load, canonical(unit))]
        for column, unit in pairs:
            if sum(column == other or unit == other_unit for other, other_unit in pairs) == 1:
                has_own = _unit_in_cells(stops, column)
                _assign(stops, role, unit, [column])
                written = "each row's unit" if has_own else quoted(stops.columns[f"{role} {unit}"].unit or unit)
                stops.warn(f"column {column} was read as the {role} in {written}.", column)


def _guess_from_clues(stops: Table, loads: list[_Load], units: list[str]) -> None:
    """A header that mentions the unit or what it measures, as `Weight of goods` does, beats a bare `Load`.

    Of several, the largest cannot overload a vehicle. That choice is made only to keep a bare one from being read.
    """
    for unit in (unit for unit in units if f"delivery {unit}" not in stops.columns):
        spare = _unread(stops, loads)
        is_contested = any(_is_any_amount(load, canonical(unit)) and stops.has_numbers(load.column) for load in spare)
        totals = {
            load.column: total for load in spare if mentions_unit(load.column, unit) and (total := _total(stops, load))
        }
        if len(totals) == 1 or (totals and is_contested):
            column = max(totals, key=totals.__getitem__)
            stops.guess(f"delivery {unit}", column._replace(unit=""), f"the delivery in {quoted(unit)}")


def mentions_unit(column: Column, unit: str) -> bool:
    """Whether a header has the unit among its words, or has what the unit measures and no other unit."""
    unit = canonical(unit)
    named = {canonical(word).removesuffix("s") for word in header_words(column.name)}
    if unit.removesuffix("s") in named and len(unit) > 1:
        return may_be_a_rule(column, unless=clues.OTHER_AMOUNT)
    clue = {"weight": clues.WEIGHT, "volume": clues.VOLUME}.get(DIMENSION_OF.get(unit, unit))
    has_unit = any(len(word) > 1 and canonical(word) in LOAD_UNITS for word in header_words(column.name))
    has_unit = has_unit or bool(_written_unit(column) or split_brackets(column.name)[1])
    return clue is not None and not has_unit and suggests(column, clue, unless=clues.OTHER_AMOUNT)


def _total(stops: Table, load: _Load) -> float:
    """0 unless every cell is a plain amount."""
    cells = [cell for row in stops.rows if not is_blank((cell := row.cell(load.column)).text)]
    if _column_of_units(stops, load.column) or any(cell.merged or not readings(cell.text) for cell in cells):
        return 0
    try:
        return sum(stops.amount(cell, load.column) for cell in cells)
    except ValueError:
        return 0


def _ends_in_unit(load: _Load, unit: str) -> bool:
    if canonical(split_brackets(load.column.name)[1]) == unit:
        return True
    return len(key_of(load.column.name)) > 1 and factor(_written_unit(load.column), unit) is not None


def _has_dimension(load: _Load, unit: str) -> bool:
    if load.unit:
        return DIMENSION_OF.get(load.unit) == unit
    return DIMENSION_OF.get(unit, unit) in load.kinds & _DIMENSIONS


def _is_any_amount(load: _Load, unit: str) -> bool:
    if unit == UNNAMED_UNIT:
        return _is_load(load)
    return _is_load(load) and not load.unit and not load.kinds & _DIMENSIONS


def _is_a_letter(load: _Load, unit: str) -> bool:
    """A column `t` or `L` may as well be a time or a length, so it is the last resort."""
    return factor(load.unit, unit) is not None


def _is_load(load: _Load) -> bool:
    if load.unit:
        return load.unit in LOAD_UNITS and (len(key_of(load.column.name)) > 1 or load.column.chosen)
    return bool(load.kinds - {"filler"})


def _has_strange_unit(load: _Load) -> bool:
    """As `Weight (cwt)` has."""
    is_bracketed = load.unit != "" and load.unit in split_brackets(load.column.name)[1]
    return is_bracketed and load.unit not in LOAD_UNITS and bool(load.kinds & _DIMENSIONS)


def _check_unmatched(stops: Table, spare: list[_Load], units: list[str]) -> None:
    """A load that is passed over would overload the vehicles, so it is refused unless another one is read."""
    for load in spare:
        if load.column.chosen and not stops.vocabulary.meaning(load.column.name):
            cause = f"{quoted(load.column.name)} is neither a field nor a unit that a vehicle carries"
            raise stops.refusal(f"--column: {cause}; the fields are {', '.join(stops.vocabulary.fields)}", load.column)
    columns = [load for load in spare if (_is_load(load) or _has_strange_unit(load)) and stops.has_numbers(load.column)]
    unloaded = [unit for unit in units if not {f"delivery {unit}", f"pickup {unit}"} & stops.columns.keys()]
    if columns and unloaded and len(unloaded) == len(units):
        names, (column, _, unit) = ", ".join(str(load.column) for load in columns), columns[0]
        unit = split_brackets(column.name)[1] if _has_strange_unit(columns[0]) else unit
        choose = f"choose one with --column {quoted(f'{units[0]}={column.header}')}, or name its unit in --capacity"
        fix = f"give the vehicles a capacity in {unit} too, as with --capacity {unit}=N" if unit else choose
        if _has_strange_unit(columns[0]):
            fix = f"haiso cannot convert {quoted(unit)}, so {fix}; if it is no unit, {choose}"
        raise stops.refusal(f"no column is in {quoted(units[0])}, but there are loads in {names}; {fix}", column)
    if named := [load for load in columns if load.unit and not units]:
        column, _, unit = named[0]
        fix = f"add --capacity {unit}=N, or pass it over with --column {quoted(f'ignore={column.header}')}"
        raise stops.refusal(f"column {column} holds loads, but no vehicle has a capacity; {fix}", column)
    for load in columns:
        stops.warn(f"column {load.column} looks like a load, but counts against no capacity.", load.column)
    for unit in unloaded:
        stops.warn(f"no column holds {quoted(unit)}, so that capacity limits nothing.")
