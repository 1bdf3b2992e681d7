from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Problem(_message.Message):
    __slots__ = ("name", "time_zone", "locations", "travel", "stops", "vehicles", "aspirations", "no_waiting", "initial_routes", "shipments", "now_s", "max_extra_cost_percent", "amendments")
    NAME_FIELD_NUMBER: _ClassVar[int]
    TIME_ZONE_FIELD_NUMBER: _ClassVar[int]
    LOCATIONS_FIELD_NUMBER: _ClassVar[int]
    TRAVEL_FIELD_NUMBER: _ClassVar[int]
    STOPS_FIELD_NUMBER: _ClassVar[int]
    VEHICLES_FIELD_NUMBER: _ClassVar[int]
    ASPIRATIONS_FIELD_NUMBER: _ClassVar[int]
    NO_WAITING_FIELD_NUMBER: _ClassVar[int]
    INITIAL_ROUTES_FIELD_NUMBER: _ClassVar[int]
    SHIPMENTS_FIELD_NUMBER: _ClassVar[int]
    NOW_S_FIELD_NUMBER: _ClassVar[int]
    MAX_EXTRA_COST_PERCENT_FIELD_NUMBER: _ClassVar[int]
    AMENDMENTS_FIELD_NUMBER: _ClassVar[int]
    name: str
    time_zone: str
    locations: _containers.RepeatedCompositeFieldContainer[Location]
    travel: _containers.RepeatedCompositeFieldContainer[Travel]
    stops: _containers.RepeatedCompositeFieldContainer[Stop]
    vehicles: _containers.RepeatedCompositeFieldContainer[Vehicle]
    aspirations: Aspirations
    no_waiting: bool
    initial_routes: _containers.RepeatedCompositeFieldContainer[InitialRoute]
    shipments: _containers.RepeatedCompositeFieldContainer[Shipment]
    now_s: int
    max_extra_cost_percent: float
    amendments: Amendments
    def __init__(self, name: _Optional[str] = ..., time_zone: _Optional[str] = ..., locations: _Optional[_Iterable[_Union[Location, _Mapping]]] = ..., travel: _Optional[_Iterable[_Union[Travel, _Mapping]]] = ..., stops: _Optional[_Iterable[_Union[Stop, _Mapping]]] = ..., vehicles: _Optional[_Iterable[_Union[Vehicle, _Mapping]]] = ..., aspirations: _Optional[_Union[Aspirations, _Mapping]] = ..., no_waiting: bool = ..., initial_routes: _Optional[_Iterable[_Union[InitialRoute, _Mapping]]] = ..., shipments: _Optional[_Iterable[_Union[Shipment, _Mapping]]] = ..., now_s: _Optional[int] = ..., max_extra_cost_percent: _Optional[float] = ..., amendments: _Optional[_Union[Amendments, _Mapping]] = ...) -> None: ...

class Amendments(_message.Message):
    __slots__ = ("added", "cancelled", "repinned", "retried", "idle")
    ADDED_FIELD_NUMBER: _ClassVar[int]
    CANCELLED_FIELD_NUMBER: _ClassVar[int]
    REPINNED_FIELD_NUMBER: _ClassVar[int]
    RETRIED_FIELD_NUMBER: _ClassVar[int]
    IDLE_FIELD_NUMBER: _ClassVar[int]
    added: _containers.RepeatedScalarFieldContainer[str]
    cancelled: _containers.RepeatedScalarFieldContainer[str]
    repinned: _containers.RepeatedScalarFieldContainer[str]
    retried: _containers.RepeatedCompositeFieldContainer[Stop]
    idle: _containers.RepeatedCompositeFieldContainer[InitialRoute]
    def __init__(self, added: _Optional[_Iterable[str]] = ..., cancelled: _Optional[_Iterable[str]] = ..., repinned: _Optional[_Iterable[str]] = ..., retried: _Optional[_Iterable[_Union[Stop, _Mapping]]] = ..., idle: _Optional[_Iterable[_Union[InitialRoute, _Mapping]]] = ...) -> None: ...

