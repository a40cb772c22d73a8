//! The greedy algorithm, one merge at a time.

use core::fmt;

use super::{Node, Nodes, Tree};
use crate::code::CodeError;
use crate::code::memory::Memory;
use crate::heap::Heap;

/// A [`Tree`] under construction: a queue of trees that each step shortens by one.
///
/// ```
/// use huffman_core::tree::{Forest, workspace_len};
///
/// let mut workspace = [0; workspace_len(3)];
/// let mut forest = Forest::new_in(&[('a', 5), ('b', 9), ('c', 12)], &mut workspace)?;
/// assert_eq!(forest.merge().map(|node| node.weight()), Some(14));
/// assert!(forest.queue().map(|node| node.weight()).eq([12, 14]));
/// assert_eq!(forest.finish().root().weight(), 26);
/// # Ok::<(), huffman_core::code::CodeError>(())
/// ```
pub struct Forest<'a, S> {
    nodes: Nodes<'a, S>,
    queue: Heap<'a>,
}

impl<'a, S> Forest<'a, S> {
    /// A tree of one leaf for each `(symbol, weight)`.
    ///
    /// Needs the feature `alloc`.
    #[cfg(feature = "alloc")]
    pub fn new(leaves: &'a [(S, u64)]) -> Result<Self, CodeError> {
        Self::of_leaves(leaves, Memory::Allocator)
    }

    /// `new` in a workspace of [`workspace_len`](super::workspace_len).
    pub fn new_in(leaves: &'a [(S, u64)], workspace: &'a mut [u64]) -> Result<Self, CodeError> {
        Self::of_leaves(leaves, super::memory(leaves.len(), workspace)?)
    }

    fn of_leaves(leaves: &'a [(S, u64)], mut memory: Memory<'a>) -> Result<Self, CodeError> {
        let mut nodes = Nodes::new(leaves, &mut memory)?;
        let ids = super::leaf_numbers(leaves.len(), &mut memory)?;
        Ok(Self { queue: Heap::new(ids, nodes.weights()), nodes })
    }

    /// Joins the two lightest trees and returns their new root, or `None` if only one tree is left.
    pub fn merge(&mut self) -> Option<Node<'_, S>> {
        if self.queue.items().len() < 2 {
            return None;
        }
        let (mut children, parent) = ([0; 2], self.nodes.len());
        self.queue.merge(&mut children, parent, self.nodes.weights());
        self.nodes.join(children);
        Some(self.nodes.get(parent))
    }

    /// The root of each tree, in the order of the heap's array: the first is the lightest.
    pub fn queue(&self) -> impl ExactSizeIterator<Item = Node<'_, S>> {
        self.queue.items().iter().map(|&id| self.nodes.get(id))
    }

    /// Does the merges that remain.
    pub fn finish(mut self) -> Tree<'a, S> {
        while self.merge().is_some() {}
        self.nodes.into_tree()
    }
}

impl<S: fmt::Debug> fmt::Debug for Forest<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.queue()).finish()
    }
}
