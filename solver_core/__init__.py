"""The solver: numpy and numba only, with no protobuf and no I/O. Private to haiso."""
