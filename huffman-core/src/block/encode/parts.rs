//! Cuts a string of bytes where its statistics change, and gives each part a code of its own.
//!
//! The bytes are counted once, in equal slices, so the counts of any range of slices are one
//! subtraction away. A shortest path over the slices then finds the cuts with the least estimated
//! size. Only the highest level does this.

use super::sink::{Attempt, Contest, Sink};
use super::{Encoder, estimated_len};
use crate::block::arena::Arena;
use crate::block::node::Tag;
use crate::histogram::{self, Counts};
use crate::simd::Cpu;

/// Cuts fall only between slices. More slices place them better, and the search takes time in
/// proportion to the square of their number.
const MAX_SLICES: usize = 16;
/// The fewest bytes in a slice. Shorter parts seldom repay a tree of their own.
const MIN_SLICE_LEN: usize = 2048;
/// The charge for one more part, in bytes, beyond its list of symbols: its headers, and a reader's
/// time to set it up. A lower charge cuts more often.
const PART_PRICE: usize = 160;
/// The whole is written too, and the shorter kept, unless the parts are estimated to save one byte
/// in this many.
const CLEAR_SAVING: usize = 200;
/// It is also written if the parts shrink the content by this factor or more. Nesting, which the
/// estimates leave out, does most for such content, and works better on the whole.
const HIGH_RATIO: usize = 4;

const fn slices(len: usize) -> usize {
    let slices = len / MIN_SLICE_LEN;
    if slices < MAX_SLICES { slices } else { MAX_SLICES }
}

/// The running counts. The search also needs tallies and one more table, but only while the memory
/// for writing nodes is still free.
pub(super) const fn scratch_len(len: usize) -> usize {
    Arena::room::<Counts>(slices(len) + 1)
}

/// The content in slices, with their running counts.
struct Slices<'a> {
    cpu: Cpu,
    content: &'a [u8],
    slice_len: usize,
    /// `before[k]` counts the first `k` slices.
    before: &'a [Counts],
}

impl Slices<'_> {
    /// The bytes of slices `start..end`. Sets `counts` to theirs.
    fn range(&self, start: usize, end: usize, counts: &mut Counts) -> &[u8] {
        let (low, high) = (&self.before[start], &self.before[end]);
        for ((count, low), high) in counts.iter_mut().zip(low).zip(high) {
            *count = high - low;
        }
        &self.content[start * self.slice_len..self.content.len().min(end * self.slice_len)]
    }

    /// The estimated length of the best parts, and for each slice, the slice before which a part
    /// that begins there should end. `counts` is scratch.
    fn best_ends(&self, counts: &mut Counts) -> (usize, [usize; MAX_SLICES]) {
        let slices = self.before.len() - 1;
        let (mut sizes, mut ends) = ([0; MAX_SLICES + 1], [0; MAX_SLICES]);
        for start in (0..slices).rev() {
            let choices = (start + 1..=slices).map(|end| {
                let len = self.range(start, end, counts).len();
                (estimated_len(self.cpu, counts, len) + PART_PRICE + sizes[end], end)
            });
            (sizes[start], ends[start]) = choices.min().unwrap_or_default();
        }
        (sizes[0], ends)
    }
}

impl Encoder {
    /// Codes `content` with one code, or in parts if that is shorter.
    pub(super) fn whole_or_in_parts(
        self,
        content: &[u8],
        sink: &mut Sink<'_>,
        mut arena: Arena<'_>,
    ) -> Attempt {
        let slices = slices(content.len());
        if slices < 2 {
            return self.coded(content, sink, arena);
        }
        let slice_len = content.len().div_ceil(slices);
        let before = arena.take::<Counts>(slices + 1);
        before[0].fill(0);
        for (k, slice) in content.chunks(slice_len).enumerate() {
            let (earlier, later) = before.split_at_mut(k + 1);
            histogram::count(self.cpu, slice, &mut later[0], arena.lend().one());
            later[0].iter_mut().zip(&earlier[k]).for_each(|(count, earlier)| *count += earlier);
        }
        let sliced = Slices { cpu: self.cpu, content, slice_len, before };
        let (parts_len, ends) = sliced.best_ends(arena.lend().one());

        let whole = |sink: &mut Sink<'_>, arena: Arena<'_>| {
            self.counted(content, &sliced.before[slices], sink, arena)
        };
        if ends[0] == slices {
            return whole(sink, arena);
        }
        let mut contest = Contest::new(sink);
        contest
            .enter(arena.lend(), |sink, arena| self.parts(&sliced, &ends[..slices], sink, arena));
        let is_clear = parts_len > content.len() / HIGH_RATIO
            && parts_len + parts_len / CLEAR_SAVING
                < estimated_len(self.cpu, &sliced.before[slices], content.len());
        if contest.outcome.is_err() || !is_clear {
            contest.enter(arena, whole);
        }
        contest.outcome
    }

    /// Writes the parts that the `ends` from [`Slices::best_ends`] lead through.
    fn parts(
        self,
        sliced: &Slices<'_>,
        ends: &[usize],
        sink: &mut Sink<'_>,
        mut arena: Arena<'_>,
    ) -> Attempt {
        let starts = core::iter::successors(Some(0), |&start| {
            Some(ends[start]).filter(|&end| end < ends.len())
        });
        sink.put(&[Tag::Parts.to_byte(), starts.clone().count() as u8 - 1])?;
        let (counts, mut left) = (arena.one(), sliced.content.len());
        for start in starts {
            let part = sliced.range(start, ends[start], counts);
            if part.len() < left {
                sink.field(part.len(), left)?;
            }
            left -= part.len();
            self.or_stored(part, sink, |sink| {
                self.child().counted(part, counts, sink, arena.lend())
            })?;
        }
        Ok(())
    }
}
