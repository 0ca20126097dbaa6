"""What runs inside a worker process around its jobs. It imports nothing heavy until the process is set up."""

from __future__ import annotations

import faulthandler
import gc
import multiprocessing
import os
import threading
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .jobs import Job
    from .records import Record

_LONGEST_WAIT_S = 1e6  # what every system's timers can hold


def get_ready() -> int:
    """Gives the process id. Loading happens here, so that it does not count against the first building's time."""
    threading.Thread(target=_end_with_parent, daemon=True).start()
    # The cores are shared out by process already.
    for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    import_module(".one_building", __package__)
    gc.freeze()
    gc.set_threshold(200_000, 50, 100)  # a model is many small objects and hardly a cycle
    return os.getpid()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def work(job: Job) -> Record:
    from .one_building import appraise_job

    # An orphan that is stuck in C code runs no Python thread; this timer needs none.
    with open(os.devnull, "w") as nowhere:  # noqa: PTH123
        faulthandler.dump_traceback_later(
            min(2 * job.settings.timeout_s + 60, _LONGEST_WAIT_S), exit=True, file=nowhere
        )
        try:
            return appraise_job(job)
        finally:
            faulthandler.cancel_dump_traceback_later()
            gc.collect(1)  # a model that a cycle holds is large in C++, which the collector does not count
