import datetime

from google.protobuf import timestamp_pb2 as _timestamp_pb2
from haiso.v1 import day_pb2 as _day_pb2
from haiso.v1 import files_pb2 as _files_pb2
from haiso.v1 import plan_pb2 as _plan_pb2
from haiso.v1 import problem_pb2 as _problem_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class JobState(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    JOB_STATE_UNSPECIFIED: _ClassVar[JobState]
    JOB_STATE_QUEUED: _ClassVar[JobState]
    JOB_STATE_RUNNING: _ClassVar[JobState]
    JOB_STATE_SUCCEEDED: _ClassVar[JobState]
    JOB_STATE_FAILED: _ClassVar[JobState]
    JOB_STATE_CANCELLED: _ClassVar[JobState]
JOB_STATE_UNSPECIFIED: JobState
JOB_STATE_QUEUED: JobState
JOB_STATE_RUNNING: JobState
JOB_STATE_SUCCEEDED: JobState
JOB_STATE_FAILED: JobState
JOB_STATE_CANCELLED: JobState

class Job(_message.Message):
    __slots__ = ("id", "state", "name", "request_id", "create_time", "start_time", "end_time", "progress", "plan", "error", "history", "day")
    ID_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    CREATE_TIME_FIELD_NUMBER: _ClassVar[int]
    START_TIME_FIELD_NUMBER: _ClassVar[int]
    END_TIME_FIELD_NUMBER: _ClassVar[int]
    PROGRESS_FIELD_NUMBER: _ClassVar[int]
    PLAN_FIELD_NUMBER: _ClassVar[int]
    ERROR_FIELD_NUMBER: _ClassVar[int]
    HISTORY_FIELD_NUMBER: _ClassVar[int]
    DAY_FIELD_NUMBER: _ClassVar[int]
    id: str
    state: JobState
    name: str
    request_id: str
    create_time: _timestamp_pb2.Timestamp
    start_time: _timestamp_pb2.Timestamp
    end_time: _timestamp_pb2.Timestamp
    progress: _plan_pb2.Progress
    plan: _plan_pb2.Plan
    error: str
    history: _containers.RepeatedCompositeFieldContainer[_plan_pb2.Progress]
    day: str
    def __init__(self, id: _Optional[str] = ..., state: _Optional[_Union[JobState, str]] = ..., name: _Optional[str] = ..., request_id: _Optional[str] = ..., create_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., start_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., end_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., progress: _Optional[_Union[_plan_pb2.Progress, _Mapping]] = ..., plan: _Optional[_Union[_plan_pb2.Plan, _Mapping]] = ..., error: _Optional[str] = ..., history: _Optional[_Iterable[_Union[_plan_pb2.Progress, _Mapping]]] = ..., day: _Optional[str] = ...) -> None: ...

class Event(_message.Message):
    __slots__ = ("job_id", "cursor", "job", "progress")
    JOB_ID_FIELD_NUMBER: _ClassVar[int]
    CURSOR_FIELD_NUMBER: _ClassVar[int]
    JOB_FIELD_NUMBER: _ClassVar[int]
    PROGRESS_FIELD_NUMBER: _ClassVar[int]
    job_id: str
    cursor: int
    job: Job
    progress: _plan_pb2.Progress
    def __init__(self, job_id: _Optional[str] = ..., cursor: _Optional[int] = ..., job: _Optional[_Union[Job, _Mapping]] = ..., progress: _Optional[_Union[_plan_pb2.Progress, _Mapping]] = ...) -> None: ...

class SolveRequest(_message.Message):
    __slots__ = ("request_id", "problem", "options")
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    request_id: str
    problem: _problem_pb2.Problem
    options: _plan_pb2.Options
    def __init__(self, request_id: _Optional[str] = ..., problem: _Optional[_Union[_problem_pb2.Problem, _Mapping]] = ..., options: _Optional[_Union[_plan_pb2.Options, _Mapping]] = ...) -> None: ...

class SolveResponse(_message.Message):
    __slots__ = ("event",)
    EVENT_FIELD_NUMBER: _ClassVar[int]
    event: Event
    def __init__(self, event: _Optional[_Union[Event, _Mapping]] = ...) -> None: ...

class SubmitJobRequest(_message.Message):
    __slots__ = ("request_id", "problem", "options", "validate_only")
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    VALIDATE_ONLY_FIELD_NUMBER: _ClassVar[int]
    request_id: str
    problem: _problem_pb2.Problem
    options: _plan_pb2.Options
    validate_only: bool
    def __init__(self, request_id: _Optional[str] = ..., problem: _Optional[_Union[_problem_pb2.Problem, _Mapping]] = ..., options: _Optional[_Union[_plan_pb2.Options, _Mapping]] = ..., validate_only: bool = ...) -> None: ...

class SubmitJobResponse(_message.Message):
    __slots__ = ("job",)
    JOB_FIELD_NUMBER: _ClassVar[int]
    job: Job
    def __init__(self, job: _Optional[_Union[Job, _Mapping]] = ...) -> None: ...

class WatchJobRequest(_message.Message):
    __slots__ = ("id", "cursor")
    ID_FIELD_NUMBER: _ClassVar[int]
    CURSOR_FIELD_NUMBER: _ClassVar[int]
    id: str
    cursor: int
    def __init__(self, id: _Optional[str] = ..., cursor: _Optional[int] = ...) -> None: ...

class WatchJobResponse(_message.Message):
    __slots__ = ("event",)
    EVENT_FIELD_NUMBER: _ClassVar[int]
    event: Event
    def __init__(self, event: _Optional[_Union[Event, _Mapping]] = ...) -> None: ...

class GetJobRequest(_message.Message):
    __slots__ = ("id", "include_problem", "omit_history")
    ID_FIELD_NUMBER: _ClassVar[int]
    INCLUDE_PROBLEM_FIELD_NUMBER: _ClassVar[int]
    OMIT_HISTORY_FIELD_NUMBER: _ClassVar[int]
    id: str
    include_problem: bool
    omit_history: bool
    def __init__(self, id: _Optional[str] = ..., include_problem: bool = ..., omit_history: bool = ...) -> None: ...

class GetJobResponse(_message.Message):
    __slots__ = ("job", "problem")
    JOB_FIELD_NUMBER: _ClassVar[int]
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    job: Job
    problem: _problem_pb2.Problem
    def __init__(self, job: _Optional[_Union[Job, _Mapping]] = ..., problem: _Optional[_Union[_problem_pb2.Problem, _Mapping]] = ...) -> None: ...

class GetReportRequest(_message.Message):
    __slots__ = ("id", "format")
    ID_FIELD_NUMBER: _ClassVar[int]
    FORMAT_FIELD_NUMBER: _ClassVar[int]
    id: str
    format: str
    def __init__(self, id: _Optional[str] = ..., format: _Optional[str] = ...) -> None: ...

class ListJobsRequest(_message.Message):
    __slots__ = ("page_size", "page_token", "state", "newest_first", "request_id")
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    NEWEST_FIRST_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    state: JobState
    newest_first: bool
    request_id: str
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ..., state: _Optional[_Union[JobState, str]] = ..., newest_first: bool = ..., request_id: _Optional[str] = ...) -> None: ...

