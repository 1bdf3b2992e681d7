"""One seeded input for the readers, and what must hold however it is damaged."""

from collections.abc import Callable
from random import Random
from typing import NamedTuple

from haiso import InvalidInputError
from haiso.engine.validation import validate
from haiso.formats import File, Reading, SheetSettings, read_routes, understand
from tests.formats.fuzz import damage, samples, saving

SAVERS = {"csv": saving.as_text, "xlsx": saving.as_xlsx, "xls": saving.as_xls, "ods": saving.as_ods}
KINDS = [*SAVERS, "json", "benchmark"]
_SHARES = [8, 1, 1, 3, 4, 4]  # openpyxl and xlrd are slow, and not ours
_TYPED_FLAGS = ("depot", "shift", "skills", "time_zone", "sheet")


class Trial(NamedTuple):
    kind: str
    problem: File
    fleet: File | None
    plan: File | None
    settings: SheetSettings


def trial(seed: int) -> Trial:
    """One file of a sample is damaged up to three times, or else one of its flags."""
    chance = Random(seed)
    (kind,) = chance.choices(KINDS, _SHARES)
    sample = chance.choice({"json": samples.JSON, "benchmark": samples.BENCHMARKS}.get(kind, samples.SHEETS))
    texts = {name: text for name in ("problem", "fleet", "plan") if (text := getattr(sample, name))}
    (target,) = chance.choices([*texts, "flags"], [5, *[3] * (len(texts) - 1), kind == "csv"])
    files = {
        name: File(name, _damaged(text, kind, chance) if name == target else text.encode())
        for name, text in texts.items()
    }
    settings = SheetSettings(**sample.flags | (_flag(sample, chance) if target == "flags" else {}))
    return Trial(kind, files["problem"], files.get("fleet"), files.get("plan"), settings)


def _damaged(text: str, kind: str, chance: Random) -> bytes:
    is_json, is_sheet = text.startswith("{"), kind != "benchmark" and not text.startswith("{")
    change: Callable[[str, Random], str] = damage.members if is_json else damage.cells if is_sheet else damage.words
    for _ in range(chance.randint(1, 3)):
        text = change(text, chance)
    if is_json and chance.random() < 0.2:
        text = damage.words(text, chance)
    data = SAVERS.get(kind, saving.as_text)(text, chance) if is_sheet else text.encode()
    if kind in ("xlsx", "ods") and chance.random() < 0.5:
        return damage.markup(data, chance)
    return damage.raw(data, chance) if chance.random() < 0.15 else data


def _flag(sample: samples.Sample, chance: Random) -> dict[str, object]:
    text, header = chance.choice(damage.TEXTS), chance.choice(sample.problem.replace("\n", ",").split(","))
    column = f"{chance.choice(damage.HEADERS)}={chance.choice([header, header, 'stops!C', 'fleet!E'])}"
    pair = f"{text}={chance.choice(damage.NUMBERS)}"
    choices = [{chance.choice(_TYPED_FLAGS): text}, {chance.choice(["capacity", "traffic"]): (pair,)}]
    return chance.choice([*choices, {"column": (column,)}, {"column": (column,)}])


def is_accepted(each: Trial) -> bool:
    """Anything that is raised here is a fault of haiso's."""
    reading = understand(each.problem, fleet=each.fleet, sheet=each.settings)
    assert (reading.problem is None) == bool(reading.faults)
    for remark in (*reading.faults, *reading.warnings):
        assert remark.description.encode()
    if reading.problem is None:
        return False
    _check_that_no_row_is_lost(reading)
    try:
        validate(reading.problem)
        if each.plan:
            routes = read_routes(each.plan, reading.problem, sheet=each.settings, warn=str.encode)
            reading.problem.ClearField("initial_routes")
            reading.problem.initial_routes.extend(routes)
            validate(reading.problem)
    except InvalidInputError as error:
        assert str(error).encode()
        return False
    return True


def _check_that_no_row_is_lost(reading: Reading) -> None:
    """Each row with a number in it became something, or is named in a warning, or is a pause in a route."""
    for name, sheet in (("stops", reading.stops), ("fleet", reading.fleet)):
        named = {number for warning in reading.warnings if warning.table == name for number in warning.rows}
        for row in sheet.rows if sheet else ():
            has_figures = sum(cell.replace(".", "", 1).isdecimal() for cell in row.cells) > 2
            assert row.id or row.number in named or not has_figures, row
