from haiso.v1 import plan_pb2 as _plan_pb2
from haiso.v1 import problem_pb2 as _problem_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Update(_message.Message):
    __slots__ = ("now", "done", "failed", "late", "broken", "add", "cancel", "move", "problem", "restore")
    NOW_FIELD_NUMBER: _ClassVar[int]
    DONE_FIELD_NUMBER: _ClassVar[int]
    FAILED_FIELD_NUMBER: _ClassVar[int]
    LATE_FIELD_NUMBER: _ClassVar[int]
    BROKEN_FIELD_NUMBER: _ClassVar[int]
    ADD_FIELD_NUMBER: _ClassVar[int]
    CANCEL_FIELD_NUMBER: _ClassVar[int]
    MOVE_FIELD_NUMBER: _ClassVar[int]
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    RESTORE_FIELD_NUMBER: _ClassVar[int]
    now: Now
    done: Done
    failed: Failed
    late: Late
    broken: Broken
    add: Add
    cancel: Cancel
    move: Move
    problem: _problem_pb2.Problem
    restore: Restore
    def __init__(self, now: _Optional[_Union[Now, _Mapping]] = ..., done: _Optional[_Union[Done, _Mapping]] = ..., failed: _Optional[_Union[Failed, _Mapping]] = ..., late: _Optional[_Union[Late, _Mapping]] = ..., broken: _Optional[_Union[Broken, _Mapping]] = ..., add: _Optional[_Union[Add, _Mapping]] = ..., cancel: _Optional[_Union[Cancel, _Mapping]] = ..., move: _Optional[_Union[Move, _Mapping]] = ..., problem: _Optional[_Union[_problem_pb2.Problem, _Mapping]] = ..., restore: _Optional[_Union[Restore, _Mapping]] = ...) -> None: ...

class Now(_message.Message):
    __slots__ = ("time_s", "assume_done")
    TIME_S_FIELD_NUMBER: _ClassVar[int]
    ASSUME_DONE_FIELD_NUMBER: _ClassVar[int]
    time_s: int
    assume_done: bool
    def __init__(self, time_s: _Optional[int] = ..., assume_done: bool = ...) -> None: ...

class Done(_message.Message):
    __slots__ = ("stop", "start_s", "departure_s", "vehicle", "copy")
    STOP_FIELD_NUMBER: _ClassVar[int]
    START_S_FIELD_NUMBER: _ClassVar[int]
    DEPARTURE_S_FIELD_NUMBER: _ClassVar[int]
    VEHICLE_FIELD_NUMBER: _ClassVar[int]
    COPY_FIELD_NUMBER: _ClassVar[int]
    stop: str
    start_s: int
    departure_s: int
    vehicle: str
    copy: int
    def __init__(self, stop: _Optional[str] = ..., start_s: _Optional[int] = ..., departure_s: _Optional[int] = ..., vehicle: _Optional[str] = ..., copy: _Optional[int] = ...) -> None: ...

class Failed(_message.Message):
    __slots__ = ("stop", "time_s", "windows", "vehicle", "copy")
    STOP_FIELD_NUMBER: _ClassVar[int]
    TIME_S_FIELD_NUMBER: _ClassVar[int]
    WINDOWS_FIELD_NUMBER: _ClassVar[int]
    VEHICLE_FIELD_NUMBER: _ClassVar[int]
    COPY_FIELD_NUMBER: _ClassVar[int]
    stop: str
    time_s: int
    windows: _containers.RepeatedCompositeFieldContainer[_problem_pb2.Window]
    vehicle: str
    copy: int
    def __init__(self, stop: _Optional[str] = ..., time_s: _Optional[int] = ..., windows: _Optional[_Iterable[_Union[_problem_pb2.Window, _Mapping]]] = ..., vehicle: _Optional[str] = ..., copy: _Optional[int] = ...) -> None: ...

class Late(_message.Message):
    __slots__ = ("vehicle", "copy", "by_s")
    VEHICLE_FIELD_NUMBER: _ClassVar[int]
    COPY_FIELD_NUMBER: _ClassVar[int]
    BY_S_FIELD_NUMBER: _ClassVar[int]
    vehicle: str
    copy: int
    by_s: int
    def __init__(self, vehicle: _Optional[str] = ..., copy: _Optional[int] = ..., by_s: _Optional[int] = ...) -> None: ...

