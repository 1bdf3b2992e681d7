"""Advice that is worded for the command line names flags. A caller of the API has fields in their place."""

import re

from haiso import v1

__all__ = ["field_for", "with_fields", "without_advice_to_the_operator"]

_FIELDS = {
    **{f"--{name.replace('_', '-')}": f"settings.{name}" for name in v1.SheetSettings.DESCRIPTOR.fields_by_name},
    **{f"--{name}": name for name in ("fleet", "encoding", "places", "like")},
    "--break": "settings.breaks",
    "--round": "rounding",
    "--output": "format",
    "--osrm": "travel.osrm",
}
_FLAG = re.compile(r"(?<![^\s(])(--[a-z][a-z-]+)(?: FILE)?")


def field_for(place: str) -> str:
    """The field for a fault's place, if that is a flag."""
    return _FIELDS.get(place, place)


def with_fields(text: str) -> str:
    """'add --capacity kg=N' becomes 'add `settings.capacity` kg=N'."""
    text = text.replace("--geocoder URL", "ask the operator for a geocoder").replace(" or --like PLAN", "")
    return _FLAG.sub(lambda found: f"`{_FIELDS[found[1]]}`" if found[1] in _FIELDS else found[0], text)


def without_advice_to_the_operator(text: str) -> str:
    """No field can name an OSRM server, so the clause that says how to is left out."""
    return re.sub(r"[;,] [^;,\n]{0,80} --osrm\b.*", "", text) if "--osrm" in text else text
