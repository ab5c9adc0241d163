import multiprocessing
import os
import signal
import subprocess
import sys
import time

import pytest
from support import executor_tasks as tasks
from support.sessions import ROOT

from windlang.stdlib.errors import WindlangError
from windlang.stdlib.parallel.executor import Executor

HOST = f"""import sys; sys.path.append({str(ROOT / "tests")!r})
from support import executor_tasks
from windlang.stdlib.parallel.executor import Executor
with Executor(2) as executor:
"""


@pytest.mark.parametrize("jobs", [1, 3])
def test_results_come_in_order_and_a_bad_item_does_not_stop_the_rest(jobs):
    errors, warnings, steps = [], [], []
    with Executor(jobs) as executor:
        results = list(
            executor.map(
                tasks.square,
                range(9),
                warn=lambda message, *_: warnings.append(message),
                fail=errors.append,
                progress=lambda done, total: steps.append((done, total)),
            )
        )
    assert results == [(number, number**2) for number in range(9) if number != 3]
    assert [(error.message, error.hint, error.line) for error in errors] == [("three is bad", "avoid it", 3)]
    assert warnings == ["four is odd"]
    assert list(dict.fromkeys(steps)) == [(done, 9) for done in range(10)]


def test_progress_is_repeated_while_workers_are_busy():
    steps = []
    with Executor(2) as executor:
        list(executor.map(tasks.sleep, [0, 1.5], progress=lambda done, total: steps.append(done)))
    assert len(steps) > 3


def test_a_bad_item_is_raised_unless_the_caller_takes_it():
    with Executor() as executor, pytest.raises(WindlangError, match="three is bad"):
        list(executor.map(tasks.square, range(4)))


def test_workers_run_only_a_little_ahead(tmp_path):
    with Executor(2) as executor:
        results = executor.map(tasks.leave_mark, [tmp_path / str(number) for number in range(50)])
        assert next(results)[1] != os.getpid()
        time.sleep(0.2)
        assert len(list(tmp_path.iterdir())) <= 4


@pytest.fixture
def workers(monkeypatch):
    """The processes that the executor starts."""
    started, popen = [], subprocess.Popen
    monkeypatch.setattr(
        subprocess, "Popen", lambda *args, **named: started.append(popen(*args, **named)) or started[-1]
    )
    return started


def test_an_interruption_leaves_no_workers(workers):
    with pytest.raises(KeyboardInterrupt), Executor(2) as executor:
        for _ in executor.map(tasks.sleep, [0, 600, 600]):
            assert [worker.poll() for worker in workers] == [None, None]
            raise KeyboardInterrupt
    assert None not in [worker.poll() for worker in workers]


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_workers_are_deaf_to_ctrl_c(workers):
    with Executor(2) as executor:
        list(executor.map(tasks.sleep, [0, 0]))
        for worker in workers:
            assert os.getpgid(worker.pid) != os.getpgrp()  # so a terminal's Ctrl-C misses them from their start
            worker.send_signal(signal.SIGINT)
        assert len(list(executor.map(tasks.sleep, [0.1, 0.1]))) == 2


def test_workers_import_nothing_from_the_current_folder(tmp_path, monkeypatch):
    for name in ("signal", "pickle", "numpy", "sitecustomize"):
        (tmp_path / f"{name}.py").write_text("open('ran', 'w').close()")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", ["", str(tmp_path), *sys.path])  # as under `python -m`, or in a notebook
    with Executor(2) as executor:
        assert dict(executor.map(tasks.square, [1, 2])) == {1: 1, 2: 4}
    assert not (tmp_path / "ran").exists()


def test_a_daemon_such_as_the_worker_of_a_hosts_pool_can_have_workers(monkeypatch):
    monkeypatch.setattr(multiprocessing.current_process(), "daemon", True)
    with Executor(2) as executor:
        assert dict(executor.map(tasks.square, [1, 2])) == {1: 1, 2: 4}


def test_busy_workers_end_when_their_parent_is_killed():
    host = subprocess.Popen(
        [sys.executable, "-uc", f"{HOST}    for _ in executor.map(executor_tasks.sleep, [0, 600, 600]): print()"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    )
    assert host.stdout.readline()
    host.kill()
    assert host.communicate(timeout=60) == (b"", b"")  # the workers hold its standard error open while they live


def test_a_worker_that_dies_is_an_error_and_no_hang():
    with Executor(2) as executor, pytest.raises(WindlangError, match="worker process stopped"):
        list(executor.map(tasks.die, [1, 1]))


def test_a_host_script_needs_no_main_guard(tmp_path):
    host = tmp_path / "host.py"
    host.write_text(f"{HOST}    print(dict(executor.map(executor_tasks.square, [1, 2])))")
    done = subprocess.run([sys.executable, host], capture_output=True, text=True, timeout=120, check=False)
    assert (done.stdout, done.stderr) == ("{1: 1, 2: 4}\n", "")
