from haiso.v1 import plan_pb2 as _plan_pb2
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
    __slots__ = ("depot", "vehicles", "capacity", "shift", "skills", "speed", "sheet", "column", "decimal", "time_zone", "driver_rules", "traffic")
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
    DRIVER_RULES_FIELD_NUMBER: _ClassVar[int]
    TRAFFIC_FIELD_NUMBER: _ClassVar[int]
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
    driver_rules: str
    traffic: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, depot: _Optional[str] = ..., vehicles: _Optional[int] = ..., capacity: _Optional[_Iterable[str]] = ..., shift: _Optional[str] = ..., skills: _Optional[str] = ..., speed: _Optional[float] = ..., sheet: _Optional[str] = ..., column: _Optional[_Iterable[str]] = ..., decimal: _Optional[str] = ..., time_zone: _Optional[str] = ..., driver_rules: _Optional[str] = ..., traffic: _Optional[_Iterable[str]] = ...) -> None: ...

class ReadProblemResponse(_message.Message):
    __slots__ = ("problem", "faults", "warnings", "stops", "fleet", "worksheets")
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    FAULTS_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    STOPS_FIELD_NUMBER: _ClassVar[int]
    FLEET_FIELD_NUMBER: _ClassVar[int]
    WORKSHEETS_FIELD_NUMBER: _ClassVar[int]
    problem: _problem_pb2.Problem
    faults: _containers.RepeatedCompositeFieldContainer[Remark]
    warnings: _containers.RepeatedCompositeFieldContainer[Remark]
    stops: Sheet
    fleet: Sheet
    worksheets: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, problem: _Optional[_Union[_problem_pb2.Problem, _Mapping]] = ..., faults: _Optional[_Iterable[_Union[Remark, _Mapping]]] = ..., warnings: _Optional[_Iterable[_Union[Remark, _Mapping]]] = ..., stops: _Optional[_Union[Sheet, _Mapping]] = ..., fleet: _Optional[_Union[Sheet, _Mapping]] = ..., worksheets: _Optional[_Iterable[str]] = ...) -> None: ...

class Remark(_message.Message):
    __slots__ = ("place", "description", "table", "rows", "column", "setting")
    PLACE_FIELD_NUMBER: _ClassVar[int]
    DESCRIPTION_FIELD_NUMBER: _ClassVar[int]
    TABLE_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    COLUMN_FIELD_NUMBER: _ClassVar[int]
    SETTING_FIELD_NUMBER: _ClassVar[int]
    place: str
    description: str
    table: str
    rows: _containers.RepeatedScalarFieldContainer[int]
    column: str
    setting: str
    def __init__(self, place: _Optional[str] = ..., description: _Optional[str] = ..., table: _Optional[str] = ..., rows: _Optional[_Iterable[int]] = ..., column: _Optional[str] = ..., setting: _Optional[str] = ...) -> None: ...

class Sheet(_message.Message):
    __slots__ = ("name", "header_row", "columns", "rows", "fields")
    NAME_FIELD_NUMBER: _ClassVar[int]
    HEADER_ROW_FIELD_NUMBER: _ClassVar[int]
    COLUMNS_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    FIELDS_FIELD_NUMBER: _ClassVar[int]
    name: str
    header_row: int
    columns: _containers.RepeatedCompositeFieldContainer[SheetColumn]
    rows: _containers.RepeatedCompositeFieldContainer[SheetRow]
    fields: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, name: _Optional[str] = ..., header_row: _Optional[int] = ..., columns: _Optional[_Iterable[_Union[SheetColumn, _Mapping]]] = ..., rows: _Optional[_Iterable[_Union[SheetRow, _Mapping]]] = ..., fields: _Optional[_Iterable[str]] = ...) -> None: ...

class SheetColumn(_message.Message):
    __slots__ = ("letters", "header", "field", "unit", "written_unit", "total")
    LETTERS_FIELD_NUMBER: _ClassVar[int]
    HEADER_FIELD_NUMBER: _ClassVar[int]
    FIELD_FIELD_NUMBER: _ClassVar[int]
    UNIT_FIELD_NUMBER: _ClassVar[int]
    WRITTEN_UNIT_FIELD_NUMBER: _ClassVar[int]
    TOTAL_FIELD_NUMBER: _ClassVar[int]
    letters: str
    header: str
    field: str
    unit: str
    written_unit: str
    total: float
    def __init__(self, letters: _Optional[str] = ..., header: _Optional[str] = ..., field: _Optional[str] = ..., unit: _Optional[str] = ..., written_unit: _Optional[str] = ..., total: _Optional[float] = ...) -> None: ...

class SheetRow(_message.Message):
    __slots__ = ("number", "cells", "id", "lat", "lon")
    NUMBER_FIELD_NUMBER: _ClassVar[int]
    CELLS_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    LAT_FIELD_NUMBER: _ClassVar[int]
    LON_FIELD_NUMBER: _ClassVar[int]
    number: int
    cells: _containers.RepeatedScalarFieldContainer[str]
    id: str
    lat: float
    lon: float
    def __init__(self, number: _Optional[int] = ..., cells: _Optional[_Iterable[str]] = ..., id: _Optional[str] = ..., lat: _Optional[float] = ..., lon: _Optional[float] = ...) -> None: ...

class RenderPlanRequest(_message.Message):
    __slots__ = ("problem", "format", "plan")
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    FORMAT_FIELD_NUMBER: _ClassVar[int]
    PLAN_FIELD_NUMBER: _ClassVar[int]
    problem: _problem_pb2.Problem
    format: str
    plan: _plan_pb2.Plan
    def __init__(self, problem: _Optional[_Union[_problem_pb2.Problem, _Mapping]] = ..., format: _Optional[str] = ..., plan: _Optional[_Union[_plan_pb2.Plan, _Mapping]] = ...) -> None: ...

class RenderPlanResponse(_message.Message):
    __slots__ = ("file",)
    FILE_FIELD_NUMBER: _ClassVar[int]
    file: File
    def __init__(self, file: _Optional[_Union[File, _Mapping]] = ...) -> None: ...