class Broken(_message.Message):
    __slots__ = ("vehicle", "copy")
    VEHICLE_FIELD_NUMBER: _ClassVar[int]
    COPY_FIELD_NUMBER: _ClassVar[int]
    vehicle: str
    copy: int
    def __init__(self, vehicle: _Optional[str] = ..., copy: _Optional[int] = ...) -> None: ...

class Add(_message.Message):
    __slots__ = ("stops", "locations", "shipments", "must_fit")
    STOPS_FIELD_NUMBER: _ClassVar[int]
    LOCATIONS_FIELD_NUMBER: _ClassVar[int]
    SHIPMENTS_FIELD_NUMBER: _ClassVar[int]
    MUST_FIT_FIELD_NUMBER: _ClassVar[int]
    stops: _containers.RepeatedCompositeFieldContainer[_problem_pb2.Stop]
    locations: _containers.RepeatedCompositeFieldContainer[_problem_pb2.Location]
    shipments: _containers.RepeatedCompositeFieldContainer[_problem_pb2.Shipment]
    must_fit: bool
    def __init__(self, stops: _Optional[_Iterable[_Union[_problem_pb2.Stop, _Mapping]]] = ..., locations: _Optional[_Iterable[_Union[_problem_pb2.Location, _Mapping]]] = ..., shipments: _Optional[_Iterable[_Union[_problem_pb2.Shipment, _Mapping]]] = ..., must_fit: bool = ...) -> None: ...

class Cancel(_message.Message):
    __slots__ = ("stop",)
    STOP_FIELD_NUMBER: _ClassVar[int]
    stop: str
    def __init__(self, stop: _Optional[str] = ...) -> None: ...

class Move(_message.Message):
    __slots__ = ("stop", "vehicle", "copy", "before", "pin")
    STOP_FIELD_NUMBER: _ClassVar[int]
    VEHICLE_FIELD_NUMBER: _ClassVar[int]
    COPY_FIELD_NUMBER: _ClassVar[int]
    BEFORE_FIELD_NUMBER: _ClassVar[int]
    PIN_FIELD_NUMBER: _ClassVar[int]
    stop: str
    vehicle: str
    copy: int
    before: str
    pin: bool
    def __init__(self, stop: _Optional[str] = ..., vehicle: _Optional[str] = ..., copy: _Optional[int] = ..., before: _Optional[str] = ..., pin: bool = ...) -> None: ...

class Restore(_message.Message):
    __slots__ = ("revision",)
    REVISION_FIELD_NUMBER: _ClassVar[int]
    revision: int
    def __init__(self, revision: _Optional[int] = ...) -> None: ...

class Quote(_message.Message):
    __slots__ = ("slot", "possible", "vehicle", "copy", "start_s", "extra_cost", "largest_delay_s", "reason", "detail")
    SLOT_FIELD_NUMBER: _ClassVar[int]
    POSSIBLE_FIELD_NUMBER: _ClassVar[int]
    VEHICLE_FIELD_NUMBER: _ClassVar[int]
    COPY_FIELD_NUMBER: _ClassVar[int]
    START_S_FIELD_NUMBER: _ClassVar[int]
    EXTRA_COST_FIELD_NUMBER: _ClassVar[int]
    LARGEST_DELAY_S_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    DETAIL_FIELD_NUMBER: _ClassVar[int]
    slot: _problem_pb2.Window
    possible: bool
    vehicle: str
    copy: int
    start_s: int
    extra_cost: float
    largest_delay_s: int
    reason: _plan_pb2.UnassignedReason
    detail: str
    def __init__(self, slot: _Optional[_Union[_problem_pb2.Window, _Mapping]] = ..., possible: bool = ..., vehicle: _Optional[str] = ..., copy: _Optional[int] = ..., start_s: _Optional[int] = ..., extra_cost: _Optional[float] = ..., largest_delay_s: _Optional[int] = ..., reason: _Optional[_Union[_plan_pb2.UnassignedReason, str]] = ..., detail: _Optional[str] = ...) -> None: ...
