"""Runs jobs in a child process, under a time and a memory limit. One machine and a cluster both use this."""

from __future__ import annotations

import multiprocessing
import signal
import time
from collections.abc import Callable
from concurrent.futures import CancelledError, Future, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from typing import Any

import psutil
from pebble import ProcessExpired, ProcessPool

from ..errors import InputError
from . import worker_process
from .jobs import Job
from .records import Record, failure, keep

_GB = 1024**3
_POLL_S = 0.05
_LONGEST_TICK_S = 2.0  # a longer gap means that the machine slept, which is not the building's time
_START_WITHIN_S = 300.0
_START_ATTEMPTS = 3


class IsolatedWorker:
    """A pool of one process, so that a crash has one possible culprit and breaks nobody else's pipe.

    Memory is watched from outside, since Windows has no `setrlimit`.
    """

    def __init__(self) -> None:
        self._pool: ProcessPool | None = None
        self._process: psutil.Process | None = None
        self._fresh_bytes = 0

    def run(self, job: Job, is_cancelled: Callable[[], bool]) -> Record:
        """Does the job and stores its record. It raises only what ends the whole batch, or `CancelledError`."""
        pool = self._started(is_cancelled)
        limit_bytes = job.settings.memory_gb * _GB
        try:
            future = pool.schedule(worker_process.work, (job,))
            if overrun := self._watch(future, job.settings.timeout_s, limit_bytes, is_cancelled):
                self.close()
                return keep(job, failure(job, overrun))
            record = keep(job, future.result())
        except (InputError, CancelledError):
            raise
        except Exception as error:  # a fault of the program's own must not cost the other buildings either
            self.close()
            code = "batch_crashed" if isinstance(error, ProcessExpired | BrokenProcessPool) else "batch_unexpected"
            return keep(job, failure(job, InputError(code, cause=_cause(error))))
        # What one model leaves behind must not count against the next.
        if self._bytes_used() - self._fresh_bytes > max(limit_bytes - self._fresh_bytes, 0) / 4:
            self.close()
        return record

    def close(self) -> None:
        pool, process, self._pool, self._process = self._pool, self._process, None, None
        if pool is not None:
            pool.stop()
            if process is not None:
                with suppress(psutil.Error):
                    process.kill()  # asking is of no use where C code holds the interpreter
            pool.join()

    def _started(self, is_cancelled: Callable[[], bool]) -> ProcessPool:
        cause = ""
        for _ in range(_START_ATTEMPTS):
            if self._pool is not None and self._bytes_used():
                return self._pool
            self.close()
            try:
                spawn: Any = multiprocessing.get_context("spawn")
                self._pool = ProcessPool(1, context=spawn)
                ready = self._pool.schedule(worker_process.get_ready)
                self._watch(ready, _START_WITHIN_S, float("inf"), is_cancelled)
                self._process = psutil.Process(ready.result(0))
                self._fresh_bytes = self._bytes_used()
                return self._pool
            except (OSError, RuntimeError, ImportError, psutil.Error) as error:
                cause = _cause(error)
        self.close()
        raise InputError("batch_cannot_start", cause=cause)

    def _watch(
        self, future: Future[Any], limit_s: float, limit_bytes: float, is_cancelled: Callable[[], bool]
    ) -> InputError | None:
        """Waits for the future, or gives the limit that it overran."""
        spent_s, last = 0.0, time.monotonic()
        while not wait([future], _POLL_S).done:
            if is_cancelled():
                self.close()
                raise CancelledError
            now = time.monotonic()
            spent_s, last = spent_s + min(now - last, _LONGEST_TICK_S), now
            if self._bytes_used() > limit_bytes:
                return InputError("batch_memory", limit=limit_bytes / _GB)
            if spent_s > limit_s:
                return InputError("batch_timeout", limit=limit_s)
        return None

    def _bytes_used(self) -> int:
        """Nothing for a process that has ended. On Windows, `private` counts what is paged out too."""
        try:
            memory = self._process.memory_info() if self._process else None
        except psutil.Error:
            return 0
        return max(memory.rss, getattr(memory, "private", 0)) if memory else 0


def _cause(error: BaseException) -> str:
    if isinstance(error, BrokenProcessPool):
        return "the process ended"
    if not isinstance(error, ProcessExpired):
        return f"{type(error).__name__}: {error}"[:300]
    with suppress(ValueError):
        return signal.Signals(-error.exitcode).name
    return f"exit code {error.exitcode:#x}" if error.exitcode > 255 else f"exit code {error.exitcode}"
