"""A file's sections as checked tables: a row for each node or vehicle, and the square of arcs."""

import numpy as np
from numpy.typing import NDArray

from haiso.formats.faults import refusal
from haiso.formats.vrplib.syntax import Instance

# A triangle written by columns is its mirror image written by rows.
_TRIANGLES = {
    "LOWER_ROW": (np.tril_indices, -1),
    "UPPER_COL": (np.tril_indices, -1),
    "LOWER_DIAG_ROW": (np.tril_indices, 0),
    "UPPER_DIAG_COL": (np.tril_indices, 0),
    "UPPER_ROW": (np.triu_indices, 1),
    "LOWER_COL": (np.triu_indices, 1),
    "UPPER_DIAG_ROW": (np.triu_indices, 0),
    "LOWER_DIAG_COL": (np.triu_indices, 0),
}

Table = list[list[float]]


def node_count(instance: Instance) -> int:
    """How many nodes the file has, depots included."""
    sections = instance.sections
    if "NODE_COORD" not in sections and "EDGE_WEIGHT" not in sections:
        raise refusal(instance.name, "has neither a NODE_COORD_SECTION nor an EDGE_WEIGHT_SECTION")
    if "DIMENSION" not in instance.keys and not sections.get("NODE_COORD"):
        raise instance.refusal("DIMENSION", "is missing")
    size = instance.count("DIMENSION") if "DIMENSION" in instance.keys else len(sections["NODE_COORD"])
    if size > sum(len(row.values) for rows in sections.values() for row in rows):
        raise instance.refusal("DIMENSION", f"is {size:,}, but the file does not hold that many nodes")
    return size


def table(instance: Instance, name: str, size: int, width: int | None = None) -> Table | None:
    """The values for each of `size` nodes or vehicles, from a section or from one key for all."""
    if name not in instance.sections:
        return [[instance.number(name)]] * size if name in instance.keys else None
    if name in instance.keys:
        raise instance.refusal(name, "is stated both as a key and as a section")
    rows = instance.sections[name]
    if len(rows) != size:
        raise instance.refusal(f"{name}_SECTION", f"has {len(rows)} rows, where {size} are expected")
    first = first_number(instance, name)
    by_number = {row.values[0]: row for row in rows}
    for number in range(first, first + size):
        if number not in by_number:
            raise instance.refusal(f"{name}_SECTION", f"has no row numbered {number}")
    for row in rows:
        if width is not None and len(row.values) != width + 1:
            raise instance.refusal(row.line, f"has {len(row.values)} numbers; a row of {name}_SECTION has {width + 1}")
    return [by_number[number].values[1:] for number in range(first, first + size)]


def column(instance: Instance, name: str, size: int) -> list[float] | None:
    """A table of one value a row."""
    rows = table(instance, name, size, width=1)
    return None if rows is None else [row[0] for row in rows]


def first_number(instance: Instance, *names: str) -> int:
    """Rows count from 1, but in Solomon's files and a few others from 0."""
    return 0 if any(row.values[0] == 0 for name in names for row in instance.sections.get(name, ())) else 1


def arc_lengths(instance: Instance, size: int) -> NDArray[np.float64]:
    """EDGE_WEIGHT_SECTION as a square."""
    layout = instance.keys.get("EDGE_WEIGHT_FORMAT", "FULL_MATRIX").upper()
    values = np.array([value for row in instance.sections["EDGE_WEIGHT"] for value in row.values])
    if layout == "FULL_MATRIX":
        expected = size * size
    elif layout in _TRIANGLES:
        expected = size * (size + 1) // 2 - size * abs(_TRIANGLES[layout][1])
    else:
        raise instance.refusal("EDGE_WEIGHT_FORMAT", f"{layout} is not supported")
    if len(values) != expected:
        cause = f"has {len(values):,} numbers; a {layout} of {size:,} nodes has {expected:,}"
        raise instance.refusal("EDGE_WEIGHT_SECTION", cause)
    if layout == "FULL_MATRIX":
        return values.reshape(size, size)
    indices, offset = _TRIANGLES[layout]
    rows, columns = indices(size, offset)
    square = np.zeros((size, size))
    square[rows, columns] = square[columns, rows] = values
    return square
