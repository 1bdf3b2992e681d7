"""All that a phase tells a chain for one round, and the one place where that is written."""

import math
from typing import NamedTuple

import numpy as np

from solver_core.anneal.chain.state import Chain
from solver_core.anneal.tables.terms import SPREAD
from solver_core.native.structs import Floats


class Mode(NamedTuple):
    """Each field is explained where kernels read it: in `Steering`, `Weights` or `Move`. Arrays are by term."""

    temperature: float
    target: float
    period: int
    floor: Floats
    ceiling: Floats
    least_growth: Floats  # within the ceiling, a weight ends the round at least this many times as high
    aim_min: Floats
    aim_max: Floats
    strict: bool
    skip_markup: float
    room_price: float
    haste: float
    shortfall_units: float
    least_effort: float
    most_effort: float
    thorough: bool = False
    least_band: float = 0.0
    affordable: float = math.inf
    conceded_shortfall: Floats | float = 0.0
    conceded_steps: Floats | float = 0.0
    holding: bool = False
    absence_step: float = 0.0  # absences are counted unless this is 0
    fleet_is_closed: bool = False


def write(chain: Chain, mode: Mode) -> None:
    """Between rounds."""
    steering, weights, move = chain.steering, chain.weights, chain.draft.move
    steering.temperature, steering.target, steering.period = mode.temperature, mode.target, mode.period
    steering.floor[:] = np.clip(weights.of * mode.least_growth, mode.floor, mode.ceiling)
    steering.ceiling[:] = mode.ceiling
    steering.conceded_shortfall[:], steering.conceded_steps[:] = mode.conceded_shortfall, mode.conceded_steps
    steering.strict, steering.holding, steering.absence_step = mode.strict, mode.holding, mode.absence_step
    steering.least_effort, steering.most_effort, steering.thorough = mode.least_effort, mode.most_effort, mode.thorough
    steering.effort, steering.affordable = (
        np.clip(steering.effort, mode.least_effort, mode.most_effort),
        mode.affordable,
    )
    weights.aim_min[:], weights.aim_max[:], weights.shortfall_units = mode.aim_min, mode.aim_max, mode.shortfall_units
    weights.band = max(mode.least_band, mode.aim_max[SPREAD])
    weights.skip_markup, weights.room_price, weights.haste = mode.skip_markup, mode.room_price, mode.haste
    move.counts_absences, move.fleet_is_closed = mode.absence_step > 0, mode.fleet_is_closed
