"""What the gateway and its clients agree on about gRPC."""

__all__ = ["KEEPALIVE_OPTIONS", "MAX_REQUEST_BYTES", "SERVICE"]

SERVICE = "haiso.v1.PlanningService"
MAX_REQUEST_BYTES = 256 << 20

# A queued job's stream is silent, so only pings tell a dead peer from a quiet one.
KEEPALIVE_OPTIONS = (
    ("grpc.keepalive_time_ms", 10_000),
    ("grpc.keepalive_timeout_ms", 20_000),
    ("grpc.http2.ping_timeout_ms", 20_000),
    ("grpc.http2.max_pings_without_data", 0),
)
