"""The protobuf JSON mapping as haiso reads and writes it.

`google.protobuf.json_format` stops at the first fault, names no id, and takes microseconds for each entry of a matrix.
"""

from haiso.json_mapping.length import refuse_long_lists
from haiso.json_mapping.reading import parse
from haiso.json_mapping.scalars import show
from haiso.json_mapping.syntax import LongArray, Pairs, load
from haiso.json_mapping.writing import dumps, to_dict

__all__ = ["LongArray", "Pairs", "dumps", "load", "parse", "refuse_long_lists", "show", "to_dict"]