class ListJobsResponse(_message.Message):
    __slots__ = ("jobs", "next_page_token")
    JOBS_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    jobs: _containers.RepeatedCompositeFieldContainer[Job]
    next_page_token: str
    def __init__(self, jobs: _Optional[_Iterable[_Union[Job, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class CancelJobRequest(_message.Message):
    __slots__ = ("id",)
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class CancelJobResponse(_message.Message):
    __slots__ = ("job",)
    JOB_FIELD_NUMBER: _ClassVar[int]
    job: Job
    def __init__(self, job: _Optional[_Union[Job, _Mapping]] = ...) -> None: ...

class DeleteJobRequest(_message.Message):
    __slots__ = ("id",)
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class DeleteJobResponse(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class EvaluatePlanRequest(_message.Message):
    __slots__ = ("problem", "plan", "place_pauses")
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    PLAN_FIELD_NUMBER: _ClassVar[int]
    PLACE_PAUSES_FIELD_NUMBER: _ClassVar[int]
    problem: _problem_pb2.Problem
    plan: _plan_pb2.Plan
    place_pauses: bool
    def __init__(self, problem: _Optional[_Union[_problem_pb2.Problem, _Mapping]] = ..., plan: _Optional[_Union[_plan_pb2.Plan, _Mapping]] = ..., place_pauses: bool = ...) -> None: ...

class EvaluatePlanResponse(_message.Message):
    __slots__ = ("plan",)
    PLAN_FIELD_NUMBER: _ClassVar[int]
    plan: _plan_pb2.Plan
    def __init__(self, plan: _Optional[_Union[_plan_pb2.Plan, _Mapping]] = ...) -> None: ...

class Day(_message.Message):
    __slots__ = ("id", "revision", "problem", "plan", "name", "request_id", "create_time", "update_time", "job")
    ID_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    PLAN_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    CREATE_TIME_FIELD_NUMBER: _ClassVar[int]
    UPDATE_TIME_FIELD_NUMBER: _ClassVar[int]
    JOB_FIELD_NUMBER: _ClassVar[int]
    id: str
    revision: int
    problem: _problem_pb2.Problem
    plan: _plan_pb2.Plan
    name: str
    request_id: str
    create_time: _timestamp_pb2.Timestamp
    update_time: _timestamp_pb2.Timestamp
    job: str
    def __init__(self, id: _Optional[str] = ..., revision: _Optional[int] = ..., problem: _Optional[_Union[_problem_pb2.Problem, _Mapping]] = ..., plan: _Optional[_Union[_plan_pb2.Plan, _Mapping]] = ..., name: _Optional[str] = ..., request_id: _Optional[str] = ..., create_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., update_time: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., job: _Optional[str] = ...) -> None: ...

class DayEvent(_message.Message):
    __slots__ = ("day_id", "cursor", "day")
    DAY_ID_FIELD_NUMBER: _ClassVar[int]
    CURSOR_FIELD_NUMBER: _ClassVar[int]
    DAY_FIELD_NUMBER: _ClassVar[int]
    day_id: str
    cursor: int
    day: Day
    def __init__(self, day_id: _Optional[str] = ..., cursor: _Optional[int] = ..., day: _Optional[_Union[Day, _Mapping]] = ...) -> None: ...

class CreateDayRequest(_message.Message):
    __slots__ = ("request_id", "problem", "plan")
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    PROBLEM_FIELD_NUMBER: _ClassVar[int]
    PLAN_FIELD_NUMBER: _ClassVar[int]
    request_id: str
    problem: _problem_pb2.Problem
    plan: _plan_pb2.Plan
    def __init__(self, request_id: _Optional[str] = ..., problem: _Optional[_Union[_problem_pb2.Problem, _Mapping]] = ..., plan: _Optional[_Union[_plan_pb2.Plan, _Mapping]] = ...) -> None: ...

class CreateDayResponse(_message.Message):
    __slots__ = ("day",)
    DAY_FIELD_NUMBER: _ClassVar[int]
    day: Day
    def __init__(self, day: _Optional[_Union[Day, _Mapping]] = ...) -> None: ...

class GetDayRequest(_message.Message):
    __slots__ = ("id", "revision")
    ID_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    id: str
    revision: int
    def __init__(self, id: _Optional[str] = ..., revision: _Optional[int] = ...) -> None: ...

class GetDayResponse(_message.Message):
    __slots__ = ("day",)
    DAY_FIELD_NUMBER: _ClassVar[int]
    day: Day
    def __init__(self, day: _Optional[_Union[Day, _Mapping]] = ...) -> None: ...

class GetDayReportRequest(_message.Message):
    __slots__ = ("id", "format", "revision")
    ID_FIELD_NUMBER: _ClassVar[int]
    FORMAT_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    id: str
    format: str
    revision: int
    def __init__(self, id: _Optional[str] = ..., format: _Optional[str] = ..., revision: _Optional[int] = ...) -> None: ...

class ListDaysRequest(_message.Message):
    __slots__ = ("page_size", "page_token", "newest_first", "request_id")
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    NEWEST_FIRST_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    newest_first: bool
    request_id: str
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ..., newest_first: bool = ..., request_id: _Optional[str] = ...) -> None: ...

class ListDaysResponse(_message.Message):
    __slots__ = ("days", "next_page_token")
    DAYS_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    days: _containers.RepeatedCompositeFieldContainer[Day]
    next_page_token: str
    def __init__(self, days: _Optional[_Iterable[_Union[Day, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class DeleteDayRequest(_message.Message):
    __slots__ = ("id",)
    ID_FIELD_NUMBER: _ClassVar[int]
    id: str
    def __init__(self, id: _Optional[str] = ...) -> None: ...

class DeleteDayResponse(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class WatchDayRequest(_message.Message):
    __slots__ = ("id", "cursor", "omit_content")
    ID_FIELD_NUMBER: _ClassVar[int]
    CURSOR_FIELD_NUMBER: _ClassVar[int]
    OMIT_CONTENT_FIELD_NUMBER: _ClassVar[int]
    id: str
    cursor: int
    omit_content: bool
    def __init__(self, id: _Optional[str] = ..., cursor: _Optional[int] = ..., omit_content: bool = ...) -> None: ...

class WatchDayResponse(_message.Message):
    __slots__ = ("event",)
    EVENT_FIELD_NUMBER: _ClassVar[int]
    event: DayEvent
    def __init__(self, event: _Optional[_Union[DayEvent, _Mapping]] = ...) -> None: ...

class UpdateDayRequest(_message.Message):
    __slots__ = ("id", "request_id", "revision", "updates", "omit_day")
    ID_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    UPDATES_FIELD_NUMBER: _ClassVar[int]
    OMIT_DAY_FIELD_NUMBER: _ClassVar[int]
    id: str
    request_id: str
    revision: int
    updates: _containers.RepeatedCompositeFieldContainer[_day_pb2.Update]
    omit_day: bool
    def __init__(self, id: _Optional[str] = ..., request_id: _Optional[str] = ..., revision: _Optional[int] = ..., updates: _Optional[_Iterable[_Union[_day_pb2.Update, _Mapping]]] = ..., omit_day: bool = ...) -> None: ...

class UpdateDayResponse(_message.Message):
    __slots__ = ("revision", "day")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    DAY_FIELD_NUMBER: _ClassVar[int]
    revision: int
    day: Day
    def __init__(self, revision: _Optional[int] = ..., day: _Optional[_Union[Day, _Mapping]] = ...) -> None: ...

class PlanDayRequest(_message.Message):
    __slots__ = ("id", "request_id", "options")
    ID_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    id: str
    request_id: str
    options: _plan_pb2.Options
    def __init__(self, id: _Optional[str] = ..., request_id: _Optional[str] = ..., options: _Optional[_Union[_plan_pb2.Options, _Mapping]] = ...) -> None: ...

class PlanDayResponse(_message.Message):
    __slots__ = ("job",)
    JOB_FIELD_NUMBER: _ClassVar[int]
    job: Job
    def __init__(self, job: _Optional[_Union[Job, _Mapping]] = ...) -> None: ...

class QuoteStopRequest(_message.Message):
    __slots__ = ("id", "stop", "location", "slots")
    ID_FIELD_NUMBER: _ClassVar[int]
    STOP_FIELD_NUMBER: _ClassVar[int]
    LOCATION_FIELD_NUMBER: _ClassVar[int]
    SLOTS_FIELD_NUMBER: _ClassVar[int]
    id: str
    stop: _problem_pb2.Stop
    location: _problem_pb2.Location
    slots: _containers.RepeatedCompositeFieldContainer[_problem_pb2.Window]
    def __init__(self, id: _Optional[str] = ..., stop: _Optional[_Union[_problem_pb2.Stop, _Mapping]] = ..., location: _Optional[_Union[_problem_pb2.Location, _Mapping]] = ..., slots: _Optional[_Iterable[_Union[_problem_pb2.Window, _Mapping]]] = ...) -> None: ...

class QuoteStopResponse(_message.Message):
    __slots__ = ("revision", "quotes")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    QUOTES_FIELD_NUMBER: _ClassVar[int]
    revision: int
    quotes: _containers.RepeatedCompositeFieldContainer[_day_pb2.Quote]
    def __init__(self, revision: _Optional[int] = ..., quotes: _Optional[_Iterable[_Union[_day_pb2.Quote, _Mapping]]] = ...) -> None: ...
