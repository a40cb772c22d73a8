//! Optimal code lengths, without building a tree.

use core::ops::Add;

use super::memory::Memory;
use super::weight::{Kind, Weigh};
use super::{
    CodeError, Limit, MAX_CODE_LEN, SYMBOL_BITS, SYMBOL_MASK, capped, check_alphabet, merge_sorted,
    package_merge,
};

/// The workspace that [`optimal_lengths_in`] needs for this many counts, in `u64`s.
pub const fn lengths_workspace_len(symbols: usize) -> usize {
    2 * capped(symbols) + package_merge::workspace_len(capped(symbols))
}

/// The code lengths that take the fewest bits in total, among codes no longer than `limit`.
///
/// Needs the feature `alloc`.
///
/// There is one length for each count, in the same order. A count of zero gets length 0, meaning no
/// code, and a lone symbol gets 1. Of two equal counts, the earlier never gets the longer code. A
/// limit above [`MAX_CODE_LEN`] acts as that. Time grows as n log n and memory as n.
///
/// ```
/// use huffman_core::code::optimal_lengths;
///
/// let counts = [1, 1, 2, 0, 4, 8];
/// assert_eq!(optimal_lengths(&counts, 15)?, [4, 4, 3, 0, 2, 1]);
/// assert_eq!(optimal_lengths(&counts, 3)?, [3, 3, 3, 0, 3, 1]);
/// # Ok::<(), huffman_core::code::CodeError>(())
/// ```
#[cfg(feature = "alloc")]
pub fn optimal_lengths(counts: &[u64], limit: u8) -> Result<alloc::vec::Vec<u8>, CodeError> {
    limited_lengths(counts, limit)
}

/// `optimal_lengths` without an allocator: fills `lengths`, which must be as long as `counts`.
///
/// ```
/// use huffman_core::code::{lengths_workspace_len, optimal_lengths_in};
///
/// let mut lengths = [0; 3];
/// optimal_lengths_in(&[7, 1, 2], 15, &mut lengths, &mut [0; lengths_workspace_len(3)])?;
/// assert_eq!(lengths, [1, 2, 2]);
/// # Ok::<(), huffman_core::code::CodeError>(())
/// ```
pub fn optimal_lengths_in(
    counts: &[u64],
    limit: u8,
    lengths: &mut [u8],
    workspace: &mut [u64],
) -> Result<(), CodeError> {
    limited_lengths_in(counts, limit, lengths, workspace)
}

/// [`optimal_lengths`] for any type of [`Weight`](super::Weight). `limit` is a `u8`.
///
/// Needs the feature `alloc`.
#[cfg(feature = "alloc")]
pub fn limited_lengths<W>(
    weights: &[W],
    limit: Limit<W, impl Kind<W>>,
) -> Result<alloc::vec::Vec<u8>, CodeError> {
    check_alphabet(weights.len())?;
    let mut lengths = super::memory::filled_vec(weights.len(), 0)?;
    fill_lengths(weights, Weigh::scale(weights.iter())?, limit, &mut lengths, Memory::Allocator)?;
    Ok(lengths)
}

/// [`optimal_lengths_in`] for any type of [`Weight`](super::Weight). `limit` is a `u8`.
pub fn limited_lengths_in<W>(
    weights: &[W],
    limit: Limit<W, impl Kind<W>>,
    lengths: &mut [u8],
    workspace: &mut [u64],
) -> Result<(), CodeError> {
    check_alphabet(weights.len())?;
    CodeError::unless_equal(weights.len(), lengths.len())?;
    let memory = Memory::within(workspace, lengths_workspace_len(weights.len()))?;
    fill_lengths(weights, Weigh::scale(weights.iter())?, limit, lengths, memory)
}

/// Sets the length of each of the `items`. Huffman's algorithm comes first, and the slower
/// package-merge runs only if that passes the limit.
pub(crate) fn fill_lengths<T>(
    items: &[T],
    count_of: impl Fn(&T) -> u64,
    limit: u8,
    lengths: &mut [u8],
    mut memory: Memory<'_>,
) -> Result<(), CodeError> {
    let limit = limit.min(MAX_CODE_LEN);
    let weight_of = |symbol: usize| count_of(&items[symbol]);
    let mut keys = memory.filled(items.len(), 0)?;
    let keys = sort_by_weight(items.iter().map(&count_of), weight_of, &mut keys)?;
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

/// A key is `weight << 24 | !symbol`, so sorting keys sorts by weight, and of two equal weights the
/// earlier symbol counts as the heavier.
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
        sort_by_key(keys, &|key| (weight_of(symbol_of(key)), key));
    }
    Ok(keys)
}

/// A heapsort. Few weights are so large as to need it, and the library's sort takes 12 KB of code.
#[inline(never)]
fn sort_by_key(keys: &mut [u64], key: &dyn Fn(u64) -> (u64, u64)) {
    let sift_down = |heap: &mut [u64], mut parent: usize| {
        while let Some(child) = (2 * parent + 1..heap.len()).take(2).max_by_key(|&it| key(heap[it]))
        {
            if key(heap[child]) <= key(heap[parent]) {
                break;
            }
            heap.swap(parent, child);
            parent = child;
        }
    };
    (0..keys.len() / 2).rev().for_each(|parent| sift_down(keys, parent));
    for end in (1..keys.len()).rev() {
        keys.swap(0, end);
        sift_down(&mut keys[..end], 0);
    }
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

    // This leaves each branch's slot holding the index of its parent.
    merge_sorted(items, 2, |_, _| {});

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
