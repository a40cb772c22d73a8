//! Writes one plane of an array, which has two patterns that other strings seldom have.

use super::sink::{Attempt, Contest, Sink};
use super::{Encoder, estimated_len};
use crate::ByteOrder;
use crate::block::arena::Arena;
use crate::block::node::{Tag, field_len};
use crate::histogram::{self, Counts};
use crate::simd::{Shape, low_bits, packed_len};

/// The shortest plane whose halves could repay a second code.
const MIN_ALTERNATING_LEN: usize = 4096;

/// What an exhaustive effort takes: the halves of a plane, and a rival coding.
pub(super) const fn scratch_len(len: usize) -> usize {
    2 * Arena::room::<u8>(len)
}

impl Encoder {
    /// A file's header, and the first numbers, which have nothing before them to subtract, are often
    /// all that keeps a plane from being a run. Then each end becomes a part of its own.
    pub(super) fn plane(self, plane: &[u8], sink: &mut Sink<'_>, mut arena: Arena<'_>) -> Attempt {
        let (len, byte) = (plane.len(), plane[plane.len() / 2]);
        let (ends, is_other) = (len / 8, |&other: &u8| other != byte);
        let middle = &plane[ends..len - ends];
        if len < 32 || middle[1..] != middle[..middle.len() - 1] {
            return self
                .or_stored(plane, sink, |sink| self.whole_or_alternating(plane, sink, arena));
        }
        let (head, tail) = self.cpu.accelerate(
            #[inline(always)]
            || (trim(plane[..ends].chunks(64), byte), trim(plane[len - ends..].rchunks(64), byte)),
        );
        let head = &plane[..plane[..head].iter().rposition(is_other).map_or(0, |last| last + 1)];
        let tail = &plane
            [plane[len - tail..].iter().position(is_other).map_or(len, |at| len - tail + at)..];
        let others = u8::from(!head.is_empty()) + u8::from(!tail.is_empty());
        if others > 0 {
            sink.put(&[Tag::Parts.to_byte(), others])?;
        }
        let mut write = |end: &[u8], sink: &mut Sink<'_>| {
            self.or_stored(end, sink, |sink| self.child().coded(end, sink, arena.lend()))
        };
        if !head.is_empty() {
            sink.field(head.len(), len)?;
            write(head, sink)?;
        }
        if tail.is_empty() {
            return sink.put(&[Tag::Run.to_byte(), byte]);
        }
        sink.field(len - head.len() - tail.len(), len - head.len())?;
        sink.put(&[Tag::Run.to_byte(), byte])?;
        write(tail, sink)
    }

    /// In data that was interpolated, or that comes from a mosaic of sensors, every second residual
    /// is of another kind. A branch whose bits alternate gives each kind a code of its own.
    fn whole_or_alternating(
        self,
        plane: &[u8],
        sink: &mut Sink<'_>,
        mut arena: Arena<'_>,
    ) -> Attempt {
        let len = plane.len();
        if !self.effort.exhaustive || self.options.bit_stream_only || len < MIN_ALTERNATING_LEN {
            return self.bytes(plane, sink, arena);
        }
        let (halves, pairs) = (arena.take(len), len / 2);
        let shape = Shape { width: 2, size: 1, order: ByteOrder::Little, rotated: 0 };
        self.cpu.split(&plane[..2 * pairs], shape, &mut halves[..2 * pairs]);
        halves[2 * pairs..].copy_from_slice(&plane[2 * pairs..]);
        // The 1 side is reversed, and an odd byte at the end belongs to the 0 side.
        halves[pairs..].reverse();
        let (evens, odds) = halves.split_at(len - pairs);

        let mut contest = Contest::new(sink);
        contest.enter(arena.lend(), |sink, arena| self.bytes(plane, sink, arena));
        if self.differ(evens, odds, arena.lend()) {
            contest.enter(arena, |sink, mut arena| {
                write_alternating_head(len, sink)?;
                [evens, odds].into_iter().try_for_each(|half| {
                    self.or_stored(half, sink, |sink| self.child().bytes(half, sink, arena.lend()))
                })
            });
        }
        contest.outcome
    }

    /// Whether two codes would be clearly shorter than one.
    fn differ(self, a: &[u8], b: &[u8], mut arena: Arena<'_>) -> bool {
        let ([both, second], tallies) = (arena.one::<[Counts; 2]>(), arena.one());
        histogram::count(self.cpu, a, both, tallies);
        histogram::count(self.cpu, b, second, tallies);
        let apart =
            estimated_len(self.cpu, both, a.len()) + estimated_len(self.cpu, second, b.len());
        both.iter_mut().zip(second).for_each(|(count, more)| *count += *more);
        apart + apart / 64 < estimated_len(self.cpu, both, a.len() + b.len())
    }
}

/// The bytes in the `chunks`, up to the last that is not all one `byte`.
#[inline(always)]
fn trim<'a>(chunks: impl Iterator<Item = &'a [u8]>, byte: u8) -> usize {
    let (mut len, mut kept) = (0, 0);
    for chunk in chunks {
        len += chunk.len();
        if chunk.iter().fold(0, |differences, other| differences | (other ^ byte)) != 0 {
            kept = len;
        }
    }
    kept
}

/// A branch, up to its children. Its bitmap is nested as two runs, since the last byte is padded.
fn write_alternating_head(len: usize, sink: &mut Sink<'_>) -> Attempt {
    const ODD_BITS: u8 = 0b1010_1010;
    let (bitmap_len, run) = (packed_len(len, 1), Tag::Run.to_byte());
    sink.put(&[Tag::Branch { nested: true }.to_byte()])?;
    sink.field(len.div_ceil(2), len)?;
    sink.field(6 + field_len(bitmap_len), bitmap_len)?;
    sink.put(&[Tag::Parts.to_byte(), 1])?;
    sink.field(bitmap_len - 1, bitmap_len)?;
    sink.put(&[run, ODD_BITS, run, ODD_BITS & low_bits((len - 1) % 8 + 1) as u8])
}
