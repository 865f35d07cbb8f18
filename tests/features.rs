//! Feature models: imports and folders, and the findings from files and from a store.

use serde_json::{Value, json};

use crate::support::{Sandbox, repository};

const TOP: &str = "imports\n parts.Wheel as front\n parts.Wheel as rear\n parts.Bell\nfeatures\n Bike
  mandatory\n   front.Wheel\n  optional\n   rear.Wheel\nconstraints\n front.t.Slick => !rear.Wheel\n";
const WHEEL: &str =
    "imports\n parts.Tyre as t\nfeatures\n Wheel\n  mandatory\n   t.Tyre\n  optional
   Light\nconstraints\n Light => t.Slick\n";
const TYRE: &str = "features\n Tyre\n  alternative\n   Slick\n   Knobbly\n";

fn bikes() -> Sandbox {
    let sandbox = Sandbox::new();
    for name in ["bike.uvl", "next.uvl"] {
        sandbox.write(name, std::fs::read(repository().join("examples/bikes").join(name)).unwrap());
    }
    sandbox
}

fn with_imports() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("m/top.uvl", TOP);
    sandbox.write("m/parts/Wheel.uvl", WHEEL);
    sandbox.write("m/parts/Tyre.uvl", TYRE);
    sandbox
}

fn edit(sandbox: &Sandbox, [from, to]: [&str; 2], [old, new]: [&str; 2]) {
    let text = std::fs::read_to_string(sandbox.path(from)).unwrap();
    assert!(text.contains(old));
    sandbox.write(to, text.replacen(old, new, 1));
}

fn lines(finding: &Value) -> Value {
    finding["axioms"].as_array().unwrap().iter().map(|axiom| axiom["line"].clone()).collect()
}

#[test]
fn an_import_is_grafted_under_its_alias() {
    let sandbox = with_imports();
    sandbox.line("sync --init m/top.uvl").ok().says("left out the import parts.Bell, which");
    assert_eq!(sandbox.answer("'front.t.Tyre'"), "yes");
    assert_eq!(sandbox.answer("'rear.t.Tyre'"), "no");
    let why = sandbox.run(&["why", "'front.Light' => ~'rear.Wheel'"]).ok();
    why.prints("'front.Light' => 'front.t.Slick'  (m/parts/Wheel.uvl:10)");

    let alone = sandbox.line("outline m/top.uvl --no-imports --kind always").ok();
    assert_eq!(alone.says("left out the imports front, rear").lines(), ["Bike", "'front.Wheel'"]);
}

#[test]
fn a_bad_import_has_its_file_and_line() {
    let sandbox = with_imports();
    let refused = || sandbox.line("outline m/top.uvl").exits(2);
    sandbox.write("m/parts/Tyre.uvl", TYRE.replace("Tyre", "Tire"));
    refused().says("the root of `parts/Tyre.uvl` is `Tire`").says("Wheel.uvl:6");
    sandbox.write("m/parts/Tyre.uvl", format!("imports\n top\n{TYRE}   top.Bike"));
    refused().says("form a cycle").says("Tyre.uvl:2");
    sandbox.write("m/parts/Tyre.uvl", format!("{TYRE}constraints\n Slick => Bike"));
    refused().says("no feature `front.t.Bike`").says("Tyre.uvl:7");
    std::fs::remove_file(sandbox.path("m/parts/Tyre.uvl")).unwrap();
    refused().says("cannot find the import `parts/Tyre.uvl`").says("Wheel.uvl:2");
}

#[test]
fn a_folder_has_its_models_but_not_their_pieces_or_other_xml() {
    let sandbox = with_imports();
    let fingerprint = |path| sandbox.json(&["compile", path])["fingerprint"].clone();
    sandbox.write("m/pom.xml", "<project/>");
    assert_eq!(sandbox.json(&["sync", "--init", "m"])["fingerprint"], fingerprint("m/top.uvl"));
    sandbox
        .line("diff m m/top.uvl")
        .ok()
        .prints("Equivalent")
        .says("read 2 files only as imported");

    sandbox
        .write("m/model.xml", "<featureModel><struct><feature name='A'/></struct></featureModel>");
    let compiled = sandbox.line("compile m --json").ok().objects();
    assert_eq!(Vec::from_iter(compiled.iter().map(|it| &it["file"])), ["m/model.xml", "m/top.uvl"]);
}

