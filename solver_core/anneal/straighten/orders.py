"""Orders of a route's visits: which of two is the better, and the best that is known for each set of stops."""

import math
from typing import Annotated, NamedTuple

import numpy as np

from solver_core.anneal.route.pay import premium
from solver_core.anneal.route.state import Cells, Route
from solver_core.anneal.route.trapezoid import judge
from solver_core.anneal.tables.layout import Aspiration, Tables
from solver_core.anneal.tables.terms import ARRIVAL, DURATION, LOAD, OWN, TOLERANCE
from solver_core.native.dice import scrambled
from solver_core.native.jit import inline, jit
from solver_core.native.structs import Floats, Ints, Record, Table, zeros

# The orders of so many sets of stops are remembered; a power of two.
REMEMBERED = 2**15
MISSES = 2 * len(OWN)


class Order(Record):
    """One way for a vehicle to serve a set of stops."""

    key: int  # a hash of the vehicle and the set
    sequence: int  # and one of the order
    size: int
    misses: Annotated[Floats, MISSES]  # the shortfall and the steps past a limit, in each of its own aspirations
    cost: float
    duration: float
    # In the memory only.
    first: int  # where its visits begin
    moves: int  # of the longest annealing of its set of stops


class Written(Record):
    """How many visits the memory has ever been given."""

    visits: int


class Memory(NamedTuple):
    """New orders overwrite old ones."""

    orders: Table[Order]  # by key
    visits: Ints  # a ring
    written: Written


def new_memory(most_visits: int) -> Memory:
    """An empty one. Pages that are never written to take no memory."""
    return Memory(Order.table(REMEMBERED), zeros(16 * max(REMEMBERED, most_visits)), Written.one())


def learn(memory: Memory, other: Memory) -> None:
    """Know what another memory does, and nothing else."""
    np.copyto(np.asarray(memory.orders), np.asarray(other.orders))
    memory.visits[:], memory.written.visits = other.visits, other.written.visits


@jit
def describe(order: Order, problem: Tables, own: Table[Aspiration], cells: Cells, route: Route) -> None:
    """Fill in a measured route's order, by the problem's prices and the route's own aspirations."""
    order.key = order.sequence = scrambled(-route.number if route.locked + route.locked_pauses else ~route.kind << 32)
    for cell in range(route.start + 1, route.start + route.size + 1):
        order.key += scrambled(cells.node[cell]) if cells.node[cell] < problem.stops else 0
        order.sequence = scrambled(order.sequence + cells.node[cell])
    kind, figures, misses = problem.kinds[route.kind], route.figures, order.misses
    misses[0], misses[1] = figures.shortfall[ARRIVAL], figures.steps[ARRIVAL]
    _, misses[2], misses[3] = judge(own[LOAD], route.fullest)
    _, misses[4], misses[5] = judge(own[DURATION], figures.duration)
    order.size, order.duration = route.size, figures.duration
    order.cost = kind.per_second * figures.duration + premium(kind, figures.duration) + kind.per_metre * route.distance


@jit
def is_no_worse(problem: Tables, order: Order, other: Order) -> bool:
    """In any of its own aspirations, and then in cost, duration and reloads. Under a cap, it may not be dearer."""
    gains = False
    for index in range(MISSES):
        if order.misses[index] > other.misses[index] + TOLERANCE:
            return False
        gains |= order.misses[index] < other.misses[index] - TOLERANCE
    if abs(order.cost - other.cost) > TOLERANCE * other.cost:
        return order.cost < other.cost or (gains and problem.cost_cap == math.inf)
    return gains or (order.duration, order.size) <= (other.duration, other.size)


@inline
def recall(memory: Memory, key: int) -> Order:
    """The entry in which the order for this key is, or would be. Its key is another if there is none."""
    known = memory.orders[key & (REMEMBERED - 1)]
    if memory.written.visits - known.first > len(memory.visits):
        known.key = ~key
    return known


@jit
def remember(memory: Memory, order: Order, cells: Cells, route: Route) -> None:
    """Keep a route that has been described."""
    order.first = memory.written.visits
    memory.written.visits += order.size
    memory.orders[order.key & (REMEMBERED - 1)] = order
    for index in range(order.size):
        memory.visits[(order.first + index) % len(memory.visits)] = cells.node[route.start + 1 + index]


@inline
def spell_out(memory: Memory, order: Order, cells: Cells) -> None:
    """Write a remembered order in `cells.sequence`."""
    for index in range(order.size):
        cells.sequence[index] = memory.visits[(order.first + index) % len(memory.visits)]
