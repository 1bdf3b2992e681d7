"""Road times from the operator's OSRM server."""

from haiso.engine.osrm.server import OsrmError
from haiso.engine.osrm.travel import needs_osrm, resolve

__all__ = ["OsrmError", "needs_osrm", "resolve"]
