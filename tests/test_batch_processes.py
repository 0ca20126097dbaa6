"""Real processes that crash, hang, overrun, fill the disk, or are killed."""

import os
import signal

import pytest

from batch_support import PATIENCE_S, Rig, assert_equal_to_single_runs, has_ended, summary, town, wait_until


@pytest.fixture
def rig(tmp_path):
    with Rig(tmp_path / "rig") as rig:
        yield rig


def test_a_crash_an_overrun_and_a_bug_cost_only_their_own_buildings(tmp_path, rig):
    models = town(tmp_path / "town", "a.ifc", "bug.ifc", "crash.ifc", "d.ifc", "greedy.ifc", "z.ifc")
    out = tmp_path / "out"
    rig.arm("crash", "greedy", "bug")
    status, output = rig.batch(models, out, "--jobs", 2, "--memory", 0.6)
    assert status == 1
    assert "Traceback" not in output
    errors = {"bug.ifc": "batch_unexpected", "crash.ifc": "batch_crashed", "greedy.ifc": "batch_memory"}
    assert_equal_to_single_runs(models, out, errors)
    messages = {row["file"]: row["message"] for row in summary(out)}
    assert ("SIGKILL" if os.name == "posix" else "exit code 9") in messages["crash.ifc"]
    assert "0.6 GB" in messages["greedy.ifc"]
    assert "ZeroDivisionError: planted" in messages["bug.ifc"]
    assert len(rig.opened()) == 6

    # A crash may have been bad luck and is tried again; an overrun waits for a larger limit.
    for fault in ("crash", "greedy", "bug"):
        rig.disarm(fault)
    assert rig.batch(models, out, "--jobs", 1, "--memory", 0.6)[0] == 1
    assert [name for _, name in rig.opened()[6:]] == ["bug.ifc", "crash.ifc"]
    assert rig.batch(models, out, "--memory", 2)[0] == 0
    assert_equal_to_single_runs(models, out)


def test_a_worker_that_hangs_in_c_code_is_stopped_at_the_time_limit(tmp_path, rig):
    models, out = town(tmp_path / "town", "a.ifc", "hang.ifc", "z.ifc"), tmp_path / "out"
    rig.arm("hang", "in_c")
    batch = rig.start_batch(models, out, "--jobs", 1, "--timeout", 6)
    stuck = rig.worker_on("hang.ifc")
    assert batch.wait(PATIENCE_S) == 1
    assert has_ended(stuck)
    assert_equal_to_single_runs(models, out, {"hang.ifc": "batch_timeout"})
    assert "time limit of 6 s" in summary(out)[1]["message"]


@pytest.mark.parametrize("how", ["kill", "ctrl_c"])
def test_a_stopped_run_resumes_and_repeats_nothing_finished(tmp_path, rig, how):
    if how == "ctrl_c" and os.name != "posix":
        pytest.skip("Ctrl-C cannot be sent to one console program alone")
    models, out = town(tmp_path / "town", "a.ifc", "b.ifc", "hang.ifc", "z.ifc"), tmp_path / "out"
    rig.arm("hang")
    # A shell starts its background jobs deaf to Ctrl-C.
    terminal = {"start_new_session": True, "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    batch = rig.start_batch(models, out, "--jobs", 1, **(terminal if how == "ctrl_c" else {}))
    worker = rig.worker_on("hang.ifc")
    if how == "kill":
        status, output = rig.batch(models, out)
        assert (status, "another batch is writing" in output) == (2, True)
        batch.kill()
        batch.wait(PATIENCE_S)
    else:
        os.killpg(batch.pid, signal.SIGINT)
        assert batch.wait(PATIENCE_S) == 130
        assert "Run the same command" in batch.output()
        assert "Traceback" not in batch.output()
    wait_until(lambda: has_ended(worker))
    assert not (out / "summary.csv").exists()

    rig.disarm("hang")
    assert rig.batch(models, out, "--jobs", 1)[0] == 0
    assert [name for _, name in rig.opened()] == ["a.ifc", "b.ifc", "hang.ifc", "hang.ifc", "z.ifc"]
    assert_equal_to_single_runs(models, out)


def test_a_full_disk_stops_the_run_and_loses_nothing(tmp_path, rig):
    models, out = town(tmp_path / "town", "a.ifc", "full.ifc", "z.ifc"), tmp_path / "out"
    rig.arm("full")
    status, output = rig.batch(models, out, "--jobs", 1)
    assert (status, "the disk is full" in output, "Traceback" in output) == (2, True, False)
    rig.disarm("full")
    assert rig.batch(models, out, "--jobs", 1)[0] == 0
    assert [name for _, name in rig.opened()] == ["a.ifc", "full.ifc", "full.ifc", "z.ifc"]
    assert_equal_to_single_runs(models, out)


def test_a_script_without_a_main_guard_is_told_so(tmp_path, rig):
    models, script = town(tmp_path / "town", "a.ifc"), tmp_path / "script.py"
    script.write_text(f"import ifcseismic\nifcseismic.appraise_batch({str(models)!r}, {str(tmp_path / 'out')!r})\n")
    process = rig.start(script)
    assert process.wait(PATIENCE_S) == 1
    assert 'under `if __name__ == "__main__":`' in process.output()


def test_help_and_a_single_appraisal_load_nothing_of_batches(tmp_path, rig):
    model = town(tmp_path, "a.ifc") / "a.ifc"
    commands = {
        ("batch", "--help"): ("ifcopenshell", "pandas", "ifcseismic.batch"),
        ("appraise", model, "--json", "--intensity", 8, "--year", 1975): ("pandas", "pebble", "ifcseismic.batch"),
    }
    for arguments, unwanted in commands.items():
        program = "import sys, atexit, ifcseismic.cli.app as a; atexit.register(lambda: print(*sys.modules)); a.main()"
        process = rig.start("-c", program, *arguments)
        assert process.wait(PATIENCE_S) == 0
        loaded = process.output().split()
        assert "ifcseismic.cli.app" in loaded
        assert not set(unwanted) & set(loaded)
