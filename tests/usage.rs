//! What holds of every command: help, exit codes, finding the store.

use crate::support::Sandbox;

fn command_names(sandbox: &Sandbox) -> Vec<String> {
    let help = sandbox.run(&["--help"]).ok().stdout;
    let listing = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let entries =
        listing.take_while(|line| !line.is_empty()).filter(|line| !line.starts_with("   "));
    let names = entries.filter_map(|line| line.split_whitespace().next());
    names.filter(|name| *name != "help").map(String::from).collect()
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
