"""Small problems for the paper's method."""

import random
from dataclasses import replace

import numpy as np

from solver_core.aspirations import Measure, Trapezoid
from solver_core.model import LOAD_SCALE, Problem, Reload, Stop, Vehicle, Window
from solver_core.paper.case import build_case
from solver_core.paper.metropolis import Bath, metropolis
from solver_core.paper.observation import Observation
from solver_core.paper.swap import new_state
from solver_core.travel import Estimate, Matrix, Plane, Travel

ASPIRATIONS = {
    Measure.LOAD_PERCENT: Trapezoid(0, 20, 100, 200),
    Measure.ARRIVAL_DEVIATION: Trapezoid(-900, 0, 0, 900),
    Measure.VEHICLES_USED: Trapezoid(0, 2, 2, 4),
    Measure.DURATION_STDDEV: Trapezoid(0, 0, 300, 1500),
}


def observe(problem: Problem, symbols: object) -> Observation:
    """What the kernels make of one string."""
    case, seen = build_case(problem), Observation()
    state = new_state(case, np.array(symbols, np.int64))
    metropolis(case, state, Bath(1.0, np.zeros(4), np.zeros(1, np.uint64)), 0, seen.sums)
    return seen


def load(*amounts: float) -> tuple[int, ...]:
    return tuple(round(amount * LOAD_SCALE) for amount in amounts)


def ten_minutes_apart(loads: list[float], *vehicles: Vehicle, **changes: object) -> Problem:
    """Location 0 is the depot, and stop i is at location i + 1."""
    size = len(loads) + 1
    problem = Problem(
        location_ids=tuple(map(str, range(size))),
        units=("kg",),
        travel=(Matrix(np.full((size, size), 600, np.int32)),),
        stops=tuple(Stop(f"s{index}", index + 1, load(amount), load(0)) for index, amount in enumerate(loads)),
        vehicles=vehicles,
    )
    return replace(problem, **changes)


def truck(**changes: object) -> Vehicle:
    return replace(Vehicle("truck", start=0, end=0, capacity=load(10)), **changes)


def random_problem(seed: int, *, stops: int = 9, reloads: bool = True) -> Problem:
    """Everything that the method models, mixed at random."""
    chance = random.Random(seed)
    places = stops + 2
    units = ("kg", "pallets")[: chance.randint(0, 2)]

    def stop(index: int) -> Stop:
        opens = chance.randrange(4000)
        windows = (Window(opens, opens + chance.randrange(3000)),) if chance.random() < 0.6 else ()
        delivery = load(*(chance.randint(0, 6) for _ in units))
        return Stop(f"s{index}", chance.randrange(places), delivery, (0,) * len(units), chance.randrange(200), windows)

    def vehicle(index: int) -> Vehicle:
        start = chance.choice([0, 1, None])
        reload = Reload((0, 1)[: chance.randint(1, 2)], chance.randrange(300), chance.choice([None, 1, 2, 3]))
        return Vehicle(
            f"v{index}",
            count=chance.randint(1, 4),
            start=start,
            end=chance.choice([start, start, 0, None]),
            profile=chance.randrange(2),
            capacity=load(*(chance.randint(6, 15) for _ in units)),
            shift=Window(chance.randrange(600)),
            reload=reload if reloads and chance.random() < 0.5 else None,
        )

    return Problem(
        location_ids=tuple(map(str, range(places))),
        units=units,
        travel=(_random_travel(chance, places), _random_travel(chance, places)),
        stops=tuple(map(stop, range(stops))),
        vehicles=tuple(map(vehicle, range(chance.randint(1, 3)))),
        aspirations=ASPIRATIONS,
        no_waiting=chance.random() < 0.5,
    )


def _random_travel(chance: random.Random, places: int) -> Travel:
    numbers = np.random.default_rng(chance.randrange(2**32))
    on_sphere = 1 + numbers.random((places, 3)) / 500
    return chance.choice(
        [
            Matrix(numbers.integers(0, 1200, (places, places), dtype=np.int32)),
            Plane(numbers.random((places, 2)) * 100, 10.0, chance.random() < 0.5),
            Estimate(on_sphere / np.linalg.norm(on_sphere, axis=1, keepdims=True), 11.0, 1.3),
        ]
    )
