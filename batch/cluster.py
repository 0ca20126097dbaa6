"""Runs jobs on a Dask cluster. Dask has no time limit and blames a crash late, so each job gets a child process."""

from __future__ import annotations

import itertools
import multiprocessing
import queue
import socket
import time
import uuid
from collections.abc import Generator, Iterator
from contextlib import suppress
from typing import Any

from .. import __version__
from ..errors import InputError
from .isolation import IsolatedWorker
from .jobs import Job
from .records import Record, failure, keep
from .store import is_building_folder

_CONNECT_WITHIN_S = 15
_WAIT_FOR_WORKERS_S = 300
_POLL_S = 1.0

# On a Dask worker: the child processes that are between jobs.
_idle: queue.SimpleQueue[IsolatedWorker] = queue.SimpleQueue()


def run_on_cluster(jobs: Iterator[Job], address: str, at_most: int | None) -> Generator[tuple[int, Record]]:
    """Each job's number and record, as they finish. Dask hands the jobs of a lost worker to another."""
    try:
        import distributed
    except ImportError:
        raise InputError("cluster_not_installed") from None
    try:
        with distributed.Client(address, timeout=_CONNECT_WITHIN_S, set_as_default=False) as client:
            yield from _dispatch(client, jobs, address, at_most)
            with suppress(OSError):
                client.run(_close_idle, on_error="ignore")
    except InputError:
        raise
    except Exception as error:  # Dask passes on whatever a socket, the scheduler or a worker's import raised
        raise InputError("cluster_failed", address=address, cause=f"{type(error).__name__}: {error}"[:300]) from error


def _dispatch(client: Any, jobs: Iterator[Job], address: str, at_most: int | None) -> Iterator[tuple[int, Record]]:
    from distributed import KilledWorker

    finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
    running: dict[Any, Job] = {}
    threads, counted, last_staffed = 0, -_POLL_S, time.monotonic()
    while True:
        if (now := time.monotonic()) - counted >= _POLL_S:
            threads, counted = sum(client.nthreads().values()), now
            last_staffed = now if threads else last_staffed
            if now - last_staffed > _WAIT_FOR_WORKERS_S:
                raise InputError("cluster_no_workers", address=address, seconds=_WAIT_FOR_WORKERS_S)
        # Enough to keep every thread busy, and not the whole city in the scheduler's memory.
        for job in itertools.islice(jobs, max((at_most or 3 * threads + 1) - len(running), 0)):
            future = client.submit(run_on_worker, job, key=f"appraise-{uuid.uuid4().hex}")
            running[future] = job
            future.add_done_callback(finished.put)
        if not running:
            return
        try:
            future = finished.get(timeout=_POLL_S)
        except queue.Empty:
            continue
        try:
            record = future.result(timeout=_POLL_S)
        except TimeoutError:  # the result went down with its worker, and is being made again
            future.add_done_callback(finished.put)
            continue
        except KilledWorker:
            job = running[future]
            record = keep(job, failure(job, InputError("batch_crashed", cause="KilledWorker")))
        yield running.pop(future).number, record
        future.release()


def run_on_worker(job: Job) -> Record:
    from distributed import get_worker

    host = socket.gethostname()
    if job.settings.version != __version__:
        raise InputError("cluster_other_version", host=host, found=__version__, wanted=job.settings.version)
    if not is_building_folder(job.folder):
        raise InputError("cluster_not_shared", file=str(job.folder.parent.parent), host=host)
    # A nanny starts its worker as a daemon, which may have no children lest they outlive it. These end with it.
    multiprocessing.current_process().daemon = False
    dask_worker = get_worker()
    task = dask_worker.state.tasks[dask_worker.get_current_task()]
    try:
        worker = _idle.get_nowait()
    except queue.Empty:
        worker = IsolatedWorker()
    try:
        # The job of a client that has gone must not write over the next run's.
        return worker.run(job, lambda: task.state == "cancelled")
    finally:
        _idle.put(worker)


def _close_idle() -> None:
    with suppress(queue.Empty):
        while True:
            _idle.get_nowait().close()
