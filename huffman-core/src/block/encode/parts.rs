//! Cuts a string of bytes where its statistics change, and gives each part a code of its own.

use super::sink::{Attempt, Contest, Sink};
use super::{Encoder, estimated_len};
use crate::block::arena::Arena;
use crate::block::node::Tag;
use crate::histogram::{self, Counts};
use crate::simd::Cpu;

/// Cuts fall only between equal slices: at most this many, of at least this length.
const MAX_SLICES: usize = 16;
const MIN_SLICE_LEN: usize = 2048;
/// About what one more tree costs beyond its list of symbols: its headers, and a reader's time.
const PART_LEN: usize = 160;

const fn slices(len: usize) -> usize {
    let slices = len / MIN_SLICE_LEN;
    if slices < MAX_SLICES { slices } else { MAX_SLICES }
}

/// The tallies and one more table borrow the room of the nodes that come after.
pub(super) const fn scratch_len(len: usize) -> usize {
    Arena::room::<Counts>(slices(len) + 1)
}

/// The counts of any stretch of slices.
struct Survey<'a> {
    cpu: Cpu,
    content: &'a [u8],
    slice_len: usize,
    /// `before[k]` counts the first `k` slices.
    before: &'a [Counts],
}

impl Survey<'_> {
    /// The bytes of slices `start..end`. Sets `counts` to theirs.
    fn stretch(&self, start: usize, end: usize, counts: &mut Counts) -> &[u8] {
        let (low, high) = (&self.before[start], &self.before[end]);
        for ((count, low), high) in counts.iter_mut().zip(low).zip(high) {
            *count = high - low;
        }
        &self.content[start * self.slice_len..self.content.len().min(end * self.slice_len)]
    }

    /// About how long the best parts are, and for each slice, where the part that begins there
    /// should end: a shortest path.
    fn best_ends(&self, counts: &mut Counts) -> (usize, [usize; MAX_SLICES]) {
        let slices = self.before.len() - 1;
        let (mut sizes, mut ends) = ([0; MAX_SLICES + 1], [0; MAX_SLICES]);
        for start in (0..slices).rev() {
            let choices = (start + 1..=slices).map(|end| {
                let len = self.stretch(start, end, counts).len();
                (estimated_len(self.cpu, counts, len) + PART_LEN + sizes[end], end)
            });
            (sizes[start], ends[start]) = choices.min().unwrap_or_default();
        }
        (sizes[0], ends)
    }
}

impl Encoder {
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
        let survey = Survey { cpu: self.cpu, content, slice_len, before };
        let (parted, ends) = survey.best_ends(arena.lend().one());

        let whole = |sink: &mut Sink<'_>, arena: Arena<'_>| {
            self.counted(content, &survey.before[slices], sink, arena)
        };
        if ends[0] == slices {
            return whole(sink, arena);
        }
        let mut contest = Contest::new(sink);
        contest
            .enter(arena.lend(), |sink, arena| self.parts(&survey, &ends[..slices], sink, arena));
        // Nesting favours the whole, and counts for most where few bits are left.
        let is_clear = parted > content.len() / 4
            && parted + parted / 200
                < estimated_len(self.cpu, &survey.before[slices], content.len());
        if contest.outcome.is_err() || !is_clear {
            contest.enter(arena, whole);
        }
        contest.outcome
    }

    fn parts(
        self,
        survey: &Survey<'_>,
        ends: &[usize],
        sink: &mut Sink<'_>,
        mut arena: Arena<'_>,
    ) -> Attempt {
        let starts = core::iter::successors(Some(0), |&start| {
            Some(ends[start]).filter(|&end| end < ends.len())
        });
        sink.put(&[Tag::Parts.to_byte(), starts.clone().count() as u8 - 1])?;
        let (counts, mut left) = (arena.one(), survey.content.len());
        for start in starts {
            let part = survey.stretch(start, ends[start], counts);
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
