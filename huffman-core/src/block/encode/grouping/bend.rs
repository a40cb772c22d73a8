//! Bends a code toward few, large groups.
//!
//! Suppose that each group could take any depth `d`, and paid for the 2^-d of the code space that
//! it uses there. That price stands in for the rule that the depths must form a tree, and makes the
//! groups independent of each other. What remains is a shortest path through the sorted symbols.

use super::{BIT, Grouping, LEAF_BITS, REST, Search, WIDEST};
use crate::block::arena::Arena;

/// Room for a value at each symbol, and for a widest group that overshoots the last.
const PADDED: usize = 257 + (1 << WIDEST);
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
        sums[symbols..][..1 << WIDEST].fill(total);
        prices[symbols..][..1 << WIDEST].fill(if self.open { u64::MAX / 2 } else { 0 });
        let bit = BIT * BIT / (BIT + branch_price);
        let header_bit = (self.header_bit * bit * (scale >> 20)) / BIT;
        let headers: [u64; 9] = core::array::from_fn(|bits| {
            let listing = (u64::from(REST) - bits as u64) << bits;
            // The low bits of a price remember the choice that gave it.
            ((LEAF_BITS + self.leaf_price() + listing) * header_bit) & !15 | bits as u64
        });

        for start in (0..symbols).rev() {
            let price = |bits: u8, end_sum: u32, after: u64| {
                let weight = end_sum - sums[start];
                let depth = (weight | 1).leading_zeros();
                let each = u64::from(depth) * BIT + u64::from(bits) * bit;
                let own = u64::from(weight) * each + (BIT << 32 >> depth);
                ((own + after) & !15) + headers[usize::from(bits)]
            };
            let group =
                |bits: u8| price(bits, sums[start + (1 << bits)], prices[start + (1 << bits)]);
            let mut best = (3..WIDEST + 1).map(group).fold(price(REST, total, 0), u64::min);
            // Far down the order, small groups do not pay, except to finish.
            if start < 32 || start + 4 >= symbols {
                best = (0..3).map(group).fold(best, u64::min);
            }
            prices[start] = best;
        }
        let (mut grouping, mut start) = (Grouping::EMPTY, 0);
        while start < symbols {
            let bits = prices[start] as u8 & 15;
            grouping.push(bits);
            start += 1 << bits;
        }
        grouping
    }
}
