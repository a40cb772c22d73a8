//! Huffman's algorithm as the textbooks give it, over any symbol type.
//!
//! Start with a leaf for each symbol. Take the two lightest trees, join them under a new node that
//! weighs their sum, and put it back. When one tree is left, the path to a leaf is that symbol's
//! code: 0 for left, 1 for right.
//!
//! ```
//! use huffman_core::tree::Tree;
//!
//! let leaves = [('a', 5), ('b', 9), ('c', 12), ('d', 13), ('e', 16), ('f', 45)];
//! let mut workspace = [0; huffman_core::tree::workspace_len(6)];
//! let tree = Tree::new_in(&leaves, &mut workspace)?;
//! let codes: Vec<_> = tree.codes().map(|(symbol, path)| format!("{symbol}: {path}")).collect();
//! assert_eq!(codes, ["f: 0", "c: 100", "d: 101", "a: 1100", "b: 1101", "e: 111"]);
//! # Ok::<(), huffman_core::code::CodeError>(())
//! ```
//!
//! # Ties
//!
//! Leaves enter an array binary min-heap in input order, and are compared by weight alone. The first
//! tree taken out becomes the left child. So the codes depend on nothing but the weights and their
//! order, and are those of the classic C program that courses teach from, with its `MinHeap` and
//! `HuffmanCodes`. A weight of zero still gets a leaf.
//!
//! # Exercises
//!
//! [`NaryTree`] builds codes of up to ten digits and codes of minimum variance, and `extension`
//! makes the leaves for blocks of symbols. With `std`, `Figures` judges any code.

mod extension;
#[cfg(feature = "std")]
mod figures;
mod forest;
mod nary;
mod node;
mod path;

use core::fmt;

#[cfg(feature = "alloc")]
pub use extension::extension;
pub use extension::extension_in;
#[cfg(feature = "std")]
pub use figures::Figures;
pub use forest::Forest;
pub use nary::{NaryTree, Radix, Ties};
pub use node::Node;
use node::Nodes;
pub use path::Path;

use crate::code::memory::{Buffer, Memory, words};
use crate::code::{CodeError, Codebook, capped, check_alphabet};

/// The workspace that a [`Tree`], [`Forest`], [`NaryTree`] or `Figures` needs for this many leaves,
/// in `u64`s.
pub const fn workspace_len(symbols: usize) -> usize {
    node::workspace_len(capped(symbols)) + words::<u32>(capped(symbols))
}

fn memory(symbols: usize, workspace: &mut [u64]) -> Result<Memory<'_>, CodeError> {
    check_alphabet(symbols)?;
    Memory::within(workspace, workspace_len(symbols))
}

fn total_weight<S>(leaves: &[(S, u64)]) -> Result<u64, CodeError> {
    let total = leaves.iter().try_fold(0u64, |total, leaf| total.checked_add(leaf.1));
    total.ok_or(CodeError::WeightOverflow)
}

/// The numbers from 0 up to `count`.
fn leaf_numbers<'a>(count: usize, memory: &mut Memory<'a>) -> Result<Buffer<'a, u32>, CodeError> {
    let mut numbers = memory.filled(count, 0)?;
    numbers.iter_mut().zip(0..).for_each(|(slot, number)| *slot = number);
    Ok(numbers)
}

/// Counts each distinct symbol, and lists them in ascending order: the leaves for a [`Tree`].
///
/// Needs the feature `alloc`.
///
/// It has no error to return, so running out of memory aborts, as in the standard collections.
///
/// ```
/// assert_eq!(huffman_core::tree::count("to be or to".split(' ')), [("be", 1), ("or", 1), ("to", 2)]);
/// ```
#[cfg(feature = "alloc")]
pub fn count<S: Ord>(symbols: impl IntoIterator<Item = S>) -> alloc::vec::Vec<(S, u64)> {
    let mut counts = alloc::collections::BTreeMap::new();
    symbols.into_iter().for_each(|symbol| *counts.entry(symbol).or_insert(0) += 1);
    counts.into_iter().collect()
}

/// A Huffman tree over borrowed `(symbol, weight)` pairs.
///
/// There must be at least one, and the weights' sum must fit a `u64`. Nothing here recurses, so a
/// tree may be of any depth.
pub struct Tree<'a, S> {
    nodes: Nodes<'a, S>,
}

impl<'a, S> Tree<'a, S> {
    /// Builds the tree with a heap, in O(n log n) time. A [`Forest`] does the same step by step.
    ///
    /// Needs the feature `alloc`.
    ///
    /// ```
    /// use huffman_core::tree::{Tree, count};
    ///
    /// let leaves = count("BCAADDDCCACACAC".chars());
    /// let tree = Tree::new(&leaves)?;
    /// let codes: Vec<_> = tree.codes().map(|(symbol, path)| format!("{symbol}={path}")).collect();
    /// assert_eq!(codes, ["C=0", "B=100", "D=101", "A=11"]);
    /// # Ok::<(), huffman_core::code::CodeError>(())
    /// ```
    #[cfg(feature = "alloc")]
    pub fn new(leaves: &'a [(S, u64)]) -> Result<Self, CodeError> {
        Forest::new(leaves).map(Forest::finish)
    }

    /// `new` in a workspace of [`workspace_len`].
    pub fn new_in(leaves: &'a [(S, u64)], workspace: &'a mut [u64]) -> Result<Self, CodeError> {
        Forest::new_in(leaves, workspace).map(Forest::finish)
    }

