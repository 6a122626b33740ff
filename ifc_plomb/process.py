"""Set-up of a process that is ours alone: the command, or a batch worker. Never that of a caller's script."""

import atexit
import gc
import os
import signal
import sys


def take_over() -> None:
    # Leaving by an exception removes the half-written files.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    # Nearly all that a run allocates lives to its end, so frequent collections and the last one are wasted.
    gc.set_threshold(20_000_000, 10, 10)
    atexit.register(gc.freeze)
    # No product here is large enough to repay starting a pool of threads.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def spare_freeing(thing: object) -> None:
    """Leave `thing` to the collector, which `take_over` keeps from running: a tower takes seconds to free."""
    cycle = [thing]
    cycle.append(cycle)
