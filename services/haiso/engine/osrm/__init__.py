"""Road times, and the roads themselves, from the operator's OSRM server."""

from haiso.engine.osrm.lines import Line, trace
from haiso.engine.osrm.server import OsrmError
from haiso.engine.osrm.travel import needs_osrm, resolve

__all__ = ["Line", "OsrmError", "needs_osrm", "resolve", "trace"]
