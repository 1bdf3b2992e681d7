"""A sound input for each reader, from which the fuzzer starts."""

from typing import Any, NamedTuple

FLAGS = {"depot": "35.98,139.59", "vehicles": 2, "capacity": ("kg=900",)}


class Sample(NamedTuple):
    """A problem's file, what goes with it, and a plan for it."""

    problem: str
    flags: dict[str, Any]
    fleet: str = ""
    plan: str = ""


DAY = """\
id,name,lat,lon,Weight (kg),service_min,window,skills,vehicle,sequence,Phone
007,Mill,35.91,139.62,320,10,9:00-12:00,,1,1,048-000-0001
008,Bakery,36.06,139.67,"1,50",15,before 13:00,fridge,2,1,
009,Cafe,36.05,139.50,410,5,"8-10, 14-16",,1,2,048-000-0003
Total,,,,731.5,,,,,,
"""
JAPANESE_DAY = """\
配送表 4月1日
店舗コード,店舗名,緯度,経度,重量,区分,指定開始,指定終了,営業時間,要冷蔵,作業時間
,,,,t,,,,,,分
A1,大宮店,35.9064,139.6238,0.2,配達,9時,12時,8:00〜20:00,○,10
A2,川越店,35.9070,139.4828,0.1,集荷,午後1時,翌1:30,,×,5
デポ,,35.98,139.59,,,6:00,22:00,,,
"""
DATED_DAY = """\
Order no,GPS,Demand,earliest,latest,Set-up time,release,skip_cost,is_depot,Req. skills,Length of visit
1,"35.91, 139.62",3,2025-03-17T09:00:00Z,2025-03-17T12:00:00Z,0:05,17.03.2025 8:00,50,no,gas,00:25:00
2,POINT (139.67 36.06),4,"Mar 18, 2025 9:00 AM",,90s,,,no,"gas, ladder",00:40:00
3,"35°58'48""N 139°35'24""E",,,,,,,yes,,
"""
SHIPMENTS = """\
id,from_name,from_lat,from_lon,Pickup by,to_name,to_lat,to_lon,to_window,kg,setup_min
A,Mill,35.90,139.62,10:00,Bakery,36.06,139.67,before 13:00,300,10
B,Mill,35.90,139.62,,Cafe,36.05,139.50,,200,10
"""
PAIRS = """\
id,type,shipment,kg,Drop Lat,Drop Lon,Route,Stop #
p1,pickup,S1,35,35.91,139.62,North,1
Lunch,,,,,,North,
d1,delivery,S1,-35,36.06,139.67,North,2
x,delivery,,12,36.05,139.50,South,1
"""
FLEET = """\
id,count,depot_lat,depot_lon,capacity_kg,shift,skills,break_start,break_end,break_min,reload_min,driver_rules,cost_per_km
van,2,35.98,139.59,900,8:00-17:00,"fridge, gas",12:00,13:30,45,20,eu,0.4
truck,1,35.98,139.59,2 t,22:00-06:00,ladder,,,,,none,1
"""
OTHER_FLEET = """\
Driver,depot,Payload (t),Shift Time,Tickets,Leave by,max_distance_km,rest_min,rest_after_driving_h,Return empty
Ann,35.98 139.59,1.5,07:00-15:00,"gas, ladder",8:00,300,30,4,yes
Bob,35.98 139.59,0.9,07:00-15:00,ladder,,,,,no
"""
TERMS = """\
Order no,Customer,lat,lon,kg,Priority,Allowed vehicles,Pinned,Usual driver,together
1,Mill,35.91,139.62,320,Urgent,van; hired,,Ann,K
2,Mill,35.91,139.62,20,2,,van #2,,K
3,Cafe,36.05,139.50,410,1,hired,,van #1,
"""
PAID_FLEET = """\
id,count,Driver,depot,kg,Day rate,Hourly rate,Overtime after,Overtime rate,Minimum pay
van,2,,35.98 139.59,900,,20,8h,x1.5,160
hired,1,Ann,35.98 139.59,900,€300,0,7:30,45,
"""
LISTS = """\
vehicle,number,action,id,name,arrival,start,departure,location
vehicle #1,,start,depot,,,,08:00,depot
vehicle #1,1,stop,007,Mill,08:20,09:00,09:10,007
vehicle #1,,reload,depot,,09:30,09:30,09:50,depot
vehicle #1,2,stop,009,Cafe,10:10,14:00,14:05,009
vehicle #1,,end,depot,,14:30,,,depot
,,unassigned,008,Bakery,,,,008
"""
PROBLEM = """{"now_s": 36000,
"locations": [{"id": "depot", "lat": 35.9, "lon": 139.6}, {"id": "a", "lat": 36, "lon": 139}],
"stops": [{"id": "007", "location": "a", "delivery": {"kg": 5}, "windows": [{"start_s": 100, "end_s": 50000}]},
  {"id": "009", "location": "a", "skipCost": 7.5, "attributes": {"floor": "2"}}],
"vehicles": [{"id": "vehicle", "count": 2, "start": "depot", "capacity": {"kg": 9}, "shift": {"end_s": 80000},
  "breaks": [{"id": "lunch", "duration_s": 600, "window": {"start_s": 43200, "end_s": 46800}}]}],
"travel": [{"matrix": {"durations_s": [0, 600, 700, 0]}}],
"aspirations": {"vehicles_used": {"ideal_max": 1, "limit_max": 2}}}"""
PLAN = """{"routes": [{"vehicle": "vehicle", "copy": 1, "done": 1, "departure_s": 30000,
"steps": [{"stop": "007", "start_s": 31000}, {"break_id": "lunch"}, {"reload": "depot"}, {"stop": "009"}]}]}"""
REQUEST = """{"vehicles": [{"id": 1, "start_index": 0, "end_index": 0, "capacity": [4], "skills": [1], "type": "a",
  "time_window": [28800, 61200], "speed_factor": 0.8, "costs": {"fixed": 100, "per_hour": 3000}, "max_tasks": 5,
  "breaks": [{"id": 1, "service": 600, "time_windows": [[43200, 46800]]}], "steps": [{"type": "job", "id": 1}]}],
"jobs": [{"id": 1, "location_index": 1, "delivery": [2], "service": 300, "priority": 10, "service_per_type": {"a": 60},
  "time_windows": [[0, 2147483647]]}],
"shipments": [{"amount": [3], "pickup": {"id": 1, "location_index": 1}, "delivery": {"id": 1, "location_index": 2}}],
"matrices": {"car": {"durations": [[0, 600, 900], [600, 0, 500], [900, 500, 0]]}}}"""
DATED_REQUEST = """{"vehicles": [{"id": 1, "start": [2.35, 48.85, 30]},
  {"id": 1, "end": [2.35, 48.85], "profile": "bike"}],
"jobs": [{"id": 1, "location": [2.36, 48.86], "setup": 60, "time_windows": [[1600419600, 1600423200]]}]}"""
SOLUTION = """{"code": 0, "routes": [{"vehicle": 1, "steps": [{"type": "start"}, {"type": "job", "id": 1}]}]}"""
VRPLIB = """\
NAME : tiny
TYPE : VRPTW
DIMENSION : 3
VEHICLES : 2
CAPACITY : 10
SERVICE_TIME : 5
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 10 10
3 30 40
DEMAND_SECTION
1 0
2 4
3 5
TIME_WINDOW_SECTION
1 0 200
2 10 100
3 0 150
PRIZE_SECTION
1 0
2 7
3 0
DEPOT_SECTION
1
-1
EOF
"""
MATRIX = """\
TYPE : HFVRP
DIMENSION : 3
VEHICLES : 2
DISTANCE : 90
EDGE_WEIGHT_TYPE : EXPLICIT
EDGE_WEIGHT_FORMAT : LOWER_ROW
EDGE_WEIGHT_SECTION
4
5 6
DEMAND_SECTION
1 0
2 4
3 5
CAPACITY_SECTION
1 10
2 20
VEHICLES_FIXED_COST_SECTION
1 100
2 200
VEHICLES_DEPOT_SECTION
1 1
2 1
VEHICLES_ALLOWED_CLIENTS_SECTION
1 2
2 2 3
VEHICLES_RELOAD_DEPOT_SECTION
1 1
2 1
DEPOT_SECTION
1
"""
SOLOMON = (
    "T1\nVEHICLE\nNUMBER CAPACITY\n2 10\nCUSTOMER\nCUST NO.\n0 0 0 0 0 200 0\n1 10 10 4 0 100 5\n2 30 40 5 0 150 5\n"
)
LI_LIM = "2 10 1\n0 0 0 0 0 200 0 0 0\n1 10 10 4 0 100 5 0 2\n2 30 40 -4 0 150 5 1 0\n"
CITY = """\
NAME: city
SIZE: 3
ROUTE-TIME: 240
CAPACITY: 10
NODES
0 41.39 2.12 0 0 240 0 0 0
1 41.40 2.11 4 0 100 5 0 2
2 41.41 2.13 -4 0 150 5 1 0
EDGES
0 4 5
4 0 6
5 6 0
EOF
"""
ROUTES = "Route #1: 1 2\nCost 100\n"

SHEETS = [
    Sample(DAY, FLAGS | {"skills": "fridge"}, plan=LISTS),
    Sample(DAY, {}, FLEET, plan=DAY),
    Sample(JAPANESE_DAY, {"vehicles": 1, "capacity": ("kg=900",), "skills": "冷蔵", "driver_rules": "japan"}),
    Sample(DATED_DAY, {"time_zone": "UTC"}, OTHER_FLEET),
    Sample(SHIPMENTS, FLAGS | {"traffic": ("07:00-09:30=1.5",), "shift": "6:00-18:00"}),
    Sample(PAIRS, FLAGS, plan=PAIRS),
    Sample(TERMS, {}, PAID_FLEET),
]
JSON = [
    Sample(PROBLEM, {}, plan=PLAN),
    Sample(PROBLEM, {"driver_rules": "eu"}, plan=LISTS),
    Sample(REQUEST, {}, plan=SOLUTION),
    Sample(DATED_REQUEST, {"traffic": ("7-9=2",), "time_zone": "Europe/Paris", "driver_rules": "eu"}, plan=SOLUTION),
]
BENCHMARKS = [Sample(text, {}, plan=ROUTES) for text in (VRPLIB, MATRIX, SOLOMON, LI_LIM, CITY)]
