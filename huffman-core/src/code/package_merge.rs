//! Optimal lengths under a limit, by the package-merge method of Larmore and Hirschberg.
//!
//! There is a sorted list for each depth. The deepest holds the leaves. Each one above holds the
//! leaves merged with packages, which are adjacent pairs from the list below. Choosing the first
//! 2n - 2 items of the top list, and the contents of every chosen package, picks each leaf once for
//! each bit of its code. To retrace that choice it is enough to remember which items were packages:
//! one bit each, so that all the lists together take fewer than 2n words.

use super::memory::Memory;
use super::{CodeError, MAX_CODE_LEN};

pub(super) const fn workspace_len(symbols: usize) -> usize {
    2 * (symbols + 1) + MAX_CODE_LEN as usize * words_per_list(symbols)
}

const fn words_per_list(symbols: usize) -> usize {
    (2 * symbols).div_ceil(64)
}

/// Replaces 2 to 2^`limit` ascending weights by their code lengths.
pub(super) fn sorted_weights_to_lengths(
    leaves: &mut [u64],
    limit: u8,
    mut memory: Memory<'_>,
) -> Result<(), CodeError> {
    let count = leaves.len();
    let mut packages = &mut *memory.filled(count + 1, 0)?;
    let mut next_packages = &mut *memory.filled(count + 1, 0)?;
    let mut lists = memory.filled(usize::from(limit) * words_per_list(count), 0)?;

    let mut package_count = 0;
    for is_package in lists.chunks_exact_mut(words_per_list(count)) {
        packages[package_count] = u64::MAX;
        package_count = (count + package_count) / 2;
        merge(leaves, packages, &mut next_packages[..package_count], is_package);
        core::mem::swap(&mut packages, &mut next_packages);
    }

    let (mut chosen, mut still_growing) = (2 * count - 2, count);
    for (length, is_package) in (0..).zip(lists.chunks_exact(words_per_list(count)).rev()) {
        let chosen_packages = ones_among_first(chosen, is_package);
        let chosen_leaves = chosen - chosen_packages;
        leaves[chosen_leaves..still_growing].fill(length);
        (chosen, still_growing) = (2 * chosen_packages, chosen_leaves);
    }
    leaves[..still_growing].fill(limit.into());
    Ok(())
}

/// Merges one list and sums its pairs. `packages` ends with `u64::MAX`, which no leaf loses to.
fn merge(leaves: &[u64], packages: &[u64], pairs: &mut [u64], is_package: &mut [u64]) {
    let (mut leaf, mut package) = (0, 0);
    for (pairs, word) in pairs.chunks_mut(32).zip(is_package) {
        let (mut flags, mut bit) = (0, 0);
        let mut take_lightest = || {
            let leaf_weight = leaves.get(leaf).copied().unwrap_or(u64::MAX);
            let take_package = (packages[package] < leaf_weight) | (leaf == leaves.len());
            let weight = leaf_weight.min(packages[package]);
            flags |= u64::from(take_package) << bit;
            bit += 1;
            package += usize::from(take_package);
            leaf += usize::from(!take_package);
            weight
        };
        // Saturating loses nothing: packages are only compared with leaves, which are all lighter.
        pairs.fill_with(|| take_lightest().saturating_add(take_lightest()));
        *word = flags;
    }
}

fn ones_among_first(bits: usize, words: &[u64]) -> usize {
    let whole: u32 = words[..bits / 64].iter().map(|word| word.count_ones()).sum();
    let part =
        words.get(bits / 64).map_or(0, |word| (word & !(u64::MAX << (bits % 64))).count_ones());
    (whole + part) as usize
}
