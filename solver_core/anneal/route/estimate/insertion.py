"""An insertion that is being priced."""

from typing import Annotated, NamedTuple

import numpy as np

from solver_core.anneal.route.energy import Weights
from solver_core.anneal.route.estimate.times import near
from solver_core.anneal.route.legs import leg
from solver_core.anneal.route.state import Cells, Figures, Route
from solver_core.anneal.tables.layout import HORIZON, MAX_BREAKS, NO_ROAD, Tables
from solver_core.native import lanes
from solver_core.native.jit import inline, jit
from solver_core.native.structs import Floats, Record, Singles

# The rows of `Pricing.notes`: how much longer the last insertion that was priced makes the route, at each position;
# then what a pickup adds there, and when the vehicle then reaches the next cell.
LONGER, PRICES, SECONDS, METRES, GAPS, LATENESS, ARRIVALS = range(7)


class Insertion(Record):
    """One node, or two in a row, to go between two cells."""

    stop: int  # whose goods come with it
    first: int
    second: int  # or -1
    between: int  # seconds from the first to the second
    # What it adds besides the legs to and from it, and its own time.
    seconds: float
    metres: float
    gaps: float
    lateness: float
    # With a reload in it.
    reload_opens: int
    own_trip: bool
    # Held, the vehicle leaves each cell no sooner than a floor plus the cell's busy time, and may leave `sooner`.
    held: bool
    floors: Annotated[Floats, MAX_BREAKS + 1]
    sooner: int
    noting: bool
    keeps_rules: bool  # no place that breaks one will do
    aspiration_share: float  # how much of the aspirations' weights it heeds


class Pricing(NamedTuple):
    """What a price depends on, besides the problem and the route."""

    insertion: Insertion
    weights: Weights
    totals: Figures  # of the plan
    notes: Singles  # [row, lane]


def new_pricing(weights: Weights, totals: Figures) -> Pricing:
    """Prices that follow these weights and this plan."""
    return Pricing(Insertion.one(), weights, totals, np.zeros((ARRIVALS + MAX_BREAKS + 1, lanes.WIDTH), np.float32))


@inline
def single(insertion: Insertion, node: int) -> None:
    """Price one node."""
    insertion.first, insertion.second, insertion.between, insertion.sooner = node, -1, 0, 0
    insertion.seconds = insertion.metres = insertion.gaps = insertion.lateness = 0.0
    insertion.own_trip = insertion.held = insertion.noting = False


@jit
def double(problem: Tables, route: Route, insertion: Insertion, first: int, second: int) -> None:
    """Price two nodes in a row."""
    single(insertion, first)
    places = problem.nodes[first].place, problem.nodes[second].place
    seconds, metres = leg(problem.roads, problem.kinds[route.kind].profile, places[0], places[1])
    insertion.second, insertion.reload_opens = second, -HORIZON
    if seconds == NO_ROAD:
        insertion.gaps = 1.0
    else:
        insertion.between, insertion.metres = seconds, metres


@jit
def hold_for_release(problem: Tables, cells: Cells, route: Route, insertion: Insertion, opener: int) -> None:
    """The trip that leaves from this position waits for the stop's goods."""
    kind, cell = problem.kinds[route.kind], route.start + opener
    release, leave_by = near(problem.nodes[insertion.stop].release), -HORIZON
    for taken in range(kind.breaks + 1):
        if cells.late_after[taken, cell] <= route.lateness:
            leave_by = max(leave_by, cells.latest[taken, cell] + cells.dwell[cell])
    if insertion.own_trip or leave_by == -HORIZON:
        leave_by = release
    insertion.held, insertion.lateness = True, max(release - leave_by, 0)
    insertion.floors[0] = min(release, leave_by) - cells.busy[cell]
    for taken in range(kind.breaks):
        pause = problem.breaks[kind.first_break + taken]
        # A break after the start can also lie before the route, and delay it no more than the release does.
        insertion.floors[taken + 1] = insertion.floors[taken] + (pause.duration if release <= pause.opens else 0)


@jit
def follow_pickup(problem: Tables, cells: Cells, route: Route, pricing: Pricing, position: int, lane: int) -> None:
    """Price a shipment's delivery, with its pickup after this position, as noted in this lane."""
    insertion, notes, kind = pricing.insertion, pricing.notes, problem.kinds[route.kind]
    single(insertion, problem.nodes[insertion.stop].partner)
    insertion.seconds, insertion.metres, insertion.gaps = notes[SECONDS, lane], notes[METRES, lane], notes[GAPS, lane]
    if problem.uses.timed:
        cell = route.start + position
        insertion.held, insertion.lateness = True, notes[LATENESS, lane]
        for taken in range(kind.breaks + 1):
            floor = notes[ARRIVALS + taken, lane] - float(cells.busy[cell] + cells.leg_duration[cell])
            if taken:
                floor = min(floor, insertion.floors[taken - 1] + problem.breaks[kind.first_break + taken - 1].duration)
            insertion.floors[taken] = floor
