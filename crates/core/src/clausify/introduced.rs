//! Names for Skolem symbols and definitions.
//!
//! A name such as `sk1_h4t0c9rq2m7wz5ke` holds 80 bits of a hash of its formula, taken with the
//! variables numbered by first occurrence. A renamed copy of a formula therefore gets the same
//! symbols, no other formula does, and nobody writes one by accident. It is an ordinary name in
//! every format, so printed clauses read back.

use rustc_hash::FxHashMap;

use crate::logic::{Atom, Cell, Kind, Node, Symbol, Var};

/// Change this whenever a formula's symbols come to stand for something else, since stores hold
/// clauses with the old ones.
const CONTEXT: &str = "kbctl clausification 1";

const SKOLEM: &str = "sk";
const DEFINITION: &str = "def";
const UNTRANSLATED: &str = "untranslated";
const DIGITS: &[u8; 32] = b"0123456789abcdefghjkmnpqrstvwxyz";
const TAG_LENGTH: usize = 16;

/// Ends the name of a goal's symbol, and is not printed. The readers drop this character, so not
/// even the clauses of a printed proof can bring a goal's symbol into an axiom.
const UNREADABLE: char = '\u{2060}';

/// Whose symbols they are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Owner {
    Axiom,
    Goal,
    /// An axiom, clausified again for one search.
    Search,
}

/// Makes the new symbols of one formula.
pub(super) struct Introducer<'a> {
    formula: &'a Node,
    owner: Owner,
    /// Computed for the first symbol: most formulas need none.
    tag: Option<String>,
    count: usize,
}

impl<'a> Introducer<'a> {
    pub fn new(formula: &'a Node, owner: Owner) -> Self {
        Introducer { formula, owner, tag: None, count: 0 }
    }

    /// The cells of a new Skolem term.
    pub fn skolem_term(&mut self, arguments: &[Var]) -> Vec<Cell> {
        self.applied(SKOLEM, Kind::Function, arguments)
    }

    pub fn definition(&mut self, arguments: &[Var]) -> Atom {
        Atom::new(self.applied(DEFINITION, Kind::Predicate, arguments))
    }

    fn applied(&mut self, prefix: &str, kind: Kind, arguments: &[Var]) -> Vec<Cell> {
        self.count += 1;
        let tag = self.tag.get_or_insert_with(|| tag(self.formula, self.owner));
        let symbol = Symbol::new(&format!("{prefix}{}_{tag}", self.count), arguments.len(), kind);
        [Cell::Symbol(symbol)].into_iter().chain(arguments.iter().copied().map(Cell::Var)).collect()
    }
}

fn tag(formula: &Node, owner: Owner) -> String {
    let mut form = CanonicalForm { bytes: vec![owner as u8], numbers: FxHashMap::default() };
    form.node(formula);
    let hash = blake3::derive_key(CONTEXT, &form.bytes);
    digits(&hash).chain((owner != Owner::Axiom).then_some(UNREADABLE)).collect()
}

fn digits(hash: &[u8; 32]) -> impl Iterator<Item = char> {
    hash[..TAG_LENGTH].iter().map(|byte| char::from(DIGITS[usize::from(byte % 32)]))
}

fn hashed_name(prefix: &str, number: usize, hash: &[u8; 32]) -> String {
    let mut name = [prefix, itoa::Buffer::new().format(number), "_"].concat();
    name.extend(digits(hash));
    name
}

/// A formula in prefix order, the same for every naming of its variables.
struct CanonicalForm {
    bytes: Vec<u8>,
    numbers: FxHashMap<Var, usize>,
}

impl CanonicalForm {
    fn mark(&mut self, mark: u8, number: usize) {
        self.bytes.push(mark);
        self.bytes.extend((number as u32).to_le_bytes());
    }

    fn node(&mut self, node: &Node) {
        match node {
            Node::Constant(value) => self.mark(b'T', usize::from(*value)),
            Node::Atom(atom) => atom.cells().iter().for_each(|cell| self.cell(cell)),
            Node::Not(_) => self.mark(b'~', 1),
            Node::And(operands) => self.mark(b'&', operands.len()),
            Node::Or(operands) => self.mark(b'|', operands.len()),
            Node::Implies(..) => self.mark(b'>', 2),
            Node::Iff(..) => self.mark(b'=', 2),
            Node::Quantified(quantifier, vars, _) => {
                self.mark(b"!?"[*quantifier as usize], vars.len());
                vars.iter().for_each(|&var| self.cell(&Cell::Var(var)));
            }
        }
        node.operands().for_each(|operand| self.node(operand));
    }

    fn cell(&mut self, cell: &Cell) {
        match cell {
            Cell::Var(var) => {
                let next = self.numbers.len();
                let number = *self.numbers.entry(*var).or_insert(next);
                self.mark(b'V', number);
            }
            Cell::Symbol(symbol) => {
                self.mark(symbol.kind() as u8, symbol.arity());
                self.mark(b'N', symbol.name().len());
                self.bytes.extend(symbol.name().as_bytes());
            }
        }
    }
}

impl Symbol {
    /// The unary predicate that stands for the class expression with this hash.
    pub(crate) fn class_definition(hash: &[u8; 32]) -> Self {
        Symbol::new(&hashed_name(DEFINITION, 1, hash), 1, Kind::Predicate)
    }

    /// One of the Skolem symbols of whatever has this hash.
    pub(crate) fn witness(hash: &[u8; 32], number: usize, arity: usize) -> Self {
        Symbol::new(&hashed_name(SKOLEM, number, hash), arity, Kind::Function)
    }

    /// The atom that stands for an axiom with this text, which has no translation.
    pub(crate) fn untranslated(text: &str) -> Self {
        let name = hashed_name(UNTRANSLATED, 1, &blake3::derive_key(CONTEXT, text.as_bytes()));
        Symbol::new(&name, 0, Kind::Predicate)
    }

    /// Whether kbctl made it: a Skolem symbol, a definition, or the mark of an untranslated axiom.
    pub fn is_introduced(&self) -> bool {
        self.is_definition()
            || (self.kind() == Kind::Function && self.is_tagged(SKOLEM))
            || self.is_untranslated()
    }

    /// Whether it stands for an axiom of an ontology that has no translation. Where there is one,
    /// more may follow than the clauses say.
    pub(crate) fn is_untranslated(&self) -> bool {
        self.kind() == Kind::Predicate && self.arity() == 0 && self.is_tagged(UNTRANSLATED)
    }

    pub(crate) fn is_definition(&self) -> bool {
        self.kind() == Kind::Predicate && self.is_tagged(DEFINITION)
    }

    /// Its name as it is printed.
    #[inline]
    pub(crate) fn written_name(&self) -> &str {
        self.name().strip_suffix(UNREADABLE).unwrap_or(self.name())
    }

    fn is_tagged(&self, prefix: &str) -> bool {
        let parts = self.written_name().strip_prefix(prefix).and_then(|rest| rest.split_once('_'));
        parts.is_some_and(|(count, tag)| {
            let is_tag = tag.len() == TAG_LENGTH && tag.bytes().all(|byte| DIGITS.contains(&byte));
            is_tag && count.parse::<usize>().is_ok()
        })
    }
}
