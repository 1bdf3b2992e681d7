"""The worker: claims a job, runs the solver, and reports. It keeps no state."""

from haiso.worker.server import WorkerSettings, serve

__all__ = ["WorkerSettings", "serve"]
