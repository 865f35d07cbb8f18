use super::*;

/// Each text is refused on this line, with these words.
#[track_caller]
fn assert_refuses(cases: &[(String, usize, &str)]) {
    for (text, line, words) in cases {
        let read = Reader::default().read_bytes("model".as_ref(), text.as_bytes());
        let error = read.map(|_| ()).expect_err(words);
        assert!(error.to_string().contains(words), "{error}\nlacks: {words}");
        assert_eq!((error.file(), error.line()), (Some("model"), Some(*line)), "{error}");
    }
}

fn tree(lines: &str) -> String {
    format!("features\n  R\n    optional\n      A\n{lines}\n")
}

fn constraint(text: &str) -> String {
    tree(&format!("constraints\n  {text}"))
}

fn xml(children: &str, rule: &str) -> String {
    let tree = format!("<struct><and name='R'>\n{children}</and></struct>");
    format!("<featureModel>{tree}\n<constraints><rule>{rule}</rule></constraints></featureModel>")
}

#[test]
fn a_slip_in_uvl_has_its_line_and_cause() {
    assert_refuses(&[
        (tree("      A"), 5, "a feature `A` already, on line 4"),
        (tree("        B"), 5, "expected a group, found `B`"),
        (tree("      or"), 5, "expected a feature, found `or`"),
        (tree("     B"), 5, "indented like none"),
        (tree("  S"), 5, "one root"),
        (tree("    or"), 5, "no feature is indented under this group"),
        (tree("    [3..2]\n      B"), 5, "lower bound is above"),
        (tree("    [1..n]\n      B"), 5, "expected a number"),
        (tree("      Tow bar"), 5, "needs double quotes"),
        (tree("      \"B"), 5, "not closed on its line"),
        (tree("      x.B"), 5, "nothing is imported as `x`"),
        (tree("      B {abstract\n      C\n      D"), 7, "the bracket opens on line 5"),
        (tree("      B {abstract constraint A => B}"), 5, "expected `,` or `}`"),
        (tree("      B {constraint A B}"), 5, "expected a connective"),
        (tree("/* B"), 5, "comment is never closed"),
        (tree("A => R"), 5, "expected `constraints`"),
        (constraint("A => Z"), 6, "no feature `Z`"),
        (constraint("A -> R"), 6, "the connectives are"),
        (constraint("A =>\n  R"), 6, "found the end of the line"),
        (constraint("(A => R\n  R"), 6, "never closed"),
        ("namespace N\nconstraints\n  A".into(), 2, "or `features`"),
        ("imports\n  \"..\".up as u\nfeatures\n  u.R".into(), 2, "cannot leave the folder"),
    ]);
}

#[test]
fn what_is_not_boolean_is_refused_by_name() {
    assert_refuses(&[
        (tree("      Integer Doors"), 5, "typed features are beyond Boolean logic"),
        (tree("      Door cardinality [1..4]"), 5, "feature cardinalities are beyond"),
        (constraint("sum(price) < 12"), 6, "arithmetic are beyond"),
        (constraint("A => (A.price + 1) > 2"), 6, "arithmetic are beyond"),
    ]);
}

#[test]
fn a_slip_in_xml_has_its_line_and_cause() {
    let var = "<var>R</var>";
    assert_refuses(&[
        (xml("<feature/>", var), 2, "needs a name"),
        (xml("<xor name='A'/>", var), 2, "no kind of feature"),
        (xml("<feature name='A' mandatory='yes'/>", var), 2, "either `true` or `false`"),
        (xml("</and><and name='S'>", var), 2, "one root"),
        (xml("", "<var>Z</var>"), 3, "no feature `Z`"),
        (xml("", &format!("<imp>{var}</imp>")), 3, "`imp` takes two operands"),
        (xml("", &var.repeat(2)), 3, "`rule` takes one operand"),
        (xml("", "<xor/>"), 3, "no connective"),
        (xml("", var).replace("constraints", "constraint"), 3, "no section"),
        ("<featureModel>\n<struct><and name='R'>".into(), 2, "never closed"),
        ("<featureModel/>".into(), 1, "no feature"),
        ("<feature_model name='x'/>".into(), 1, "SXFM"),
    ]);
}

#[test]
fn what_is_too_deep_or_too_large_is_refused() {
    let nested =
        |open: &str, inner: &str, close: &str| open.repeat(50_000) + inner + &close.repeat(50_000);
    let level = format!("<atmost1>{}", "<var>R</var>".repeat(200));
    let squaring = level.repeat(9) + &"</atmost1>".repeat(9);
    assert_refuses(&[
        (constraint(&nested("(", "A", ")")), 6, "open brackets"),
        (constraint(&nested("!", "A", "")), 6, "passes the limit"),
        (constraint(&nested("", "A", " => A")), 6, "levels of connectives"),
        (tree(&format!("      B {}", nested("{a ", "1", "}"))), 5, "levels of expressions"),
        (tree(&format!("      {}", "B".repeat(1_001))), 5, "characters in a name"),
        (xml("", &nested("<not>", "<var>R</var>", "</not>")), 3, "passes the limit"),
        (xml("", &squaring), 3, "this `atmost1` has too many clauses"),
        (flat("[20..30]", 30, ""), 3, "this group of 60 features has too many clauses"),
        (flat("or", 40, &joined(40, " | ", |n| format!("a{n} & b{n}"))), 85, "too many clauses"),
    ]);
}
