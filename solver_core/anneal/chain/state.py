"""One chain of the search: a draft under annealing, the steering of its weights, and the best plan that it has seen."""

import math
from typing import Annotated, NamedTuple

import numpy as np

from solver_core.anneal.moves.draft import Draft, new_draft
from solver_core.anneal.route.energy import Weights
from solver_core.anneal.straighten.bench import Bench, new_bench
from solver_core.anneal.tables.fleet import Numbering, Snapshot
from solver_core.anneal.tables.geography import Geography
from solver_core.anneal.tables.layout import Tables
from solver_core.anneal.tables.terms import ASPIRATIONS, TERMS
from solver_core.native.structs import Floats, Ints, Mask, Record, zeros
from solver_core.ranking import Rank

# Until steering begins, a first plan is as punctual as it can be.
_FIRST_WEIGHT = 1e9
# Fields of `Best.rank`.
PRIORITY, UNSERVED, OVERSPEND, COST = map(Rank._fields.index, ("priority", "unserved", "overspend", "cost"))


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
    affordable: float  # above this cost, the aspirations that a cap limits give way
    effort: float  # of straightening, in moves on the bench for each stop of a route
    least_effort: float
    most_effort: float
    straightened: int  # the moves on the bench that have been charged to the chain's own
    idle: int  # of the moves since the weights last changed, those that were given up for them
    thorough: bool  # every route that changes is straightened, even if padding would gain it nothing
    strict: bool  # no plan may break a hard rule
    holding: bool  # no move may give up an aspiration that counts as met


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
    rank: Floats  # the fields of a `Rank`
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
    bench: Bench


def new_chain(tables: Tables, geography: Geography, fleet: Numbering, seed: np.random.SeedSequence) -> Chain:
    """A chain that has yet to adopt a plan. Until it sees a valid one, its best is the start."""
    weights, rank, routes = Weights.one(of=_FIRST_WEIGHT, haste=tables.haste), np.zeros(len(Rank._fields)), fleet.routes
    best = Best(fleet.start_plan(), rank, Standing.one(), Filled.one(), zeros(routes), np.zeros(routes, np.bool_))
    bench = new_bench(tables, geography, fleet, *seed.spawn(1))
    chain = Chain(new_draft(tables, fleet, weights, seed), weights, Steering.one(affordable=math.inf), best, bench)
    forget_best(chain)
    return chain


def rank_of(chain: Chain) -> Rank:
    """Of a chain's best plan."""
    return Rank(*chain.best.rank.tolist())


def forget_best(chain: Chain) -> None:
    """Let the chain's next valid plan be its best."""
    chain.best.rank[[PRIORITY, UNSERVED]] = math.inf
