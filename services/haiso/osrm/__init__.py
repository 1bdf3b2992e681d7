"""Road times from the operator's OSRM server."""

from haiso.osrm.server import OsrmError
from haiso.osrm.travel import needs_osrm, resolve

__all__ = ["OsrmError", "needs_osrm", "resolve"]
