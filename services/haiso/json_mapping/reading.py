"""JSON to a message, with every fault named."""

import functools
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from google.protobuf.descriptor import Descriptor, FieldDescriptor
from google.protobuf.message import Message
from google.protobuf.timestamp_pb2 import Timestamp

from haiso.errors import Fault, InvalidInputError
from haiso.json_mapping.scalars import INTEGER_RANGES, MisfitError, convert, show, suggestion
from haiso.json_mapping.syntax import LongArray, Pairs, load

__all__ = ["parse"]

MessageT = TypeVar("MessageT", bound=Message)

_MAX_FAULTS = 20


def parse(source: str | bytes | bytearray | Pairs | Mapping[str, Any], message_class: type[MessageT]) -> MessageT:
    """Reads JSON text, or what `load` or `json.loads` made of it. Raises InvalidInputError with up to 20 faults."""
    message, reader = message_class(), _Reader()
    reader.read_message(load(source) if isinstance(source, str | bytes | bytearray) else source, message, _Place())
    if reader.faults:
        raise InvalidInputError(reader.faults)
    return message


@dataclass(frozen=True, slots=True)
class _Place:
    """A field's path, and the nearest thing around it that has an id."""

    path: str = ""
    owner: str = ""

    def field(self, name: str) -> "_Place":
        return _Place(f"{self.path}.{name}" if self.path else name, self.owner)

    def item(self, key: object) -> "_Place":
        return _Place(f"{self.path}[{key}]", self.owner)


class _Reader:
    def __init__(self) -> None:
        self.faults: list[Fault] = []

    def read_message(self, value: Any, message: Message, place: _Place) -> None:
        if isinstance(message, Timestamp):
            self._read_timestamp(value, message, place)
            return
        descriptor: Any = message.DESCRIPTOR
        pairs, fields = self._pairs(value, place), _fields_by_spelling(descriptor)
        if "id" in fields and (identifier := dict(pairs).get("id")) is not None:
            place = _Place(place.path, f"{_noun(descriptor.name)} {show(identifier)}")
        seen: set[str] = set()
        for key, member in pairs:
            field = fields.get(key)
            if field is None:
                hint = suggestion(str(key), [known.name for known in descriptor.fields])
                self._fault(place.field(show(key).strip('"')), f"unknown field {show(key)}; {hint}")
            elif field.name in seen:
                self._fault(place.field(field.name), f"{show(key)} is given twice")
            else:
                seen.add(field.name)
                if member is not None:
                    self._read_field(member, message, field, place.field(field.name))

    def _read_field(self, value: Any, message: Message, field: FieldDescriptor, place: _Place) -> None:
        if field.containing_oneof and (rival := message.WhichOneof(field.containing_oneof.name)):
            self._fault(place, f'give either "{rival}" or "{field.name}", not both')
        elif field.message_type and field.message_type.GetOptions().map_entry:
            self._read_map(value, getattr(message, field.name), field.message_type, place)
        elif field.is_repeated:
            self._read_list(value, getattr(message, field.name), field, place)
        elif field.message_type:
            getattr(message, field.name).SetInParent()
            self.read_message(value, getattr(message, field.name), place)
        elif (scalar := self._scalar(value, field, place)) is not None:
            setattr(message, field.name, scalar)

    def _read_map(self, value: Any, target: Any, entry: Descriptor, place: _Place) -> None:
        for key, member in self._pairs(value, place):
            entry_place = place.item(show(key))
            name = self._scalar(key, entry.fields_by_name["key"], entry_place)
            if name is None:
                continue
            if name in target:
                self._fault(entry_place, f"{show(key)} is given twice")
            if (field := entry.fields_by_name["value"]).message_type:
                self.read_message(member, target[name], entry_place)
            elif (amount := self._scalar(member, field, entry_place)) is not None:
                target[name] = amount

    def _read_list(self, value: Any, target: Any, field: FieldDescriptor, place: _Place) -> None:
        if isinstance(value, Pairs) or not isinstance(value, list | tuple | LongArray):
            self._fault(place, f"expected a list, got {show(value)}")
            return
        offset = 0
        for chunk in value.chunks() if isinstance(value, LongArray) else [value]:
            if field.message_type:
                for index, member in enumerate(chunk, offset):
                    self.read_message(member, target.add(), place.item(index))
            elif not _extend_with_integers(target, chunk, field):
                scalars = (self._scalar(member, field, place.item(index)) for index, member in enumerate(chunk, offset))
                target.extend([scalar for scalar in scalars if scalar is not None])
            offset += len(chunk)

    def _read_timestamp(self, value: Any, timestamp: Timestamp, place: _Place) -> None:
        try:
            timestamp.FromJsonString(value)
        except ValueError:
            self._fault(place, f'expected a time such as "2030-04-01T06:00:00Z", got {show(value)}')

    def _pairs(self, value: Any, place: _Place) -> Iterable[tuple[str, Any]]:
        if isinstance(value, Pairs):
            return value
        if isinstance(value, Mapping):
            return value.items()
        self._fault(place, f"expected an object, got {show(value)}")
        return ()

    def _scalar(self, value: Any, field: FieldDescriptor, place: _Place) -> Any:
        try:
            return convert(value, field)
        except MisfitError as misfit:
            self._fault(place, str(misfit))
            return None

    def _fault(self, place: _Place, sentence: str) -> None:
        self.faults.append(Fault(place.path, f"{place.owner}: {sentence}" if place.owner else sentence))
        if len(self.faults) == _MAX_FAULTS:
            raise InvalidInputError(self.faults) from None


def _extend_with_integers(target: Any, values: Any, field: FieldDescriptor) -> bool:
    """The fast path for matrices, whole floats included. False, with nothing added, if a value needs a closer look."""
    kinds = set(map(type, values))
    if field.cpp_type not in INTEGER_RANGES or not kinds <= {int, float}:
        return False
    length = len(target)
    try:
        integers = list(map(int, values)) if float in kinds else values
        if integers is not values and integers != values:
            return False
        target.extend(integers)
    except (ValueError, OverflowError):
        del target[length:]
        return False
    return True


def _noun(message_name: str) -> str:
    """What an id belongs to, in a user's words: the id in a request is a job's."""
    return "job" if message_name.endswith("Request") else message_name.lower()


@functools.cache
def _fields_by_spelling(descriptor: Descriptor) -> dict[str, FieldDescriptor]:
    return {spelling: field for field in descriptor.fields for spelling in (field.name, field.json_name)}