class Location(_message.Message):
    __slots__ = ("id", "name", "lat", "lon", "x", "y")
    ID_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    LAT_FIELD_NUMBER: _ClassVar[int]
    LON_FIELD_NUMBER: _ClassVar[int]
    X_FIELD_NUMBER: _ClassVar[int]
    Y_FIELD_NUMBER: _ClassVar[int]
    id: str
    name: str
    lat: float
    lon: float
    x: float
    y: float
    def __init__(self, id: _Optional[str] = ..., name: _Optional[str] = ..., lat: _Optional[float] = ..., lon: _Optional[float] = ..., x: _Optional[float] = ..., y: _Optional[float] = ...) -> None: ...

class Travel(_message.Message):
    __slots__ = ("profile", "matrix", "estimate", "plane", "osrm", "traffic")
    PROFILE_FIELD_NUMBER: _ClassVar[int]
    MATRIX_FIELD_NUMBER: _ClassVar[int]
    ESTIMATE_FIELD_NUMBER: _ClassVar[int]
    PLANE_FIELD_NUMBER: _ClassVar[int]
    OSRM_FIELD_NUMBER: _ClassVar[int]
    TRAFFIC_FIELD_NUMBER: _ClassVar[int]
    profile: str
    matrix: Matrix
    estimate: Estimate
    plane: Plane
    osrm: Osrm
    traffic: _containers.RepeatedCompositeFieldContainer[Traffic]
    def __init__(self, profile: _Optional[str] = ..., matrix: _Optional[_Union[Matrix, _Mapping]] = ..., estimate: _Optional[_Union[Estimate, _Mapping]] = ..., plane: _Optional[_Union[Plane, _Mapping]] = ..., osrm: _Optional[_Union[Osrm, _Mapping]] = ..., traffic: _Optional[_Iterable[_Union[Traffic, _Mapping]]] = ...) -> None: ...

class Traffic(_message.Message):
    __slots__ = ("window", "factor")
    WINDOW_FIELD_NUMBER: _ClassVar[int]
    FACTOR_FIELD_NUMBER: _ClassVar[int]
    window: Window
    factor: float
    def __init__(self, window: _Optional[_Union[Window, _Mapping]] = ..., factor: _Optional[float] = ...) -> None: ...

class Matrix(_message.Message):
    __slots__ = ("durations_s", "distances_m")
    DURATIONS_S_FIELD_NUMBER: _ClassVar[int]
    DISTANCES_M_FIELD_NUMBER: _ClassVar[int]
    durations_s: _containers.RepeatedScalarFieldContainer[int]
    distances_m: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, durations_s: _Optional[_Iterable[int]] = ..., distances_m: _Optional[_Iterable[int]] = ...) -> None: ...

class Estimate(_message.Message):
    __slots__ = ("speed_kmh", "detour_factor")
    SPEED_KMH_FIELD_NUMBER: _ClassVar[int]
    DETOUR_FACTOR_FIELD_NUMBER: _ClassVar[int]
    speed_kmh: float
    detour_factor: float
    def __init__(self, speed_kmh: _Optional[float] = ..., detour_factor: _Optional[float] = ...) -> None: ...

class Plane(_message.Message):
    __slots__ = ("scale", "truncate")
    SCALE_FIELD_NUMBER: _ClassVar[int]
    TRUNCATE_FIELD_NUMBER: _ClassVar[int]
    scale: float
    truncate: bool
    def __init__(self, scale: _Optional[float] = ..., truncate: bool = ...) -> None: ...

