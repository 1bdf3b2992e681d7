"""Fuzzes the readers for a while, and prints each kind of failure with the seed that repeats it.

python -m tests.formats.fuzz [--seconds 3600] [--seed 0]

Besides what the seeded test checks, no input may take over 10 s of the processor, or 2 GiB. It needs POSIX.
"""

import argparse
import itertools
import resource
import signal
import sys
import time
import traceback
from collections import Counter

from tests.formats.fuzz.trial import is_accepted, trial

MOST_SECONDS = 10
MOST_BYTES = 2 << 30


class TooSlow(BaseException):
    """No reader may take it for a fault of the file."""


def give_up(*_):
    raise TooSlow


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=3600, help="of the processor's time")
    parser.add_argument("--seed", type=int, default=0, help="the first of those that are tried")
    arguments, outcomes, seen = parser.parse_args(), Counter(), set()
    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    signal.signal(signal.SIGPROF, give_up)
    end = time.process_time() + arguments.seconds
    for seed in itertools.count(arguments.seed):
        each = trial(seed)
        signal.setitimer(signal.ITIMER_PROF, MOST_SECONDS)
        try:
            outcomes["accepted" if is_accepted(each) else "refused"] += 1
        except (Exception, TooSlow) as error:
            outcomes["failed"] += 1
            if (place := (type(error), *traceback.extract_tb(error.__traceback__)[-1][:2])) not in seen:
                seen.add(place)
                print(f"seed {seed}, {each.kind}:", *traceback.format_exception(error, limit=-3), flush=True)
        signal.setitimer(signal.ITIMER_PROF, 0)
        if time.process_time() > end:
            break
    print(", ".join(f"{count:,} {outcome}" for outcome, count in sorted(outcomes.items())))
    return bool(seen)


if __name__ == "__main__":
    sys.exit(main())
