"""What of VRPLIB haiso can model. Anything else may carry a rule, so it is refused by name."""

from haiso.errors import Fault, InvalidInputError
from haiso.formats.vrplib.syntax import Instance

_KEY_OR_SECTION = {
    "CAPACITY",
    "SERVICE_TIME",
    "RELEASE_TIME",
    "VEHICLES_FIXED_COST",
    "VEHICLES_UNIT_DISTANCE_COST",
    "VEHICLES_MAX_DISTANCE",
    "VEHICLES_MAX_DURATION",
    "VEHICLES_MAX_RELOADS",
}
_LABELS = {"NAME", "COMMENT", "DISPLAY_DATA_TYPE", "NODE_COORD_TYPE", "BEST_KNOWN"}
_KEYS = {"TYPE", "DIMENSION", "VEHICLES", "DISTANCE", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT"}
_SECTIONS = {
    "NODE_COORD",
    "DISPLAY_DATA",
    "EDGE_WEIGHT",
    "DEPOT",
    "DEMAND",
    "LINEHAUL",
    "BACKHAUL",
    "TIME_WINDOW",
    "PRIZE",
    "PICKUP_AND_DELIVERY",
    "VEHICLES_DEPOT",
    "VEHICLES_RELOAD_DEPOT",
    "VEHICLES_ALLOWED_CLIENTS",
}
_VALUES = {
    "TYPE": (
        *("VRP", "CVRP", "ACVRP", "DCVRP", "OVRP", "VRPTW", "CVRPTW", "VRPSPD", "HFVRP", "HFVRPTW"),
        *("MDVRP", "MDVRPTW", "SDVRPTW", "MTVRP", "MTVRPTW", "MTVRPTWR", "PCVRP", "PCVRPTW", "PDPTW"),
    ),
    "EDGE_WEIGHT_TYPE": ("EUC_2D", "FLOOR_2D", "EXACT_2D", "EXPLICIT"),
}
_FEATURES = {
    "MUTUALLY_EXCLUSIVE_GROUP_SECTION": "groups of which one stop is served",
    "VRPB": "every delivery before any pickup",
    "SDVRP": "split deliveries",
}


def check_supported(instance: Instance) -> None:
    """Refuses every key, section and kind of problem that the reader would otherwise pass over."""
    unknown = [key for key in instance.keys if key not in _KEYS | _LABELS | _KEY_OR_SECTION]
    unknown += [f"{name}_SECTION" for name in instance.sections if name not in _SECTIONS | _KEY_OR_SECTION]
    faults = [Fault(f"{instance.name}, {name}", _cause(name, "is not known to haiso")) for name in unknown]
    for key, known in _VALUES.items():
        if (value := instance.keys.get(key, known[0]).upper()) not in known:
            cause = _cause(value, f"is not supported; haiso reads {', '.join(known)}")
            faults.append(Fault(f"{instance.name}, {key}", f"{value} {cause}"))
    if faults:
        raise InvalidInputError(faults)


def _cause(name: str, otherwise: str) -> str:
    return f"needs {_FEATURES[name]}, which haiso does not model" if name in _FEATURES else otherwise
