//! Reading files as people write and save them, and `convert`.

use crate::support::{Run, Sandbox, answers};

fn compile(text: &str, flags: &[&str]) -> Run {
    Sandbox::new().pipe(text, &[&["compile", "-"], flags].concat())
}

fn primes(text: &str) -> Vec<String> {
    let mut primes: Vec<_> =
        compile(text, &["--print"]).ok().stdout.lines().map(String::from).collect();
    primes.sort();
    primes
}

#[test]
fn a_lone_zero_is_an_empty_clause_only_if_declared() {
    assert_eq!(primes("p cnf 2 1\n1 2 0\n0\n"), ["x1 | x2"]);
    assert_eq!(primes("p cnf 2 2\n1 2 0\n0\n"), ["$false"]);
}

#[test]
fn slips_are_read_with_a_warning() {
    compile("p cnf 3 17\n1 2 0\n-1 3 0\n", &[]).ok().says("17");
    compile("~Man(x) | Mortal(x)\n", &[]).ok().says("--vars");
    let arities = compile("parent(a)\n~parent(a,a)\n", &["--json"]).ok().says("parent");
    assert_eq!(arities.json()["primes"], "2");
}

#[test]
fn dimacs_comments_name_the_atoms() {
    let spaces = "c 1 Tow bar\nc 2 Größe XL\nc 3$ extra\np cnf 3 2\n-1 2 0\n-2 3 0\n";
    answers(spaces, &["'Tow bar' => extra"], &["'Größe XL' => 'Tow bar'"]);
    let kconfig = "c 1 CONFIG_A bool\nc 2 CONFIG_B hidden_bool\np cnf 2 1\n-1 2 0\n";
    answers(kconfig, &["CONFIG_A => CONFIG_B"], &[]);
    assert_eq!(primes("c 1 None\nc 2 None\np cnf 2 2\n1 0\n-2 0\n"), ["None", "~None_2"]);
}

#[test]
fn prolog_rules_mix_with_mathematical_signs() {
    let text = "bird(X) :-\n  sings(X),\n  flies(X).\n∀x (lark(x) → sings(x) ∧ flies(x))\n";
    answers(text, &["lark(l) => bird(l)"], &["sings(l) => bird(l)"]);
}

#[test]
fn tptp_quotes_and_truth_values_keep_their_meaning() {
    assert_eq!(primes("cnf(a,axiom,p('a')).\ncnf('1_b',axiom,~p(a)).\n"), ["$false"]);
    let text =
        "fof(a,axiom,a <=> (b <=> $true)).\ncnf(b,axiom,b | $false).\ncnf(c,axiom,c | $true).\n";
    assert_eq!(primes(text), ["a", "b"]);
}

#[test]
fn existentials_keep_their_meaning() {
    let under_equivalence = "fof(a,axiom,q <=> ?[X]: p(X)).\nfof(b,axiom,p(a)).\n";
    answers(under_equivalence, &["q"], &["p(b)"]);
    let two = compile("fof(a,axiom,?[X]: p(X)).\nfof(b,axiom,?[X]: ~p(X)).\n", &["--json"]);
    assert_eq!(two.ok().json()["status"], "complete");
}

#[test]
fn adding_a_renamed_existential_changes_nothing() {
    let sandbox = Sandbox::holding("![X]: ?[Y]: likes(X, Y)");
    let before = sandbox.json(&["status"]);
    let after = sandbox.json(&["add", "forall a: exists b: likes(a, b)"]);
    assert_eq!(
        (&after["axioms"], &after["fingerprint"]),
        (&before["axioms"], &before["fingerprint"])
    );
}

#[test]
fn definitions_are_announced_and_change_no_answer() {
    let text = (0..14).map(|i| format!("a{i} & b")).collect::<Vec<_>>().join(" | ");
    compile(&text, &[]).ok().says("definitions");
    Sandbox::new().pipe(&text, &["convert", "-"]).ok().says("too large to multiply out");
    answers(&text, &["b", &text], &["a1"]);
}

#[test]
fn bad_tptp_is_refused_by_name_and_line() {
    compile("cnf(a,axiom,p).\ncnf(b,axiom,~p)", &[]).exits(2).says(":2:16").says("period");
    compile("tff(t,type,a: $i).\n", &[]).exits(2).says("tff");
    compile("include('Axioms/NONE.ax').\n", &[]).exits(2).says("NONE.ax");
}

