//! Bends a code toward few, large groups.
//!
//! Suppose that each group could take any depth `d`, and paid for the 2^-d of the code space that
//! it uses there. That price stands in for the rule that the depths must form a tree, and makes the
//! groups independent of each other. What remains is a shortest path through the sorted symbols.

use super::{BIT, Grouping, LEAF_BITS, REST, Search, WIDEST};
use crate::block::arena::Arena;

/// Symbols that are priced at once. A group of as many or more ends past all of them.
const BATCH: usize = 8;
const BATCH_BITS: u8 = BATCH.ilog2() as u8;
/// Room for a value at each symbol, and for a widest group that overshoots the last.
const PADDED: usize = 257 + BATCH + (1 << WIDEST);
pub(super) const SCRATCH_LEN: usize = Arena::room::<u32>(PADDED) + Arena::room::<u64>(PADDED);

impl Search<'_> {
    /// The cheapest grouping when the whole code space costs `space`, in the unit of weights.
    pub(super) fn bent(&self, space: u64, branch_price: u64, mut arena: Arena<'_>) -> Grouping {
        // Weights are scaled so that `space`, which exceeds them all, is 2^32. A group's best depth
        // is then the leading zeros of its weight. Here a branch costs 256 and a bit costs less.
        let (symbols, scale) = (self.symbols(), (1 << 52) / space);
        let (sums, prices) = (arena.one::<[u32; PADDED]>(), arena.one::<[u64; PADDED]>());
        for (scaled, &sum) in sums.iter_mut().zip(self.sums) {
            *scaled = ((u64::from(sum) * scale) >> 20) as u32;
        }
        let total = sums[symbols];
        let past_end = if self.open { u64::MAX / 2 } else { 0 };
        sums[symbols..].fill(total);
        prices[symbols..][..BATCH + (1 << WIDEST)].fill(past_end);
        let bit = BIT * BIT / (BIT + branch_price);
        let header_bit = (self.header_bit * bit * (scale >> 20)) / BIT;
        let headers: [u64; 9] = core::array::from_fn(|bits| {
            let listing = (u64::from(REST) - bits as u64) << bits;
            // The low bits of a price remember the choice that gave it.
            ((LEAF_BITS + self.leaf_price() + listing) * header_bit) & !15 | bits as u64
        });

        let costs = Costs { sums, bit, headers };
        self.cpu.accelerate(
            #[inline(always)]
            || costs.cheapest_paths(symbols, prices),
        );
        let (mut grouping, mut start) = (Grouping::EMPTY, 0);
        while start < symbols {
            let bits = prices[start] as u8 & 15;
            grouping.push(bits);
            start += 1 << bits;
        }
        grouping
    }
}

struct Costs<'a> {
    sums: &'a [u32; PADDED],
    /// What a bit of index costs, for each unit of weight.
    bit: u64,
    headers: [u64; 9],
}

impl Costs<'_> {
    /// Sets the price of the best groups from each symbol on. Those past the `symbols` are given.
    #[inline(always)]
    fn cheapest_paths(&self, symbols: usize, prices: &mut [u64; PADDED]) {
        let past_end = prices[symbols];
        for first in (0..symbols).step_by(BATCH).rev() {
            let mut best = self.groups(first, REST);
            for bits in BATCH_BITS..WIDEST + 1 {
                let (own, after) = (self.groups(first, bits), batch(prices, first + (1 << bits)));
                for i in 0..BATCH {
                    best[i] = best[i].min(own[i] + (after[i] & !15));
                }
            }
            prices[first..][..BATCH].copy_from_slice(&best);
            // Far down the order, small groups do not pay, except to finish.
            if first >= 32 && first + BATCH + 4 <= symbols {
                continue;
            }
            prices[symbols..][..BATCH].fill(past_end);
            let small = [self.groups(first, 0), self.groups(first, 1), self.groups(first, 2)];
            for i in (0..BATCH.min(symbols - first)).rev() {
                for (bits, own) in small.iter().enumerate() {
                    best[i] = best[i].min(own[i] + (prices[first + i + (1 << bits)] & !15));
                }
                prices[first + i] = best[i];
            }
        }
    }

    /// What a group costs at its best depth, from each symbol of the batch on.
    #[inline(always)]
    fn groups(&self, first: usize, bits: u8) -> [u64; BATCH] {
        let all = [self.sums[PADDED - 1]; BATCH];
        let starts = batch(self.sums, first);
        let ends = if bits == REST { &all } else { batch(self.sums, first + (1 << bits)) };
        let (index, header) = (u32::from(bits) * self.bit as u32, self.headers[usize::from(bits)]);
        let mut prices = [0; BATCH];
        for i in 0..BATCH {
            let weight = ends[i] - starts[i];
            let depth = (weight | 1).leading_zeros();
            let each = depth * BIT as u32 + index;
            prices[i] =
                ((u64::from(weight) * u64::from(each) + (BIT << 32 >> depth)) & !15) + header;
        }
        prices
    }
}

#[inline(always)]
fn batch<T>(values: &[T], first: usize) -> &[T; BATCH] {
    &values[first..][..BATCH].as_chunks().0[0]
}
