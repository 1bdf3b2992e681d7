"""Tells the layouts of benchmark files apart, and puts those that are not VRPLIB into its keys and sections."""

import re
from itertools import islice

from haiso.formats.vrplib.syntax import Instance, Lines, Row, parse_vrplib

_VRPLIB = re.compile(r"^[ \t]*(NODE_COORD|EDGE_WEIGHT|DEMAND)_SECTION\b|^[ \t]*DIMENSION[ \t]*:", re.I | re.M)
_SOLOMON = re.compile(r"^[ \t]*NUMBER[ \t]+CAPACITY[ \t]*$", re.I | re.M)
_LI_LIM = re.compile(r"\A(\s*+#.*+)*+\s*+\d++([ \t]++[\d.]++){1,2}[ \t]*+\n\s*+\d++([ \t]++[-\d.]++){6}")
_SARTORI_BURIOL = re.compile(r"^[ \t]*NODES[ \t]*\n\s*+\d++[ \t]++[-\d]|^[ \t]*ROUTE-TIME[ \t]*:", re.I | re.M)

_STATED_SIZE = re.compile(r"\b(?:DIMENSION|SIZE)[ \t]*:[ \t]*(\d{1,18})")
_NODE_TABLE = re.compile(r"NODE_COORD_SECTION|DEMAND_SECTION|PICKUP_AND_DELIVERY_SECTION|CUST NO|\nNODES\b")
_ROW = re.compile(r"\n[ \t]*\d")
_LINE_OF_WORDS = re.compile(r"\n[ \t]*[A-Z]")

_CITY_KEYS = {"SIZE": "DIMENSION", "ROUTE-TIME": "ROUTE_TIME"}
_CITY_LABELS = {"LOCATION", "DISTRIBUTION", "DEPOT", "TIME-WINDOW"}  # how the instance was made
_CITY_SECTIONS = {"NODES": "NODES_SECTION", "EDGES": "EDGE_WEIGHT_SECTION"}


def is_benchmark(text: str) -> bool:
    """Whether the text is in any of the layouts."""
    return any(layout.search(text) for layout in (_VRPLIB, _SOLOMON, _LI_LIM, _SARTORI_BURIOL))


def has_more_nodes(head: str, most: int) -> bool:
    """Whether the start of a file states more nodes than this, or has a longer table of them."""
    head = head.upper()
    if (stated := _STATED_SIZE.search(head)) and int(stated[1]) > most:
        return True
    if (table := _LI_LIM.match(head) or _NODE_TABLE.search(head)) is None:
        return False
    end = _LINE_OF_WORDS.search(head, table.end())
    return any(islice(_ROW.finditer(head, table.end(), end.start() if end else len(head)), most, None))


def parse(text: str, name: str) -> Instance:
    """Reads any of the layouts."""
    lines = [(number, line.strip()) for number, line in enumerate(text.split("\n"), start=1)]
    lines = [(number, line) for number, line in lines if line and not line.startswith("#")]
    for layout, read in ((_SOLOMON, _solomon), (_LI_LIM, _li_lim), (_SARTORI_BURIOL, _sartori_buriol)):
        if layout.search(text):
            return read(Instance(name), lines)
    return parse_vrplib(Instance(name), lines)


def _solomon(instance: Instance, lines: Lines) -> Instance:
    """A name, the fleet's number and capacity, then a table of nodes with the depot first."""
    heading = next(position for position, (_, line) in enumerate(lines) if _SOLOMON.fullmatch(line))
    body = [(number, line) for number, line in lines[heading + 1 :] if not line.upper().startswith(("CUST", "EOF"))]
    rows = [Row(number, instance.numbers(number, line.split())) for number, line in body]
    if len(rows) < 2 or len(rows[0].values) != 2:
        raise instance.refusal(lines[heading][0], "two numbers must follow this line, and then the customers")
    fleet, *nodes = rows
    instance.keys = {"TYPE": "VRPTW", "VEHICLES": str(fleet.values[0]), "CAPACITY": str(fleet.values[1])}
    if heading > 1:
        instance.keys["NAME"] = lines[0][1]
    _check_width(instance, nodes, "a customer has 7: number, x, y, demand, ready time, due date and service time", 7)
    instance.divide(nodes, NODE_COORD=2, DEMAND=1, TIME_WINDOW=2, SERVICE_TIME=1)
    return instance


def _li_lim(instance: Instance, lines: Lines) -> Instance:
    """The fleet's number, capacity and speed, then a table of nodes with the depot first."""
    body = lines[:-1] if lines[-1][1].upper() in ("EOF", "-1") else lines
    fleet, *nodes = (Row(number, instance.numbers(number, line.split())) for number, line in body)
    vehicles, capacity, *speed = fleet.values
    if speed not in ([], [0], [1]):  # some of the published files say 0, and mean 1
        raise instance.refusal(fleet.line, f"the speed is {speed[0]:g}; in Li and Lim's files it is 1")
    instance.keys = {"TYPE": "PDPTW", "VEHICLES": str(vehicles), "CAPACITY": str(capacity)}
    _add_paired_nodes(instance, nodes, "x, y")
    return instance


def _sartori_buriol(instance: Instance, lines: Lines) -> Instance:
    """VRPLIB under other names, with Li and Lim's table of nodes on the globe, and then minutes by road."""
    renamed = []
    for number, line in lines:
        key, colon, value = line.partition(":")
        key = key.strip().upper()
        if colon and key not in _CITY_LABELS:
            renamed.append((number, f"{_CITY_KEYS.get(key, key)}:{value}"))
        elif not colon:
            renamed.append((number, _CITY_SECTIONS.get(key, line)))
    parse_vrplib(instance, renamed)
    for heading, section in _CITY_SECTIONS.items():
        if not instance.sections.get(section.removesuffix("_SECTION")):
            raise instance.refusal(heading, "is missing")
    _add_paired_nodes(instance, instance.sections.pop("NODES"), "latitude, longitude")
    instance.on_globe = True
    if "ROUTE_TIME" in instance.keys:  # by which the vehicles are back
        depot = min(instance.sections["PICKUP_AND_DELIVERY"], key=lambda row: row.values[0]).values
        depot[3] = min(depot[3], instance.numbers("ROUTE-TIME", [instance.keys.pop("ROUTE_TIME")])[0])
    return instance


def _add_paired_nodes(instance: Instance, nodes: list[Row], position: str) -> None:
    columns = f"number, {position}, demand, earliest time, latest time, service time, pickup and delivery"
    _check_width(instance, nodes, f"a node has 9: {columns}", 9)
    instance.divide(nodes, NODE_COORD=2, PICKUP_AND_DELIVERY=6)


def _check_width(instance: Instance, rows: list[Row], expected: str, width: int) -> None:
    for row in rows:
        if len(row.values) != width:
            raise instance.refusal(row.line, f"has {len(row.values)} numbers; {expected}")
