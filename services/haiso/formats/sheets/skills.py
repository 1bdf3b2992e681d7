"""Skills: lists of them in one column, and a column of yes and no for each."""

import re
from typing import NamedTuple

from haiso import sizes
from haiso.formats.faults import quoted
from haiso.formats.numbers import is_blank, plain, readings
from haiso.formats.sheets.clues import SKILL, is_for_people, may_be_a_rule, suggests
from haiso.formats.sheets.flags import holds_flags, says_yes
from haiso.formats.sheets.keys import key_of
from haiso.formats.sheets.loads import names_a_load
from haiso.formats.sheets.table import Column, Row, Table
from haiso.formats.sheets.units import canonical

_AROUND_A_SKILL = re.compile(
    r"^(?:(?:needs?|requires?|required|has|is|with|skill|braucht|benötigt|hat|mit|besoin(?: de)?|avec|requiere"
    r"|necesita|tiene|con) |要|必要)|(?: (?:required|needed|equipped|flag|erforderlich|nötig|requise?|requerido)"
    r"|車両?|対応|可|有無|要否|必要|フラグ|付き?)$"
)
_FIELD = "skill "


def parse_skills(text: str) -> list[str]:
    """A list such as `Fridge; tail lift`, in lower case so that two sheets agree."""
    skills = (plain(skill).rstrip(".。") for skill in re.split(r"[,;|/、，；／・\n]", text))
    return [] if is_blank(text) else list(dict.fromkeys(filter(None, skills)))


def read_skills(table: Table, row: Row) -> list[str]:
    """What a row lists, and what it says yes to."""
    flagged = (field for field, column in table.columns.items() if field.startswith(_FIELD) and says_yes(row, column))
    listed = parse_skills(table.text(row, "skills"))
    return list(dict.fromkeys([*listed, *(field.removeprefix(_FIELD) for field in flagged)]))


def assign_skills(stops: Table, fleet: Table | None, offered: list[str], flag_units: list[str]) -> None:
    """A column of yes and no is a skill if the other sheet or --skills names it too, as the field `skill NAME`."""
    tables = [stops, fleet] if fleet else [stops]
    units = set(map(canonical, flag_units))
    columns = [{key_of(_name(each)): each for each in _flag_columns(table, units)} for table in tables]
    _guess_lists(stops, fleet, offered, [set(of_table) for of_table in columns])
    lists = [skill for table in tables for row in table.rows for skill in parse_skills(table.text(row, "skills"))]
    names = {key_of(skill): skill for skill in [*lists, *offered]}
    for key, column in (item for of_table in columns for item in of_table.items()):
        if column.chosen or (fleet and all(key in of_table for of_table in columns)):
            names.setdefault(key, _name(column))
    for table, of_table in zip(tables, columns, strict=True):
        for key, column in of_table.items():
            if key in names and table.has_values(column):
                table.assign(_FIELD + names[key], [column])
                if not column.chosen:
                    table.warn(f"column {column} was read as the skill {quoted(names[key])}.", column)


def skills_in(table: Table, column: Column) -> set[str]:
    """All that a column would list, were it one of skills."""
    return {skill for text in set(table.values(column)) for skill in parse_skills(text)}


def _guess_lists(stops: Table, fleet: Table | None, offered: list[str], flags: list[set[str]]) -> None:
    """Finds a list under a header that is not known by the skills that the other side names.

    A column of the stops needs a clue in its header too, unless all that it asks for is on offer.
    """
    asked, had = _Side.of(stops, flags[0]), _Side.of(fleet, flags[-1]) if fleet else _Side(set(), set(), {}, {})
    had.named.update(offered)
    for column, skills in had.suggested.items() if fleet else ():
        if _keys(skills) & _keys(asked.named, asked.flags, *asked.suggested.values(), *asked.others.values()):
            _guess_list(fleet, column, had)
    for column, skills in had.others.items() if fleet else ():
        if skills & set().union(asked.named, *asked.suggested.values()):
            _guess_list(fleet, column, had)
    for column, skills in asked.suggested.items():
        if _keys(skills) & _keys(had.named, had.flags):
            _guess_list(stops, column, asked)
    for column, skills in asked.others.items():
        if skills <= had.named:
            _guess_list(stops, column, asked)


class _Side(NamedTuple):
    """What the stops or the fleet say of skills, and the unread columns that may say more."""

    named: set[str]
    flags: set[str]  # the keys of its columns of yes and no
    suggested: dict[Column, set[str]]  # by their headers
    others: dict[Column, set[str]]

    @classmethod
    def of(cls, table: Table, flags: set[str]) -> "_Side":
        side = cls(skills_in(table, table.columns["skills"]) if "skills" in table.columns else set(), flags, {}, {})
        for column in (each for each in table.unread if may_be_a_rule(each) and not holds_flags(table, each)):
            skills = skills_in(table, column)
            if skills and max(map(len, skills)) <= sizes.ID_LENGTH:
                if suggests(column, SKILL) and not table.vocabulary.term(column.name):  # as `Required vehicle`
                    side.suggested[column] = skills
                elif not any(map(readings, skills)) and not is_for_people(table, column):
                    side.others[column] = skills
        return side


def _keys(*groups: set[str]) -> set[str]:
    return {key_of(skill) for skills in groups for skill in skills}


def _guess_list(table: Table | None, column: Column, side: _Side) -> None:
    if table and "skills" not in table.columns:
        table.guess("skills", column, "a list of skills")
        side.named.update(skills_in(table, column))


def _flag_columns(table: Table, units: set[str]) -> list[Column]:
    def may_be_a_skill(column: Column) -> bool:
        if column.chosen:
            return getattr(table.vocabulary.meaning(column.name), "field", "") == "skills"
        return bool(key_of(_name(column))) and not names_a_load(column) and canonical(column.name) not in units

    candidates = filter(may_be_a_skill, table.unread)
    return [column for column in candidates if holds_flags(table, column) or not table.values(column)]


def _name(column: Column) -> str:
    """`Needs tail lift? (Y/N)` as `tail lift`."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", column.header or column.letters)
    name = re.sub(r" ?[(\[].*|\W+$", "", plain(spaced))
    return _AROUND_A_SKILL.sub("", name) or name
