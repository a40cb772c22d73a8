//! Estimates from a sample how long a plane, or the plain content, is when coded.

use super::Guesser;
use super::sample::{JUDGED, RUN};
use crate::block::arena::Arena;
use crate::block::array::Layout;
use crate::histogram::entropy::{self, POINT};

/// How often each byte occurs in a sample.
pub(super) type Seen = [u16; 256];

impl Guesser<'_> {
    /// Whether the bytes at each place of an element, or their differences, are at all easier to
    /// code apart. If not, no layout of this width will be, and the search can stop.
    pub(super) fn is_promising(&self, width: u8, mut arena: Arena<'_>) -> bool {
        // Likeness at so long a distance is no accident.
        if width > 8 || !self.can_sample(width) {
            return self.can_sample(width);
        }
        let ([plain, bytes, differences], mut planes) = (arena.one::<[Seen; 3]>(), 0);
        let (runs, stride) = (self.runs(width).min(64 / usize::from(width)), usize::from(width));
        let count = self.content.len() / stride;
        plain.fill(0);
        for place in 0..stride {
            bytes.fill(0);
            differences.fill(0);
            for start in self.starts(width, runs) {
                let run = &self.content[start * stride + place..][..=JUDGED * stride];
                for at in (0..JUDGED).map(|index| index * stride) {
                    bytes[usize::from(run[at])] += 1;
                    differences[usize::from(run[at + stride].wrapping_sub(run[at]))] += 1;
                }
            }
            plain.iter_mut().zip(&*bytes).for_each(|(sum, count)| *sum += count);
            let len = |seen| self.coded_len(seen, runs * JUDGED, count);
            planes += len(bytes).min(len(differences));
        }
        planes + planes / 64 < self.coded_len(plain, runs * JUDGED * stride, self.content.len())
    }

    /// About how many bytes the content takes under one code. The sample is that of the `layout`,
    /// so that its luck is the same too.
    pub(super) fn plain_len(&self, layout: Layout, mut arena: Arena<'_>) -> usize {
        let (seen, width, mut total) = (arena.one::<Seen>(), usize::from(layout.width), 0);
        seen.fill(0);
        for start in self.starts(layout.width, self.runs(layout.width)) {
            let run = &self.content[(start + RUN - JUDGED) * width..][..JUDGED * width];
            run.iter().for_each(|&byte| seen[usize::from(byte)] += 1);
            total += run.len();
        }
        self.coded_len(seen, total, self.content.len())
    }

    /// About how many bytes a string of `len` takes, from a sample of `total`.
    pub(super) fn coded_len(&self, seen: &Seen, total: usize, len: usize) -> usize {
        let (symbols, top) = self.encoder.cpu.accelerate(
            #[inline(always)]
            || {
                seen.iter()
                    .fold((0, 0), |(symbols, top), &n| (symbols + u16::from(n > 0), n.max(top)))
            },
        );
        if symbols == 1 {
            return 2;
        }
        let total = total as u32;
        let ideal = entropy::source_bits(seen, total);
        let bits = match self.nests() {
            true => ideal.max((u64::from(total) << POINT) / 32),
            false => entropy::with_whole_bits(ideal, top.into(), total),
        };
        let bytes = (bits / u64::from(total) * len as u64) >> (POINT + 3);
        (bytes as usize + 8 + usize::from(symbols) / 2).min(len)
    }

    /// Whether whole elements are zero here and there. Each plane would then tell where, while
    /// nesting in plain bytes tells it once, so the estimates cannot be trusted.
    pub(super) fn is_sparse(&self, layout: Layout) -> bool {
        let width = usize::from(layout.width);
        let (mut flips, mut pairs) = (0, 0);
        for start in self.starts(layout.width, 12) {
            let run = &self.content[usize::from(layout.skip) + start * width..][..RUN * width];
            let zeros = |element: &[u8]| element.iter().filter(|&&byte| byte == 0).count();
            let mut before = zeros(&run[..width]);
            for now in run.chunks_exact(width).skip(1).map(zeros) {
                flips += usize::from(now.max(before) == width && now.abs_diff(before) > 1);
                (before, pairs) = (now, pairs + 1);
            }
        }
        flips > pairs / 12
    }
}
