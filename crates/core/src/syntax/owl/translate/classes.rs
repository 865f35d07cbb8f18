//! Class expressions, each kept once and in one spelling.
//!
//! Each has a hash of its structure and names alone. That names its definition and its Skolem
//! functions, so every axiom, file and version that uses an expression agrees on them.

use rustc_hash::FxHashMap;

use crate::logic::Symbol;

/// Change this whenever the symbols of an expression come to stand for something else.
const CONTEXT: &[u8] = b"kbctl class expression 1";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ClassId(u32);

pub(super) const THING: ClassId = ClassId(0);
pub(super) const NOTHING: ClassId = ClassId(1);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Role {
    /// The property that holds of all pairs, or of none.
    Constant(bool),
    Named(Symbol),
    Inverse(Symbol),
}

impl Role {
    pub fn inverse(self) -> Self {
        match self {
            Role::Named(symbol) => Role::Inverse(symbol),
            Role::Inverse(symbol) => Role::Named(symbol),
            constant => constant,
        }
    }
}

/// Ranges of data are classes too.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Class {
    Constant(bool),
    Named(Symbol),
    /// The class of one individual or value.
    One(Symbol),
    Not(ClassId),
    And(Vec<ClassId>),
    Or(Vec<ClassId>),
    HasSelf(Role),
    All(Role, ClassId),
    /// Of one or more. With one it is an existential.
    AtLeast(usize, Role, ClassId),
    /// Of one or more.
    AtMost(usize, Role, ClassId),
}

struct Entry {
    class: Class,
    hash: [u8; 32],
    /// About how many atoms its formula has.
    size: usize,
}

pub(super) struct Classes {
    entries: Vec<Entry>,
    ids: FxHashMap<Class, ClassId>,
    spelling: Vec<u8>,
}

impl Classes {
    pub fn new() -> Self {
        let mut classes =
            Classes { entries: Vec::new(), ids: FxHashMap::default(), spelling: Vec::new() };
        [true, false].into_iter().for_each(|value| _ = classes.intern(Class::Constant(value)));
        classes
    }

    pub fn get(&self, id: ClassId) -> &Class {
        &self.entry(id).class
    }

    pub fn hash(&self, id: ClassId) -> &[u8; 32] {
        &self.entry(id).hash
    }

    pub fn size(&self, id: ClassId) -> usize {
        self.entry(id).size
    }

    pub fn all(&self) -> impl Iterator<Item = &Class> {
        self.entries.iter().map(|entry| &entry.class)
    }

    fn entry(&self, id: ClassId) -> &Entry {
        &self.entries[id.0 as usize]
    }

    /// For a class without operands. The others have constructors that simplify.
    pub fn intern(&mut self, class: Class) -> ClassId {
        if let Some(&id) = self.ids.get(&class) {
            return id;
        }
        let id = ClassId(self.entries.len() as u32);
        let (hash, size) = self.measure(&class);
        self.entries.push(Entry { class: class.clone(), hash, size });
        self.ids.insert(class, id);
        id
    }

    fn measure(&mut self, class: &Class) -> ([u8; 32], usize) {
        let one = std::slice::from_ref;
        let (mark, number, role, operands): (u8, usize, _, &[ClassId]) = match class {
            Class::Constant(value) => (b'T', usize::from(*value), None, &[]),
            Class::Named(_) => (b'N', 0, None, &[]),
            Class::One(_) => (b'1', 0, None, &[]),
            Class::Not(inner) => (b'~', 0, None, one(inner)),
            Class::And(operands) => (b'&', 0, None, operands),
            Class::Or(operands) => (b'|', 0, None, operands),
            Class::HasSelf(role) => (b'S', 0, Some(role), &[]),
            Class::All(role, filler) => (b'!', 0, Some(role), one(filler)),
            Class::AtLeast(number, role, filler) => (b'>', *number, Some(role), one(filler)),
            Class::AtMost(number, role, filler) => (b'<', *number, Some(role), one(filler)),
        };
        let (direction, symbol) = match (class, role) {
            (Class::Named(symbol) | Class::One(symbol), _) => (0, Some(symbol)),
            (_, Some(Role::Named(symbol))) => (1, Some(symbol)),
            (_, Some(Role::Inverse(symbol))) => (2, Some(symbol)),
            (_, Some(Role::Constant(value))) => (3 + u8::from(*value), None),
            (_, None) => (0, None),
        };
        let bytes = &mut self.spelling;
        bytes.clear();
        bytes
            .extend(CONTEXT.iter().chain(&[mark, direction]).chain(&(number as u32).to_le_bytes()));
        let mut size = (number + 1) * (number + 1);
        for operand in operands.iter().map(|id| &self.entries[id.0 as usize]) {
            bytes.extend(operand.hash);
            size = size.saturating_add(operand.size);
        }
        if let Some(symbol) = symbol {
            bytes.push(symbol.kind() as u8);
            bytes.extend(symbol.name().as_bytes());
        }
        (blake3::hash(bytes).into(), size)
    }

    pub fn not(&mut self, inner: ClassId) -> ClassId {
        match *self.get(inner) {
            Class::Constant(value) => self.intern(Class::Constant(!value)),
            Class::Not(twice) => twice,
            _ => self.intern(Class::Not(inner)),
        }
    }

    pub fn and(&mut self, operands: Vec<ClassId>) -> ClassId {
        self.joined(true, operands)
    }

    pub fn or(&mut self, operands: Vec<ClassId>) -> ClassId {
        self.joined(false, operands)
    }

    fn joined(&mut self, conjunction: bool, operands: Vec<ClassId>) -> ClassId {
        let mut flat = Vec::with_capacity(operands.len());
        for operand in operands {
            match (self.get(operand), conjunction) {
                (Class::Constant(value), _) if *value == conjunction => {}
                (Class::Constant(_), _) => return operand,
                (Class::And(inner), true) | (Class::Or(inner), false) => flat.extend(inner),
                _ => flat.push(operand),
            }
        }
        // Names come first, as a genus stands before its differentia.
        flat.sort_unstable_by_key(|&id| match self.get(id) {
            Class::Named(symbol) | Class::One(symbol) => (false, Some(symbol), self.hash(id)),
            _ => (true, None, self.hash(id)),
        });
        flat.dedup();
        match flat[..] {
            [] => self.intern(Class::Constant(conjunction)),
            [only] => only,
            _ => self.intern(if conjunction { Class::And(flat) } else { Class::Or(flat) }),
        }
    }

    pub fn only(&mut self, role: Role, filler: ClassId) -> ClassId {
        let is_trivial = filler == THING || role == Role::Constant(false);
        if is_trivial { THING } else { self.intern(Class::All(role, filler)) }
    }

    pub fn at_least(&mut self, number: usize, role: Role, filler: ClassId) -> ClassId {
        match number {
            0 => THING,
            _ if filler == NOTHING || role == Role::Constant(false) => NOTHING,
            _ => self.intern(Class::AtLeast(number, role, filler)),
        }
    }

    pub fn at_most(&mut self, number: usize, role: Role, filler: ClassId) -> ClassId {
        match number {
            _ if filler == NOTHING || role == Role::Constant(false) => THING,
            0 => {
                let others = self.not(filler);
                self.only(role, others)
            }
            _ => self.intern(Class::AtMost(number, role, filler)),
        }
    }
}