class Osrm(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class Window(_message.Message):
    __slots__ = ("start_s", "end_s")
    START_S_FIELD_NUMBER: _ClassVar[int]
    END_S_FIELD_NUMBER: _ClassVar[int]
    start_s: int
    end_s: int
    def __init__(self, start_s: _Optional[int] = ..., end_s: _Optional[int] = ...) -> None: ...

class Stop(_message.Message):
    __slots__ = ("id", "location", "delivery", "pickup", "service_s", "windows", "skills", "release_s", "skip_cost", "attributes", "setup_s", "priority", "allowed_vehicles", "pinned", "preferred_vehicles", "together")
    class DeliveryEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    class PickupEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    class AttributesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    ID_FIELD_NUMBER: _ClassVar[int]
    LOCATION_FIELD_NUMBER: _ClassVar[int]
    DELIVERY_FIELD_NUMBER: _ClassVar[int]
    PICKUP_FIELD_NUMBER: _ClassVar[int]
    SERVICE_S_FIELD_NUMBER: _ClassVar[int]
    WINDOWS_FIELD_NUMBER: _ClassVar[int]
    SKILLS_FIELD_NUMBER: _ClassVar[int]
    RELEASE_S_FIELD_NUMBER: _ClassVar[int]
    SKIP_COST_FIELD_NUMBER: _ClassVar[int]
    ATTRIBUTES_FIELD_NUMBER: _ClassVar[int]
    SETUP_S_FIELD_NUMBER: _ClassVar[int]
    PRIORITY_FIELD_NUMBER: _ClassVar[int]
    ALLOWED_VEHICLES_FIELD_NUMBER: _ClassVar[int]
    PINNED_FIELD_NUMBER: _ClassVar[int]
    PREFERRED_VEHICLES_FIELD_NUMBER: _ClassVar[int]
    TOGETHER_FIELD_NUMBER: _ClassVar[int]
    id: str
    location: str
    delivery: _containers.ScalarMap[str, float]
    pickup: _containers.ScalarMap[str, float]
    service_s: int
    windows: _containers.RepeatedCompositeFieldContainer[Window]
    skills: _containers.RepeatedScalarFieldContainer[str]
    release_s: int
    skip_cost: float
    attributes: _containers.ScalarMap[str, str]
    setup_s: int
    priority: int
    allowed_vehicles: _containers.RepeatedCompositeFieldContainer[VehicleReference]
    pinned: VehicleReference
    preferred_vehicles: _containers.RepeatedCompositeFieldContainer[VehicleReference]
    together: str
    def __init__(self, id: _Optional[str] = ..., location: _Optional[str] = ..., delivery: _Optional[_Mapping[str, float]] = ..., pickup: _Optional[_Mapping[str, float]] = ..., service_s: _Optional[int] = ..., windows: _Optional[_Iterable[_Union[Window, _Mapping]]] = ..., skills: _Optional[_Iterable[str]] = ..., release_s: _Optional[int] = ..., skip_cost: _Optional[float] = ..., attributes: _Optional[_Mapping[str, str]] = ..., setup_s: _Optional[int] = ..., priority: _Optional[int] = ..., allowed_vehicles: _Optional[_Iterable[_Union[VehicleReference, _Mapping]]] = ..., pinned: _Optional[_Union[VehicleReference, _Mapping]] = ..., preferred_vehicles: _Optional[_Iterable[_Union[VehicleReference, _Mapping]]] = ..., together: _Optional[str] = ...) -> None: ...

class VehicleReference(_message.Message):
    __slots__ = ("vehicle", "copy")
    VEHICLE_FIELD_NUMBER: _ClassVar[int]
    COPY_FIELD_NUMBER: _ClassVar[int]
    vehicle: str
    copy: int
    def __init__(self, vehicle: _Optional[str] = ..., copy: _Optional[int] = ...) -> None: ...

class Shipment(_message.Message):
    __slots__ = ("id", "pickup", "delivery", "load")
    class LoadEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    ID_FIELD_NUMBER: _ClassVar[int]
    PICKUP_FIELD_NUMBER: _ClassVar[int]
    DELIVERY_FIELD_NUMBER: _ClassVar[int]
    LOAD_FIELD_NUMBER: _ClassVar[int]
    id: str
    pickup: str
    delivery: str
    load: _containers.ScalarMap[str, float]
    def __init__(self, id: _Optional[str] = ..., pickup: _Optional[str] = ..., delivery: _Optional[str] = ..., load: _Optional[_Mapping[str, float]] = ...) -> None: ...

class Vehicle(_message.Message):
    __slots__ = ("id", "count", "start", "end", "profile", "capacity", "shift", "max_duration_s", "max_distance_m", "max_stops", "skills", "reload", "breaks", "cost", "attributes", "latest_departure_s", "rests", "max_driving_s")
    class CapacityEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    class AttributesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    ID_FIELD_NUMBER: _ClassVar[int]
    COUNT_FIELD_NUMBER: _ClassVar[int]
    START_FIELD_NUMBER: _ClassVar[int]
    END_FIELD_NUMBER: _ClassVar[int]
    PROFILE_FIELD_NUMBER: _ClassVar[int]
    CAPACITY_FIELD_NUMBER: _ClassVar[int]
    SHIFT_FIELD_NUMBER: _ClassVar[int]
    MAX_DURATION_S_FIELD_NUMBER: _ClassVar[int]
    MAX_DISTANCE_M_FIELD_NUMBER: _ClassVar[int]
    MAX_STOPS_FIELD_NUMBER: _ClassVar[int]
    SKILLS_FIELD_NUMBER: _ClassVar[int]
    RELOAD_FIELD_NUMBER: _ClassVar[int]
    BREAKS_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    ATTRIBUTES_FIELD_NUMBER: _ClassVar[int]
    LATEST_DEPARTURE_S_FIELD_NUMBER: _ClassVar[int]
    RESTS_FIELD_NUMBER: _ClassVar[int]
    MAX_DRIVING_S_FIELD_NUMBER: _ClassVar[int]
    id: str
    count: int
    start: str
    end: str
    profile: str
    capacity: _containers.ScalarMap[str, float]
    shift: Window
    max_duration_s: int
    max_distance_m: int
    max_stops: int
    skills: _containers.RepeatedScalarFieldContainer[str]
    reload: Reload
    breaks: _containers.RepeatedCompositeFieldContainer[Break]
    cost: Cost
    attributes: _containers.ScalarMap[str, str]
    latest_departure_s: int
    rests: _containers.RepeatedCompositeFieldContainer[Rest]
    max_driving_s: int
    def __init__(self, id: _Optional[str] = ..., count: _Optional[int] = ..., start: _Optional[str] = ..., end: _Optional[str] = ..., profile: _Optional[str] = ..., capacity: _Optional[_Mapping[str, float]] = ..., shift: _Optional[_Union[Window, _Mapping]] = ..., max_duration_s: _Optional[int] = ..., max_distance_m: _Optional[int] = ..., max_stops: _Optional[int] = ..., skills: _Optional[_Iterable[str]] = ..., reload: _Optional[_Union[Reload, _Mapping]] = ..., breaks: _Optional[_Iterable[_Union[Break, _Mapping]]] = ..., cost: _Optional[_Union[Cost, _Mapping]] = ..., attributes: _Optional[_Mapping[str, str]] = ..., latest_departure_s: _Optional[int] = ..., rests: _Optional[_Iterable[_Union[Rest, _Mapping]]] = ..., max_driving_s: _Optional[int] = ...) -> None: ...

class Reload(_message.Message):
    __slots__ = ("locations", "duration_s", "max_trips", "before_end")
    LOCATIONS_FIELD_NUMBER: _ClassVar[int]
    DURATION_S_FIELD_NUMBER: _ClassVar[int]
    MAX_TRIPS_FIELD_NUMBER: _ClassVar[int]
    BEFORE_END_FIELD_NUMBER: _ClassVar[int]
    locations: _containers.RepeatedScalarFieldContainer[str]
    duration_s: int
    max_trips: int
    before_end: bool
    def __init__(self, locations: _Optional[_Iterable[str]] = ..., duration_s: _Optional[int] = ..., max_trips: _Optional[int] = ..., before_end: bool = ...) -> None: ...

class Break(_message.Message):
    __slots__ = ("id", "window", "duration_s")
    ID_FIELD_NUMBER: _ClassVar[int]
    WINDOW_FIELD_NUMBER: _ClassVar[int]
    DURATION_S_FIELD_NUMBER: _ClassVar[int]
    id: str
    window: Window
    duration_s: int
    def __init__(self, id: _Optional[str] = ..., window: _Optional[_Union[Window, _Mapping]] = ..., duration_s: _Optional[int] = ...) -> None: ...

class Rest(_message.Message):
    __slots__ = ("id", "duration_s", "after_driving_s", "after_working_s")
    ID_FIELD_NUMBER: _ClassVar[int]
    DURATION_S_FIELD_NUMBER: _ClassVar[int]
    AFTER_DRIVING_S_FIELD_NUMBER: _ClassVar[int]
    AFTER_WORKING_S_FIELD_NUMBER: _ClassVar[int]
    id: str
    duration_s: int
    after_driving_s: int
    after_working_s: int
    def __init__(self, id: _Optional[str] = ..., duration_s: _Optional[int] = ..., after_driving_s: _Optional[int] = ..., after_working_s: _Optional[int] = ...) -> None: ...

class Cost(_message.Message):
    __slots__ = ("fixed", "per_hour", "per_km", "overtime_after_s", "overtime_per_hour", "min_paid_s")
    FIXED_FIELD_NUMBER: _ClassVar[int]
    PER_HOUR_FIELD_NUMBER: _ClassVar[int]
    PER_KM_FIELD_NUMBER: _ClassVar[int]
    OVERTIME_AFTER_S_FIELD_NUMBER: _ClassVar[int]
    OVERTIME_PER_HOUR_FIELD_NUMBER: _ClassVar[int]
    MIN_PAID_S_FIELD_NUMBER: _ClassVar[int]
    fixed: float
    per_hour: float
    per_km: float
    overtime_after_s: int
    overtime_per_hour: float
    min_paid_s: int
    def __init__(self, fixed: _Optional[float] = ..., per_hour: _Optional[float] = ..., per_km: _Optional[float] = ..., overtime_after_s: _Optional[int] = ..., overtime_per_hour: _Optional[float] = ..., min_paid_s: _Optional[int] = ...) -> None: ...

class Aspirations(_message.Message):
    __slots__ = ("load_percent", "arrival_deviation_s", "vehicles_used", "duration_stddev_s", "route_duration_s", "stops_per_route", "stops_moved", "duration_spread_s", "overlap_percent", "preferences_missed")
    LOAD_PERCENT_FIELD_NUMBER: _ClassVar[int]
    ARRIVAL_DEVIATION_S_FIELD_NUMBER: _ClassVar[int]
    VEHICLES_USED_FIELD_NUMBER: _ClassVar[int]
    DURATION_STDDEV_S_FIELD_NUMBER: _ClassVar[int]
    ROUTE_DURATION_S_FIELD_NUMBER: _ClassVar[int]
    STOPS_PER_ROUTE_FIELD_NUMBER: _ClassVar[int]
    STOPS_MOVED_FIELD_NUMBER: _ClassVar[int]
    DURATION_SPREAD_S_FIELD_NUMBER: _ClassVar[int]
    OVERLAP_PERCENT_FIELD_NUMBER: _ClassVar[int]
    PREFERENCES_MISSED_FIELD_NUMBER: _ClassVar[int]
    load_percent: Aspiration
    arrival_deviation_s: Aspiration
    vehicles_used: Aspiration
    duration_stddev_s: Aspiration
    route_duration_s: Aspiration
    stops_per_route: Aspiration
    stops_moved: Aspiration
    duration_spread_s: Aspiration
    overlap_percent: Aspiration
    preferences_missed: Aspiration
    def __init__(self, load_percent: _Optional[_Union[Aspiration, _Mapping]] = ..., arrival_deviation_s: _Optional[_Union[Aspiration, _Mapping]] = ..., vehicles_used: _Optional[_Union[Aspiration, _Mapping]] = ..., duration_stddev_s: _Optional[_Union[Aspiration, _Mapping]] = ..., route_duration_s: _Optional[_Union[Aspiration, _Mapping]] = ..., stops_per_route: _Optional[_Union[Aspiration, _Mapping]] = ..., stops_moved: _Optional[_Union[Aspiration, _Mapping]] = ..., duration_spread_s: _Optional[_Union[Aspiration, _Mapping]] = ..., overlap_percent: _Optional[_Union[Aspiration, _Mapping]] = ..., preferences_missed: _Optional[_Union[Aspiration, _Mapping]] = ...) -> None: ...

class Aspiration(_message.Message):
    __slots__ = ("limit_min", "ideal_min", "ideal_max", "limit_max")
    LIMIT_MIN_FIELD_NUMBER: _ClassVar[int]
    IDEAL_MIN_FIELD_NUMBER: _ClassVar[int]
    IDEAL_MAX_FIELD_NUMBER: _ClassVar[int]
    LIMIT_MAX_FIELD_NUMBER: _ClassVar[int]
    limit_min: float
    ideal_min: float
    ideal_max: float
    limit_max: float
    def __init__(self, limit_min: _Optional[float] = ..., ideal_min: _Optional[float] = ..., ideal_max: _Optional[float] = ..., limit_max: _Optional[float] = ...) -> None: ...

class InitialRoute(_message.Message):
    __slots__ = ("vehicle", "copy", "steps", "locked", "departure_s", "done", "position", "stopped", "on_board", "return_s", "duration_s", "distance_m", "cost", "return_distance_m", "return_driving_s", "silent", "tracking")
    VEHICLE_FIELD_NUMBER: _ClassVar[int]
    COPY_FIELD_NUMBER: _ClassVar[int]
    STEPS_FIELD_NUMBER: _ClassVar[int]
    LOCKED_FIELD_NUMBER: _ClassVar[int]
    DEPARTURE_S_FIELD_NUMBER: _ClassVar[int]
    DONE_FIELD_NUMBER: _ClassVar[int]
    POSITION_FIELD_NUMBER: _ClassVar[int]
    STOPPED_FIELD_NUMBER: _ClassVar[int]
    ON_BOARD_FIELD_NUMBER: _ClassVar[int]
    RETURN_S_FIELD_NUMBER: _ClassVar[int]
    DURATION_S_FIELD_NUMBER: _ClassVar[int]
    DISTANCE_M_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    RETURN_DISTANCE_M_FIELD_NUMBER: _ClassVar[int]
    RETURN_DRIVING_S_FIELD_NUMBER: _ClassVar[int]
    SILENT_FIELD_NUMBER: _ClassVar[int]
    TRACKING_FIELD_NUMBER: _ClassVar[int]
    vehicle: str
    copy: int
    steps: _containers.RepeatedCompositeFieldContainer[Step]
    locked: int
    departure_s: int
    done: int
    position: Position
    stopped: bool
    on_board: _containers.RepeatedScalarFieldContainer[str]
    return_s: int
    duration_s: int
    distance_m: float
    cost: float
    return_distance_m: float
    return_driving_s: int
    silent: bool
    tracking: Tracking
    def __init__(self, vehicle: _Optional[str] = ..., copy: _Optional[int] = ..., steps: _Optional[_Iterable[_Union[Step, _Mapping]]] = ..., locked: _Optional[int] = ..., departure_s: _Optional[int] = ..., done: _Optional[int] = ..., position: _Optional[_Union[Position, _Mapping]] = ..., stopped: bool = ..., on_board: _Optional[_Iterable[str]] = ..., return_s: _Optional[int] = ..., duration_s: _Optional[int] = ..., distance_m: _Optional[float] = ..., cost: _Optional[float] = ..., return_distance_m: _Optional[float] = ..., return_driving_s: _Optional[int] = ..., silent: bool = ..., tracking: _Optional[_Union[Tracking, _Mapping]] = ...) -> None: ...

class Tracking(_message.Message):
    __slots__ = ("timetable", "late_s", "due_s", "broken_s", "cancelled_on_board")
    TIMETABLE_FIELD_NUMBER: _ClassVar[int]
    LATE_S_FIELD_NUMBER: _ClassVar[int]
    DUE_S_FIELD_NUMBER: _ClassVar[int]
    BROKEN_S_FIELD_NUMBER: _ClassVar[int]
    CANCELLED_ON_BOARD_FIELD_NUMBER: _ClassVar[int]
    timetable: Timetable
    late_s: int
    due_s: int
    broken_s: int
    cancelled_on_board: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, timetable: _Optional[_Union[Timetable, _Mapping]] = ..., late_s: _Optional[int] = ..., due_s: _Optional[int] = ..., broken_s: _Optional[int] = ..., cancelled_on_board: _Optional[_Iterable[str]] = ...) -> None: ...

