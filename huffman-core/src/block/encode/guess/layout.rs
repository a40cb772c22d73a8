//! Finds the size, the byte order and the alignment of an element's numbers.
//!
//! A number's top byte is calm, and the bottom byte of the next is restless. That suggests an
//! alignment for each size and order. Of those, the right one has the shortest differences.

use super::Guesser;
use super::sample::{JUDGED, RUN};
use crate::ByteOrder;
use crate::block::array::{Layout, MAX_DISTANCES, SIZES};
use crate::simd::MAX_WIDTH;

/// For each byte of an element, how much it changes from one element to the next.
type Unrest = [i32; MAX_WIDTH];

impl Guesser<'_> {
    /// The best layout with one of the `widths` that are not 0.
    pub(super) fn layout(&self, widths: [u8; 3], known: Option<(u8, ByteOrder)>) -> Option<Layout> {
        let widths = widths.into_iter().filter(|&width| width > 0 && self.can_sample(width));
        // The same number of runs, so that each width is sampled in the same places.
        let widest = widths.clone().max()?;
        let runs = self.encoder.effort.array_sample / (5 * JUDGED * usize::from(widest));
        let runs = runs.clamp(3, 32).min(self.readable(widest) / (8 * RUN) + 1);
        let mut best: Option<(u32, Layout)> = None;
        for width in widths {
            // Twice the width of a whole number is two such numbers.
            let half = best.map(|(_, it)| it).filter(|it| it.size > 1 && 2 * it.size == width);
            let size = known.map(|(size, _)| size).or(half.map(|it| it.size));
            let Some((bits, layout)) =
                self.layout_of(width, runs, size, known.map(|(_, order)| order))
            else {
                continue;
            };
            // Wider elements have more planes, which take more time.
            let bits = 256 * bits / u32::from(layout.width);
            if best.is_none_or(|(least, _)| bits + bits / 48 < least) {
                best = Some((bits, layout));
            }
        }
        best.map(|(_, layout)| layout)
    }

    /// The best layout of this width and its bits.
    fn layout_of(
        &self,
        width: u8,
        runs: usize,
        known_size: Option<u8>,
        known_order: Option<ByteOrder>,
    ) -> Option<(u32, Layout)> {
        let unrest = self.unrest(width, runs);
        let mut best = None;
        for size in SIZES.into_iter().rev().filter(|size| width.is_multiple_of(*size)) {
            for order in [ByteOrder::Little, ByteOrder::Big] {
                let is_possible = match order {
                    ByteOrder::Little => size != 3 || !self.is_restricted(),
                    ByteOrder::Big => size > 1 && !self.is_restricted(),
                };
                if !is_possible
                    || known_size.unwrap_or(size) != size
                    || known_order.unwrap_or(order) != order
                {
                    continue;
                }
                let aligned = Layout { width, size, order, skip: 0 };
                let suggested = (0..size).rev().map(|skip| Layout { skip, ..aligned });
                let suggested = suggested.max_by_key(|&layout| contrast(layout, &unrest))?;
                let is_doubtful = suggested != aligned && contrast(aligned, &unrest) >= 0;
                for layout in [aligned, suggested].into_iter().skip(usize::from(!is_doubtful)) {
                    let bits = self.encoder.cpu.accelerate(
                        #[inline(always)]
                        || self.bits(layout, runs, &unrest),
                    );
                    // Where the sample hardly tells, take what is more usual.
                    let oddities =
                        [order == ByteOrder::Big, layout.skip > 0, size == 1, size % 2 == 1];
                    let oddity = oddities.into_iter().map(u32::from).sum::<u32>();
                    let bits = bits + bits / 256 * oddity;
                    if best.is_none_or(|(least, _)| bits < least) {
                        best = Some((bits, layout));
                    }
                }
            }
        }
        best
    }

    fn unrest(&self, width: u8, runs: usize) -> Unrest {
        let (starts, width) = (self.starts(width, runs), usize::from(width));
        let mut unrest = [0; MAX_WIDTH];
        for start in starts {
            let run = self.content[start * width..][..RUN * width].chunks_exact(width);
            for (before, now) in run.clone().zip(run.skip(1)) {
                for (sum, (&a, &b)) in unrest.iter_mut().zip(before.iter().zip(now)) {
                    *sum += i32::from(a.wrapping_sub(b).min(b.wrapping_sub(a)).min(31));
                }
            }
        }
        unrest
    }

    /// About the bits that the sample takes under the best differences for each channel.
    #[inline(always)]
    fn bits(&self, layout: Layout, runs: usize, unrest: &Unrest) -> u32 {
        let (shape, mut total) = (layout.shape(0), 0);
        for index in 0..layout.channels() {
            // Low bytes that never change cost nothing.
            let planes = index * shape.size..(index + 1) * shape.size;
            let bytes =
                planes.map(|plane| (shape.plane(plane) + usize::from(layout.skip)) % shape.width);
            let idle = bytes.take_while(|&byte| unrest[byte] == 0).count();
            if idle == shape.size {
                continue;
            }
            let channel = self.channel(layout, index).without_low_bytes(idle);
            let (mut by_order, mut as_floats) = ([0; MAX_DISTANCES], 0);
            for start in self.starts(layout.width, runs) {
                let run = channel.run(start);
                for (sum, bits) in by_order.iter_mut().zip(channel.bits_by_order(&run)) {
                    *sum += bits;
                }
                as_floats += channel.bits_as_floats(&run);
            }
            let orders = if self.is_restricted() { 1 } else { MAX_DISTANCES };
            let may_rotate =
                layout.can_rotate() && (!self.is_restricted() || layout.channels() == 1);
            let as_floats = if may_rotate { as_floats } else { u32::MAX };
            // Cutting a number in two can only lose, by more than these bits show. So each number
            // has a price.
            total += by_order.into_iter().take(orders).fold(as_floats, u32::min)
                + (runs * JUDGED) as u32;
        }
        total
    }
}

/// How much more restless the bottom bytes of the numbers are than their top bytes.
fn contrast(layout: Layout, unrest: &Unrest) -> i32 {
    let (width, size) = (usize::from(layout.width), usize::from(layout.size));
    let firsts = (usize::from(layout.skip)..width).step_by(size);
    let fall: i32 = firsts.map(|first| unrest[first] - unrest[(first + size - 1) % width]).sum();
    if layout.order == ByteOrder::Little { fall } else { -fall }
}
