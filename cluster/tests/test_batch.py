import gzip
import socket

import psutil

RULES = "man(X) => mortal(X)\nman(socrates)\n"
INFINITE = "p(a)\np(X) => p(f(X))\n"


def test_a_bad_file_stops_no_other(cluster, desk):
    desk.write(
        {
            "in/rules.kb": RULES,
            "in/typo.kb": "a & (b |\n",
            "in/infinite.kb": INFINITE,
            "in/-absurd.kb": "a\n~a\n",
            "in/modèle 1.cnf.gz": gzip.compress(b"p cnf 3 2\n-1 2 0\n-2 3 0\n"),
            "in/notes.md": "not a knowledge base",
        }
    )
    arguments = ["in", "gone.kb", "--effort", "1"]
    code, results, errors = desk.compile(*arguments, "--scheduler", cluster.address)
    assert code == 2
    desk.assert_same_as_kbctl(results, *arguments)
    assert "typo.kb:" in results["in/typo.kb"]["error"]
    assert errors.endswith("6 files: 2 complete, 1 inconsistent, 1 partial, 2 failed\n")


def test_a_partial_result_exits_with_3(cluster, desk):
    desk.write({"rules.kb": RULES, "infinite.kb": INFINITE})
    run = desk.start("rules.kb", "infinite.kb", "--effort", "1", "--scheduler", cluster.address)
    assert "rules.kb: complete, 3 primes -> out/rules.kb.kbb\n" in run.communicate()[0]
    assert run.returncode == 3


def test_files_of_one_name_get_a_bundle_each(cluster, desk):
    desk.write({"a/x/m.kb": "a", "b/x/m.kb": "b", "c/m.kb": "c"})
    paths = ["a/x/m.kb", "b/x/m.kb", "c", "c/../c/m.kb"]
    code, results, _ = desk.compile(*paths, "--scheduler", cluster.address)
    assert (code, len({one["bundle"] for one in results.values()})) == (0, 3)
    desk.assert_same_as_kbctl(results, *paths)


def test_includes_travel_with_their_file(cluster, desk):
    desk.write(
        {
            "in/main.p": "include('../near/a.ax').\ninclude('Axioms/b.ax').\ncnf(m, axiom, p).\n",
            "in/cycle.p": "include('../in/cycle.p').\ncnf(m, axiom, p).\n",
            "in/lost.p": "include('nowhere.ax').\ncnf(m, axiom, p).\n",
            "near/a.ax": "include('c.ax').\ncnf(a, axiom, ~p | q).\n",
            "near/c.ax": "include('deep/d.ax').\n",
            "near/deep/d.ax": "include('e.ax').\n",
            "near/e.ax": "cnf(e, axiom, ~r | s).\n",
            "library/Axioms/b.ax": "cnf(b, axiom, ~q | r).\n",
        }
    )
    _, results, _ = desk.compile("in", "--scheduler", cluster.address, TPTP="library")
    assert results["in/main.p"]["primes"] == "4"
    assert "nowhere.ax" in results["in/lost.p"]["error"]
    desk.assert_same_as_kbctl(results, "in", TPTP="library")


def test_a_rerun_compiles_only_what_changed(cluster, desk):
    def compiled(*flags):
        code, results, _ = desk.compile("in", "--scheduler", cluster.address, *flags)
        assert (code, len(results)) == (0, 4)
        return sorted(file for file, one in results.items() if not one["skipped"]), results

    desk.write({"in/a.kb": "a", "in/b.kb": "b", "in/c.kb": "c", "in/d.p": "include('../d.ax')."})
    desk.write({"d.ax": "cnf(d, axiom, d)."})
    assert len(compiled()[0]) == 4
    desk.write({"in/b.kb": "b | c", "out/c.kb.kbb": "damaged", "d.ax": "cnf(d, axiom, e)."})
    again, results = compiled()
    assert again == ["in/b.kb", "in/c.kb", "in/d.p"]
    desk.assert_same_as_kbctl(results, "in")
    assert len(compiled("--force")[0]) == 4
    assert len(compiled("--effort", "7")[0]) == 4


def test_a_bundle_that_cannot_be_written_leaves_nothing_behind(cluster, desk):
    desk.write({"a.kb": "a", "b.kb": "b", "out/a.kb.kbb/in-the-way": ""})
    code, results, _ = desk.compile("a.kb", "b.kb", "--scheduler", cluster.address)
    assert (code, results["a.kb"]["status"], results["b.kb"]["status"]) == (2, "error", "complete")
    names = sorted(path.name for path in (desk.folder / "out").iterdir())
    assert names == [".receipts", "a.kb.kbb", "b.kb.kbb"]


def test_a_wrong_flag_is_reported_once(desk):
    desk.write({"a.kb": "a", "b.kb": "b"})
    code, results, errors = desk.compile("a.kb", "b.kb", "--max-memory", "lots")
    assert (code, results, errors.count("--max-memory")) == (2, {}, 1)


def test_a_scheduler_that_is_not_there_is_an_error(desk):
    desk.write({"a.kb": "a"})
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        code, _, errors = desk.compile("a.kb", "--scheduler", address, "--wait", "1")
    assert code == 2
    assert errors.startswith(f"error: cannot reach the scheduler at {address}")


def test_without_a_scheduler_a_cluster_starts_on_loopback(cluster, desk, until):
    desk.write({"a.kb": RULES, "b.kb": "b"})
    held, gate = desk.folder / "held", desk.folder / "gate"
    hold = f"touch '{held}'; until [ -e '{gate}' ]; do sleep 0.05; done"
    kbctl = cluster.script("gated", f'if [ "$2" = a.kb ]; then {hold}; fi; exec "$REAL" "$@"')
    run = desk.start("a.kb", "b.kb", "--json", KBCTL=str(kbctl))
    try:
        until(held.exists)
        hosts = {connection.laddr.ip for connection in psutil.Process(run.pid).net_connections()}
    finally:
        gate.touch()
    code, results, errors = desk.finish(run)
    assert (code, hosts) == (0, {"127.0.0.1"})
    assert errors == "2 files: 2 complete, 0 inconsistent, 0 partial, 0 failed\n"
    desk.assert_same_as_kbctl(results, "a.kb", "b.kb")
