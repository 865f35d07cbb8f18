use std::fs;

use super::*;

#[test]
fn every_connective_is_read() {
    assert_reads(&[
        (
            "fof(a,axiom,(p <= q) & (p <~> q) & (p ~| q) & (p ~& q)).",
            "(q => p) & ~(p <=> q) & ~(p | q) & ~(p & q)",
        ),
        (
            "fof(a,axiom,~ ! [X,Y] : ? [Z] : X != f(Y,Z) | $false).",
            "~(forall X, Y: exists Z: X != f(Y,Z)) | $false",
        ),
    ]);
}

#[test]
fn a_clause_may_have_brackets_and_truth_values() {
    assert_reads(&[
        ("cnf(a,axiom,((p(B) | (q)) | ~(r) | ~ a = B | p(B))).", "p(B) | q | ~r | a != B"),
        ("cnf(a,axiom,$false | ~$true).", "$false"),
        ("cnf(a,axiom,p(\"a\", 'b', b, -1.0)).", "p(\"a\",b,b,-1)"),
    ]);
    assert_eq!(all_clauses(&read("cnf(a,axiom,p(X) | ~$false).")), []);
}

#[test]
fn annotations_are_passed_over() {
    let text = "fof(1,lemma-sub(a),p,inference(r,[status(thm),a:$fof(![X]:q(X))],['a).',2]),[]).";
    assert_reads(&[(text, "p")]);
    assert_refuses(&[("cnf(a,axiom,p,f([a)).\ncnf(b,axiom,q).", "annotation")]);
}

#[test]
fn only_a_conjecture_is_set_apart() {
    let document =
        read("cnf(a,negated_conjecture,~p). fof(b,conjecture,q). cnf(c,conjecture,r(A)).");
    assert_eq!(stated(&document), "~p");
    assert_eq!(
        document.conjectures().iter().map(|f| f.to_string()).collect::<Vec<_>>(),
        ["q", "r(A)"]
    );
}

#[test]
fn errors_name_the_cause() {
    assert_refuses(&[
        ("cnf(a,axiom,p)\ncnf(b,axiom,q).", "period\n --> line 1, column 15"),
        ("cnf(a,axiom,p). thf(b,type,c: $o).", "`thf` is not supported"),
        ("cnf(a,axoim,p).", "`axoim`"),
        ("cnf(a,axiom,p & q).", "need `fof`"),
        ("cnf(a,axiom,~(p | q)).", "negates only atoms"),
        ("fof(a,axiom,p & q | r).", "needs brackets"),
        ("fof(a,axiom,p => q => r).", "needs brackets"),
        ("fof(a,axiom,![x]: p(x)).", "expected a variable"),
        ("fof(a,axiom,![X]: p(X) => q(X)).", "beyond the reach"),
        ("fof(a,axiom,P).", "is a term"),
        ("fof(a,axiom,p(F(a))).", "cannot take arguments"),
        ("fof(a,axiom,$less(1,2)).", "`$less` is not supported"),
    ]);
    assert_warns(&[("fof(a,axiom,p(X)).", "no quantifier binds `X`")]);
}

/// Writes the files to a new folder, and reads the first.
fn read_files(files: &[(&str, &str)]) -> Result<Document> {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("Axioms")).unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    Reader::default().read_file(&folder.path().join(files[0].0))
}

#[test]
fn includes_nest_and_select() {
    let document = read_files(&[
        ("main.p", "include('Axioms/a.ax',[one,'three']). cnf(five,axiom,t)."),
        ("Axioms/a.ax", "cnf(one,axiom,p).\ncnf(two,axiom,q).\ninclude('Axioms/b.ax')."),
        ("Axioms/b.ax", "\ncnf(three,axiom,r). cnf(four,axiom,s)."),
    ]);
    let document = document.unwrap();
    assert_eq!((&*stated(&document), document.includes().len()), ("p; r; t", 2));
    assert!(
        document.axioms()[1]
            .source()
            .is_some_and(|(file, line)| file.ends_with("b.ax") && line == 2)
    );
}

#[test]
fn a_bad_include_is_an_error() {
    let cause = |main, other| read_files(&[("a.p", main), ("b.p", other)]).unwrap_err().to_string();
    assert!(cause("include('b.p').", "include('Axioms/../a.p').").contains("cycle"));
    assert!(cause("include('b.p',[two]).", "cnf(one,axiom,p).").contains("no statement `two`"));
    assert!(cause("include('Axioms').", "").contains("cannot find"));
    assert!(cause("include('b.p').", "\ncnf(").contains("b.p:2:5"));
}

#[test]
fn includes_cannot_multiply_without_end() {
    let file = |n: usize| {
        (format!("{n}.p"), format!("include('{}.p').", n + 1).repeat(if n < 20 { 4 } else { 0 }))
    };
    let files: Vec<_> = (0..=20).map(file).collect();
    let files: Vec<_> = files.iter().map(|(name, text)| (&**name, &**text)).collect();
    assert!(read_files(&files).unwrap_err().cause().contains("10000 includes"));
}

#[test]
fn symbols_of_one_name_are_written_apart_and_read_back() {
    let document = Reader::default()
        .read_str("p(p) | p(a, \"a\") | 'q/predicate/0' | r('r/function/1')")
        .unwrap();
    let mut out = Vec::new();
    crate::Printer::new(Format::Tptp).write_axioms(&mut out, document.axioms()).unwrap();
    let written = String::from_utf8(out).unwrap();
    let clause = "'p/predicate/1'('p/function/0') | 'p/predicate/2'(a,\"a\") | 'q/predicate/0/predicate/0' | r('r/function/1')";
    assert_eq!(written, format!("cnf(a1, axiom, {clause}).\n"));
    let back = Reader::default().read_str(&written).unwrap();
    assert_eq!(back.axioms()[0].clauses(), document.axioms()[0].clauses());
}
