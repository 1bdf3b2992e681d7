"""One chain of the search: a draft under annealing, the steering of its weights, and the best plan that it has seen."""

import math
from typing import Annotated, NamedTuple

import numpy as np

from solver_core.anneal.moves.draft import Draft, new_draft
from solver_core.anneal.route.energy import Weights
from solver_core.anneal.tables.fleet import Numbering, Snapshot
from solver_core.anneal.tables.layout import Tables
from solver_core.anneal.tables.terms import ASPIRATIONS, TERMS
from solver_core.native.structs import Floats, Ints, Mask, Record, zeros

# Until steering begins, a first plan is as punctual as it can be.
_FIRST_WEIGHT = 1e9


class Steering(Record):
    """The upper layer: what the weights aim at, and what they have observed."""

    floor: Annotated[Floats, TERMS]
    ceiling: Annotated[Floats, TERMS]
    met: Annotated[Floats, TERMS]  # moves with each term met, since the weights last changed
    observed: Annotated[Floats, ASPIRATIONS]  # satisfaction summed over the slice's moves
    foreign: Annotated[Floats, TERMS]  # excess in the routes of other chains
    conceded_shortfall: Annotated[Floats, ASPIRATIONS]  # this much still counts as met
    conceded_steps: Annotated[Floats, ASPIRATIONS]
    temperature: float
    target: float  # the share of moves to spend with each term met
    period: int  # moves between changes of the weights
    moves: int  # since the last
    absence_step: float  # what the price of a stop's absence gains with each attempt that leaves it out
    strict: bool  # no plan may break a hard rule
    holding: bool  # no move may give up an aspiration that counts as met


class Rank(Record):
    """A plan that breaks no hard rule, in the order of the ranking. Lower is better."""

    unserved: float
    past_limit: float
    dissatisfaction: float
    steps: float
    cost: float


class Standing(Record):
    """How a plan fares in each aspiration."""

    shortfall: Annotated[Floats, ASPIRATIONS]
    steps: Annotated[Floats, ASPIRATIONS]
    value: Annotated[Floats, ASPIRATIONS]  # of those that are taken of the whole plan


class Filled(Record):
    """How much of the best plan's arrays is in use."""

    nodes: int
    stale: int


class Best(NamedTuple):
    """The best plan seen, and the routes in which the draft may differ from it."""

    plan: Snapshot
    rank: Rank
    standing: Standing
    filled: Filled
    stale: Ints
    is_stale: Mask


class Chain(NamedTuple):
    """All that one thread works on."""

    draft: Draft
    weights: Weights
    steering: Steering
    best: Best


def new_chain(tables: Tables, fleet: Numbering, seed: np.random.SeedSequence) -> Chain:
    """A chain that has yet to adopt a plan. Until it sees a valid one, its best is the start."""
    weights, rank, routes = Weights.one(of=_FIRST_WEIGHT), Rank.one(unserved=math.inf), fleet.routes
    best = Best(fleet.start_plan(), rank, Standing.one(), Filled.one(), zeros(routes), np.zeros(routes, np.bool_))
    return Chain(new_draft(tables, fleet, weights, seed), weights, Steering.one(), best)
