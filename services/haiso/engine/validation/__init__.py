"""The one rule set for input, in the library and in the service."""

from haiso.engine.validation.request import validate
from haiso.engine.validation.unknown_fields import reject_unknown_fields
from haiso.engine.validation.warnings import warnings_about

__all__ = ["reject_unknown_fields", "validate", "warnings_about"]
