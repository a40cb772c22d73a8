//! Bends a code toward few, large groups.
//!
//! A group at depth `d` uses 2^-d of the *code space*, and the depths form a tree only if those
//! shares add up to at most 1 (Kraft's inequality). That ties all the groups together. Here the rule
//! is replaced by a price on code space, a Lagrange multiplier, so that each group can choose its
//! depth alone. The cheapest groups are then a shortest path through the sorted symbols, which is
//! found from the lightest symbol back to the heaviest. The caller builds a true tree over them.

use super::{BIT, Grouping, LEAF_BITS, REST, Search, WIDEST};
use crate::block::arena::Arena;

/// How many starting symbols are priced at once, in vectors. A group of at least this many symbols
/// ends beyond the batch, so its price does not depend on the others in it.
const BATCH: usize = 8;
const BATCH_BITS: u8 = BATCH.ilog2() as u8;
/// Groups of 1, 2 and 4 symbols must be priced one start at a time, which is slow. They are tried
/// only among this many of the heaviest symbols and at the very end: elsewhere they seldom pay.
const SMALL_GROUPS_AMONG: usize = 32;
/// The low bits of a path's price hold the index bits of its first group, so that taking the least
/// price also makes the choice.
const CHOICE: u64 = 15;
/// Room for a value at each symbol, and for a widest group that overshoots the last.
const PADDED: usize = 257 + BATCH + (1 << WIDEST);
pub(super) const SCRATCH_LEN: usize = Arena::room::<u32>(PADDED) + Arena::room::<u64>(PADDED);

impl Search<'_> {
    /// The cheapest grouping when the whole code space costs `space_price`, in units of weight, and
    /// a byte pays `branch_price` for the time of each branch, on top of its [`BIT`].
    pub(super) fn bent(
        &self,
        space_price: u64,
        branch_price: u64,
        mut arena: Arena<'_>,
    ) -> Grouping {
        // Weights are scaled so that `space_price`, which exceeds their sum, becomes 2^32. A group's
        // best depth is then the leading zeros of its weight. `scale` has 20 bits after the point.
        let (symbols, scale) = (self.symbols(), (1 << 52) / space_price);
        let (sums, prices) = (arena.one::<[u32; PADDED]>(), arena.one::<[u64; PADDED]>());
        for (scaled, &sum) in sums.iter_mut().zip(self.sums) {
            *scaled = ((u64::from(sum) * scale) >> 20) as u32;
        }
        let total = sums[symbols];
        // Only a `REST` group may take the unseen bytes, so then no other may reach the end.
        let past_end = if self.has_unseen { u64::MAX / 2 } else { 0 };
        sums[symbols..].fill(total);
        prices[symbols..][..BATCH + (1 << WIDEST)].fill(past_end);
        // Prices are scaled too, so that a branch costs `BIT` with its time, and a plain bit less.
        let bit = BIT * BIT / (BIT + branch_price);
        let header_bit = (self.header_bit * bit * (scale >> 20)) / BIT;
        let headers: [u64; 9] = core::array::from_fn(|bits| {
            let listing = (u64::from(REST) - bits as u64) << bits;
            ((LEAF_BITS + self.leaf_price() + listing) * header_bit) & !CHOICE | bits as u64
        });

        let costs = Costs { sums, bit, headers };
        self.cpu.accelerate(
            #[inline(always)]
            || costs.cheapest_paths(symbols, prices),
        );
        let (mut grouping, mut start) = (Grouping::EMPTY, 0);
        while start < symbols {
            let bits = (prices[start] & CHOICE) as u8;
            grouping.push(bits);
            start += 1 << bits;
        }
        grouping
    }
}

/// What the price of any one group is made of.
struct Costs<'a> {
    /// `sums[i]` is the scaled weight of the `i` heaviest symbols.
    sums: &'a [u32; PADDED],
    /// What a bit of index costs, for each unit of weight.
    bit: u64,
    /// What a group's headers cost, by its index bits, which are also in the [`CHOICE`] bits.
    headers: [u64; 9],
}

impl Costs<'_> {
    /// Sets `prices[i]` to the price of the cheapest groups that cover the symbols from `i` on.
    /// The caller has set the prices from `symbols` on.
    #[inline(always)]
    fn cheapest_paths(&self, symbols: usize, prices: &mut [u64; PADDED]) {
        let past_end = prices[symbols];
        for first in (0..symbols).step_by(BATCH).rev() {
            let mut best = self.groups(first, REST);
            for bits in BATCH_BITS..WIDEST + 1 {
                let (own, after) = (self.groups(first, bits), batch(prices, first + (1 << bits)));
                for i in 0..BATCH {
                    best[i] = best[i].min(own[i] + (after[i] & !CHOICE));
                }
            }
            prices[first..][..BATCH].copy_from_slice(&best);
            if first >= SMALL_GROUPS_AMONG && first + BATCH + 4 <= symbols {
                continue;
            }
            prices[symbols..][..BATCH].fill(past_end);
            let small = [self.groups(first, 0), self.groups(first, 1), self.groups(first, 2)];
            for i in (0..BATCH.min(symbols - first)).rev() {
                for (bits, own) in small.iter().enumerate() {
                    best[i] = best[i].min(own[i] + (prices[first + i + (1 << bits)] & !CHOICE));
                }
                prices[first + i] = best[i];
            }
        }
    }

    /// For each start in the batch: the price of a group with this many index `bits`, at its best
    /// depth. That is its bytes' branches and indices, its code space, and its headers.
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
                ((u64::from(weight) * u64::from(each) + (BIT << 32 >> depth)) & !CHOICE) + header;
        }
        prices
    }
}

#[inline(always)]
fn batch<T>(values: &[T], first: usize) -> &[T; BATCH] {
    &values[first..][..BATCH].as_chunks().0[0]
}
