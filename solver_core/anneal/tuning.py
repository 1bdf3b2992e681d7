import json
import os

from solver_core.anneal.structs import Record

D = dict(
    removed=10.0,
    longest=10.0,
    split=0.5,
    split_stop=0.1,
    blink=0.01,
    near=20,
    all_routes=16,
    wide=0.0,
    exchange=0.2,
    exchange_near=12,
    exchange_load=0.1,
    refit=0.1,
    dissolve=0.01,
    revive=10,
    gain=0.15,
    generous=0.3,
    generosity=2.0,
    foresight=0.5,
    abort=0.0,
    t0=3.0,
    t1=0.03,
    tw=0.0,
    target0=0.3,
    target1=0.7,
    period=0.2,
    a=10.0,
    b=1.0,
    c=0.1,
    d=0.0,
    lure=1.5,
    lure_end=0.6,
)
D.update(json.loads(os.environ.get("TUNE", "{}")))
Tuning = type(
    "Tuning",
    (Record,),
    {"__annotations__": {k: (int if k in ("near", "all_routes", "exchange_near", "revive") else float) for k in D}},
)
