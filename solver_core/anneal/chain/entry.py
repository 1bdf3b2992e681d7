"""All that Python asks of a chain. One kernel does it all, as several would each compile what they share."""

import itertools

import numpy as np

from solver_core.anneal.chain import loop, padding, plans
from solver_core.anneal.chain.best import consider
from solver_core.anneal.chain.state import Chain, forget_best
from solver_core.anneal.route.state import BEST, END, PAUSES_PER_LEG
from solver_core.anneal.tables.fleet import Pauses, Snapshot
from solver_core.native.jit import kernel
from solver_core.native.structs import Ints, Mask, by_reference, zeros

_ANNEAL, _ADOPT, _EXPORT, _FILL, _STRAIGHTEN, _PAUSES = range(6)
_NO_MASKS, _NO_STOPS = (np.zeros(0, np.bool_), np.zeros(0, np.bool_)), zeros(0)


def anneal(chain: Chain, moves: int) -> None:
    """Try this many moves at the chain's temperature."""
    _perform(chain, _ANNEAL, moves, chain.best.plan, _NO_MASKS, _NO_STOPS)


def adopt(chain: Chain, plan: Snapshot, own_routes: Mask, own_stops: Mask) -> None:
    """Go on from this plan, changing only these routes and, of the unassigned stops, only these."""
    _perform(chain, _ADOPT, 0, plan, (own_routes, own_stops), _NO_STOPS)


def export(chain: Chain, plan: Snapshot) -> None:
    """Write the current plan."""
    _perform(chain, _EXPORT, 0, plan, _NO_MASKS, _NO_STOPS)


def fill(chain: Chain, stops: Ints) -> None:
    """Insert those of these stops that are unassigned, in order and breaking no rule."""
    _perform(chain, _FILL, 0, chain.best.plan, _NO_MASKS, stops)


def straighten(chain: Chain, effort: int) -> None:
    """Straighten the chain's own routes with so many moves a stop. The result is its best plan, whatever was before."""
    forget_best(chain)
    _perform(chain, _STRAIGHTEN, effort, chain.best.plan, _NO_MASKS, _NO_STOPS)


def pauses_of(chain: Chain, plan: Snapshot, number: int) -> Pauses:
    """Where one route of a plan has its pauses, if its vehicle has rests or meets traffic."""
    _perform(chain, _PAUSES, number, plan, _NO_MASKS, _NO_STOPS)
    pauses = itertools.takewhile(lambda entry: entry != END, chain.draft.cells.clock.pauses[BEST])
    return [divmod(int(entry), PAUSES_PER_LEG) for entry in pauses]


@kernel
def _perform(state: Chain, task: int, number: int, plan: Snapshot, own: tuple[Mask, Mask], stops: Ints) -> None:
    chain = by_reference(state)
    if task == _ANNEAL:
        loop.anneal(chain, number)
    elif task == _ADOPT:
        plans.adopt(chain, plan, own[0], own[1])
    elif task == _EXPORT:
        plans.export(chain.draft, plan)
    elif task == _FILL:
        plans.fill(chain, stops)
    elif task == _STRAIGHTEN:
        padding.straighten_all(chain, number)
        consider(chain)
    else:
        plans.find_pauses(chain.draft, plan, number)
