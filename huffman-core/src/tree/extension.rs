//! Blocks of symbols as the symbols of a larger alphabet.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

#[cfg(feature = "alloc")]
use crate::code::memory::reserved_vec;
use crate::code::{CodeError, MAX_SYMBOLS};

/// The longest block. Two symbols make [`MAX_SYMBOLS`] blocks of this length.
const MAX_LENGTH: u32 = MAX_SYMBOLS.ilog2();

/// The leaves for the `length`-th extension of a source without memory: every block of so many
/// symbols, in the order of a dictionary, weighing the product of their weights.
///
/// Needs the feature `alloc`.
///
/// More than [`MAX_SYMBOLS`] blocks, or a length above 24, give `TooManySymbols`. The products are
/// exact, so a sum of the weights whose power does not fit a `u64` gives `WeightOverflow`.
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
#[cfg(feature = "alloc")]
pub fn extension<S: Clone>(
    leaves: &[(S, u64)],
    length: u32,
) -> Result<Vec<(Vec<S>, u64)>, CodeError> {
    let count = block_count(leaves, length)?;
    let mut blocks = reserved_vec(count)?;
    for index in 0..count {
        let members = members(leaves, length, index);
        let mut symbols = reserved_vec(length as usize)?;
        symbols.extend(members.clone().map(|leaf| leaf.0.clone()));
        blocks.push((symbols, members.map(|leaf| leaf.1).product()));
    }
    Ok(blocks)
}

/// `extension` without an allocator: fills `blocks`, whose length must be the number of `leaves`
/// to the power of `LENGTH`.
///
/// ```
/// let mut pairs = [([' '; 2], 0); 4];
/// huffman_core::tree::extension_in(&[('a', 9), ('b', 1)], &mut pairs)?;
/// assert_eq!(pairs[1], (['a', 'b'], 9));
/// # Ok::<(), huffman_core::code::CodeError>(())
/// ```
pub fn extension_in<S: Clone, const LENGTH: usize>(
    leaves: &[(S, u64)],
    blocks: &mut [([S; LENGTH], u64)],
) -> Result<(), CodeError> {
    let length = u32::try_from(LENGTH).map_err(|_| CodeError::TooManySymbols)?;
    CodeError::unless_equal(block_count(leaves, length)?, blocks.len())?;
    for (index, (symbols, weight)) in blocks.iter_mut().enumerate() {
        let members = members(leaves, length, index);
        symbols.iter_mut().zip(members.clone()).for_each(|(slot, leaf)| slot.clone_from(&leaf.0));
        *weight = members.map(|leaf| leaf.1).product();
    }
    Ok(())
}

/// How many blocks there are, if they and their weights are within the limits.
fn block_count<S>(leaves: &[(S, u64)], length: u32) -> Result<usize, CodeError> {
    let count = leaves.len().checked_pow(length);
    let count = count
        .filter(|&count| count <= MAX_SYMBOLS && length <= MAX_LENGTH)
        .ok_or(CodeError::TooManySymbols)?;
    super::total_weight(leaves)?.checked_pow(length).ok_or(CodeError::WeightOverflow)?;
    Ok(count)
}

/// The leaves that make up the block at `index`: its digits, with the number of leaves as the base.
fn members<S>(
    leaves: &[(S, u64)],
    length: u32,
    index: usize,
) -> impl Iterator<Item = &(S, u64)> + Clone {
    (0..length).rev().map(move |place| &leaves[index / leaves.len().pow(place) % leaves.len()])
}
