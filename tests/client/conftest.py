from tests.gateway.conftest import gateway, idle_broker

__all__ = ["gateway", "idle_broker"]
