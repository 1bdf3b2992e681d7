from haiso.v1 import problem_pb2 as _problem_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Method(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    METHOD_UNSPECIFIED: _ClassVar[Method]
    METHOD_ANNEAL: _ClassVar[Method]
    METHOD_PAPER: _ClassVar[Method]
    METHOD_PAPER_FIXED_WEIGHTS: _ClassVar[Method]

class UnassignedReason(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    UNASSIGNED_REASON_UNSPECIFIED: _ClassVar[UnassignedReason]
    UNASSIGNED_REASON_CAPACITY: _ClassVar[UnassignedReason]
    UNASSIGNED_REASON_SKILL: _ClassVar[UnassignedReason]
    UNASSIGNED_REASON_WINDOW: _ClassVar[UnassignedReason]
    UNASSIGNED_REASON_SHIFT: _ClassVar[UnassignedReason]
    UNASSIGNED_REASON_NO_ROAD: _ClassVar[UnassignedReason]
    UNASSIGNED_REASON_ROUTE_LIMIT: _ClassVar[UnassignedReason]
    UNASSIGNED_REASON_BREAK: _ClassVar[UnassignedReason]
    UNASSIGNED_REASON_NO_PLACE: _ClassVar[UnassignedReason]
    UNASSIGNED_REASON_CHEAPER_TO_SKIP: _ClassVar[UnassignedReason]
    UNASSIGNED_REASON_SKIPPED_FOR_ASPIRATION: _ClassVar[UnassignedReason]
    UNASSIGNED_REASON_NOT_IN_ROUTES: _ClassVar[UnassignedReason]
    UNASSIGNED_REASON_REST: _ClassVar[UnassignedReason]
    UNASSIGNED_REASON_ALLOWED_VEHICLES: _ClassVar[UnassignedReason]
    UNASSIGNED_REASON_PINNED: _ClassVar[UnassignedReason]
    UNASSIGNED_REASON_PRIORITY: _ClassVar[UnassignedReason]
    UNASSIGNED_REASON_TOGETHER: _ClassVar[UnassignedReason]
    UNASSIGNED_REASON_FAILED: _ClassVar[UnassignedReason]

class Rule(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    RULE_UNSPECIFIED: _ClassVar[Rule]
    RULE_CAPACITY: _ClassVar[Rule]
    RULE_SKILL: _ClassVar[Rule]
    RULE_WINDOW: _ClassVar[Rule]
    RULE_SHIFT: _ClassVar[Rule]
    RULE_NO_ROAD: _ClassVar[Rule]
    RULE_MAX_DURATION: _ClassVar[Rule]
    RULE_MAX_DISTANCE: _ClassVar[Rule]
    RULE_MAX_STOPS: _ClassVar[Rule]
    RULE_RELOAD: _ClassVar[Rule]
    RULE_BREAK: _ClassVar[Rule]
    RULE_REPEATED_STOP: _ClassVar[Rule]
    RULE_SHIPMENT: _ClassVar[Rule]
    RULE_ON_BOARD: _ClassVar[Rule]
    RULE_REST: _ClassVar[Rule]
    RULE_MAX_DRIVING: _ClassVar[Rule]
    RULE_ALLOWED_VEHICLES: _ClassVar[Rule]
    RULE_PINNED: _ClassVar[Rule]
    RULE_TOGETHER: _ClassVar[Rule]
METHOD_UNSPECIFIED: Method
METHOD_ANNEAL: Method
METHOD_PAPER: Method
METHOD_PAPER_FIXED_WEIGHTS: Method
UNASSIGNED_REASON_UNSPECIFIED: UnassignedReason
UNASSIGNED_REASON_CAPACITY: UnassignedReason
UNASSIGNED_REASON_SKILL: UnassignedReason
UNASSIGNED_REASON_WINDOW: UnassignedReason
UNASSIGNED_REASON_SHIFT: UnassignedReason
UNASSIGNED_REASON_NO_ROAD: UnassignedReason
UNASSIGNED_REASON_ROUTE_LIMIT: UnassignedReason
UNASSIGNED_REASON_BREAK: UnassignedReason
UNASSIGNED_REASON_NO_PLACE: UnassignedReason
UNASSIGNED_REASON_CHEAPER_TO_SKIP: UnassignedReason
UNASSIGNED_REASON_SKIPPED_FOR_ASPIRATION: UnassignedReason
UNASSIGNED_REASON_NOT_IN_ROUTES: UnassignedReason
UNASSIGNED_REASON_REST: UnassignedReason
UNASSIGNED_REASON_ALLOWED_VEHICLES: UnassignedReason
UNASSIGNED_REASON_PINNED: UnassignedReason
UNASSIGNED_REASON_PRIORITY: UnassignedReason
UNASSIGNED_REASON_TOGETHER: UnassignedReason
UNASSIGNED_REASON_FAILED: UnassignedReason
RULE_UNSPECIFIED: Rule
RULE_CAPACITY: Rule
RULE_SKILL: Rule
RULE_WINDOW: Rule
RULE_SHIFT: Rule
RULE_NO_ROAD: Rule
RULE_MAX_DURATION: Rule
RULE_MAX_DISTANCE: Rule
RULE_MAX_STOPS: Rule
RULE_RELOAD: Rule
RULE_BREAK: Rule
RULE_REPEATED_STOP: Rule
RULE_SHIPMENT: Rule
RULE_ON_BOARD: Rule
RULE_REST: Rule
RULE_MAX_DRIVING: Rule
RULE_ALLOWED_VEHICLES: Rule
RULE_PINNED: Rule
RULE_TOGETHER: Rule

class Options(_message.Message):
    __slots__ = ("time_limit_s", "iterations", "seed", "threads", "method")
    TIME_LIMIT_S_FIELD_NUMBER: _ClassVar[int]
    ITERATIONS_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    THREADS_FIELD_NUMBER: _ClassVar[int]
    METHOD_FIELD_NUMBER: _ClassVar[int]
    time_limit_s: float
    iterations: int
    seed: int
    threads: int
    method: Method
    def __init__(self, time_limit_s: _Optional[float] = ..., iterations: _Optional[int] = ..., seed: _Optional[int] = ..., threads: _Optional[int] = ..., method: _Optional[_Union[Method, str]] = ...) -> None: ...

class Plan(_message.Message):
    __slots__ = ("routes", "unassigned", "aspirations", "summary", "violations", "warnings", "changes")
    ROUTES_FIELD_NUMBER: _ClassVar[int]
    UNASSIGNED_FIELD_NUMBER: _ClassVar[int]
    ASPIRATIONS_FIELD_NUMBER: _ClassVar[int]
    SUMMARY_FIELD_NUMBER: _ClassVar[int]
    VIOLATIONS_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    CHANGES_FIELD_NUMBER: _ClassVar[int]
    routes: _containers.RepeatedCompositeFieldContainer[Route]
    unassigned: _containers.RepeatedCompositeFieldContainer[Unassigned]
    aspirations: _containers.RepeatedCompositeFieldContainer[AspirationResult]
    summary: Summary
    violations: _containers.RepeatedCompositeFieldContainer[Violation]
    warnings: _containers.RepeatedScalarFieldContainer[str]
    changes: _containers.RepeatedCompositeFieldContainer[Change]
    def __init__(self, routes: _Optional[_Iterable[_Union[Route, _Mapping]]] = ..., unassigned: _Optional[_Iterable[_Union[Unassigned, _Mapping]]] = ..., aspirations: _Optional[_Iterable[_Union[AspirationResult, _Mapping]]] = ..., summary: _Optional[_Union[Summary, _Mapping]] = ..., violations: _Optional[_Iterable[_Union[Violation, _Mapping]]] = ..., warnings: _Optional[_Iterable[str]] = ..., changes: _Optional[_Iterable[_Union[Change, _Mapping]]] = ...) -> None: ...

class Change(_message.Message):
    __slots__ = ("stop", "before", "after")
    STOP_FIELD_NUMBER: _ClassVar[int]
    BEFORE_FIELD_NUMBER: _ClassVar[int]
    AFTER_FIELD_NUMBER: _ClassVar[int]
    stop: str
    before: Assignment
    after: Assignment
    def __init__(self, stop: _Optional[str] = ..., before: _Optional[_Union[Assignment, _Mapping]] = ..., after: _Optional[_Union[Assignment, _Mapping]] = ...) -> None: ...

class Assignment(_message.Message):
    __slots__ = ("vehicle", "copy", "start_s")
    VEHICLE_FIELD_NUMBER: _ClassVar[int]
    COPY_FIELD_NUMBER: _ClassVar[int]
    START_S_FIELD_NUMBER: _ClassVar[int]
    vehicle: str
    copy: int
    start_s: int
    def __init__(self, vehicle: _Optional[str] = ..., copy: _Optional[int] = ..., start_s: _Optional[int] = ...) -> None: ...

class Route(_message.Message):
    __slots__ = ("vehicle", "copy", "departure_s", "return_s", "duration_s", "distance_m", "cost", "steps", "done", "position", "stopped", "on_board", "return_distance_m", "return_driving_s", "silent", "tracking")
    VEHICLE_FIELD_NUMBER: _ClassVar[int]
    COPY_FIELD_NUMBER: _ClassVar[int]
    DEPARTURE_S_FIELD_NUMBER: _ClassVar[int]
    RETURN_S_FIELD_NUMBER: _ClassVar[int]
    DURATION_S_FIELD_NUMBER: _ClassVar[int]
    DISTANCE_M_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    STEPS_FIELD_NUMBER: _ClassVar[int]
    DONE_FIELD_NUMBER: _ClassVar[int]
    POSITION_FIELD_NUMBER: _ClassVar[int]
    STOPPED_FIELD_NUMBER: _ClassVar[int]
    ON_BOARD_FIELD_NUMBER: _ClassVar[int]
    RETURN_DISTANCE_M_FIELD_NUMBER: _ClassVar[int]
    RETURN_DRIVING_S_FIELD_NUMBER: _ClassVar[int]
    SILENT_FIELD_NUMBER: _ClassVar[int]
    TRACKING_FIELD_NUMBER: _ClassVar[int]
    vehicle: str
    copy: int
    departure_s: int
    return_s: int
    duration_s: int
    distance_m: float
    cost: float
    steps: _containers.RepeatedCompositeFieldContainer[_problem_pb2.Step]
    done: int
    position: _problem_pb2.Position
    stopped: bool
    on_board: _containers.RepeatedScalarFieldContainer[str]
    return_distance_m: float
    return_driving_s: int
    silent: bool
    tracking: _problem_pb2.Tracking
    def __init__(self, vehicle: _Optional[str] = ..., copy: _Optional[int] = ..., departure_s: _Optional[int] = ..., return_s: _Optional[int] = ..., duration_s: _Optional[int] = ..., distance_m: _Optional[float] = ..., cost: _Optional[float] = ..., steps: _Optional[_Iterable[_Union[_problem_pb2.Step, _Mapping]]] = ..., done: _Optional[int] = ..., position: _Optional[_Union[_problem_pb2.Position, _Mapping]] = ..., stopped: bool = ..., on_board: _Optional[_Iterable[str]] = ..., return_distance_m: _Optional[float] = ..., return_driving_s: _Optional[int] = ..., silent: bool = ..., tracking: _Optional[_Union[_problem_pb2.Tracking, _Mapping]] = ...) -> None: ...

class Unassigned(_message.Message):
    __slots__ = ("stop", "reason", "detail")
    STOP_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    DETAIL_FIELD_NUMBER: _ClassVar[int]
    stop: str
    reason: UnassignedReason
    detail: str
    def __init__(self, stop: _Optional[str] = ..., reason: _Optional[_Union[UnassignedReason, str]] = ..., detail: _Optional[str] = ...) -> None: ...

class AspirationResult(_message.Message):
    __slots__ = ("measure", "satisfaction", "achieved", "weight", "misses", "proof")
    MEASURE_FIELD_NUMBER: _ClassVar[int]
    SATISFACTION_FIELD_NUMBER: _ClassVar[int]
    ACHIEVED_FIELD_NUMBER: _ClassVar[int]
    WEIGHT_FIELD_NUMBER: _ClassVar[int]
    MISSES_FIELD_NUMBER: _ClassVar[int]
    PROOF_FIELD_NUMBER: _ClassVar[int]
    measure: str
    satisfaction: float
    achieved: float
    weight: float
    misses: _containers.RepeatedCompositeFieldContainer[Miss]
    proof: str
    def __init__(self, measure: _Optional[str] = ..., satisfaction: _Optional[float] = ..., achieved: _Optional[float] = ..., weight: _Optional[float] = ..., misses: _Optional[_Iterable[_Union[Miss, _Mapping]]] = ..., proof: _Optional[str] = ...) -> None: ...

class Miss(_message.Message):
    __slots__ = ("vehicle", "copy", "stop", "value", "by", "past_limit")
    VEHICLE_FIELD_NUMBER: _ClassVar[int]
    COPY_FIELD_NUMBER: _ClassVar[int]
    STOP_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    BY_FIELD_NUMBER: _ClassVar[int]
    PAST_LIMIT_FIELD_NUMBER: _ClassVar[int]
    vehicle: str
    copy: int
    stop: str
    value: float
    by: float
    past_limit: bool
    def __init__(self, vehicle: _Optional[str] = ..., copy: _Optional[int] = ..., stop: _Optional[str] = ..., value: _Optional[float] = ..., by: _Optional[float] = ..., past_limit: bool = ...) -> None: ...

class Summary(_message.Message):
    __slots__ = ("cost", "duration_s", "distance_m", "vehicles_used", "duration_stddev_s", "satisfaction", "iterations", "elapsed_s", "duration_spread_s", "cost_without_aspirations")
    COST_FIELD_NUMBER: _ClassVar[int]
    DURATION_S_FIELD_NUMBER: _ClassVar[int]
    DISTANCE_M_FIELD_NUMBER: _ClassVar[int]
    VEHICLES_USED_FIELD_NUMBER: _ClassVar[int]
    DURATION_STDDEV_S_FIELD_NUMBER: _ClassVar[int]
    SATISFACTION_FIELD_NUMBER: _ClassVar[int]
    ITERATIONS_FIELD_NUMBER: _ClassVar[int]
    ELAPSED_S_FIELD_NUMBER: _ClassVar[int]
    DURATION_SPREAD_S_FIELD_NUMBER: _ClassVar[int]
    COST_WITHOUT_ASPIRATIONS_FIELD_NUMBER: _ClassVar[int]
    cost: float
    duration_s: float
    distance_m: float
    vehicles_used: int
    duration_stddev_s: float
    satisfaction: float
    iterations: int
    elapsed_s: float
    duration_spread_s: float
    cost_without_aspirations: float
    def __init__(self, cost: _Optional[float] = ..., duration_s: _Optional[float] = ..., distance_m: _Optional[float] = ..., vehicles_used: _Optional[int] = ..., duration_stddev_s: _Optional[float] = ..., satisfaction: _Optional[float] = ..., iterations: _Optional[int] = ..., elapsed_s: _Optional[float] = ..., duration_spread_s: _Optional[float] = ..., cost_without_aspirations: _Optional[float] = ...) -> None: ...

class Violation(_message.Message):
    __slots__ = ("rule", "vehicle", "copy", "stop", "detail")
    RULE_FIELD_NUMBER: _ClassVar[int]
    VEHICLE_FIELD_NUMBER: _ClassVar[int]
    COPY_FIELD_NUMBER: _ClassVar[int]
    STOP_FIELD_NUMBER: _ClassVar[int]
    DETAIL_FIELD_NUMBER: _ClassVar[int]
    rule: Rule
    vehicle: str
    copy: int
    stop: str
    detail: str
    def __init__(self, rule: _Optional[_Union[Rule, str]] = ..., vehicle: _Optional[str] = ..., copy: _Optional[int] = ..., stop: _Optional[str] = ..., detail: _Optional[str] = ...) -> None: ...

class Progress(_message.Message):
    __slots__ = ("fraction_done", "temperature", "satisfaction", "satisfaction_target", "terms", "best_cost", "best_satisfaction", "iterations", "elapsed_s", "baseline")
    FRACTION_DONE_FIELD_NUMBER: _ClassVar[int]
    TEMPERATURE_FIELD_NUMBER: _ClassVar[int]
    SATISFACTION_FIELD_NUMBER: _ClassVar[int]
    SATISFACTION_TARGET_FIELD_NUMBER: _ClassVar[int]
    TERMS_FIELD_NUMBER: _ClassVar[int]
    BEST_COST_FIELD_NUMBER: _ClassVar[int]
    BEST_SATISFACTION_FIELD_NUMBER: _ClassVar[int]
    ITERATIONS_FIELD_NUMBER: _ClassVar[int]
    ELAPSED_S_FIELD_NUMBER: _ClassVar[int]
    BASELINE_FIELD_NUMBER: _ClassVar[int]
    fraction_done: float
    temperature: float
    satisfaction: float
    satisfaction_target: float
    terms: _containers.RepeatedCompositeFieldContainer[Term]
    best_cost: float
    best_satisfaction: float
    iterations: int
    elapsed_s: float
    baseline: Baseline
    def __init__(self, fraction_done: _Optional[float] = ..., temperature: _Optional[float] = ..., satisfaction: _Optional[float] = ..., satisfaction_target: _Optional[float] = ..., terms: _Optional[_Iterable[_Union[Term, _Mapping]]] = ..., best_cost: _Optional[float] = ..., best_satisfaction: _Optional[float] = ..., iterations: _Optional[int] = ..., elapsed_s: _Optional[float] = ..., baseline: _Optional[_Union[Baseline, _Mapping]] = ...) -> None: ...

class Baseline(_message.Message):
    __slots__ = ("is_final", "cost", "required_unassigned", "longest_route_s", "waiting_s", "priority_unassigned")
    IS_FINAL_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    REQUIRED_UNASSIGNED_FIELD_NUMBER: _ClassVar[int]
    LONGEST_ROUTE_S_FIELD_NUMBER: _ClassVar[int]
    WAITING_S_FIELD_NUMBER: _ClassVar[int]
    PRIORITY_UNASSIGNED_FIELD_NUMBER: _ClassVar[int]
    is_final: bool
    cost: float
    required_unassigned: int
    longest_route_s: float
    waiting_s: float
    priority_unassigned: int
    def __init__(self, is_final: bool = ..., cost: _Optional[float] = ..., required_unassigned: _Optional[int] = ..., longest_route_s: _Optional[float] = ..., waiting_s: _Optional[float] = ..., priority_unassigned: _Optional[int] = ...) -> None: ...

class Term(_message.Message):
    __slots__ = ("measure", "satisfaction", "weight")
    MEASURE_FIELD_NUMBER: _ClassVar[int]
    SATISFACTION_FIELD_NUMBER: _ClassVar[int]
    WEIGHT_FIELD_NUMBER: _ClassVar[int]
    measure: str
    satisfaction: float
    weight: float
    def __init__(self, measure: _Optional[str] = ..., satisfaction: _Optional[float] = ..., weight: _Optional[float] = ...) -> None: ...
