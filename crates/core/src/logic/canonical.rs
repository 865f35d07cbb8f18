//! The canonical form of a clause, whose hash is its id.

use super::{Cell, Clause, Id, Literal};

pub(super) fn id(clause: &Clause) -> Id {
    let mut literals = clause.literals().to_vec();
    literals.sort_unstable();
    hash(Clause::new(literals).literals())
}

pub(super) fn unit_id(literal: &Literal) -> Id {
    hash([literal])
}

fn hash<'a>(literals: impl IntoIterator<Item = &'a Literal>) -> Id {
    let mut bytes = Vec::with_capacity(256);
    bytes.push(b'C');
    for literal in literals {
        bytes.push(if literal.positive { b'+' } else { b'-' });
        for cell in literal.atom.cells() {
            match cell {
                Cell::Var(var) => {
                    bytes.push(b'V');
                    bytes.extend(var.0.to_le_bytes());
                }
                Cell::Symbol(symbol) => {
                    bytes.push(symbol.kind() as u8);
                    bytes.extend((symbol.arity() as u32).to_le_bytes());
                    bytes.extend((symbol.name().len() as u32).to_le_bytes());
                    bytes.extend(symbol.name().as_bytes());
                }
            }
        }
    }
    Id::of(&bytes)
}
