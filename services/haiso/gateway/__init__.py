"""The gateway: gRPC and HTTP in front of the job store. It keeps no state."""

from haiso.gateway.server import Addresses, serve
from haiso.gateway.settings import GatewaySettings

__all__ = ["Addresses", "GatewaySettings", "serve"]
