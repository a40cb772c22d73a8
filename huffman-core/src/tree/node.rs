//! The nodes of a tree, kept in arrays: the leaves in input order, then a branch for each merge.

use core::fmt;

use super::Tree;
use crate::code::memory::{Buffer, Memory, words};
use crate::code::{CodeError, check_alphabet, merge_sorted};

/// The parent of a root. Node 0 is a leaf, so it is nobody's parent.
const NO_PARENT: u32 = 0;

pub(super) const fn workspace_len(symbols: usize) -> usize {
    let nodes = 2 * symbols;
    nodes + words::<[u32; 2]>(symbols) + 3 * words::<u32>(nodes)
}

pub(super) struct Nodes<'a, S> {
    leaves: &'a [(S, u64)],
    len: u32,
    weights: Buffer<'a, u64>,
    parents: Buffer<'a, u32>,
    /// For branches only.
    children: Buffer<'a, [u32; 2]>,
    /// Known once the tree is whole.
    depths: Buffer<'a, u32>,
    /// Until the tree is whole, the number of leaves under a node. Then, the number to the left of it.
    ranks: Buffer<'a, u32>,
}

impl<'a, S> Nodes<'a, S> {
    pub(super) fn new(leaves: &'a [(S, u64)], memory: &mut Memory<'a>) -> Result<Self, CodeError> {
        check_alphabet(leaves.len())?;
        let branches = leaves.len().checked_sub(1).ok_or(CodeError::NoSymbols)?;
        super::total_weight(leaves)?;

        let nodes = leaves.len() + branches;
        let mut weights = memory.filled(nodes, 0)?;
        weights.iter_mut().zip(leaves).for_each(|(weight, leaf)| *weight = leaf.1);
        Ok(Self {
            leaves,
            len: leaves.len() as u32,
            weights,
            parents: memory.filled(nodes, NO_PARENT)?,
            children: memory.filled(branches, [0; 2])?,
            depths: memory.filled(nodes, 0)?,
            ranks: memory.filled(nodes, 1)?,
        })
    }

    pub(super) fn len(&self) -> u32 {
        self.len
    }

    pub(super) fn leaf_count(&self) -> u32 {
        self.leaves.len() as u32
    }

    pub(super) fn weights(&mut self) -> &mut [u64] {
        &mut self.weights
    }

    pub(super) fn get(&self, id: u32) -> Node<'_, S> {
        Node { nodes: self, id: id as usize }
    }

    /// Records the next branch, above two roots. Its weight is the caller's to set.
    pub(super) fn join(&mut self, children: [u32; 2]) {
        let parent = self.len;
        self.len += 1;
        self.children[parent as usize - self.leaves.len()] = children;
        let [left, right] = children.map(|id| id as usize);
        self.ranks[parent as usize] = self.ranks[left] + self.ranks[right];
        (self.parents[left], self.parents[right]) = (parent, parent);
    }

    /// Makes all the branches, over leaves whose weights ascend.
    pub(super) fn join_sorted(&mut self) {
        let (leaves, mut merged) = (self.leaves.len(), 0);
        let children = self.children.as_flattened_mut();
        merge_sorted(&mut self.weights[..leaves], 2, |node, _| {
            children[merged] = node as u32;
            merged += 1;
        });
        // Merging has overwritten the leaves' weights.
        self.weights.iter_mut().zip(self.leaves).for_each(|(weight, leaf)| *weight = leaf.1);
        for branch in 0..leaves - 1 {
            let children @ [left, right] = self.children[branch];
            self.weights[leaves + branch] =
                self.weights[left as usize] + self.weights[right as usize];
            self.join(children);
        }
    }

    /// Works out depths and ranks. A parent is younger than its children, so one pass back is enough.
    pub(super) fn into_tree(mut self) -> Tree<'a, S> {
        self.ranks[self.len as usize - 1] = 0;
        for (branch, children) in self.children.iter().enumerate().rev() {
            let (id, [left, right]) = (self.leaves.len() + branch, children.map(|id| id as usize));
            self.depths[left] = self.depths[id] + 1;
            self.depths[right] = self.depths[id] + 1;
            self.ranks[right] = self.ranks[id] + self.ranks[left];
            self.ranks[left] = self.ranks[id];
        }
        Tree { nodes: self }
    }
}

/// A leaf or an internal node of a [`Tree`] or [`Forest`](super::Forest).
pub struct Node<'t, S> {
    nodes: &'t Nodes<'t, S>,
    id: usize,
}

impl<'t, S> Node<'t, S> {
    /// For a leaf, its position in the input. Internal nodes count on from there, in merge order.
    pub fn id(self) -> usize {
        self.id
    }

    /// The sum of the weights of the leaves at or below this node.
    pub fn weight(self) -> u64 {
        self.nodes.weights[self.id]
    }

    /// The symbol, if this is a leaf.
    pub fn symbol(self) -> Option<&'t S> {
        self.nodes.leaves.get(self.id).map(|leaf| &leaf.0)
    }

    /// The left (0) and right (1) children, unless this is a leaf.
    pub fn children(self) -> Option<[Self; 2]> {
        let branch = self.id.checked_sub(self.nodes.leaves.len())?;
        Some(self.nodes.children[branch].map(|id| self.nodes.get(id)))
    }

    /// The node above, unless this is a root.
    pub fn parent(self) -> Option<Self> {
        let parent = self.nodes.parents[self.id];
        (parent != NO_PARENT).then(|| self.nodes.get(parent))
    }

    pub(super) fn depth(self) -> u32 {
        self.nodes.depths[self.id]
    }

    /// The number of leaves to the left of this node.
    pub(super) fn rank(self) -> u32 {
        self.nodes.ranks[self.id]
    }

    pub(super) fn leftmost(mut self) -> Self {
        while let Some([left, _]) = self.children() {
            self = left;
        }
        self
    }

    /// The first leaf to the right of this node.
    pub(super) fn next_leaf(mut self) -> Option<Self> {
        loop {
            let parent = self.parent()?;
            let [left, right] = parent.children()?;
            if left.id == self.id {
                return Some(right.leftmost());
            }
            self = parent;
        }
    }
}

impl<S> Clone for Node<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for Node<'_, S> {}

impl<S: fmt::Debug> fmt::Debug for Node<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut node = f.debug_struct("Node");
        node.field("id", &self.id).field("weight", &self.weight());
        node.field("symbol", &self.symbol()).finish()
    }
}
