//! Huffman's algorithm for codes of more than two digits, and with a choice of rule for ties.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::fmt;

use crate::code::memory::{Memory, words};
use crate::code::{CodeError, check_alphabet, first_branch_children, merge_sorted};
use crate::heap::Heap;

/// How many digits a code has: 2 to 10, so that each is written as one character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Radix(u8);

impl Radix {
    /// The digits 0 and 1.
    pub const BINARY: Self = Self(2);

    /// `None` unless `digits` is from 2 to 10.
    pub const fn new(digits: u8) -> Option<Self> {
        if matches!(digits, 2..=10) { Some(Self(digits)) } else { None }
    }

    /// The number of digits.
    pub const fn get(self) -> u8 {
        self.0
    }
}

/// Which of several trees of equal weight is merged first. The mean length is the same either way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ties {
    /// The one at the top of the heap, as in a [`Tree`](super::Tree).
    #[default]
    Classic,
    /// The oldest: leaves in input order, then branches. No optimal code's lengths vary less.
    MinVariance,
}

/// A Huffman tree in which each merge joins as many trees as the code has digits.
///
/// For the last merge to be full, the leaves are padded with [dummies](Self::dummies) of no weight.
/// They stand for the highest digits of the first merge, and have no nodes.
///
/// Nodes are numbered: the leaves in input order, then a branch for each merge. `M` is the memory
/// that holds them: a `Vec` from `new`, or a slice of the workspace from [`new_in`](Self::new_in).
///
/// ```
/// use huffman_core::tree::{NaryTree, Radix, Ties};
///
/// let leaves = [('a', 25), ('b', 25), ('c', 20), ('d', 10), ('e', 10), ('f', 10)];
/// let tree = NaryTree::new(&leaves, Radix::new(3).unwrap(), Ties::Classic)?;
/// assert!(tree.lengths().eq([1, 1, 2, 3, 3, 2]));
/// assert_eq!(tree.dummies(), 1);
///
/// let leaves = [('a', 4), ('b', 2), ('c', 2), ('d', 1), ('e', 1)];
/// let tree = NaryTree::new(&leaves, Radix::BINARY, Ties::MinVariance)?;
/// assert!(tree.lengths().eq([2, 2, 2, 3, 3]));
/// assert_eq!(tree.codeword(3).unwrap(), [1, 0, 0]);
/// # Ok::<(), huffman_core::code::CodeError>(())
/// ```
pub struct NaryTree<#[cfg(feature = "alloc")] M = Vec<u32>, #[cfg(not(feature = "alloc"))] M> {
    shape: Shape,
    /// Three arrays end to end, each with an item for every node:
    ///
    /// - the nodes in the order in which they were merged, which ends with an unused item;
    /// - each node's *turn*, its place in that order, which gives both its parent and its digit;
    /// - each node's depth.
    arrays: M,
}

#[cfg(feature = "alloc")]
impl NaryTree {
    /// Builds the tree in O(n log n) time. There must be a leaf, and the weights' sum must fit a `u64`.
    ///
    /// Needs the feature `alloc`.
    pub fn new<S>(leaves: &[(S, u64)], radix: Radix, ties: Ties) -> Result<Self, CodeError> {
        let shape = Shape::new(leaves, radix)?;
        let mut arrays = crate::code::memory::filled_vec(3 * shape.nodes, 0)?;
        shape.build(leaves, ties, &mut arrays, Memory::Allocator)?;
        Ok(Self { shape, arrays })
    }
}

impl<'a> NaryTree<&'a [u32]> {
    /// `new` in a workspace of [`workspace_len`](super::workspace_len).
    pub fn new_in<S>(
        leaves: &[(S, u64)],
        radix: Radix,
        ties: Ties,
        workspace: &'a mut [u64],
    ) -> Result<Self, CodeError> {
        let shape = Shape::new(leaves, radix)?;
        super::memory(leaves.len(), workspace)?;
        let (kept, scratch) = workspace.split_at_mut(words::<u32>(3 * shape.nodes));
        let arrays = &mut bytemuck::cast_slice_mut(kept)[..3 * shape.nodes];
        shape.build(leaves, ties, arrays, Memory::Workspace(scratch))?;
        Ok(Self { shape, arrays })
    }
}

impl<M: AsRef<[u32]>> NaryTree<M> {
    /// The order of merging, the turns and the depths.
    fn arrays(&self) -> [&[u32]; 3] {
        [0, 1, 2].map(|index| &self.arrays.as_ref()[index * self.shape.nodes..][..self.shape.nodes])
    }

    /// How many leaves are missing from the first merge.
    pub fn dummies(&self) -> usize {
        self.shape.radix - self.shape.first_children
    }

    /// The children of each branch, in the order of the merges, from digit 0 up.
    pub fn merges(&self) -> impl Iterator<Item = &[u32]> {
        let ([order, ..], shape) = (self.arrays(), self.shape);
        (shape.leaves..shape.nodes).map(move |branch| &order[shape.turns_of_children(branch)])
    }

