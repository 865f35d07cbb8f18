//! People read and type the labels of an ontology, and scripts keep its names.

use crate::support::Sandbox;

const BODY: &str = "\
[Term]\nid: B:1\nname: organ\n
[Term]\nid: B:2\nname: heart\nis_a: B:1\nrelationship: B:9 B:4\n
[Term]\nid: B:3\nname: left heart\nis_a: B:2\n
[Term]\nid: B:4\nname: vessel\ndisjoint_from: B:1\n
[Typedef]\nid: B:9\nname: feeds\n";

const TWIN: &str = "\n[Term]\nid: B:5\nname: heart\nis_a: B:4\n";

const ZOO: &str = r#"Prefix(:=<http://example.org/zoo#>)
Ontology(
  SubClassOf(:Cat :Animal)
  SubClassOf(ObjectSomeValuesFrom(:eats ObjectSomeValuesFrom(:eats :Plant)) :Hunter)
  ClassAssertion(:Cat :Tom)
  AnnotationAssertion(rdfs:label :Animal "it's alive")
)"#;

fn stored(ontology: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("o", ontology);
    sandbox.line("sync --init o").ok();
    sandbox
}

#[test]
fn people_see_labels_and_scripts_names_with_or_without_a_store() {
    let sandbox = stored(BODY);
    for command in ["outline", "outline o"] {
        let run = |flags| sandbox.line(&format!("{command} --direct --with heart {flags}")).ok();
        run("--format text").prints("organ(X)\n  └─ heart(X)\n     └─ 'left heart'(X)\n");
        run("--format dot").prints("[label=\"heart(X)\"]");
        for flags in ["--format kb", "--format tptp", "--format csv", "--json"] {
            let run = run(flags).prints("~'B:2'(X) | 'B:1'(X)");
            assert!(!run.stdout.contains("heart") && run.stderr.is_empty(), "{run:?}");
        }
    }
    assert_eq!(sandbox.line("outline --over heart,organ").lines(), ["~'B:2'(X) | 'B:1'(X)"]);
}

#[test]
fn formulas_take_labels_and_local_names() {
    let zoo = stored(ZOO);
    assert_eq!(zoo.answer("Animal('Tom') & 'it\\'s alive'('Tom')"), "yes");
    assert_eq!(zoo.run(&["ask", "Animal(X)"]).lines(), ["'it\\'s alive'('Tom')"]);
    zoo.run(&["ask", "Animal(X)", "--format", "csv"]).prints("X\nhttp://example.org/zoo#Tom\n");
    zoo.run(&["abduce", "Animal(rex)", "--over", "Cat"]).prints("Cat(rex)\n");

    let rule = "diet: Cat(X) => exists Y: eats(X, Y) & Animal(Y)";
    zoo.run(&["add", rule]).ok().prints("diet: Cat SubClassOf eats some 'it\\'s alive'");
    assert_eq!(zoo.answer("exists Y: 'http://example.org/zoo#eats'('Tom', Y)"), "yes");
    zoo.run(&["retract", rule]).ok();
    assert_eq!(zoo.answer("exists Y: eats('Tom', Y)"), "no");
}

#[test]
fn an_ambiguous_label_is_refused_and_shown_with_its_name() {
    let sandbox = stored(&format!("{BODY}{TWIN}"));
    for line in ["query heart(a)", "add heart(a)", "outline --with heart", "diff o o --over heart"]
    {
        sandbox.line(line).exits(2).says("`heart` is ambiguous; it may mean:\n  'B:2'\n  'B:5'\n");
    }
    sandbox.line("outline --format text").prints("└─ 'heart [B:5]'(X)");
    assert_eq!(sandbox.answer("'heart [B:5]'(X) => vessel(X)"), "yes");
}

#[test]
fn a_name_goes_before_a_label() {
    let sandbox = stored(BODY);
    sandbox.write("own.kb", "heart(a).");
    sandbox.line("add -f own.kb").ok();
    assert_eq!([sandbox.answer("heart(a)"), sandbox.answer("organ(a)")], ["yes", "no"]);
    sandbox.line("outline --format text").prints("'heart [B:2]'(X)");
}

#[test]
fn a_new_label_is_a_change_but_no_part_of_the_fingerprint() {
    let sandbox = stored(BODY);
    let before = sandbox.json(&["status"]);
    assert_eq!(sandbox.json(&["sync", "o"])["committed"], false);
    sandbox.write("o", BODY.replace("organ", "viscus"));
    sandbox.line("sync o").ok().prints("1 symbol given a new label.\nSnapshot ");
    assert_eq!(sandbox.json(&["status"])["fingerprint"], before["fingerprint"]);
    assert_eq!(sandbox.answer("heart(X) => viscus(X)"), "yes");
    sandbox.run(&["query", "heart(X) => organ(X)"]).exits(1).says("never mentions `organ`");
    sandbox.run(&["query", "heart(X) => organ(X)", "--at", "HEAD~1"]).ok();

    sandbox.write("o", BODY.replace("name: organ", "comment: none"));
    sandbox.line("sync o").ok();
    sandbox.line("outline --format text").prints("'B:1'(X)\n  └─ heart(X)");
    sandbox.line("verify --deep").ok();
}

#[test]
fn labels_come_and_go_with_their_symbols() {
    let sandbox = stored(BODY);
    sandbox.write("twin", TWIN);
    for line in ["branch side", "switch side", "add -f twin", "switch main", "add p", "merge side"]
    {
        sandbox.line(line).ok();
    }
    sandbox.line("query heart(a)").exits(2);
    sandbox.line("retract -f twin").ok().prints("- 'heart [B:5]' SubClassOf vessel");
    assert_eq!(sandbox.answer("heart(X) => organ(X)"), "yes");
}

#[test]
fn a_report_and_why_give_the_axioms_as_an_ontologist_reads_them() {
    let sandbox = stored(BODY);
    sandbox.write("new", BODY.replace("is_a: B:2", "is_a: B:2\nis_a: B:4"));
    let report = sandbox.line("diff o new --format markdown --fail-on never").exits(1);
    let report = report.prints("- `~'left heart'(X)`").says("~'left heart'(X) is gained");
    report.prints("- `'left heart' SubClassOf vessel`");

    sandbox.line("sync new").ok();
    let why = sandbox.run(&["why", "'left heart'(X) => $false"]).ok();
    let why = why.prints("It follows from 4 axioms:\n").prints("  heart SubClassOf organ  (new:8)");
    assert_eq!(why.lines().len(), 5);
    assert_ne!(sandbox.json(&["why", "~'left heart'(X)"])["proof"][0]["clause"].as_str(), None);
}

#[test]
fn names_that_only_look_like_an_ontology_are_left_alone() {
    let sandbox = Sandbox::holding("page('http://example.org/home').");
    assert_eq!(sandbox.line("ask page(X)").lines(), ["page('http://example.org/home')"]);
    assert_eq!(sandbox.answer("page(home)"), "no");
}

#[test]
fn convert_says_what_the_definitions_of_an_ontology_are() {
    stored(ZOO).line("convert o").ok().says("name the class expressions inside axioms");
}
