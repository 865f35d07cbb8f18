use super::*;
use crate::logic::Symbol;

#[test]
fn clauses_end_at_zero_wherever_the_lines_end() {
    assert_reads(&[
        ("p cnf 3 2\n 1\n-2\nc within\n 0 3 3\t+1 0 c after", "x1 | ~x2; x3 | x1"),
        ("p cnf 2 2\n1 0\n-1 2", "x1; ~x1 | x2"),
        ("p cnf 1 1\n1 -1 0", "x1 | ~x1"),
        ("p cnf 0 0\n", ""),
        ("p cnf 2147483647 1\n-2147483647 0", "~x2147483647"),
    ]);
}

#[test]
fn a_lone_zero_is_an_empty_clause_only_among_those_declared() {
    assert_reads(&[
        ("p cnf 1 2\n1 0\n0\n", "x1; $false"),
        ("p cnf 1 1\n1 0\n0\n", "x1"),
        ("p cnf 1 1\n1 0\n%\n0\n", "x1"),
        ("p cnf 1 3\n1 0\n%\n-1 0\n0\n", "x1; ~x1; $false"),
    ]);
    assert_eq!(stated(&read("p cnf 1 2\n1 0\n%\n0\n")), "x1");
}

#[test]
fn comments_name_atoms() {
    assert_reads(&[
        ("c 1 Tow  bar \nc\t2$ extra\np cnf 3 1\n1 2 3 0", "'Tow bar' | extra | x3"),
        ("p cnf 1 1\n1 0\nc 1 late", "late"),
        (
            "c 1 A bool\nc 2 B hidden_nonbool\nc 3 C nonbool \"a b\"\np cnf 3 1\n1 2 3 0",
            "A | B | C",
        ),
        ("c 1 A bool\nc 2 Guitar string set\np cnf 2 1\n1 2 0", "'A bool' | 'Guitar string set'"),
        ("c 1 inputs\nc 2 outputs\np cnf 2 1\n1 2 0", "inputs | outputs"),
    ]);
}

#[test]
fn prose_names_nothing() {
    assert_reads(&[
        ("c  2 inputs\nc  1 gates ( 1 AND )\np cnf 9 1\n1 2 0", "x1 | x2"),
        ("c 1 0 1 --> 1\nc 1 1 1 --> 0\nc 1994 was a good year\np cnf 9 1\n1 0", "x1"),
        ("c 2 variables\nc 1 A bool\nc 2 B bool\np cnf 2 1\n1 2 0 c 1 is on", "A | B"),
    ]);
}

#[test]
fn two_numbers_are_never_one_atom() {
    let document = read("c 1 N\nc 2 N\nc 3 N_2\nc 4 x5\np cnf 5 1\n1 2 3 4 5 0");
    assert_eq!(stated(&document), "N | N_2_ | N_2 | x5 | x5_5");
    assert!(document.warnings()[0].cause().contains("atoms 1 and 2"));
}

#[test]
fn counts_that_disagree_draw_a_warning() {
    assert_warns(&[
        ("p cnf 3 17\n1 0", "declares 17 clauses, but the file has 1"),
        ("p cnf 3 99999999999999999999999\n1 0", "but the file has 1"),
        ("p cnf 3 1\n4 0", "declares 3 atoms, but the file uses atom 4"),
        ("p cnf 3 3\n1 0\n2\n3 0\n", "from line 3 on, lack a closing 0"),
        ("c 1 A\nc 1 B\np cnf 1 1\n1 0", "keeps its first name, `A`"),
    ]);
    let bare = Reader::default().read_bytes("bare".as_ref(), b"1 2 0").unwrap();
    assert!(bare.warnings()[0].cause().contains("no `p cnf` line"));
}

#[test]
fn errors_name_the_cause() {
    assert_refuses(&[
        ("p cnf 3 3\n1 0\n2 3", "ends within clause 2 of 3"),
        ("p cnf 3 1\n1 2x 0", "found `2x`"),
        ("p cnf 3 1\n1-2 0", "found `1-2`"),
        ("p cnf 3 1\n1 -0 0", "found `-0`"),
        ("p cnf 3 1\n2147483648 0", "limit"),
        ("p cnf 3\n1 0", "the number of clauses"),
        ("p wcnf 3 1 9\n9 1 0", "`p wcnf` is not supported"),
        ("p cnf 1 1\ne 1 0\n1 0", "QDIMACS"),
        ("p cnf 1 1\n1 0\np cnf 1 1\n-1 0", "second header"),
    ]);
}

fn written(axioms: &[Axiom], symbols: &[Symbol]) -> std::io::Result<String> {
    let mut out = Vec::new();
    Printer::new(Format::Dimacs).with_vocabulary(axioms, symbols).write_axioms(&mut out, axioms)?;
    Ok(String::from_utf8(out).unwrap())
}

#[test]
fn writing_keeps_the_original_numbers() {
    assert_eq!(written(read("p cnf 9 1\n7 -3 0").axioms(), &[]).unwrap(), "p cnf 7 1\n7 -3 0\n");
    let texts = ["c 1 A\nc 3 B\np cnf 3 1\n3 -1 0", "c 3 C\np cnf 3 1\n3 0", "B | p(a)"];
    let axioms = texts.map(|text| read(text).into_axioms()).concat();
    let expected =
        "c 1 A\nc 2 C\nc 3 B\nc 4 p(a)\nc kbctl-atom 4 p(a)\np cnf 4 3\n3 -1 0\n2 0\n3 4 0\n";
    assert_eq!(written(&axioms, &[]).unwrap(), expected);
    let newer: Vec<Symbol> = axioms[1].symbols().cloned().collect();
    assert!(written(&axioms, &newer).unwrap().starts_with("c 1 A\nc 2 B\nc 3 C\n"));
}

#[test]
fn variables_and_equations_cannot_be_written() {
    for text in ["a\np(X)", "a = b"] {
        assert_eq!(
            written(read(text).axioms(), &[]).unwrap_err().kind(),
            std::io::ErrorKind::InvalidInput
        );
    }
}
