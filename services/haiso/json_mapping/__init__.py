"""The protobuf JSON mapping as haiso reads and writes it.

`google.protobuf.json_format` stops at the first fault, names no id, and takes microseconds for each entry of a matrix.
"""

from haiso.json_mapping.length import refuse_long_lists
from haiso.json_mapping.reading import parse
from haiso.json_mapping.writing import dumps, to_dict

__all__ = ["dumps", "parse", "refuse_long_lists", "to_dict"]
