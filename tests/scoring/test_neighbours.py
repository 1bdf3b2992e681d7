"""The pairs over which overlap is taken, against a plain sort of every leg."""

import numpy as np
import pytest

from solver_core.neighbours import neighbour_pairs
from solver_core.travel import Estimate, Matrix, Plane

SIZE = 400


def plain_pairs(travel, places):
    def there_and_back(one, other):
        legs = travel.leg(one, other), travel.leg(other, one)
        return sum(2**33 if leg is None else leg.duration for leg in legs)

    def nearest(one):
        return sorted((each for each in places if each != one), key=lambda each: (there_and_back(one, each), each))

    return [[one, other] for one in places for other in nearest(one)[:5]]


def city(random):
    points = random.normal([1, 1, 1], 1e-4, (SIZE, 3))
    return Estimate(points / np.linalg.norm(points, axis=1)[:, None], 11.0, 1.3)


def grid_with_ties(random):
    return Plane(random.integers(0, 25, (SIZE, 2)).astype(float), truncate=True)


def one_way_streets(random):
    return Matrix(*random.integers(-1, 30, (2, SIZE, SIZE), np.int32))


@pytest.mark.parametrize("make", [city, grid_with_ties, one_way_streets])
@pytest.mark.parametrize("count", [0, 1, 2, 6, 270])
def test_each_location_is_paired_with_its_five_nearest_and_ties_go_by_order(make, count):
    random = np.random.default_rng(count)
    travel, places = make(random), sorted(random.permutation(SIZE)[:count].tolist())
    assert neighbour_pairs(travel, places * 2).tolist() == plain_pairs(travel, places)