#[test]
fn a_model_and_its_dimacs_have_one_fingerprint() {
    let sandbox = Sandbox::new();
    sandbox.write("m", "features\n R\n  alternative\n   \"A 1\"\n   B\n  optional\n   Free\n");
    let cnf = "c 1 Free\nc 2 B\nc 3 A 1\nc 4 R\np cnf 4 4\n4 0\n-4 2 3 0\n-4 -2 -3 0\n-2 4 0\n";
    sandbox.write("m.cnf", cnf);
    let fingerprint =
        |args: &[&str]| sandbox.json(args)["fingerprint"].as_str().unwrap().to_owned();
    assert_eq!(
        fingerprint(&["compile", "m", "--input-format", "uvl"]),
        fingerprint(&["compile", "m.cnf"])
    );
    sandbox.line("compile m --input-format featureide").exits(2).says("the XML has no element");

    // No prime mentions this feature, and yet it is known, counted and exported.
    sandbox.line("add --init -f m").ok();
    assert_eq!(sandbox.run(&["query", "Free"]).prints("no").stderr, "");
    sandbox.line("outline --format text").ok().prints("4 features");
    sandbox.line("convert m --format dimacs").ok().prints("c 4 Free");
    edit(&sandbox, ["m", "n"], ["Free", "Spare"]);
    let review = sandbox.line("diff m n").ok().prints("Equivalent");
    review.prints("1 feature added: Spare\n1 feature removed: Free\n");
    assert_eq!(sandbox.json(&["diff", "m", "n"])["feature_changes"]["removed"], json!(["Free"]));
}

#[test]
fn a_store_finds_what_the_file_does() {
    let sandbox = bikes();
    let show = "--show dead,false-optional,redundant,core,atomic-set --json";
    let found = sandbox.line(&format!("outline next.uvl {show}")).ok().objects();
    let gist =
        |it: &Value| json!([it["finding"], it["features"], it["constraint"]["line"], lines(it)]);
    let expected = [
        json!(["dead", ["Coaster"], null, [5, 23, 24, 27]]),
        json!(["false-optional", ["Display"], null, [16, 25]]),
        json!(["redundant", [], 26, [5, 23]]),
        json!(["core", ["Bike"], null, [2]]),
        json!(["core", ["Brakes"], null, [2, 4]]),
        json!(["core", ["Gears"], null, [2, 9]]),
        json!(["atomic-set", ["Motor", "Battery", "Display"], null, [16, 18, 25]]),
    ];
    assert_eq!(Vec::from_iter(found.iter().map(gist)), expected);

    sandbox.run(&["add", "--init", "Hub => Motor"]).ok();
    sandbox.line("sync next.uvl").ok();
    assert_eq!(sandbox.line(&format!("outline {show}")).ok().objects(), found);
    sandbox.line("outline --show core --with Gears").ok().prints("1 core feature:\n  Gears");
    sandbox.line("why ~Coaster").ok().prints("Coaster is dead, by 4 lines");
    sandbox.line("why Gears").ok().prints("Gears is a core feature, by 2 lines");
}

#[test]
fn a_line_is_retracted_by_what_is_shown_of_it() {
    let sandbox = bikes();
    sandbox.line("sync --init next.uvl").ok();
    let group = "Brakes takes exactly one of Rim, Disc, Coaster";
    sandbox.run(&["retract", group]).ok().prints("1 feature no longer dead");
    sandbox.run(&["retract", "Battery <=> Motor"]).ok().prints("no longer false-optional");
    sandbox.run(&["retract", "Motor => Disc & Lights"]).ok();
}

