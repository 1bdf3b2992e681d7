from haiso.v1 import problem_pb2 as _problem_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class File(_message.Message):
    __slots__ = ("name", "content")
    NAME_FIELD_NUMBER: _ClassVar[int]
    CONTENT_FIELD_NUMBER: _ClassVar[int]
    name: str
    content: bytes
    def __init__(self, name: _Optional[str] = ..., content: _Optional[bytes] = ...) -> None: ...

class ReadProblemRequest(_message.Message):
    __slots__ = ("file", "fleet", "settings", "encoding", "rounding")
    FILE_FIELD_NUMBER: _ClassVar[int]
    FLEET_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    ENCODING_FIELD_NUMBER: _ClassVar[int]
    ROUNDING_FIELD_NUMBER: _ClassVar[int]
    file: File
    fleet: File
    settings: SheetSettings
    encoding: str
    rounding: str
    def __init__(self, file: _Optional[_Union[File, _Mapping]] = ..., fleet: _Optional[_Union[File, _Mapping]] = ..., settings: _Optional[_Union[SheetSettings, _Mapping]] = ..., encoding: _Optional[str] = ..., rounding: _Optional[str] = ...) -> None: ...

class SheetSettings(_message.Message):
    __slots__ = ("depot", "vehicles", "capacity", "shift", "skills", "speed", "sheet", "column", "decimal", "time_zone")
    DEPOT_FIELD_NUMBER: _ClassVar[int]
    VEHICLES_FIELD_NUMBER: _ClassVar[int]
    CAPACITY_FIELD_NUMBER: _ClassVar[int]
    SHIFT_FIELD_NUMBER: _ClassVar[int]
    SKILLS_FIELD_NUMBER: _ClassVar[int]
    SPEED_FIELD_NUMBER: _ClassVar[int]
    SHEET_FIELD_NUMBER: _ClassVar[int]
    COLUMN_FIELD_NUMBER: _ClassVar[int]
    DECIMAL_FIELD_NUMBER: _ClassVar[int]
    TIME_ZONE_FIELD_NUMBER: _ClassVar[int]
    depot: str
    vehicles: int
    capacity: _containers.RepeatedScalarFieldContainer[str]
    shift: str
    skills: str
    speed: float
    sheet: str
    column: _containers.RepeatedScalarFieldContainer[str]
    decimal: str
    time_zone: str
    def __init__(self, depot: _Optional[str] = ..., vehicles: _Optional[int] = ..., capacity: _Optional[_Iterable[str]] = ..., shift: _Optional[str] = ..., skills: _Optional[str] = ..., speed: _Optional[float] = ..., sheet: _Optional[str] = ..., column: _Optional[_Iterable[str]] = ..., decimal: _Optional[str] = ..., time_zone: _Optional[str] = ...) -> None: ...

class ReadProblemResponse(_message.Message):
    __slots__ = ("problem",)
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    problem: _problem_pb2.Problem
    def __init__(self, problem: _Optional[_Union[_problem_pb2.Problem, _Mapping]] = ...) -> None: ...

class RenderPlanRequest(_message.Message):
    __slots__ = ("problem", "format")
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    FORMAT_FIELD_NUMBER: _ClassVar[int]
    problem: _problem_pb2.Problem
    format: str
    def __init__(self, problem: _Optional[_Union[_problem_pb2.Problem, _Mapping]] = ..., format: _Optional[str] = ...) -> None: ...

class RenderPlanResponse(_message.Message):
    __slots__ = ("file",)
    FILE_FIELD_NUMBER: _ClassVar[int]
    file: File
    def __init__(self, file: _Optional[_Union[File, _Mapping]] = ...) -> None: ...
