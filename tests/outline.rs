//! `outline`, and the outline in summaries.

use serde_json::{Value, json};

use crate::support::Sandbox;

const MODEL: &str = "root\n~dead\na <=> b\nb => c\nc => d\nc => ~x\nx | y";
const FAMILY: &str = "anc(X,Y) :- par(X,Y).\nanc(X,Z) :- par(X,Y), anc(Y,Z).\npar(a,b). par(b,c).";

fn with_file(text: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("input.kb", text);
    sandbox
}

#[test]
fn a_store_a_bundle_and_files_have_the_same_outline() {
    let sandbox = Sandbox::holding(MODEL);
    let kinds =
        json!({"always": "1", "never": "1", "implies": "10", "excludes": "3", "either": "1"});
    let counts = json!({"status": "complete", "primes": "16", "by_kind": kinds});
    assert_eq!(sandbox.json(&["status"])["outline"], counts);
    assert_eq!(sandbox.json(&["compile", "input.kb"])["outline"], counts);
    sandbox.line("export all.kbb").ok();
    sandbox.write("parts/one.kb", "root\n~dead\na <=> b");
    sandbox.write("parts/two.kb", "b => c\nc => d\nc => ~x\nx | y");
    let listed = sandbox.line("outline").ok().stdout;
    assert_eq!(listed.lines().count(), 16);
    for source in ["input.kb", "all.kbb", "parts", "parts/two.kb parts/one.kb"] {
        assert_eq!(sandbox.line(&format!("outline {source}")).ok().stdout, listed, "{source}");
        assert_eq!(sandbox.line(&format!("outline {source} --count --json")).json(), counts);
    }
    sandbox.line("outline all.kbb input.kb").exits(2).says("bundle");
    sandbox.line("outline input.kb --at HEAD").exits(2).says("--at");
}

#[test]
fn members_are_chosen_by_kind_and_name_and_written_in_each_format() {
    let sandbox = with_file(MODEL);
    let outline = |flags: &str| sandbox.line(&format!("outline input.kb {flags}")).ok();
    assert_eq!(outline("--kind never,always").lines(), ["root", "~dead"]);
    assert_eq!(outline("--with x --kind either").lines(), ["x | y"]);
    assert_eq!(outline("--over a,d --format tptp").lines(), ["cnf(c1, axiom, ~a | d)."]);
    let rows = ["kind,clause,first,second", "always,root,root,", "implies,~a | d,a,d"];
    assert_eq!(outline("--over a,d,root --format csv").lines(), rows);
    let member = json!({"kind": "implies", "clause": "~c | y", "predicates": ["c", "y"]});
    assert_eq!(outline("--over c,y --json").objects(), [member]);
    assert_eq!(outline("--limit 1").lines(), ["root"]);
    outline("--with rooot").says("did you mean `root`");
    assert!(!sandbox.path(".kb").exists());
}

#[test]
fn direct_groups_equivalent_atoms_and_drops_what_the_rest_gives() {
    let sandbox = with_file(MODEL);
    let direct = |flags: &str| sandbox.line(&format!("outline input.kb --direct {flags}")).ok();
    assert_eq!(
        direct("--kind implies").lines(),
        ["~a | b", "~b | a", "~a | c", "~c | d", "~c | y"]
    );
    assert_eq!(direct("--kind implies --with b").lines(), ["~a | b", "~b | a", "~b | c"]);
    assert_eq!(direct("--count --json").json()["by_kind"]["implies"], "5");
    direct("--format text").prints("  d\n  └─ c\n     └─ a <=> b\n  y\n  └─ c (see above)\n");
    let picture = direct("--format dot").prints("label=\"a\\nb\"").stdout;
    assert_eq!(picture.matches(" -> ").count(), 3);
    let exclusions = direct("--format dot --kind excludes").stdout;
    assert_eq!(exclusions.matches(" -> ").count(), 1);
}

#[test]
fn a_domain_and_an_inverse_keep_their_arguments() {
    let sandbox = with_file("has(X,Y) <=> of(Y,X)\nof(X,Y) => pizza(Y)\npizza(X) => food(X)");
    let overview = sandbox.line("outline input.kb --format text").ok();
    overview.prints("has(X,Y) <=> of(Y,X)").prints("has(X,Y) => pizza(X)").prints("└─ pizza(X)");
    sandbox.line("outline input.kb --format dot").ok().prints("[style=dashed, label=\"pizza(X)\"]");
}

#[test]
fn an_inconsistent_outline_has_one_member_whatever_the_flags() {
    let sandbox = with_file("a\n~a\nb => c");
    let member = json!({"kind": "inconsistent", "clause": "$false", "predicates": []});
    for flags in ["--json", "--json --kind never --with b --direct"] {
        assert_eq!(
            sandbox.line(&format!("outline input.kb {flags}")).ok().objects(),
            std::slice::from_ref(&member)
        );
    }
    sandbox.line("outline input.kb --format text").ok().prints("Inconsistent");
    assert_eq!(sandbox.json(&["outline", "input.kb", "--count"])["status"], "inconsistent");
}

#[test]
fn a_complete_outline_beside_endless_primes_is_no_cause_for_a_warning() {
    let sandbox = with_file(FAMILY);
    let added = sandbox.line("add --init -f input.kb").ok().prints("complete outline of 6 clauses");
    assert_eq!(added.stderr, "");
    let status = sandbox.json(&["status"]);
    assert_eq!([&status["status"], &status["outline"]["status"]], ["partial", "complete"]);
    assert_eq!(status["outline"]["stopped_by"], Value::Null);
    assert_eq!(
        sandbox.line("outline --over anc").ok().lines(),
        ["anc(a,b)", "anc(a,c)", "anc(b,c)"]
    );
}

#[test]
fn a_partial_outline_says_so_and_exits_3_even_if_nobody_reads_it() {
    let sandbox = with_file("nat(z0)\nnat(X) => nat(s(X))");
    let partial = sandbox.line("outline input.kb --effort 1 --limit 1").exits(3);
    partial.prints("% partial").says("--effort");
    assert_eq!(sandbox.unread("outline input.kb --effort 1"), Some(3));
    sandbox.line("add --init -f input.kb --effort 1").ok().says("the outline is partial");
    assert_eq!(sandbox.line("outline --count --json").exits(3).json()["stopped_by"], "effort");
}

#[test]
fn names_stay_text_in_a_table_and_a_picture() {
    let long = "&".repeat(5000);
    let sandbox = with_file(&format!("'=1+1' => 'a \"b\" \\\\N &lt;'\n'{long}'"));
    sandbox.line("outline input.kb --format csv").ok().prints(r#","'=1+1","a ""b"" \N &lt;""#);
    let picture = sandbox.line("outline input.kb --format dot").ok();
    let picture = picture.prints(r#"\"b\" \\\\N &amp;lt;"#);
    assert!(picture.lines().iter().all(|line| line.len() < 16_384));
}
