"""A real Dask scheduler and workers on loopback, and the real kbctl from $KBCTL or target/debug."""

import contextlib
import itertools
import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

KBCTL = Path(os.environ.get("KBCTL", Path(__file__).parents[2] / "target/debug/kbctl")).absolute()
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def wait_until(holds, seconds=120):
    deadline = time.monotonic() + seconds
    while not holds():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)


class Cluster:
    def __init__(self, folder):
        self.folder, self.processes = folder, []
        contact = folder / "scheduler.json"
        self.scheduler = self._start("scheduler", "--port", "0", "--scheduler-file", contact)
        wait_until(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
        self.address = json.loads(contact.read_text())["address"]

    def start_worker(self, kbctl=KBCTL):
        flags = ["--no-nanny", "--nthreads", "1", "--local-directory", self.folder]
        return self._start("worker", self.address, *flags, KBCTL=str(kbctl))

    def await_workers(self):
        for process in self.processes[1:]:
            wait_until(lambda log=process.log: "Registered to" in log.read_text())

    def script(self, name, body):
        """A stand-in for kbctl, in which $REAL is the real one."""
        path = self.folder / name
        path.write_text(f"#!/bin/sh\nREAL='{KBCTL}'\n{body}\n")
        path.chmod(0o755)
        return path

    def kill(self, process):
        """Kills it with its children."""
        if process.returncode is None:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()

    def _start(self, kind, *arguments, **environment):
        log = self.folder / f"{kind}-{len(self.processes)}.log"
        with log.open("w") as file:
            process = subprocess.Popen(
                [sys.executable, "-m", "dask", kind, *LOOPBACK, *arguments],
                cwd=self.folder,
                env=os.environ | environment,
                stdout=file,
                stderr=file,
                start_new_session=True,
            )
        process.log = log
        self.processes.append(process)
        return process


def _cluster(tmp_path_factory, workers):
    assert KBCTL.exists(), "run `cargo build`, or name the binary in $KBCTL"
    cluster = Cluster(tmp_path_factory.mktemp("cluster"))
    try:
        for _ in range(workers):
            cluster.start_worker()
        cluster.await_workers()
        yield cluster
    finally:
        for process in cluster.processes:
            cluster.kill(process)


@pytest.fixture(scope="session")
def cluster(tmp_path_factory):
    """Two workers, shared by the tests that leave them alone."""
    yield from _cluster(tmp_path_factory, 2)


@pytest.fixture
def empty_cluster(tmp_path_factory):
    yield from _cluster(tmp_path_factory, 0)


class Desk:
    """The user's folder, where the commands run."""

    def __init__(self, folder):
        self.folder, self.processes = folder, []

    def write(self, files):
        for name, content in files.items():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            data = content if isinstance(content, bytes) else content.encode()
            (self.folder / name).write_bytes(data)

    def start(self, *arguments, **environment):
        command = [sys.executable, "-m", "kbctl_cluster", "-o", "out", *arguments]
        return self._start(command, environment)

    def finish(self, process):
        """The exit code, the JSON objects by file, and standard error."""
        output, errors = process.communicate(timeout=180)
        objects = [json.loads(line) for line in output.splitlines()]
        assert len({one["file"] for one in objects}) == len(objects), "a file is reported twice"
        return process.returncode, {one["file"]: one for one in objects}, errors

    def compile(self, *arguments, **environment):
        return self.finish(self.start("--json", *arguments, **environment))

    def assert_same_as_kbctl(self, results, *arguments, **environment):
        """The reports and the bundles are those of `kbctl compile` on this machine."""
        command = [KBCTL, "compile", "--json", "-o", "local", *arguments]
        _, local, _ = self.finish(self._start(command, environment))
        assert results.keys() == local.keys()
        for file, expected in local.items():
            assert results[file]["status"] == expected["status"], file
            if expected["status"] != "error":
                assert results[file]["bundle"] == expected["bundle"].replace("local", "out", 1)
                assert results[file]["fingerprint"] == expected["fingerprint"]
                assert self._fingerprint(results[file]["bundle"]) == expected["fingerprint"]

    def kbctl(self, *arguments):
        return subprocess.check_output([KBCTL, *arguments], cwd=self.folder, text=True)

    @staticmethod
    def pigeonhole(holes):
        """Clauses that keep kbctl busy for as long as its effort lasts."""
        pigeons = [range(1 + n * holes, 1 + (n + 1) * holes) for n in range(holes + 1)]
        pairs = [p for hole in zip(*pigeons, strict=True) for p in itertools.combinations(hole, 2)]
        clauses = [*pigeons, *((-a, -b) for a, b in pairs)]
        lines = "".join(f"{' '.join(map(str, clause))} 0\n" for clause in clauses)
        return f"p cnf {holes * (holes + 1)} {len(clauses)}\n{lines}"

    def busy_kbctl(self, parent):
        """The child of `parent` that compiles, once it is well under way."""

        def find():
            for child in psutil.Process(parent.pid).children():
                with contextlib.suppress(psutil.NoSuchProcess):
                    if "--cluster-half=worker" in child.cmdline() and child.cpu_times().user > 0.2:
                        self.processes.append(child)
                        return True
            return False

        wait_until(find)
        return self.processes[-1]

    @staticmethod
    def await_end(process):
        def has_ended():
            with contextlib.suppress(psutil.NoSuchProcess):
                return process.status() == psutil.STATUS_ZOMBIE
            return True

        wait_until(has_ended, seconds=20)

    def _fingerprint(self, bundle):
        return json.loads(self.kbctl("status", "--json", "--bundle", bundle))["fingerprint"]

    def _start(self, command, environment):
        environment = os.environ | {"KBCTL": str(KBCTL)} | environment
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        self.processes.append(subprocess.Popen(command, cwd=self.folder, env=environment, **pipes))
        return self.processes[-1]


@pytest.fixture
def desk(tmp_path):
    desk = Desk(tmp_path)
    yield desk
    for process in desk.processes:
        with contextlib.suppress(psutil.NoSuchProcess):
            process.kill()
        if isinstance(process, subprocess.Popen):
            process.wait()


@pytest.fixture
def until():
    return wait_until
