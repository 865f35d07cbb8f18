//! What holds of every command: help, exit codes, finding the store.

use crate::support::Sandbox;

fn command_names(sandbox: &Sandbox) -> Vec<String> {
    let help = sandbox.run(&["--help"]).ok().stdout;
    let listing = help.lines().take_while(|line| *line != "Options:");
    let entries = listing.filter_map(|line| line.strip_prefix("  "));
    entries.filter_map(|line| line.split(' ').next()).map(String::from).collect()
}

#[test]
fn the_help_lists_every_command_once_and_a_newcomers_first() {
    let sandbox = Sandbox::new();
    let names = command_names(&sandbox);
    assert_eq!(names[..6], ["add", "query", "ask", "why", "outline", "diff"]);
    assert_eq!(sandbox.json(&["man", "-o", "pages"])["pages"], names.len() + 1);
    let help = sandbox.run(&["help"]).ok().prints("\nHistory:\n  log ").prints("--store").stdout;
    assert!(help.lines().all(|line| line.len() <= 100), "{help}");
}

#[test]
fn files_may_follow_the_flag_that_add_needs() {
    let sandbox = Sandbox::holding("p => q\np");
    sandbox.write("more.kb", "q => r");
    for command in ["outline", "compile --print", "convert", "consensus", "sync --dry-run"] {
        let [plain, flagged, mixed] =
            ["input.kb more.kb", "-f input.kb more.kb", "input.kb --file more.kb"]
                .map(|files| sandbox.line(&format!("{command} {files}")).ok().prints("r").stdout);
        assert!(plain == flagged && plain == mixed, "{command}");
    }
    sandbox.line("prove -f input.kb").ok().prints("Satisfiable for input");
    sandbox.line("prove more.kb -f input.kb").exits(2);
    for command in ["compile", "convert", "consensus", "prove", "sync"] {
        sandbox.line(command).exits(2).says("FILE");
    }
}

#[test]
fn lists_are_cut_and_counted_by_the_same_flags() {
    let sandbox = Sandbox::holding("p => q\nq => r\ns");
    assert_eq!(sandbox.line("axioms --count --with q").ok().lines(), ["2"]);
    assert_eq!(sandbox.json(&["axioms", "--count"])["count"], "3");
    assert_eq!(sandbox.line("primes --format text -n 1").ok().lines(), ["s"]);
    assert_eq!(sandbox.line("show -n 1").ok().stdout, sandbox.line("show --limit 1").stdout);
}

#[test]
fn every_command_has_an_example_a_man_page_and_completions() {
    let sandbox = Sandbox::new();
    let names = command_names(&sandbox);
    assert!(names.contains(&"query".into()));
    sandbox.run(&["man", "-o", "pages"]).ok();
    let completions = sandbox.run(&["completions", "fish"]).ok().stdout;
    for name in names {
        sandbox.run(&[&name, "--help"]).ok().prints("Example").prints(&format!("  kbctl {name}"));
        assert!(sandbox.path(&format!("pages/kbctl-{name}.1")).is_file(), "{name}");
        assert!(completions.contains(&format!("-a \"{name}\"")), "{name}");
    }
}

#[test]
fn a_wrong_flag_is_bad_usage() {
    let sandbox = Sandbox::new();
    sandbox.run(&["primes", "--maxlen", "2"]).exits(2).says("--max-len");
    sandbox.run(&["compile", "x", "--timeout", "soon"]).exits(2).says("seconds");
    sandbox.run(&["add", "--at", "HEAD", "p"]).exits(2).says("--at");
}

#[test]
fn the_store_is_the_flag_then_the_variable_then_the_nearest_above() {
    let sandbox = Sandbox::holding("nearest");
    sandbox.run(&["add", "--init", "--store", "one", "flag"]).ok();
    sandbox.run(&["--store", "two", "add", "--init", "variable"]).ok();
    sandbox.write("a/b/empty", "");
    let primes = |args: &[&str], variable: &str| {
        let mut command = sandbox.command(&[&["primes"], args].concat());
        command
            .current_dir(sandbox.path("a/b"))
            .env("KBCTL_STORE", variable)
            .output()
            .unwrap()
            .stdout
    };
    assert_eq!(primes(&["--store", "../../one"], "../../two"), b"flag\n");
    assert_eq!(primes(&[], "../../two"), b"variable\n");
    assert_eq!(primes(&[], ""), b"nearest\n");
}
