import pytest

from haiso import InvalidInputError, v1
from haiso.calls.roads import KeptRoads
from haiso.engine import osrm
from tests.osrm.stand_in import in_a_row, stand_in


def with_places(problem, indices):
    return v1.Problem(locations=[problem.locations[index] for index in indices], travel=problem.travel)


def test_new_places_cost_one_request_for_each_block_and_give_the_matrix_of_a_whole_fetch():
    whole = in_a_row(252)
    first, later = with_places(whole, range(2, 252)), with_places(whole, [251, 0, *range(2, 250), 1, 0])
    with stand_in() as server:
        expected, roads = osrm.resolve(later, server.url)[0], KeptRoads({}, server.url)
        roads.resolve(first)
        roads, asked = KeptRoads(roads.sections_for(first, v1.Plan()), server.url), len(server.requests)
        assert roads.resolve(later) == expected
        assert len(server.requests) == asked + 3
        assert KeptRoads(roads.sections_for(later, v1.Plan()), None).resolve(later) == expected
        later.locations.add(id="nowhere")
        with pytest.raises(InvalidInputError, match=r"locations\[252\]"):
            roads.resolve(later)
