import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time

import pytest
from support import executor_tasks as tasks
from support.sessions import ROOT

from windlang.stdlib.errors import WindlangError
from windlang.stdlib.parallel.executor import Executor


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
    assert steps == [(done, 9) for done in range(10)]


def test_a_bad_item_is_raised_unless_the_caller_takes_it():
    with Executor() as executor, pytest.raises(WindlangError, match="three is bad"):
        list(executor.map(tasks.square, range(4)))


def test_workers_run_only_a_little_ahead(tmp_path):
    with Executor(2) as executor:
        results = executor.map(tasks.leave_mark, [tmp_path / str(number) for number in range(50)])
        assert next(results)[1] != os.getpid()
        time.sleep(0.2)
        assert len(list(tmp_path.iterdir())) <= 4


def test_an_interruption_leaves_no_workers():
    before = set(multiprocessing.active_children())
    with pytest.raises(KeyboardInterrupt), Executor(2) as executor:
        for _ in executor.map(tasks.sleep, [0, 600, 600]):
            assert len(set(multiprocessing.active_children()) - before) == 2
            raise KeyboardInterrupt
    assert set(multiprocessing.active_children()) <= before


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_workers_are_deaf_to_ctrl_c_from_their_start():
    def interrupt_workers():
        for worker in set(multiprocessing.active_children()) - before:
            os.kill(worker.pid, signal.SIGINT)

    before = set(multiprocessing.active_children())
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.05, interrupt_workers)
    try:
        timer.start()
        with Executor(2) as executor:
            assert len(list(executor.map(tasks.sleep, [0.1, 0.1]))) == 2
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        timer.join()
        signal.signal(signal.SIGINT, handler)


def test_a_worker_that_dies_is_an_error_and_no_hang():
    with Executor(2) as executor, pytest.raises(WindlangError, match="worker process stopped"):
        list(executor.map(tasks.die, [1, 1]))


def test_a_host_script_needs_no_main_guard(tmp_path):
    host = tmp_path / "host.py"
    host.write_text(
        f"import sys; sys.path.append({str(ROOT / 'tests')!r})\n"
        "from support import executor_tasks\n"
        "from windlang.stdlib.parallel.executor import Executor\n"
        "with Executor(2) as executor:\n"
        "    print(dict(executor.map(executor_tasks.square, [1, 2])))\n"
    )
    done = subprocess.run([sys.executable, host], capture_output=True, text=True, timeout=120, check=False)
    assert (done.stdout, done.stderr) == ("{1: 1, 2: 4}\n", "")


def test_a_wrong_cluster_address_is_a_plain_error():
    with Executor(cluster="nonsense://") as executor, pytest.raises(WindlangError, match="cannot use the cluster"):
        list(executor.map(tasks.square, [1]))
