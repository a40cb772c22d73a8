//! Decides which symbols share a leaf of a block's code tree, and so what the code is.
//!
//! Each branch of that tree is written as a bitmap, with a bit for each byte that passes through it.
//! A leaf is a *group* of up to `2^bits` symbols, which an index of `bits` bits tells apart. A byte
//! costs time for each branch above its leaf, while its index is nearly free. So a code with a few
//! large groups is fast, and it pays to *bend* the optimal code toward one, at a small loss in size.
//!
//! With the symbols sorted by weight, each group takes the next `2^bits` of them, and the tree above
//! the groups is their Huffman tree. The candidates are the optimal code and up to three bent ones
//! from [`bend`]. The one with the least *price* wins: its size, plus a charge for the time that its
//! branches and leaves take. `docs/tuning.md` says how the constants were chosen.

mod bend;

use super::effort::Effort;
use crate::block::arena::Arena;
use crate::block::node::index_bits;
use crate::code::{merge_sorted, sorted_weights_to_lengths};
use crate::simd::{Cpu, MAX_INDEX_BITS};

/// The most leaves in a tree.
pub(super) const MAX_GROUPS: usize = 64;
/// The `bits` of a group that takes all remaining bytes, seen or not, and stores them as they are.
/// It is also that group's true index width, since each byte is its own index.
pub(super) const REST: u8 = 8;
/// The most index bits of any other group.
const WIDEST: u8 = MAX_INDEX_BITS as u8;

/// One bit, in the fixed-point unit of sizes and prices.
///
/// A symbol's *weight* is its count, perhaps in a sample. Sizes are those of coding just the counted
/// bytes, so with a sample of one byte in 16 they are a sixteenth of the block's.
pub(super) const BIT: u64 = 256;
/// About how many bits the headers of a leaf and of the branch above it take. More favours fewer
/// leaves.
const LEAF_BITS: u64 = 52;

/// The prices of code space at which [`bend`] is tried, in sixteenths of the total weight.
///
/// A leaf at depth `d` uses up 2^-d of all possible codewords, and `bend` charges it that share of
/// this price: a higher one pushes leaves deeper. If depths could be fractions, the right price
/// would be the weight over ln 2, or 23 sixteenths. They cannot, so one on each side is tried too.
const SPACE_PRICES: [u64; 3] = [23, 19, 28];
/// Below this total weight, try only one bent code: more would cost more time than they save.
const SMALL_WEIGHT: u64 = 4096;
/// Up to this many symbols, even a hurried search prices the optimal code, since that is quick.
const FEW_SYMBOLS: usize = 16;
/// A hurried search divides the time charge for a leaf by this. On a short input, the full charge
/// would give up too large a share of the size.
const HURRIED_LEAF_DISCOUNT: u64 = 8;

/// What bending takes. Finding the optimal code takes less, and uses the same memory before it.
pub(super) const SCRATCH_LEN: usize = bend::SCRATCH_LEN;

/// The index bits of each group, heaviest symbols first. The groups may cover more symbols than
/// there are, or fewer: [`Search::groups`] drops the excess, or adds a last group.
#[derive(Clone, Copy)]
pub(super) struct Grouping {
    bits: [u8; MAX_GROUPS],
    len: usize,
}

impl Grouping {
    const EMPTY: Self = Self { bits: [0; MAX_GROUPS], len: 0 };

    /// Appends a group, unless that would leave no room for the last one that may be added.
    fn push(&mut self, bits: u8) {
        if self.len < MAX_GROUPS - 1 {
            self.bits[self.len] = bits;
            self.len += 1;
        }
    }
}

/// The sorted symbols `start..end`, with an index of `bits` bits.
#[derive(Clone, Copy)]
pub(super) struct Group {
    pub start: usize,
    pub end: usize,
    pub bits: u8,
}

/// A grouping and what it costs, in units of [`BIT`].
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub grouping: Grouping,
    /// The coded size, headers included.
    pub size: u64,
    /// The size, plus the charge for the time that coding takes.
    price: u64,
}

