"""Breaks, rests and traffic, as kernels read them."""

from collections.abc import Sequence

from solver_core import model
from solver_core.anneal.tables.layout import NO_LIMIT, Break, Period, Rest
from solver_core.native.structs import Table
from solver_core.traffic import FREE_FLOW, Traffic


def encode_breaks(kinds: Sequence[model.Vehicle], origin: int) -> Table[Break]:
    """Those of each kind in turn."""
    breaks = [pause for kind in kinds for pause in kind.breaks]
    return Break.table(
        len(breaks),
        opens=[pause.window.start - origin for pause in breaks],
        closes=[pause.window.end - origin for pause in breaks],
        duration=[pause.duration for pause in breaks],
    )


def encode_rests(kinds: Sequence[model.Vehicle]) -> Table[Rest]:
    """Those of each kind in turn."""
    rests = [rest for kind in kinds for rest in kind.rests]
    clocks = [clock for kind in kinds for clock in kind.clocks]
    return Rest.table(
        len(rests),
        duration=[rest.duration for rest in rests],
        after_driving=[rest.after_driving for rest in rests],
        after_working=[rest.after_working for rest in rests],
        driven=[clock.driving for clock in clocks],
        worked=[clock.working for clock in clocks],
        by_length=[index for kind in kinds for index in _longest_first(kind.rests)],
    )


def first_periods(kinds: Sequence[model.Vehicle]) -> dict[Traffic, int]:
    """Where the periods of each traffic begin. A free road is the first."""
    firsts, top = {}, 0
    for traffic in dict.fromkeys([FREE_FLOW, *(kind.traffic for kind in kinds)]):
        firsts[traffic], top = top, top + len(traffic.factors)
    return firsts


def encode_traffic(kinds: Sequence[model.Vehicle], origin: int) -> Table[Period]:
    """The periods of each traffic in turn, the last of each without an end."""
    every = first_periods(kinds)
    ends = [end for traffic in every for end in (*(edge - origin for edge in traffic.edges), NO_LIMIT)]
    return Period.table(len(ends), ends=ends, factor=[factor for traffic in every for factor in traffic.factors])


def _longest_first(rests: Sequence[model.Rest]) -> list[int]:
    return sorted(range(len(rests)), key=lambda index: -rests[index].duration)
