//! A diagram, stored so that its next version costs only its new nodes.
//!
//! Nodes go to the end of a list that earlier versions began, and a node that is there already is
//! used again. They name their atom by a number that stays when other atoms are slotted in. Once
//! half of the list is dead it starts afresh, so loading reads at most twice what it needs.

use kbctl_core::storage::{DiagramImage, NodeImage, stable_hash};
use kbctl_core::{Literal, StopReason};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::list::{Item, List, Loaded};
use crate::object::{Batch, Decoder, Encoder, Record, Source, plain_records};

/// The children 0 and 1 are terminals; the node at index i has the id i + 2.
const TERMINALS: u32 = 2;

pub(super) struct StoredDiagram {
    /// From the root down, each with its number.
    atoms: List<(Literal, u32)>,
    nodes: List<Node>,
    root: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
struct Node {
    atom: u32,
    /// In a list, they are [`Node::mirrored`].
    children: [u32; 3],
}

impl Node {
    /// Turns each child that is a node into its distance from the node `id`, which is mostly small
    /// and so takes one byte; and back. The children must come before `id`.
    fn mirrored(self, id: u32) -> Node {
        let mirror = |child| if child < TERMINALS { child } else { id + 1 - child };
        Node { children: self.children.map(mirror), ..self }
    }
}

/// A stored diagram in memory, dead nodes and all.
#[derive(Default)]
pub(super) struct Arena {
    atoms: Vec<(Literal, u32)>,
    nodes: Loaded<Node>,
    root: u32,
}

impl StoredDiagram {
    /// Shares what it can with `earlier`, which may be any diagram.
    pub fn save(diagram: &DiagramImage, earlier: &Arena, batch: &mut Batch) -> Self {
        let (atoms, none) = (earlier.numbered(&diagram.atoms), Loaded::default());
        let mut old = &earlier.nodes;
        let (mut new, mut root) = new_nodes(diagram, &atoms, &old.items);
        if old.items.len() + new.len() > 2 * diagram.nodes.len() {
            (old, (new, root)) = (&none, new_nodes(diagram, &atoms, &[]));
        }
        StoredDiagram { atoms: List::save(&atoms, batch), nodes: old.save_with(&new, batch), root }
    }

    /// `None` if it is malformed.
    pub fn load(&self, source: &dyn Source) -> Result<Option<Arena>> {
        let (atoms, nodes) = (self.atoms.load(source)?.items, self.nodes.load(source)?);
        let follows_children = |(id, node): (u32, &Node)| node.children.iter().all(|&c| c < id);
        let sound = (TERMINALS..).zip(&nodes.items).all(follows_children)
            && self.root < nodes.items.len() as u32 + TERMINALS;
        Ok(sound.then_some(Arena { atoms, nodes, root: self.root }))
    }
}

/// The nodes of `diagram` that must be appended to `old`, and where its root then is.
fn new_nodes(diagram: &DiagramImage, atoms: &[(Literal, u32)], old: &[Node]) -> (Vec<Node>, u32) {
    let known: FxHashMap<Node, u32> =
        old.iter().zip(TERMINALS..).map(|(node, id)| (node.mirrored(id), id)).collect();
    let (mut new, mut ids) = (Vec::new(), Vec::from_iter(0..TERMINALS));
    for image in &diagram.nodes {
        let children = image.children.map(|child| ids[child as usize]);
        let node = Node { atom: atoms[image.level as usize].1, children };
        ids.push(known.get(&node).copied().unwrap_or_else(|| {
            let id = (old.len() + new.len()) as u32 + TERMINALS;
            new.push(node.mirrored(id));
            id
        }));
    }
    (new, ids[diagram.root as usize])
}

impl Arena {
    /// Each of `atoms` with the number it has here, or else with the least that is free.
    fn numbered(&self, atoms: &[Literal]) -> Vec<(Literal, u32)> {
        let numbers: FxHashMap<&Literal, u32> = self.atoms.iter().map(|(a, n)| (a, *n)).collect();
        let levels = self.levels();
        let mut free = (0..).filter(|number| !levels.contains_key(number));
        let mut number = |atom| numbers.get(atom).copied().or_else(|| free.next());
        atoms.iter().filter_map(|atom| Some((atom.clone(), number(atom)?))).collect()
    }

    fn levels(&self) -> FxHashMap<u32, u32> {
        self.atoms.iter().map(|(_, number)| *number).zip(0..).collect()
    }

    /// The live nodes, as a depth-first walk leaves them. `None` if one has no atom.
    pub fn diagram(&self, stopped_by: Option<StopReason>, notes: Vec<u64>) -> Option<DiagramImage> {
        const UNSEEN: u32 = u32::MAX;
        let levels = Some(self.levels()).filter(|levels| levels.len() == self.atoms.len())?;
        let mut places = Vec::from_iter(0..TERMINALS);
        places.resize(places.len() + self.nodes.items.len(), UNSEEN);
        let (mut nodes, mut path) = (Vec::with_capacity(places.len()), Vec::new());
        path.extend((self.root >= TERMINALS).then_some(self.root));
        while let Some(&id) = path.last() {
            let node = self.nodes.items[(id - TERMINALS) as usize].mirrored(id);
            let children = node.children.map(|child| places[child as usize]);
            if let Some(next) = children.iter().position(|&place| place == UNSEEN) {
                path.push(node.children[next]);
                continue;
            }
            places[id as usize] = nodes.len() as u32 + TERMINALS;
            nodes.push(NodeImage { level: *levels.get(&node.atom)?, children });
            path.pop();
        }
        let atoms = self.atoms.iter().map(|(atom, _)| atom.clone()).collect();
        Some(DiagramImage { atoms, nodes, root: places[self.root as usize], stopped_by, notes })
    }
}

plain_records!(Node);

impl Item for Node {
    const PER_PAGE: usize = 320;

    fn digest(&self) -> u64 {
        self.children.iter().fold(self.atom.into(), |sum, &child| sum << 11 ^ u64::from(child))
    }
}

impl Item for (Literal, u32) {
    const PER_PAGE: usize = 64;

    fn digest(&self) -> u64 {
        stable_hash(std::slice::from_ref(&self.0))
    }
}

impl Record for StoredDiagram {
    fn write(&self, out: &mut Encoder) {
        out.put(&self.atoms);
        out.put(&self.nodes);
        out.put(&self.root);
    }

    fn read(input: &mut Decoder<'_>) -> Option<Self> {
        Some(StoredDiagram { atoms: input.get()?, nodes: input.get()?, root: input.get()? })
    }
}
