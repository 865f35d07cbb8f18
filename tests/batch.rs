//! `compile` on many files, and working with its bundles.

use crate::support::Sandbox;

fn column(sandbox: &Sandbox, args: &[&str], key: &str) -> Vec<String> {
    let objects = sandbox.run(&[args, &["--json"]].concat()).objects();
    objects.iter().map(|object| object[key].to_string().replace('"', "")).collect()
}

#[test]
fn a_bad_or_hopeless_file_stops_no_other() {
    let sandbox = Sandbox::new();
    sandbox.write("in/a.kb", "p(");
    sandbox.write("in/b.kb", "p(X) => p(f(X))");
    sandbox.write("in/c.kb", "p\n~p");
    sandbox.write("in/deep/d.cnf", "p cnf 2 1\n1 2 0\n");
    sandbox.write("in/notes.md", "# no logic");
    let all = ["compile", "in", "missing.kb", "--effort", "5", "--jobs", "3", "-o", "out"];
    assert_eq!(
        column(&sandbox, &all, "status"),
        ["error", "partial", "inconsistent", "complete", "error"]
    );
    sandbox.run(&all).exits(2).says("a.kb:1").says("missing.kb").says("2 failed");
    sandbox.run(&["compile", "in/b.kb", "in/c.kb", "--effort", "5"]).exits(3);
    sandbox.run(&["compile", "in/c.kb", "in/deep"]).ok();
    assert!(sandbox.path("out/deep/d.cnf.kbb").is_file() && !sandbox.path("out/a.kb.kbb").exists());
}

#[test]
fn a_rerun_skips_only_what_has_the_same_content_and_options() {
    let sandbox = Sandbox::new();
    sandbox.write("a.kb", "a => b");
    sandbox.write("b.p", "include('base.ax').");
    sandbox.write("base.ax", "cnf(one, axiom, p).");
    let skipped = |more: &[&str]| {
        column(&sandbox, &[&["compile", "a.kb", "b.p", "-o", "out"], more].concat(), "skipped")
    };
    assert_eq!(skipped(&[]), ["false", "false"]);
    assert_eq!(skipped(&["--jobs", "1"]), ["true", "true"]);
    sandbox.write("base.ax", "cnf(one, axiom, q).");
    assert_eq!(skipped(&[]), ["true", "false"]);
    sandbox.write("out/a.kb.kbb", "cut short");
    assert_eq!(skipped(&[]), ["false", "true"]);
    assert_eq!(skipped(&["--force"]), ["false", "false"]);
    assert_eq!(skipped(&["--effort", "7"]), ["false", "false"]);
}

#[test]
fn files_of_one_name_get_a_bundle_each() {
    let sandbox = Sandbox::new();
    sandbox.write("v1/model.kb", "a");
    sandbox.write("v2/model.kb", "b");
    let bundles =
        column(&sandbox, &["compile", "v1/model.kb", "v2", "./v1/model.kb", "-o", "out"], "bundle");
    assert_eq!(bundles, ["out/v1/model.kb.kbb", "out/v2/model.kb.kbb"]);
}

#[test]
fn a_bundle_answers_by_itself_and_a_store_resumes_from_it() {
    let sandbox = Sandbox::new();
    sandbox.write("rules.kb", "a => b\nb => c\n");
    sandbox.run(&["compile", "rules.kb", "-o", "."]).ok();
    sandbox.run(&["query", "--bundle", "rules.kb.kbb", "a => c"]).ok();
    assert_eq!(sandbox.run(&["primes", "--store", "rules.kb.kbb"]).lines().len(), 3);
    sandbox.run(&["add", "--store", "rules.kb.kbb", "d"]).exits(4).says("import");

    sandbox.run(&["init"]).ok();
    sandbox.run(&["import", "rules.kb.kbb"]).ok();
    let report = sandbox.json(&["add", "c => d"]);
    assert_eq!([&report["primes"], &report["gained"]["count"]], ["6", "3"]);
}