#[test]
fn includes_are_found_beside_the_file_and_then_in_the_library() {
    let sandbox = Sandbox::new();
    sandbox.write("problems/a.p", "include('one.ax'). include('two.ax'). fof(g,conjecture,r).");
    sandbox.write("problems/one.ax", "cnf(a,axiom,beside).");
    sandbox.write("library/one.ax", "cnf(a,axiom,hidden).");
    sandbox.write("library/two.ax", "cnf(b,axiom,library).");
    let output = sandbox.command(&["convert", "problems/a.p"]).env("TPTP", "library").output();
    assert_eq!(Run::from(output.unwrap()).ok().says("1 conjecture").lines(), ["beside", "library"]);
}

#[test]
fn convert_writes_each_format_and_reads_it_back() {
    let (sandbox, text) = (Sandbox::new(), "engine: Diesel => ~Electric & 'Tow bar'");
    let clauses = "~Diesel | ~Electric\n~Diesel | 'Tow bar'\n";
    for (format, expected) in [
        ("kb", clauses),
        (
            "tptp",
            "cnf(c1, axiom, ~'Diesel' | ~'Electric').\ncnf(c2, axiom, ~'Diesel' | 'Tow bar').\n",
        ),
        ("dimacs", "c 1 Diesel\nc 2 Electric\nc 3 Tow bar\np cnf 3 2\n-1 -2 0\n-1 3 0\n"),
    ] {
        assert_eq!(sandbox.pipe(text, &["convert", "-", "--format", format]).ok().stdout, expected);
        assert_eq!(sandbox.pipe(expected, &["convert", "-"]).ok().stdout, clauses);
    }
    sandbox.pipe(text, &["convert", "-", "--axioms"]).ok().prints(text);
    let last = sandbox.pipe(text, &["convert", "-", "--json"]).ok().json();
    assert_eq!(
        (&last["clause"], &last["label"]),
        (&"~Diesel | 'Tow bar'".into(), &"engine".into())
    );
}

#[test]
fn convert_writes_nothing_that_dimacs_cannot_express() {
    let run = Sandbox::new().pipe("a\np(X)", &["convert", "-", "--format", "dimacs"]);
    assert_eq!(run.exits(2).says("variables").stdout, "");
}

#[test]
fn the_options_override_what_the_content_suggests() {
    let convert =
        |text, flags: &[&str]| Sandbox::new().pipe(text, &[&["convert", "-"], flags].concat());
    assert_eq!(convert("fof(a)", &["--input-format", "kb"]).ok().lines(), ["'fof'(a)"]);
    assert_eq!(convert("Man(x)", &["--vars", "textbook"]).ok().lines(), ["Man(X)"]);
}

#[test]
fn a_file_of_queries_keeps_its_labels_and_lines() {
    let (sandbox, queries) = (Sandbox::holding("a => b"), "% needs\nsafe: a => b\nb => a\n");
    let text = sandbox.pipe(queries, &["query", "-f", "-"]).ok();
    assert_eq!(text.lines(), ["yes     safe: a => b", "no      b => a"]);
    let objects = sandbox.pipe(queries, &["query", "-f", "-", "--json"]).ok().objects();
    let places: Vec<_> =
        objects.iter().map(|o| (o["label"].as_str(), o["line"].as_u64())).collect();
    assert_eq!(places, [(Some("safe"), Some(2)), (None, Some(3))]);
}

#[test]
fn a_folder_is_its_readable_files_in_order_with_one_note() {
    let sandbox = Sandbox::new();
    (1..=5).for_each(|n| sandbox.write(&format!("facts/t{n}.csv"), format!("user,age\nIa,{n}\n")));
    sandbox.write("facts/rules/old.kb", "t1(X, Y) => old(X)");
    sandbox.write("facts/.hidden.csv", "a");
    let run = sandbox.run(&["convert", "facts"]).ok().says("a header in 5 tables");
    assert_eq!(run.lines()[..3], ["~t1(X,Y) | old(X)", "t1('Ia',1)", "t2('Ia',2)"]);
    assert_eq!((run.lines().len(), run.stderr.lines().count()), (6, 1));
    assert_eq!(sandbox.run(&["convert", "facts", "--no-header"]).ok().lines().len(), 11);

    sandbox.write("facts/t3.csv", "a,b\nc\n");
    sandbox.run(&["add", "--init", "-f", "facts"]).exits(2).says("t3.csv:2");
    sandbox.write("empty/README.md", "");
    sandbox.run(&["convert", "empty"]).exits(2).says("no file to read");
}

