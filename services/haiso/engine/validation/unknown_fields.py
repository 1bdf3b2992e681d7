"""Fields that a newer client sent in binary. To ignore one would drop its rule in silence."""

from google.protobuf.message import Message
from google.protobuf.unknown_fields import UnknownFieldSet

from haiso.engine.validation.faults import Faults, refuse
from haiso.engine.validation.limits import MAX_STEPS
from haiso.errors import Fault


def reject_unknown_fields(message: Message, path: str = "") -> None:
    """Raise InvalidInputError, with the path and number of each field that this version does not know."""
    refuse(_unknown(message, path))


def _unknown(message: Message, path: str) -> Faults:
    unknown = UnknownFieldSet(message)
    for index in range(len(unknown)):
        description = f"unknown field number {unknown[index].field_number} in {message.DESCRIPTOR.name}"
        yield Fault(path.removesuffix("."), f"{description}; the client may be newer than this service")
    for field, value in message.ListFields():
        if field.message_type is None or field.message_type.GetOptions().map_entry:
            continue
        if not field.is_repeated:
            yield from _unknown(value, f"{path}{field.name}.")
        elif len(value) <= MAX_STEPS:  # A longer list is past every limit, and is refused for that without a walk.
            for index, entry in enumerate(value):
                yield from _unknown(entry, f"{path}{field.name}[{index}].")
