//! Huffman's algorithm for codes of more than two digits, and with a choice of rule for ties.

use alloc::vec::Vec;
use core::fmt;

use crate::code::memory::{Buffer, filled_vec};
use crate::code::{CodeError, check_alphabet};
use crate::heap::Heap;

/// How many digits a code has: 2 to 10, so that each is written as one character.
///
/// Needs the feature `alloc`.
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
///
/// Needs the feature `alloc`.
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
/// Nodes are numbered: the leaves in input order, then a branch for each merge.
///
/// Needs the feature `alloc`.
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
pub struct NaryTree {
    radix: usize,
    leaves: usize,
    /// Every node but the root, in the order in which they left the queue.
    taken: Vec<u32>,
    /// For each node, its place in `taken`. That gives both its parent and its digit.
    turns: Vec<u32>,
    depths: Vec<u32>,
}

impl NaryTree {
    /// Builds the tree in O(n log n) time. There must be a leaf, and the weights' sum must fit a `u64`.
    pub fn new<S>(leaves: &[(S, u64)], radix: Radix, ties: Ties) -> Result<Self, CodeError> {
        check_alphabet(leaves.len())?;
        let radix = usize::from(radix.get());
        let merges = leaves.len().checked_sub(1).ok_or(CodeError::NoSymbols)?.div_ceil(radix - 1);
        let nodes = leaves.len() + merges;
        let mut weights = filled_vec(nodes, 0)?;
        weights.iter_mut().zip(leaves).for_each(|(weight, leaf)| *weight = leaf.1);
        let mut queue = Queue::new(&weights[..leaves.len()], ties)?;
        let (taken, turns, depths) =
            (filled_vec(nodes - 1, 0)?, filled_vec(nodes, 0)?, filled_vec(nodes, 0)?);
        let mut tree = Self { radix, leaves: leaves.len(), taken, turns, depths };

        for turn in 0..nodes - 1 {
            let (parent, digit) = tree.place(turn);
            let child = queue.pop(&weights);
            let sum = weights[parent].checked_add(weights[child as usize]);
            weights[parent] = sum.ok_or(CodeError::WeightOverflow)?;
            (tree.taken[turn], tree.turns[child as usize]) = (child, turn as u32);
            if tree.place(turn + 1).1 <= digit {
                queue.push(parent as u32, &weights);
            }
        }
        // A parent leaves the queue after its children, so one pass back gives the depths.
        for turn in (0..nodes - 1).rev() {
            tree.depths[tree.taken[turn] as usize] = tree.depths[tree.place(turn).0] + 1;
        }
        Ok(tree)
    }

    /// The parent and the digit of the node that leaves the queue at this turn.
    fn place(&self, turn: usize) -> (usize, u8) {
        let slot = if turn + self.dummies() < self.radix { turn } else { turn + self.dummies() };
        (self.leaves + slot / self.radix, (slot % self.radix) as u8)
    }

    /// How many leaves are missing from the first merge.
    pub fn dummies(&self) -> usize {
        (self.leaves - 1).next_multiple_of(self.radix - 1) - (self.leaves - 1)
    }

    /// The children of each branch, in the order of the merges, from digit 0 up.
    pub fn merges(&self) -> impl Iterator<Item = &[u32]> {
        let (first, rest) = self.taken.split_at(self.taken.len().min(self.radix - self.dummies()));
        first.chunks(self.radix).chain(rest.chunks(self.radix))
    }

    /// The length of each leaf's codeword, in input order.
    pub fn lengths(&self) -> impl ExactSizeIterator<Item = usize> {
        self.depths[..self.leaves].iter().map(|&depth| depth.max(1) as usize)
    }

    /// The digits for the leaf at this position in the input. A lone symbol gets a single 0.
    pub fn codeword(&self, leaf: usize) -> Option<Vec<u8>> {
        let depth = *self.depths[..self.leaves].get(leaf)? as usize;
        let (mut digits, mut node) = (alloc::vec![0; depth.max(1)], leaf);
        for digit in digits[..depth].iter_mut().rev() {
            (node, *digit) = self.place(self.turns[node] as usize);
        }
        Some(digits)
    }
}

impl fmt::Debug for NaryTree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.merges()).finish()
    }
}

/// The roots that wait to be merged.
enum Queue {
    Heap(Heap<'static>),
    /// Branches are born in ascending order of weight, so they need no sorting.
    Sorted {
        lightest_last: Vec<u32>,
        branches: core::ops::Range<u32>,
    },
}

impl Queue {
    fn new(weights: &[u64], ties: Ties) -> Result<Self, CodeError> {
        let mut ids = filled_vec(weights.len(), 0)?;
        ids.iter_mut().zip(0..).for_each(|(slot, id)| *slot = id);
        Ok(match ties {
            Ties::Classic => Self::Heap(Heap::new(Buffer::Owned(ids), weights)),
            Ties::MinVariance => {
                ids.sort_unstable_by_key(|&id| core::cmp::Reverse((weights[id as usize], id)));
                let first_branch = weights.len() as u32;
                Self::Sorted { lightest_last: ids, branches: first_branch..first_branch }
            }
        })
    }

    /// Removes the lightest root. The queue must not be empty.
    fn pop(&mut self, weights: &[u64]) -> u32 {
        match self {
            Self::Heap(heap) => heap.pop(weights),
            Self::Sorted { lightest_last, branches } => {
                let (branch, no_branch) = (branches.start, branches.start == branches.end);
                let is_next = |&mut leaf: &mut u32| {
                    no_branch || weights[leaf as usize] <= weights[branch as usize]
                };
                lightest_last.pop_if(is_next).or_else(|| branches.next()).unwrap_or(branch)
            }
        }
    }

    fn push(&mut self, branch: u32, weights: &[u64]) {
        match self {
            Self::Heap(heap) => heap.push(branch, weights),
            Self::Sorted { branches, .. } => branches.end = branch + 1,
        }
    }
}
