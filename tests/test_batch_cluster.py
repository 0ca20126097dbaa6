"""A real Dask scheduler and workers, all on 127.0.0.1."""

import json
import sys

import pytest

from batch_support import PATIENCE_S, Rig, assert_equal_to_single_runs, has_ended, town, wait_until
from helpers import FLAGS, run
from ifcseismic import InputError
from ifcseismic.batch.cluster import run_on_worker
from ifcseismic.batch.jobs import Job, Settings

pytest.importorskip("distributed")

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


def start_cluster(rig, tmp_path):
    """Its address, its scheduler, and two workers under nannies."""
    details = tmp_path / "scheduler.json"
    scheduler = rig.start("-m", "distributed.cli.dask_scheduler", *LOOPBACK, "--port", 0, "--scheduler-file", details)
    wait_until(lambda: details.exists() and details.read_text().rstrip().endswith("\n}"))
    address = json.loads(details.read_text())["address"]
    options = (address, *LOOPBACK, "--nthreads", 1, "--local-directory", tmp_path / "dask")
    workers = [rig.start("-m", "distributed.cli.dask_worker", *options) for _ in range(2)]
    wait_until(lambda: all("Registered to" in worker.output() for worker in workers))
    return address, scheduler, workers


def test_a_cluster_survives_a_crash_and_a_killed_worker_and_a_killed_client(tmp_path):
    names = ("a.ifc", "b.ifc", "crash.ifc", "d.ifc", "hang.ifc", "x.ifc", "y.ifc", "z.ifc")
    models, out = town(tmp_path / "town", *names), tmp_path / "out"
    with Rig(tmp_path / "rig") as rig:
        address, scheduler, workers = start_cluster(rig, tmp_path)
        rig.arm("crash", "hang")
        batch = rig.start_batch(models, out, "--scheduler", address)
        child = rig.worker_on("hang.ifc")
        dask_worker = child.parent()
        nanny = dask_worker.parent()
        assert nanny.pid in [worker.pid for worker in workers]
        nanny.kill()
        dask_worker.kill()
        wait_until(lambda: has_ended(child))
        rig.disarm("hang")
        assert batch.wait(PATIENCE_S) == 1, batch.output()
        assert_equal_to_single_runs(models, out, {"crash.ifc": "batch_crashed"})
        assert [name for _, name in rig.opened()].count("hang.ifc") == 2

        # The time limit holds there too.
        others = town(tmp_path / "others", "hang2.ifc")
        rig.arm("hang")
        assert rig.batch(others, tmp_path / "slow", "--scheduler", address, "--timeout", 0.5)[0] == 1
        assert_equal_to_single_runs(others, tmp_path / "slow", {"hang2.ifc": "batch_timeout"})

        # The work of a client that has gone is stopped.
        batch = rig.start_batch(town(tmp_path / "gone", "hang3.ifc"), tmp_path / "out3", "--scheduler", address)
        child = rig.worker_on("hang3.ifc")
        batch.kill()
        wait_until(lambda: has_ended(child))

        # Losing the scheduler ends the run with a message.
        batch = rig.start_batch(town(tmp_path / "lost", "hang4.ifc"), tmp_path / "out4", "--scheduler", address)
        rig.worker_on("hang4.ifc")
        scheduler.kill()
        assert batch.wait(PATIENCE_S) == 2
        assert f"the cluster at {address} cannot be used" in batch.output()
        assert not (rig.folder / "outside").exists(), (rig.folder / "outside").read_text()


@pytest.mark.parametrize(
    ("change", "code"), [({"version": "0.0"}, "cluster_other_version"), ({}, "cluster_not_shared")]
)
def test_a_worker_refuses_another_version_or_a_folder_that_it_does_not_share(tmp_path, change, code):
    settings, folder = Settings(kinds=("json",), lang="en", **change), tmp_path / "buildings" / "a"
    job = Job(number=0, model=tmp_path, ifc_building="", folder=folder, surveys=(), settings=settings, stamp=())
    with pytest.raises(InputError) as refused:
        run_on_worker(job)
    assert (refused.value.code, "the worker on" in str(refused.value), folder.exists()) == (code, True, False)


def test_without_dask_the_message_says_how_to_get_it(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    models = town(tmp_path / "town", "a.ifc")
    result = run("batch", models, "--out", tmp_path / "out", "--scheduler", "tcp://127.0.0.1:1", *FLAGS)
    assert (result.exit_code, "`cluster` extra" in result.stderr) == (2, True)
