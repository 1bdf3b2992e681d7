"""Aspirations as short flags: `--spread 1h`, `--stops-per-route 8..12`, `--load 70..100:110`."""

import click

from haiso.formats.numbers import parse_number, plain
from haiso.formats.times import parse_duration
from haiso.v1.problem_pb2 import Aspiration
from solver_core.aspirations import Unit


def parse_level(unit: Unit, text: str) -> float:
    """A level as typed: 30min, -5min, 6 or 110%."""
    if unit is Unit.SECOND:
        return -parse_duration(text[1:]) if text.startswith("-") else parse_duration(text.removeprefix("+"))
    return parse_number(text.removesuffix("%") if unit is Unit.PERCENT else text)


class Percent(click.ParamType[float]):
    """`5%` or `5`."""

    name = "percent"

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> float:
        try:
            percent = parse_level(Unit.PERCENT, plain(value).strip())
        except ValueError as error:
            self.fail(f"{value!r} {error}; give a percentage, such as 5%", param, ctx)
        if percent < 0:
            self.fail(f"{value!r} is negative", param, ctx)
        return percent


class Levels(click.ParamType[Aspiration]):
    """`[LIMIT:]IDEAL..IDEAL[:LIMIT]`, the trapezoid's corners in order. Without `..` it is the upper side."""

    name = "levels"

    def __init__(self, unit: Unit) -> None:
        self._unit = unit

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> Aspiration:
        lower, _, upper = plain(value).rpartition("..")
        corners: dict[str, float] = {}
        for names, texts in (
            (("ideal_min", "limit_min"), lower.split(":")[::-1]),
            (("ideal_max", "limit_max"), upper.split(":")),
        ):
            if len(texts) > len(names):
                self.fail(f"{value!r} has too many levels; the most is LIMIT:IDEAL..IDEAL:LIMIT", param, ctx)
            for name, text in zip(names, texts, strict=False):
                try:
                    corners |= {name: parse_level(self._unit, text.strip())} if text else {}
                except ValueError as error:
                    self.fail(f"{text!r} {error}", param, ctx)
        if not corners:
            self.fail(f"{value!r} states no level", param, ctx)
        return Aspiration(**corners)
