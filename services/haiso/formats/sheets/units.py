"""Units of load: their spellings, and the factors between those of one dimension."""

import re

from haiso.formats.numbers import plain
from haiso.formats.sheets.keys import key_of

_SPELLINGS = {
    "kg": "kgs kilo kilos kilogram kilograms kilogramm kilogramme kilogrammes kilogramos キロ キログラム",
    "t": "ton tons tonne tonnes tonnen tonelada toneladas metrictons tonnage 1000kg 千kg トン 屯",
    "shortton": "shorttons ustons",
    "longton": "longtons",
    "g": "gram grams gramm gramme grammes gramos グラム",
    "lb": "lbs pound pounds libras ポンド",
    "oz": "ounce ounces",
    "m3": "cbm cubicmetres cubicmeters kubikmeter 立米 立方メートル",
    "l": "dm3 ltr litre litres liter liters litros リットル",
    "ml": "cm3 ccm millilitres milliliters",
    "hl": "hectolitres hektoliter",
    "ft3": "cuft cft cubicfeet",
    "pallets": "pallet plt palette paletten palettes palets パレット",
    "cases": "case ケース",
    "boxes": "box 箱",
    "cartons": "carton",
    "crates": "crate",
    "parcels": "parcel",
    "packages": "package pkgs",
    "pieces": "pcs 個 個口",
}
LOAD_UNITS = {name: unit for unit, names in _SPELLINGS.items() for name in (unit, *names.split())}
# These are units only after a word for weight: `Gewicht (to)`.
OF_WEIGHT = {**dict.fromkeys(("to", "tn", "tm", "mt"), "t"), "livres": "lb"}
_SIZES = {
    "weight": {"kg": 1, "t": 1000, "g": 0.001, "lb": 0.45359237, "oz": 0.028349523125}
    | {"shortton": 907.18474, "longton": 1016.0469088},
    "volume": {"l": 1, "m3": 1000, "ml": 0.001, "hl": 100, "ft3": 28.316846592},
}
DIMENSION_OF = {unit: dimension for dimension, sizes in _SIZES.items() for unit in sizes}
_AMOUNT_AND_UNIT = re.compile(r"(.*?\d) ?([^\W\d]+(?: [^\W\d]+)?3?)\.?")


def canonical(unit: str) -> str:
    """The one spelling of a unit. One that is not known stands for itself."""
    return LOAD_UNITS.get(key_of(unit), key_of(unit))


def factor(unit: str, target: str) -> float | None:
    """How much of `target` one of `unit` is; None where that cannot be known."""
    unit, target = canonical(unit), canonical(target)
    if unit == target:
        return 1.0
    sizes = _SIZES.get(DIMENSION_OF.get(unit, ""), {})
    return sizes[unit] / sizes[target] if target in sizes else None


def split_unit(text: str) -> tuple[str, str]:
    """`1.5 t` as `1.5` and `t`. With no word at its end, a text has the unit ""."""
    suffixed = _AMOUNT_AND_UNIT.fullmatch(plain(text))
    return (suffixed[1], suffixed[2]) if suffixed else (text, "")
