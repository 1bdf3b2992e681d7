"""Aspirations as short flags: `--balance 75min`, `--stops-per-route 8..12`, `--load 70..100:110`."""

from collections.abc import Callable
from dataclasses import dataclass

import click

from haiso.formats.numbers import parse_number, plain
from haiso.formats.times import parse_duration
from haiso.v1.problem_pb2 import Aspiration


def _seconds(text: str) -> float:
    return -parse_duration(text[1:]) if text.startswith("-") else parse_duration(text.removeprefix("+"))


def _percent(text: str) -> float:
    return parse_number(text.removesuffix("%"))


@dataclass(frozen=True)
class Measure:
    """A field of `Aspirations`, as the command line knows it."""

    field: str
    flag: str
    label: str
    parse: Callable[[str], float]
    help: str


MEASURES = {
    measure.field: measure
    for measure in (
        Measure("load_percent", "--load", "Load", _percent, "Each vehicle's load, such as 70%.. or 100:110."),
        Measure("arrival_deviation_s", "--lateness", "Lateness", _seconds, "Time past a window, such as 0:15min."),
        Measure("vehicles_used", "--vehicles-used", "Vehicles used", parse_number, "Such as 6, or 6:8."),
        Measure("duration_stddev_s", "--balance", "Balance", _seconds, "Deviation of route durations, such as 75min."),
        Measure("route_duration_s", "--route-duration", "Route duration", _seconds, "Such as 8h, or 6h..8h."),
        Measure("stops_per_route", "--stops-per-route", "Stops per route", parse_number, "Such as 12, or 8..12."),
        Measure("stops_moved", "--moved", "Stops moved", parse_number, "From the given routes, such as 0, or 5:20."),
    )
}


class Levels(click.ParamType[Aspiration]):
    """`[LIMIT:]IDEAL..IDEAL[:LIMIT]`, the trapezoid's corners in order. Without `..` it is the upper side."""

    name = "levels"

    def __init__(self, measure: Measure) -> None:
        self._measure = measure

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
                    corners |= {name: self._measure.parse(text.strip())} if text else {}
                except ValueError as error:
                    self.fail(f"{text!r} {error}", param, ctx)
        if not corners:
            self.fail(f"{value!r} states no level", param, ctx)
        return Aspiration(**corners)