#[cfg(unix)]
#[test]
fn a_link_to_a_folder_is_followed() {
    let sandbox = Sandbox::new();
    sandbox.write("all/a.kb", "a");
    sandbox.write("elsewhere/b.kb", "b");
    let link = |target, name| std::os::unix::fs::symlink(target, sandbox.path(name)).unwrap();
    link("../elsewhere", "all/linked");
    link(".", "all/round");
    link("nothing", "all/.#a.kb");
    assert_eq!(sandbox.run(&["convert", "all"]).ok().lines(), ["a", "b"]);
    link("nothing", "all/gone.kb");
    sandbox.run(&["convert", "all"]).exits(2).says("gone.kb");
}

#[test]
fn a_kb_file_that_starts_like_uvl_is_still_kb() {
    let sandbox = Sandbox::new();
    sandbox.write("atoms.kb", "features\n  a\n");
    assert_eq!(sandbox.run(&["convert", "atoms.kb"]).ok().lines(), ["features", "a"]);
}

#[test]
fn a_table_on_standard_input_needs_a_name() {
    let (sandbox, command) = (Sandbox::new(), ["convert", "-", "--input-format", "csv"]);
    sandbox.pipe("a;b\nc;d\n", &command).exits(2).says("--as");
    let run = sandbox.pipe("a;b\nc;d\n", &[&command[..], &["--as", "p", "--header"]].concat());
    assert_eq!(run.ok().lines(), ["p(c,d)"]);
}

#[test]
fn imports_are_found_through_the_catalogue_or_beside_the_file() {
    let sandbox = Sandbox::new();
    sandbox.write("o/a.obo", "import: http://e.org/x/b.owl\n[Term]\nid: A:1\nis_a: A:2\n");
    sandbox.run(&["convert", "o/a.obo"]).exits(2).says("a.obo:1").says("--no-imports");
    assert_eq!(sandbox.run(&["convert", "o/a.obo", "--no-imports"]).ok().lines().len(), 1);

    let imports = "Import(<http://e.org/c>) Import(<http://e.org/a.obo>)";
    sandbox.write("o/x/b.owl", format!("Ontology({imports} SubClassOf(<urn:b> <urn:c>))"));
    let entry = r#"<uri name="http://e.org/c" uri="more/c%201.obo"/>"#;
    sandbox.write("o/catalog-v001.xml", format!("<catalog><group>{entry}</group></catalog>"));
    sandbox.write("o/more/c 1.obo", "[Term]\nid: A:2\nis_a: A:3\n");
    let clauses = sandbox.run(&["convert", "o/a.obo", "--json"]).ok().objects();
    let files: Vec<_> = clauses.iter().map(|clause| &clause["file"]).collect();
    assert_eq!(files, ["o/a.obo", "o/x/b.owl", "o/more/c 1.obo"]);
}

#[test]
fn datatypes_keys_and_rules_keep_their_meaning() {
    let ontology = |axioms| format!("Prefix(:=<urn:>) Ontology({axioms})");
    let ranges = "DataPropertyRange(:d xsd:int)
        SubClassOf(:A DataSomeValuesFrom(:d xsd:string))
        SubClassOf(:B DataHasValue(:d \"1.5\"^^xsd:decimal))
        SubClassOf(:C DataHasValue(:d \"2.0\"^^xsd:decimal))";
    answers(&ontology(ranges), &["~'urn:A'(X)", "~'urn:B'(X)"], &["~'urn:C'(X)"]);
    let named = "HasKey(owl:Thing () (:d))
        DataPropertyAssertion(:d :a \"x\") DataPropertyAssertion(:d :b \"x\") ClassAssertion(:A :c)
        DLSafeRule(Body(ClassAtom(:A Variable(:x))) Head(ClassAtom(:B Variable(:x))))";
    answers(
        &ontology(named),
        &["'urn:a' = 'urn:b'", "'urn:B'('urn:c')"],
        &["'urn:A'(X) => 'urn:B'(X)"],
    );
}
