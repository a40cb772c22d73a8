//! Finds the groups of symbols that become the leaves of a pivot tree.
//!
//! A byte costs time for each branch above its leaf, but its index within the leaf is nearly free.
//! So a code with a few large groups is fast, and it pays to bend the optimal code toward one. With
//! the symbols sorted by weight, each group is a stretch of `2^bits` of them, and the tree above
//! the groups is their Huffman tree. The search is for the least size plus a price on branches.

mod bend;

use super::effort::Effort;
use crate::block::arena::Arena;
use crate::block::node::index_bits;
use crate::code::{merge_sorted, sorted_weights_to_lengths};
use crate::simd::{Cpu, MAX_INDEX_BITS};

pub(super) const MAX_GROUPS: usize = 64;
/// The `bits` of a group that takes all remaining bytes, seen or not, and stores them as they are.
pub(super) const REST: u8 = 8;
const WIDEST: u8 = MAX_INDEX_BITS as u8;

/// Prices are in 1/256 of a bit for each unit of weight.
const BIT: u64 = 256;
/// About what the headers of a leaf and of the branch above it take.
const LEAF_BITS: u64 = 52;

/// Below this total weight, one bent code is all that the bytes can repay.
const SMALL_WEIGHT: u64 = 4096;

/// The optimal code needs less, and is done by then.
pub(super) const SCRATCH_LEN: usize = bend::SCRATCH_LEN;

/// The index bits of each group, heaviest symbols first. It need not end where the symbols do:
/// [`Search::groups`] drops what is too much and adds a last group for what is left.
#[derive(Clone, Copy)]
pub(super) struct Grouping {
    bits: [u8; MAX_GROUPS],
    len: usize,
}

impl Grouping {
    const EMPTY: Self = Self { bits: [0; MAX_GROUPS], len: 0 };

    /// Does nothing when only the place for a last group is left.
    fn push(&mut self, bits: u8) {
        if self.len < MAX_GROUPS - 1 {
            self.bits[self.len] = bits;
            self.len += 1;
        }
    }
}

/// A stretch of the sorted symbols.
#[derive(Clone, Copy)]
pub(super) struct Group {
    pub start: usize,
    pub end: usize,
    pub bits: u8,
}

#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub grouping: Grouping,
    /// The coded size, headers included.
    pub size: u64,
    /// The size plus the price of the time it takes.
    price: u64,
}

pub(super) struct Search<'a> {
    pub cpu: Cpu,
    pub effort: &'a Effort,
    /// `sums[i]` is the weight of the `i` heaviest symbols.
    pub sums: &'a [u32],
    /// Whether the last "symbol" stands for all that a sample missed, and so must be in [`REST`].
    pub open: bool,
    /// One bit that is written once, in the unit of prices.
    pub header_bit: u64,
    /// Whether the bytes are so few that a search would take longer than coding them.
    pub hurried: bool,
}

impl Search<'_> {
    /// The cheapest grouping found that loses no more than the effort allows.
    pub fn best(&self, mut arena: Arena<'_>) -> Candidate {
        // With ideal depths, code space would be worth the total weight over ln 2.
        let total = u64::from(self.sums[self.symbols()]);
        let spaces = [23, 19, 28].map(|sixteenths| (total * sixteenths).div_ceil(16));
        let mut branch_price = self.effort.branch_price;
        if self.hurried && self.symbols() > 16 {
            return self.priced(self.bent(spaces[0], 0, arena));
        }

        let mut best = self.priced(self.optimal(arena.lend()));
        let limit = best.size + best.size * self.effort.max_loss / 1024;
        for &space in &spaces[..if total < SMALL_WEIGHT { 1 } else { spaces.len() }] {
            let bent = self.priced(self.bent(space, branch_price, arena.lend()));
            if bent.size > limit {
                branch_price /= 2;
            } else if bent.price < best.price {
                best = bent;
            }
        }
        best
    }

    /// A few bytes cannot afford to buy time with size.
    fn leaf_price(&self) -> u64 {
        if self.hurried { self.effort.leaf_price / 8 } else { self.effort.leaf_price }
    }

    fn symbols(&self) -> usize {
        self.sums.len() - 1
    }

    /// The groups that cover the symbols exactly.
    pub fn groups(&self, grouping: &Grouping) -> impl Iterator<Item = Group> {
        let mut wanted = grouping.bits[..grouping.len].iter().copied();
        let mut start = 0;
        core::iter::from_fn(move || {
            let left = self.symbols() - start;
            let bits = wanted.next().unwrap_or(if left <= 1 << WIDEST { WIDEST } else { REST });
            let group = (left > 0).then(|| self.group(start, bits))?;
            start = group.end;
            Some(group)
        })
    }

    /// The group from `start` on that comes nearest to having `bits` index bits.
    #[inline]
    fn group(&self, start: usize, bits: u8) -> Group {
        let (end, last) = (start + (1 << bits), self.symbols());
        if end < last {
            Group { start, end, bits }
        } else if self.open || bits == REST {
            Group { start, end: last, bits: REST }
        } else {
            Group { start, end: last, bits: index_bits(last - start) as u8 }
        }
    }

    pub fn weight(&self, group: Group) -> u32 {
        self.sums[group.end] - self.sums[group.start]
    }

    /// What a group takes besides the branches above it.
    #[inline]
    fn leaf_size(&self, group: Group) -> u64 {
        let listing = (group.end - group.start) as u64 * u64::from(REST - group.bits);
        u64::from(self.weight(group)) * u64::from(group.bits) * BIT
            + (LEAF_BITS + listing) * self.header_bit
    }

    fn priced(&self, grouping: Grouping) -> Candidate {
        let (mut weights, mut count, mut size) = ([0; MAX_GROUPS], 0, 0);
        for group in self.groups(&grouping) {
            weights[count] = self.weight(group);
            size += self.leaf_size(group);
            count += 1;
        }
        let branches = passes(&mut weights[..count]);
        size += branches * BIT;
        let setup = count as u64 * self.leaf_price() * self.header_bit;
        Candidate { grouping, size, price: size + branches * self.effort.branch_price + setup }
    }

    /// The optimal code: symbols of equal length, in as few groups as their number allows.
    fn optimal(&self, mut arena: Arena<'_>) -> Grouping {
        let lengths = arena.take::<u32>(self.symbols() - usize::from(self.open));
        for (length, sums) in lengths.iter_mut().rev().zip(self.sums.windows(2)) {
            *length = sums[1] - sums[0];
        }
        sorted_weights_to_lengths(lengths);
        let mut grouping = Grouping::EMPTY;
        for equals in lengths.chunk_by(|a, b| a == b).rev() {
            let mut left = equals.len();
            while left > 0 {
                let bits = left.ilog2().min(MAX_INDEX_BITS);
                grouping.push(bits as u8);
                left -= 1 << bits;
            }
        }
        grouping
    }
}

/// The total weight that passes through the branches of the Huffman tree over `weights`.
fn passes(weights: &mut [u32]) -> u64 {
    weights.sort_unstable();
    let mut total = 0;
    merge_sorted(weights, 2, |_, weight| total += u64::from(weight));
    total
}
