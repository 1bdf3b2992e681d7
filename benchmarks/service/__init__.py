"""The service under faults and load. Each module starts its own processes on loopback."""
