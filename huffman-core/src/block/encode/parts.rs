//! Cuts a string of bytes where its statistics change, and gives each part a code of its own.

use super::sink::{Attempt, Contest, Sink};
use super::{Encoder, estimated_len};
use crate::block::arena::Arena;
use crate::block::node::Tag;
use crate::histogram::{self, Counts};

/// Cuts fall only between equal slices: at most this many, of at least this length.
const MAX_SLICES: usize = 16;
const MIN_SLICE_LEN: usize = 2048;
/// About what the headers of one more tree take, beyond its list of symbols.
const PART_LEN: usize = 64;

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
    content: &'a [u8],
    slice_len: usize,
    /// `before[k]` counts the first `k` slices.
    before: &'a [Counts],
}

impl Survey<'_> {
    /// The bytes of slices `start..end`. Sets `counts` to theirs.
    fn stretch(&self, start: usize, end: usize, counts: &mut Counts) -> &[u8] {
        for (byte, count) in counts.iter_mut().enumerate() {
            *count = self.before[end][byte] - self.before[start][byte];
        }
        &self.content[start * self.slice_len..self.content.len().min(end * self.slice_len)]
    }

    /// For each slice, where the part that begins there should end: a shortest path.
    fn best_ends(&self, counts: &mut Counts) -> [usize; MAX_SLICES] {
        let slices = self.before.len() - 1;
        let (mut sizes, mut ends) = ([0; MAX_SLICES + 1], [0; MAX_SLICES]);
        for start in (0..slices).rev() {
            let choices = (start + 1..=slices).map(|end| {
                let len = self.stretch(start, end, counts).len();
                (estimated_len(counts, len) + PART_LEN + sizes[end], end)
            });
            (sizes[start], ends[start]) = choices.min().unwrap_or_default();
        }
        ends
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
        let survey = Survey { content, slice_len, before };
        let ends = survey.best_ends(arena.lend().one());

        let whole = |sink: &mut Sink<'_>, arena: Arena<'_>| {
            self.counted(content, &survey.before[slices], sink, arena)
        };
        if ends[0] == slices {
            return whole(sink, arena);
        }
        let mut contest = Contest::new(sink);
        contest
            .enter(arena.lend(), |sink, arena| self.parts(&survey, &ends[..slices], sink, arena));
        contest.enter(arena, whole);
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
