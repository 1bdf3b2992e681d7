"""Work on input that nobody has vetted, in a process of its own that is killed at a cap on time or memory."""

from haiso.capped.caps import CapError, Caps
from haiso.capped.orders import BugError, Order
from haiso.capped.process import LOOK_S, CappedProcess, run

__all__ = ["LOOK_S", "BugError", "CapError", "CappedProcess", "Caps", "Order", "run"]