/// The symbols to be grouped, and how hard to try.
pub(super) struct Search<'a> {
    pub cpu: Cpu,
    pub effort: &'a Effort,
    /// `sums[i]` is the weight of the `i` heaviest symbols.
    pub sums: &'a [u32],
    /// Whether the last symbol stands for all the bytes that a sample missed. It must then be in
    /// a [`REST`] group, which can code any byte.
    pub has_unseen: bool,
    /// The size of one bit of header: [`BIT`] times the share of the bytes that were counted.
    pub header_bit: u64,
    /// Whether the bytes are so few that a full search would take longer than coding them. Leaves
    /// are then charged less for their time, and [`Self::best`] may skip the search.
    pub hurried: bool,
}

impl Search<'_> {
    /// The cheapest of the optimal code and the bent codes that exceed its size by at most the
    /// effort's `max_loss`.
    ///
    /// A hurried search over more than [`FEW_SYMBOLS`] instead returns one bent code, unchecked.
    pub fn best(&self, mut arena: Arena<'_>) -> Candidate {
        let total = u64::from(self.sums[self.symbols()]);
        let space_prices = SPACE_PRICES.map(|sixteenths| (total * sixteenths).div_ceil(16));
        let mut branch_price = self.effort.branch_price;
        if self.hurried && self.symbols() > FEW_SYMBOLS {
            // Nothing bounds the loss here, so branches get no time charge: it bends only to save
            // leaves.
            return self.priced(self.bent(space_prices[0], 0, arena));
        }

        let mut best = self.priced(self.optimal(arena.lend()));
        let limit = best.size + best.size * self.effort.max_loss / 1024;
        for &space_price in
            &space_prices[..if total < SMALL_WEIGHT { 1 } else { space_prices.len() }]
        {
            let bent = self.priced(self.bent(space_price, branch_price, arena.lend()));
            if bent.size > limit {
                // It lost too much size, so the next try bends less.
                branch_price /= 2;
            } else if bent.price < best.price {
                best = bent;
            }
        }
        best
    }

    /// The charge for the time that setting up a leaf takes, in bits of header.
    fn leaf_price(&self) -> u64 {
        self.effort.leaf_price / if self.hurried { HURRIED_LEAF_DISCOUNT } else { 1 }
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

    /// The group of `2^bits` symbols from `start` on. If it is the last, it takes the symbols that
    /// are left, and its index is as wide as they need.
    #[inline]
    fn group(&self, start: usize, bits: u8) -> Group {
        let (end, last) = (start + (1 << bits), self.symbols());
        if end < last {
            Group { start, end, bits }
        } else if self.has_unseen || bits == REST {
            Group { start, end: last, bits: REST }
        } else {
            Group { start, end: last, bits: index_bits(last - start) as u8 }
        }
    }

    pub fn weight(&self, group: Group) -> u32 {
        self.sums[group.end] - self.sums[group.start]
    }

    /// The size of a group's indices and headers, without the branches above it.
    #[inline]
    fn leaf_size(&self, group: Group) -> u64 {
        // Listing a symbol takes about 8 bits, less the bits of its place in the group.
        let listing = (group.end - group.start) as u64 * u64::from(REST - group.bits);
        u64::from(self.weight(group)) * u64::from(group.bits) * BIT
            + (LEAF_BITS + listing) * self.header_bit
    }

    /// Works out the size and the price of a grouping, under the Huffman tree of its groups.
    fn priced(&self, grouping: Grouping) -> Candidate {
        let (mut weights, mut count, mut size) = ([0; MAX_GROUPS], 0, 0);
        for group in self.groups(&grouping) {
            weights[count] = self.weight(group);
            size += self.leaf_size(group);
            count += 1;
        }
        let branches = branch_weight(&mut weights[..count]);
        size += branches * BIT;
        let setup = count as u64 * self.leaf_price() * self.header_bit;
        Candidate { grouping, size, price: size + branches * self.effort.branch_price + setup }
    }

    /// The optimal code. Symbols with codewords of one length form a group for each power of two
    /// in their number, so that 13 make groups of 8, 4 and 1.
    fn optimal(&self, mut arena: Arena<'_>) -> Grouping {
        let lengths = arena.take::<u32>(self.symbols() - usize::from(self.has_unseen));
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

/// The summed weight of the branches of the Huffman tree over `weights`: how often any byte passes
/// through any branch. Each such pass costs one bit of size, and one step of time.
fn branch_weight(weights: &mut [u32]) -> u64 {
    weights.sort_unstable();
    let mut total = 0;
    merge_sorted(weights, 2, |_, weight| total += u64::from(weight));
    total
}