#[test]
fn a_review_tells_removal_from_repair_and_sees_what_changes_no_configuration() {
    let sandbox = bikes();
    sandbox.line("diff bike.uvl next.uvl --fail-on dead").exits(1).says("Coaster is now dead");
    edit(&sandbox, ["next.uvl", "less.uvl"], ["    Coaster => Hub\n", ""]);
    edit(&sandbox, ["less.uvl", "less.uvl"], ["                    Coaster\n", ""]);
    sandbox.line("diff next.uvl less.uvl").ok().prints("Coaster  is removed");

    edit(
        &sandbox,
        ["bike.uvl", "more.uvl"],
        ["constraints\n", "constraints\n    Display => Motor | Rim\n"],
    );
    let review = sandbox.line("diff bike.uvl more.uvl --format markdown").ok();
    review.prints("**Equivalent**").prints("**1 constraint now redundant**");
    let changes = &sandbox.json(&["diff", "more.uvl", "bike.uvl"])["feature_changes"];
    assert_eq!(
        (&changes["gained"], &changes["lost"][0]["constraint"]["line"]),
        (&json!([]), &json!(23))
    );
}

#[test]
fn moving_a_line_makes_nothing_redundant() {
    let sandbox = bikes();
    let [a, b] = ["    Rack => Motor\n", "    Rack => Battery\n"];
    for (name, rules) in [("a.uvl", [a, b]), ("b.uvl", [b, a])] {
        let rules = format!(
            "constraints\n{}    Rack => Hub | {}\n",
            rules.concat(),
            if name == "a.uvl" { "Disc" } else { "Lights" }
        );
        edit(&sandbox, ["bike.uvl", name], ["constraints\n", &rules]);
    }
    let changes = &sandbox.json(&["diff", "a.uvl", "b.uvl"])["feature_changes"];
    for side in ["gained", "lost"] {
        let found = changes[side].as_array().unwrap().iter().map(|it| &it["constraint"]["line"]);
        assert_eq!(Vec::from_iter(found), [25]);
    }
}

#[test]
fn a_void_model_is_explained_and_other_input_has_no_findings() {
    let sandbox = Sandbox::holding("a. a => b.");
    sandbox.line("outline --show dead").exits(2).says("needs a feature model");
    sandbox.write("m.uvl", "features\n R\n  mandatory\n   A\n  optional\n   B\nconstraints\n !A\n");
    sandbox.line("outline m.uvl --format text").ok().prints("The model is void");
    assert_eq!(lines(&sandbox.json(&["outline", "m.uvl", "--show", "dead"])), json!([2, 4, 8]));
    sandbox.run(&["outline", "m.uvl", "--show", "dead", "--format", "text"]).ok().prints("m.uvl:2");
    sandbox.run(&["outline", "m.uvl", "--show", "dead", "--format", "csv"]).exits(2);
}

#[test]
fn findings_that_a_limit_cuts_short_are_marked() {
    let sandbox = bikes();
    sandbox.line("outline bike.uvl --show redundant --timeout 0.000001").exits(3).prints("so far");
}

#[test]
fn a_model_that_becomes_void_fails_every_gate() {
    let sandbox = Sandbox::new();
    sandbox.write("old.uvl", "features\n R\n");
    sandbox.write("new.uvl", "features\n R\nconstraints\n !R\n");
    for gate in ["never", "dead", "core", "inconsistent"] {
        sandbox.line(&format!("diff old.uvl new.uvl --fail-on {gate}")).exits(1);
    }
}

#[test]
fn findings_change_when_an_axiom_moves_into_the_tree() {
    let sandbox = Sandbox::new();
    sandbox.write("old.uvl", "features\n R\n  optional\n   A\nconstraints\n A <=> R\n");
    sandbox.write("new.uvl", "features\n R\n  mandatory\n   A\nconstraints\n A => R\n");
    let lost = &sandbox.json(&["diff", "old.uvl", "new.uvl"])["feature_changes"]["lost"];
    assert_eq!(lost[0]["finding"], "false-optional");
}

#[test]
fn a_constraint_that_repeats_an_edge_is_named_whatever_the_names() {
    let sandbox = Sandbox::new();
    for root in ["Tow bar", "Root", "Vehicle", "Car"] {
        let text = format!("features\n \"{root}\"\n  or\n   B\nconstraints\n \"{root}\" | !B\n");
        sandbox.write("model.uvl", text);
        sandbox.line("outline model.uvl --show redundant").ok().says("line 6 repeats line 4");
    }
}
