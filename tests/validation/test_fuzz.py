"""Whatever passes validation can be evaluated and solved. Whatever does not is refused, and crashes nothing."""

import math
from collections.abc import Iterator

from google.protobuf.descriptor import FieldDescriptor
from google.protobuf.message import Message
from hypothesis import given, note
from hypothesis import strategies as st

import haiso
from haiso import json_mapping, v1
from haiso.engine.validation import validate
from tests.builders import solve
from tests.strategies import examples, problems

_EXTREMES = {
    FieldDescriptor.TYPE_DOUBLE: (0, 1e-300, 1e-6, 0.5, 90, 1e5, 1e9, 1e12, -1, -1e12, 1e300, math.inf, math.nan),
    FieldDescriptor.TYPE_UINT32: (0, 1, 2**31 - 1, 2**31, 2**32 - 1),
    FieldDescriptor.TYPE_INT32: (0, -1, 2**31 - 1, -(2**31)),
    FieldDescriptor.TYPE_STRING: ("", "place0", "stop0", "配送"),
    FieldDescriptor.TYPE_BOOL: (False, True),
}


def _fields(message: Message) -> Iterator[tuple[Message, FieldDescriptor]]:
    for field in message.DESCRIPTOR.fields:
        value = getattr(message, field.name)
        if field.message_type is None or field.message_type.GetOptions().map_entry:
            yield message, field
        elif field.is_repeated:
            for entry in value:
                yield from _fields(entry)
        elif not field.containing_oneof or message.HasField(field.name):
            yield from _fields(value)


@st.composite
def strained_problems(draw: st.DrawFn) -> v1.Problem:
    """Problems with fields set to extremes one by one, each change being kept if validation passes it."""
    problem = draw(problems(most_stops=4))
    random = draw(st.randoms(use_true_random=True))
    for _ in range(30):
        changed = v1.Problem.FromString(problem.SerializeToString())
        message, field = random.choice(list(_fields(changed)))
        value = getattr(message, field.name)
        if field.message_type:
            value["kg"] = random.choice(_EXTREMES[field.message_type.fields_by_name["value"].type])
        elif not field.is_repeated:
            setattr(message, field.name, random.choice(_EXTREMES[field.type]))
        elif value:
            value[random.randrange(len(value))] = random.choice(_EXTREMES[field.type])
        try:
            validate(changed)
        except haiso.InvalidInputError as refusal:
            assert all(fault.field and fault.description for fault in refusal.faults)
        else:
            problem = changed
    return problem


@examples(100)
@given(strained_problems())
def test_a_valid_problem_with_extreme_values_gets_a_sound_plan(problem: v1.Problem) -> None:
    note(json_mapping.dumps(problem))
    plan = solve(problem, iterations=300)
    assert haiso.evaluate(problem, plan).routes == plan.routes
    for each in (plan, haiso.evaluate(problem)):
        assert math.isfinite(each.summary.cost) and 0 <= each.summary.satisfaction <= 1
        assert all(math.isfinite(aspiration.weight) for aspiration in each.aspirations)