class Timetable(_message.Message):
    __slots__ = ("done", "steps", "departure_s", "return_s", "position")
    DONE_FIELD_NUMBER: _ClassVar[int]
    STEPS_FIELD_NUMBER: _ClassVar[int]
    DEPARTURE_S_FIELD_NUMBER: _ClassVar[int]
    RETURN_S_FIELD_NUMBER: _ClassVar[int]
    POSITION_FIELD_NUMBER: _ClassVar[int]
    done: int
    steps: _containers.RepeatedCompositeFieldContainer[Step]
    departure_s: int
    return_s: int
    position: Position
    def __init__(self, done: _Optional[int] = ..., steps: _Optional[_Iterable[_Union[Step, _Mapping]]] = ..., departure_s: _Optional[int] = ..., return_s: _Optional[int] = ..., position: _Optional[_Union[Position, _Mapping]] = ...) -> None: ...

class Position(_message.Message):
    __slots__ = ("location", "time_s", "detour_m", "detour_s")
    LOCATION_FIELD_NUMBER: _ClassVar[int]
    TIME_S_FIELD_NUMBER: _ClassVar[int]
    DETOUR_M_FIELD_NUMBER: _ClassVar[int]
    DETOUR_S_FIELD_NUMBER: _ClassVar[int]
    location: str
    time_s: int
    detour_m: int
    detour_s: int
    def __init__(self, location: _Optional[str] = ..., time_s: _Optional[int] = ..., detour_m: _Optional[int] = ..., detour_s: _Optional[int] = ...) -> None: ...

