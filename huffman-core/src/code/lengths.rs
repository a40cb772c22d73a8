//! Optimal code lengths, without building a tree.

use core::ops::Add;

use super::memory::Memory;
use super::weight::{Kind, Weigh};
use super::{
    CodeError, Limit, MAX_CODE_LEN, SYMBOL_BITS, SYMBOL_MASK, Weight, capped, check_alphabet,
    package_merge,
};

/// The workspace that [`limited_lengths_in`] needs for this many weights, in `u64`s.
pub const fn lengths_workspace_len(symbols: usize) -> usize {
    2 * capped(symbols) + package_merge::workspace_len(capped(symbols))
}

/// The code lengths that take the fewest bits in total, among codes no longer than `limit`.
///
/// Needs the feature `alloc`.
///
/// A symbol of weight zero gets length 0, meaning no code, and a lone symbol gets 1. Of two symbols of
/// equal weight, the earlier never gets the longer code. A limit above [`MAX_CODE_LEN`] acts as that.
/// There is one length for each [`Weight`], in the same order. Time grows as n log n and memory as n.
///
/// ```
/// use huffman_core::code::limited_lengths;
///
/// let weights = [1u32, 1, 2, 0, 4, 8];
/// assert_eq!(limited_lengths(&weights, 15)?, [4, 4, 3, 0, 2, 1]);
/// assert_eq!(limited_lengths(&weights, 3)?, [3, 3, 3, 0, 3, 1]);
/// # Ok::<(), huffman_core::code::CodeError>(())
/// ```
#[cfg(feature = "alloc")]
pub fn limited_lengths<W>(
    weights: &[W],
    limit: Limit<W, impl Kind<W>>,
) -> Result<alloc::vec::Vec<u8>, CodeError> {
    check_alphabet(weights.len())?;
    let mut lengths = super::memory::filled_vec(weights.len(), 0)?;
    fill_lengths(weights, limit, &mut lengths, Memory::Allocator)?;
    Ok(lengths)
}

/// `limited_lengths` without an allocator: fills `lengths`, which must be as long as `weights`.
///
/// ```
/// use huffman_core::code::{lengths_workspace_len, limited_lengths_in};
///
/// let mut lengths = [0; 3];
/// limited_lengths_in(&[7u32, 1, 2], 15, &mut lengths, &mut [0; lengths_workspace_len(3)])?;
/// assert_eq!(lengths, [1, 2, 2]);
/// # Ok::<(), huffman_core::code::CodeError>(())
/// ```
pub fn limited_lengths_in<W>(
    weights: &[W],
    limit: Limit<W, impl Kind<W>>,
    lengths: &mut [u8],
    workspace: &mut [u64],
) -> Result<(), CodeError> {
    check_alphabet(weights.len())?;
    if lengths.len() != weights.len() {
        let (expected, found) = (weights.len() as u64, lengths.len() as u64);
        return Err(CodeError::CountMismatch { expected, found });
    }
    let memory = Memory::within(workspace, lengths_workspace_len(weights.len()))?;
    fill_lengths(weights, limit, lengths, memory)
}

pub(crate) fn fill_lengths<K>(
    weights: &[impl Weight<K>],
    limit: u8,
    lengths: &mut [u8],
    mut memory: Memory<'_>,
) -> Result<(), CodeError> {
    let limit = limit.min(MAX_CODE_LEN);
    let scale = Weigh::scale(weights.iter())?;
    let weight_of = |symbol: usize| scale(&weights[symbol]);
    let mut keys = memory.filled(weights.len(), 0)?;
    let keys = sort_by_weight(weights.iter().map(&scale), weight_of, &mut keys)?;
    lengths.fill(0);
    if keys.is_empty() {
        return Ok(());
    }
    let smallest = keys.len().next_power_of_two().ilog2().max(1) as u8;
    if limit < smallest {
        return Err(CodeError::LimitTooSmall { smallest });
    }

    let sorted = &mut *memory.filled(keys.len(), 0u64)?;
    let gather = |sorted: &mut [u64]| {
        sorted.iter_mut().zip(keys).for_each(|(slot, &key)| *slot = weight_of(symbol_of(key)));
    };
    gather(sorted);
    sorted_weights_to_lengths(sorted);
    if sorted[0] > limit.into() {
        gather(sorted);
        package_merge::sorted_weights_to_lengths(sorted, limit, memory)?;
    }
    for (&key, &length) in keys.iter().zip(&*sorted) {
        lengths[symbol_of(key)] = length as u8;
    }
    Ok(())
}

/// A key is a weight above an inverted symbol, so that among equals the earlier counts as heavier.
fn symbol_of(key: u64) -> usize {
    (!key as u32 & SYMBOL_MASK) as usize
}

/// Returns a key for each symbol in use, lightest first.
fn sort_by_weight(
    weights: impl Iterator<Item = u64>,
    weight_of: impl Fn(usize) -> u64,
    keys: &mut [u64],
) -> Result<&[u64], CodeError> {
    let (mut used, mut total) = (0, 0u64);
    for (symbol, weight) in (0..).zip(weights) {
        total = total.checked_add(weight).ok_or(CodeError::WeightOverflow)?;
        keys[used] = weight << SYMBOL_BITS | u64::from(symbol ^ SYMBOL_MASK);
        used += usize::from(weight != 0);
    }
    let keys = &mut keys[..used];
    if total.leading_zeros() >= SYMBOL_BITS {
        keys.sort_unstable();
    } else {
        // The keys may have lost the top of their weights.
        keys.sort_unstable_by_key(|&key| (weight_of(symbol_of(key)), key));
    }
    Ok(keys)
}

/// Replaces ascending weights by their optimal code lengths, which descend, in linear time and no
/// other memory. The weights' sum must fit `T`. A lone symbol gets length 1.
///
/// This is the method of Moffat and Katajainen, "In-place calculation of minimum-redundancy codes".
pub(crate) fn sorted_weights_to_lengths<T>(items: &mut [T])
where
    T: Copy + Ord + Add<Output = T> + From<u32> + Into<u64>,
{
    let count = items.len();
    if count < 2 {
        return items.fill(T::from(1));
    }

    // Merge with two queues. Branch `i` takes over slot `i`, whose leaf is spent by then. The slot
    // holds the branch's weight until it is merged in turn, and its parent's index afterwards.
    let (mut leaf, mut branch) = (0, 0);
    for parent in 0..count - 1 {
        let mut take_lightest = || {
            if leaf == count || (branch < parent && items[branch] < items[leaf]) {
                branch += 1;
                core::mem::replace(&mut items[branch - 1], T::from(parent as u32))
            } else {
                leaf += 1;
                items[leaf - 1]
            }
        };
        let weight = take_lightest() + take_lightest();
        items[parent] = weight;
    }

    // Walk down from the root, a level at a time. The branches of a level are adjacent, and the
    // places on the next level that their child branches do not fill go to the heaviest leaves left.
    let (mut level, mut leaves_left) = (count - 2..count - 1, count);
    let mut depth = 0;
    while !level.is_empty() {
        depth += 1;
        let is_child = |&&parent: &&T| parent.into() >= level.start as u64;
        let branches = items[..level.start].iter().rev().take_while(is_child).count();
        let leaves = 2 * level.len() - branches;
        items[leaves_left - leaves..leaves_left].fill(T::from(depth));
        leaves_left -= leaves;
        level = level.start - branches..level.start;
    }
}
