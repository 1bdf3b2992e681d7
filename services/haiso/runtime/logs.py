"""Structured logs on stderr, a line each. Pass fields as `extra={"job_id": ...}`."""

import json
import logging
import traceback
from datetime import UTC, datetime
from pathlib import Path

__all__ = ["configure"]

_NOT_FIELDS = {*vars(logging.makeLogRecord({})), "message", "asctime", "taskName"}


def configure(log_format: str = "text", log_level: str = "info") -> None:
    """Send this process's logs to stderr, as `text` or `json`."""
    handler = logging.StreamHandler()
    handler.setFormatter(_JsonFormatter() if log_format == "json" else _TextFormatter())
    # Libraries stay at warnings whatever the level: their chatter can quote a request.
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.getLogger("haiso").setLevel(log_level.upper())
    logging.captureWarnings(True)


class _JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return json.dumps({**_head(record), "logger": record.name, **_fields(record)}, default=str)


class _TextFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        fields = (f"{name}={_quoted(str(value))}" for name, value in _fields(record).items())
        return " ".join([*_head(record).values(), *fields])


def _head(record: logging.LogRecord) -> dict[str, str]:
    time = datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds")
    return {"time": time, "level": record.levelname.lower(), "message": record.getMessage()}


def _fields(record: logging.LogRecord) -> dict[str, object]:
    fields = {name: value for name, value in vars(record).items() if name not in _NOT_FIELDS}
    if record.exc_info and record.exc_info[0]:
        # An exception's text may quote a customer's address or coordinates, so only its type and path are logged.
        frames = traceback.extract_tb(record.exc_info[2])
        fields["error"] = record.exc_info[0].__name__
        fields["trace"] = " > ".join(f"{Path(frame.filename).name}:{frame.lineno}" for frame in frames)
    return fields


def _quoted(text: str) -> str:
    return text if text and text.isprintable() and not {" ", '"'} & set(text) else json.dumps(text)
