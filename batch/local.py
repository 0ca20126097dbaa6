"""Runs jobs on this machine's cores."""

from __future__ import annotations

import os
import queue
import threading
from collections.abc import Generator, Iterator
from concurrent.futures import CancelledError
from contextlib import suppress

from .isolation import IsolatedWorker
from .jobs import Job
from .records import Record


def usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def run_locally(jobs: Iterator[Job], workers: int) -> Generator[tuple[int, Record]]:
    """Each job's number and record, as they finish. A thread minds each worker process."""
    finished: queue.SimpleQueue[tuple[int, Record] | BaseException | None] = queue.SimpleQueue()
    taking, stop = threading.Lock(), threading.Event()

    def next_job() -> Job | None:
        with taking:
            return None if stop.is_set() else next(jobs, None)

    def mind_worker() -> None:
        worker = IsolatedWorker()
        try:
            with suppress(CancelledError):
                while job := next_job():
                    finished.put((job.number, worker.run(job, stop.is_set)))
        except BaseException as error:
            finished.put(error)
        finally:
            finished.put(None)
            worker.close()

    threads = [threading.Thread(target=mind_worker, daemon=True) for _ in range(workers)]
    try:
        for thread in threads:
            thread.start()
        while workers:
            try:
                item = finished.get(timeout=0.2)  # Windows delivers no Ctrl-C into a wait without an end
            except queue.Empty:
                continue
            if isinstance(item, BaseException):
                raise item
            if item is None:
                workers -= 1
            else:
                yield item
    finally:
        stop.set()
        for thread in threads:
            if thread.is_alive():
                thread.join()
