import gzip
import os
import signal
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


def test_imports_travel_with_their_ontology(cluster, desk):
    def ontology(name, body):
        return f"Prefix(:=<http://example.org/>)\nOntology(<http://example.org/{name}>\n{body})"

    entry = f'<uri name="http://example.org/far" uri="file://{desk.folder}/far/away.ofn"/>'
    label = 'AnnotationAssertion(<http://www.w3.org/2000/01/rdf-schema#label> :C "creature")'
    desk.write(
        {
            "in/top.ofn": ontology("top", "Import(<http://example.org/far>) SubClassOf(:A :B)"),
            "in/catalog-v001.xml": f"<catalog>{entry}</catalog>",
            "far/away.ofn": ontology("far", f"SubClassOf(:B :C) {label}"),
        }
    )
    _, results, _ = desk.compile("in", "--scheduler", cluster.address)
    assert results["in/top.ofn"]["primes"] == "3"
    desk.assert_same_as_kbctl(results, "in")
    ours, its = (desk.kbctl("axioms", "--bundle", f"{o}/top.ofn.kbb") for o in ("out", "local"))
    assert ours == its
    assert "far/away.ofn:3" in ours
    answer = desk.kbctl("query", "--bundle", "out/top.ofn.kbb", "A(X) => creature(X)")
    assert answer.startswith("yes")
    _, results, _ = desk.compile("in", "--no-imports")
    assert results["in/top.ofn"]["primes"] == "1"


def test_a_feature_model_travels_with_its_submodel(desk):
    desk.write(
        {
            "in/top.uvl": "imports\n\tsub.Part as x\nfeatures\n\tTop\n\t\toptional\n\t\t\tx.Part\n",
            "in/sub/Part.uvl": "features\n\tPart\n\t\tmandatory\n\t\t\tBolt\n",
        }
    )
    _, results, _ = desk.compile("in")
    assert {file: one["primes"] for file, one in results.items()} == {"in/top.uvl": "3"}
    desk.assert_same_as_kbctl(results, "in")


def test_it_takes_what_compile_takes(desk):
    desk.write(
        {
            "in/comment.cnf": "c include('/x')\np cnf 1 1\n1 0\n",
            "in/absolute.p": f"include('{desk.folder}/a.ax'). include('../link/../a.ax').",
            "a.ax": "cnf(a, axiom, p).",
            "far/a.ax": "cnf(a, axiom, q).",
            "far/inner/empty": "",
        }
    )
    (desk.folder / "link").symlink_to("far/inner")
    code, results, _ = desk.compile("in", "--timeout", "9999999")
    assert (code, results["in/absolute.p"]["primes"]) == (0, "2")
    desk.assert_same_as_kbctl(results, "in", "--timeout", "9999999")


def test_it_agrees_with_compile_on_what_is_up_to_date(desk):
    desk.write({"a.kb": "a", "b.kb": "b"})
    desk.kbctl("compile", "a.kb", "-o", "out", "--effort", "5")
    _, results, _ = desk.compile("a.kb", "b.kb", "--effort", "5")
    assert (results["a.kb"]["skipped"], results["b.kb"]["skipped"]) == (True, False)
    assert "(up to date)" in desk.kbctl("compile", "b.kb", "-o", "out", "--effort", "5")


def test_a_name_forges_no_line(desk):
    latin1 = os.fsdecode(b"in/caf\xe9.kb")
    desk.write({"in/a\nforged\x1b.kb": "a", "in/b\nforged.kb": "b & &", latin1: "c"})
    output, errors = desk.start("in", "gone\nforged.kb", "-j", "1").communicate()
    assert output.startswith(r"in/a\nforged\x1b.kb: complete, 1 prime -> out/a\nforged\x1b.kb.kbb")
    assert len(output.splitlines()) == 2
    assert "\nforged" not in errors
    named = [line.split(": ")[1] for line in errors.splitlines() if line.startswith("error: ")]
    assert named == [r"in/b\nforged.kb", r"gone\nforged.kb"]
    assert (desk.folder / os.fsdecode(b"out/caf\xe9.kb.kbb")).exists()


def test_a_closed_pipe_ends_neither_the_work_nor_its_verdict(desk):
    desk.write({"in/a.kb": "a", "in/b.kb": "b", "in/infinite.kb": INFINITE})
    run = desk.start("in", "--effort", "1", "-j", "1")
    run.stdout.close()
    assert (run.wait(), len(list(desk.folder.glob("out/*.kbb")))) == (3, 3)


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
    assert names == ["a.kb.kbb", "b.kb.kbb"]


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


def test_without_a_scheduler_the_files_are_compiled_here(desk):
    desk.write({"a.kb": RULES, "b.kb": "b", "c.kb": "c"})
    code, results, errors = desk.compile("a.kb", "b.kb", "c.kb", "-j", "2")
    assert (code, errors) == (0, "3 files: 3 complete, 0 inconsistent, 0 partial, 0 failed\n")
    desk.assert_same_as_kbctl(results, "a.kb", "b.kb", "c.kb")


def test_a_local_run_opens_no_socket_and_ends_on_ctrl_c(desk):
    desk.write({"hard.cnf": desk.pigeonhole(14)})
    run = desk.start("hard.cnf", "--effort", "1000000")
    kbctl = desk.busy_kbctl(run)
    assert psutil.Process(run.pid).net_connections("all") == []
    run.send_signal(signal.SIGINT)
    assert run.wait(timeout=60) == 130
    desk.await_end(kbctl)
