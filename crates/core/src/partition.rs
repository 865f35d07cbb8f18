//! Disjoint sets (union-find).

/// A partition of `0..n`. The least member of each class is its root.
#[derive(Clone, Debug, Default)]
pub(crate) struct Partition {
    parent: Vec<usize>,
}

impl Partition {
    /// Every element alone.
    pub fn new(elements: usize) -> Self {
        Partition { parent: (0..elements).collect() }
    }

    /// Adds an element in a class of its own.
    pub fn push(&mut self) -> usize {
        self.parent.push(self.parent.len());
        self.parent.len() - 1
    }

    pub fn root(&mut self, mut element: usize) -> usize {
        while self.parent[element] != element {
            self.parent[element] = self.parent[self.parent[element]];
            element = self.parent[element];
        }
        element
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.root(a), self.root(b));
        self.parent[a.max(b)] = a.min(b);
    }

    pub fn together(&mut self, a: usize, b: usize) -> bool {
        self.root(a) == self.root(b)
    }
}
