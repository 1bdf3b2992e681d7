"""The one place where protobuf messages become solver types, and back."""

from haiso.engine.translate.changes import keep_records, note_changes
from haiso.engine.translate.day import to_day
from haiso.engine.translate.plan import to_plan, to_progress
from haiso.engine.translate.problem import to_model, to_routes

__all__ = ["keep_records", "note_changes", "to_day", "to_model", "to_plan", "to_progress", "to_routes"]
