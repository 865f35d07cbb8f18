"""The store, the command, the stubs and the manual."""

import doctest
import json
import multiprocessing
import shutil
import signal
import subprocess
import sys
import sysconfig
from datetime import UTC, datetime
from pathlib import Path

import kbctl
import pytest

ROOT = Path(__file__).parents[2]
COMMAND = Path(sysconfig.get_path("scripts"), "kbctl")


def command(*arguments):
    return subprocess.run([COMMAND, *arguments], capture_output=True, text=True, timeout=120)


def test_history_is_kept_and_named(family):
    start, store = datetime.now(UTC).replace(microsecond=0), kbctl.Store.init("kb")
    first = store.commit(family, "first")
    store.tag("v1")
    store.branch("side")
    store.switch("side")
    family.add_facts("par", [("Cy", "Ann")])
    second = store.commit(family, "second")
    assert (second.parents, second.summary.axioms) == ([first.id], 5)
    assert start <= first.time <= datetime.now(UTC)

    store = kbctl.Store.open("kb")
    assert [snapshot.message for snapshot in store.log()] == ["second", "first", "init"]
    assert store.tags() == {"v1": first.id}
    assert store.branches() == {"main": first.id, "side": second.id}
    verdicts = [store.load(at).query("anc('Cy', 'Bob')").verdict for at in ("v1", second.id)]
    assert verdicts == ["no", "yes"]


def test_what_is_not_there_is_an_error():
    for missing in (kbctl.Store.open, kbctl.KnowledgeBase.from_bundle):
        with pytest.raises(kbctl.StoreError):
            missing("kb")
    with pytest.raises(kbctl.InputError):
        kbctl.Store.init("kb").load("v1")
    with pytest.raises(kbctl.InputError, match="already"):
        kbctl.Store.init("kb")
    assert kbctl.Store.init("kb", exist_ok=True).load().axioms() == []


def test_a_commit_does_not_undo_what_the_command_line_did_meanwhile(family):
    store = kbctl.Store.init("kb")
    store.commit(family, "first")
    loaded = store.load()
    assert command("add", "--store", "kb", "par(cy, 'Ann')").returncode == 0
    for stale in (family, loaded, loaded.copy()):
        with pytest.raises(kbctl.StoreError, match="head has moved"):
            kbctl.Store.open("kb/../kb").commit(stale, "lost update")
    assert store.load().query("anc(cy, 'Bob')")
    store.commit(loaded, "on purpose", force=True)
    assert command("query", "--store", "kb", "anc(cy, 'Bob')").returncode == 1


def test_a_branch_may_be_loaded_before_it_is_switched_to(family):
    store = kbctl.Store.init("kb")
    store.branch("side")
    store.commit(family, "on main")
    side = store.load("side")
    side.add("a")
    store.switch("side")
    store.commit(side, "on side")
    assert [snapshot.message for snapshot in store.log()] == ["on side", "init"]


def test_a_forked_process_neither_waits_for_a_store_nor_keeps_it_busy(family):
    def child():
        for use in (lambda: kbctl.Store.open("kb"), store.load, loaded.axioms, log.__next__):
            with pytest.raises(kbctl.StoreError, match="forked"):
                use()
        assert family.query("anc('Ann', 'Bob')")
        assert committed.wait(120)

    store, context = kbctl.Store.init("kb"), multiprocessing.get_context("fork")
    store.commit(family, "first")
    loaded, log, committed = store.load().copy(), store.log(), context.Event()
    process = context.Process(target=child, daemon=True)
    process.start()
    assert command("add", "--store", "kb", "par(cy, 'Ann')").returncode == 0
    committed.set()
    process.join(120)
    assert process.exitcode == 0


def test_bundles_pass_between_the_module_and_the_command(family):
    family.to_bundle("family.kbb")
    status = json.loads(command("status", "--json", "--bundle", "family.kbb").stdout)
    assert status["fingerprint"] == family.summary().fingerprint
    assert kbctl.KnowledgeBase.from_bundle("family.kbb").axioms() == family.axioms()


def test_the_command_is_that_of_the_same_version():
    assert command("--version").stdout == f"kbctl {kbctl.__version__}\n"
    assert (command("frobnicate").returncode, command("status").returncode) == (2, 4)


def test_ctrl_c_ends_the_command(pigeons):
    Path("hard.kb").write_text("\n".join(pigeons))
    with subprocess.Popen(
        [COMMAND, "compile", "hard.kb", "--verbose", "--effort", "1000000", "--timeout", "120"],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stderr.readline()
        process.send_signal(signal.SIGINT)
        assert b"Traceback" not in process.stderr.read()
    assert process.returncode == -signal.SIGINT


def test_the_stubs_describe_the_module():
    done = subprocess.run([sys.executable, "-m", "mypy.stubtest", "kbctl"], capture_output=True)
    assert done.returncode == 0, done.stdout.decode()


def test_the_stubs_accept_mixed_rows_and_the_use_of_answers():
    program = """
import kbctl
kb, rows = kbctl.KnowledgeBase(), [["ann", 41]]
kb.add_facts("age", rows)
print([(kb.label(row["Who"]), row["Age"] + 1) for row in kb.ask("age(Who, Age)")])
"""
    check = [sys.executable, "-m", "mypy", "--strict", "-c", program]
    done = subprocess.run(check, capture_output=True)
    assert done.returncode == 0, done.stdout.decode()


@pytest.mark.filterwarnings("error")
def test_the_manual_shows_what_happens():
    shutil.copytree(ROOT / "examples", ".", dirs_exist_ok=True)
    page = doctest.testfile(str(ROOT / "docs/python.md"), module_relative=False)
    for results in (page, doctest.testmod(kbctl)):
        assert (results.failed, results.attempted > 0) == (0, True)
