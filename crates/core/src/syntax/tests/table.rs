use super::*;

fn table(reader: &Reader, name: &str, text: &str) -> Result<Document> {
    reader.read_bytes(name.as_ref(), text.as_bytes())
}

#[track_caller]
fn facts(name: &str, text: &str) -> String {
    stated(&table(&Reader::default(), name, text).unwrap_or_else(|error| panic!("{error}")))
}

#[test]
fn a_cell_is_the_constant_that_kb_quotes_or_a_number() {
    let text = "Ia\n007\n0.50\n-3\n1/0\n\"O’Neil, \"\"Jo\"\"\"\na\\b\n  _x \n1/02\n0\n0";
    let document = table(&Reader::default().with_header(false), "p.2024.csv", text).unwrap();
    let kb = r#"p('Ia'). p('007'). p(0.5). p(-3). p('1/0'). p('O\'Neil, "Jo"'). p('a\\b').
        p('_x'). p('1/02'). p(0). p(0)."#;
    assert_eq!(all_clauses(&document), all_clauses(&read(kb)));
}

#[test]
fn the_separator_is_found() {
    for text in
        ["a,b\nc,d", "a;b\r\nc;d\r\n", "a\tb\nc\td\n", "sep=|\na|b\nc|d", "a, \"b\",\nc, d,"]
    {
        assert_eq!(facts("p.csv", text), "p(a,b); p(c,d)", "{text}");
    }
    assert_eq!(facts("p.csv", "a;1,5\nb;2,5"), "p(a,'1,5'); p(b,'2,5')");
    assert_eq!(facts("p.csv", "a\nb;c\nd"), "p(a); p('b;c'); p(d)");
    assert_eq!(facts("p.TSV", "a,b\nc,d"), "p('a,b'); p('c,d')");
    let warnings = |text| table(&Reader::default(), "p.tsv", text).unwrap().warnings().len();
    assert_eq!([warnings("a,b\nc,d"), warnings("a\nb")], [1, 0]);
}

#[test]
fn a_header_is_taken_only_on_evidence() {
    for (text, is_header) in [
        ("user,group\nia,ops", true),
        ("wer,alter\nia,17", true),
        ("wer\nu1\nu2\nu3", true),
        ("ia,ops\njo,dev", false),
        ("ia,owner\njo,member", false),
        ("ia,17\njo,18", false),
        ("user,group\ngroup,all", false),
    ] {
        let document = table(&Reader::default(), "p.csv", text).unwrap();
        assert_eq!(document.guessed_header(), Some(is_header), "{text}");
        assert_eq!(document.axioms().len(), text.lines().count() - usize::from(is_header));
    }
    assert_eq!(facts("p.facts", "user\tgroup"), "p(user,group)");
}

#[test]
fn blank_rows_and_a_title_are_passed_over_and_lines_are_kept() {
    let text = "Staff,\n\nuser,group\n,\nia,ops\n\n\njo,dev\n \n";
    let document = table(&Reader::default(), "p.csv", text).unwrap();
    let sources: Vec<_> = document.axioms().iter().filter_map(Axiom::source).collect();
    assert_eq!(sources, [("p.csv", 5), ("p.csv", 8)]);
    assert_eq!(document.notes()[0].cause(), "passed over the title on line 1");
}

#[test]
fn a_bad_row_is_refused_with_its_line_or_skipped() {
    let skipping = Reader::default().with_incomplete_rows_skipped(true);
    for (text, line, cause) in [
        ("a,b\n\nc\nd,e", 3, "1 cell, where the table has 2"),
        ("c\na,b\nd,e", 1, "1 cell, where the table has 2"),
        ("a,b\nd,e\nf,g,h", 3, "3 cells"),
        ("a,b\nc,\nd,e", 2, "an empty cell in column 2"),
    ] {
        let error = table(&Reader::default(), "p.csv", text).unwrap_err();
        assert!(error.line() == Some(line) && error.cause().contains(cause), "{error}");
        let document = table(&skipping, "p.csv", text).unwrap();
        assert_eq!((&*stated(&document), document.warnings().len()), ("p(a,b); p(d,e)", 1));
    }
    for text in ["a,b\n\"c,d\ne,f\n", "a,b\nc,\"d", "a,b\nc,\x1b"] {
        assert_eq!(table(&skipping, "p.csv", text).unwrap_err().line(), Some(2), "{text}");
    }
}

#[test]
fn statements_are_read_as_such_whatever_the_name() {
    assert_eq!(facts("p.facts", "edge(a, b).\nedge(b, c)."), "edge(a,b); edge(b,c)");
    assert_eq!(facts("p.csv", "cnf(a, axiom, q)."), "q");
    assert_eq!(facts("p.tsv", "1\t-2\t0\n"), "x1 | ~x2");
    assert_eq!(facts("p.tsv", "1\t2\n"), "p(1,2)");
    assert_eq!(facts("p.csv", "Ia (ops),b\n"), "p('Ia (ops)',b)");
    assert!(table(&Reader::default(), "p.facts", "edge(a, b).\nedge(b c).").is_err());
    let told = table(&Reader::default().with_header(false), "p.tsv", "1\t0\n").unwrap();
    assert_eq!(stated(&told), "p(1,0)");
}

#[test]
fn commas_join_a_question() {
    let question = |text| Reader::default().read_question(text).unwrap().formulas().to_vec();
    for (text, same) in [
        ("a(X), b(X,Y) & c(Y).", "a(X) & b(X,Y) & c(Y)"),
        ("exists Y, Z: a(X,Y), b(Y,Z)", "exists Y, Z: a(X,Y) & b(Y,Z)"),
        ("(a(X), b(X))", "a(X) & b(X)"),
        ("a :- exists Y: b(Y), c", "a :- exists Y: b(Y), c"),
    ] {
        assert_eq!(question(text), [same.parse().unwrap()], "{text}");
    }
    assert_refuses(&[("a(X), b(X)", "conjunction is `&`")]);
}
