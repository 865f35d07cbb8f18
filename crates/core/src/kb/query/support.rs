//! The axioms that can matter to why something follows.

use std::collections::BTreeSet;

use crate::engines::horn::Ground;
use crate::error::Result;
use crate::kb::KnowledgeBase;
use crate::kb::parts::{Part, PartId, Position};
use crate::limits::Allowance;
use crate::logic::{Axiom, Clause};

impl KnowledgeBase {
    /// Axioms of these parts from which `clauses` follow if they do from all. Of a model that
    /// derives them, those are only the ones that it uses, and the flag then says if no other part
    /// is needed.
    pub(crate) fn support(
        &self,
        ids: &BTreeSet<PartId>,
        clauses: Option<&[Clause]>,
        allowance: &Allowance,
    ) -> Result<(Vec<Axiom>, bool)> {
        let parts = ids.iter().map(|&id| self.part(id)).collect::<Result<Vec<_>>>()?;
        let (mut positions, mut open) = (BTreeSet::new(), clauses.unwrap_or_default().to_vec());
        for part in &parts {
            self.derive_in(part, &mut open, &mut positions, allowance)?;
        }
        let is_derived = clauses.is_some() && open.is_empty();
        let needed = if clauses.is_some() { self.parts_touching(&open)? } else { ids.clone() };
        for (id, part) in ids.iter().zip(&parts).filter(|_| !is_derived) {
            if part.model().is_none() || needed.contains(id) || !part.consistent {
                positions.extend(self.pieces_of(part)?.iter().map(|piece| piece.input.axiom));
            }
        }
        Ok((self.axioms_at(positions)?, is_derived))
    }

    /// Takes the clauses that the model of `part` derives out of `open`, and notes the axioms used.
    fn derive_in(
        &self,
        part: &Part,
        open: &mut Vec<Clause>,
        used: &mut BTreeSet<Position>,
        allowance: &Allowance,
    ) -> Result<()> {
        let Some(modelled) = part.model().filter(|_| !open.is_empty()) else { return Ok(()) };
        let ((mut model, rules), mut facts) =
            (self.open_model(part, modelled, allowance)?, Vec::new());
        let clauses = Vec::from_iter(rules.iter().map(|rule| rule.clause.clone()));
        let mut taxonomy = modelled.taxonomy.map(|id| self.open_taxonomy(id)).transpose()?;
        for clause in std::mem::take(open) {
            if let Some(taxonomy) = &mut taxonomy {
                taxonomy.model.allow(allowance);
                if let Ok(Some(indexes)) = taxonomy.support(&clauses, &clause)? {
                    used.extend(indexes.into_iter().map(|index| rules[index].input.axiom));
                    continue;
                }
            }
            let firings = model.derivation(&clause)?.unwrap_or_default();
            open.extend(firings.is_empty().then_some(clause));
            for firing in firings {
                match firing.ground {
                    Ground::Told => facts.extend(firing.atom),
                    Ground::Rule(index) => _ = used.insert(rules[index].input.axiom),
                    Ground::Assumed | Ground::Equality => {}
                }
            }
        }
        used.extend(self.pieces_of_facts(facts)?.iter().map(|piece| piece.input.axiom));
        Ok(())
    }
}