    /// The length of each leaf's codeword, in input order.
    pub fn lengths(&self) -> impl ExactSizeIterator<Item = usize> {
        let [.., depths] = self.arrays();
        depths[..self.shape.leaves].iter().map(|&depth| depth.max(1) as usize)
    }

    /// The digits for the leaf at this position in the input. A lone symbol gets a single 0.
    ///
    /// Needs the feature `alloc`. It has no error to return, so running out of memory aborts;
    /// [`codeword_in`](Self::codeword_in) allocates nothing.
    #[cfg(feature = "alloc")]
    pub fn codeword(&self, leaf: usize) -> Option<Vec<u8>> {
        let mut digits = alloc::vec![0; self.codeword_len(leaf)?];
        self.codeword_in(leaf, &mut digits).ok()?;
        Some(digits)
    }

    /// Writes a leaf's codeword to the start of `digits`, and returns that part. The errors are
    /// `NoCode` if there is no such leaf, and `OutputTooSmall`.
    pub fn codeword_in<'d>(
        &self,
        leaf: usize,
        digits: &'d mut [u8],
    ) -> Result<&'d [u8], CodeError> {
        let symbol = u32::try_from(leaf).unwrap_or(u32::MAX);
        let len = self.codeword_len(leaf).ok_or(CodeError::NoCode { symbol })?;
        let digits = digits.get_mut(..len).ok_or(CodeError::OutputTooSmall)?;
        let ([_, turns, _], mut node) = (self.arrays(), leaf);
        for digit in digits.iter_mut().rev() {
            (node, *digit) = self.shape.parent_and_digit(turns[node] as usize);
        }
        Ok(digits)
    }

    fn codeword_len(&self, leaf: usize) -> Option<usize> {
        let [.., depths] = self.arrays();
        depths[..self.shape.leaves].get(leaf).map(|&depth| depth.max(1) as usize)
    }
}

impl<M: AsRef<[u32]>> fmt::Debug for NaryTree<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.merges()).finish()
    }
}

/// What follows from the number of leaves and the radix, whatever the weights.
#[derive(Clone, Copy)]
struct Shape {
    radix: usize,
    leaves: usize,
    nodes: usize,
    /// How many children the first branch has. Every other has `radix`.
    first_children: usize,
}

impl Shape {
    /// Also checks that the leaves can make a tree.
    fn new<S>(leaves: &[(S, u64)], radix: Radix) -> Result<Self, CodeError> {
        check_alphabet(leaves.len())?;
        super::total_weight(leaves)?;
        let (radix, leaves) = (usize::from(radix.get()), leaves.len());
        let branches = leaves.checked_sub(1).ok_or(CodeError::NoSymbols)?.div_ceil(radix - 1);
        let first_children = if leaves > 1 { first_branch_children(leaves, radix) } else { radix };
        Ok(Self { radix, leaves, nodes: leaves + branches, first_children })
    }

    fn turns_of_children(self, branch: usize) -> core::ops::Range<usize> {
        let end = self.first_children + (branch - self.leaves) * self.radix;
        end.saturating_sub(self.radix)..end
    }

    /// The parent and the digit of the node that is merged at this turn.
    fn parent_and_digit(self, turn: usize) -> (usize, u8) {
        let dummies_before =
            if turn < self.first_children { 0 } else { self.radix - self.first_children };
        let slot = turn + dummies_before;
        (self.leaves + slot / self.radix, (slot % self.radix) as u8)
    }

    /// Fills the arrays of a [`NaryTree`].
    fn build<S>(
        self,
        leaves: &[(S, u64)],
        ties: Ties,
        arrays: &mut [u32],
        mut scratch: Memory<'_>,
    ) -> Result<(), CodeError> {
        arrays.fill(0);
        let (order, rest) = arrays.split_at_mut(self.nodes);
        let (turns, depths) = rest.split_at_mut(self.nodes);
        let mut weights = scratch.filled(self.nodes, 0)?;
        let mut ids = super::leaf_numbers(self.leaves, &mut scratch)?;
        if ties == Ties::MinVariance {
            ids.sort_unstable_by_key(|&id| (leaves[id as usize].1, id));
        }
        weights.iter_mut().zip(&*ids).for_each(|(weight, &id)| *weight = leaves[id as usize].1);
        match ties {
            Ties::Classic => {
                let mut queue = Heap::new(ids, &weights);
                for branch in self.leaves..self.nodes {
                    let children = &mut order[self.turns_of_children(branch)];
                    queue.merge(children, branch as u32, &mut weights);
                }
            }
            Ties::MinVariance => {
                let mut turn = 0;
                merge_sorted(&mut weights[..self.leaves], self.radix, |node, _| {
                    // A leaf comes as its place in `ids`, and a branch as its own number.
                    order[turn] = ids.get(node).copied().unwrap_or(node as u32);
                    turn += 1;
                });
            }
        }
        // A parent is merged after its children, so one pass back gives the depths.
        for (turn, &node) in order[..self.nodes - 1].iter().enumerate().rev() {
            turns[node as usize] = turn as u32;
            depths[node as usize] = depths[self.parent_and_digit(turn).0] + 1;
        }
        Ok(())
    }
}
