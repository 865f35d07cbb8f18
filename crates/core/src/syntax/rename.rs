//! Other names for symbols: from the labels that people type, and to those that they read.

use super::notation::Notation;
use super::{Diagnostic, Dialect, Format, Printer, Reader, deeper, names};
use crate::logic::{Atom, Axiom, Cell, Formula, Kind, Node, Source, Symbol};

impl Formula {
    /// The same with the names that `name` gives to its symbols, where it gives one.
    pub(crate) fn renamed(&self, name: impl Fn(&Symbol) -> Option<String>) -> Formula {
        let mut formula = self.clone();
        rename(&mut formula.root, &name);
        formula
    }
}

impl Axiom {
    /// The axiom that would have been read with [these names](Formula::renamed).
    pub(crate) fn renamed(
        &self,
        name: impl Fn(&Symbol) -> Option<String>,
    ) -> Result<Axiom, Diagnostic> {
        let (old, reader) = (self.formula(), Reader::default().with_format(Format::Kb));
        let new = old.renamed(name);
        if new == old {
            return Ok(self.clone());
        }
        // Skolem symbols and definitions are named after the formula, so they are made anew.
        let document = reader.read_str(&new.text())?;
        let [new] = document.axioms() else { return Err(Diagnostic::new(None, "not one axiom")) };
        let source = self.source().map(|(file, line)| Source { file: file.into(), line });
        let (label, text) = (self.label().map(Box::from), new.text().map(Box::from));
        Ok(Axiom::new(label, source, text, new.clauses().to_vec()))
    }
}

fn rename(node: &mut Node, name: &impl Fn(&Symbol) -> Option<String>) {
    let cell = |cell: &Cell| {
        let own = cell.symbol().filter(|it| matches!(it.kind(), Kind::Predicate | Kind::Function));
        let new = own.and_then(|old| Some(Symbol::new(&name(old)?, old.arity(), old.kind())));
        new.map_or_else(|| cell.clone(), Cell::Symbol)
    };
    deeper(|| match node {
        Node::Constant(_) => {}
        Node::Atom(atom) => *atom = Atom::new(Vec::from_iter(atom.cells().iter().map(cell))),
        Node::Not(inner) | Node::Quantified(_, _, inner) => rename(inner, name),
        Node::And(all) | Node::Or(all) => all.iter_mut().for_each(|node| rename(node, name)),
        Node::Implies(a, b) | Node::Iff(a, b) => [a, b].into_iter().for_each(|it| rename(it, name)),
    });
}

impl Printer {
    /// `text`, which is a term, clause or formula as it displays, with the `label` of each name in
    /// single quotes that has one. All the names of an ontology are in quotes.
    pub(crate) fn labelled(text: &str, label: impl Fn(&str) -> Option<String>) -> String {
        let (mut out, mut rest) = (String::with_capacity(text.len()), text);
        while let Some((before, token, after)) = first_quoted(rest) {
            out.push_str(before);
            let name = token.starts_with('\'').then(|| names::unquoted(token)).flatten();
            let kind = if after.starts_with('(') { Kind::Predicate } else { Kind::Function };
            match name.and_then(|name| label(&name)) {
                Some(it) => Notation::new(Dialect::Kb).symbol(&mut out, &Symbol::new(&it, 0, kind)),
                None => out.push_str(token),
            }
            rest = after;
        }
        out + rest
    }
}

/// The first token in quotes of either kind, between the text before and after it.
fn first_quoted(text: &str) -> Option<(&str, &str, &str)> {
    let (start, bytes) = (text.find(['\'', '"'])?, text.as_bytes());
    let mut end = start + 1;
    while *bytes.get(end)? != bytes[start] {
        end += 1 + usize::from(bytes[end] == b'\\');
    }
    Some((&text[..start], &text[start..=end], &text[end + 1..]))
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_names_in_single_quotes_are_labelled() {
        let label = |name: &str| (name == "X:1").then(|| "hand".to_owned());
        let shown = super::Printer::labelled(r#"'X:1'(Y) | 'X:2'("'X:1'")"#, label);
        assert_eq!(shown, r#"hand(Y) | 'X:2'("'X:1'")"#);
    }
}
