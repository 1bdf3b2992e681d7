"""All that touches numba's internals: compiling and caching, structs, vector lanes, and dice."""