class Step(_message.Message):
    __slots__ = ("stop", "reload", "break_id", "collect", "arrival_s", "start_s", "departure_s", "load", "deviation_s", "location", "failed", "retry_windows", "reported", "trip", "leg_distance_m", "leg_driving_s")
    class LoadEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    STOP_FIELD_NUMBER: _ClassVar[int]
    RELOAD_FIELD_NUMBER: _ClassVar[int]
    BREAK_ID_FIELD_NUMBER: _ClassVar[int]
    COLLECT_FIELD_NUMBER: _ClassVar[int]
    ARRIVAL_S_FIELD_NUMBER: _ClassVar[int]
    START_S_FIELD_NUMBER: _ClassVar[int]
    DEPARTURE_S_FIELD_NUMBER: _ClassVar[int]
    LOAD_FIELD_NUMBER: _ClassVar[int]
    DEVIATION_S_FIELD_NUMBER: _ClassVar[int]
    LOCATION_FIELD_NUMBER: _ClassVar[int]
    FAILED_FIELD_NUMBER: _ClassVar[int]
    RETRY_WINDOWS_FIELD_NUMBER: _ClassVar[int]
    REPORTED_FIELD_NUMBER: _ClassVar[int]
    TRIP_FIELD_NUMBER: _ClassVar[int]
    LEG_DISTANCE_M_FIELD_NUMBER: _ClassVar[int]
    LEG_DRIVING_S_FIELD_NUMBER: _ClassVar[int]
    stop: str
    reload: str
    break_id: str
    collect: str
    arrival_s: int
    start_s: int
    departure_s: int
    load: _containers.ScalarMap[str, float]
    deviation_s: float
    location: str
    failed: bool
    retry_windows: _containers.RepeatedCompositeFieldContainer[Window]
    reported: Reported
    trip: int
    leg_distance_m: float
    leg_driving_s: int
    def __init__(self, stop: _Optional[str] = ..., reload: _Optional[str] = ..., break_id: _Optional[str] = ..., collect: _Optional[str] = ..., arrival_s: _Optional[int] = ..., start_s: _Optional[int] = ..., departure_s: _Optional[int] = ..., load: _Optional[_Mapping[str, float]] = ..., deviation_s: _Optional[float] = ..., location: _Optional[str] = ..., failed: bool = ..., retry_windows: _Optional[_Iterable[_Union[Window, _Mapping]]] = ..., reported: _Optional[_Union[Reported, _Mapping]] = ..., trip: _Optional[int] = ..., leg_distance_m: _Optional[float] = ..., leg_driving_s: _Optional[int] = ...) -> None: ...

class Reported(_message.Message):
    __slots__ = ("has_departure",)
    HAS_DEPARTURE_FIELD_NUMBER: _ClassVar[int]
    has_departure: bool
    def __init__(self, has_departure: bool = ...) -> None: ...
