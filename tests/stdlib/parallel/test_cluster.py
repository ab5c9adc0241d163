"""A real Dask scheduler and worker on 127.0.0.1, each in a process of its own, which then die or freeze."""

import json
import logging
import os
import signal
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest
from support import executor_tasks as tasks
from support.sessions import ROOT

from windlang.stdlib.errors import WindlangError
from windlang.stdlib.parallel import cluster
from windlang.stdlib.parallel.executor import Executor

pytest.importorskip("distributed")


@pytest.fixture
def start(tmp_path):
    with ExitStack() as started:

        def start(program, *options):
            command = [sys.executable, "-m", f"distributed.cli.dask_{program}", "--host", "127.0.0.1", *options]
            command += ["--no-dashboard", "--dashboard-address", "127.0.0.1:0", "--scheduler-file", tmp_path / "at"]
            path = os.pathsep.join(filter(None, [str(ROOT / "tests"), os.environ.get("PYTHONPATH")]))
            quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
            process = subprocess.Popen(command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": path}, **quiet)
            started.callback(process.wait)
            started.callback(process.kill)
            return process

        yield start


def address_in(path):
    for _ in range(1200):
        try:
            return json.loads(path.read_text())["address"]
        except (OSError, ValueError):
            time.sleep(0.1)
    pytest.fail("the scheduler did not start")


@pytest.mark.parametrize("how", ["SIGTERM" if os.name == "nt" else "SIGKILL", "SIGSTOP"])
def test_losing_every_worker_and_then_the_scheduler_ends_in_plain_errors(how, start, tmp_path, monkeypatch, caplog):
    if not hasattr(signal, how):
        pytest.skip("needs signals")
    scheduler = start("scheduler", "--port", "0")
    worker = start("worker", "--nthreads", "1", "--no-nanny", "--local-directory", tmp_path)
    monkeypatch.setattr(logging.getLogger("distributed"), "handlers", [caplog.handler])
    address = address_in(tmp_path / "at")
    monkeypatch.setattr(cluster, "_POLLING_SECONDS", 0.1)
    monkeypatch.setattr(cluster, "_CLOSING_SECONDS", 0.5)
    with Executor(cluster=address) as executor:
        with pytest.raises(WindlangError, match="cannot use the cluster.*TypeError"):
            list(executor.map(tasks.sleep, ["no number"]))
        results = executor.map(tasks.sleep, [0, 600])
        assert next(results) == (0, None)
        worker.send_signal(getattr(signal, how))
        monkeypatch.setattr(cluster, "_WORKERLESS_SECONDS", 0.5)
        with pytest.raises(WindlangError, match="no living worker"):
            next(results)

        def kill_scheduler(done, total):
            scheduler.send_signal(getattr(signal, how))

        monkeypatch.setattr(cluster, "_WORKERLESS_SECONDS", 60)
        monkeypatch.setattr(cluster, "_ANSWER_SECONDS", 1)
        with pytest.raises(WindlangError, match="scheduler has stopped answering"):
            list(executor.map(tasks.sleep, [0], progress=kill_scheduler))
    assert caplog.records == []


@pytest.mark.parametrize(
    ("address", "reason"), [("nonsense://", "scheme"), ("http://127.0.0.1:0", "web page"), ("127.0.0.1:port", "port")]
)
def test_a_wrong_address_is_a_plain_error(address, reason):
    with Executor(cluster=address) as executor, pytest.raises(WindlangError, match=f"cannot use the cluster.*{reason}"):
        list(executor.map(tasks.square, [1]))