    /// Builds a tree from ascending weights with two queues, in O(n) time. Ties go to the leaf, which
    /// gives the shallowest optimal tree, and not always the one that the heap gives.
    ///
    /// Needs the feature `alloc`.
    ///
    /// ```
    /// # use huffman_core::tree::Tree;
    /// let tree = Tree::from_sorted(&[("rare", 1), ("some", 2), ("many", 7)])?;
    /// assert!(tree.merges().map(|node| node.weight()).eq([3, 10]));
    /// # Ok::<(), huffman_core::code::CodeError>(())
    /// ```
    #[cfg(feature = "alloc")]
    pub fn from_sorted(leaves: &'a [(S, u64)]) -> Result<Self, CodeError> {
        Self::with_two_queues(leaves, Memory::Allocator)
    }

    /// `from_sorted` in a workspace of [`workspace_len`].
    pub fn from_sorted_in(
        leaves: &'a [(S, u64)],
        workspace: &'a mut [u64],
    ) -> Result<Self, CodeError> {
        Self::with_two_queues(leaves, memory(leaves.len(), workspace)?)
    }

    fn with_two_queues(leaves: &'a [(S, u64)], mut memory: Memory<'a>) -> Result<Self, CodeError> {
        if let Some(before) = leaves.windows(2).position(|pair| pair[0].1 > pair[1].1) {
            return Err(CodeError::NotSorted { index: before + 1 });
        }
        let mut nodes = Nodes::new(leaves, &mut memory)?;
        nodes.join_sorted();
        Ok(nodes.into_tree())
    }

    /// The root. With a single symbol it is that symbol's leaf.
    pub fn root(&self) -> Node<'_, S> {
        self.nodes.get(self.nodes.len() - 1)
    }

    /// The internal nodes, in the order in which they were made.
    pub fn merges(&self) -> impl ExactSizeIterator<Item = Node<'_, S>> {
        (self.nodes.leaf_count()..self.nodes.len()).map(|id| self.nodes.get(id))
    }

    /// Each symbol with its path, from the leftmost leaf to the rightmost. The path of a lone symbol
    /// is empty.
    pub fn codes(&self) -> impl Iterator<Item = (&S, Path<'_, S>)> {
        let leaves = core::iter::successors(Some(self.root().leftmost()), |leaf| leaf.next_leaf());
        leaves.filter_map(|leaf| Some((leaf.symbol()?, Path::new(self.root(), leaf))))
    }

    /// The path to the leaf at this position in the input.
    pub fn path(&self, index: usize) -> Option<Path<'_, S>> {
        let is_leaf = index < self.nodes.leaf_count() as usize;
        is_leaf.then(|| Path::new(self.root(), self.nodes.get(index as u32)))
    }

    /// Decodes by walking from the root, right on `true`, and starting again at each leaf. A lone
    /// symbol is written as one `false`. Nothing follows an error.
    ///
    /// ```
    /// # use huffman_core::tree::{Tree, workspace_len};
    /// # let mut workspace = [0; workspace_len(3)];
    /// let tree = Tree::new_in(&[('a', 1), ('b', 2), ('c', 4)], &mut workspace)?;
    /// let text: Result<String, _> = tree.decode("10001".chars().map(|bit| bit == '1')).collect();
    /// assert_eq!(text?, "cab");
    /// # Ok::<(), huffman_core::code::CodeError>(())
    /// ```
    pub fn decode(
        &self,
        bits: impl IntoIterator<Item = bool>,
    ) -> impl Iterator<Item = Result<&S, CodeError>> {
        let mut bits = Some((0u64..).zip(bits));
        core::iter::from_fn(move || {
            let mut rest = bits.take()?;
            let (position, mut bit) = rest.next()?;
            let mut node = self.root();
            if bit && node.children().is_none() {
                return Some(Err(CodeError::InvalidBits { position }));
            }
            loop {
                node = node.children().map_or(node, |children| children[usize::from(bit)]);
                if let Some(symbol) = node.symbol() {
                    bits = Some(rest);
                    return Some(Ok(symbol));
                }
                let Some(next) = rest.next() else {
                    return Some(Err(CodeError::OutOfBits { position }));
                };
                bit = next.1;
            }
        })
    }

    /// The tree's codes as a [`Codebook`], whose symbols are the leaves' positions in the input.
    /// A lone symbol gets the code `0`. A tree deeper than
    /// [`MAX_CODE_LEN`](crate::code::MAX_CODE_LEN) is an error.
    ///
    /// Needs the feature `alloc`.
    ///
    /// ```
    /// # use huffman_core::tree::Tree;
    /// let book = Tree::new(&[('a', 1), ('b', 2), ('c', 4)])?.codebook()?;
    /// assert_eq!(format!("{book:?}"), "{0: 00, 1: 01, 2: 1}");
    /// # Ok::<(), huffman_core::code::CodeError>(())
    /// ```
    #[cfg(feature = "alloc")]
    pub fn codebook(&self) -> Result<Codebook<'static>, CodeError> {
        self.codebook_from(Memory::Allocator)
    }

    /// `codebook` in a workspace of [`Codebook::import_workspace_len`].
    pub fn codebook_in<'w>(&self, workspace: &'w mut [u64]) -> Result<Codebook<'w>, CodeError> {
        self.codebook_from(Codebook::memory(self.nodes.leaf_count() as usize, workspace)?)
    }

    fn codebook_from<'w>(&self, memory: Memory<'w>) -> Result<Codebook<'w>, CodeError> {
        let codes = self.codes().map(|(_, path)| Ok((path.leaf().id() as u32, path.codeword()?)));
        Codebook::explicit(self.nodes.leaf_count() as usize, codes, memory)
    }
}

impl<S: fmt::Debug> fmt::Debug for Tree<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.codes()).finish()
    }
}
