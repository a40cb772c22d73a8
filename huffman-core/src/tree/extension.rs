//! Blocks of symbols as the symbols of a larger alphabet.

use alloc::vec::Vec;

use crate::code::{CodeError, MAX_SYMBOLS};

/// The longest block. Two symbols make [`MAX_SYMBOLS`] blocks of this length.
const MAX_LENGTH: u32 = MAX_SYMBOLS.ilog2();

/// The leaves for the `length`-th extension of a source without memory: every block of so many
/// symbols, in the order of a dictionary, weighing the product of their weights.
///
/// Needs the feature `alloc`.
///
/// More than [`MAX_SYMBOLS`] blocks, or a length above 24, give `TooManySymbols`. The products are
/// exact, so a sum of the weights whose power does not fit a `u64` gives `WeightOverflow`. As in
/// [`count`](super::count), running out of memory aborts.
///
/// ```
/// use huffman_core::tree::{Tree, extension};
///
/// let pairs = extension(&[('a', 9), ('b', 1)], 2)?;
/// assert_eq!(pairs[1], (vec!['a', 'b'], 9));
/// let tree = Tree::new(&pairs)?;
/// let bits: u64 = tree.merges().map(|node| node.weight()).sum();
/// assert_eq!(bits as f64 / 100.0 / 2.0, 0.645);
/// # Ok::<(), huffman_core::code::CodeError>(())
/// ```
pub fn extension<S: Clone>(
    leaves: &[(S, u64)],
    length: u32,
) -> Result<Vec<(Vec<S>, u64)>, CodeError> {
    let blocks = leaves.len().checked_pow(length);
    blocks
        .filter(|&blocks| blocks <= MAX_SYMBOLS && length <= MAX_LENGTH)
        .ok_or(CodeError::TooManySymbols)?;
    let total = leaves.iter().try_fold(0u64, |total, leaf| total.checked_add(leaf.1));
    total.and_then(|total| total.checked_pow(length)).ok_or(CodeError::WeightOverflow)?;

    let lengthen = |(block, weight): &(Vec<S>, u64), (symbol, factor): &(S, u64)| {
        ([block, core::slice::from_ref(symbol)].concat(), weight * factor)
    };
    Ok((0..length).fold(alloc::vec![(Vec::new(), 1)], |blocks, _| {
        blocks.iter().flat_map(|block| leaves.iter().map(|leaf| lengthen(block, leaf))).collect()
    }))
}
