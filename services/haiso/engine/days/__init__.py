"""A day as a problem and its plan, and pure functions from one such state to the next. None of them searches.

`updates` gives each update to the file that knows it, which edits the routes of a `draft` as messages. The draft has
the plain scorer time only the `part` of the day that was touched, and `figures` sums the whole plan up again.
"""

from haiso.engine.days.jobs import adopt, job_problem
from haiso.engine.days.quotes import quote
from haiso.engine.days.resuming import resumed
from haiso.engine.days.state import Resolve, State, create, resolver
from haiso.engine.days.updates import apply

__all__ = ["Resolve", "State", "adopt", "apply", "create", "job_problem", "quote", "resolver", "resumed"]
