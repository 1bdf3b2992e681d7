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
    __slots__ = ("file", "fleet", "settings", "encoding", "rounding", "places", "chosen", "lookup_time_s", "like")
    class ChosenEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: Point
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[Point, _Mapping]] = ...) -> None: ...
    FILE_FIELD_NUMBER: _ClassVar[int]
    FLEET_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    ENCODING_FIELD_NUMBER: _ClassVar[int]
    ROUNDING_FIELD_NUMBER: _ClassVar[int]
    PLACES_FIELD_NUMBER: _ClassVar[int]
    CHOSEN_FIELD_NUMBER: _ClassVar[int]
    LOOKUP_TIME_S_FIELD_NUMBER: _ClassVar[int]
    LIKE_FIELD_NUMBER: _ClassVar[int]
    file: File
    fleet: File
    settings: SheetSettings
    encoding: str
    rounding: str
    places: File
    chosen: _containers.MessageMap[str, Point]
    lookup_time_s: float
    like: File
    def __init__(self, file: _Optional[_Union[File, _Mapping]] = ..., fleet: _Optional[_Union[File, _Mapping]] = ..., settings: _Optional[_Union[SheetSettings, _Mapping]] = ..., encoding: _Optional[str] = ..., rounding: _Optional[str] = ..., places: _Optional[_Union[File, _Mapping]] = ..., chosen: _Optional[_Mapping[str, Point]] = ..., lookup_time_s: _Optional[float] = ..., like: _Optional[_Union[File, _Mapping]] = ...) -> None: ...

class SheetSettings(_message.Message):
    __slots__ = ("depot", "vehicles", "capacity", "shift", "skills", "speed", "sheet", "column", "decimal", "time_zone", "driver_rules", "traffic", "breaks", "match", "skip_unplaced", "within_km")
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
    BREAKS_FIELD_NUMBER: _ClassVar[int]
    MATCH_FIELD_NUMBER: _ClassVar[int]
    SKIP_UNPLACED_FIELD_NUMBER: _ClassVar[int]
    WITHIN_KM_FIELD_NUMBER: _ClassVar[int]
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
    breaks: _containers.RepeatedScalarFieldContainer[str]
    match: str
    skip_unplaced: bool
    within_km: float
    def __init__(self, depot: _Optional[str] = ..., vehicles: _Optional[int] = ..., capacity: _Optional[_Iterable[str]] = ..., shift: _Optional[str] = ..., skills: _Optional[str] = ..., speed: _Optional[float] = ..., sheet: _Optional[str] = ..., column: _Optional[_Iterable[str]] = ..., decimal: _Optional[str] = ..., time_zone: _Optional[str] = ..., driver_rules: _Optional[str] = ..., traffic: _Optional[_Iterable[str]] = ..., breaks: _Optional[_Iterable[str]] = ..., match: _Optional[str] = ..., skip_unplaced: bool = ..., within_km: _Optional[float] = ...) -> None: ...

class ReadProblemResponse(_message.Message):
    __slots__ = ("problem", "faults", "warnings", "stops", "fleet", "worksheets", "placements", "places", "addresses_left", "geocoder_failure")
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    FAULTS_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    STOPS_FIELD_NUMBER: _ClassVar[int]
    FLEET_FIELD_NUMBER: _ClassVar[int]
    WORKSHEETS_FIELD_NUMBER: _ClassVar[int]
    PLACEMENTS_FIELD_NUMBER: _ClassVar[int]
    PLACES_FIELD_NUMBER: _ClassVar[int]
    ADDRESSES_LEFT_FIELD_NUMBER: _ClassVar[int]
    GEOCODER_FAILURE_FIELD_NUMBER: _ClassVar[int]
    problem: _problem_pb2.Problem
    faults: _containers.RepeatedCompositeFieldContainer[Remark]
    warnings: _containers.RepeatedCompositeFieldContainer[Remark]
    stops: Sheet
    fleet: Sheet
    worksheets: _containers.RepeatedScalarFieldContainer[str]
    placements: _containers.RepeatedCompositeFieldContainer[Placement]
    places: File
    addresses_left: int
    geocoder_failure: str
    def __init__(self, problem: _Optional[_Union[_problem_pb2.Problem, _Mapping]] = ..., faults: _Optional[_Iterable[_Union[Remark, _Mapping]]] = ..., warnings: _Optional[_Iterable[_Union[Remark, _Mapping]]] = ..., stops: _Optional[_Union[Sheet, _Mapping]] = ..., fleet: _Optional[_Union[Sheet, _Mapping]] = ..., worksheets: _Optional[_Iterable[str]] = ..., placements: _Optional[_Iterable[_Union[Placement, _Mapping]]] = ..., places: _Optional[_Union[File, _Mapping]] = ..., addresses_left: _Optional[int] = ..., geocoder_failure: _Optional[str] = ...) -> None: ...

class Placement(_message.Message):
    __slots__ = ("row", "end", "key", "name", "address", "position", "found_by", "note", "candidates")
    ROW_FIELD_NUMBER: _ClassVar[int]
    END_FIELD_NUMBER: _ClassVar[int]
    KEY_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    ADDRESS_FIELD_NUMBER: _ClassVar[int]
    POSITION_FIELD_NUMBER: _ClassVar[int]
    FOUND_BY_FIELD_NUMBER: _ClassVar[int]
    NOTE_FIELD_NUMBER: _ClassVar[int]
    CANDIDATES_FIELD_NUMBER: _ClassVar[int]
    row: int
    end: str
    key: str
    name: str
    address: str
    position: Point
    found_by: str
    note: str
    candidates: _containers.RepeatedCompositeFieldContainer[Point]
    def __init__(self, row: _Optional[int] = ..., end: _Optional[str] = ..., key: _Optional[str] = ..., name: _Optional[str] = ..., address: _Optional[str] = ..., position: _Optional[_Union[Point, _Mapping]] = ..., found_by: _Optional[str] = ..., note: _Optional[str] = ..., candidates: _Optional[_Iterable[_Union[Point, _Mapping]]] = ...) -> None: ...

class Point(_message.Message):
    __slots__ = ("lat", "lon", "label")
    LAT_FIELD_NUMBER: _ClassVar[int]
    LON_FIELD_NUMBER: _ClassVar[int]
    LABEL_FIELD_NUMBER: _ClassVar[int]
    lat: float
    lon: float
    label: str
    def __init__(self, lat: _Optional[float] = ..., lon: _Optional[float] = ..., label: _Optional[str] = ...) -> None: ...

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
